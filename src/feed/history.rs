//! The held read and the past snapshots: looking at them, and publishing one.

use std::sync::Arc;

use adapters::Report;
use anyhow::{Context, Result, bail, ensure};

use super::change::Change;
use super::{Feed, Held, View};
use crate::snapshot::{Cause, Kind, Number, Step};
use crate::store::{HeldWrite, SnapshotEntry};

impl<K: Kind> Feed<K> {
    /// The snapshots that are kept, newest first.
    pub(crate) async fn history(&self) -> Result<Vec<SnapshotEntry>> {
        self.store.snapshots(self.id).await
    }

    pub(crate) async fn last_report(&self) -> Result<Report> {
        Ok(self.store.last_report(self.id).await?.unwrap_or_default())
    }

    pub(crate) async fn past(&self, number: Number) -> Result<K::Snapshot> {
        if let Some(body) = self.store.snapshot(self.id, number).await? {
            return self.decode(body).await;
        }
        let kept: Vec<_> =
            self.history().await?.iter().rev().map(|entry| entry.number.to_string()).collect();
        ensure!(!kept.is_empty(), "{} has no snapshot yet. Run `fournisseur sync`", self.id);
        bail!("{} has no snapshot {number}. Those that are kept are {}", self.id, kept.join(", "))
    }

    /// The snapshot of the reading before the current one.
    pub(crate) async fn previous(&self) -> Result<Option<Number>> {
        let history = self.history().await?;
        Ok(history.iter().filter(|entry| !entry.cause.is_upkeep()).nth(1).map(|entry| entry.number))
    }

    /// The held read, and the snapshot that approving it would publish.
    pub(crate) async fn preview(&self, view: &View<K>) -> Result<Option<(Held, Arc<K::Snapshot>)>> {
        let Some(held) = view.state.held.clone() else { return Ok(None) };
        let step = Step { last_good_read: Some(held.at), ..view.step(self.clock.now()) };
        let next = self.config.kind.accept(&view.snapshot, &self.held_reading().await?, step);
        Ok(Some((held, next.map_or_else(|| view.snapshot.clone(), Arc::new))))
    }

    async fn held_reading(&self) -> Result<K::Reading> {
        let body = self.store.held(self.id).await?;
        self.decode(body.with_context(|| format!("{} has no held read any more", self.id))?).await
    }

    /// Publishes exactly the held read numbered `read`, or fails.
    pub(crate) async fn approve(&self, read: u32) -> Result<Option<Number>> {
        let is_held = move |view: &View<K>| {
            view.state.held.clone().filter(|held| held.read == read).with_context(|| {
                format!(
                    "read {read} is not the one that is held. Look again with `fournisseur diff`"
                )
            })
        };
        // Checked on both sides of the load, so what is loaded is that read.
        is_held(&self.view().await?)?;
        let reading = self.held_reading().await?;
        let committed = self.change(move |kind, view, step| {
            let (held, mut change) = (is_held(view)?, Change::to(view));
            let next = kind.accept(
                &view.snapshot,
                &reading,
                Step { last_good_read: Some(held.at), ..step },
            );
            change.snapshot = next.map(|snapshot| (Cause::Approval, snapshot));
            change.held = HeldWrite::Discard;
            change.alerts.extend(change.state.approve(&held));
            Ok(change)
        });
        Ok(committed.await?.published)
    }

    /// Serves a past snapshot again, under a new number, until the source next changes.
    pub(crate) async fn roll_back(&self, to: Number) -> Result<Option<Number>> {
        let past = self.past(to).await?;
        let committed = self.change(move |kind, view, step| {
            let mut change = Change::to(view);
            if let Some(snapshot) = kind.restore(&view.snapshot, &past, step) {
                change.snapshot = Some((Cause::Rollback, snapshot));
                (change.state.rolled_back, change.state.held, change.held) =
                    (true, None, HeldWrite::Discard);
            }
            Ok(change)
        });
        Ok(committed.await?.published)
    }
}
