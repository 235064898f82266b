//! The fields of each kind of table, and the headings that people give them.

use crate::text::fold;

pub(crate) struct Layout {
    /// What the table holds, for messages.
    pub what: &'static str,
    /// Folded names of a sheet that holds it, separated by spaces.
    pub sheets: &'static str,
    pub fields: &'static [Field],
    /// A table must have all the fields of one of these sets.
    pub required: &'static [&'static [&'static str]],
}

pub(crate) struct Field {
    /// Its name in `columns`.
    pub key: &'static str,
    /// Folded headings separated by spaces, the most telling first.
    headings: &'static str,
    /// It may take several columns, numbered or not.
    pub repeats: bool,
}

impl Field {
    const fn one(key: &'static str, headings: &'static str) -> Self {
        Self { key, headings, repeats: false }
    }

    const fn many(key: &'static str, headings: &'static str) -> Self {
        Self { key, headings, repeats: true }
    }

    /// How well a heading, reduced by [`stem`], names this field: the lower the better.
    pub fn rank(&self, stem: &str) -> Option<usize> {
        let stem =
            if self.repeats { stem.trim_matches(|c: char| c.is_ascii_digit()) } else { stem };
        // Most cells are not headings, and one search of the list is far quicker than splitting it.
        let word = stem.strip_suffix("names").or(stem.strip_suffix("name")).unwrap_or(stem);
        if stem.is_empty() || !self.headings.contains(word) {
            return None;
        }
        self.headings.split_whitespace().position(|known| {
            stem.strip_prefix(known).is_some_and(|rest| matches!(rest, "" | "name" | "names"))
        })
    }
}

/// A heading folded, and without a remark in brackets such as a unit.
pub(super) fn stem(heading: &str) -> String {
    fold(heading.split(['(', '[']).next().unwrap_or_default())
}

const CITY: Field = Field::one(
    "city",
    "city homecity town hometown ciudad cidade ville stadt ort citta stad location base",
);
const LAT: Field = Field::one("lat", "lat latitude latitud breitengrad latitudine");
const LON: Field = Field::one("lon", "lon longitude long lng longitud langengrad longitudine");
const ZONE: Field = Field::one("zone", "zone zona region area");
const GROUPS: Field = Field::many("groups", "groups group tags grupos grupo groupe gruppe");
pub(super) const ROUND: Field = Field::one(
    "round",
    "round roundnumber roundno rounds rnd rd matchday gameweek matchweek gw jornada rodada ronda \
     journee spieltag runde giornata speelronde ronde week weeknumber weekno wk semana slot",
);

pub(super) const TEAMS: Layout = Layout {
    what: "teams",
    sheets: "teams team clubs equipos equipes mannschaften squadre",
    fields: &[
        Field::one(
            "name",
            "team teams name club clubs equipo equipe mannschaft verein squadra nombre nome nom naam",
        ),
        CITY,
        Field::one("level", "level teamlevel strength rating nivel niveau livello"),
        GROUPS,
        Field::one("division", "division div divisao"),
        Field::one("ground", "ground homeground"),
        Field::one("day", "homenight homeday matchnight matchday night day weekday dia jour"),
        Field::one("kick-off", "kickoff kickofftime ko starttime time start hora heure uhrzeit"),
        LAT,
        LON,
    ],
    required: &[&["name"]],
};

pub(super) const REFEREES: Layout = Layout {
    what: "referees",
    sheets: "referees referee officials umpires arbitros arbitres schiedsrichter arbitri",
    fields: &[
        Field::one(
            "name",
            "referee referees name fullname official umpire ref arbitro arbitre schiedsrichter \
             scheidsrechter nombre nome nom naam firstname givenname forename vorname prenom",
        ),
        Field::one("surname", "surname lastname familyname apellido apellidos nachname cognome"),
        CITY,
        Field::one("quality", "quality grade level rating calidad nivel niveau qualite"),
        GROUPS,
        LAT,
        LON,
    ],
    required: &[&["name"]],
};

pub(super) const CITIES: Layout = Layout {
    what: "cities",
    sheets: "cities city towns places ciudades villes stadte",
    fields: &[
        Field::one(
            "name",
            "city cities town name place ciudad cidade ville stadt ort citta nombre",
        ),
        LAT,
        LON,
        ZONE,
    ],
    required: &[&["name"]],
};

pub(super) const ABSENCES: Layout = Layout {
    what: "absences",
    sheets: "unavailable unavailability availability absences blackouts",
    fields: &[
        Field::one("referee", "referee official umpire ref arbitro arbitre schiedsrichter"),
        Field::one("team", "team club equipo equipe mannschaft squadra"),
        Field::one("ground", "ground venue stadium estadio"),
        Field::one("name", "name who nombre nome nom"),
        ROUND,
        Field::one(
            "from",
            "from fromdate datefrom start startdate unavailablefrom desde von date dates \
             unavailable unavailableon fecha datum data",
        ),
        Field::one("to", "to todate dateto until end enddate unavailableto hasta bis"),
        Field::one("weekday", "weekday weekdays dayofweek day days"),
        Field::one("time", "time times hours hour kickoff hora heure uhrzeit"),
        Field::one("after", "starttime timefrom fromtime after"),
        Field::one("before", "endtime timeto totime before"),
        Field::one("available", "available availability disponible"),
    ],
    required: &[&["referee"], &["team"], &["ground"], &["name"]],
};

pub(crate) const FIXTURE: Layout = Layout {
    what: "matches",
    sheets: "fixture fixtures schedule matches games partidos calendario spielplan",
    fields: &[
        Field::one(
            "home",
            "hometeam teamhome homeclub homeside home host hosts local equipolocal mandante casa \
             domicile equipedomicile heim heimteam heimmannschaft thuis thuisteam team1 teama \
             equipo1 equipe1",
        ),
        Field::one(
            "away",
            "awayteam teamaway awayclub awayside away visitor visitors visitingteam visitorteam \
             guest guests guestteam visitante visita equipovisitante fora exterieur visiteur \
             equipeexterieur gast gastteam gastmannschaft auswarts ospite trasferta uit uitteam \
             team2 teamb equipo2 equipe2",
        ),
        Field::one("match", "teams fixture matchup match game partido event"),
        ROUND,
        Field::one(
            "date",
            "date matchdate gamedate dategmt dateutc utcdate datetime dateandtime startdate \
             kickoffdate fecha datum data dia day",
        ),
        Field::one(
            "time",
            "time kickoff kickofftime ko kotime starttime gamestarttime gametime matchtime timegmt \
             timeutc start hora horario heure uhrzeit anstoß zeit ora tijd",
        ),
        Field::one(
            "ground",
            "ground venue stadium location arena estadio stade stadion stadio hall",
        ),
        Field::one(
            "court",
            "court field pitch courtnumber courtno fieldnumber fieldno pitchnumber pitchno",
        ),
        Field::many("duty", "dutyteam duty refereeteam refteam umpireteam workteam"),
        Field::many(
            "referee",
            "referee referees ref mainreferee centrereferee centerreferee firstreferee umpire \
             umpires official officials arbitro arbitros arbitre schiedsrichter scheidsrechter \
             secondreferee assistant assistantreferee linesman fourthofficial",
        ),
    ],
    required: &[&["home", "away"], &["match"]],
};

pub(super) fn how_to_name(key: &str) -> String {
    format!(
        "name the column with --column {key}=HEADING, or `columns = {{ {key} = \"HEADING\" }}` in \
         a league file"
    )
}
