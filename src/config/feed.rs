//! The settings that every kind of feed has.

use std::num::NonZeroU32;

use adapters::Source;
use chrono::TimeDelta;
use chrono_tz::Tz;

use super::section::{Result, Section};
use super::source;
use super::values::{Span, SpanOrNever};
use crate::schedule::Schedule;

pub(crate) struct FeedConfig<K> {
    pub(crate) kind: K,
    pub(crate) sources: Vec<Box<dyn Source>>,
    pub(crate) schedule: Schedule,
    /// Whether a file is also read when it changes.
    pub(crate) watch: bool,
    /// How long a changed file must stay still before that.
    pub(crate) settle: TimeDelta,
    /// The first wait after a failed read.
    pub(crate) retry: TimeDelta,
    pub(crate) timeout: TimeDelta,
    /// A file older than this earns a warning…
    pub(crate) stale_after: Option<TimeDelta>,
    /// …and one older than this fails the read.
    pub(crate) max_age: Option<TimeDelta>,
    /// Failed or held reads in a row that raise an alert.
    pub(crate) alert_after: NonZeroU32,
}

impl<K> FeedConfig<K> {
    pub(crate) fn source_names(&self) -> String {
        self.sources.iter().map(ToString::to_string).collect::<Vec<_>>().join(" + ")
    }

    pub(super) fn read(section: &mut Section, zone: Tz, kind: K) -> Result<Self> {
        let pattern = section.take::<String>("schedule")?;
        let schedule = Schedule::new(pattern.as_deref().unwrap_or(Schedule::NIGHTLY), zone);
        let mut feed = Self {
            kind,
            sources: Vec::new(),
            schedule: schedule.map_err(|why| section.fault("schedule", &why))?,
            watch: true,
            settle: TimeDelta::seconds(10),
            retry: TimeDelta::seconds(30),
            timeout: TimeDelta::minutes(10),
            stale_after: Some(TimeDelta::hours(48)),
            max_age: None,
            alert_after: NonZeroU32::MIN.saturating_add(1),
        };
        section.set("watch", &mut feed.watch)?;
        section.set_as::<Span, _>("settle", &mut feed.settle)?;
        section.set_as::<Span, _>("retry", &mut feed.retry)?;
        section.set_as::<Span, _>("timeout", &mut feed.timeout)?;
        section.set_as::<SpanOrNever, _>("stale_after", &mut feed.stale_after)?;
        section.set_as::<SpanOrNever, _>("max_age", &mut feed.max_age)?;
        section.set("alert_after", &mut feed.alert_after)?;
        feed.sources = source::read_all(section)?;
        Ok(feed)
    }
}
