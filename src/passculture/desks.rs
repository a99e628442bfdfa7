//! Bounds how many shops are pushed at once.
//!
//! A push needs its shop's whole journal in memory, and more pushes of one key would go no faster.
//! So the others wait with nothing loaded. What takes things off sale has desks of its own.

use tokio::sync::{Semaphore, SemaphorePermit};

use super::Client;

/// The desks for one errand: a key's, and the process's.
pub(super) type OfAKey = Desks<4>;
pub(super) type OfAllKeys = Desks<10>;

#[derive(Clone, Copy)]
pub(crate) enum Errand {
    Pressing,
    Routine,
}

pub(super) struct Desks<const COUNT: usize>([Semaphore; 2]);

impl<const COUNT: usize> Default for Desks<COUNT> {
    fn default() -> Self {
        Self([COUNT; 2].map(Semaphore::new))
    }
}

/// Given up when dropped.
pub(crate) struct Desk<'a> {
    _permits: [Option<SemaphorePermit<'a>>; 2],
}

impl Client {
    fn rooms(&self, errand: Errand) -> [&Semaphore; 2] {
        [&self.desks.0[errand as usize], &self.shared.desks.0[errand as usize]]
    }

    pub(crate) async fn desk(&self, errand: Errand) -> Desk<'_> {
        let [own, any] = self.rooms(errand);
        Desk { _permits: [own.acquire().await.ok(), any.acquire().await.ok()] }
    }

    pub(crate) fn free_desk(&self, errand: Errand) -> Option<Desk<'_>> {
        let [own, any] = self.rooms(errand);
        Some(Desk { _permits: [own.try_acquire().ok()?, any.try_acquire().ok()?].map(Some) })
    }
}
