//! The headings of a table of matches.

use super::field::{Field, Layout, Shape};

pub(in crate::rows) const ROUND: Field = Field::new(
    "round",
    Shape::Rounds,
    "round roundnumber roundno rounds rnd rd matchday gameweek matchweek gw jornada rodada ronda \
     journee spieltag runde giornata speelronde ronde week weeknumber weekno wk semana slot",
)
.or("st jo spt sptg spieltage spielrunde runden journees tour jornadas rodadas giornate turno \
     speeldag speelweek rondes omgang omg omgangar spelomgang runda spillerunde runder kierros \
     kierrokset kolejka kolejki kolo fordulo woche semaine settimana vecka uke uge viikko tydzien");

pub(super) const GROUNDS: &str = "ground venue stadium estadio stade stadion stadio hall arena \
    homeground homevenue groundname sportshall gym facility site spielstatte austragungsort \
    spielort spielhalle sporthalle halle heimhalle sportanlage sportplatz sportstatte salle \
    gymnase installation lieu pabellon polideportivo instalacion recinto sede lugar pavilhao \
    ginasio impianto palestra palazzetto luogo zaal sporthal accommodatie sportpark locatie \
    speellocatie spelplats anlaggning hemmaplan hemmaarena idrottsplats plats spillested \
    hjemmebane anlegg hal sted pelipaikka kotikentta halli paikka hala obiekt miejsce hriste \
    helyszin";

pub(super) const DIVISIONS: &str = "agegroup age agecategory altersklasse alterskategorie \
    categoriedage leeftijdscategorie aldersgrupp aldersklass aldersklasse aldersgruppe ikaluokka \
    escalao divisione divisie divisjon divisioona dywizja league liga ligue lega staffel \
    spielklasse klasse klass serie sarja række raekke";

pub(super) const TIMES: &str = "beginn spielbeginn anpfiff anwurf startzeit anstoss anstosszeit \
    horaire debut heuredebut coupdenvoi inicio horainicio orario inizio orainizio aanvang \
    aanvangstijd aanvangsuur begintijd starttijd tijdstip uur tid starttid avspark matchtid \
    matchstart kampstart tidspunkt klokkeslett klokkeslæt klockslag kl aika alkaa alkamisaika \
    kellonaika klo godzina godz czas cas localtime timelocal tipoff faceoff throwin pushback";

/// Digits are dropped from a heading, so `1st referee` is `streferee`.
pub(super) const OFFICIALS: &str = "sr schiri spielleiter spielleitung \
    arb arbitres arbitri scheidsrechters \
    scheids domare huvuddomare dommer dommere hoveddommer tuomari tuomarit erotuomari paatuomari \
    sedzia sedziowie sedziaglowny rozhodci jatekvezeto arbitroprincipal primerarbitro primoarbitro \
    arbitreprincipal arbitrecentral premierarbitre erarbitre hauptschiedsrichter escheidsrechter \
    streferee stumpire segundoarbitro secondoarbitro secondarbitre emearbitre earbitre ndreferee \
    ndumpire sra assistent assistente asistente arbitreassistant ar plateumpire baseumpire";

pub(crate) const FIXTURE: Layout = Layout {
    what: "matches",
    sheets: "fixture fixtures schedule matches games partidos calendario spielplan calendrier \
        jogos programma wedstrijden spelschema matcher terminliste kampprogram kamper \
        otteluohjelma terminarz",
    fields: &[
        Field::new(
            "home",
            Shape::Name,
            "hometeam teamhome homeclub homeside home host hosts local equipolocal mandante casa \
             domicile equipedomicile heim heimteam heimmannschaft thuis thuisteam team1 teama \
             equipo1 equipe1",
        )
        .or(
            "mannschaft1 mannschafta mannschaftheim teamheim heimverein gastgeber eqa equipea \
             equiperecevante equipeadomicile equipelocale clubrecevant recevant recevante locaux \
             equipoa equipocasa locales equipacasa equipaa equipavisitada visitado visitada \
             timecasa timedacasa timemandante squadracasa squadraa squadra1 squadraospitante \
             ospitante locali teamthuis thuisploeg thuisclub hemmalag hemma hjemmelag hjemmehold \
             hjemme lag1 laga hold1 holda kotijoukkue koti joukkue1 gospodarz gospodarze \
             druzynagospodarzy druzyna1 druzynaa domaci hazai",
        ),
        Field::new(
            "away",
            Shape::Name,
            "awayteam teamaway awayclub awayside away visitor visitors visitingteam visitorteam \
             guest guests guestteam visitante visita equipovisitante fora exterieur visiteur \
             equipeexterieur gast gastteam gastmannschaft auswarts ospite trasferta uit uitteam \
             team2 teamb equipo2 equipe2",
        )
        .or(
            "mannschaft2 mannschaftb mannschaftgast teamgast auswartsteam auswartsmannschaft \
             gastverein gaste eqb equipeb equipevisiteuse equipeexterieure equipeadverse \
             clubvisiteur visiteuse visiteurs equipob visitantes fuera equipafora equipab \
             equipavisitante timevisitante squadraospite squadrab squadra2 squadratrasferta ospiti \
             ospitata teamuit uitploeg uitclub bezoekers bezoeker gasten bortalag borta bortelag \
             borte udehold ude lag2 lagb hold2 holdb vierasjoukkue vieras joukkue2 gosc goscie \
             druzynagosci druzyna2 druzynab hoste vendeg roadteam",
        ),
        Field::new("match", Shape::Pairing, "teams fixture matchup match game partido event").or(
            "begegnung paarung partie spiel rencontre encuentro jogo partida partita incontro gara \
             wedstrijd kamp ottelu mecz spotkanie zapas",
        ),
        ROUND,
        Field::new(
            "date",
            Shape::Date,
            "date matchdate gamedate dategmt dateutc utcdate datetime dateandtime startdate \
             kickoffdate fecha datum data dia day",
        )
        .or("spieldatum termin speeldatum wedstrijddatum speldatum matchdatum dato kampdato \
             paivamaara pvm paiva tag jour giorno dag dzien"),
        Field::new(
            "time",
            Shape::Time,
            "time kickoff kickofftime ko kotime starttime gamestarttime gametime matchtime timegmt \
             timeutc start hora horario heure uhrzeit anstoß zeit ora tijd",
        )
        .or(TIMES),
        Field::new("division", Shape::Any, "division").repeated().or(
            "agegroup age agecategory div divisions divisioncup league competition conference \
             section group pool category class grade gender altersklasse staffel spielklasse liga \
             klasse gruppe wettbewerb mannschaftsart geschlecht ligue poule groupe championnat \
             categorie categoria competicion grupo divisao escalao competicao campeonato divisione \
             campionato girone serie divisie competitie reeks afdeling klass grupp tavling \
             aldersgrupp aldersklass divisjon avdeling turnering pulje aldersklasse række raekke \
             sarja lohko ikaluokka divisioona dywizja grupa klasa kategoria rozgrywki soutez",
        ),
        Field::new(
            "ground",
            Shape::Name,
            "ground venue stadium location arena estadio stade stadion stadio hall",
        )
        .or(GROUNDS),
        Field::new(
            "court",
            Shape::Any,
            "court field pitch courtnumber courtno fieldnumber fieldno pitchnumber pitchno",
        )
        .or("rink diamond spielfeld feld platz terrain cancha pista campo quadra veld baan plan \
             bana bane kentta boisko"),
        Field::new("duty", Shape::Name, "dutyteam duty refereeteam refteam umpireteam workteam")
            .repeated()
            .or("schiedsgericht fluitteam domarlag dommerlag"),
        Field::new(
            "referee",
            Shape::Name,
            "referee referees ref mainreferee centrereferee centerreferee firstreferee umpire \
             umpires official officials arbitro arbitros arbitre schiedsrichter scheidsrechter \
             secondreferee assistant assistantreferee linesman fourthofficial",
        )
        .repeated()
        .or(OFFICIALS),
        // It takes matches away, so no heading names it unasked.
        Field::new("status", Shape::Any, "").repeated(),
        // Other programs' ids are not Matchday's, so these two are claimed by their cells.
        Field::new("id", Shape::Any, ""),
        Field::new("stamp", Shape::Any, ""),
    ],
    required: &[&["home", "away"], &["match"]],
};
