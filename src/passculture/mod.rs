//! The client of pass Culture's public API: one for the push, the till and school offers.
//!
//! A [`Call`] waits for its turn under the rate limit, and is tried again where that is safe. An
//! [`Error`] always says whether pass Culture may have acted all the same.

mod addresses;
pub(crate) mod articles;
pub(crate) mod bookings;
mod call;
pub(crate) mod cinema;
mod desks;
mod error;
pub(crate) mod events;
mod pace;
pub(crate) mod products;
pub(crate) mod school;
pub(crate) mod signature;
pub(crate) mod text;
mod venues;

use std::collections::HashMap;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};

use chrono::{Datelike, NaiveDateTime, TimeDelta};
use serde::{Deserialize, Deserializer, de};

use crate::clock::{Clock, Time};
use crate::config::{Key, PassCulture};
use crate::store::Store;
use crate::venue::Siret;

pub(crate) use addresses::AddressId;
pub(crate) use desks::Errand;
pub(crate) use error::{Error, Refusal, Result};
pub(crate) use pace::Priority;
pub(crate) use venues::{Accessibility, LinkedVenue, VenueId};

const SKEW_BORNE: TimeDelta = TimeDelta::hours(1);

/// Its clones share everything but their manner.
#[derive(Clone)]
pub(crate) struct Client {
    pub(crate) settings: Arc<PassCulture>,
    /// `None` for `check`, which leaves no state behind.
    store: Option<Store>,
    clock: Clock,
    shared: Arc<Shared>,
    /// Those who wait for this key.
    queue: Arc<pace::Queue>,
    desks: Arc<desks::OfAKey>,
    manner: pace::Manner,
}

/// Among all keys.
#[derive(Default)]
struct Shared {
    /// Built at first need: most commands have none.
    http: OnceLock<reqwest::Client>,
    desks: desks::OfAllKeys,
    venue_ids: Mutex<HashMap<Siret, VenueId>>,
    /// How far the `Date` of the last reply was ahead of our clock.
    seconds_ahead: AtomicI64,
}

impl Client {
    pub(crate) fn new(settings: Arc<PassCulture>, store: Option<Store>, clock: Clock) -> Self {
        Self {
            settings,
            store,
            clock,
            shared: Arc::default(),
            queue: Arc::default(),
            desks: Arc::default(),
            manner: pace::Manner::default(),
        }
    }

    pub(crate) fn for_each(keys: &[Key], store: Option<&Store>, clock: &Clock) -> Vec<Self> {
        let shared = Arc::<Shared>::default();
        let client = |key: &Key| Self {
            shared: shared.clone(),
            ..Self::new(key.settings.clone(), store.cloned(), clock.clone())
        };
        keys.iter().map(client).collect()
    }

    fn lead(&self) -> TimeDelta {
        TimeDelta::seconds(self.shared.seconds_ahead.load(Relaxed))
    }

    /// The time by pass Culture's clock, which is the one that judges a booking limit.
    pub(crate) fn now(&self) -> Time {
        self.clock.now() + self.lead()
    }

    /// How far pass Culture's clock is ahead of ours, if so far that one of them is wrong.
    pub(crate) fn skew(&self) -> Option<TimeDelta> {
        Some(self.lead()).filter(|lead| lead.abs() > SKEW_BORNE)
    }
}

/// pass Culture's times are all in UTC, but only some of them say so.
pub(crate) fn utc<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> std::result::Result<Time, D::Error> {
    let text = String::deserialize(deserializer)?;
    let time = text.parse().or_else(|_| text.parse::<NaiveDateTime>().map(|time| time.and_utc()));
    time.ok()
        .filter(|time: &Time| (1970..10_000).contains(&time.year()))
        .ok_or_else(|| de::Error::custom("not a date"))
}
