//! What must hold of the hand-written parsers, whatever they are given. The tests below check it
//! on seeded input, and `scripts/fuzz` under libFuzzer.
#![allow(clippy::unwrap_used)]

use chrono::{Datelike, NaiveDate};
use chrono_tz::Tz;

use crate::cell::{code, duration, html, number};
use crate::{
    Category, DateOrder, DateStyle, DecimalMark, DocumentSource, EventMapping, Mapped, Occasion,
    Transport, limits, parse_tariffs, read_programme, read_stock,
};

/// Gives `text` to every parser of cells.
pub fn cell(text: &str) {
    codes(text);
    numbers(text);
    dates(text);
    words(text);
}

/// Has the format, the header and the columns of `bytes` detected, as a stock and as a programme.
pub fn document(bytes: &[u8]) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    let source =
        || Box::new(DocumentSource::new(Transport::File(file.path().into()), Default::default()));
    let now = "2031-03-01T10:00:00Z".parse().unwrap();
    let occasion = Occasion { now, progress: Default::default() };

    match read_stock(&[Mapped { source: source(), mapping: Default::default() }], &occasion).0 {
        Ok(lines) => assert!(!lines.is_empty() && lines.is_sorted_by_key(|line| line.ean)),
        Err(error) => assert!(!error.mend.is_empty()),
    }
    let mapping = EventMapping { category: Some(Category::MovieScreening), ..Default::default() };
    match read_programme(&[Mapped { source: source(), mapping }], &occasion).0 {
        Ok(listing) => {
            let mut timings = listing.events.iter().flat_map(|event| &event.timings);
            assert!(timings.all(|timing| timing.start < timing.end && timing.end.year() <= 9999));
        }
        Err(error) => assert!(!error.mend.is_empty()),
    }
}

fn digits(text: &str) -> String {
    text.chars().filter(char::is_ascii_digit).collect()
}

/// A code is never made up: its digits are in the cell, in that order.
fn codes(cell: &str) {
    let lenient = code::parse(cell, false);
    let Ok(Some(ean)) = code::parse(cell, true) else { return };
    let written = ean.to_string();
    assert!(ean.has_right_check_digit() && lenient == Ok(Some(ean)));
    assert!(digits(cell).contains(&written[3..12]));
    // Written out in full, it is itself; unless it then spells a padded French ISBN-10.
    let as_isbn = code::parse(&written[3..], true).ok().filter(|_| written.starts_with("0002"));
    assert_eq!(code::parse(&written, true), Ok(as_isbn.unwrap_or(Some(ean))));
}

/// What is read with no setting is not ambiguous, so no setting changes it.
fn numbers(cell: &str) {
    let marks = [DecimalMark::Comma, DecimalMark::Point].map(Some);
    let (amounts, counts) =
        (marks.map(|mark| number::amount(cell, mark)), marks.map(|mark| number::count(cell, mark)));
    if let Ok(Some(price)) = number::amount(cell, None) {
        assert!(price.0 <= limits::PRICE * 100 && !digits(cell).is_empty());
        assert_eq!(amounts, [Ok(Some(price)); 2]);
        assert_eq!(number::amount(&price.to_string(), None), Ok(Some(price)));
    }
    if let Ok(count) = number::count(cell, None) {
        assert!(count.unsigned_abs() <= limits::QUANTITY && !digits(cell).is_empty());
        assert!(count == 0 || digits(cell).contains(&count.unsigned_abs().to_string()));
        assert_eq!(counts, [Ok(count); 2]);
    }
    let _ = number::scaled(&number::typed(cell), None, 100);
}

fn dates(cell: &str) {
    let elsewhere =
        DateStyle { zone: Tz::Pacific__Tahiti, order: DateOrder::MonthFirst, ignore_offsets: true };
    let day = NaiveDate::from_ymd_opt(2038, 3, 28);
    for (style, day) in [(DateStyle::default(), None), (elsewhere, day)] {
        for slot in style.slots(cell, day).unwrap_or_default() {
            for written in [Some(slot.start), slot.end].into_iter().flatten() {
                // Four digits, as the contract writes them.
                assert!((1000..=9999).contains(&style.deadline(written).year()));
                assert!(style.opening(written) <= style.deadline(written));
            }
        }
    }
    assert!(duration::parse(cell).is_none_or(|length| length.num_minutes() > 0));
}

fn words(cell: &str) {
    assert!(!html::plain_line(cell).contains('\n'));
    assert!(parse_tariffs(cell).iter().flatten().all(|tariff| !tariff.label.is_empty()));
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::select;
    use proptest::test_runner::RngSeed;

    /// The fuzzer's dictionary: one quoted piece a line.
    fn pieces() -> Vec<String> {
        let lines = include_str!("../fuzz/dictionary").lines();
        lines.map(|line| line.trim_matches('"').replace("\\x0a", "\n")).collect()
    }

    fn cell() -> impl Strategy<Value = String> {
        let piece = prop_oneof![4 => select(pieces()), 1 => "[0-9]{1,14}", 1 => "."];
        vec(piece, 1..8).prop_map(|pieces| pieces.concat())
    }

    #[test]
    fn what_the_fuzzer_found() {
        ["000001010011", "00001916270"].into_iter().for_each(super::cell);
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 2000,
            rng_seed: RngSeed::Fixed(2031),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn any_cell(text in cell()) {
            super::cell(&text);
        }

        #[test]
        fn any_header(rows in vec(vec(prop_oneof![4 => select(pieces()), 1 => cell()], 3), 1..5)) {
            let lines: Vec<_> = rows.iter().map(|row| row.join(";") + "\n").collect();
            super::document((lines.concat() + "9782000000013;3;14/03/2038 20h30\n").as_bytes());
        }
    }
}
