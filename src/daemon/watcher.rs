//! Notices that a feed's file has changed and has settled.
//!
//! It polls. Exports often land on network shares, where the kernel reports nothing, and a file
//! has to be left to settle for longer than the period anyway.

use std::time::Duration;

use adapters::Stamp;
use chrono::TimeDelta;
use tokio::sync::Notify;

use crate::clock::Time;
use crate::feed::Feed;
use crate::snapshot::Kind;

const PERIOD: Duration = Duration::from_secs(2);

type Stamps = Vec<Option<Stamp>>;

pub(super) struct Watcher<'a, K: Kind> {
    feed: &'a Feed<K>,
    settling: Settling<Stamps>,
}

impl<'a, K: Kind> Watcher<'a, K> {
    pub(super) async fn start(feed: &'a Feed<K>) -> Self {
        // A share that hangs must not keep the first read from failing in its own time.
        let seen = tokio::time::timeout(PERIOD, stamps(feed)).await.unwrap_or_default();
        Self { feed, settling: Settling { seen, since: None } }
    }

    pub(super) async fn run(mut self, changed: &Notify) {
        let Feed { config, clock, .. } = self.feed;
        let period =
            PERIOD.min(config.settle.to_std().unwrap_or(PERIOD).max(Duration::from_millis(100)));
        if !config.watch {
            return;
        }
        loop {
            clock.pause(period).await;
            let stamps = stamps(self.feed).await;
            if self.settling.observe(stamps, clock.now(), config.settle) {
                changed.notify_one();
            }
        }
    }
}

async fn stamps<K: Kind>(feed: &Feed<K>) -> Stamps {
    let config = feed.config.clone();
    let stamps = move || config.sources.iter().map(|mapped| mapped.source.stamp()).collect();
    tokio::task::spawn_blocking(stamps).await.unwrap_or_default()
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
