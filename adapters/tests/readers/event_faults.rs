//! One test for each fault that programmes are known to have. Paging is in `http` and `programmes`.

use chrono_tz::Tz;

use crate::calendars::calendar;
use crate::support::*;

#[test]
fn local_time_is_the_venues() {
    let at = |zone| {
        programme_mapped("Titre;Date\nA;14/07/2038 20h30\n", |mapping| mapping.dates.zone = zone)
            .clean()
            .remove(0)
    };
    let zones = [Tz::Europe__Paris, Tz::America__Guadeloupe, Tz::Pacific__Noumea];
    assert_eq!(zones.map(at), ["A 07-14 18:30 120", "A 07-15 00:30 120", "A 07-14 09:30 120"]);
}

#[test]
fn false_offsets() {
    let json = r#"[{"title": "A", "date_start": "2038-01-01T10:00:00+00:00", "occurrences": "2038-03-14T20:30:00+02:00_2038-03-14T22:00:00+02:00"}]"#;
    assert_eq!(programme(json).clean(), ["A 03-14 18:30 90"]);
    assert_eq!(
        programme_mapped(json, |mapping| mapping.dates.ignore_offsets = true).clean(),
        ["A 03-14 19:30 90"]
    );
}

#[test]
fn a_series_across_both_clock_changes() {
    let days = |start: &str| {
        programme(calendar(&[&format!(
            "DTSTART;TZID=Europe/Paris:{start}\nDURATION:PT1H\nRRULE:FREQ=DAILY;COUNT=3"
        )]))
        .clean()
    };
    assert_eq!(
        days("20380327T023000"),
        ["A 03-27 01:30 60", "A 03-28 01:30 60", "A 03-29 00:30 60"]
    );
    assert_eq!(
        days("20381030T023000"),
        ["A 10-30 00:30 60", "A 10-31 00:30 60", "A 11-01 01:30 60"]
    );
}

#[test]
fn until_in_utc_and_a_bare_exdate() {
    let series = "DTSTART;TZID=Europe/Paris:20380314T203000\nRRULE:FREQ=DAILY;UNTIL=20380316T193000Z\nEXDATE;VALUE=DATE:20380315";
    let read = programme(calendar(&[series]));
    assert_eq!(read.clean(), ["A 03-14 19:30 120", "A 03-16 19:30 120"]);
    assert_eq!(read.listing().cancelled["u"], ["u_20380315T1930Z".into()].into());
}

#[test]
fn entries_that_share_a_uid() {
    let series = "DTSTART:20380314T203000\nRRULE:FREQ=DAILY;COUNT=3";
    let moved = "RECURRENCE-ID:20380315T193000Z\nDTSTART:20380315T180000";
    let called_off = "RECURRENCE-ID;TZID=Europe/Paris:20380316T203000\nDTSTART:20380316T203000\nSTATUS:CANCELLED";
    let read = programme(calendar(&[moved, series, series, called_off]));
    assert_eq!(read.clean(), ["A 03-14 19:30 120", "A 03-15 17:00 120"]);
    assert_eq!(read.listing().events[0].timings[1].uid, "u_20380315T1930Z");
}

#[test]
fn an_all_day_end_that_is_exclusive_or_equal() {
    let until = |end: &str| {
        programme(calendar(&[&format!("DTSTART;VALUE=DATE:20380314\nDTEND;VALUE=DATE:{end}")]))
            .clean()
            .remove(0)
    };
    assert_eq!(
        ["20380314", "20380315", "20380316"].map(until),
        ["A 03-13 23:00 1440", "A 03-13 23:00 1440", "A 03-13 23:00 2880"]
    );
}

#[test]
fn an_end_past_midnight() {
    let table = "Titre;Début;Fin\nA;14/03/2038 23:00;14/03/2038 01:00\nB;14/03/2038 00:05;02h05\nC;14/03/2038 23:00;12/03/2038 01:00\n";
    assert_eq!(
        programme(table).rejects(4, "ends before it starts").showings(),
        ["A 03-14 22:00 120", "B 03-13 23:05 120"]
    );
}

#[test]
fn no_end() {
    let table =
        "Titre;Date;Durée\nA;14/03/2038 18h;105\nB;14/03/2038 18h;\nC;14/03/2038 18h;14H - 19H\n";
    let read = programme_mapped(table, |mapping| mapping.duration = chrono::TimeDelta::minutes(50));
    assert_eq!(
        read.warns("\"14H - 19H\" is not one").clean(),
        ["A 03-14 17:00 105", "B 03-14 17:00 50", "C 03-14 17:00 50"]
    );
}

#[test]
fn cancelled_and_postponed_rows() {
    let rows = ["A;ANNULE", "B;REPORTE", "C;Complet", "D - ANNULÉ;"]
        .map(|row| format!("{row};14/03/2038 18h\n"));
    let read = programme(format!("Titre;Modification dernière minute;Date\n{}", rows.concat()));
    assert_eq!(
        (read.clean(), read.listing().cancelled.len()),
        (vec!["C 03-14 17:00 120".into()], 3)
    );
    assert_eq!(read.listing().events[0].timings[0].seats, Some(0));
}

#[test]
fn a_wrong_weekday_and_hours_in_prose() {
    let listed =
        programme("Titre;Horaires\nA;\"lundi 14 mars 2038 20h30; mardi 15 mars 2038 18h\"\n");
    assert_eq!(
        listed.warns("a weekday contradicts").clean(),
        ["A 03-14 19:30 120", "A 03-15 17:00 120"]
    );
    let prose = programme(
        "Titre;Date début;Horaires\nA;2038-03-14;A 20h30.\nB;2038-03-14;Du mardi au samedi de 10h à 18h\n",
    );
    assert_eq!(prose.rejects(3, "the hour \"Du mardi").showings(), ["A 03-14 19:30 120"]);
}

#[test]
fn a_date_with_no_hour() {
    let table = "Titre;Date début;Date fin\nA;14/03/2038;15/03/2038\n";
    programme(table).fails("has no hour");
    assert_eq!(
        programme_mapped(table, |mapping| mapping.all_day = true).clean(),
        ["A 03-13 23:00 2879"]
    );
}
