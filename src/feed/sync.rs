//! Reads a feed and publishes what it gave, if the rules agree.

use std::time::Duration;

use adapters::{Finding, Findings, Progress};
use base64::Engine;
use base64::prelude::BASE64_STANDARD_NO_PAD;
use language::{Message, message};
use sha2::{Digest, Sha256};
use tokio::sync::Semaphore;

use super::change::Change;
use super::read::Attempt;
use super::{Feed, Outcome, Read};
use crate::clock::Time;
use crate::error::{Error, Result};
use crate::export::{Export, Sighting};
use crate::snapshot::{Cause, Kind, Number, Stored};
use crate::store::{HeldWrite, Lock};
use crate::venue::FeedId;

const PROBLEMS_LOGGED: usize = 5;
/// A read that has not moved for this long is waiting on its source, and gives up its place.
const STALL: Duration = Duration::from_secs(3);

/// How a read ended.
pub(crate) struct Synced {
    pub(crate) read: Read,
    pub(crate) findings: Findings,
    pub(crate) published: Option<Number>,
    /// Of what is now served.
    pub(crate) warnings: Vec<Message>,
    /// Whether a rollback still overrides the source.
    pub(crate) rolled_back: bool,
}

impl Synced {
    pub(crate) fn log(&self, feed: FeedId) {
        let Self { read, findings, warnings, .. } = self;
        let (accepted, rejected) = (message!("rows", count = read.accepted), read.rejected);
        match &read.outcome {
            Outcome::Failed { error } => return tracing::warn!(%feed, "read failed: {error}"),
            Outcome::Held { reason } => {
                tracing::warn!(%feed, "read held: {reason}. See `fournisseur diff`, then `fournisseur approve`");
            }
            Outcome::Good => tracing::info!(%feed, "read good: {accepted}, {rejected} rejected"),
        }
        for list in [&findings.problems, &findings.warnings] {
            list.iter().take(PROBLEMS_LOGGED).for_each(|one| tracing::warn!(%feed, "{one}"));
        }
        warnings.iter().for_each(|warning| tracing::warn!(%feed, "{warning}"));
    }
}

/// Runs a read once there is a place for it. Sources that hang must not keep the others waiting.
pub(crate) async fn in_a_place<T>(
    places: &Semaphore,
    progress: &Progress,
    read: impl Future<Output = T>,
) -> T {
    let place = places.acquire().await;
    let (mut read, mut seen) = (std::pin::pin!(read), None);
    loop {
        let now = Some((progress.bytes(), progress.rows()));
        if std::mem::replace(&mut seen, now) == now {
            drop(place);
            return read.await;
        }
        if let Ok(outcome) = tokio::time::timeout(STALL, &mut read).await {
            return outcome;
        }
    }
}

impl<K: Kind> Feed<K> {
    /// Waits for any other read of this feed to end, in any process; says so through `waiting`.
    pub(crate) async fn turn_to_read(&self, waiting: impl FnOnce()) -> Result<Lock> {
        if let Some(turn) = self.try_turn_to_read().await? {
            return Ok(turn);
        }
        waiting();
        Ok(self.store.lock(&self.id.to_string()).await?)
    }

    pub(crate) async fn try_turn_to_read(&self) -> Result<Option<Lock>> {
        Ok(self.store.try_lock(&self.id.to_string()).await?)
    }

    /// A source's fault is an outcome; an error is a fault of the store.
    pub(crate) async fn sync(&self, _turn: Lock, progress: &Progress) -> Result<Synced> {
        let started = self.clock.now();
        let view = self.view().await?;
        let is_of_a_backup = self.fill_inboxes(&view).await?;
        let mut attempt = super::read(&self.config, Some(&view), progress, started).await;
        drop(view);
        if is_of_a_backup {
            let warning = message!("upload_of_a_backup");
            attempt.findings.warnings.push(Finding::new(self.config.source_names(), None, warning));
        }
        let titles = attempt.reading.as_mut().ok().and_then(K::take_titles);
        let decide = move |change: &mut Change<K>| {
            if is_of_a_backup {
                change.state.await_a_later_read();
            }
            change.judge(started, &attempt)
        };
        let committed = self.change(decide).await?;
        let is_good = committed.state.bad_reads == 0;
        if let Some(titles) = titles.filter(|_| is_good)
            && let Err(error) = self.keep_titles(titles).await
        {
            tracing::warn!(feed = %self.id, "its titles could not be kept for the search: {error}");
        }
        // A good read has seen to this already; a bad one must not put off a zeroing.
        let view = self.current().await?;
        Ok(Synced {
            read: committed
                .state
                .last_read
                .ok_or_else(|| Error::unforeseen("the read was not recorded"))?,
            findings: committed.findings.unwrap_or_default(),
            published: committed.published,
            warnings: K::warnings(&view.snapshot, self.clock.now()),
            rolled_back: committed.state.rolled_back,
        })
    }
}

impl<K: Kind> Change<K> {
    /// Records a read, and publishes it or keeps it aside.
    pub(super) fn judge(&mut self, started: Time, attempt: &Attempt<K>) -> Result<()> {
        let (reading, mut findings) = (&attempt.reading, attempt.findings.clone());
        if reading.is_ok() {
            self.state.note_values(&attempt.inherited, &findings.unknown);
        }
        let (outcome, export) = match reading {
            Ok(reading) => self.weigh(started, reading, &mut findings)?,
            Err(error) => (Outcome::Failed { error: error.clone() }, None),
        };
        let good = reading.as_ref().ok().filter(|_| outcome == Outcome::Good);
        let Findings { accepted, rejected, .. } = findings;
        let read =
            Read { number: self.state.next_read(), at: started, outcome, accepted, rejected };
        self.state.record(read, export, self.config.has_counts());
        self.findings = Some(findings);
        good.into_iter().for_each(|reading| self.publish(reading));
        Ok(())
    }

    /// Dates a reading's export, and puts both to the guards.
    fn weigh(
        &mut self,
        started: Time,
        reading: &K::Reading,
        findings: &mut Findings,
    ) -> Result<(Outcome, Option<Export>)> {
        let (state, ageing) = (&mut self.state, &self.config.ageing);
        let records = reading.records()?.map_or_else(|| reading.encode(), Ok)?;
        let digest = BASE64_STANDARD_NO_PAD.encode(Sha256::digest(records));
        let export =
            state.date(&Sighting { started, digest: &digest, sources: &findings.sources }, ageing);
        findings.warnings.splice(..0, export.warnings(ageing, started));
        state.rolled_back &= state.digest.as_ref() == Some(&digest);
        state.digest = Some(digest);

        let objection = (state.export.as_ref().and_then(|served| export.objection(served)))
            .or_else(|| self.config.kind.objection(&self.view.snapshot, reading, self.now))
            .filter(|_| !state.rolled_back);
        self.held = if objection.is_some() {
            HeldWrite::Replace(reading.encode()?)
        } else {
            HeldWrite::Discard
        };
        Ok((objection.map_or(Outcome::Good, |reason| Outcome::Held { reason }), Some(export)))
    }

    fn publish(&mut self, reading: &K::Reading) {
        self.doubt_counts(reading);
        let (kind, current) = (&self.config.kind, &*self.view.snapshot);
        let next = if self.state.rolled_back {
            kind.renew(current, self.step())
        } else {
            kind.accept(current, reading, self.step())
        };
        // A first read is a snapshot even when all of it is cancelled: there is something to say.
        let next =
            next.or_else(|| self.view.timeline.current().is_none().then(K::Snapshot::default));
        self.snapshot = next.map(|snapshot| (Cause::Read, snapshot));
    }
}
