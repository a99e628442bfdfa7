//! The ways in: whole sources, a small text file, or one cell.

use chrono::{DateTime, Utc};
use chrono_tz::Tz;

use crate::cell::{duration, number};
use crate::fault::{NumberError, ValueError};
use crate::{Cents, DateStyle, vocabulary};

pub use crate::plain_rows::{PlainRow, rows};
pub use crate::programme::read as programme;
pub use crate::stock::{inventory, read as stock};
pub use crate::syntax::text::decode as text;

pub fn amount(cell: &str) -> Result<Cents, ValueError> {
    Ok(number::amount(cell, None)?.ok_or(NumberError::Empty)?)
}

pub fn count(cell: &str) -> Result<u32, ValueError> {
    number::count(cell, None)?.try_into().map_err(|_| NumberError::Negative.into())
}

pub fn flag(cell: &str) -> Result<bool, ValueError> {
    vocabulary::flag(cell).ok_or(ValueError::BadFlagValue)
}

pub fn minutes(cell: &str) -> Result<i64, ValueError> {
    duration::parse(cell).map(|length| length.num_minutes()).ok_or(ValueError::BadDurationValue)
}

/// A date with its hour.
pub fn instant(cell: &str, zone: Tz) -> Result<DateTime<Utc>, ValueError> {
    let style = DateStyle { zone, ..DateStyle::default() };
    let written = style.parse(cell)?;
    if written.time.is_none() {
        return Err(ValueError::ValueWithoutHour);
    }
    Ok(style.opening(written))
}

/// The same; but a date with no hour is the end of that day.
pub fn deadline(cell: &str, zone: Tz) -> Result<DateTime<Utc>, ValueError> {
    let style = DateStyle { zone, ..DateStyle::default() };
    Ok(style.deadline(style.parse(cell)?))
}
