//! Asks pass Culture what it has of some references, and corrects the journal.

use std::collections::BTreeMap;

use adapters::Ean;

use super::Work;
use super::answer::{Answer, Answers, Claim, Found};
use super::journal::Amendments;
use super::listing::{Certainty, Finding, Listing, Route, Shown};
use crate::passculture::products::{LOOKUP_BATCH, UPSERT_BATCH};
use crate::passculture::{Client, Priority, Result};
use crate::push::Hearing;
use crate::push::poll::Patience;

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
        let mut found = self.find_offers(client, eans).await?;
        let situation = self.situation();
        let is_wished =
            |ean| situation.in_stock(&self.shelf.reference(ean), &Listing::default()).is_some();
        let is_to_create = |&ean: &Ean| found.claim(ean) < Some(Claim::Catalogue) && is_wished(ean);
        let to_create: Vec<_> = eans.iter().copied().filter(is_to_create).collect();
        let mut refused = if to_create.is_empty() {
            BTreeMap::new()
        } else {
            client.unavailable(&to_create).await?
        };
        Ok(eans.iter().map(|&ean| (ean, found.answer(ean, refused.remove(&ean)))).collect())
    }

    /// By their EAN; then by our mark, for those that may have an offer of our own.
    async fn find_offers(&self, client: &Client, eans: &[Ean]) -> Result<Found> {
        let (listings, mut found) = (&self.journal.listings, Found::default());
        let is_an_article = |ean| self.shelf.article(ean).is_some();
        let may_have_one = |ean: &Ean| {
            listings.contains_key(ean) || self.notes.unknown.contains(ean) || is_an_article(*ean)
        };
        if self.job.memory.has_listed && !eans.iter().any(may_have_one) {
            return Ok(found);
        }
        let venue = client.venue_id(self.job.venue).await?;
        found.add(client.products(venue, eans).await?, listings);
        let may_be_ours = |&ean: &Ean| match listings.get(&ean).map(|listing| listing.route) {
            Some(Route::Making | Route::Own(_)) => found.claim(ean) < Some(Claim::Ours),
            _ => is_an_article(ean) && found.claim(ean) < Some(Claim::Catalogue),
        };
        let missing: Vec<_> = eans.iter().copied().filter(may_be_ours).collect();
        found.add(client.articles(venue, &missing).await?, listings);
        Ok(found)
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
            let is_worth_keeping = listing.offer.is_some()
                || listing.obstacle.is_some()
                || listing.route != Route::ByEan;
            amendments.push((ean, is_worth_keeping.then_some(listing)));
            if !has_moved {
                self.job.memory.looks.asked.insert(ean);
            }
        }
        Ok(self.journal.amend(amendments).await?)
    }

    fn note_room_for_an_offer(&mut self, ean: Ean, answer: &Answer) {
        let is_free = matches!(answer, Answer::NotTaken(why) if why.allows_an_own_offer());
        let to_make = &mut self.job.memory.looks.to_make;
        if is_free && self.shelf.article(ean).is_some() {
            to_make.insert(ean);
        } else {
            to_make.remove(&ean);
        }
    }

    /// `has_moved` if one of its bookings came or went while it was being asked about.
    fn corrected(&mut self, ean: Ean, answer: Answer, has_moved: bool) -> Listing {
        let now = self.now();
        let mut listing = self.situation().listing(ean);
        let mut shown = Shown::of(answer.product());
        self.note_room_for_an_offer(ean, &answer);
        match answer {
            Answer::Offer(product, route) => {
                listing = Listing { route, ..listing.described_by(&product, now) };
                if route != Route::ByEan {
                    shown = listing.or_emptied(shown);
                }
            }
            // A request that got no reply may still be on its way.
            _ if listing.route == Route::Making && listing.may_be_queued(now) => return listing,
            Answer::NoOffer if listing.route != Route::ByEan => return Listing::default(),
            Answer::NoOffer => listing = listing.unobstructed(now),
            Answer::NotTaken(obstacle) => {
                self.notes.note_applied(ean);
                return listing.not_taken(obstacle, now);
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
