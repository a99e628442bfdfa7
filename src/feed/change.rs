//! Commits a change to a feed, and publishes what time alone brings.

use std::sync::Arc;

use adapters::Report;
use anyhow::Result;

use super::serving::LEASE;
use super::state::State;
use super::{Feed, View};
use crate::alert::Alert;
use crate::background;
use crate::clock::Time;
use crate::snapshot::{Cause, Hold, Kind, Number, Step, Stored};
use crate::store::{FeedWrite, HeldWrite, NewRead, NewSnapshot};
use crate::venue::FeedId;

/// Problems and warnings of the last read that are stored, of each.
const PROBLEMS_KEPT: usize = 1000;

/// What was decided on a view.
pub(super) struct Change<K: Kind> {
    pub(super) state: State,
    pub(super) snapshot: Option<(Cause, K::Snapshot)>,
    pub(super) held: HeldWrite,
    /// Of `state.last_read`, when that is new.
    pub(super) report: Option<Arc<Report>>,
    pub(super) alerts: Vec<Alert>,
}

impl<K: Kind> Change<K> {
    pub(super) fn to(view: &View<K>) -> Self {
        let state = State::clone(&view.state);
        Self { state, snapshot: None, held: HeldWrite::Keep, report: None, alerts: Vec::new() }
    }

    fn upkeep(kind: &K, view: &View<K>, step: Step) -> Self {
        let mut change = Self::to(view);
        change.snapshot = view.timeline.current().and_then(|_| kind.upkeep(&view.snapshot, step));
        if let Some((Cause::Zeroing, _)) = change.snapshot {
            change.state.alerted = true;
            change.alerts.push(Alert::Zeroed);
        }
        change
    }

    fn write(&mut self, feed: FeedId, Step { number, now, .. }: Step) -> Result<FeedWrite> {
        if self.snapshot.as_ref().is_some_and(|(cause, _)| !cause.is_upkeep()) {
            self.state.base = number;
        }
        let snapshot = |(cause, snapshot): &(Cause, K::Snapshot)| -> Result<_> {
            let base = cause.is_upkeep().then_some(self.state.base);
            let body =
                base.map_or_else(|| snapshot.encode(), |base| snapshot.encode_since(base))?;
            Ok(NewSnapshot { number, cause: *cause, summary: snapshot.to_string(), base, body })
        };
        let read = |(read, report): (&super::Read, &Arc<Report>)| -> Result<_> {
            let mut report = Report::clone(report);
            report.problems.truncate(PROBLEMS_KEPT);
            report.warnings.truncate(PROBLEMS_KEPT);
            let (record, report) = (serde_json::to_string(read)?, serde_json::to_string(&report)?);
            Ok(NewRead { number: read.number, record, report })
        };
        Ok(FeedWrite {
            state: serde_json::to_string(&self.state)?,
            snapshot: self.snapshot.as_ref().map(snapshot).transpose()?,
            notices: self.alerts.drain(..).map(|alert| alert.about(feed, now)).collect(),
            held: std::mem::take(&mut self.held),
            read: self.state.last_read.as_ref().zip(self.report.as_ref()).map(read).transpose()?,
        })
    }
}

/// What a change left behind.
pub(super) struct Committed {
    pub(super) state: State,
    pub(super) published: Option<Number>,
}

impl<K: Kind> Feed<K> {
    /// Decides and commits, over again if another writer came first.
    pub(super) async fn change(
        &self,
        decide: impl Fn(&K, &View<K>, Step) -> Result<Change<K>> + Send + Sync + 'static,
    ) -> Result<Committed> {
        let decide = Arc::new(decide);
        loop {
            let view = self.view().await?;
            let (seen, now) = (view.revision, self.clock.now());
            let number = view.step(now).number;
            let (decide, config, id) = (decide.clone(), self.config.clone(), self.id);
            let (change, write) = background::run(move || {
                let step = view.step(now);
                let mut change = decide(&config.kind, &view, step)?;
                let write = change.write(id, step)?;
                Ok((change, write))
            })
            .await?;
            if !self.store.commit(self.id, seen, write).await? {
                continue;
            }
            let published = change.snapshot.is_some().then_some(number);
            if let Some((cause, snapshot)) = change.snapshot {
                tracing::info!(feed = %self.id, "snapshot {} published ({cause}): {snapshot}", number);
                self.remember(number, snapshot).await;
                self.date().await?;
            }
            self.announce();
            return Ok(Committed { state: change.state, published });
        }
    }

    /// Dates what is undated, which may be the work of a process that died before it could.
    pub(crate) async fn date(&self) -> Result<()> {
        self.make_amends().await?;
        let View { timeline, last_pull, .. } = self.view().await?;
        let Some(number) = timeline.current().filter(|_| timeline.awaits_a_date()) else {
            return Ok(());
        };
        tokio::time::sleep(LEASE).await;
        let date = timeline.next_date(self.clock.now(), last_pull);
        self.store.date(self.id, number, date).await?;
        // So that a crawl that starts once we return is not sent this snapshot twice.
        tokio::time::sleep(LEASE).await;
        Ok(())
    }

    pub(crate) fn upkeep_due(&self, view: &View<K>) -> Option<Time> {
        view.timeline.current()?;
        self.config.kind.upkeep_due(&view.snapshot, view.step(self.clock.now()))
    }

    /// The feed as it is to be served now, with any zeroing or expiry that has fallen due.
    pub(crate) async fn current(&self) -> Result<View<K>> {
        let view = self.view().await?;
        if self.upkeep_due(&view).is_none_or(|due| due > self.clock.now()) {
            return Ok(view);
        }
        self.change(|kind, view, step| Ok(Change::upkeep(kind, view, step))).await?;
        self.view().await
    }

    /// Raises the alerts that time alone has brought.
    pub(crate) async fn keep_vigil(&self, view: &View<K>) -> Result<()> {
        let schedule = self.config.schedule.clone();
        let decide = move |kind: &K, view: &View<K>, now| {
            let is_likely = |at: &Time| {
                view.state.bad_reads > 0 || schedule.next_after(now).is_none_or(|next| next > *at)
            };
            let zeroing = kind.zeroing(view.state.last_good_read).filter(is_likely);
            let mut change = Change::to(view);
            change.alerts = change.state.vigil.keep(zeroing, view.last_pull, now);
            change.state.alerted |=
                matches!(change.alerts.first(), Some(Alert::ZeroingNear { .. }));
            change
        };
        if !decide(&self.config.kind, view, self.clock.now()).alerts.is_empty() {
            self.change(move |kind, view, step| Ok(decide(kind, view, step.now))).await?;
        }
        Ok(())
    }

    /// Takes these off sale, in place of those held so far. False if they are the same.
    pub(crate) async fn hold(&self, mut holds: Vec<Hold>) -> Result<bool> {
        let state = self.view().await?.state;
        holds.retain(|hold| hold.stands(state.last_good_read));
        if holds == state.holds {
            return Ok(false);
        }
        self.change(move |kind, view, step| {
            let mut change = Change::upkeep(kind, view, Step { holds: &holds, ..step });
            if let Some((cause @ Cause::Expiry, _)) = &mut change.snapshot {
                *cause = Cause::Booking;
            }
            change.state.holds.clone_from(&holds);
            Ok(change)
        })
        .await?;
        Ok(true)
    }
}
