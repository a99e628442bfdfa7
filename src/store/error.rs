use std::fmt::Display;

pub(super) type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error(
        "the stored state is damaged ({0}). Restore a backup, or move the state away to start afresh"
    )]
    Damaged(String),
    #[error("the disk that holds the state is full. Free some space; what was stored is intact")]
    Full,
    /// The trouble is in reaching the state, not in what it holds.
    #[error("the state cannot be reached ({0})")]
    Away(String),
    #[error("{0:#}")]
    Other(#[from] anyhow::Error),
}

impl Error {
    pub(crate) fn damaged(what: impl Display) -> Self {
        Self::Damaged(what.to_string())
    }
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        use sqlx::Error::{ColumnDecode, Database, Decode};
        match &error {
            // SQLite's codes, then PostgreSQL's.
            Database(cause) => match cause.code().as_deref() {
                Some("13" | "4874" | "53100") => Self::Full,
                Some("11" | "26" | "779" | "XX001" | "XX002") => Self::damaged(cause.message()),
                _ => Self::Away(cause.message().to_owned()),
            },
            ColumnDecode { .. } | Decode(_) => Self::damaged("a value of the wrong type"),
            _ => Self::Away(error.to_string()),
        }
    }
}

impl From<sqlx::migrate::MigrateError> for Error {
    fn from(error: sqlx::migrate::MigrateError) -> Self {
        use sqlx::migrate::MigrateError::*;
        match error {
            Execute(cause) | ExecuteMigration(cause, _) => cause.into(),
            VersionMissing(_) => Self::Other(anyhow::anyhow!(
                "it was written by a later version of fournisseur. Install that version again"
            )),
            other => Self::damaged(other),
        }
    }
}

impl From<tokio::time::error::Elapsed> for Error {
    fn from(_: tokio::time::error::Elapsed) -> Self {
        Self::Away("PostgreSQL does not answer".into())
    }
}
