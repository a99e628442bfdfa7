//! The rate limit. It is per key, so the count is kept in the store, for all processes together.

use std::time::Duration;

use chrono::TimeDelta;
use tokio::sync::Mutex;

use super::{Client, Error, Result};

/// A minute, and some slack for a request that is slow to arrive.
const WINDOW: TimeDelta = TimeDelta::seconds(62);
/// The share of the limit that only the till may use.
const TILL_PERCENT: u32 = 10;

/// Background requests queue here, first come first served. Each feed has one at a time, so
/// venues take turns however much one of them has to send.
#[derive(Default)]
pub(super) struct Queue(Mutex<()>);

impl Client {
    pub(super) async fn await_turn(&self, is_for_the_till: bool) -> Result<()> {
        let Some(store) = &self.store else { return Ok(()) };
        let limit = self.settings.requests_per_minute;
        if is_for_the_till {
            // A cashier is better told at once than kept waiting; nor does a full disk stop a sale.
            let is_spent =
                matches!(store.spend_request(self.clock.now(), WINDOW, limit).await, Ok(Some(_)));
            return if is_spent {
                Err(Error::Unsent("too many requests this minute".into()))
            } else {
                Ok(())
            };
        }
        let _head = self.queue.0.lock().await;
        let budget = limit - limit.saturating_mul(TILL_PERCENT) / 100;
        while let Some(free) = store.spend_request(self.clock.now(), WINDOW, budget).await? {
            self.clock.pause_towards(Some(free)).await;
        }
        Ok(())
    }

    /// After a 429 the whole queue waits, not only the request that met it.
    pub(super) async fn hold_queue(&self, wait: Duration) {
        let _head = self.queue.0.lock().await;
        self.clock.pause(wait).await;
    }
}
