//! What one node does for the whole installation: alerts, the heartbeat, and the watch over
//! feeds that nobody pushes any more.

use std::sync::Arc;
use std::time::Duration;

use chrono::TimeDelta;

use super::Retries;
use crate::app::App;
use crate::push::withdrawal;
use crate::{courier, vitals};

const HEARTBEAT: TimeDelta = TimeDelta::minutes(5);
const UNTENDED_WATCH: TimeDelta = TimeDelta::minutes(10);
/// How soon the outbox is looked at again, and a heartbeat that was withheld.
const GLANCE: Duration = Duration::from_secs(2);
const SECOND_OPINION: Duration = Duration::from_secs(20);

pub(super) async fn send_alerts(app: Arc<App>) {
    let mut retries = Retries::new(Duration::from_secs(15));
    // What was left undelivered, and when it is tried again. A new alert does not wait for that.
    let mut left = None;
    loop {
        let (now, waiting) = (app.clock.now(), courier::waiting(&app).await.unwrap_or(0));
        let is_the_same = |(count, since, due)| count == waiting && (since..due).contains(&now);
        if !left.is_some_and(is_the_same) {
            let outcome = courier::deliver(&app).await;
            let outcome =
                outcome.inspect_err(|error| tracing::error!("alerts cannot be sent: {error}"));
            left = if outcome.unwrap_or(false) {
                retries.reset();
                None
            } else {
                Some((courier::waiting(&app).await.unwrap_or(0), now, now + retries.next()))
            };
        }
        app.clock.pause(GLANCE).await;
    }
}

pub(super) async fn send_heartbeats(app: Arc<App>) {
    while app.config.alerts.heartbeat.is_some() {
        let started = app.clock.now();
        let outcome = vitals::beat(&app).await;
        match outcome.inspect_err(|error| tracing::error!("no heartbeat is sent: {error}")) {
            Ok(true) => app.clock.wait(started, Some(started + HEARTBEAT)).await,
            Ok(false) | Err(_) => app.clock.pause(SECOND_OPINION).await,
        }
    }
}

pub(super) async fn watch_untended(app: Arc<App>) {
    // Other nodes may be starting too, and have yet to claim their venues.
    let mut is_early = app.store.is_remote();
    loop {
        let started = app.clock.now();
        let watch = async {
            withdrawal::follow_up(&app).await?;
            withdrawal::review(&app).await
        };
        if !std::mem::take(&mut is_early)
            && let Err(error) = watch.await
        {
            tracing::error!("{error}");
        }
        app.clock.wait(started, Some(started + UNTENDED_WATCH)).await;
    }
}
