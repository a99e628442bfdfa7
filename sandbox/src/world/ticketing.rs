//! What is kept for the events whose tickets the provider issues.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use tokio::sync::Mutex;

pub(crate) struct Ticketing {
    /// By venue; the provider's own are under `None`.
    pub(crate) urls: BTreeMap<Option<i64>, Urls>,
    pub(crate) timeout: Duration,
    /// Tickets that were issued for nothing, and wait for the job that cancels them.
    pub(crate) orphans: Vec<Orphan>,
    pub(crate) locks: BTreeMap<Locked, Arc<Mutex<()>>>,
}

#[derive(Clone)]
pub(crate) struct Urls {
    pub(crate) booking: String,
    pub(crate) cancel: String,
}

pub(crate) struct Orphan {
    pub(crate) venue: i64,
    pub(crate) date: i64,
    pub(crate) barcode: String,
}

/// What a call to the provider holds up. A date is always taken before a beneficiary.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Locked {
    Date(i64),
    Beneficiary(String),
}

impl Default for Ticketing {
    fn default() -> Self {
        Self {
            urls: BTreeMap::new(),
            timeout: Duration::from_secs(8),
            orphans: Vec::new(),
            locks: BTreeMap::new(),
        }
    }
}

impl Ticketing {
    pub(crate) fn is_calling(&self) -> bool {
        self.locks.values().any(|lock| lock.try_lock().is_err())
    }

    pub(crate) fn urls_for(&self, venue: i64) -> Option<&Urls> {
        self.urls.get(&Some(venue)).or(self.urls.get(&None))
    }
}
