//! Syncs a venue's school offers at start, on its schedule and when its file changes, and polls
//! their statuses in between.

use std::sync::Arc;
use std::time::Duration;

use chrono::TimeDelta;
use language::Say;
use tokio::sync::Notify;

use super::retries::Retries;
use super::watcher::Watcher;
use crate::app::App;
use crate::config::{SchoolConfig, Venue};
use crate::push::{Mode, Stage, Summary};
use crate::school;

/// A file that is edited by hand is saved several times before it is right.
const SETTLE: TimeDelta = TimeDelta::seconds(60);
const FIRST_RETRY: Duration = Duration::from_secs(120);
const REFUSALS_LOGGED: usize = 10;

pub(super) async fn run(app: &App, venue: &Venue) {
    let Some((config, settings)) = venue.school.as_ref().zip(app.config.passculture()) else {
        return;
    };
    let changed = Notify::new();
    let watched = config.clone();
    let watcher = Watcher::start(move || vec![watched.source.stamp()]).await;
    let watch = async {
        if config.watch {
            watcher.run(&app.clock, SETTLE, &changed).await;
        }
    };
    let poll = async {
        loop {
            let now = app.clock.now();
            app.clock.wait(now, Some(now + settings.poll)).await;
            if let Err(error) = school::poll(app, venue).await {
                tracing::warn!(venue = %venue.siret, "school offers cannot be polled: {error}");
            }
        }
    };
    tokio::join!(keep_in_step(app, venue, config, &changed), watch, poll);
}

/// No snapshot tells that there is something to send, so the schedule does, and the file's watcher.
async fn keep_in_step(app: &App, venue: &Venue, config: &Arc<SchoolConfig>, changed: &Notify) {
    let mut retries = Retries::new(FIRST_RETRY);
    loop {
        let started = app.clock.now();
        let mut due = config.schedule.next_after(started);
        match school::run(app, venue, config, Mode::Routine).complete(&[Stage::Changes]).await {
            Ok(summary) => {
                retries.reset();
                log(venue, &summary);
            }
            Err(error) => {
                tracing::warn!(venue = %venue.siret, "school sync failed: {error}");
                due = due.into_iter().chain([started + retries.next()]).min();
            }
        }
        tokio::select! {
            () = changed.notified() => {}
            () = app.clock.wait(started, due) => {}
        }
    }
}

fn log(venue: &Venue, summary: &Summary) {
    for step in &summary.steps {
        tracing::info!(venue = %venue.siret, "school offer {}", step.message());
    }
    for refused in summary.refused.iter().take(REFUSALS_LOGGED) {
        tracing::warn!(venue = %venue.siret, "{refused}");
    }
}
