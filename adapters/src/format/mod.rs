//! One reader for each format. A reader cuts a document into rows and interprets nothing.

mod archive;
mod csv;
mod icalendar;
mod onix;
mod place_des_libraires;
mod tree;
mod workbook;

use std::io::Read;

use serde::Deserialize;

use crate::syntax::text::Text;
use crate::syntax::xml;
use crate::transport::Document;
use crate::{Encoding, Header, ReadError, Table};

pub use csv::Separator;
pub use workbook::SheetRef;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Format {
    Csv,
    Xml,
    Onix,
    /// JSON Lines too.
    Json,
    PlaceDesLibraires,
    Icalendar,
}

/// What configuration says of a document. Whatever it leaves out is detected.
#[derive(Clone, Debug, Default)]
pub struct FormatOptions {
    /// For text. Workbooks and archives are told by their first bytes.
    pub format: Option<Format>,
    pub encoding: Option<Encoding>,
    pub separator: Option<Separator>,
    pub header: Header,
    pub sheet: Option<SheetRef>,
    /// The end of the path of the element that makes one row.
    pub record: Option<String>,
    /// The name, or a pattern, of the file to read in a zip.
    pub entry: Option<String>,
}

pub(crate) fn read(
    document: &Document,
    options: &FormatOptions,
    table: &mut Table<'_>,
) -> Result<(), ReadError> {
    // Twice, for a zip that a server has gzipped; no more, for an archive can hold itself.
    let outer = archive::unpack(document, options, table)?;
    let inner =
        outer.as_ref().map(|outer| archive::unpack(outer, options, table)).transpose()?.flatten();
    let document = inner.as_ref().or(outer.as_ref()).unwrap_or(document);
    if let Some(kind) = workbook::Kind::of(document)? {
        return workbook::read(kind, document, options, table);
    }
    refuse_other_files(document)?;

    let mut head = Vec::new();
    Text::new(document.bytes()?, options.encoding)?.take(64 * 1024).read_to_end(&mut head)?;
    let head = String::from_utf8_lossy(&head);
    let text = || {
        Ok(Text::new(document.bytes()?, options.encoding)?.declaring(xml::declared_encoding(&head)))
    };
    refuse_a_web_page(&head)?;
    match options.format.unwrap_or_else(|| detect(&head)) {
        Format::Csv => csv::read(document, head.as_bytes(), options, table),
        Format::Xml => tree::read(tree::Syntax::Xml, text, options, table),
        Format::Json => tree::read(tree::Syntax::Json, text, options, table),
        Format::Icalendar => icalendar::read(text()?, table),
        Format::Onix => onix::read(text()?, table),
        Format::PlaceDesLibraires => place_des_libraires::read(text()?, table),
    }
}

fn detect(head: &str) -> Format {
    let head = head.trim_start();
    let opens_json = |rest: &str| rest.is_empty() || rest.starts_with(['{', '[', ']', '"']);
    if head.starts_with('<') {
        if xml::root(head).is_some_and(|root| root == "onixmessage") {
            Format::Onix
        } else {
            Format::Xml
        }
    } else if ["{", "//", "/*", "```json"].iter().any(|opening| head.starts_with(opening))
        || head.strip_prefix('[').map(str::trim_start).is_some_and(opens_json)
    {
        Format::Json
    } else if head.get(..6).is_some_and(|start| start.eq_ignore_ascii_case("BEGIN:")) {
        Format::Icalendar
    } else if place_des_libraires::is_one(head) {
        Format::PlaceDesLibraires
    } else {
        Format::Csv
    }
}

fn refuse_other_files(document: &Document) -> Result<(), ReadError> {
    let export = "Export the data as CSV, XML, JSON or a spreadsheet";
    let others: [(&[u8], _, _); 6] = [
        (b"SQLite format 3", "an SQLite database", "Add a `query` beside the `path`"),
        (b"%PDF-", "a PDF document", export),
        (b"\x1f\x8b", "compressed several times over", "Compress it once"),
        (b"PK\x03\x04", "compressed several times over", "Compress it once"),
        (b"7z\xbc\xaf", "a 7-Zip archive", "Use zip or gzip"),
        (b"Rar!", "a RAR archive", "Use zip or gzip"),
    ];
    match others.iter().find(|(magic, ..)| document.starts_with(magic)) {
        Some((_, what, mend)) => Err(ReadError::new(format!("this is {what}"), *mend)),
        None => Ok(()),
    }
}

fn refuse_a_web_page(head: &str) -> Result<(), ReadError> {
    let head = head.trim_start();
    let is_declared =
        head.get(..14).is_some_and(|start| start.eq_ignore_ascii_case("<!doctype html"));
    let root = head.starts_with('<').then(|| xml::root(head)).flatten().unwrap_or_default();
    if root == "workbook" {
        return Err(ReadError::new("this is an Excel 2003 XML workbook", "Save it as xlsx or CSV"));
    }
    if !is_declared
        && !["html", "head", "body", "script", "meta", "h1", "div", "br", "form"].contains(&&*root)
    {
        return Ok(());
    }
    Err(ReadError::new(
        "this is an HTML page, such as a login or an error page, in place of the data",
        "Check the address and the credentials; if the page is the export itself, open it in a spreadsheet and save it as xlsx",
    ))
}
