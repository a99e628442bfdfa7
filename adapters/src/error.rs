use std::{fmt, io};

use serde::{Deserialize, Serialize};

use crate::limits;

/// Why a whole read failed, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
pub struct ReadError {
    /// The source, as a person would name it. It never holds a secret.
    pub origin: Option<String>,
    pub line: Option<u64>,
    pub cause: String,
    pub mend: String,
}

impl ReadError {
    pub fn new(cause: impl Into<String>, mend: impl Into<String>) -> Self {
        Self { origin: None, line: None, cause: cause.into(), mend: mend.into() }
    }

    /// Names the line, unless a more precise one is already known.
    pub(crate) fn at(mut self, line: u64) -> Self {
        self.line.get_or_insert(line);
        self
    }

    /// Names the source, unless it is already named.
    pub fn of(mut self, origin: impl fmt::Display) -> Self {
        self.origin.get_or_insert_with(|| origin.to_string());
        self
    }

    pub(crate) fn cut_short(how: impl fmt::Display) -> Self {
        Self::new(
            format!("the file looks cut short: {how}"),
            "Export it again, and let the export finish",
        )
    }

    /// `fault` is that of one date, and ends with its mend.
    pub(crate) fn untrusted_dates(fault: impl fmt::Display) -> Self {
        Self::new("the dates cannot be trusted", format!("Here, {fault}"))
    }

    pub(crate) fn field_too_long() -> Self {
        Self::past_limit("a field or a row", limits::in_mib(limits::FIELD_BYTES as u64))
    }

    pub(crate) fn too_many_rows() -> Self {
        Self::past_limit("the number of rows", limits::ROWS)
    }

    pub(crate) fn past_limit(what: impl fmt::Display, limit: impl fmt::Display) -> Self {
        Self::new(
            format!("{what} is past the limit of {limit}"),
            "Check that this is the right source, or export less",
        )
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_place(f, self.origin.as_deref(), self.line)?;
        write!(f, "{}. {}.", self.cause, self.mend)
    }
}

pub(crate) fn write_place(
    f: &mut fmt::Formatter<'_>,
    origin: Option<&str>,
    line: Option<u64>,
) -> fmt::Result {
    match (origin, line) {
        (Some(origin), Some(line)) => write!(f, "{origin}, line {line}: "),
        (Some(origin), None) => write!(f, "{origin}: "),
        (None, Some(line)) => write!(f, "line {line}: "),
        (None, None) => Ok(()),
    }
}

/// Lets a `ReadError` travel through `io::Read` and come out whole.
impl From<ReadError> for io::Error {
    fn from(error: ReadError) -> Self {
        Self::other(error)
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::from(&error)
    }
}

impl From<&io::Error> for ReadError {
    fn from(error: &io::Error) -> Self {
        if let Some(own) = error.get_ref().and_then(|inner| inner.downcast_ref::<Self>()) {
            return own.clone();
        }
        match error.kind() {
            io::ErrorKind::NotFound => {
                Self::new("there is no such file", "Check the path, and that the export has run")
            }
            io::ErrorKind::PermissionDenied => Self::new(
                "permission to read it is denied",
                "Let the user that runs fournisseur read the file and its folders",
            ),
            _ => Self::new(
                format!("it cannot be read ({error})"),
                "Check the file, and the disk or share that it is on",
            ),
        }
    }
}
