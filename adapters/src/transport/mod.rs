//! How a document gets here. Whatever the way, formats are handed a local file.

mod document;

use std::fmt;
use std::path::PathBuf;

use crate::{Progress, ReadError, Stamp};

pub(crate) use document::Document;

#[derive(Debug)]
pub enum Transport {
    File(PathBuf),
}

impl Transport {
    pub(crate) fn fetch(&self, progress: &Progress) -> Result<Document, ReadError> {
        match self {
            Self::File(path) => Document::open(path, progress),
        }
    }

    pub(crate) fn stamp(&self) -> Option<Stamp> {
        match self {
            Self::File(path) => document::stamp(path),
        }
    }
}

impl fmt::Display for Transport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path) => path.display().fmt(f),
        }
    }
}
