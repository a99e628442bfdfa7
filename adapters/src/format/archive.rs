//! gzip and zip.

use std::fs::File;
use std::io::{self, BufReader, Read};

use flate2::read::MultiGzDecoder;
use zip::ZipArchive;

use super::workbook;
use crate::report::quoted;
use crate::transport::Document;
use crate::{FormatOptions, ReadError, Table, limits};

pub(super) type Zip<'a> = ZipArchive<BufReader<&'a File>>;

/// What is inside `document`, if it is an archive.
pub(super) fn unpack(
    document: &Document,
    options: &FormatOptions,
    table: &mut Table<'_>,
) -> Result<Option<Document>, ReadError> {
    if document.starts_with(b"\x1f\x8b") {
        table.report().detect("compression", "gzip");
        let stream = Expanded::new(MultiGzDecoder::new(document.bytes()?), document);
        return Document::spool(stream, table.progress()).map(Some);
    }
    let Some(mut zip) = open_zip(document)?.filter(|zip| workbook::Kind::of_zip(zip).is_none())
    else {
        return Ok(None);
    };
    let name = choose(&zip, options.entry.as_deref())?;
    let origin = format!("{} in {}", quoted(&name), table.report().origin());
    table.report().refine_origin(origin);
    let entry = zip.by_name(&name).map_err(damaged)?;
    Document::spool(Expanded::new(entry, document), table.progress()).map(Some)
}

pub(super) fn open_zip(document: &Document) -> Result<Option<Zip<'_>>, ReadError> {
    if !document.starts_with(b"PK\x03\x04") && !document.starts_with(b"PK\x05\x06") {
        return Ok(None);
    }
    ZipArchive::new(document.file()?).map(Some).map_err(damaged)
}

pub(super) fn names(zip: &Zip) -> Vec<String> {
    zip.file_names().filter_map(Result::ok).map(String::from).collect()
}

fn choose(zip: &Zip, wanted: Option<&str>) -> Result<String, ReadError> {
    let is_data = |name: &String| {
        !name.ends_with('/') && !name.split('/').any(|part| part.starts_with(['.', '_']))
    };
    let files: Vec<_> = names(zip).into_iter().filter(is_data).collect();
    let is_wanted = |name: &&String| {
        wanted.is_none_or(|wanted| {
            *name == wanted || glob::Pattern::new(wanted).is_ok_and(|pattern| pattern.matches(name))
        })
    };
    if let [only] = files.iter().filter(is_wanted).collect::<Vec<_>>()[..] {
        return Ok(only.clone());
    }
    let listed: Vec<_> = files.iter().take(10).map(|name| quoted(name)).collect();
    Err(ReadError::new(
        format!(
            "it is not clear which file of the zip to read; it holds {} ({})",
            files.len(),
            listed.join(", ")
        ),
        "Name exactly one with `entry`",
    ))
}

pub(super) fn damaged(error: impl std::fmt::Display) -> ReadError {
    ReadError::new(
        format!("the compressed file is cut short, damaged or locked with a password ({error})"),
        "Export it again, with no password, and let the export finish",
    )
}

/// A stream that is being decompressed, and is stopped if it grows out of all proportion.
pub(super) struct Expanded<R> {
    stream: R,
    limit: u64,
    read: u64,
}

impl<R> Expanded<R> {
    pub(super) fn new(stream: R, packed: &Document) -> Self {
        let limit = (packed.len() * limits::EXPANSION)
            .clamp(limits::ALWAYS_EXPANDED, limits::EXPANDED_BYTES);
        Self { stream, limit, read: 0 }
    }

    /// Counts against the limit what was expanded from the same archive before.
    pub(super) fn after(self, read: u64) -> Self {
        Self { read, ..self }
    }
}

impl<R: Read> Read for Expanded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let is_ours =
            |error: &io::Error| error.get_ref().is_some_and(|inner| inner.is::<ReadError>());
        let read = self
            .stream
            .read(buffer)
            .map_err(|error| if is_ours(&error) { error } else { damaged(error).into() })?;
        self.read += read as u64;
        if self.read > self.limit {
            return Err(
                ReadError::past_limit("its expanded size", limits::in_mib(self.limit)).into()
            );
        }
        Ok(read)
    }
}
