//! One configuration, brought to life. A reload makes another.

use std::collections::HashMap;
use std::sync::Arc;

use language::message;
use tokio::sync::Semaphore;

use crate::clock::Clock;
use crate::config::{Config, Venue};
use crate::error::{Error, Result};
use crate::feed::{AnyFeed, Feeds, Sent, Synced, with_feed};
use crate::passculture::Client;
use crate::reloads::Reloads;
use crate::store::Store;
use crate::venue::Siret;

pub(crate) struct App {
    pub(crate) config: Config,
    pub(crate) store: Store,
    pub(crate) clock: Clock,
    /// In the order of the configuration.
    pub(crate) venues: Vec<Feeds>,
    /// One for each read that the service may make at once.
    pub(crate) reading_places: Semaphore,
    /// Mends are tried for one feed at a time, and keep no read waiting.
    pub(crate) mending_place: Semaphore,
    pub(crate) reloads: Reloads<Arc<Self>>,
    by_siret: HashMap<Siret, usize>,
    /// One for each key.
    clients: Vec<Client>,
}

impl App {
    pub(crate) async fn open(config: Config, clock: Clock) -> Result<Arc<Self>> {
        let store = Store::open(&config.state).await?;
        Ok(Self::new(config, store, clock))
    }

    pub(crate) fn new(config: Config, store: Store, clock: Clock) -> Arc<Self> {
        Arc::new(Self {
            venues: config.venues.iter().map(|venue| Feeds::new(venue, &store, &clock)).collect(),
            by_siret: config
                .venues
                .iter()
                .zip(0..)
                .map(|(venue, index)| (venue.siret, index))
                .collect(),
            clients: Client::for_each(&config.keys, Some(&store), &clock),
            reading_places: Semaphore::new(config.max_reads),
            mending_place: Semaphore::new(1),
            reloads: Reloads::new(),
            config,
            store,
            clock,
        })
    }

    pub(crate) fn venue(&self, siret: Siret) -> Option<&Feeds> {
        self.by_siret.get(&siret).map(|&index| &self.venues[index])
    }

    pub(crate) fn feeds(&self) -> impl Iterator<Item = AnyFeed> {
        self.venues.iter().flat_map(Feeds::each)
    }

    /// Has a feed keep and read an upload, to the end even if its sender hangs up.
    pub(crate) async fn receive(self: &Arc<Self>, feed: AnyFeed, sent: Sent) -> Result<Synced> {
        let app = self.clone();
        let read = tokio::spawn(async move {
            with_feed!(feed, |feed| feed.receive(sent, &app.reading_places).await)
        });
        read.await.map_err(Error::unforeseen)?
    }

    pub(crate) fn hears_bookings(&self, venue: &Feeds) -> bool {
        !self.clients.is_empty() && venue.venue.follows_bookings()
    }

    /// With no key, they are heard of only by notifications.
    pub(crate) fn polls_bookings(&self, venue: &Feeds) -> bool {
        let has_a_key = self.client_of(&venue.venue).is_ok_and(|c| c.settings.api_key.is_some());
        has_a_key && self.hears_bookings(venue)
    }

    /// For what all keys have in common: the host, the clock, the settings. It may have no key.
    pub(crate) fn client(&self) -> Result<&Client> {
        Ok(self.clients.first().ok_or(message!("needs_pass_culture"))?)
    }

    pub(crate) fn client_of(&self, venue: &Venue) -> Result<&Client> {
        Ok(self.clients.get(venue.key.0).ok_or(message!("needs_pass_culture"))?)
    }

    /// That of one venue; or else one for each key that some venue uses.
    pub(crate) fn clients(&self, venue: Option<&Venue>) -> Result<Vec<&Client>> {
        if let Some(venue) = venue {
            return Ok(vec![self.client_of(venue)?]);
        }
        let used = self.clients.iter().zip(&self.config.keys).filter(|(_, key)| key.venues > 0);
        let keyed = used.map(|(client, _)| client).filter(|one| one.settings.api_key.is_some());
        let keyed = Vec::from_iter(keyed);
        Ok(if keyed.is_empty() { vec![self.client()?] } else { keyed })
    }
}
