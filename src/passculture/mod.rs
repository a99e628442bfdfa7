//! The client of pass Culture's public API: one for the push, the till and school offers.
//!
//! A [`Call`] waits for its turn under the rate limit, and is tried again where that is safe. An
//! [`Error`] always says whether pass Culture may have acted all the same.

pub(crate) mod bookings;
mod call;
mod error;
pub(crate) mod events;
mod pace;
pub(crate) mod products;
pub(crate) mod school;
mod venues;

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use chrono::{Datelike, NaiveDateTime};
use serde::{Deserialize, Deserializer, de};

use crate::clock::{Clock, Time};
use crate::config::PassCulture;
use crate::store::Store;
use crate::venue::Siret;

pub(crate) use error::{Error, Refusal, Result};
pub(crate) use venues::VenueId;

pub(crate) struct Client {
    pub(crate) settings: Arc<PassCulture>,
    /// `None` for `check`, which leaves no state behind.
    store: Option<Store>,
    clock: Clock,
    /// Built at first need: most commands have none.
    http: OnceLock<reqwest::Client>,
    queue: pace::Queue,
    venue_ids: Mutex<HashMap<Siret, VenueId>>,
}

impl Client {
    pub(crate) fn new(settings: Arc<PassCulture>, store: Option<Store>, clock: Clock) -> Self {
        Self {
            settings,
            store,
            clock,
            http: OnceLock::new(),
            queue: pace::Queue::default(),
            venue_ids: Mutex::default(),
        }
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
