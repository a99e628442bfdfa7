//! How a document gets here. Whatever the way, formats are handed a local file.

mod document;
mod http;
mod newest;
mod program;

use std::fmt;
use std::path::PathBuf;

use crate::{ReadError, Stamp, Table};

pub(crate) use document::Document;
pub use http::{Credentials, Http, http_cause, http_client, is_loopback};
pub use program::Program;

#[derive(Debug)]
pub enum Transport {
    /// A file; or, if there is none of that name and it holds `*`, `?` or `[`, the newest match.
    File(PathBuf),
    Http(Http),
    Program(Program),
}

impl Transport {
    pub(crate) fn fetch(&self, table: &mut Table<'_>) -> Result<Document, ReadError> {
        let progress = table.progress();
        match self {
            Self::File(pattern) => {
                let path = newest::resolve(pattern)?;
                if path != *pattern {
                    table.report().refine_origin(path.display().to_string());
                }
                Document::open(&path, progress)
            }
            Self::Http(http) => progress.block_on(http.fetch(progress, table.report())),
            Self::Program(program) => program.run(progress),
        }
    }

    pub(crate) fn stamp(&self) -> Option<Stamp> {
        match self {
            Self::File(pattern) => document::stamp(&newest::resolve(pattern).ok()?),
            Self::Http(_) | Self::Program(_) => None,
        }
    }
}

impl fmt::Display for Transport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path) => path.display().fmt(f),
            Self::Http(http) => http.fmt(f),
            Self::Program(program) => program.fmt(f),
        }
    }
}
