//! iCalendar.

use crate::support::*;

/// Entries that all have one UID and one title, after a zone that has a start and a rule of its own.
pub(crate) fn calendar(entries: &[&str]) -> String {
    let zone = "BEGIN:VTIMEZONE\nBEGIN:STANDARD\nDTSTART:19701025T030000\nRRULE:FREQ=YEARLY\nEND:STANDARD\nEND:VTIMEZONE\n";
    let entries: String = entries
        .iter()
        .map(|entry| format!("BEGIN:VEVENT\nUID:u\nSUMMARY:A\n{entry}\nEND:VEVENT\n"))
        .collect();
    format!("BEGIN:VCALENDAR\n{zone}{entries}END:VCALENDAR\n").replace('\n', "\r\n")
}

#[test]
fn lines_are_unfolded_and_unescaped() {
    let entry = "DTSTART:20380314T193000Z\nDESCRIPTION;ALTREP=\"cid:a\":Un con\n te\\, puis\\nC:\\\\n\nBEGIN:VALARM\nDURATION:PT5M\nEND:VALARM";
    let read = programme(calendar(&[entry]));
    assert_eq!(read.clean(), ["A 03-14 19:30 120"]);
    let event = &read.listing().events[0];
    assert_eq!(
        (&*event.details.description["fr"], &*event.timings[0].uid),
        ("Un conte, puis\nC:\\n", "u")
    );
}

#[test]
fn zones_go_by_many_names() {
    let start = |zone: &str| programme(calendar(&[&format!("DTSTART{zone}:20380714T203000")]));
    for zone in [
        "",
        ";TZID=Romance Standard Time",
        ";TZID=/mozilla.org/1/Europe/Paris",
        ";TZID=\"(UTC+01:00) Bruxelles, Madrid, Paris\"",
    ] {
        assert_eq!(start(zone).clean(), ["A 07-14 18:30 120"], "{zone}");
    }
    assert_eq!(start(";TZID=SA Western Standard Time").clean(), ["A 07-15 00:30 120"]);
    start(";TZID=Atlantide").fails("line 8").fails("the time zone \"Atlantide\" is not known");
}

#[test]
fn an_endless_series_is_followed_for_a_year_and_an_absurd_one_is_refused() {
    let series =
        |rule: &str| programme(calendar(&[&format!("DTSTART:20310302T100000\nRRULE:{rule}")]));
    assert_eq!(series("FREQ=WEEKLY").clean().len(), 53);
    series("FREQ=MINUTELY").fails("past the limit of 10000 showings");
    series("FREQ=SOMETIMES").fails("cannot be followed");
}

#[test]
fn a_calendar_cut_anywhere_fails() {
    let whole = calendar(&["DTSTART:20380314T193000Z"]);
    for length in 10..whole.len() - 2 {
        programme(&whole[..length]).fails("cut short");
    }
}
