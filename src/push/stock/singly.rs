//! Writes the offers of our own, one a request. Each is journalled as a batch of one.

use std::collections::BTreeMap;

use super::Work;
use super::listing::{Certainty, Listing, Obstacle, Route, Shown};
use super::plan::{Way, Write};
use crate::passculture::products::{Offer, Product};
use crate::passculture::{Accessibility, Client, Error, Priority, Refusal, Result, VenueId};
use crate::push::poll::Patience;

/// Between two plans, so that the poll behind a write is never old, and a zero never waits long.
const AT_ONCE: usize = 50;

impl Work<'_, '_> {
    pub(super) async fn send_singly(&mut self, writes: &[Write], priority: Priority) -> Result<()> {
        let mut writes = writes.to_vec();
        writes.sort_by_key(|write| (write.wish.quantity > 0, write.way));
        let mut was_crossed = false;
        for (index, &write) in writes.iter().take(AT_ONCE).enumerate() {
            self.job.progress.set(index, writes.len());
            if !matches!(write.way, Way::Edit(_)) {
                // Asked for first, or it would take the turn of the write.
                self.premises().await?;
            }
            let Some(client) = self.turn(priority).await? else { break };
            was_crossed |= self.send_one(&client, write).await?;
        }
        if was_crossed {
            self.job.outdate_poll();
            self.job.poll_if_needed(Patience::unless_urgent(priority == Priority::Urgent)).await?;
        }
        Ok(())
    }

    async fn premises(&mut self) -> Result<(VenueId, Accessibility)> {
        let (client, venue) = (self.job.client.at(Priority::Change), self.job.venue);
        let accessibility = match self.job.memory.accessibility {
            Some(known) => known,
            None => client.linked_venue(venue.siret).await?.accessibility,
        };
        self.job.memory.accessibility = Some(accessibility);
        Ok((client.venue_id(venue).await?, accessibility))
    }

    /// True if a booking, or its end, has crossed the write.
    async fn send_one(&mut self, client: &Client, write: Write) -> Result<bool> {
        let mut batch = vec![self.line(write)];
        // Each look allows one creation.
        self.job.memory.looks.to_make.remove(&write.ean);
        while let [line] = &batch[..] {
            let sent = [self.upsert(line)];
            let is_off = line.before.obstacle() == Some(&Obstacle::TurnedOff);
            let turns_it_on = is_off && !write.stays_off;
            self.record(&batch, &sent, Certainty::Unsure).await?;
            match self.request(client, write, sent[0].offer, turns_it_on).await {
                Ok(product) => {
                    self.record(&batch, &sent, Certainty::Sent).await?;
                    self.job.summary.sent += 1;
                    return self.learn_from_reply(write, &product, turns_it_on).await;
                }
                // An earlier request has made it after all, and the next look will find it.
                Err(Error::Refused(refusal)) if refusal.faults.contains_key("idAtProvider") => {
                    break;
                }
                Err(Error::Refused(refusal)) if is_of_the_offer(&refusal) => {
                    let faults = BTreeMap::from([(0, refusal.text())]);
                    self.drop_refused_lines(&mut batch, faults).await?;
                }
                Err(error) => return Err(error),
            }
        }
        Ok(false)
    }

    async fn request(
        &mut self,
        client: &Client,
        write: Write,
        offer: Offer,
        turns_it_on: bool,
    ) -> Result<Product> {
        if let Way::Edit(id) = write.way {
            return client.edit_article(id, offer, turns_it_on).await;
        }
        let premises = self.premises().await?;
        let article = self.shelf.article(write.ean);
        let article = article.ok_or_else(|| crate::error::Error::unforeseen("no such article"))?;
        client.create_article(premises, article, offer).await
    }

    /// The reply has the offer's number, its status, and any booking that has crossed the write.
    async fn learn_from_reply(
        &mut self,
        Write { ean, .. }: Write,
        product: &Product,
        turned_it_on: bool,
    ) -> Result<bool> {
        let mut listing = self.situation().listing(ean);
        let was_crossed = Shown::of(Some(product)).booked != listing.booked;
        if was_crossed {
            self.job.memory.looks.asked.remove(&ean);
        }
        // If it is off even so, the read-back will say it, and it is not turned on for ever.
        if !turned_it_on {
            listing = listing.described_by(product, self.now());
        }
        let listing = Listing { route: Route::Own(product.id), ..listing };
        self.journal.amend(vec![(ean, Some(listing))]).await?;
        Ok(was_crossed)
    }
}

/// Any other refusal is of the key, or of the venue, and would be the same for every offer.
fn is_of_the_offer(refusal: &Refusal) -> bool {
    refusal.status == 400 || refusal.status == 404 && refusal.faults.contains_key("offerId")
}
