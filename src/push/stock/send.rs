//! Carries out a stock's plan, the most pressing first.

use std::collections::BTreeMap;

use adapters::Ean;

use super::Work;
use super::listing::{ByHand, Certainty, Listing, Obstacle, Route};
use super::plan::{Plan, Way, Write};
use crate::passculture::products::{SetByHand, UPSERT_BATCH, Upsert};
use crate::passculture::{Client, Error, Priority, Refusal, Result, VenueId};
use crate::push::poll::Patience;
use crate::push::{Reach, SHORTEST_NOTICE};

/// Up to this many new references are looked at before they are sent. A larger delivery would take
/// eleven times as long for it, so the read-back finds its refusals.
const LOOKED_AT_FIRST: usize = 5000;

impl Work<'_, '_> {
    pub(super) async fn send(&mut self, reach: Reach) -> Result<()> {
        loop {
            let plan = self.situation().plan();
            let has_other_work =
                !plan.writes.is_empty() || plan.held_back > 0 || self.needs_a_survey();
            let has_work = plan.has_urgent_work() || reach == Reach::All && has_other_work;
            if !has_work {
                return Ok(());
            }
            let patience = Patience::unless_urgent(plan.has_urgent_work());
            let has_polled = self.job.poll_if_needed(patience).await?;
            if !has_polled && !self.take_a_step(plan).await? {
                return Ok(());
            }
            self.refresh().await?;
        }
    }

    /// False if nothing more can be done now.
    async fn take_a_step(&mut self, plan: Plan) -> Result<bool> {
        let Plan { mut writes, doubts, .. } = plan;
        // Until the survey has shown what the venue has, things are only taken off sale.
        writes.retain(|write| write.is_urgent || self.is_surveyed());
        let are_too_many = writes.iter().filter(|one| one.needs_a_look).count() > LOOKED_AT_FIRST;
        let must_be_seen =
            |one: &&Write| one.needs_a_look && (!are_too_many || one.way == Way::Undecided);
        let unseen: Vec<_> = writes.iter().filter(must_be_seen).map(|one| one.ean).collect();
        writes.retain(|one| one.way != Way::Undecided && (one.is_urgent || !must_be_seen(&one)));
        let is_any_ready = !writes.is_empty();
        let (upserts, singles): (Vec<_>, Vec<_>) =
            writes.into_iter().partition(|write| write.way == Way::Upsert);
        let urgent = |writes: &[Write]| writes.iter().take_while(|write| write.is_urgent).count();

        if is_any_ready && !self.job.memory.has_looked_briefly {
            self.job.memory.has_looked_briefly = true;
            self.look_briefly(&doubts, &unseen).await?;
        } else if let urgent @ 1.. = urgent(&upserts) {
            // Spare room in the last batch is filled with other changes.
            let filled = urgent.next_multiple_of(UPSERT_BATCH).min(upserts.len());
            self.send_all(&upserts[..filled], Priority::Urgent).await?;
        } else if let urgent @ 1.. = urgent(&singles) {
            self.send_singly(&singles[..urgent], Priority::Urgent).await?;
        } else if !doubts.is_empty() {
            self.look_if_possible(&doubts, Priority::Urgent).await?;
        } else if self.needs_a_survey() {
            return self.survey().await;
        } else if !upserts.is_empty() {
            self.send_all(&upserts, Priority::Change).await?;
        } else if !unseen.is_empty() {
            self.look_if_possible(&unseen, Priority::Change).await?;
        } else if !singles.is_empty() {
            self.send_singly(&singles, Priority::Change).await?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// A client whose next request can go at once; `None` if the feed has changed meanwhile.
    pub(super) async fn turn(&mut self, priority: Priority) -> Result<Option<Client>> {
        let turn = self.job.client.at(priority).with_a_turn();
        let client = self.job.unless_overtaken(self.view.as_ref(), turn).await?;
        if client.is_none() {
            self.job.outdate_poll();
        }
        Ok(client)
    }

    /// Stops early if the feed changes, since something more pressing may have come.
    async fn send_all(&mut self, writes: &[Write], priority: Priority) -> Result<()> {
        let venue = self.job.client.at(priority).venue_id(self.job.venue).await?;
        for (index, batch) in writes.chunks(UPSERT_BATCH).enumerate() {
            self.job.progress.set(index * UPSERT_BATCH, writes.len());
            let Some(client) = self.turn(priority).await? else { break };
            self.send_batch(&client, venue, batch).await?;
        }
        Ok(())
    }

    /// One bad line refuses a whole batch, so it is taken out and the rest goes again.
    async fn send_batch(
        &mut self,
        client: &Client,
        venue: VenueId,
        writes: &[Write],
    ) -> Result<()> {
        let mut batch: Vec<_> = writes.iter().map(|&write| self.line(write)).collect();
        while !batch.is_empty() {
            let upserts: Vec<_> = batch.iter().map(|line| self.upsert(line)).collect();
            self.record(&batch, &upserts, Certainty::Unsure).await?;
            match client.upsert(venue, &upserts).await {
                Ok(()) => {
                    self.record(&batch, &upserts, Certainty::Sent).await?;
                    self.job.summary.sent += batch.len();
                    break;
                }
                Err(Error::Refused(refusal)) => {
                    let mut faults = faulty_lines(&refusal);
                    faults.retain(|&rank, _| rank < batch.len());
                    if faults.is_empty() {
                        return Err(Error::Refused(refusal));
                    }
                    self.drop_refused_lines(&mut batch, faults).await?;
                }
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    pub(super) fn line(&self, write: Write) -> BatchLine {
        BatchLine { write, before: self.situation().listing(write.ean), refusals: 0 }
    }

    pub(super) fn upsert(&self, BatchLine { write, before, refusals }: &BatchLine) -> Upsert {
        let Write { ean, stays_off, .. } = *write;
        let limits = self.situation().limits;
        // A zero must arrive, even if it is its limit or its link that pass Culture will not have.
        if *refusals > 1 {
            return Upsert {
                ean,
                offer: write.wish.plain(),
                by_hand: SetByHand::default(),
                stays_off,
            };
        }
        let by_hand = before.by_hand(limits.now + SHORTEST_NOTICE);
        Upsert { ean, offer: write.wish.offer(&by_hand, limits), by_hand, stays_off }
    }

    pub(super) async fn record(
        &mut self,
        batch: &[BatchLine],
        upserts: &[Upsert],
        certainty: Certainty,
    ) -> Result<()> {
        let revision = self.bookings.revision;
        let now = self.now();
        let amendment = |(BatchLine { write, before, .. }, upsert): (&BatchLine, &Upsert)| {
            let mut listing =
                Listing { certainty, ..before.clone().sending(upsert.offer, revision, now) };
            if matches!(write.way, Way::Create | Way::CreateAgain) {
                (listing.route, listing.obstacle) = (Route::Making, None);
            } else if certainty == Certainty::Sent {
                listing.obstacle.take_if(|obstacle| match **obstacle {
                    Obstacle::Invalid(..) => upsert.offer.quantity > 0,
                    _ => !write.stays_off,
                });
                if listing.by_hand == ByHand::NeverSeen {
                    listing.by_hand = ByHand::Nothing;
                }
            }
            (write.ean, Some(listing))
        };
        self.journal.amend(batch.iter().zip(upserts).map(amendment).collect()).await?;
        for BatchLine { write, .. } in batch {
            self.job.memory.looks.shown.remove(&write.ean);
        }
        Ok(())
    }

    /// The reply has just told pass Culture's time, so a line is tried again before it is given up.
    pub(super) async fn drop_refused_lines(
        &mut self,
        batch: &mut Vec<BatchLine>,
        faults: BTreeMap<usize, String>,
    ) -> Result<()> {
        let mut given_up: Vec<(Ean, _)> = Vec::new();
        for (rank, why) in faults.into_iter().rev() {
            batch[rank].refusals += 1;
            let tries = if batch[rank].write.wish.quantity == 0 { 3 } else { 2 };
            if batch[rank].refusals == tries {
                let BatchLine { write, before, .. } = batch.remove(rank);
                let obstacle = Some(Obstacle::Invalid(write.wish.plain(), why).into());
                given_up.push((write.ean, Some(Listing { obstacle, at: self.now(), ..before })));
            }
        }
        Ok(self.journal.amend(given_up).await?)
    }
}

/// One line of a batch.
pub(super) struct BatchLine {
    write: Write,
    pub(super) before: Listing,
    refusals: u8,
}

/// The ranks in keys such as `products.3.stock.price`, in order, each with its message.
fn faulty_lines(refusal: &Refusal) -> BTreeMap<usize, String> {
    let line = |(key, texts): (&String, &Vec<String>)| {
        Some((key.strip_prefix("products.")?.split('.').next()?.parse().ok()?, texts.join(" ")))
    };
    refusal.faults.iter().filter_map(line).collect()
}
