//! Article numbers, as tills and spreadsheets write them.

use super::unguarded;
use crate::Ean;
use crate::fault::CodeError;

/// Reads an EAN-13, ISBN, UPC or GTIN-14. `None` is an article with no code at all.
pub(crate) fn parse(cell: &str, check_digit: bool) -> Result<Option<Ean>, CodeError> {
    // Nearly every cell of a bookshop's.
    let book = Ean::from_digits(cell).filter(|ean| ean.is_an_isbn() && ean.has_right_check_digit());
    if book.is_some() {
        return Ok(book);
    }
    let cell = unguarded(cell);
    if !cell.bytes().any(|c| matches!(c, b'1'..=b'9')) {
        // "#REF!" and digits of another script stand where a code was.
        let is_damaged = cell.starts_with('#') && !super::is_void(cell)
            || cell.contains(|c: char| c.is_numeric() && c != '0');
        return if is_damaged { Err(CodeError::NotACode) } else { Ok(None) };
    }
    if cell.bytes().all(|c| c.is_ascii_digit()) {
        return from_digits(cell, check_digit).map(Some);
    }
    from_digits(&undecorated(cell)?, check_digit).map(Some)
}

/// Whether the cell holds a code that is surely one.
pub(crate) fn is_valid(cell: &str) -> bool {
    matches!(parse(cell, true), Ok(Some(_)))
}

/// Whether it has about the length of a book's EAN, and its first digits.
pub(crate) fn begins_as_a_book(cell: &str) -> bool {
    let mut digits = cell.bytes().filter(u8::is_ascii_digit);
    let prefix = [digits.next(), digits.next(), digits.next()];
    matches!(prefix, [Some(b'9'), Some(b'7'), Some(b'8' | b'9')]) && digits.count() >= 8
}

/// Some tills list a product's own reference beside its barcode.
pub(crate) fn only_one_in_a_list(cell: &str) -> Option<Ean> {
    let items = unguarded(cell).split([',', ';', '|', '\n']).take(20);
    let mut codes = items.filter_map(|item| parse(item, true).ok().flatten());
    let first = codes.next()?;
    codes.all(|other| other == first).then_some(first)
}

/// Reduces a decorated code to its digits, and perhaps a final `X`.
fn undecorated(cell: &str) -> Result<String, CodeError> {
    let upper = cell.to_ascii_uppercase();
    let labels = ["ISBN-13", "ISBN-10", "ISBN", "EAN"];
    let mut code = labels.iter().find_map(|label| upper.strip_prefix(label)).unwrap_or(&upper);

    if let Some((mantissa, exponent)) = code.split_once('E')
        && let Ok(exponent) = exponent.parse::<u8>()
        && mantissa.starts_with(|c: char| c.is_ascii_digit())
    {
        // Padding with zeros would pass the check digit one time in ten, with the wrong book.
        if mantissa.bytes().filter(u8::is_ascii_digit).count() != usize::from(exponent) + 1 {
            return Err(CodeError::Rounded);
        }
        code = mantissa;
    } else if let Some((whole, decimals)) = code.split_once(['.', ','])
        && decimals.bytes().all(|c| c == b'0')
    {
        code = whole;
    }

    let is_filler = |c: char| c.is_whitespace() || matches!(c, '-' | '‐'..='―' | '.' | ',' | ':');
    let code: String = code.chars().filter(|&c| !is_filler(c)).collect();
    let digits = code.strip_suffix('X').unwrap_or(&code);
    if digits.bytes().all(|c| c.is_ascii_digit()) { Ok(code) } else { Err(CodeError::NotACode) }
}

fn from_digits(code: &str, check_digit: bool) -> Result<Ean, CodeError> {
    let is_book = code.starts_with("978") || code.starts_with("979");
    match code.len() {
        10 => isbn10(code, check_digit),
        // A UPC, perhaps robbed of its leading zero. None starts as a book does: that is a cut EAN.
        11 | 12 if !is_book => ean13(&format!("{code:0>13}"), check_digit),
        // Some tills pad an ISBN-10 with zeros, and some UPCs start with as many. Where both check
        // digits agree, only a French ISBN is the likelier.
        13 => match code.strip_prefix("000").map(|padded| isbn10(padded, true)) {
            Some(Ok(book)) if code.starts_with("0002") || ean13(code, true).is_err() => Ok(book),
            _ => ean13(code, check_digit),
        },
        14 if code.starts_with('0') => ean13(&code[1..], check_digit),
        // A book's barcode, scanned with its 2- or 5-digit add-on.
        15 | 18 if is_book => ean13(&code[..13], true),
        _ => Err(CodeError::NotACode),
    }
}

fn ean13(digits: &str, check_digit: bool) -> Result<Ean, CodeError> {
    let ean = Ean::from_digits(digits).ok_or(CodeError::NotACode)?;
    if check_digit && !ean.has_right_check_digit() {
        // 9,78207E+12, opened again and shown in full.
        return Err(if digits.ends_with("0000000") {
            CodeError::Rounded
        } else {
            CodeError::CheckDigit
        });
    }
    Ok(ean)
}

fn isbn10(code: &str, check_digit: bool) -> Result<Ean, CodeError> {
    let body: u64 = code[..9].parse().map_err(|_| CodeError::NotACode)?;
    let values = code.chars().map(|c| c.to_digit(10).unwrap_or(10));
    let sum: u32 = values.zip((1..=10).rev()).map(|(value, weight)| value * weight).sum();
    if check_digit && !sum.is_multiple_of(11) {
        return Err(CodeError::CheckDigit);
    }
    Ok(Ean::with_check_digit(978_000_000_000 + body))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(cell: &str) -> Result<String, CodeError> {
        parse(cell, true).map(|ean| ean.map(|ean| ean.to_string()).unwrap_or_default())
    }

    #[test]
    fn every_spelling_of_a_book_is_the_same_ean() {
        for cell in [
            "9782000000013",
            " 978-2-00-000001-3 ",
            "978\u{a0}2000‑000013",
            "'9782000000013",
            "=\"9782000000013\"",
            "ISBN : 978-2-00-000001-3",
            "9782000000013.0",
            "9,782,000,000,013",
            "9.782000000013E+12",
            "09782000000013",
            "978200000001305",
            "9782000000013 51890",
            "2000000010",
            "2-00-000001-0",
            "0002000000010",
        ] {
            assert_eq!(read(cell).as_deref(), Ok("9782000000013"), "{cell}");
        }
    }

    #[test]
    fn other_articles_keep_their_own_digits() {
        assert_eq!(read("9791000000039").as_deref(), Ok("9791000000039"));
        assert_eq!(read("036000291452").as_deref(), Ok("0036000291452"));
        assert_eq!(read("36000291452").as_deref(), Ok("0036000291452"));
        assert_eq!(read("2-00-000007-x").as_deref(), Ok("9782000000075"));
    }

    #[test]
    fn a_upc_that_could_be_a_padded_isbn_is_one_only_if_french() {
        assert_eq!(read("0008800000053").as_deref(), Ok("0008800000053"));
        assert_eq!(read("0002000000134").as_deref(), Ok("9782000000136"));
    }

    #[test]
    fn a_cell_without_a_code_is_no_fault() {
        for cell in ["", " ", "0", "0000000000000", "Pas de code", "NULL"] {
            assert_eq!(parse(cell, true), Ok(None), "{cell}");
        }
    }

    #[test]
    fn damaged_codes_are_never_repaired() {
        for (cell, error) in [
            ("9,782E+12", CodeError::Rounded),
            ("9.78200000001e12", CodeError::Rounded),
            ("9782000000014", CodeError::CheckDigit),
            ("2000000011", CodeError::CheckDigit),
            ("978200000001", CodeError::NotACode),
            ("19782000000010", CodeError::NotACode),
            ("360012120123105", CodeError::NotACode),
            ("9782070000000", CodeError::Rounded),
            ("#REF!", CodeError::NotACode),
            ("９７８２", CodeError::NotACode),
            ("LIV-71", CodeError::NotACode),
            ("97820000é0013", CodeError::NotACode),
        ] {
            assert_eq!(read(cell), Err(error), "{cell}");
        }
    }

    #[test]
    fn the_check_digit_can_be_waived() {
        assert_eq!(parse("9782000000014", false), Ok(Ean::from_digits("9782000000014")));
    }
}
