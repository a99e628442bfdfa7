//! Reads a feed at start, on its schedule, when its file changes, and again after a failure.

use adapters::Progress;
use tokio::sync::Notify;

use crate::feed::{Feed, Outcome, Synced};
use crate::snapshot::Kind;
use crate::words::counted;

const PROBLEMS_LOGGED: usize = 5;

pub(super) async fn run<K: Kind>(feed: &Feed<K>, changed: &Notify) {
    let mut retries = super::Retries::new(feed.config.retry.to_std().unwrap_or_default());
    loop {
        // From before the read, so that an hour that comes during a slow one is not skipped.
        let started = feed.clock.now();
        let mut due = feed.config.schedule.next_after(started);
        if read(feed).await {
            retries.reset();
        } else {
            due = due.into_iter().chain([started + retries.next()]).min();
        }
        tokio::select! {
            () = changed.notified() => {}
            () = feed.clock.wait(started, due) => {}
        }
    }
}

/// False if the read should be tried again. A held one would only be held again.
async fn read<K: Kind>(feed: &Feed<K>) -> bool {
    let synced = async { feed.sync(feed.turn_to_read(|| ()).await?, &Progress::default()).await };
    let (synced, feed) = (synced.await, feed.id);
    let Ok(Synced { read, report, warnings, .. }) =
        synced.inspect_err(|error| tracing::error!(%feed, "{error:#}"))
    else {
        return false;
    };
    let (accepted, rejected) = (counted(read.accepted, "row"), read.rejected);
    match &read.outcome {
        Outcome::Failed { error } => {
            tracing::warn!(%feed, "read failed: {error}");
            return false;
        }
        Outcome::Held { reason } => {
            tracing::warn!(%feed, "read held: {reason}. See `fournisseur diff`, then `fournisseur approve`");
        }
        Outcome::Good => tracing::info!(%feed, "read good: {accepted}, {rejected} rejected"),
    }
    for problem in report
        .problems
        .iter()
        .take(PROBLEMS_LOGGED)
        .chain(report.warnings.iter().take(PROBLEMS_LOGGED))
    {
        tracing::warn!(%feed, "{problem}");
    }
    warnings.iter().for_each(|warning| tracing::warn!(%feed, "{warning}"));
    true
}
