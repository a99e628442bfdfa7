//! What the commands share: the configuration, the state, the choice of feeds, the output.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use language::{Language, Message, message};

use super::Out;
use crate::app::App;
use crate::clock::Clock;
use crate::config::{Config, SYSTEM_CONFIG, Venue};
use crate::error::{Result, bail, ensure};
use crate::feed::{AnyFeed, Feeds, with_feed};
use crate::passculture::Client;
use crate::push::withdrawal;
use crate::venue::{FeedKind, Siret};
use crate::{courier, vitals};

pub(super) struct Context {
    config: Option<PathBuf>,
    app: Option<Arc<App>>,
    pub(super) clock: Clock,
    pub(super) out: Out,
}

// Which feeds a command is about.
#[derive(clap::Args)]
pub(super) struct Choice {
    #[arg(value_name = "SIRET")]
    siret: Option<Siret>,
    #[arg(long, value_name = "SIRET", conflicts_with = "siret")]
    venue: Option<Siret>,
    #[arg(long)]
    stocks: bool,
    #[arg(long, conflicts_with = "stocks")]
    events: bool,
}

impl Choice {
    pub(super) fn siret(&self) -> Option<Siret> {
        self.siret.or(self.venue)
    }

    pub(super) fn wants(&self, kind: Option<FeedKind>) -> bool {
        (!self.stocks || kind == Some(FeedKind::Stocks))
            && (!self.events || kind == Some(FeedKind::Events))
    }
}

impl Context {
    pub(super) fn new(config: Option<PathBuf>, language: Language) -> Self {
        Self { config, app: None, clock: Clock::from_env(), out: Out::new(language) }
    }

    pub(super) fn named_config(&self) -> Option<&Path> {
        self.config.as_deref()
    }

    pub(super) fn config(&self) -> Result<Config> {
        let defaults = ["fournisseur.toml", SYSTEM_CONFIG].map(Path::new);
        let found = || defaults.into_iter().find(|path| path.exists()).unwrap_or(defaults[0]);
        Config::load(self.config.as_deref().unwrap_or_else(|| found()))
    }

    pub(super) async fn app(&mut self) -> Result<Arc<App>> {
        if let Some(app) = &self.app {
            return Ok(app.clone());
        }
        Ok(self.app.insert(App::open(self.config()?, self.clock.clone()).await?).clone())
    }

    /// The venue of that SIRET, or else all of them.
    pub(super) async fn venues(&mut self, siret: Option<Siret>) -> Result<Vec<Feeds>> {
        let app = self.app().await?;
        let Some(siret) = siret else { return Ok(app.venues.clone()) };
        let venue = app.venue(siret).ok_or(message!("no_such_venue", siret))?;
        Ok(vec![venue.clone()])
    }

    /// Where an address is to be registered: for the venue of that SIRET, or else for every key.
    pub(super) async fn registrations(
        &mut self,
        siret: Option<Siret>,
    ) -> Result<Vec<(Client, Option<Arc<Venue>>)>> {
        let (app, venues) = (self.app().await?, self.venues(siret).await?);
        let venue = siret.and(venues.first()).map(|feeds| feeds.venue.clone());
        let clients = app.clients(venue.as_deref())?.into_iter();
        Ok(clients.map(|client| (client.clone(), venue.clone())).collect())
    }

    /// The chosen feeds: at least one.
    pub(super) async fn feeds(&mut self, choice: &Choice) -> Result<Vec<AnyFeed>> {
        let mut feeds: Vec<_> =
            self.venues(choice.siret()).await?.iter().flat_map(Feeds::each).collect();
        feeds.retain(|feed| choice.wants(Some(feed.id().kind)));
        ensure!(!feeds.is_empty(), "no_such_feed");
        Ok(feeds)
    }

    /// The one feed that is chosen.
    pub(super) async fn feed(&mut self, choice: &Choice) -> Result<AnyFeed> {
        only(self.feeds(choice).await?)
    }

    /// For those who run commands from cron, with no service. What fails waits for the next.
    pub(super) async fn send_alerts(&self) {
        let Some(app) = &self.app else { return };
        for feed in app.feeds() {
            if let Err(error) = with_feed!(&feed, |feed| feed.reviewed().await.map(drop)) {
                tracing::warn!(feed = %feed.id(), "{error}");
            }
        }
        let outcomes = [withdrawal::review(app).await, courier::deliver(app).await.map(drop)];
        for error in outcomes.into_iter().filter_map(Result::err) {
            tracing::warn!("alerts cannot be sent: {error}");
        }
    }

    pub(super) async fn send_heartbeat(&self) {
        if let Some(app) = &self.app
            && let Err(error) = vitals::beat(app).await
        {
            tracing::warn!("no heartbeat is sent: {error}");
        }
    }

    pub(super) async fn close(mut self) -> Result<()> {
        if let Some(app) = self.app {
            app.store.close().await;
        }
        Ok(self.out.flush()?)
    }
}

pub(super) fn only(feeds: Vec<AnyFeed>) -> Result<AnyFeed> {
    match <[AnyFeed; 1]>::try_from(feeds) {
        Ok([feed]) => Ok(feed),
        Err(feeds) => {
            let first = Message::list(feeds.iter().take(5).map(AnyFeed::id));
            bail!("several_feeds", count = feeds.len(), first)
        }
    }
}
