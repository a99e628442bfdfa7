//! Asks pass Culture what it has of some references, and corrects the journal.

use std::collections::BTreeMap;

use adapters::Ean;

use super::Work;
use super::journal::Amendments;
use super::listing::{Certainty, Finding, Listing, Obstacle, Shown};
use crate::passculture::products::{LOOKUP_BATCH, Product, UPSERT_BATCH};
use crate::passculture::{Client, Priority, Result};
use crate::push::Hearing;
use crate::push::poll::Patience;

/// What pass Culture said of one reference.
pub(super) enum Answer {
    Offer(Box<Product>),
    NoOffer,
    /// With the catalogue's reason.
    NotTaken(String),
}

pub(super) type Answers = BTreeMap<Ean, Answer>;

impl Work<'_, '_> {
    /// A look that may spare an upsert, or what was set by hand, but must not delay a zero.
    pub(super) async fn look_briefly(&mut self, doubts: &[Ean], unseen: &[Ean]) -> Result<()> {
        let mut eans: Vec<_> = doubts.iter().chain(unseen).copied().take(UPSERT_BATCH).collect();
        eans.sort_unstable();
        eans.dedup();
        let client = self.job.client.at(Priority::ReadBack).without_waiting().briefly();
        let (answers, _) = self.ask(&client, &eans).await;
        self.learn(answers).await
    }

    /// If pass Culture does not answer, the plan is made on what is known.
    pub(super) async fn look_if_possible(
        &mut self,
        eans: &[Ean],
        priority: Priority,
    ) -> Result<()> {
        let (answers, outcome) = self.ask(&self.job.client.at(priority), eans).await;
        self.learn(answers).await?;
        if let Err(error) = outcome {
            let looks = &mut self.job.memory.looks;
            for &ean in eans {
                if looks.asked.insert(ean) {
                    looks.unanswered.insert(ean);
                }
            }
            self.job.read_back_failure = Some(error);
        }
        Ok(())
    }

    /// As many answers as came before a fault, or before the feed changed.
    pub(super) async fn ask(&self, client: &Client, eans: &[Ean]) -> (Answers, Result<()>) {
        let mut answers = Answers::new();
        for (index, batch) in eans.chunks(LOOKUP_BATCH).enumerate() {
            self.job.progress.set(index * LOOKUP_BATCH, eans.len());
            match self.job.unless_overtaken(self.view.as_ref(), self.ask_once(client, batch)).await
            {
                Ok(Some(more)) => answers.extend(more),
                Ok(None) => break,
                Err(error) => return (answers, Err(error)),
            }
        }
        (answers, Ok(()))
    }

    async fn ask_once(&self, client: &Client, eans: &[Ean]) -> Result<Answers> {
        let has_an_offer =
            |ean| self.journal.listings.contains_key(ean) || self.notes.unknown.contains(ean);
        let has_none = self.job.memory.has_listed && !eans.iter().any(has_an_offer);
        let mut products = if has_none {
            BTreeMap::new()
        } else {
            client.products(client.venue_id(self.job.venue).await?, eans).await?
        };
        let situation = self.situation();
        let is_wished =
            |ean| situation.in_stock(self.shelf.reference(ean), &Listing::default()).is_some();
        let is_to_create = |ean: &Ean| !products.contains_key(ean) && is_wished(*ean);
        let to_create: Vec<_> = eans.iter().copied().filter(is_to_create).collect();
        let mut refused = if to_create.is_empty() {
            BTreeMap::new()
        } else {
            client.unavailable(&to_create).await?
        };
        let mut answer = |ean| match products.remove(ean) {
            Some(product) => Answer::Offer(product.into()),
            None => refused.remove(ean).map_or(Answer::NoOffer, Answer::NotTaken),
        };
        Ok(eans.iter().map(|ean| (*ean, answer(ean))).collect())
    }

    /// A count that is not as expected may only mean a booking that we have not heard of yet. So
    /// bookings are polled again, and a count is believed only if its own stood still meanwhile.
    pub(super) async fn learn(&mut self, answers: Answers) -> Result<()> {
        let heard_before = self.bookings.revision;
        let is_a_surprise = |(&ean, answer): (&Ean, &Answer)| {
            let listing = self.situation().listing(ean);
            let shown = Shown::of(answer.product());
            shown.offer.is_some()
                && (shown.left(), shown.booked) != (listing.left(), listing.booked)
        };
        if self.job.hearing() == Hearing::Heard && answers.iter().any(is_a_surprise) {
            self.job.outdate_poll();
            self.job.poll_if_needed(Patience::Full).await?;
        }
        self.refresh().await?;
        let mut amendments = Amendments::new();
        for (ean, answer) in answers {
            let last_movement = self.bookings.movements(ean).last();
            let has_moved = last_movement.is_some_and(|last| last.revision > heard_before);
            let listing = self.corrected(ean, answer, has_moved);
            let is_worth_keeping = listing.offer.is_some() || listing.obstacle.is_some();
            amendments.push((ean, is_worth_keeping.then_some(listing)));
            if !has_moved {
                self.job.memory.looks.asked.insert(ean);
            }
        }
        Ok(self.journal.amend(amendments).await?)
    }

    /// `has_moved` if one of its bookings came or went while it was being asked about.
    fn corrected(&mut self, ean: Ean, answer: Answer, has_moved: bool) -> Listing {
        let now = self.now();
        let mut listing = self.situation().listing(ean);
        let mut shown = Shown::of(answer.product());
        match answer {
            Answer::Offer(product) => listing = listing.described_by(&product, now),
            Answer::NoOffer => listing = listing.unobstructed(now),
            Answer::NotTaken(why) => {
                self.notes.note_applied(ean);
                let obstacle = Some(Obstacle::Catalogue(why).into());
                return Listing { obstacle, at: now, ..Listing::default() };
            }
        }
        match self.job.hearing() {
            Hearing::Heard => {}
            Hearing::NotFollowed => shown = listing.without_unheard_bookings(shown),
            Hearing::Failing => {
                self.job.memory.looks.shown.insert(ean, shown);
                if listing.offer.is_some() {
                    return listing;
                }
            }
        }
        let is_ambiguous = has_moved || self.job.hearing() == Hearing::Failing;
        if is_ambiguous && listing.certainty != Certainty::Unsure {
            listing.certainty = Certainty::Doubtful;
        }
        if listing.offer.is_none() {
            listing.revision = self.bookings.revision;
        }
        let certainty = listing.certainty;
        let (listing, finding) = listing.counted_as(shown, now);
        if listing.certainty == Certainty::Seen && !is_ambiguous {
            if certainty == Certainty::Sent && finding == Finding::Drift {
                self.notes.note_late(ean, now);
            } else {
                self.notes.note_applied(ean);
            }
        }
        match finding {
            Finding::Nothing => {}
            Finding::Queued => drop(self.job.memory.queued.insert(ean)),
            Finding::Drift => self.job.summary.drifted += 1,
        }
        if is_ambiguous { Listing { certainty, ..listing } } else { listing }
    }
}

impl Answer {
    fn product(&self) -> Option<&Product> {
        match self {
            Self::Offer(product) => Some(product),
            Self::NoOffer | Self::NotTaken(_) => None,
        }
    }
}
