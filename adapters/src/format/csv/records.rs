//! Cuts text into records, and refuses the quoting faults that would merge rows unseen.

use std::io::{BufRead, Read};

use csv_core::{ReadFieldResult, ReaderBuilder};

use super::Separator;
use crate::fault::{FormatFault, LimitFault};
use crate::table::Row;
use crate::{Failure, limits};

pub(super) struct Records<R> {
    input: R,
    parser: csv_core::Reader,
    separator: u8,
    lines_read: u64,
    /// The lines of the current record, as written.
    raw: Vec<u8>,
    field: Vec<u8>,
    lacks_final_newline: bool,
}

impl<R: BufRead> Records<R> {
    pub(super) fn new(input: R, Separator(separator): Separator, lines_read: u64) -> Self {
        Self {
            input,
            parser: ReaderBuilder::new().delimiter(separator).build(),
            separator,
            lines_read,
            raw: Vec::new(),
            field: Vec::new(),
            lacks_final_newline: false,
        }
    }

    pub(super) fn lacks_final_newline(&self) -> bool {
        self.lacks_final_newline
    }

    /// Reads the next record into `row`; false at the end.
    pub(super) fn next(&mut self, row: &mut Row) -> Result<bool, Failure> {
        row.restart(self.lines_read + 1);
        self.raw.clear();
        if !self.read_line().map_err(|error| error.at(row.line))? {
            return Ok(false);
        }
        if let Some(line) = self.plain_line() {
            let mut start = 0;
            for end in memchr::memchr_iter(self.separator, line.as_bytes()) {
                row.push(&line[start..end])?;
                start = end + 1;
            }
            return row.push(&line[start..]).map(|()| true);
        }
        let mut position = 0;
        let mut record_end = self.raw.trim_ascii().is_empty();
        while !record_end {
            // In `a, "b, c"` the quote opens the cell, blank or no blank.
            position += self.raw[position..].iter().take_while(|&&c| c == b' ').count();
            let start = position;
            let line = self.lines_read;
            let mut length = 0;
            record_end = loop {
                let (result, read, written) =
                    self.parser.read_field(&self.raw[position..], &mut self.field[length..]);
                position += read;
                length += written;
                if let ReadFieldResult::Field { record_end } = result {
                    break record_end;
                }
                if !matches!(self.read_line(), Ok(true)) {
                    return Err(Failure::new(FormatFault::UnclosedQuote).at(line));
                }
            };
            if self.lines_read > line && !is_well_quoted(&self.raw[start..position - 1]) {
                return Err(Failure::new(FormatFault::UnclosedQuote).at(line));
            }
            let field = &self.field[..length];
            // The strict check is much the quicker.
            row.push(
                &str::from_utf8(field).map_or_else(|_| String::from_utf8_lossy(field), Into::into),
            )?;
        }
        Ok(true)
    }

    /// The line just read, if it has nothing for the parser to do. Most have not.
    fn plain_line(&self) -> Option<&str> {
        let line = self.raw.strip_suffix(b"\n")?;
        let line = line.strip_suffix(b"\r").unwrap_or(line);
        let is_plain = self.separator != b' '
            && self.separator.is_ascii()
            && memchr::memchr2(b'"', b'\r', line).is_none()
            && !line.trim_ascii().is_empty();
        is_plain.then(|| str::from_utf8(line).ok())?
    }

    /// Appends a line to `raw`, always with its newline; false at the end.
    fn read_line(&mut self) -> Result<bool, Failure> {
        let start = self.raw.len();
        let room = (limits::FIELD_BYTES + 1).saturating_sub(start) as u64;
        let read = self.input.by_ref().take(room).read_until(b'\n', &mut self.raw)?;
        if self.raw.len() > limits::FIELD_BYTES {
            return Err(LimitFault::ROW_TOO_LARGE.into());
        }
        // DOS programs end a file with Ctrl-Z.
        if read == 0 || self.raw[start..] == *b"\x1a" {
            return Ok(false);
        }
        self.lacks_final_newline = self.raw.pop_if(|end| *end == b'\n').is_none();
        if self.separator == b' ' {
            self.raw.truncate(self.raw.trim_ascii_end().len().max(start));
        }
        self.raw.push(b'\n');
        self.lines_read += 1;
        if self.field.len() <= self.raw.len() {
            self.field.resize(self.raw.len() + 1, 0);
        }
        Ok(true)
    }
}

/// A cell that spans lines must be quoted by the book. Otherwise a stray quote opened it, and
/// it has swallowed every row down to the next quote in the file.
fn is_well_quoted(raw: &[u8]) -> bool {
    let inner = raw.trim_ascii_end().strip_prefix(b"\"").and_then(|rest| rest.strip_suffix(b"\""));
    let is_paired = |run: &[u8]| run.len().is_multiple_of(2);
    inner.is_some_and(|inner| inner.split(|&c| c != b'"').all(is_paired))
}
