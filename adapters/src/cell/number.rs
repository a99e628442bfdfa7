//! Quantities and prices, read as exact decimals.

use std::borrow::Cow;

use serde::Deserialize;

use super::{is_void, trim, unguarded};
use crate::fault::NumberError;
use crate::{Cents, limits};

/// Settles the one spelling that cannot be told from the cell: `1,800`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum DecimalMark {
    #[serde(rename = ",")]
    Comma,
    #[serde(rename = ".")]
    Point,
}

/// Reads a number of copies, which a till may have let go below zero.
pub(crate) fn count(cell: &str, mark: Option<DecimalMark>) -> Result<i32, NumberError> {
    let number = Decimal::plain(cell).map_or_else(|| Decimal::of_a_count(cell, mark), Ok)?;
    if number.thousandths != 0 {
        return Err(NumberError::NotACount);
    }
    if number.whole > u64::from(limits::QUANTITY) {
        return Err(NumberError::TooLarge { limit: limits::QUANTITY });
    }
    let count = number.whole as i32;
    Ok(if number.negative { -count } else { count })
}

/// Reads an amount in euros, to the nearest cent. `None` is an empty cell.
pub(crate) fn amount(cell: &str, mark: Option<DecimalMark>) -> Result<Option<Cents>, NumberError> {
    let number = match Decimal::plain(cell) {
        None => Decimal::of_an_amount(cell, mark)?,
        plain => plain,
    };
    let Some(number) = number else { return Ok(None) };
    let thousandths = number.whole.saturating_mul(1000).saturating_add(number.thousandths);
    price(thousandths.saturating_add(5) / 10, number.negative).map(Some)
}

/// Reads an amount that is written as a whole number of `1 / scale` euros.
pub(crate) fn scaled(
    cell: &str,
    mark: Option<DecimalMark>,
    scale: u32,
) -> Result<Cents, NumberError> {
    let number = Decimal::parse(unguarded(cell), mark, NumberError::NotAnAmount)?;
    if number.thousandths != 0 {
        return Err(NumberError::NotACount);
    }
    let scale = u64::from(scale.max(1));
    price(number.whole.saturating_mul(100).saturating_add(scale / 2) / scale, number.negative)
}

fn price(cents: u64, negative: bool) -> Result<Cents, NumberError> {
    if negative && cents > 0 {
        return Err(NumberError::Negative);
    }
    if cents > u64::from(limits::PRICE) * 100 {
        return Err(NumberError::TooLarge { limit: limits::PRICE });
    }
    Ok(Cents(cents as u32))
}

/// The decimal mark of these cells, if some can only be read one way and all of those agree.
pub(crate) fn mark_shown_by<'a>(cells: impl Iterator<Item = &'a str>) -> Option<DecimalMark> {
    let shown = |cell: &str| {
        let number = cell.trim_start_matches('-').trim_end_matches(['€', ' ', '\u{a0}']);
        let (whole, decimals) = split_decimals(number, None).ok()?;
        let is_plain =
            !whole.is_empty() && !decimals.is_empty() && is_digits(whole) && is_digits(decimals);
        is_plain.then(|| if number.contains(',') { DecimalMark::Comma } else { DecimalMark::Point })
    };
    let mut marks = cells.filter(|cell| cell.len() < 24).filter_map(shown);
    let first = marks.next()?;
    marks.all(|mark| mark == first).then_some(first)
}

pub(crate) fn has_three_decimals(cell: &str) -> bool {
    cell.rsplit_once([',', '.'])
        .is_some_and(|(_, decimals)| decimals.len() == 3 && is_digits(decimals))
}

impl DecimalMark {
    pub(crate) fn sign(self) -> char {
        match self {
            Self::Comma => ',',
            Self::Point => '.',
        }
    }
}

/// Spells a number that its source has typed as one so that it cannot be ambiguous.
pub(crate) fn typed(number: &str) -> Cow<'_, str> {
    // 1.89E1 is a price. 9.782E12 is a code that has lost its digits, and must stay as it is.
    if number.contains(['e', 'E'])
        && let Ok(value @ -1e7..1e7) = number.parse::<f64>()
    {
        return format!("{value:.4}").into();
    }
    match number.split_once('.') {
        Some((_, decimals)) if decimals.len() == 3 && is_digits(decimals) => {
            format!("{number}0").into()
        }
        _ => number.into(),
    }
}

fn without_suffix<'a>(cell: &'a str, suffixes: &[&str]) -> &'a str {
    if cell.ends_with(|c: char| c.is_ascii_digit()) {
        return cell;
    }
    let strip = |suffix: &&str| {
        let (rest, end) = cell.split_at_checked(cell.len().checked_sub(suffix.len())?)?;
        end.eq_ignore_ascii_case(suffix).then(|| trim(rest))
    };
    suffixes.iter().find_map(strip).unwrap_or(cell)
}

#[derive(Debug, PartialEq)]
struct Decimal {
    negative: bool,
    whole: u64,
    /// The first three decimals, which are enough to round to the cent.
    thousandths: u64,
}

impl Decimal {
    /// Nearly every cell is `3` or `18,90`, which can be read only one way, and in one pass.
    #[inline]
    fn plain(cell: &str) -> Option<Self> {
        let digit = |c: &u8| c.is_ascii_digit().then(|| u64::from(c - b'0'));
        let (whole, thousandths) = match cell.as_bytes() {
            [whole @ .., b',' | b'.', a, b] => (whole, digit(a)? * 100 + digit(b)? * 10),
            [whole @ .., b',' | b'.', a] => (whole, digit(a)? * 100),
            whole => (whole, 0),
        };
        if !(1..=9).contains(&whole.len()) {
            return None;
        }
        let whole = whole.iter().try_fold(0, |n, c| Some(n * 10 + digit(c)?))?;
        Some(Self { negative: false, whole, thousandths })
    }

    fn of_a_count(cell: &str, mark: Option<DecimalMark>) -> Result<Self, NumberError> {
        const UNITS: [&str; 7] =
            ["exemplaires", "exemplaire", "ex.", "ex", "unités", "unité", "pcs"];
        match unguarded(cell) {
            "" => Err(NumberError::Empty),
            cell => Self::parse(without_suffix(cell, &UNITS), mark, NumberError::NotACount),
        }
    }

    fn of_an_amount(cell: &str, mark: Option<DecimalMark>) -> Result<Option<Self>, NumberError> {
        const EURO: [&str; 4] = ["€", "euros", "euro", "eur"];
        let bare = without_suffix(without_suffix(unguarded(cell), &["ttc"]), &EURO);
        let bare =
            trim(["€", "EUR"].iter().find_map(|euro| bare.strip_prefix(euro)).unwrap_or(bare));
        match bare.split_once('€') {
            _ if is_void(bare) => Ok(None),
            Some((euros, cents)) if cents.len() == 2 => {
                Self::parse(&format!("{euros},{cents}"), mark, NumberError::NotAnAmount).map(Some)
            }
            _ => Self::parse(bare, mark, NumberError::NotAnAmount).map(Some),
        }
    }

    fn parse(
        text: &str,
        mark: Option<DecimalMark>,
        malformed: NumberError,
    ) -> Result<Self, NumberError> {
        let (negative, text) = sign(text);
        let (whole, decimals) = split_decimals(text, mark)?;
        if whole.is_empty() && decimals.is_empty() || !is_digits(decimals) {
            return Err(malformed);
        }
        Ok(Self {
            negative,
            whole: grouped(whole).ok_or(malformed)?,
            thousandths: value(decimals.bytes().chain([b'0'; 3]).take(3)),
        })
    }
}

/// Accountants write minus two as `2-` or `(2)`.
fn sign(text: &str) -> (bool, &str) {
    let negative = (text.strip_prefix(['-', '−', '–']))
        .or_else(|| text.strip_suffix('-').filter(|rest| !rest.ends_with([',', '.'])))
        .or_else(|| text.strip_prefix('(')?.strip_suffix(')'));
    match negative {
        Some(rest) => (true, trim(rest)),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn split_decimals(text: &str, mark: Option<DecimalMark>) -> Result<(&str, &str), NumberError> {
    let Some(at) = text.rfind([',', '.']) else { return Ok((text, "")) };
    let (whole, found, decimals) = (&text[..at], &text[at..=at], &text[at + 1..]);
    if whole.contains(found) {
        return Ok((text, ""));
    }
    let may_be_thousands = decimals.len() == 3
        && (1..=3).contains(&whole.len())
        && !whole.starts_with('0')
        && is_digits(whole)
        && is_digits(decimals);
    match (may_be_thousands, mark, found) {
        (true, None, _) => Err(NumberError::Ambiguous),
        (true, Some(DecimalMark::Comma), ".") | (true, Some(DecimalMark::Point), ",") => {
            Ok((text, ""))
        }
        _ => Ok((whole, decimals)),
    }
}

/// The value of digits that are either unbroken or in groups of three.
fn grouped(text: &str) -> Option<u64> {
    let mut groups = text.split(|c: char| c.is_whitespace() || matches!(c, ',' | '.' | '\'' | '’'));
    let first = groups.next()?;
    let well_formed = first.len() == text.len()
        || (1..=3).contains(&first.len())
            && groups.all(|group| group.len() == 3 && is_digits(group));
    (well_formed && is_digits(first)).then(|| value(text.bytes().filter(u8::is_ascii_digit)))
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|c| c.is_ascii_digit())
}

fn value(digits: impl Iterator<Item = u8>) -> u64 {
    digits.fold(0, |n: u64, c| n.saturating_mul(10).saturating_add(u64::from(c - b'0')))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_are_exact() {
        for (cell, cents) in [
            ("18,90", 1890),
            ("18.9", 1890),
            ("18,90\u{a0}€", 1890),
            ("€ 18.90", 1890),
            ("18€90", 1890),
            ("18.90 EUR", 1890),
            ("18,90 € TTC", 1890),
            ("18.900000", 1890),
            ("18.899999999", 1890),
            ("1\u{202f}234,50", 123_450),
            ("1.234,50", 123_450),
            ("1,234.50", 123_450),
            (",5", 50),
            ("0,500", 50),
            ("19", 1900),
        ] {
            assert_eq!(amount(cell, None), Ok(Some(Cents(cents))), "{cell}");
        }
    }

    #[test]
    fn a_plain_number_reads_the_same_the_long_way() {
        let (mut cells, mut plain) = (vec![String::new()], 0);
        for _ in 0..6 {
            let longer = |cell: &String| ["0", "7", ",", ".", " ", "-"].map(|c| cell.clone() + c);
            cells = cells.iter().flat_map(longer).collect();
            for cell in cells.iter().filter(|cell| Decimal::plain(cell).is_some()) {
                for mark in [None, Some(DecimalMark::Comma), Some(DecimalMark::Point)] {
                    assert_eq!(Decimal::of_a_count(cell, mark).ok(), Decimal::plain(cell));
                    assert_eq!(Decimal::of_an_amount(cell, mark), Ok(Decimal::plain(cell)));
                }
                plain += 1;
            }
        }
        assert_eq!(plain, 126 + 120 + 112, "whole, with one decimal and with two");
    }

    #[test]
    fn doubtful_amounts_are_refused() {
        for (cell, error) in [
            ("1,800", NumberError::Ambiguous),
            ("18.900", NumberError::Ambiguous),
            ("-4", NumberError::Negative),
            ("18.90 USD", NumberError::NotAnAmount),
            ("17,91 HT", NumberError::NotAnAmount),
            ("18 90", NumberError::NotAnAmount),
            ("1,2,3", NumberError::NotAnAmount),
            ("5,5 %", NumberError::NotAnAmount),
            ("9782000000013", NumberError::TooLarge { limit: limits::PRICE }),
        ] {
            assert_eq!(amount(cell, None), Err(error), "{cell}");
        }
    }

    #[test]
    fn the_configured_mark_settles_the_ambiguous_spelling() {
        assert_eq!(amount("1,800", Some(DecimalMark::Comma)), Ok(Some(Cents(180))));
        assert_eq!(amount("1,800", Some(DecimalMark::Point)), Ok(Some(Cents(180_000))));
        assert_eq!(count("3.000", Some(DecimalMark::Point)), Ok(3));
    }

    #[test]
    fn counts_are_whole_and_signed() {
        for (cell, expected) in [
            ("3", 3),
            ("3.0", 3),
            ("3,00", 3),
            ("1 200", 1200),
            ("-2", -2),
            ("2-", -2),
            ("4 ex.", 4),
        ] {
            assert_eq!(count(cell, None), Ok(expected), "{cell}");
        }
        for cell in ["2,5", "In stock", "100-500", "<100", "500+", "-", "1e3"] {
            assert_eq!(count(cell, None), Err(NumberError::NotACount), "{cell}");
        }
        assert_eq!(count(" ", None), Err(NumberError::Empty));
    }
}
