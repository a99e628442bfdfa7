//! Asks for the dates that pages lack, and watches for them.

use std::collections::{BTreeMap, BTreeSet};

use language::Say;

use super::request::{Request, request};
use super::{Hindrance, Page, Repeat};
use crate::clock::Time;
use crate::passculture::cinema::{Session, Sessions};
use crate::passculture::events::Date;
use crate::passculture::{Client, Error, Priority, Result};
use crate::push::events::key::{OfferKey, PageKey};
use crate::push::events::look::LOOK_SERVES;
use crate::push::events::plan::Addition;
use crate::push::events::wish::Wishes;
use crate::push::events::{TRIES, Work};
use crate::push::{Hearing, LOOK_AGAIN, Operation, QUEUE_TIME};

/// What one push has done about a page.
#[derive(Default)]
pub(in crate::push::events) struct Visit {
    /// All its dates, and when they were seen by our clock; unless any has been written since.
    pub(in crate::push::events) dates: Option<(Vec<Date>, Time)>,
    looks: usize,
    /// Whether it has been looked at since its last request.
    is_watched: bool,
    has_tried: bool,
}

/// The dates that a page lacks, by event.
type Lacks = BTreeMap<OfferKey, Vec<Addition>>;

impl Work<'_, '_> {
    /// Takes one step. False if there is none to take; otherwise all is to be planned again.
    pub(in crate::push::events) async fn tend_pages(
        &mut self,
        wishes: &Wishes<'_>,
    ) -> Result<bool> {
        let (mut lacks, now) = (self.lacks(wishes, self.job.hearing()), self.now());
        let client = self.job.client.at(Priority::Change);
        for key in self.notes.pages.keys().chain(lacks.keys()).copied().collect::<BTreeSet<_>>() {
            let page = self.page(key);
            let is_due = |due: Option<Time>| due.is_some_and(|due| due <= now);
            let is_to_try = lacks.contains_key(&key) && is_due(self.attempt_due(&page));
            let is_to_watch = page.may_be_queued
                && (is_due(page.watch_due())
                    || page.looked_at < page.tried_at + QUEUE_TIME
                    || self.job.mode.is_thorough());
            let visit = self.job.memory.visits.entry(key).or_default();
            let is_to_try = is_to_try && !visit.has_tried;
            if visit.looks >= TRIES || !(is_to_try || is_to_watch && !visit.is_watched) {
                continue;
            }
            let is_recent = |at: &Time| (self.job.app.clock.now() - *at).abs() < LOOK_SERVES;
            match visit.dates.take().filter(|(_, at)| is_to_try && is_recent(at)) {
                Some((dates, _)) => {
                    visit.has_tried = true;
                    let lacks = lacks.remove(&key).unwrap_or_default();
                    self.try_to_add(&client, key, &dates, &lacks, wishes).await?;
                }
                None => {
                    (visit.looks, visit.is_watched) = (visit.looks + 1, true);
                    self.look_at_page(&client, key, None).await?;
                }
            }
            return Ok(true);
        }
        Ok(false)
    }

    fn page(&self, key: PageKey) -> Page {
        self.notes.pages.get(&key).cloned().unwrap_or_default()
    }

    fn lacks(&self, wishes: &Wishes, hearing: Hearing) -> BTreeMap<PageKey, Lacks> {
        let mut lacks = BTreeMap::<_, Lacks>::new();
        for (&key, wish) in wishes {
            let Some(page) = key.page() else { continue };
            let additions = self.plan(key, wish, hearing).for_the_page;
            if !additions.is_empty() {
                lacks.entry(page).or_default().insert(key, additions);
            }
        }
        lacks
    }

    fn attempt_due(&self, page: &Page) -> Option<Time> {
        page.attempt_due().map(|due| due.max(self.notes.queue_is_known_from))
    }

    async fn try_to_add(
        &mut self,
        client: &Client,
        key: PageKey,
        dates: &[Date],
        lacks: &Lacks,
        wishes: &Wishes<'_>,
    ) -> Result<()> {
        let showings = lacks.values().flat_map(|all| all.chunk_by(Addition::is_of_a_showing_with));
        let generation = self.page(key).next_generation(self.now());
        let outcome = match request(dates, showings.collect(), generation, self.now()) {
            Request::Wait => return Ok(()),
            Request::Impossible(hindrance) => Err(hindrance),
            Request::Send { .. } if !self.are_tickets_registered(client).await? => {
                Err(Hindrance::TicketsUnregistered)
            }
            Request::Send { sessions, added } => {
                let wish = lacks.keys().find_map(|key| wishes.get(key));
                let label = wish.and_then(|wish| wish.address_label());
                let sent =
                    self.put(client, key, dates, (&sessions, generation), label.as_deref()).await?;
                sent.map(|()| (wish, added))
            }
        };
        match outcome {
            Ok((Some(wish), count)) => {
                self.report(wish.key, Operation::AddDatesToPage { count }.on(wish.title("")));
            }
            Ok((None, _)) => {}
            Err(hindrance) => {
                let now = self.now();
                self.notes.pages.entry(key).or_default().set_back(hindrance, now);
            }
        }
        Ok(())
    }

    /// Without them, the route may make an offer that never has tickets.
    async fn are_tickets_registered(&mut self, client: &Client) -> Result<bool> {
        if self.job.memory.are_tickets_registered.is_none() {
            self.job.memory.are_tickets_registered = Some(client.booking_url().await?.is_some());
        }
        Ok(self.job.memory.are_tickets_registered == Some(true))
    }

    async fn put(
        &mut self,
        client: &Client,
        key: PageKey,
        dates: &[Date],
        (sessions, generation): (&[Session], u32),
        address_label: Option<&str>,
    ) -> Result<std::result::Result<(), Hindrance>> {
        if self.is_dry() {
            return Ok(Ok(()));
        }
        let venue = client.venue_id(self.job.venue).await?;
        let before = self.page(key);
        let to_come = dates.iter().filter(|date| date.beginning_datetime > self.now());
        let repeats = to_come.filter_map(Repeat::of).collect();
        let sent = Page { may_be_queued: true, generation, repeats, ..before.clone() };
        let queued = |tried_at| Page { tried_at, ..sent.clone() };
        // Should this process die now, the request may be in the queue.
        self.notes.pages.insert(key, queued(self.now()));
        self.save_notes().await?;
        self.job.memory.visits.entry(key).or_default().is_watched = false;

        let PageKey { film, address } = key;
        let duo = self.job.venue.offers.duo;
        let film = Sessions { film, address, address_label, duo, sessions };
        let outcome = client.put_sessions(venue, &film).await;
        let may_be_queued = matches!(outcome, Ok(()) | Err(Error::Unsure(_)));
        self.notes.pages.insert(key, if may_be_queued { queued(self.now()) } else { before });
        match outcome {
            Err(Error::Refused(refusal)) if !refusal.is_general() => {
                Ok(Err(Hindrance::Refused { cause: refusal.message() }))
            }
            // The looks that follow will tell.
            Err(Error::Unsure(_)) => Ok(Ok(())),
            outcome => outcome.map(Ok),
        }
    }

    /// The events whose showings are off sale until their page has them; and when there is next
    /// something to do about any page, by pass Culture's clock.
    pub(in crate::push::events) fn awaiting_pages(&self, wishes: &Wishes) -> (usize, Option<Time>) {
        let lacks = self.lacks(wishes, Hearing::Heard);
        let pages = || lacks.iter().map(|(&key, events)| (self.page(key), events));
        let unhindered = pages().filter(|(page, _)| page.hindrance().is_none());
        let soon = self.now() + LOOK_AGAIN;
        let attempts = pages().filter_map(|(page, _)| Some(self.attempt_due(&page)?.max(soon)));
        let watches =
            self.notes.pages.values().filter_map(|page| Some(page.watch_due()?.max(soon)));
        (unhindered.map(|(_, events)| events.len()).sum(), attempts.chain(watches).min())
    }

    pub(in crate::push::events) fn forget_unused_pages(&mut self, wishes: &Wishes) {
        let keys = wishes.keys().chain(self.offers.keys());
        let mut used: BTreeSet<_> = keys.filter_map(|key| key.page()).collect();
        let showings = wishes.values().flat_map(|wish| wish.showings.values());
        used.extend(showings.filter_map(|showing| showing.kept_off.as_ref()?.0));
        self.notes.pages.retain(|key, page| page.may_be_queued || used.contains(key));
    }
}
