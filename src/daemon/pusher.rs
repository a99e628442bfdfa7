//! Pushes a feed after each change, when time brings more to do, and again after a failure.

use std::time::Duration;

use tokio::sync::Semaphore;

use super::Retries;
use crate::app::App;
use crate::clock::Time;
use crate::feed::{Feed, Feeds};
use crate::passculture::Result;
use crate::push::{Mode, Progress, Push, Run, Stage, Subject, Summary};

const FIRST_RETRY: Duration = Duration::from_secs(15);
/// Between two turns at reading back, however much is due.
const PAUSE: Duration = Duration::from_millis(200);

/// `reading_back` is shared by the feeds of one key. They read back one at a time, since together they
/// would go no faster.
pub(super) async fn run<K: Push>(app: &App, feed: &Feed<K>, reading_back: &Semaphore) {
    let Some(venue) = app.venue(feed.id.siret) else { return };
    let mut pusher = Pusher {
        app,
        venue,
        feed,
        retries: Retries::new(FIRST_RETRY),
        read_back_retries: Retries::new(FIRST_RETRY),
        due: None,
        read_back_due: None,
        no_read_back_before: None,
    };
    let mut changes = feed.changes();
    // At reading back.
    let mut turn = None;
    loop {
        let started = app.clock.now();
        changes.mark_unchanged();
        let deferred_until = match turn {
            Some(_) => pusher.push(&[Stage::Changes, Stage::ReadBack]).await,
            None => pusher.push(&[Stage::Changes]).await,
        };
        // It keeps its turn until the allowance has room again.
        turn = turn.filter(|_| deferred_until.is_some());
        let not_before = pusher.no_read_back_before.max(deferred_until);
        let read_back_due = pusher.read_back_due.and_then(|due| not_before.max(Some(due)));
        let next_turn = async {
            app.clock.wait(started, read_back_due).await;
            app.clock.pause(PAUSE).await;
            match turn {
                Some(turn) => Some(turn),
                None => reading_back.acquire().await.ok(),
            }
        };
        turn = tokio::select! {
            biased;
            _ = changes.changed() => None,
            () = app.clock.wait(started, pusher.due) => None,
            turn = next_turn => turn,
        };
    }
}

struct Pusher<'a, K: Push> {
    app: &'a App,
    venue: &'a Feeds,
    feed: &'a Feed<K>,
    retries: Retries,
    read_back_retries: Retries,
    due: Option<Time>,
    read_back_due: Option<Time>,
    no_read_back_before: Option<Time>,
}

impl<K: Push> Pusher<'_, K> {
    /// Gives when the allowance will have room for more of the read-back, if it had none.
    async fn push(&mut self, stages: &[Stage]) -> Option<Time> {
        let started = self.app.clock.now();
        let feed = self.feed.id;
        let reads_back = stages.contains(&Stage::ReadBack);
        (self.due, self.read_back_due) = (None, None);
        self.no_read_back_before.take_if(|at| reads_back || *at > started + Retries::LONGEST);
        let summary = match self.try_once(stages).await {
            Ok(summary) => summary?,
            Err(error) => {
                tracing::warn!(%feed, "push failed: {error}");
                // Something may be on sale that should not, so it is tried as often as a poll.
                let interval = self.app.config.poll_interval(&self.venue.venue);
                self.due = Some((started + self.retries.next()).min(started + interval));
                return None;
            }
        };
        if summary.sent > 0 {
            let sent = Subject::Feed(K::KIND).entries(summary.sent);
            let refused = summary.refused.len();
            tracing::info!(%feed, "pushed {sent}; {} had drifted, {refused} not taken", summary.drifted);
        }
        self.retries.reset();
        if let Some(error) = &summary.read_back_failure {
            tracing::warn!(%feed, "read-back failed: {error}");
        }
        if summary.read_back_failure.is_some() || summary.poll_failure.is_some() {
            self.no_read_back_before = Some(started + self.read_back_retries.next());
        } else if reads_back {
            self.read_back_retries.reset();
        }
        (self.due, self.read_back_due) = (summary.due, summary.read_back_due);
        summary.deferred_until
    }

    /// `None` if it must wait for a good read.
    async fn try_once(&self, stages: &[Stage]) -> Result<Option<Summary>> {
        let progress = Progress::default();
        let run = Run::of_feed(self.app, self.venue, Some(self.feed), Mode::Routine, &progress)?;
        if !run.is_ready().await? {
            return Ok(None);
        }
        run.complete(stages).await.map(Some)
    }
}
