use std::fmt;
use std::path::{Path, PathBuf};

use reqwest::Url;

pub(super) const FILE: &str = "fournisseur.db";

/// Where the state is kept. Not `Debug`, as the URL may hold a password.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Location {
    Folder(PathBuf),
    Postgres(Url),
}

impl Location {
    pub(crate) fn postgres(url: &str) -> Option<Self> {
        let url = Url::parse(url.trim()).ok()?;
        // An unescaped "/" in a password would put the rest of it in the path, which is shown.
        let is_sound = !url.path().contains('@');
        (["postgres", "postgresql"].contains(&url.scheme()) && is_sound)
            .then_some(Self::Postgres(url))
    }

    pub(crate) fn holds_a_state(folder: &Path) -> bool {
        folder.join(FILE).is_file()
    }

    pub(crate) fn folder(&self) -> Option<&Path> {
        match self {
            Self::Folder(folder) => Some(folder),
            Self::Postgres(_) => None,
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Folder(folder) => folder.display().fmt(f),
            Self::Postgres(url) => {
                write!(f, "postgres://{}{}", url.host_str().unwrap_or_default(), url.path())
            }
        }
    }
}
