//! Delimited text.

mod records;

use std::fmt;
use std::io::BufRead;

use serde::Deserialize;

use crate::syntax::text::Text;
use crate::table::{Cells, Row, usual_width};
use crate::transport::Document;
use crate::{FormatOptions, ReadError, Table};
use records::Records;

/// The character between cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct Separator(u8);

/// From the least likely to the most.
const SEPARATORS: [u8; 5] = *b" |,\t;";

impl TryFrom<String> for Separator {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        match text.as_bytes() {
            b"tab" | b"\\t" => Ok(Self(b'\t')),
            &[byte] if !byte.is_ascii_alphanumeric() && !b"\"\r\n".contains(&byte) => {
                Ok(Self(byte))
            }
            _ => Err("a separator is one character, such as \";\", or \"tab\""),
        }
    }
}

impl fmt::Display for Separator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            b';' => f.write_str("semicolon"),
            b',' => f.write_str("comma"),
            b'\t' => f.write_str("tab"),
            b' ' => f.write_str("space"),
            other => write!(f, "{}", char::from(other)),
        }
    }
}

pub(super) fn read(
    document: &Document,
    head: &[u8],
    options: &FormatOptions,
    table: &mut Table<'_>,
) -> Result<(), ReadError> {
    let announced = announced(head);
    let separator = options.separator.or(announced).unwrap_or_else(|| detect(head, table));
    table.report().detect("format", "CSV");
    table.report().detect("separator", separator);

    let mut text = Text::new(document.bytes()?, options.encoding)?;
    if announced.is_some() {
        text.skip_until(b'\n')?;
    }
    let mut records = Records::new(&mut text, separator, announced.is_some().into());
    table.find_header(options.header, Cells::Separated);
    let mut row = Row::default();
    let mut narrowest = usize::MAX;
    while records.next(&mut row)? {
        if row.is_blank() {
            continue;
        }
        if records.lacks_final_newline() {
            refuse_a_cut(&row, narrowest)?;
        }
        // Titles above the header are narrow too, and must not hide a cut.
        narrowest =
            if row.width() > table.widest() { row.width() } else { narrowest.min(row.width()) };
        table.push(&row)?;
    }
    text.report(table.report());
    Ok(())
}

/// A missing final newline is normal; with it, a row shorter than any before is not.
fn refuse_a_cut(last: &Row, narrowest: usize) -> Result<(), ReadError> {
    if narrowest == usize::MAX || last.width() >= narrowest || last.is_a_footer() {
        return Ok(());
    }
    let how = format!("its last line stops after {} of {narrowest} cells", last.width());
    Err(ReadError::cut_short(how).at(last.line))
}

/// Excel's `sep=;` on the first line.
fn announced(head: &[u8]) -> Option<Separator> {
    let line = head.strip_prefix(b"\"").unwrap_or(head);
    let (key, rest) = line.split_at_checked(4)?;
    let separator = String::from(char::from(*rest.first()?));
    key.eq_ignore_ascii_case(b"sep=").then(|| Separator::try_from(separator).ok())?
}

/// The separator under which the top of the file makes most sense, then is most regular.
fn detect(head: &[u8], table: &Table<'_>) -> Separator {
    let merit = |separator: &Separator| {
        let mut records = Records::new(head, *separator, 0);
        let (mut row, mut rows) = (Row::default(), Vec::new());
        while rows.len() < 100 && matches!(records.next(&mut row), Ok(true)) {
            if !row.is_blank() {
                rows.push(row.clone());
            }
        }
        let width = usual_width(&rows);
        let regular = rows.iter().filter(|row| width > 1 && row.width() == width).count();
        // Any sentence splits on spaces, so that is believed only of a bare "code quantity".
        let believable = separator.0 != b' ' || width == 2 && regular * 2 > rows.len();
        let has_rival = separator.0 == b' ' && head.iter().any(|c| b";\t".contains(c));
        (believable && !has_rival, table.best_fit(&rows), regular)
    };
    SEPARATORS.map(Separator).into_iter().max_by_key(merit).unwrap_or(Separator(b';'))
}
