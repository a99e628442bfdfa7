//! The passes over a whole shop.
//!
//! A *survey* lists all that a venue has, before a new or restored state sends anything. The
//! *read-back* confirms each upsert once it has had its time, and goes round every reference daily.

use std::collections::BTreeSet;

use adapters::Ean;
use chrono::TimeDelta;

use super::Work;
use super::answer::{Answer, Answers, Claim, Found};
use super::listing::{ASK_AGAIN, Certainty, Listing, Obstacle, Route};
use crate::clock::Time;
use crate::passculture::products::Product;
use crate::passculture::{Client, Error, Priority, Result};
use crate::push::{Hearing, Mode, Reach};
use crate::stock::{Line, Reference};

/// Pages of offers, and references, that are asked for between two looks at the plan.
const PAGES_AT_ONCE: usize = 20;
const REFERENCES_AT_ONCE: usize = 3000;
/// How often an offer is looked at that could come back on sale with more copies than there are.
const WATCH: TimeDelta = TimeDelta::hours(1);

impl Work<'_, '_> {
    pub(super) fn is_surveyed(&self) -> bool {
        self.notes.surveyed_at.is_some() && self.notes.restores == self.job.restores()
    }

    /// A venue that has left the configuration has no source to compare with.
    pub(super) fn needs_a_survey(&self) -> bool {
        self.view.is_some() && !self.is_surveyed() && !self.job.memory.has_listed
    }

    /// Goes on with the survey. False if it must wait until bookings are heard.
    pub(super) async fn survey(&mut self) -> Result<bool> {
        if self.job.hearing() == Hearing::Failing && !self.job.is_withdrawn() {
            return Ok(false);
        }
        if self.notes.survey_from.is_none() {
            self.notes.unknown.clear();
        }
        let client = self.job.client.at(Priority::Change);
        let from = self.notes.survey_from.unwrap_or(1);
        self.notes.survey_from = self.list_from(&client, from).await?;
        self.job.memory.has_listed = self.notes.survey_from.is_none();
        let has_a_source = self.view.as_ref().is_some_and(|view| view.state.has_read_well());
        if self.job.memory.has_listed && has_a_source && self.job.hearing() != Hearing::Failing {
            self.notes.began_turned_off |= self.notes.surveyed_at.is_none();
            self.notes.began_with_unknown = !self.notes.unknown.is_empty();
            self.notes.surveyed_at = Some(self.now());
            self.notes.finished_at = Some(self.now());
            self.notes.restores = self.job.restores();
        }
        self.save_notes().await?;
        Ok(true)
    }

    /// Learns from some pages of the venue's offers. Gives where the next starts, if any does.
    async fn list_from(&mut self, client: &Client, first: i64) -> Result<Option<i64>> {
        let venue = client.venue_id(self.job.venue).await?;
        let mut found = Found::default();
        let mut next = Some(first);
        for _ in 0..PAGES_AT_ONCE {
            let Some(first) = next else { break };
            let page = client.list_products(venue, first);
            let Some(page) = self.job.unless_overtaken(self.view.as_ref(), page).await? else {
                break;
            };
            let products;
            (products, next) = page;
            found.add(products, &self.journal.listings);
        }
        let mut answers = Answers::new();
        for (ean, (claim, product)) in found.0 {
            let route = self.journal.listings.get(&ean).map(|listing| listing.route);
            // An offer of our own may be on another page.
            let is_beside_ours =
                claim < Claim::Ours && route.is_some_and(|one| one != Route::ByEan);
            if claim == Claim::Foreign && route.is_none() && self.is_in_the_source(ean) {
                // A large first push is sent unseen, and its upsert might take that offer over.
                answers.insert(ean, Answer::NotTaken(Obstacle::MadeByHand));
            }
            if claim == Claim::Foreign || is_beside_ours {
                continue;
            }
            let is_ours = route.is_some()
                || !self.shelf.reference(ean).is_empty()
                || claim == Claim::Ours && self.job.mode != Mode::WithdrawUnknown;
            if is_ours {
                answers.insert(ean, Answer::about(product, claim));
            } else if self.can_be_booked(ean, &product) {
                self.notes.unknown.insert(ean);
            }
        }
        self.learn(answers).await?;
        Ok(next)
    }

    /// Now, or once its opening has come, or once a booking is cancelled.
    fn can_be_booked(&self, ean: Ean, product: &Product) -> bool {
        match &*product.status {
            "SOLD_OUT" => self.bookings.are_open_on(ean),
            status => ["ACTIVE", "PUBLISHED", "SCHEDULED"].contains(&status),
        }
    }

    async fn list_all(&mut self, client: &Client) -> Result<()> {
        self.notes.unknown.clear();
        let mut next = Some(1);
        while let Some(first) = next {
            next = self.list_from(client, first).await?;
            if self.job.mode != Mode::WithdrawUnknown {
                self.send(Reach::Urgent).await?;
            }
        }
        self.job.memory.has_listed = true;
        self.save_notes().await
    }

    /// Makes ours the offers that are on sale and not in the source, so that they go to 0.
    pub(super) async fn adopt_unknown(&mut self) -> Result<()> {
        let client = self.job.client.at(Priority::Urgent);
        self.list_all(&client).await?;
        let unknown = Vec::from_iter(self.notes.unknown.iter().copied());
        self.ask_to_the_end(&client, &unknown).await
    }

    async fn ask_to_the_end(&mut self, client: &Client, eans: &[Ean]) -> Result<()> {
        let mut left = BTreeSet::from_iter(eans.iter().copied());
        while !left.is_empty() {
            let share = Vec::from_iter(left.iter().copied().take(REFERENCES_AT_ONCE));
            let (answers, outcome) = self.ask(client, &share).await;
            left.retain(|ean| !answers.contains_key(ean));
            self.learn(answers).await?;
            outcome?;
        }
        Ok(())
    }

    pub(super) async fn read_back(&mut self) -> Result<()> {
        if self.job.mode.is_thorough() { self.verify().await } else { self.read_a_share().await }
    }

    /// Lists every offer, then asks about the references that turned out to have none.
    async fn verify(&mut self) -> Result<()> {
        let client = self.job.client.at(Priority::ReadBack);
        if !self.job.memory.has_listed {
            self.job.memory.looks.asked.clear();
            self.list_all(&client).await?;
        }
        let unlisted = self.journal.listings.keys().copied();
        let unlisted = unlisted.filter(|ean| !self.job.memory.looks.asked.contains(ean));
        self.ask_to_the_end(&client, &unlisted.collect::<Vec<_>>()).await?;
        self.notes.end_round(self.now());
        self.save_notes().await
    }

    /// As much as the allowance has room for. The rest is for a later turn, from where this stops.
    async fn read_a_share(&mut self) -> Result<()> {
        let pressing = self.pressing();
        let round = self.next_of_the_round();
        let others = round.iter().flatten().filter(|ean| !pressing.contains(ean));
        let share: Vec<_> =
            pressing.iter().chain(others).copied().take(REFERENCES_AT_ONCE).collect();
        let client = self.job.client.at(Priority::ReadBack).without_waiting();
        let (answers, outcome) = self.ask(&client, &share).await;
        self.job.summary.has_more_to_read = answers.len() == REFERENCES_AT_ONCE;

        if let Some(round) = round {
            let done = round.iter().take_while(|ean| answers.contains_key(ean)).count();
            self.notes.after = round[..done].last().copied().or(self.notes.after);
            if done == round.len() && done < REFERENCES_AT_ONCE {
                self.notes.end_round(self.now());
            }
        }
        self.learn(answers).await?;
        self.save_notes().await?;
        if let Err(Error::Deferred(until)) = outcome {
            self.job.summary.deferred_until = Some(until);
            return Ok(());
        }
        outcome
    }

    /// Upserts to confirm, or that may yet land; and offers that are off with too many copies, in
    /// case they come back on.
    fn pressing(&self) -> BTreeSet<Ean> {
        let situation = self.situation();
        let now = self.now();
        let is_read_back = self.job.client.settings.read_back.is_some();
        let is_pressing = |&(ean, ref lines): &(Ean, Reference)| {
            let listing = situation.listing(ean);
            let is_unconfirmed = matches!(listing.certainty, Certainty::Sent | Certainty::Doubtful)
                && !listing.may_be_queued(now);
            let is_to_confirm = is_read_back && (is_unconfirmed || self.notes.is_late(ean));
            (is_to_confirm || self.is_off_with_too_many(&listing, lines))
                && !situation.looks.asked.contains(&ean)
        };
        situation.references().filter(is_pressing).map(|(ean, _)| ean).collect()
    }

    fn is_off_with_too_many(&self, listing: &Listing, lines: &[Line]) -> bool {
        let wished = || self.situation().in_stock(lines, listing).map_or(0, |wish| wish.quantity);
        listing.obstacle() == Some(&Obstacle::TurnedOff) && listing.left() > wished()
    }

    /// The next references of the daily round, if it is due.
    fn next_of_the_round(&self) -> Option<Vec<Ean>> {
        let situation = self.situation();
        let now = self.now();
        self.round_due().filter(|&due| due <= now)?;
        let is_worth_asking = |&(ean, ref lines): &(Ean, Reference)| {
            let listing = situation.listing(ean);
            let is_recent = (now - listing.at).abs() < ASK_AGAIN;
            match listing.obstacle() {
                Some(Obstacle::Catalogue(_)) => {
                    !is_recent && lines.iter().any(|line| line.available > 0)
                }
                // Under a lease, a nightly push has always just sent everything.
                _ if listing.may_be_queued(now) && situation.limits.lease.is_none() => false,
                // One that was never pushed may be on sale all the same, from other software.
                _ => self.is_in_the_source(ean) || listing.left() > 0 || is_recent,
            }
        };
        let rest = situation.references().filter(|&(ean, _)| Some(ean) > self.notes.after);
        Some(rest.filter(is_worth_asking).map(|(ean, _)| ean).take(REFERENCES_AT_ONCE).collect())
    }

    fn round_due(&self) -> Option<Time> {
        self.job.read_back_due(self.notes.finished_at.unwrap_or(Time::UNIX_EPOCH))
    }

    pub(super) fn read_back_due(&self) -> Option<Time> {
        let confirmation = self.job.client.settings.read_back.and(self.confirmation_due());
        let could_come_back = |(&ean, listing): (&Ean, &Listing)| {
            listing.obstacle.is_some()
                && self.is_off_with_too_many(listing, &self.shelf.reference(ean))
        };
        let is_watching = self.journal.listings.iter().any(could_come_back)
            || self.job.client.settings.read_back.is_some() && self.notes.is_any_late();
        let next_watch = if self.job.has_read_back { self.now() + WATCH } else { self.now() };
        let watch = is_watching.then_some(next_watch);
        [self.round_due(), confirmation, watch].into_iter().flatten().min()
    }
}
