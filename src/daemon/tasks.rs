//! What runs in the background. Every node keeps its views fresh; the rest is shared out.

use std::collections::HashMap;
use std::sync::Arc;

use futures_util::FutureExt;
use futures_util::future::join_all;
use tokio::sync::{Notify, Semaphore};
use tokio::task::JoinSet;

use super::alerts::{send_alerts, send_heartbeats, watch_untended};
use super::{crew, poller, pusher, reader, school, watcher};
use crate::app::App;
use crate::error::Error;
use crate::feed::{Feed, with_feed};
use crate::push::{Push, withdrawal};
use crate::snapshot::Kind;
use crate::venue::{FeedId, Siret};

pub(super) fn start(app: &Arc<App>) -> JoinSet<()> {
    let mut tasks = JoinSet::new();
    // Snapshots are loaded in turn, so that a request does not queue behind a whole network's.
    let loading = Arc::new(Semaphore::new(1));
    for feed in app.feeds() {
        let loading = loading.clone();
        tasks.spawn(async move { with_feed!(feed, |feed| keep_up(&feed, &loading).await) });
    }
    tasks.spawn(relay_changes(app.clone()));
    tasks.spawn(crew::join(app.clone()));
    tasks
}

pub(super) async fn tend_the_installation(app: Arc<App>) {
    tokio::join!(send_alerts(app.clone()), watch_untended(app.clone()), send_heartbeats(app));
}

/// `reading_back` has a turn for each key.
pub(super) async fn tend_venue(app: Arc<App>, siret: Siret, reading_back: Arc<[Semaphore]>) {
    let Some(venue) = app.venue(siret) else { return };
    let reading_back = reading_back.get(venue.venue.key.0);
    // Boxed, so that a shop does not pay for the room that a programme's or a school's push takes.
    let mut duties = vec![poller::run(&app, venue).boxed()];
    duties.extend(venue.stocks.iter().map(|feed| tend(&app, feed, reading_back).boxed()));
    duties.extend(venue.events.iter().map(|feed| tend(&app, feed, reading_back).boxed()));
    duties.extend(venue.venue.school.iter().map(|_| school::run(&app, &venue.venue).boxed()));
    join_all(duties).await;
}

async fn tend<K: Push>(app: &App, feed: &Feed<K>, reading_back: Option<&Semaphore>) {
    let changed = Notify::new();
    let config = feed.config.clone();
    let watcher = watcher::Watcher::start(move || config.stamps().collect()).await;
    let watch = async {
        if feed.config.watch {
            watcher.run(&feed.clock, feed.config.settle, &changed).await;
        }
    };
    let push = async {
        if let Some(reading_back) = reading_back.filter(|_| feed.venue.push) {
            tokio::join!(pusher::run(app, feed, reading_back), keep_a_claim(app, feed.id));
        }
    };
    tokio::join!(reader::run(feed, &changed, &app.reading_places), watch, push);
}

/// The node that had the venue may hold its claim a moment longer.
async fn keep_a_claim(app: &App, feed: FeedId) {
    while app.store.is_remote() {
        if let Ok(Some(claim)) = withdrawal::claim(app, feed).await {
            let _ = claim.during(std::future::pending::<()>()).await;
        }
        tokio::time::sleep(std::time::Duration::from_secs(1)).await;
    }
}

/// Tells each feed of what other processes have written to it.
async fn relay_changes(app: Arc<App>) {
    let (mut bell, mut pulse, mut revisions) = (app.store.bell(), None, HashMap::new());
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
        bell.rung(&app.clock).await;
    }
}

/// Publishes zeroings and expiries on time, whether or not anyone asks.
async fn keep_up<K: Kind>(feed: &Feed<K>, loading: &Semaphore) {
    let mut changes = feed.changes();
    let _ = async { (loading.acquire().await, feed.view().await) }.await;
    loop {
        let next = async {
            feed.date().await?;
            Ok::<_, Error>(feed.upkeep_due(&feed.reviewed().await?))
        };
        let next = next.await.inspect_err(|error| tracing::error!(feed = %feed.id, "{error}"));
        tokio::select! {
            _ = changes.changed() => {}
            () = feed.clock.pause_towards(next.unwrap_or(Some(feed.clock.now() + chrono::TimeDelta::seconds(5)))) => {}
        }
    }
}
