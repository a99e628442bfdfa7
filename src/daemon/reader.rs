//! Reads a feed at start, on its schedule, when its file changes, and again after a failure.

use std::time::Duration;

use adapters::Progress;
use backon::{BackoffBuilder, ExponentialBuilder};
use tokio::sync::Notify;

use crate::clock::Time;
use crate::feed::{Feed, Outcome, Synced};
use crate::snapshot::Kind;
use crate::words::counted;

/// Retries slow down to this; jitter can double it.
const SLOWEST_RETRY: Duration = Duration::from_secs(30 * 60);
const PROBLEMS_LOGGED: usize = 5;

pub(super) async fn run<K: Kind>(feed: &Feed<K>, changed: &Notify) {
    let first_retry = feed.config.retry.to_std().unwrap_or_default();
    let backoff = ExponentialBuilder::new()
        .with_min_delay(first_retry)
        .with_max_delay(SLOWEST_RETRY.max(first_retry))
        .with_jitter()
        .without_max_times();
    let mut retries = backoff.build();
    loop {
        // From before the read, so that an hour that comes during a slow one is not skipped.
        let scheduled = feed.config.schedule.next_after(feed.clock.now());
        let started = feed.clock.now();
        let retry = if read(feed).await {
            retries = backoff.build();
            None
        } else {
            retries.next()
        };
        tokio::select! {
            () = changed.notified() => {}
            () = wait(feed, started, scheduled.into_iter().chain(retry.map(|delay| started + delay)).min()) => {}
        }
    }
}

/// Waits until `due`, or until the clock is found to have been set back before `since`.
async fn wait<K: Kind>(feed: &Feed<K>, since: Time, due: Option<Time>) {
    let is_over = |now| now < since || due.is_some_and(|due| now >= due);
    while !is_over(feed.clock.now()) {
        feed.clock.pause_towards(due).await;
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
