//! Notices that a file has changed and has settled.
//!
//! It polls. Exports often land on network shares, where the kernel reports nothing, and a file
//! has to be left to settle for longer than the period anyway.

use std::sync::Arc;
use std::time::Duration;

use adapters::Stamp;
use chrono::TimeDelta;
use tokio::sync::Notify;

use crate::clock::{Clock, Time};

const PERIOD: Duration = Duration::from_secs(2);

type Stamps = Vec<Option<Stamp>>;

pub(super) struct Watcher {
    look: Arc<dyn Fn() -> Stamps + Send + Sync>,
    settling: Settling<Stamps>,
}

impl Watcher {
    /// To be started before the first read, or a change between the two would go unseen.
    pub(super) async fn start(look: impl Fn() -> Stamps + Send + Sync + 'static) -> Self {
        let mut watcher =
            Self { look: Arc::new(look), settling: Settling { seen: Vec::new(), since: None } };
        // A share that hangs must not keep the first read from failing in its own time.
        watcher.settling.seen =
            tokio::time::timeout(PERIOD, watcher.stamps()).await.unwrap_or_default();
        watcher
    }

    pub(super) async fn run(mut self, clock: &Clock, settle: TimeDelta, changed: &Notify) {
        let period = PERIOD.min(settle.to_std().unwrap_or(PERIOD).max(Duration::from_millis(100)));
        loop {
            clock.pause(period).await;
            let stamps = self.stamps().await;
            if self.settling.observe(stamps, clock.now(), settle) {
                changed.notify_one();
            }
        }
    }

    async fn stamps(&self) -> Stamps {
        let look = self.look.clone();
        tokio::task::spawn_blocking(move || look()).await.unwrap_or_default()
    }
}

struct Settling<T> {
    seen: T,
    /// When `seen` was first seen, unless it has been announced.
    since: Option<Time>,
}

impl<T: PartialEq> Settling<T> {
    /// True once for each change, when it has stayed still for `settle`.
    fn observe(&mut self, value: T, now: Time, settle: TimeDelta) -> bool {
        if value != self.seen {
            *self = Self { seen: value, since: Some(now) };
        }
        self.since.take_if(|since| (now - *since).abs() >= settle).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_growing_file_is_announced_once_it_stays_still() {
        let mut settling = Settling { seen: 0, since: None };
        let sizes = [(0, 0), (20, 0), (22, 1), (30, 2), (38, 2), (40, 2), (60, 2)];
        let announced = sizes.map(|(second, size)| {
            settling.observe(
                size,
                Time::UNIX_EPOCH + TimeDelta::seconds(second),
                TimeDelta::seconds(10),
            )
        });
        assert_eq!(announced, [false, false, false, false, false, true, false]);
    }
}
