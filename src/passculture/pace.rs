//! A key's allowance of requests, and who gets it first.
//!
//! The count is kept in the store, for all processes together. Within one, requests queue by
//! [`Priority`]; between processes, the till and the read-back are kept apart by their shares.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use chrono::TimeDelta;
use language::message;
use secrecy::ExposeSecret;
use sha2::{Digest, Sha256};
use tokio::sync::{Mutex, watch};

use super::{Client, Error, Result};
use crate::config::PassCulture;

/// A minute, and some slack for a request that is slow to arrive.
const WINDOW: TimeDelta = TimeDelta::seconds(62);

/// Most pressing first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Priority {
    Till,
    /// Zeros, closures and lower counts, and what they need.
    Urgent,
    /// One that a push is waiting for.
    Poll,
    /// The polls that come round with time.
    Round,
    #[default]
    Change,
    ReadBack,
}

impl Priority {
    /// It may send while fewer requests than this have been made in the minute, by anyone.
    fn share_of(self, limit: u32) -> u32 {
        let in_the_background = limit - limit / 10;
        match self {
            Self::Till => limit,
            Self::Urgent | Self::Poll | Self::Change => in_the_background,
            // Both come in bursts, and a zero must find room.
            Self::Round | Self::ReadBack => in_the_background - in_the_background.div_ceil(4),
        }
        .max(1)
    }
}

/// How a client's requests go.
#[derive(Clone, Default)]
pub(super) struct Manner {
    pub(super) priority: Priority,
    /// With no room in the allowance, it is deferred rather than kept waiting.
    never_waits: bool,
    /// It gives up soon, since something pressing comes after it.
    pub(super) is_brief: bool,
    /// Whether the next request has been counted already.
    has_a_turn: Arc<AtomicBool>,
}

/// Equals go first come first served. Each feed has one request at a time, so venues take turns.
#[derive(Default)]
pub(super) struct Queue {
    waiting: watch::Sender<BTreeSet<(Priority, u64)>>,
    arrivals: AtomicU64,
    /// Held for as long as a 429 asks.
    gate: Mutex<()>,
}

/// Given up when dropped.
struct Place<'a>(&'a Queue, (Priority, u64));

impl Queue {
    fn join(&self, priority: Priority) -> Place<'_> {
        let rank = (priority, self.arrivals.fetch_add(1, Relaxed));
        self.waiting.send_if_modified(|waiting| {
            waiting.insert(rank);
            false
        });
        Place(self, rank)
    }
}

impl Place<'_> {
    async fn reach_the_head(&self) {
        let mut waiting = self.0.waiting.subscribe();
        let _ = waiting.wait_for(|waiting| waiting.first() == Some(&self.1)).await;
    }
}

impl Drop for Place<'_> {
    fn drop(&mut self) {
        self.0.waiting.send_if_modified(|waiting| waiting.remove(&self.1));
    }
}

impl Client {
    pub(crate) fn at(&self, priority: Priority) -> Self {
        Self { manner: Manner { priority, ..Manner::default() }, ..self.clone() }
    }

    pub(crate) fn without_waiting(mut self) -> Self {
        self.manner.never_waits = true;
        self
    }

    pub(crate) fn briefly(mut self) -> Self {
        self.manner.is_brief = true;
        self
    }

    /// Waits now for the turn of the next request, so that what it says can be decided after.
    pub(crate) async fn with_a_turn(mut self) -> Result<Self> {
        self.await_turn().await?;
        self.manner.has_a_turn = Arc::new(true.into());
        Ok(self)
    }

    /// What the store counts this key's requests under, however each process's settings name it.
    fn allowance(&self) -> String {
        let key = self.settings.api_key.as_ref().and_then(|key| key.read().ok());
        key.map(|key| hex::encode(&Sha256::digest(key.expose_secret())[..8])).unwrap_or_default()
    }

    pub(super) async fn await_turn(&self) -> Result<()> {
        let Manner { priority, never_waits, ref has_a_turn, .. } = self.manner;
        let Some(store) = self.store.as_ref().filter(|_| !has_a_turn.swap(false, Relaxed)) else {
            return Ok(());
        };
        let share = priority.share_of(self.settings.requests_per_minute);
        let allowance = self.allowance();
        let spend = || store.spend_request(&allowance, self.clock.now(), WINDOW, share);
        if priority == Priority::Till {
            // A cashier is better told at once than kept waiting; nor does a full disk stop a sale.
            return match spend().await {
                Ok(Some(_)) => Err(Error::Unsent(message!("allowance_spent"))),
                Ok(None) | Err(_) => Ok(()),
            };
        }
        let queue = &self.queue;
        if never_waits {
            // Whoever else waits does so for want of room, so there is no queue to jump.
            let is_open = queue.gate.try_lock().is_ok();
            let has_room = is_open && spend().await?.is_none();
            return has_room.then_some(()).ok_or(Error::Deferred(self.clock.now() + WINDOW));
        }
        let place = queue.join(priority);
        loop {
            place.reach_the_head().await;
            drop(queue.gate.lock().await);
            let Some(free) = spend().await? else { return Ok(()) };
            self.clock.pause_towards(Some(free)).await;
        }
    }

    /// After a 429 the whole queue waits, not only the request that met it.
    pub(super) async fn hold_queue(&self, wait: Duration) {
        let _closed = self.queue.gate.lock().await;
        self.clock.pause(wait).await;
    }
}

impl PassCulture {
    /// How often each of so many venues is polled: as `poll` says, unless that would take over
    /// half of the allowance.
    pub(crate) fn poll_interval(&self, venues: usize) -> TimeDelta {
        let polls_a_minute = Priority::Poll.share_of(self.requests_per_minute).div_ceil(2);
        let minutes = u32::try_from(venues).unwrap_or(u32::MAX) / polls_a_minute;
        let stretched = TimeDelta::minutes(i64::from(minutes) + 1);
        if TimeDelta::minutes(minutes.into()) > self.poll { stretched } else { self.poll }
    }
}
