//! The headings of a table of when teams, grounds and referees can or cannot come.

use super::field::{Field, Layout, Shape};
use super::lists::{REFEREE_NAMES, TEAM_NAMES};
use super::matches::{GROUNDS, ROUND, TIMES};

pub(in crate::rows) const AVAILABILITY: Layout = Layout {
    what: "availability",
    sheets: "unavailable unavailability availability absences blackouts available verfugbarkeit \
        abwesenheiten disponibilites disponibilidad disponibilidade disponibilita beschikbaarheid \
        tillganglighet tilgjengelighet saatavuus dostepnosc",
    fields: &[
        Field::new(
            "referee",
            Shape::Name,
            "referee official umpire ref arbitro arbitre schiedsrichter",
        )
        .or("scheidsrechter domare dommer tuomari erotuomari sedzia rozhodci sr schiri"),
        Field::new("name", Shape::Name, "name who nombre nome nom").or(REFEREE_NAMES),
        Field::new("team", Shape::Name, "team club equipo equipe mannschaft squadra")
            .or(TEAM_NAMES),
        Field::new("ground", Shape::Name, "ground venue stadium estadio").or(GROUNDS),
        ROUND,
        Field::new(
            "from",
            Shape::Days,
            "from fromdate datefrom start startdate unavailablefrom desde von date dates \
             unavailable unavailableon fecha datum data",
        )
        .or("availablefrom ab du debut datedebut inicio de dal dalla inizio van vanaf fran fra \
             alkaen alku od termin termine fechas datas data dato datoer pvm paivamaara daty"),
        Field::new("to", Shape::Days, "to todate dateto until end enddate unavailableto hasta bis")
            .or("availableto availableuntil unavailableuntil ende au fin datefin ate fim al fine \
                 tot totenmet tm till tom til asti loppu do"),
        Field::new("weekday", Shape::Days, "weekday weekdays dayofweek day days").or(
            "wochentag tag jour jours dia dias giorno giorni weekdag dag dagen veckodag ukedag \
             ugedag viikonpaiva paiva dzien dzientygodnia",
        ),
        Field::new("time", Shape::Hours, "time times hours hour kickoff hora heure uhrzeit")
            .or(TIMES),
        Field::new("after", Shape::Time, "starttime timefrom fromtime after"),
        Field::new("before", Shape::Time, "endtime timeto totime before"),
        Field::new("available", Shape::YesOrNo, "available availability disponible"),
    ],
    required: &[&["referee"], &["team"], &["ground"], &["name"]],
};
