//! What runs in the background.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use tokio::sync::{Notify, Semaphore};
use tokio::task::JoinSet;

use super::{Retries, poller, pusher, reader, school, watcher};
use crate::app::App;
use crate::courier;
use crate::feed::{Feed, with_feed};
use crate::push::Push;
use crate::snapshot::Kind;

pub(super) fn start(app: &Arc<App>) -> JoinSet<()> {
    let mut tasks = JoinSet::new();
    let places = Arc::new(Semaphore::new(app.config.max_reads));
    for feed in app.feeds() {
        let (app, places) = (app.clone(), places.clone());
        tasks.spawn(async move { with_feed!(feed, |feed| tend(&app, &feed, &places).await) });
    }
    for venue in app.venues.clone() {
        let app = app.clone();
        tasks.spawn(async move {
            tokio::join!(poller::run(&app, &venue), school::run(&app, &venue.venue));
        });
    }
    tasks.spawn(relay_changes(app.clone()));
    tasks.spawn(send_alerts(app.clone()));
    tasks
}

/// Side by side, so that a source that hangs does not put off its own zeroing.
async fn tend<K: Push>(app: &App, feed: &Feed<K>, places: &Semaphore) {
    let changed = Notify::new();
    let config = feed.config.clone();
    let watcher = watcher::Watcher::start(move || {
        config.sources.iter().map(|mapped| mapped.source.stamp()).collect()
    })
    .await;
    let watch = async {
        if feed.config.watch {
            watcher.run(&feed.clock, feed.config.settle, &changed).await;
        }
    };
    let push = async {
        if feed.venue.push {
            pusher::run(app, feed).await;
        }
    };
    tokio::join!(reader::run(feed, &changed, places), watch, keep_up(feed), push);
}

/// Tells each feed of what other processes have written to it.
async fn relay_changes(app: Arc<App>) {
    let (mut pulse, mut revisions) = (None, HashMap::new());
    loop {
        let beat = app.store.pulse().await.ok();
        if beat != pulse
            && let Ok(latest) = app.store.revisions().await
        {
            let has_moved = |name: String| latest.get(&name) != revisions.get(&name);
            app.feeds()
                .filter(|feed| has_moved(feed.id().to_string()))
                .for_each(|feed| with_feed!(feed, |feed| feed.announce()));
            (pulse, revisions) = (beat, latest);
        }
        app.clock.pause(Duration::from_secs(2)).await;
    }
}

/// Publishes zeroings and expiries on time, whether or not anyone asks.
async fn keep_up<K: Kind>(feed: &Feed<K>) {
    let mut changes = feed.changes();
    loop {
        let next = async {
            feed.date().await?;
            let view = feed.current().await?;
            feed.keep_vigil(&view).await?;
            anyhow::Ok(feed.upkeep_due(&view))
        };
        let next = next.await.inspect_err(|error| tracing::error!(feed = %feed.id, "{error:#}"));
        tokio::select! {
            _ = changes.changed() => {}
            () = feed.clock.pause_towards(next.unwrap_or_default()) => {}
        }
    }
}

async fn send_alerts(app: Arc<App>) {
    let mut retries = Retries::new(Duration::from_secs(15));
    loop {
        let started = app.clock.now();
        let outcome = courier::deliver(&app).await;
        if outcome
            .inspect_err(|error| tracing::error!("alerts cannot be sent: {error:#}"))
            .unwrap_or(false)
        {
            retries.reset();
            app.clock.pause(Duration::from_secs(2)).await;
        } else {
            app.clock.wait(started, Some(started + retries.next())).await;
        }
    }
}
