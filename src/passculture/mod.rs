//! The client of pass Culture's public API: one for the push, the till and school offers.
//!
//! A [`Call`] waits for its turn under the rate limit, and is tried again where that is safe. An
//! [`Error`] always says whether pass Culture may have acted all the same.

mod call;
mod error;
pub(crate) mod events;
mod pace;
pub(crate) mod products;
mod venues;

use std::sync::{Arc, OnceLock};

use crate::clock::Clock;
use crate::config::PassCulture;
use crate::store::Store;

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
}

impl Client {
    pub(crate) fn new(settings: Arc<PassCulture>, store: Option<Store>, clock: Clock) -> Self {
        Self { settings, store, clock, http: OnceLock::new(), queue: pace::Queue::default() }
    }
}
