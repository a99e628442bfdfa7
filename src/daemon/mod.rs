//! The service: serves the API, and keeps every feed fresh.

mod poller;
mod pusher;
mod reader;
mod retries;
mod school;
mod watcher;

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result};
use axum::serve::ListenerExt;
use sd_notify::NotifyState;
use tokio::net::TcpListener;
use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::{Notify, oneshot};
use tokio::task::JoinSet;

use crate::api;
use crate::app::App;
use crate::clock::Clock;
use crate::config::Config;
use crate::feed::{Feed, with_feed};
use crate::push::Push;
use crate::snapshot::Kind;
use retries::Retries;

/// How long requests under way may take to finish once we are told to stop.
const GRACE: Duration = Duration::from_secs(5);

pub(crate) async fn serve(config: Config, clock: Clock) -> Result<()> {
    let (mut terminate, mut interrupt) =
        (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    config.check_exposure()?;
    let app = App::open(config, clock).await?;
    let (config, router) = (&app.config, api::router(&app)?);
    let listener = TcpListener::bind(config.listen).await.with_context(|| {
        format!(
            "{} cannot be listened on. Stop what is using it, or change `listen`",
            config.listen
        )
    })?;
    if !matches!(app.clock, Clock::System) {
        tracing::warn!("FOURNISSEUR_CLOCK_FILE is set: the time is read from a file");
    }
    tracing::info!("listening on http://{}", listener.local_addr()?);

    let mut tasks = JoinSet::new();
    for feed in app.feeds() {
        let app = app.clone();
        tasks.spawn(async move { with_feed!(feed, |feed| tend(&app, &feed).await) });
    }
    for venue in app.venues.clone() {
        let app = app.clone();
        tasks.spawn(async move {
            tokio::join!(poller::run(&app, &venue), school::run(&app, &venue.venue));
        });
    }
    tasks.spawn(relay_changes(app.clone()));
    let (stop, stopped) = oneshot::channel::<()>();
    let listener = listener.tap_io(|stream| drop(stream.set_nodelay(true)));
    let server =
        axum::serve(listener, router).with_graceful_shutdown(async { drop(stopped.await) });
    let server = tokio::spawn(server.into_future());
    notify(NotifyState::Ready);

    let outcome = tokio::select! {
        _ = terminate.recv() => Ok(()),
        _ = interrupt.recv() => Ok(()),
        // A feed that is no longer tended would go stale in silence; systemd restarts us.
        Some(Err(error)) = tasks.join_next() => Err(error).context("a feed's task crashed"),
    };
    tracing::info!("stopping");
    notify(NotifyState::Stopping);
    drop(stop);
    // A publication is one transaction, so cutting it short leaves nothing half done.
    tasks.shutdown().await;
    let _ = tokio::time::timeout(GRACE, server).await;
    let _ = tokio::time::timeout(GRACE, app.store.close()).await;
    outcome
}

fn notify(state: NotifyState) {
    if let Err(error) = sd_notify::notify(&[state]) {
        tracing::warn!("systemd could not be notified: {error}");
    }
}

/// Side by side, so that a source that hangs does not put off its own zeroing.
async fn tend<K: Push>(app: &App, feed: &Feed<K>) {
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
    tokio::join!(reader::run(feed, &changed), watch, keep_up(feed), push);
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
            anyhow::Ok(feed.upkeep_due(&feed.current().await?))
        };
        let next = next.await.inspect_err(|error| tracing::error!(feed = %feed.id, "{error:#}"));
        tokio::select! {
            _ = changes.changed() => {}
            () = feed.clock.pause_towards(next.unwrap_or_default()) => {}
        }
    }
}
