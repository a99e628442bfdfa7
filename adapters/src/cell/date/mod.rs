//! Dates and hours as people write them, and the instants that they mean at the venue.

mod scan;

use chrono::{
    DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, TimeZone, Utc,
};
use chrono_tz::Tz;
use serde::Deserialize;

/// How to read the dates of one source.
#[derive(Clone, Copy, Debug)]
pub struct DateStyle {
    /// The venue's zone, for times that carry no offset.
    pub zone: Tz,
    pub order: DateOrder,
}

impl Default for DateStyle {
    fn default() -> Self {
        Self { zone: Tz::Europe__Paris, order: DateOrder::default() }
    }
}

/// What `04/03/2038` means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum DateOrder {
    #[default]
    DayFirst,
    MonthFirst,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum DateError {
    #[error("is not a date. Write it as 14/03/2038 20:30")]
    NotADate,
    #[error("is not a day or an hour that exists. Correct it")]
    Impossible,
    /// One such date casts doubt on all the others, so this must fail the whole read.
    #[error(
        "has its day and month the other way round, so the other dates may be swapped too. \
         Correct it, or set `date_order` to \"month_first\" or \"day_first\" to match the source"
    )]
    Swapped,
}

/// A date as it was written, before the venue's zone is applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Written {
    pub(crate) date: NaiveDate,
    pub(crate) time: Option<NaiveTime>,
    pub(crate) offset: Option<FixedOffset>,
}

impl DateStyle {
    pub(crate) fn parse(&self, cell: &str) -> Result<Written, DateError> {
        scan::written(&super::unaccented(super::unguarded(cell)), self.order)
    }

    /// The instant at which something ends. A bare date lasts through that day.
    pub(crate) fn deadline(&self, written: Written) -> DateTime<Utc> {
        match written.time {
            Some(time) => self.instant(written.date.and_time(time), written.offset),
            None => {
                let next_day = written.date.and_time(NaiveTime::MIN) + TimeDelta::days(1);
                local(self.zone, next_day) - TimeDelta::milliseconds(1)
            }
        }
    }

    fn instant(&self, time: NaiveDateTime, offset: Option<FixedOffset>) -> DateTime<Utc> {
        match offset {
            Some(offset) => (time - offset).and_utc(),
            None => local(self.zone, time),
        }
    }
}

/// An hour that the clocks skip moves forward; of one that they repeat, the first is meant.
pub(crate) fn local(zone: Tz, time: NaiveDateTime) -> DateTime<Utc> {
    let first = |time| zone.from_local_datetime(&time).earliest().map(|instant| instant.to_utc());
    let day = TimeDelta::days(1);
    first(time).or_else(|| Some(first(time - day)? + day)).unwrap_or(time.and_utc())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn deadline(cell: &str) -> Result<String, DateError> {
        let style = DateStyle::default();
        Ok(format!("{:?}", style.deadline(style.parse(cell)?)))
    }

    #[test]
    fn every_spelling_is_the_same_instant() {
        for cell in [
            "14/03/2038 20:30",
            "14.03.38 20h30",
            "14-03-2038 à 20 h 30",
            "dimanche 14 mars 2038 20h30",
            "Le dim. 14 MARS 2038, 20H30.",
            "March 14th, 2038 8:30 PM",
            "14-Mar-2038 20:30:00",
            "2038-03-14 20:30",
            "2038/3/14 20:30:00.000",
            "2038-03-14T19:30:00Z",
            "2038-03-14T20:30:00+01:00",
            "2038-03-14T21:30:00.000+0200",
            "2038-03-14 15:30:00-04",
            "Sun, 14 Mar 2038 19:30:00 GMT",
            "203803142030",
            "20380314T193000Z",
            "50478.8541666667",
            "2152207800",
        ] {
            assert_eq!(deadline(cell).as_deref(), Ok("2038-03-14T19:30:00Z"), "{cell}");
        }
    }

    #[test]
    fn a_bare_date_lasts_through_its_day() {
        assert_eq!(deadline("1er août 2038").as_deref(), Ok("2038-08-01T21:59:59.999Z"));
    }

    #[test]
    fn clock_changes_are_settled() {
        assert_eq!(deadline("28/03/2038 2h30").as_deref(), Ok("2038-03-28T01:30:00Z"));
        assert_eq!(deadline("31/10/2038 2h30").as_deref(), Ok("2038-10-31T00:30:00Z"));
    }

    #[test]
    fn doubtful_dates_are_refused() {
        assert_eq!(deadline("03/14/2038"), Err(DateError::Swapped));
        assert_eq!(deadline("31/02/2038"), Err(DateError::Impossible));
        assert_eq!(deadline("14/03/2038 25h"), Err(DateError::Impossible));
        for cell in ["14/03", "bientôt", "14 mars", "14/03/203", "14/03/2038 ou plus tard"] {
            assert_eq!(deadline(cell), Err(DateError::NotADate), "{cell}");
        }
    }
}
