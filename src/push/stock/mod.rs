//! Pushes a stock, in batches.
//!
//! A [`wish::Wish`] is what a reference should be, and its [`listing::Listing`], kept in the
//! [`Journal`], what pass Culture has. The [`Plan`] is their difference. [`Work`] is one stage of a
//! push: `send` carries the plan out, and `look` and `read_back` correct the journal from what pass
//! Culture shows. A film, a score or an audio book differs only by its [`listing::Route`]: it has an
//! offer of our own, which is written `singly`.

mod answer;
mod board;
mod bookings;
mod journal;
mod listing;
mod look;
mod notes;
mod plan;
mod read_back;
mod send;
mod singly;
mod wish;

use std::collections::BTreeSet;
use std::sync::Arc;

use adapters::Ean;
use language::message;

use super::feed::{FeedJob, Push};
use super::{LOOK_AGAIN, Mode, QUEUE_TIME, Reach, Step};
use crate::alert::{Alert, PushFault};
use crate::booking::Ledger;
use crate::clock::Time;
use crate::error;
use crate::feed::View;
use crate::passculture::{Accessibility, Errand, Result};
use crate::stock::{Line, Shelf, Stocks};
use crate::store::Store;
use bookings::Bookings;
use journal::Journal;
use listing::Certainty;
use notes::VenueNotes;
use plan::{Looks, Plan, Purpose, Situation, Write};
use wish::Limits;

pub(crate) use board::{Listed, listed};

const NOTES: &str = "read-back";
/// Every shop has a few articles with no price.
const UNPRICED_TOLERATED: usize = 20;

/// What a push remembers from one stage to the next.
#[derive(Default)]
pub(crate) struct Memory {
    looks: Looks,
    /// Whether all the venue's offers have just been listed, so that any other is known to be none.
    has_listed: bool,
    has_looked_briefly: bool,
    queued: BTreeSet<Ean>,
    /// The venue's, once an offer of our own has needed it.
    accessibility: Option<Accessibility>,
}

/// One stage of a push, under the feed's lock.
struct Work<'j, 'a> {
    job: &'j mut FeedJob<'a, Stocks>,
    journal: Journal<'a>,
    notes: VenueNotes,
    stored_notes: VenueNotes,
    view: Option<View<Stocks>>,
    shelf: Arc<Shelf>,
    bookings: Bookings,
}

impl Push for Stocks {
    const SCOPE: &str = "stock";
    type Memory = Memory;

    /// While it waits for a desk, it still sends what is urgent.
    async fn send(job: &mut FeedJob<'_, Self>, reach: Reach) -> Result<()> {
        let client = job.client;
        let mut desk = (reach == Reach::All).then(|| client.free_desk(Errand::Routine)).flatten();
        let mut routine_desk = std::pin::pin!(client.desk(Errand::Routine));
        loop {
            let (within, desk_in_use) = match desk.take() {
                Some(desk) => (Reach::All, desk),
                None => (Reach::Urgent, client.desk(Errand::Pressing).await),
            };
            let mut work = Work::open(job).await?;
            if work.job.mode == Mode::WithdrawUnknown {
                work.adopt_unknown().await?;
            }
            let outcome = work.send(within).await;
            let (view, needs_a_survey) = (work.view.clone(), work.needs_a_survey());
            work.close().await?;
            drop(desk_in_use);
            outcome?;
            if within == reach || job.summary.waiting == 0 && !needs_a_survey {
                return Ok(());
            }
            let (clock, due) = (&job.app.clock, job.summary.due);
            let wait = async {
                tokio::select! {
                    desk = &mut routine_desk => Ok(Some(desk)),
                    () = clock.wait(clock.now(), due) => Ok(None),
                }
            };
            desk = job.unless_overtaken(view.as_ref(), wait).await?.flatten();
        }
    }

    async fn read_back(job: &mut FeedJob<'_, Self>) -> Result<()> {
        let _desk = match job.client.free_desk(Errand::Routine) {
            Some(desk) => desk,
            None if job.mode.is_thorough() => job.client.desk(Errand::Routine).await,
            None => {
                job.summary.deferred_until = Some(job.app.clock.now() + LOOK_AGAIN);
                return Ok(());
            }
        };
        let mut work = Work::open(job).await?;
        let outcome = work.read_back().await;
        work.close().await?;
        outcome
    }

    async fn preview(job: &mut FeedJob<'_, Self>) -> Result<()> {
        let work = Work::open(job).await?;
        let plan = work.situation().plan();
        let step = |&Write { ean, wish, .. }: &Write| Step::SendLine {
            ean,
            copies: wish.quantity,
            price: wish.price,
        };
        job.summary.steps = plan.writes.iter().map(step).collect();
        job.summary.sent = plan.writes.len();
        job.summary.refused = plan.refused;
        Ok(())
    }

    async fn offers_on_sale(
        store: &Store,
        scope: &str,
        ledger: &Ledger,
        now: Time,
    ) -> error::Result<usize> {
        let bookings = Bookings::new(ledger, ledger.movements.revision(), std::iter::empty());
        let listings = Journal::load(store, scope.into()).await?.listings;
        let is_on_sale = |&(&ean, listing): &(&Ean, &listing::Listing)| {
            let listing = listing.after(bookings.movements(ean));
            let has_no_limit =
                listing.offer.is_some_and(|offer| offer.booking_limit_datetime.is_none());
            // A cancellation would put it back on sale.
            let could_reopen =
                has_no_limit && listing.obstacle.is_none() && bookings.are_open_on(ean);
            listing.is_on_sale(now) || could_reopen
        };
        Ok(listings.iter().filter(is_on_sale).count())
    }
}

impl<'j, 'a> Work<'j, 'a> {
    async fn open(job: &'j mut FeedJob<'a, Stocks>) -> Result<Self> {
        let notes: VenueNotes = super::notes::load(job.app, job.venue.siret, NOTES).await?;
        let mut work = Self {
            journal: Journal::load(&job.app.store, job.scope()).await?,
            stored_notes: notes.clone(),
            notes,
            view: None,
            shelf: Arc::default(),
            bookings: Bookings::default(),
            job,
        };
        work.refresh().await?;
        Ok(work)
    }

    /// Takes in what others may have changed: the snapshot, the bookings, a withdrawal.
    async fn refresh(&mut self) -> Result<()> {
        self.view = self.job.refresh().await?;
        let ledger = self.job.ledger().await?;
        if let Some((feed, view)) = self.job.feed.zip(self.view.as_ref()) {
            self.bookings =
                Bookings::new(&ledger, view.state.bookings_heard, feed.step(view).held());
            self.shelf = view.snapshot.clone();
        }
        Ok(())
    }

    fn now(&self) -> Time {
        self.job.app.clock.now()
    }

    fn situation(&self) -> Situation<'_> {
        let lease = self.job.feed.and_then(|feed| feed.config.kind.lease);
        Situation {
            siret: self.job.venue.siret,
            shelf: &self.shelf,
            listings: &self.journal.listings,
            bookings: &self.bookings,
            hearing: self.job.hearing(),
            looks: &self.job.memory.looks,
            purpose: match self.job.mode {
                Mode::WithdrawUnknown => Purpose::WithdrawOnly(&self.notes.unknown),
                _ if self.job.is_withdrawn() => Purpose::Withdraw,
                Mode::Republish => Purpose::Republish,
                _ => Purpose::Sell,
            },
            now: self.now(),
            limits: Limits { now: self.job.client.now(), lease },
        }
    }

    fn is_in_the_source(&self, ean: Ean) -> bool {
        !self.shelf.reference(ean).iter().all(Line::is_gone)
    }

    async fn save_notes(&mut self) -> Result<()> {
        self.stored_notes.clone_from(&self.notes);
        Ok(super::notes::save(self.job.app, self.job.venue.siret, NOTES, &self.notes).await?)
    }

    /// Sums up how things stand, and when there will be more to do.
    async fn close(mut self) -> Result<()> {
        self.journal.compact().await?;
        let plan = self.situation().plan();
        self.notes.forget_late_ones_seen_right(self.now());
        self.notes.unknown.retain(|ean| !self.journal.listings.contains_key(ean));
        if self.is_surveyed() {
            self.notes.began_turned_off &= plan.turned_off > 0;
            self.notes.began_with_unknown &= !self.notes.unknown.is_empty();
        }
        if self.notes != self.stored_notes {
            self.save_notes().await?;
        }
        self.job.summary.troubles = self.troubles(&plan);
        self.job.summary.due = self.next_try(&plan);
        self.job.summary.read_back_due = self.read_back_due();
        self.job.summary.waiting = plan.writes.len() + plan.held_back;
        self.job.summary.queued = self.job.memory.queued.len();
        self.job.summary.unknown = self.notes.unknown.iter().map(Ean::to_string).collect();
        self.job.summary.refused = plan.refused;
        Ok(())
    }

    /// To look again at what is in doubt, to repeat what was refused, or to renew the leases.
    fn next_try(&self, plan: &Plan) -> Option<Time> {
        let now = self.now();
        let has_doubts = self.journal.listings.keys().any(|&ean| self.is_in_doubt(ean));
        let look_again = has_doubts.then_some(now + LOOK_AGAIN);
        let by_our_clock = |due: Time| now + (due - self.job.client.now());
        let renewal = plan.next_renewal.map(by_our_clock).filter(|&due| due > now);
        let retries = self.journal.listings.values().filter_map(listing::Listing::retry_due);
        look_again.into_iter().chain(renewal).chain(retries.filter(|&due| due > now)).min()
    }

    fn is_in_doubt(&self, ean: Ean) -> bool {
        let listing = self.situation().listing(ean);
        listing.is_in_doubt() && listing.obstacle.is_none()
    }

    fn troubles(&self, plan: &Plan) -> Vec<Alert> {
        let mut troubles = Vec::new();
        let is_mostly_off = plan.turned_off * 2 > plan.offers;
        if plan.turned_off > 0 && (self.notes.began_turned_off || is_mostly_off) {
            troubles.push(Alert::TurnedOff { count: plan.turned_off, out_of: plan.offers });
        }
        if self.notes.began_with_unknown {
            troubles.push(Alert::UnknownOffers { count: self.notes.unknown.len() });
        }
        if let count @ 1.. = self.notes.never_applied() {
            let reason = message!("upserts_not_applied", count);
            troubles.push(Alert::PushRefused { reason, cause: PushFault::Unapplied });
        }
        if plan.unpriced >= UNPRICED_TOLERATED && plan.unpriced * 2 > plan.in_stock {
            let reason = message!("stock_mostly_unpriced", count = plan.unpriced);
            troubles.push(Alert::PushRefused { reason, cause: PushFault::Unpriced });
        }
        troubles
    }

    /// When the oldest upsert that nobody has seen applied will have had its time.
    fn confirmation_due(&self) -> Option<Time> {
        let sent = self.journal.listings.values().filter(|one| one.certainty == Certainty::Sent);
        sent.map(|listing| listing.at.min(self.now()) + QUEUE_TIME).min()
    }
}
