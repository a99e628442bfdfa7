//! The service: serves the API, and keeps every feed fresh.

mod reader;
mod watcher;

use std::time::Duration;

use anyhow::{Context, Result};
use axum::serve::ListenerExt;
use sd_notify::NotifyState;
use tokio::net::TcpListener;
use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::{Notify, oneshot};
use tokio::task::JoinSet;

use crate::api;
use crate::clock::Clock;
use crate::config::Config;
use crate::feed::{Feed, Feeds, with_feed};
use crate::snapshot::Kind;
use crate::store::Store;

/// How long requests under way may take to finish once we are told to stop.
const GRACE: Duration = Duration::from_secs(5);

pub(crate) async fn serve(config: Config, clock: Clock) -> Result<()> {
    let (mut terminate, mut interrupt) =
        (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    config.check_exposure()?;
    let store = Store::open(&config.state).await?;
    let venues: Vec<_> =
        config.venues.iter().map(|venue| Feeds::new(venue, &store, &clock)).collect();
    let router = api::router(&venues, &store)?;
    let listener = TcpListener::bind(config.listen).await.with_context(|| {
        format!(
            "{} cannot be listened on. Stop what is using it, or change `listen`",
            config.listen
        )
    })?;
    if !matches!(clock, Clock::System) {
        tracing::warn!("FOURNISSEUR_CLOCK_FILE is set: the time is read from a file");
    }
    tracing::info!("listening on http://{}", listener.local_addr()?);

    let mut tasks = JoinSet::new();
    for feed in venues.iter().flat_map(Feeds::each) {
        tasks.spawn(async move { with_feed!(feed, |feed| tend(&feed).await) });
    }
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
    let _ = tokio::time::timeout(GRACE, store.close()).await;
    outcome
}

fn notify(state: NotifyState) {
    if let Err(error) = sd_notify::notify(&[state]) {
        tracing::warn!("systemd could not be notified: {error}");
    }
}

/// Side by side, so that a source that hangs does not put off its own zeroing.
async fn tend<K: Kind>(feed: &Feed<K>) {
    let changed = Notify::new();
    // Before the first read, or a change between the two would go unseen.
    let watcher = watcher::Watcher::start(feed).await;
    tokio::join!(reader::run(feed, &changed), watcher.run(&changed), keep_up(feed));
}

/// Publishes zeroings and expiries on time, whether or not anyone asks.
async fn keep_up<K: Kind>(feed: &Feed<K>) {
    loop {
        let next = async {
            feed.date().await?;
            anyhow::Ok(feed.upkeep_due(&feed.current().await?))
        };
        let next = next.await.inspect_err(|error| tracing::error!(feed = %feed.id, "{error:#}"));
        feed.clock.pause_towards(next.unwrap_or_default()).await;
    }
}
