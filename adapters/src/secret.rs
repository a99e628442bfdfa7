use std::path::{Path, PathBuf};
use std::{env, fs};

use language::Detail;
use secrecy::{ExposeSecret, SecretString};
use serde::Deserialize;
use url::Url;

use crate::Failure;
use crate::fault::{Fault, FormatFault, Origin, SecretError, TransportFault};
use crate::syntax::text;

/// A token or a password, or where to find it. It is fetched when it is needed, so a command
/// that has no use for a secret runs without access to it.
#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, deny_unknown_fields)]
#[serde(
    expecting = "a secret is text in quotes, { file = \"path\" }, { env = \"NAME\" } or { credential = \"name\" }"
)]
pub enum Secret {
    Inline(SecretString),
    File {
        file: PathBuf,
    },
    Env {
        env: String,
    },
    /// One that systemd hands over; outside the service, the file of that name in `secrets/`.
    Credential {
        credential: String,
    },
}

/// As it is written: two settings may differ and give the same text.
impl PartialEq for Secret {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Inline(a), Self::Inline(b)) => a.expose_secret() == b.expose_secret(),
            (Self::File { file: a }, Self::File { file: b }) => a == b,
            (Self::Env { env: a }, Self::Env { env: b })
            | (Self::Credential { credential: a }, Self::Credential { credential: b }) => a == b,
            _ => false,
        }
    }
}

impl Secret {
    /// Makes a relative path start at `folder`.
    pub fn within(self, folder: &Path) -> Self {
        match self {
            Self::File { file } => Self::File { file: folder.join(file) },
            Self::Credential { credential: name } => {
                let handed = env::var_os("CREDENTIALS_DIRECTORY").map(PathBuf::from);
                // systemd prefixes the files of a folder with the name that the unit gives it.
                let names = [name.clone(), format!("secrets_{name}")];
                let handed = handed.and_then(|handed| {
                    names.iter().map(|name| handed.join(name)).find(|file| file.exists())
                });
                Self::File { file: handed.unwrap_or_else(|| folder.join("secrets").join(name)) }
            }
            other => other,
        }
    }

    pub(crate) fn require(&self, setting: &str) -> Result<SecretString, Failure> {
        self.read().map_err(|why| {
            TransportFault::SourceSecretMissing { setting: setting.into(), why }.into()
        })
    }

    /// A URL without its password or its query; without its path too, if it is kept secret.
    pub(crate) fn as_place(&self) -> String {
        let url = self.read().ok().and_then(|url| Url::parse(url.expose_secret().trim()).ok());
        // An unescaped "/" or "?" in a password makes its first part look like a port.
        let Some(url) = url.filter(|url| !url[url::Position::BeforePath..].contains('@')) else {
            return Origin::HIDDEN_URL.into();
        };
        let path = if matches!(self, Self::Inline(_)) { url.path() } else { "/…" };
        format!(
            "{}://{}{path}",
            url.scheme(),
            &url[url::Position::BeforeHost..url::Position::AfterPort]
        )
    }

    /// The secret, or why there is none. It is never empty.
    pub fn read(&self) -> Result<SecretString, SecretError> {
        let secret = match self {
            Self::Inline(secret) => secret.clone(),
            Self::Credential { .. } => return self.clone().within(Path::new("")).read(),
            Self::File { file } => read_file(file)?.trim().into(),
            Self::Env { env: name } => {
                let unset = |_| SecretError::SecretVariableUnset { variable: name.clone() };
                env::var(name).map_err(unset)?.trim().into()
            }
        };
        if secret.expose_secret().trim().is_empty() {
            return Err(SecretError::SecretEmpty);
        }
        Ok(secret)
    }
}

fn read_file(path: &Path) -> Result<String, SecretError> {
    let file = || path.display().to_string();
    let bytes = fs::read(path).map_err(|error| SecretError::SecretFileUnreadable {
        file: file(),
        detail: Detail::of(&error),
    })?;
    text::decode(&bytes).map_err(|failure| match &failure.fault {
        Fault::Format(fault) if let FormatFault::CutShort { how } = &**fault => {
            SecretError::SecretFileCutShort { file: file(), how: how.clone() }
        }
        _ => SecretError::SecretFileNotText { file: file() },
    })
}
