//! The settings that every kind of feed has.

use std::collections::HashSet;
use std::num::NonZeroU32;
use std::ops::Range;
use std::sync::Arc;

use adapters::{Conventions, ExportKind, Origin, Source, Stamp};
use chrono::TimeDelta;
use language::{Message, Say, message};
use secrecy::{ExposeSecret, SecretString};

use super::file_server::Ages;
use super::mistake::Mistake;
use super::section::{Result, Section};
use super::source::Surroundings;
use super::sources::{FeedSource, Found, Sources, UploadSource, read_lifetime};
use super::values::SpanOrNever;
use crate::error::ensure;
use crate::export::{Ageing, Lifetime};
use crate::schedule::Schedule;
use crate::snapshot::Kind;
use crate::venue::{FeedId, FeedKind};

pub(crate) struct FeedConfig<K: Kind> {
    pub(crate) kind: K,
    /// Those that add up.
    pub(crate) sources: Vec<FeedSource<K::Mapping>>,
    /// The same, each followed by those that are joined to it.
    exports: Vec<Arc<dyn Source>>,
    /// For each `source` table, how many of those that add up there are by its end.
    tables: Vec<usize>,
    pub(crate) uploads: Vec<UploadSource>,
    pub(crate) is_pushed: bool,
    pub(crate) schedule: Schedule,
    /// Whether a file is also read when it changes.
    pub(crate) watch: bool,
    /// How long a changed file must stay still before that.
    pub(crate) settle: TimeDelta,
    /// The first wait after a failed read.
    pub(crate) retry: TimeDelta,
    pub(crate) timeout: TimeDelta,
    pub(crate) ageing: Ageing,
    /// A file older than this fails the read.
    pub(crate) max_age: Option<TimeDelta>,
    /// Bad reads in a row from which a failed one raises an alert.
    pub(crate) alert_after: NonZeroU32,
}

impl<K: Kind> FeedConfig<K> {
    pub(crate) fn source_names(&self) -> String {
        self.names().collect::<Vec<_>>().join(" + ")
    }

    /// The same, for a person.
    pub(crate) fn sources_named(&self) -> Message {
        let names = self.names().map(|name| Origin(&name).message());
        names.reduce(|first, then| message!("sources_added", first, then)).unwrap_or("".message())
    }

    fn names(&self) -> impl Iterator<Item = String> {
        let mut names: Vec<_> = self.exports.iter().map(ToString::to_string).collect();
        names.dedup();
        names.into_iter()
    }

    /// The `source` table of one of those that add up, and the tables that are joined to it.
    pub(crate) fn tables_of(&self, source: usize) -> Range<usize> {
        let first = self.tables.partition_point(|&count| count <= source);
        first..self.tables.partition_point(|count| Some(count) <= self.tables.get(first))
    }

    /// Of each export that is a file here.
    pub(crate) fn stamps(&self) -> impl Iterator<Item = Option<Stamp>> {
        self.exports.iter().map(|source| source.stamp())
    }

    /// A secret is what tells which source an upload is for, so no two may share one.
    pub(crate) fn reveal_upload_secrets(
        &self,
        feed: FeedId,
    ) -> crate::error::Result<Vec<SecretString>> {
        let secrets = self.uploads.iter().map(|source| super::reveal(&source.secret, "upload"));
        let secrets: Vec<_> = secrets.collect::<crate::error::Result<_>>()?;
        let distinct: HashSet<_> =
            secrets.iter().map(|secret| secret.expose_secret().trim()).collect();
        ensure!(distinct.len() == secrets.len(), "upload_secret_twice", feed);
        Ok(secrets)
    }

    pub(crate) fn has_counts(&self) -> bool {
        self.sources.iter().any(|mapped| K::has_counts(&mapped.mapping))
    }

    /// `read_mapping` amends a mapping and its conventions: the default by the feed's keys, then that
    /// by each source's.
    pub(super) fn read(
        section: &mut Section,
        around: Surroundings,
        kind: K,
        lifetime: Lifetime,
        read_mapping: impl Fn(&mut Section, &mut K::Mapping, &mut Conventions) -> Result<()>,
    ) -> Result<Self>
    where
        K::Mapping: Clone + Default,
    {
        let mut feed = Self {
            kind,
            sources: Vec::new(),
            exports: Vec::new(),
            tables: Vec::new(),
            uploads: Vec::new(),
            is_pushed: around.is_pushed,
            schedule: schedule(section, around)?,
            watch: true,
            settle: Ages::default().settle,
            retry: TimeDelta::seconds(30),
            timeout: TimeDelta::minutes(10),
            ageing: Ageing {
                sources: Vec::new(),
                closed: around.closed.clone(),
                zone: around.zone,
            },
            max_age: None,
            alert_after: NonZeroU32::MIN.saturating_add(1),
        };
        section.set("watch", &mut feed.watch)?;
        section.set("settle", &mut feed.settle)?;
        section.set("retry", &mut feed.retry)?;
        section.set("timeout", &mut feed.timeout)?;
        let lifetime = read_lifetime(section, lifetime)?;
        section.set_as::<SpanOrNever, _>("max_age", &mut feed.max_age)?;
        section.set("alert_after", &mut feed.alert_after)?;

        let (mut mapping, mut conventions) = Default::default();
        read_mapping(section, &mut mapping, &mut conventions)?;
        let reading = (mapping, conventions);
        let kind =
            if K::KIND == FeedKind::Stocks { ExportKind::Stocks } else { ExportKind::Events };
        let ages = Ages { settle: feed.settle, max_age: feed.max_age };
        let (timeout, read_mapping) = (feed.timeout, &read_mapping);
        let mut sources =
            Sources { around, kind, timeout, ages, read_mapping, found: Found::default() };
        feed.tables = section.tables("source", |table| {
            sources.add_table(table, &reading, lifetime).map(|()| sources.found.count())
        })?;
        if sources.add(section, reading, lifetime)? && !feed.tables.is_empty() {
            return Err(section.fault("source", Mistake::SourceBesideSources));
        }
        let mut found = sources.found;
        if found.is_empty() {
            return Err(section.lacks(Mistake::NoSource));
        }
        feed.sources = found.take_sources();
        feed.ageing.sources =
            found.exports.iter().map(|(source, life)| (source.to_string(), *life)).collect();
        feed.exports = found.exports.into_iter().map(|(source, _)| source).collect();
        feed.uploads = found.uploads;
        Ok(feed)
    }
}

pub(super) fn schedule(section: &mut Section, around: Surroundings) -> Result<Schedule> {
    let pattern = section.take::<String>("schedule")?;
    Schedule::new(pattern.as_deref().unwrap_or(Schedule::NIGHTLY), around.zone)
        .map(|schedule| schedule.spread(around.rank))
        .map_err(|why| section.fault("schedule", Mistake::Schedule(why)))
}
