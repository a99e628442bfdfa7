use std::fmt;
use std::path::{Path, PathBuf};

pub(super) const FILE: &str = "fournisseur.db";

/// Where the state is kept.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Location {
    Folder(PathBuf),
}

impl Location {
    pub(crate) fn holds_a_state(folder: &Path) -> bool {
        folder.join(FILE).is_file()
    }

    pub(crate) fn folder(&self) -> Option<&Path> {
        let Self::Folder(folder) = self;
        Some(folder)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self::Folder(folder) = self;
        folder.display().fmt(f)
    }
}
