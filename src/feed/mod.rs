//! A feed at work: the I/O around the rules.
//!
//! A [`Feed`] keeps a [`View`] of its stored state in memory, and confirms it with the store
//! before every use. Each change is decided on a view, by pure code, and committed only if the
//! view still stands; otherwise it is decided again. So the daemon and any number of commands
//! may work on one feed at once, and none waits for another's slow source.

mod change;
mod freshness;
mod history;
mod read;
mod rehearsal;
mod serving;
mod state;
mod status;
mod sync;
mod titles;
mod upload;
mod view;

use std::sync::Arc;

use tokio::sync::watch;

use crate::clock::Clock;
use crate::config::{FeedConfig, Venue};
use crate::programme::Events;
use crate::snapshot::Kind;
use crate::stock::Stocks;
use crate::store::Store;
use crate::venue::{FeedId, FeedKind};

pub(crate) use change::restored;
pub(crate) use history::{Overtaken, Pending};
pub(crate) use read::{Attempt, read};
pub(crate) use rehearsal::{Allowance, Rehearsal, Remapping};
pub(crate) use state::{Held, Outcome, Read};
pub(crate) use status::{Health, Status};
pub(crate) use sync::{Synced, in_a_place};
pub(crate) use upload::Sent;
pub(crate) use view::View;

pub(crate) struct Feed<K: Kind> {
    pub(crate) id: FeedId,
    pub(crate) venue: Arc<Venue>,
    pub(crate) config: Arc<FeedConfig<K>>,
    pub(crate) clock: Clock,
    store: Store,
    memory: view::Memory<K>,
    serving: serving::Serving,
    changed: watch::Sender<()>,
}

/// The feeds of one venue.
#[derive(Clone)]
pub(crate) struct Feeds {
    pub(crate) venue: Arc<Venue>,
    pub(crate) stocks: Option<Arc<Feed<Stocks>>>,
    pub(crate) events: Option<Arc<Feed<Events>>>,
}

#[derive(Clone)]
pub(crate) enum AnyFeed {
    Stocks(Arc<Feed<Stocks>>),
    Events(Arc<Feed<Events>>),
}

/// Runs generic code on a feed of any kind.
macro_rules! with_feed {
    ($any:expr, |$feed:ident| $body:expr) => {
        match $any {
            $crate::feed::AnyFeed::Stocks($feed) => $body,
            $crate::feed::AnyFeed::Events($feed) => $body,
        }
    };
}
pub(crate) use with_feed;

impl<K: Kind> Feed<K> {
    fn new(
        venue: &Arc<Venue>,
        config: &Arc<FeedConfig<K>>,
        store: &Store,
        clock: &Clock,
    ) -> Arc<Self> {
        Arc::new(Self {
            id: FeedId { siret: venue.siret, kind: K::KIND },
            venue: venue.clone(),
            config: config.clone(),
            clock: clock.clone(),
            store: store.clone(),
            memory: view::Memory::default(),
            serving: serving::Serving::default(),
            changed: watch::Sender::default(),
        })
    }

    /// Tells of each write to the feed from now on: at once if this process made it, and
    /// otherwise when the daemon notices and calls `announce`.
    pub(crate) fn changes(&self) -> watch::Receiver<()> {
        self.changed.subscribe()
    }

    pub(crate) fn announce(&self) {
        self.changed.send_replace(());
    }
}

impl Feeds {
    pub(crate) fn new(venue: &Arc<Venue>, store: &Store, clock: &Clock) -> Self {
        Self {
            venue: venue.clone(),
            events: venue.events.as_ref().map(|config| Feed::new(venue, config, store, clock)),
            stocks: venue.stocks.as_ref().map(|config| Feed::new(venue, config, store, clock)),
        }
    }

    /// The kind of its feed, if it has but one.
    pub(crate) fn only_kind(&self) -> Option<FeedKind> {
        let stocks = self.stocks.as_ref().map(|feed| feed.id.kind);
        stocks.xor(self.events.as_ref().map(|feed| feed.id.kind))
    }

    pub(crate) fn each(&self) -> impl Iterator<Item = AnyFeed> + use<> {
        self.stocks
            .clone()
            .map(AnyFeed::Stocks)
            .into_iter()
            .chain(self.events.clone().map(AnyFeed::Events))
    }
}

impl AnyFeed {
    pub(crate) fn id(&self) -> FeedId {
        with_feed!(self, |feed| feed.id)
    }
}
