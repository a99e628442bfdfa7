//! The one place where the text of a cell is given a meaning.

pub(crate) mod code;
pub(crate) mod date;
pub(crate) mod duration;
pub(crate) mod html;
pub(crate) mod number;
mod words;

pub use date::{DateOrder, DateStyle};
pub use number::DecimalMark;
pub use words::fold;
pub(crate) use words::{flag, plain, unaccented};

/// Drops blanks, and the guards that make a spreadsheet keep a value as text: `'978…`, `="978…"`.
pub(crate) fn unguarded(cell: &str) -> &str {
    let cell = trim(cell);
    let inner = match cell.strip_prefix("=\"").or_else(|| cell.strip_prefix('"')) {
        Some(rest) => rest.strip_suffix('"').unwrap_or(cell),
        None => cell.trim_matches(['\'', '’']),
    };
    trim(inner)
}

/// Drops blanks, including the invisible ones that come along with pasted text.
pub(crate) fn trim(cell: &str) -> &str {
    cell.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}')
    })
}

/// Whether a cell holds nothing, or one of the marks that exports write for nothing.
pub(crate) fn is_void(cell: &str) -> bool {
    const MARKS: [&str; 10] = ["", "-", "–", "—", "null", "\\n", "n/a", "#n/a", "nan", "none"];
    MARKS.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

/// A code in any spelling that an export may have, whatever its check digit.
pub fn parse_ean(text: &str) -> Option<crate::Ean> {
    code::parse(text, false).ok().flatten()
}
