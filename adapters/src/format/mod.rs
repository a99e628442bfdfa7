//! One reader for each format. A reader cuts a document into rows and interprets nothing.

mod csv;
mod text;

use crate::transport::Document;
use crate::{Header, ReadError, Table};

pub use csv::Separator;
pub use text::{Encoding, decode};

/// What configuration says of a document. Whatever it leaves out is detected.
#[derive(Clone, Debug, Default)]
pub struct FormatOptions {
    pub encoding: Option<Encoding>,
    pub separator: Option<Separator>,
    pub header: Header,
}

pub(crate) fn read(
    document: &Document,
    options: &FormatOptions,
    table: &mut Table<'_>,
) -> Result<(), ReadError> {
    csv::read(document, options, table)
}
