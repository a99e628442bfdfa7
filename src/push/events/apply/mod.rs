//! Carries out the plan for one event.
//!
//! A [`Writer`] has its own copy of the offer, which each reply brings up to date. What takes
//! seats off sale is written first, then the `description`, then the other `dates`.

mod dates;
mod description;

use language::Say;

use super::key::OfferKey;
use super::offer::Offer;
use super::plan::Plan;
use super::wish::Wish;
use super::{TRIES, Work};
use crate::alert::PushFault;
use crate::passculture::{Client, Error, Priority, Result};
use crate::push::{Operation, Reach, Why};

/// Plans that are made from replies, while bookings keep crossing the writes.
const MOST_PLANS: usize = 5;

/// One event, being written.
struct Writer<'w, 'j, 'a> {
    work: &'w mut Work<'j, 'a>,
    client: Client,
    key: OfferKey,
    wish: &'w Wish<'w>,
    /// As the replies so far show it.
    offer: Offer,
}

impl Work<'_, '_> {
    pub(super) async fn push_event(
        &mut self,
        key: OfferKey,
        wish: &Wish<'_>,
        reach: Reach,
    ) -> Result<()> {
        let client = self.job.client.at(match reach {
            Reach::Urgent => Priority::Urgent,
            Reach::All => Priority::Change,
        });
        self.look_if_needed(&client, key).await?;
        if self.awaits_adoption(key, wish) {
            return Ok(());
        }
        let mut offer = self.offers.get(&key).cloned().unwrap_or_default();
        offer.refusals.clear();
        let mut writer = Writer { work: self, client, key, wish, offer };
        if writer.work.is_dry() {
            writer.preview();
            return Ok(());
        }
        let outcome = writer.write(reach).await;
        let mut offer = writer.offer;
        if outcome.is_err() {
            offer.seen = None;
        }
        self.amend_offer(key, |known| *known = offer).await?;
        outcome
    }
}

impl Writer<'_, '_, '_> {
    fn plan(&self) -> Plan {
        let mut situation = self.work.situation(&self.offer, self.wish, self.work.job.hearing());
        // A date whose deletion may be what was refused is closed instead.
        situation.may_delete &= self.offer.refusals.is_empty();
        situation.plan()
    }

    /// The urgent part is planned again after each write, since a reply may show a booking that
    /// crossed it. The rest is written once, and only when nothing urgent is left or was refused.
    async fn write(&mut self, reach: Reach) -> Result<()> {
        let mut may_write_the_rest = reach == Reach::All;
        for _ in 0..MOST_PLANS {
            let plan = self.plan();
            let urgent = plan.urgent_part();
            let refusals_before = self.offer.refusals.len();
            if !urgent.is_empty() {
                self.write_dates(&urgent).await?;
                if self.offer.refusals.len() > refusals_before {
                    self.work.job.memory.refused.insert(self.key, Reach::Urgent);
                    may_write_the_rest = false;
                    // Only a deletion has something to fall back on.
                    if urgent.deletions.is_empty() {
                        break;
                    }
                }
            } else if may_write_the_rest {
                may_write_the_rest = false;
                self.write_description(&plan).await?;
                // The offer's opening may just have changed.
                self.write_dates(&self.plan()).await?;
                if self.offer.refusals.len() > refusals_before {
                    self.work.job.memory.refused.insert(self.key, Reach::All);
                }
            } else {
                break;
            }
        }
        Ok(())
    }

    /// Reports what would be done.
    fn preview(&mut self) {
        let plan = self.plan();
        self.preview_description(&plan);
        self.preview_dates(&plan);
        self.work.job.memory.tries.insert(self.key, TRIES);
    }

    /// Should this process die during the write that follows, nothing is taken as known.
    async fn store_intent(&mut self) -> Result<()> {
        let mut intent = self.offer.clone();
        intent.seen = None;
        if let Some(visit) =
            self.key.page().and_then(|page| self.work.job.memory.visits.get_mut(&page))
        {
            visit.dates = None;
        }
        self.work.amend_offer(self.key, |known| *known = intent).await
    }

    /// A refusal of this one request becomes a fault of the event. An id that is in use means that an
    /// earlier request did arrive, or that a deleted date still has it: both call for another look.
    fn unless_refused<T>(&mut self, outcome: Result<T>) -> Result<Option<T>> {
        match outcome {
            Err(Error::Refused(refusal))
                if refusal.faults.keys().any(|key| key.ends_with("idAtProvider")) =>
            {
                self.offer.generation += 1;
                Err(Error::Unsure(refusal.message()))
            }
            Err(Error::Refused(refusal)) if !refusal.is_general() => {
                let is_a_new_ticketed_offer = self.key.has_tickets() && self.offer.id.is_none();
                self.offer.refusals.push(if self.offer.is_pending() {
                    Why::EventAwaitsModeration.routine()
                } else if is_a_new_ticketed_offer && refusal.faults.contains_key("global") {
                    Why::TicketsRefused { cause: refusal.message() }.incident(PushFault::Setting)
                } else {
                    Why::Other(refusal.message()).incident(PushFault::Entry)
                });
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    fn title(&self) -> &str {
        self.wish.title(&self.offer.title)
    }

    fn report(&mut self, operation: Operation) {
        let step = operation.on(self.title());
        self.work.report(self.key, step);
    }
}
