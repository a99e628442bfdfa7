//! Reads a feed and publishes what it gave, if the rules agree.

use std::sync::Arc;

use adapters::{Progress, ReadError, Report};
use anyhow::{Context, Result};
use base64::Engine;
use base64::prelude::BASE64_STANDARD_NO_PAD;
use sha2::{Digest, Sha256};

use super::change::Change;
use super::{Feed, Outcome, Read, View};
use crate::snapshot::{Cause, Kind, Number, Step, Stored};
use crate::store::{HeldWrite, Lock};

/// How a read ended.
pub(crate) struct Synced {
    pub(crate) read: Read,
    pub(crate) report: Arc<Report>,
    pub(crate) published: Option<Number>,
    /// Of what is now served.
    pub(crate) warnings: Vec<String>,
    /// Whether a rollback still overrides the source.
    pub(crate) rolled_back: bool,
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
        let (reading, report) = super::read(&self.config, progress, started).await;
        let (report, alert_after) = (Arc::new(report), self.config.alert_after);
        let decide = {
            let report = report.clone();
            move |kind: &K, view: &View<K>, step: Step| {
                let mut change = Change::to(view);
                let outcome = judge(
                    kind,
                    view,
                    &reading,
                    Step { last_good_read: Some(started), ..step },
                    &mut change,
                )?;
                let (number, accepted, rejected) =
                    (view.state.next_read(), report.accepted, report.rejected);
                let read = Read { number, at: started, outcome, accepted, rejected };
                change.alerts.extend(change.state.record(read, alert_after));
                change.report = Some(report.clone());
                Ok(change)
            }
        };
        let committed = self.change(decide).await?;
        // A good read has seen to this already; a bad one must not put off a zeroing.
        let view = self.current().await?;
        Ok(Synced {
            read: committed.state.last_read.context("the read was not recorded")?,
            report,
            published: committed.published,
            warnings: K::warnings(&view.snapshot, self.clock.now()),
            rolled_back: committed.state.rolled_back,
        })
    }
}

fn judge<K: Kind>(
    kind: &K,
    view: &View<K>,
    reading: &Result<K::Reading, ReadError>,
    step: Step,
    change: &mut Change<K>,
) -> Result<Outcome> {
    let reading = match reading {
        Ok(reading) => reading,
        Err(error) => return Ok(Outcome::Failed { error: error.clone() }),
    };
    let (current, encoded) = (&*view.snapshot, reading.encode()?);
    let digest = Some(BASE64_STANDARD_NO_PAD.encode(Sha256::digest(&encoded)));
    change.state.rolled_back &= digest == view.state.digest;
    change.state.digest = digest;

    let next = if change.state.rolled_back {
        kind.renew(current, step)
    } else if let Some(reason) = kind.objection(current, reading, step.now) {
        change.held = HeldWrite::Replace(encoded);
        return Ok(Outcome::Held { reason });
    } else {
        drop(encoded);
        kind.accept(current, reading, step)
    };
    // A first read is a snapshot even when all of it is cancelled: there is something to say.
    let next = next.or_else(|| view.timeline.current().is_none().then(K::Snapshot::default));
    change.snapshot = next.map(|snapshot| (Cause::Read, snapshot));
    change.held = HeldWrite::Discard;
    Ok(Outcome::Good)
}
