//! The service: its listeners, its signals, and what it tells systemd.
//!
//! A [`Service`] runs one configuration, and takes another on a reload. Its `tasks` keep every
//! node's views fresh. For its share of the venues, which the `crew` settles, they also run a `reader`
//! and a `pusher` for each feed, a `poller` for the bookings and the `school` offers. One node sends
//! the `alerts`.

mod alerts;
mod crew;
mod poller;
mod pusher;
mod reader;
mod retries;
mod school;
mod tasks;
mod watcher;

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use language::message;
use sd_notify::NotifyState;
use tokio::signal::unix::{SignalKind, signal};
use tokio::task::JoinSet;

use crate::app::App;
use crate::clock::Clock;
use crate::config::Config;
use crate::error::{Result, ensure};
use crate::http::Server;
use crate::{api, console};
use retries::Retries;

/// How long requests under way may take to finish once we are told to stop.
const GRACE: Duration = Duration::from_secs(5);

struct Service {
    app: Arc<App>,
    public: Server,
    console: Option<Server>,
    tasks: JoinSet<()>,
}

/// `load` gives the configuration, at start, on each SIGHUP and after a mend.
pub(crate) async fn serve(load: impl Fn() -> Result<Config>, clock: Clock) -> Result<()> {
    let mut terminate = signal(SignalKind::terminate())?;
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut hangup = signal(SignalKind::hangup())?;
    raise_file_limit();
    let mut service = Service::start(load()?, clock).await?;
    notify(&[NotifyState::Ready]);
    let watchdog = sd_notify::watchdog_enabled().map(|limit| limit / 3);

    let outcome = loop {
        let app = service.app.clone();
        tokio::select! {
            _ = terminate.recv() => break Ok(()),
            _ = interrupt.recv() => break Ok(()),
            _ = hangup.recv() => drop(service.take_up(&load).await),
            Some(asker) = app.reloads.next() => drop(asker.send(service.take_up(&load).await)),
            () = tokio::time::sleep(watchdog.unwrap_or_default()), if watchdog.is_some() => {
                // Through a worker, so that a runtime that is stuck stops the heartbeat.
                tokio::spawn(async { notify(&[NotifyState::Watchdog]) });
            }
            // A feed that is no longer tended would go stale in silence; systemd restarts us.
            Some(Err(_)) = service.tasks.join_next() => break Err(message!("task_crashed").into()),
        }
    };
    tracing::info!("stopping");
    notify(&[NotifyState::Stopping]);
    service.stop().await;
    outcome
}

impl Service {
    async fn start(config: Config, clock: Clock) -> Result<Self> {
        config.check_exposure()?;
        config.check_sirets()?;
        let app = App::open(config, clock).await?;
        let (api, pages) = routes(&app)?;
        let public = Server::start(&app.config.listener, api).await?;
        let console = match app.config.console.as_ref().zip(pages) {
            Some((settings, pages)) => Some(Server::start(&settings.listener, pages).await?),
            None => None,
        };
        if !matches!(app.clock, Clock::System) {
            tracing::warn!("FOURNISSEUR_CLOCK_FILE is set: the time is read from a file");
        }
        console.iter().for_each(|console| tracing::info!("the console is at {}", console.url));
        tracing::info!("listening on {}", public.url);
        Ok(Self { tasks: tasks::start(&app), app, public, console })
    }

    async fn take_up(&mut self, load: impl Fn() -> Result<Config>) -> Result<Arc<App>> {
        let now = NotifyState::monotonic_usec_now();
        notify(&[NotifyState::Reloading].into_iter().chain(now).collect::<Vec<_>>());
        let outcome = async { self.reload(load()?).await }.await;
        match &outcome {
            Ok(()) => tracing::info!("the configuration is reloaded"),
            Err(error) => tracing::error!("the old configuration stays in use: {error}"),
        }
        notify(&[NotifyState::Ready]);
        outcome.map(|()| self.app.clone())
    }

    /// All that can fail comes before the first change.
    async fn reload(&mut self, config: Config) -> Result<()> {
        let listeners = |config: &Config| {
            (
                config.listener.clone(),
                config.console.as_ref().map(|console| console.listener.clone()),
            )
        };
        ensure!(
            listeners(&config) == listeners(&self.app.config)
                && config.state == self.app.config.state,
            "reload_needs_restart"
        );
        config.check_exposure()?;
        config.check_sirets()?;
        let app = App::new(config, self.app.store.clone(), self.app.clock.clone());
        let (api, pages) = routes(&app)?;

        self.tasks.shutdown().await;
        self.public.serve(api);
        self.console.iter().zip(pages).for_each(|(console, pages)| console.serve(pages));
        (self.tasks, self.app) = (tasks::start(&app), app);
        Ok(())
    }

    async fn stop(mut self) {
        // A publication is one transaction, so cutting it short leaves nothing half done.
        self.tasks.shutdown().await;
        let console = async {
            if let Some(console) = &self.console {
                console.stop().await;
            }
        };
        let _ =
            tokio::time::timeout(GRACE, async { tokio::join!(self.public.stop(), console) }).await;
        let _ = tokio::time::timeout(GRACE, self.app.store.close()).await;
    }
}

fn routes(app: &Arc<App>) -> Result<(Router, Option<Router>)> {
    let pages = app.config.console.as_ref().map(|settings| console::router(app, settings));
    Ok((api::router(app)?, pages.transpose()?))
}

/// The usual 1024 is fewer than `max_connections`.
fn raise_file_limit() {
    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
    let Rlimit { current, maximum } = getrlimit(Resource::Nofile);
    let current = current.max(Some(maximum.unwrap_or(u64::MAX).min(1 << 16)));
    let _ = setrlimit(Resource::Nofile, Rlimit { current, maximum });
}

fn notify(states: &[NotifyState]) {
    if let Err(error) = sd_notify::notify(states) {
        tracing::warn!("systemd could not be notified: {error}");
    }
}
