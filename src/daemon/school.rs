//! Syncs a venue's school offers at start, on its schedule and when its file changes, and polls
//! their statuses in between.

use std::sync::Arc;
use std::time::Duration;

use chrono::TimeDelta;
use tokio::sync::Notify;

use super::watcher::Watcher;
use crate::app::App;
use crate::config::{SchoolConfig, Venue};
use crate::school;

/// A file that is edited by hand is saved several times before it is right.
const SETTLE: TimeDelta = TimeDelta::seconds(60);

pub(super) async fn run(app: &App, venue: &Venue) {
    let Some((config, settings)) = venue.school.as_ref().zip(app.config.passculture.as_ref())
    else {
        return;
    };
    let (changed, watched) = (Notify::new(), config.clone());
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

async fn keep_in_step(app: &App, venue: &Venue, config: &Arc<SchoolConfig>, changed: &Notify) {
    let (siret, mut retries) = (venue.siret, super::Retries::new(Duration::from_secs(120)));
    loop {
        let started = app.clock.now();
        let mut due = config.schedule.next_after(started);
        match school::sync(app, venue, config, false).await {
            Ok(summary) => {
                retries.reset();
                summary
                    .steps
                    .iter()
                    .for_each(|step| tracing::info!(venue = %siret, "school offer {step}"));
                summary
                    .refused
                    .iter()
                    .take(10)
                    .for_each(|refused| tracing::warn!(venue = %siret, "{refused}"));
            }
            Err(error) => {
                tracing::warn!(venue = %siret, "school sync failed: {error}");
                due = due.into_iter().chain([started + retries.next()]).min();
            }
        }
        tokio::select! {
            () = changed.notified() => {}
            () = app.clock.wait(started, due) => {}
        }
    }
}
