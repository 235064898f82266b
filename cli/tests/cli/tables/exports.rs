//! Exports that need no flags.

use super::import;
use crate::sandbox::{Sandbox, assert_has};

#[test]
fn federation_headings() {
    let exports = [
        (
            "Datum;Uhrzeit;#;ST;Mannschaft 1;Mannschaft 2;Gastgeber;Austragungsort\n\
             25.09.2027;15:00:00;7;Spieltag 1;Erle;Birke;SV Dritte;Nord",
            "",
        ),
        (
            "Entité;Jo;Match;Date;Heure;EQA_no;EQA_nom;EQB_no;EQB_nom;Salle;Arb1;Arb2;\n\
             AB;01;ZZA001;2027-09-25;15:00;0411;Erle;0412;Birke;Nord;Anne;;",
            "Anne",
        ),
        (
            "# Match,Date/heure de début du match,Equipe recevante,Equipe visiteuse,Salle\n\
             900001,2027-09-25 15:00,Erle,Birke,Nord",
            "",
        ),
        ("Datum;Starttid;Spelplats;Hemmalag;Bortalag\n2027-09-25;15:00;Nord;Erle;Birke", ""),
        (
            "Dato;Dag;Tid;Hjemmelag;Bortelag;Bane;Dommer\n25.09.2027;lørdag;15.00;Erle;Birke;Nord;Åse",
            "Åse",
        ),
        ("Kampnr;Dato;Kl.;Hjemmehold;Udehold;Spillested\n9;25-09-2027;15:00;Erle;Birke;Nord", ""),
        ("Pvm;Klo;Koti;Vieras;Kenttä\n25. syyskuuta 2027;15.00;Erle;Birke;Nord", ""),
        ("Kolejka;Data;Godzina;Gospodarz;Gość;Hala\n1;25 września 2027;15:00;Erle;Birke;Nord", ""),
        ("Datum;Tijd;Wedstrijd;Zaalcode;Zaal\n25-09-2027;15u00;Erle - Birke;ARNLA;Nord", ""),
        (
            "Giornata;Data;Ora;Squadra A;Squadra B;Impianto\n1ª \
             giornata;25/9/27;15:00;Erle;Birke;Nord",
            "",
        ),
        ("Data;Hora;Equipa Visitada;Equipa Visitante;Local\n25/09/2027;15:00;Erle;Birke;Nord", ""),
        ("Type,Date / Time,Home Team,Away Team,Venue\nL,25/09/27 15:00,Erle,Birke,Nord", ""),
    ];
    for (export, referee) in exports {
        let imported = import(export, "");
        assert_eq!(imported.matches(), ["1|2027-09-25|15:00|Erle|Birke|Nord"], "{export}");
        assert_eq!(imported.entries("referees", "name").concat(), referee, "{export}");
        imported.sandbox.expect(0, "check league.toml fixture.csv");
    }
}

#[test]
fn cells_tell_what_headings_do_not() {
    let rows = "K101,2027-03-06,10:00,Ash,25:17,Elm,Ash\nK102,2027-03-13,11:00,Elm,25:20,Oak,Elm\n\
                K103,2027-03-20,12:00,Oak,19:25,Ash,Ash\n";
    for headings in ["Match,When,At,Us,Points,Them,Won\n", "Our season\n\nId,?,??,x,y,z,w\n", ""] {
        let imported = import(&format!("{headings}{rows}"), "");
        let expected = [
            "1|2027-03-06|10:00|Ash|Elm",
            "2|2027-03-13|11:00|Elm|Oak",
            "3|2027-03-20|12:00|Oak|Ash",
        ];
        assert_eq!(imported.matches(), expected, "{headings}");
        assert_has(&imported.notes, "read 3 matches of 3 teams");
        assert_has(&imported.notes, "--column home=");
    }
    assert_has(
        &import(&format!("Match,When,At,Us,Points,Them,Won\n{rows}"), "").notes,
        "When (date), At (time), Us (home), Them (away)",
    );
}

#[test]
fn byes_of_every_spelling_get_no_referee() {
    let fixture = "Round;Date;Home;Away\n1;2027-10-02;Alder;BYE\n1;;Birch;Cedar\n2;2027-10-09;BYE;Birch\n\
                   2;;Cedar;Alder\n3;2027-10-16;Cedar;BYE\n3;;Alder;Birch\n";
    for marker in ["xxxxx", "spielfrei", "Exempt", "(Bye 1)", "Riposa", "Står över", "---", "-", ""]
    {
        let imported = import(&fixture.replace("BYE", marker), "--referees Ada Ben");
        let expected =
            ["1|2027-10-02|Birch|Cedar", "2|2027-10-09|Cedar|Alder", "3|2027-10-16|Alder|Birch"];
        assert_eq!(imported.matches(), expected, "{marker}");
        imported.sandbox.expect(0, "solve league.toml -o season.json");
        let score = imported.sandbox.expect(0, "check league.toml season.json").out;
        let loads: Vec<_> = ["Ada", "Ben"]
            .iter()
            .filter_map(|name| score.lines().find(|line| line.contains(name)))
            .filter_map(|line| line.split_whitespace().nth(1))
            .collect();
        assert!(loads == ["2", "1"] || loads == ["1", "2"], "{score}");
    }
    let doubtful = fixture.replace("BYE", "Ghost");
    let sandbox = Sandbox::with(&[("fixture.csv", &doubtful)]);
    assert_has(&sandbox.expect(2, "import fixture.csv").err, "--bye \"Ghost\"");
    for (flags, teams) in
        [("--accept", 3), ("--bye Ghost", 3), ("--alias Ghost=Bye", 3), ("--alias Ghost=Ghost", 4)]
    {
        assert_eq!(import(&doubtful, flags).entries("teams", "name").len(), teams, "{flags}");
    }
}

#[test]
fn titles_give_the_matches_under_them_their_day() {
    let fixture = "Saturday 6 March 2027\nTime,Home,Away\n10:00,Ash,Elm\nSaturday 13 March \
        2027\n11:00,Elm,Ash\n";
    assert_eq!(
        import(fixture, "").matches(),
        ["1|2027-03-06|10:00|Ash|Elm", "2|2027-03-13|11:00|Elm|Ash"]
    );
}

#[test]
fn times_in_utc_are_converted_to_the_zone() {
    let stamps =
        "Round,Date,Home,Away\n1,2027-06-05T19:00:00Z,Ash,Elm\n2,2027-06-13T00:00:00Z,Elm,Ash\n";
    let starts = |imported: &super::Imported| imported.entries("fixture", "date kick-off");
    let local = import(stamps, "--time-zone America/New_York");
    assert_eq!(starts(&local), ["2027-06-05|15:00", "2027-06-12|20:00"]);
    assert_has(&local.notes, "converted to America/New_York");
    let checked = local.sandbox.expect(0, "check league.toml fixture.csv").err;
    assert!(!checked.contains("warning"), "{checked}");

    for stamps in [stamps.to_owned(), stamps.replace('Z', "+00:00")] {
        let kept = import(&stamps, "");
        assert_eq!(starts(&kept), ["2027-06-05|19:00", "2027-06-13|00:00"]);
        assert_eq!(kept.league["dates"]["time-zone"].as_str(), Some("UTC"));
    }
    let headed = "Round,Date,Time (UTC),Home,Away\n1,2027-06-05,19:00,Ash,Elm\n";
    assert_eq!(starts(&import(headed, "--time-zone Europe/Madrid")), ["2027-06-05|21:00"]);
    let offset = stamps.replace('Z', "-04:00");
    assert_eq!(starts(&import(&offset, "--time-zone Europe/London"))[0], "2027-06-06|00:00");
    assert_eq!(starts(&import(&offset, ""))[0], "2027-06-05|19:00");
}

#[test]
fn midnight_among_daytime_starts_is_no_start() {
    let fixture =
        "Round,Time,Date,Home,Away\n1,15:00,2027-06-05,Ash,Elm\n2,00:00,2027-06-12,Elm,Ash\n";
    assert_eq!(import(fixture, "").entries("fixture", "kick-off"), ["15:00", ""]);
    assert_eq!(
        import(fixture, "--column time=Time").entries("fixture", "kick-off"),
        ["15:00", "00:00"]
    );
}

#[test]
fn a_round_that_is_a_day_of_several_matches_is_cut_by_its_starts() {
    let fixture = "ST;Datum;Uhrzeit;Heim;Gast\n1;25.09.2027;11:00;A;B\n1;25.09.2027;13:00;A;C\n\
                   2;09.10.2027;11:00;B;C\n2;09.10.2027;13:00;B;A\n";
    let imported = import(fixture, "");
    assert_eq!(imported.entries("fixture", "round"), ["1", "2", "3", "4"]);
    imported.sandbox.expect(0, "check league.toml fixture.csv");
}

#[test]
fn two_matches_of_a_team_at_one_start_may_follow_each_other() {
    let fixture = "Datum;Uhrzeit;Heim;Gast\n25.09.2027;11:00;A;B\n25.09.2027;11:00;A;C\n";
    Sandbox::with(&[("fixture.csv", fixture)]).expect(2, "import fixture.csv");
    assert_eq!(
        import(fixture, "--accept").matches(),
        ["1|2027-09-25|11:00|A|B", "2|2027-09-25|A|C"]
    );
}

#[test]
fn a_list_of_teams_in_another_language() {
    let teams = "Lag;Ort;Hemmaplan;Speldag\nAl;Lund;Ängen;må\nBjörk;Ystad;Vallen;to\n";
    let run = Sandbox::with(&[("lag.csv", teams)]).expect(0, "new --teams lag.csv");
    assert_has(
        &run.out,
        r#"{ name = "Björk", city = "Ystad", ground = "Vallen", day = "Thursday" }"#,
    );
    assert_has(&run.err, "read 2 teams; columns: Lag (name), Ort (city), Hemmaplan (ground)");
}

#[test]
fn a_league_keeps_its_meaning_until_it_accepts_a_column() {
    let league = "season.legs = 1\ntables.teams = { file = 'teams.csv' }\n";
    let teams = "Team,Venue\nAsh,Park\nBirch,Park\nCedar,Park\nElm,Park\n";
    let sandbox = Sandbox::with(&[("league.toml", league), ("teams.csv", teams)]);
    assert_has(
        &sandbox.expect(0, "solve league.toml").err,
        "Venue (ground); to read them, add `accept = true`",
    );
    sandbox.write("league.toml", league.replace(" }", ", accept = true }"));
    assert_has(&sandbox.expect(1, "solve league.toml").out, "infeasible");
}

#[test]
fn one_of_a_kind_is_counted_in_the_singular() {
    let imported = import("Round,Home,Away,Referee\n1,Ash,Elm,Kim\n", "");
    let said = imported.sandbox.expect(0, "import fixture.csv -o out.toml");
    assert_has(&(said.out + &said.err), "2 teams, 1 round, 1 referee\n");
}
