//! What is remembered of a feed's reads. Pure; stored as JSON.

use std::num::NonZeroU32;

use adapters::ReadError;
use serde::{Deserialize, Serialize};

use super::vigil::Vigil;
use crate::alert::Alert;
use crate::clock::Time;
use crate::snapshot::{Hold, Number};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct State {
    pub(crate) last_read: Option<Read>,
    pub(crate) last_good_read: Option<Time>,
    /// Reads in a row that failed or were held.
    pub(crate) bad_reads: u32,
    pub(crate) held: Option<Held>,
    /// Whether a rollback overrides the source, for as long as it reads as `digest`.
    pub(crate) rolled_back: bool,
    pub(crate) holds: Vec<Hold>,
    /// Of what the source gave when it was last read whole.
    pub(super) digest: Option<String>,
    /// The last snapshot that was stored whole. Upkeep stores only what has changed since.
    pub(super) base: Number,
    /// Whether an alert awaits its recovery.
    pub(super) alerted: bool,
    /// Whether this run of bad reads has had its alert of failure.
    failure_told: bool,
    pub(super) vigil: Vigil,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Read {
    /// Its rank among the feed's reads, from 1.
    pub(crate) number: u32,
    pub(crate) at: Time,
    #[serde(flatten)]
    pub(crate) outcome: Outcome,
    pub(crate) accepted: u64,
    pub(crate) rejected: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "outcome", rename_all = "snake_case")]
pub(crate) enum Outcome {
    Good,
    Held { reason: String },
    Failed { error: ReadError },
}

/// A read that is kept aside until it is approved, or until a later one is good.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Held {
    pub(crate) read: u32,
    pub(crate) at: Time,
    pub(crate) reason: String,
}

impl State {
    pub(super) fn next_read(&self) -> u32 {
        self.last_read.as_ref().map_or(1, |read| read.number.saturating_add(1))
    }

    pub(super) fn record(&mut self, read: Read, alert_after: NonZeroU32) -> Option<Alert> {
        // One dated by a clock that has since been set back would put off the zeroing.
        self.last_good_read = self.last_good_read.map(|at| at.min(read.at));
        let alert = match &read.outcome {
            Outcome::Good => self.recover(read.at),
            Outcome::Held { reason } => {
                let held = Held { read: read.number, at: read.at, reason: reason.clone() };
                self.bad_reads = self.bad_reads.saturating_add(1);
                self.held.replace(held).is_none().then(|| Alert::Held { reason: reason.clone() })
            }
            Outcome::Failed { error } => {
                self.bad_reads = self.bad_reads.saturating_add(1);
                let is_due = self.bad_reads >= alert_after.get()
                    && !std::mem::replace(&mut self.failure_told, true);
                is_due.then(|| Alert::BadReads { count: self.bad_reads, last: error.to_string() })
            }
        };
        self.alerted |= alert.as_ref().is_some_and(Alert::needs_action);
        self.last_read = Some(read);
        alert
    }

    /// The held read becomes a good one, as of when it was made.
    pub(super) fn approve(&mut self, held: &Held) -> Option<Alert> {
        match self.last_read.as_mut().filter(|read| read.number == held.read) {
            Some(read) => {
                read.outcome = Outcome::Good;
                self.recover(held.at)
            }
            // Later reads have failed, and still do.
            None => {
                (self.held, self.last_good_read) = (None, Some(held.at));
                None
            }
        }
    }

    fn recover(&mut self, at: Time) -> Option<Alert> {
        (self.held, self.last_good_read, self.bad_reads) = (None, Some(at), 0);
        self.failure_told = false;
        std::mem::take(&mut self.alerted).then_some(Alert::Recovered)
    }
}
