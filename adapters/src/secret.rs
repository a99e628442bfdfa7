use std::path::{Path, PathBuf};
use std::{env, fs};

use secrecy::SecretString;
use serde::Deserialize;

/// A token or a password, or where to find it. It is fetched when it is needed, so a command
/// that has no use for a secret runs without access to it.
#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, deny_unknown_fields)]
#[serde(expecting = "a secret is text in quotes, { file = \"path\" } or { env = \"NAME\" }")]
pub enum Secret {
    Inline(SecretString),
    File { file: PathBuf },
    Env { env: String },
}

impl Secret {
    /// Makes a relative path start at `folder`.
    pub fn within(self, folder: &Path) -> Self {
        match self {
            Self::File { file } => Self::File { file: folder.join(file) },
            other => other,
        }
    }

    /// The secret, or why there is none. It is never empty.
    pub fn reveal(&self) -> Result<SecretString, String> {
        use secrecy::ExposeSecret;
        let secret = match self {
            Self::Inline(secret) => secret.clone(),
            Self::File { file } => {
                let unreadable = |why: String| format!("{} cannot be read ({why})", file.display());
                let bytes = fs::read(file).map_err(|error| unreadable(error.to_string()))?;
                crate::decode(&bytes).map_err(|error| unreadable(error.cause))?.trim().into()
            }
            Self::Env { env: name } => {
                env::var(name).map_err(|_| format!("the variable {name} is not set"))?.trim().into()
            }
        };
        if secret.expose_secret().trim().is_empty() {
            Err("it is empty".into())
        } else {
            Ok(secret)
        }
    }
}
