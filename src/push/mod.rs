//! Brings pass Culture in line with a feed's snapshot.
//!
//! Each kind of feed compares what it wants with what it remembers having sent, by pure rules.
//! An intent is stored before a request and its success after, so a push may be killed at any
//! point, or lose any reply, and the next one finishes its work.

mod events;
mod record;
mod stock;

use std::sync::Mutex;

use anyhow::Result;

use crate::alert::Notice;
use crate::app::App;
use crate::booking;
use crate::clock::Time;
use crate::feed::{Feed, View};
use crate::passculture::{self, Client};
use crate::snapshot::{Kind, Number};
use crate::venue::{FeedKind, Siret};

pub(crate) use record::{Record, Refused};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Sends what has changed, and does a share of any read-back that is due.
    Routine,
    /// Reads everything back first.
    Verify,
    /// Sends nothing.
    DryRun,
}

/// What a push did, or would do.
#[derive(Debug, Default)]
pub(crate) struct Summary {
    /// References, or events.
    pub(crate) sent: usize,
    /// The entries that a read-back found not as they were sent.
    pub(crate) drifted: usize,
    /// What was done, in words; for a stock, only in a dry run.
    pub(crate) steps: Vec<String>,
    pub(crate) refused: Vec<Refused>,
    /// When there will be more to do, even if the feed does not change.
    pub(crate) due: Option<Time>,
}

/// Entries done, and entries to do.
#[derive(Default)]
pub(crate) struct Progress(Mutex<(usize, usize)>);

impl Progress {
    pub(crate) fn get(&self) -> (usize, usize) {
        self.0.lock().map(|counts| *counts).unwrap_or_default()
    }

    fn set(&self, done: usize, total: usize) {
        self.0.lock().into_iter().for_each(|mut counts| *counts = (done, total));
    }
}

/// One push of one feed.
pub(crate) struct Run<'a, K: Kind> {
    app: &'a App,
    client: &'a Client,
    feed: &'a Feed<K>,
    mode: Mode,
    progress: &'a Progress,
}

pub(crate) trait Push: Kind + Sized {
    const UNIT: &str;

    fn push(run: &Run<'_, Self>) -> impl Future<Output = passculture::Result<Summary>> + Send;

    /// How many entries a push would send, asking nothing of pass Culture.
    fn waiting(
        run: &Run<'_, Self>,
        view: &View<Self>,
    ) -> impl Future<Output = Result<usize>> + Send;
}

/// Waits for any other push of this feed, in any process.
pub(crate) async fn push<K: Push>(
    app: &App,
    feed: &Feed<K>,
    mode: Mode,
    progress: &Progress,
) -> passculture::Result<Summary> {
    let run = Run { app, client: app.client()?, feed, mode, progress };
    if mode == Mode::DryRun {
        return K::push(&run).await;
    }
    let turn = app.store.lock(&format!("push/{}", feed.id)).await?;
    let snapshot = feed.current().await?.timeline.current();
    let outcome = turn.during(K::push(&run)).await?;
    note(app, feed.id.siret, Some(feed.id.kind), snapshot, outcome.as_ref()).await?;
    outcome
}

/// School offers have no feed, and are recorded like one.
fn key(feed: Option<FeedKind>) -> String {
    feed.map_or("school".into(), |kind| kind.to_string())
}

/// Records how a push went, and raises the alert that this may call for.
pub(crate) async fn note(
    app: &App,
    siret: Siret,
    feed: Option<FeedKind>,
    snapshot: Option<Number>,
    outcome: Result<&Summary, &passculture::Error>,
) -> Result<()> {
    let at = app.clock.now();
    let note = |record: &mut Record| {
        record
            .note(snapshot, outcome, at)
            .into_iter()
            .map(|alert| Notice { siret, feed, at, alert })
            .collect()
    };
    Ok(app.store.update(&app.client()?.scope("push", siret), &key(feed), note).await.map(drop)?)
}

pub(crate) async fn record(app: &App, siret: Siret, feed: Option<FeedKind>) -> Result<Record> {
    Ok(app.store.record(&app.client()?.scope("push", siret), &key(feed)).await?.unwrap_or_default())
}

/// How the feed's pushes have gone, and how much waits; `None` if it is not pushed.
pub(crate) async fn status<K: Push>(app: &App, feed: &Feed<K>) -> Result<Option<Record>> {
    if !feed.venue.push {
        return Ok(None);
    }
    let run = Run {
        app,
        client: app.client()?,
        feed,
        mode: Mode::DryRun,
        progress: &Progress::default(),
    };
    let mut record = record(app, feed.id.siret, Some(feed.id.kind)).await?;
    let view = feed.current().await?;
    if record.snapshot != view.timeline.current() || record.error.is_some() {
        record.waiting = K::waiting(&run, &view).await?;
    }
    Ok(Some(record))
}

impl<K: Kind> Run<'_, K> {
    fn scope(&self, what: &str) -> String {
        self.client.scope(what, self.feed.id.siret)
    }

    /// A booking that is not yet known would be put back on sale by what is about to be sent.
    /// If they cannot be listed, the push is still better made than not.
    async fn hear_bookings(&self) {
        let venue = self
            .app
            .venue(self.feed.id.siret)
            .filter(|venue| self.app.hears_bookings(venue) && venue.venue.holds);
        if let Some(venue) = venue.filter(|_| self.mode != Mode::DryRun)
            && let Err(error) = booking::poll(self.app, venue).await
        {
            tracing::info!(feed = %self.feed.id, "bookings could not be polled before the push: {error}");
        }
    }

    /// When something last checked at `checked` is to be read back.
    fn read_back_due(&self, checked: Time) -> Option<Time> {
        // A check in the future was made before the clock was set back.
        if self.mode == Mode::Verify || checked > self.app.clock.now() {
            Some(Time::MIN_UTC)
        } else {
            Some(checked + self.client.settings.read_back?)
        }
    }
}

#[cfg(test)]
mod tests;
