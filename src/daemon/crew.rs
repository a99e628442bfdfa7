//! Shares the venues out among the nodes that would do the same for them.
//!
//! Each node holds one seat, which is a lock, and works out its share from the seats that are taken.
//! Each read and each push has a lock of its own, so two nodes that tend one venue for a moment, at a
//! handover or during a rollout, do no harm.

use std::any::Any;
use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use sha2::{Digest, Sha256};
use tokio::sync::Semaphore;
use tokio::task::{AbortHandle, JoinSet};

use super::tasks::{tend_the_installation, tend_venue};
use crate::app::App;
use crate::config::Venue;
use crate::error::Result;
use crate::feed::Feeds;
use crate::store::Lock;
use crate::venue::Siret;

/// More nodes only serve, until a seat is free.
const SEATS: usize = 16;
const GLANCE: Duration = Duration::from_millis(500);

type Seat = usize;
type Crash = Box<dyn Any + Send>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Duty {
    Venue(Siret),
    /// Alerts, and whatever else is done once for all.
    Installation,
}

impl Duty {
    /// Each venue ranks the seats in an order of its own. So a node that goes moves only its own
    /// share, and one that comes takes a little of each.
    fn seat(self, taken: &[Seat]) -> Option<Seat> {
        let seats = taken.iter().copied();
        match self {
            Self::Venue(siret) => {
                seats.max_by_key(|seat| Sha256::digest(format!("{siret}/{seat}")))
            }
            Self::Installation => seats.min(),
        }
    }
}

pub(super) async fn join(app: Arc<App>) {
    let seats = seat_names(&app);
    let mut is_standing_by = false;
    loop {
        match take_a_seat(&app, &seats).await {
            Ok(Some((seat, lock))) => {
                if let Ok(crash) = lock.during(do_a_share(&app, &seats, seat)).await {
                    std::panic::resume_unwind(crash);
                }
                tracing::warn!("this node has lost its share of the venues");
                is_standing_by = false;
            }
            Ok(None) if std::mem::replace(&mut is_standing_by, true) => {}
            Ok(None) => tracing::info!("others read and push; this node serves, and stands by"),
            Err(error) => tracing::warn!("a share of the venues cannot be asked for: {error}"),
        }
        tokio::time::sleep(GLANCE).await;
    }
}

/// A node that would leave part of a venue's work undone must take no share from those that do it.
fn seat_names(app: &App) -> Vec<String> {
    let work = |feeds: &Feeds| {
        let Venue { siret, push, bookings, stocks, events, school, .. } = &*feeds.venue;
        let has = [stocks.is_some(), events.is_some(), school.is_some()];
        format!("{siret} {push} {bookings} {has:?}")
    };
    let mut work = Vec::from_iter(app.venues.iter().map(work));
    work.sort();
    let first = format!("lead/{:08x}", crc32fast::hash(work.concat().as_bytes()));
    let others = (1..SEATS).filter(|_| app.store.is_remote()).map(|seat| format!("{first}/{seat}"));
    std::iter::once(first.clone()).chain(others).collect()
}

async fn take_a_seat(app: &App, seats: &[String]) -> Result<Option<(Seat, Lock)>> {
    for (seat, name) in seats.iter().enumerate() {
        if let Some(lock) = app.store.try_lock(name).await? {
            return Ok(Some((seat, lock)));
        }
    }
    Ok(None)
}

async fn do_a_share(app: &Arc<App>, seats: &[String], own: Seat) -> Crash {
    let reading_back = app.config.keys.iter().map(|_| Semaphore::new(1)).collect();
    let mut share = Share { app, reading_back, tasks: JoinSet::new(), running: HashMap::new() };
    let mut known = Vec::new();
    loop {
        let taken = if seats.len() > 1 { app.store.held_locks(seats).await } else { Ok(vec![own]) };
        if let Some(taken) = taken.ok().filter(|taken| *taken != known) {
            share.keep_to(|duty| duty.seat(&taken) == Some(own));
            if seats.len() > 1 {
                share.tell(taken.len());
            }
            known = taken;
        }
        if let Ok(crash) = tokio::time::timeout(GLANCE, share.first_crash()).await {
            return crash;
        }
    }
}

struct Share<'a> {
    app: &'a Arc<App>,
    /// For each key.
    reading_back: Arc<[Semaphore]>,
    tasks: JoinSet<()>,
    running: HashMap<Duty, AbortHandle>,
}

impl Share<'_> {
    /// A task that is stopped leaves what a kill would, and the next node finishes its work.
    fn keep_to(&mut self, is_ours: impl Fn(Duty) -> bool) {
        self.running.extract_if(|&duty, _| !is_ours(duty)).for_each(|(_, task)| task.abort());
        let venues = self.app.venues.iter().map(|feeds| Duty::Venue(feeds.venue.siret));
        for duty in venues.chain([Duty::Installation]).filter(|&duty| is_ours(duty)) {
            let (app, reading_back) = (self.app.clone(), self.reading_back.clone());
            self.running.entry(duty).or_insert_with(|| match duty {
                Duty::Venue(siret) => self.tasks.spawn(tend_venue(app, siret, reading_back)),
                Duty::Installation => self.tasks.spawn(tend_the_installation(app)),
            });
        }
    }

    fn tell(&self, nodes: usize) {
        let own = self.running.keys().filter(|duty| matches!(duty, Duty::Venue(_))).count();
        let all = self.app.venues.len();
        tracing::info!(nodes, "this node reads and pushes {own} of {all} venues");
    }

    async fn first_crash(&mut self) -> Crash {
        while let Some(ended) = self.tasks.join_next().await {
            if let Some(crash) = ended.err().and_then(|error| error.try_into_panic().ok()) {
                return crash;
            }
        }
        std::future::pending().await
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_are_even_and_a_death_moves_only_the_dead_nodes() {
        let venues = (0..900).map(|n| Duty::Venue(Siret::National(n)));
        for seat in 0..3 {
            let share = venues.clone().filter(|venue| venue.seat(&[0, 1, 2]) == Some(seat));
            assert!((250..350).contains(&share.count()));
        }
        let moved = venues.filter(|venue| venue.seat(&[0, 1, 2]) != venue.seat(&[0, 2]));
        assert!(moved.into_iter().all(|venue| venue.seat(&[0, 1, 2]) == Some(1)));
    }
}
