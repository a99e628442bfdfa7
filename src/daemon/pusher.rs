//! Pushes a feed after each publication, when a read-back is due, and again after a failure.

use std::time::Duration;

use crate::app::App;
use crate::feed::Feed;
use crate::push::{self, Mode, Progress, Push};
use crate::words::counted;

pub(super) async fn run<K: Push>(app: &App, feed: &Feed<K>) {
    let mut retries = super::Retries::new(Duration::from_secs(15));
    let mut changes = feed.changes();
    loop {
        let started = app.clock.now();
        let due = match push::push(app, feed, Mode::Routine, &Progress::default()).await {
            Ok(summary) => {
                if summary.sent > 0 {
                    let (sent, refused) = (counted(summary.sent, K::UNIT), summary.refused.len());
                    tracing::info!(feed = %feed.id, "pushed {sent}; {} had drifted, {refused} not taken", summary.drifted);
                }
                retries.reset();
                summary.due
            }
            Err(error) => {
                tracing::warn!(feed = %feed.id, "push failed: {error}");
                Some(started + retries.next())
            }
        };
        tokio::select! {
            _ = changes.changed() => {}
            () = app.clock.wait(started, due) => {}
        }
    }
}
