//! The headings of tables of teams, referees and cities.

use super::field::{Field, Layout, Shape};
use super::matches::{DIVISIONS, GROUNDS, TIMES};

pub(super) const TEAM_NAMES: &str = "teams mannschaften equipes equipos equipa equipas squadre \
    ploeg lag lagnamn lagnavn hold holdnavn joukkue druzyna zespol tym csapat clube societa \
    vereniging forening klubb klub seura namn navn nimi nazwa";

pub(super) const REFEREE_NAMES: &str = "referees officials umpires arbitros arbitres arbitri sr \
    schiri scheidsrechters domare dommer dommere tuomari erotuomari sedzia sedziowie rozhodci namn \
    navn nimi imieinazwisko nazwiskoiimie nomprenom nometprenom nombreyapellidos nomeecognome \
    naam nominativo voornaam fornamn fornavn etunimi imie";

const TOWNS: &str = "wohnort commune localite localidad poblacion municipio localidade comune \
    localita plaats woonplaats gemeente bostadsort by bosted poststed kaupunki paikkakunta kunta \
    miasto miejscowosc mesto varos stad";

const LEVELS: &str = "starke spielstarke stufe force calificacion qualidade qualita kwaliteit \
    sterkte niva styrka styrke taso poziom";

const JOINS: &str = "joinsin joinsinround joinsround joininground firstround fromround \
    startround startinground abrunde abspieltag";

const CITY: Field = Field::new(
    "city",
    Shape::Name,
    "city homecity town hometown ciudad cidade ville stadt ort citta stad location base",
)
.or(TOWNS);
const LAT: Field = Field::new("lat", Shape::Number, "lat latitude latitud breitengrad latitudine")
    .or("breedtegraad breddgrad breddegrad leveysaste szerokoscgeograficzna");
const LON: Field =
    Field::new("lon", Shape::Number, "lon longitude long lng longitud langengrad longitudine")
        .or("lengtegraad langdgrad lengdegrad længdegrad pituusaste długoscgeograficzna");
const GROUPS: Field =
    Field::new("groups", Shape::Any, "groups group tags grupos grupo groupe gruppe")
        .repeated()
        .or("gruppen groupes gruppo groep grupp ryhma grupa skupina");

pub(in crate::rows) const TEAMS: Layout = Layout {
    what: "teams",
    sheets: "teams team clubs equipos equipes mannschaften squadre equipas ploegen lag hold \
        joukkueet druzyny",
    fields: &[
        Field::new(
            "name",
            Shape::Name,
            "team teams name club clubs equipo equipe mannschaft verein squadra nombre nome nom \
             naam",
        )
        .or(TEAM_NAMES),
        CITY,
        Field::new("level", Shape::Number, "level teamlevel strength rating nivel niveau livello")
            .or(LEVELS),
        GROUPS,
        Field::new("division", Shape::Any, "division div divisao").or(DIVISIONS),
        Field::new("ground", Shape::Name, "ground homeground").or(GROUNDS),
        Field::new(
            "day",
            Shape::Days,
            "homenight homeday matchnight matchday night day weekday dia jour",
        )
        .or("heimspieltag spieltag wochentag tag giorno speeldag speelavond dag speldag veckodag \
             spilledag ukedag ugedag pelipaiva viikonpaiva paiva dzien dzientygodnia"),
        Field::new(
            "kick-off",
            Shape::Time,
            "kickoff kickofftime ko starttime time start hora heure uhrzeit",
        )
        .or(TIMES),
        Field::new("home-dates", Shape::Days, "homedates homedate")
            .repeated()
            .or("hostingdates homematchdates homefixturedates heimtermine heimtermin \
                 heimspieltermine datesadomicile fechaslocal thuisdata hemmadatum"),
        Field::new("joins", Shape::Rounds, "joins").or(JOINS),
        LAT,
        LON,
    ],
    required: &[&["name"]],
};

pub(in crate::rows) const REFEREES: Layout = Layout {
    what: "referees",
    sheets: "referees referee officials umpires arbitros arbitres schiedsrichter arbitri \
        scheidsrechters domare dommere tuomarit sedziowie",
    fields: &[
        Field::new(
            "name",
            Shape::Name,
            "referee referees name fullname official umpire ref arbitro arbitre schiedsrichter \
             scheidsrechter nombre nome nom naam firstname givenname forename vorname prenom",
        )
        .or(REFEREE_NAMES),
        Field::new(
            "surname",
            Shape::Name,
            "surname lastname familyname apellido apellidos nachname cognome",
        )
        .or("familienname sobrenome apelido achternaam efternamn etternavn efternavn sukunimi \
             nazwisko prijmeni"),
        CITY,
        Field::new(
            "quality",
            Shape::Number,
            "quality grade level rating calidad nivel niveau qualite",
        )
        .or(LEVELS),
        GROUPS,
        Field::new("joins", Shape::Rounds, "joins").or(JOINS),
        LAT,
        LON,
    ],
    required: &[&["name"]],
};

pub(in crate::rows) const CITIES: Layout = Layout {
    what: "cities",
    sheets: "cities city towns places ciudades villes stadte cidades citta steden orter byer \
        kaupungit miasta",
    fields: &[
        Field::new(
            "name",
            Shape::Name,
            "city cities town name place ciudad cidade ville stadt ort citta nombre",
        )
        .or(TOWNS),
        LAT,
        LON,
        Field::new("zone", Shape::Any, "zone zona region area")
            .or("bezirk regiao regione regio distrikt alue wojewodztwo"),
    ],
    required: &[&["name"]],
};
