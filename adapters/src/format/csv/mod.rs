//! Delimited text.
//!
//! The [`Separator`] is configured, announced by the file or detected. `Records` then cuts the text
//! into rows, among which the table finds the header.

mod records;

use std::fmt;
use std::io::BufRead;
use std::str::FromStr;

use language::{Message, Say, message};
use serde::Deserialize;

use crate::fault::{Cut, SettingError};
use crate::findings::Aspect;
use crate::relay::{self, Relay};
use crate::syntax::text::Text;
use crate::table::{Cells, Row, usual_width};
use crate::transport::Document;
use crate::{Failure, FormatOptions, Table};
use records::Records;

/// The character between cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct Separator(u8);

/// From the least likely to the most.
const SEPARATORS: [u8; 5] = *b" |,\t;";

impl FromStr for Separator {
    type Err = SettingError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.as_bytes() {
            b"tab" | b"\\t" => Ok(Self(b'\t')),
            &[byte] if !byte.is_ascii_alphanumeric() && !b"\"\r\n".contains(&byte) => {
                Ok(Self(byte))
            }
            _ => Err(SettingError::BadSeparator),
        }
    }
}

impl Say for Separator {
    fn message(&self) -> Message {
        let name = match self.0 {
            b';' => "semicolon",
            b',' => "comma",
            b'\t' => "tab",
            b' ' => "space",
            other => return char::from(other).message(),
        };
        message!("found_separator", name)
    }
}

impl fmt::Display for Separator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

enum Piece {
    EndOfCell(usize),
    /// It has the text of all the cells.
    Row {
        line: u64,
        lacks_a_newline: bool,
    },
}

pub(super) fn read(
    document: &Document,
    head: &[u8],
    options: &FormatOptions,
    table: &mut Table<'_>,
) -> Result<(), Failure> {
    let announced = announced(head);
    let separator = options.separator.or(announced).unwrap_or_else(|| detect(head, table));
    table.findings().detect(Aspect::Format, "CSV");
    table.findings().detect(Aspect::Separator, separator);

    let mut text = Text::new(document.bytes()?, options.encoding)?;
    if announced.is_some() {
        text.skip_until(b'\n')?;
    }
    let mut records = Records::new(&mut text, separator, announced.is_some().into());
    table.find_header(options.header, Cells::Separated);
    let cut = |relay: &mut Relay<Piece>| {
        let mut row = Row::default();
        while records.next(&mut row)? {
            if !row.is_blank() {
                let (text, ends) = row.parts();
                ends.iter().try_for_each(|&end| relay.pass("", Piece::EndOfCell(end)))?;
                let lacks_a_newline = records.lacks_final_newline();
                relay.pass(text, Piece::Row { line: row.line, lacks_a_newline })?;
            }
        }
        Ok(())
    };
    let (mut row, mut narrowest) = (Row::default(), usize::MAX);
    relay::run(cut, |text, piece| {
        let (line, lacks_a_newline) = match piece {
            Piece::EndOfCell(end) => {
                row.end_a_cell(end);
                return Ok(());
            }
            Piece::Row { line, lacks_a_newline } => (line, lacks_a_newline),
        };
        row.fill(line, text);
        if lacks_a_newline {
            refuse_a_cut(&row, narrowest)?;
        }
        // Titles above the header are narrow too, and must not hide a cut.
        narrowest =
            if row.width() > table.widest() { row.width() } else { narrowest.min(row.width()) };
        table.push(&row)?;
        row.restart(line);
        Ok(())
    })?;
    text.note_encoding(table.findings());
    Ok(())
}

/// A missing final newline is normal; with it, a row shorter than any before is not.
fn refuse_a_cut(last: &Row, narrowest: usize) -> Result<(), Failure> {
    if narrowest == usize::MAX || last.width() >= narrowest || last.is_a_footer() {
        return Ok(());
    }
    Err(Failure::from(Cut::InRow { cells: last.width(), expected: narrowest }).at(last.line))
}

/// Excel's `sep=;` on the first line.
fn announced(head: &[u8]) -> Option<Separator> {
    let line = head.strip_prefix(b"\"").unwrap_or(head);
    let (key, rest) = line.split_at_checked(4)?;
    let separator = String::from(char::from(*rest.first()?));
    key.eq_ignore_ascii_case(b"sep=").then(|| separator.parse().ok())?
}

/// The separator under which the top of the file makes most sense, then is most regular.
fn detect(head: &[u8], table: &Table<'_>) -> Separator {
    let score = |separator: &Separator| {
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
        let is_plausible = separator.0 != b' ' || width == 2 && regular * 2 > rows.len();
        let has_rival = separator.0 == b' ' && head.iter().any(|c| b";\t".contains(c));
        (is_plausible && !has_rival, table.best_fit(&rows), regular)
    };
    SEPARATORS.map(Separator).into_iter().max_by_key(score).unwrap_or(Separator(b';'))
}
