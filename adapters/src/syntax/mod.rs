//! Streaming parsers, with the limits and the checks that their libraries leave to us. Formats
//! build on them, and so does the transport that follows a list from page to page.

pub(crate) mod envelope;
pub(crate) mod json;
pub(crate) mod text;
pub(crate) mod xml;

use crate::{ReadError, limits};

/// Walks a nested document. XML and JSON look the same from here.
pub(crate) trait Visitor {
    /// `is_listed` is for an item of a JSON array, which is one of many even when it is alone.
    fn open(&mut self, name: &str, is_listed: bool, line: u64) -> Result<(), ReadError>;
    fn text(&mut self, text: &str) -> Result<(), ReadError>;
    fn close(&mut self) -> Result<(), ReadError>;

    fn leaf(&mut self, name: &str, text: &str, line: u64) -> Result<(), ReadError> {
        self.open(name, false, line)?;
        self.text(text)?;
        self.close()
    }
}

pub(crate) fn within_depth(depth: usize) -> Result<(), ReadError> {
    if depth > limits::DEPTH {
        return Err(ReadError::past_limit("its nesting", format_args!("{} levels", limits::DEPTH)));
    }
    Ok(())
}

/// Appends to a field that comes in pieces.
pub(crate) fn extend(field: &mut String, piece: &str) -> Result<(), ReadError> {
    if field.len() + piece.len() > limits::FIELD_BYTES {
        return Err(ReadError::field_too_long());
    }
    field.push_str(piece);
    Ok(())
}

fn newlines(bytes: &[u8]) -> u64 {
    bytes.iter().filter(|&&byte| byte == b'\n').count() as u64
}
