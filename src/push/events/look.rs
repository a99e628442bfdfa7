//! Asks pass Culture what it has: of one event, of all before a new or restored state sends
//! anything (the *survey*), and of each in turn every day (the *read-back*).

use std::collections::BTreeSet;
use std::sync::Arc;

use chrono::TimeDelta;

use super::deletion::Deletion;
use super::key::{DateTags, OfferKey, PageKey};
use super::offer::{self, Loss, Offer, Seen};
use super::{Need, Wish, Work, wish_for};
use crate::booking::ticket;
use crate::clock::Time;
use crate::passculture::events::{Date, Event};
use crate::passculture::{Client, Error, Priority, Result};
use crate::programme::{Tag, adopt, redate};
use crate::push::{Hearing, QUEUE_TIME};
use crate::snapshot::{Cause, Step};

/// A look serves the writes that are planned within this time.
pub(super) const LOOK_SERVES: TimeDelta = TimeDelta::seconds(20);

pub(super) struct Look {
    at: Time,
    pub(super) event: Option<Event>,
}

impl Work<'_, '_> {
    /// Unless it has just been done, and no booking has been heard of since.
    pub(super) async fn look_if_needed(&mut self, client: &Client, key: OfferKey) -> Result<()> {
        let is_recent = |look: &Look| (self.job.app.clock.now() - look.at).abs() < LOOK_SERVES;
        let is_current =
            |offer: &Offer| offer.seen.is_some_and(|seen| seen.revision == self.bookings.revision);
        if self.job.memory.looks.get(&key).is_some_and(is_recent)
            && self.offers.get(&key).is_some_and(is_current)
        {
            return Ok(());
        }
        self.look(client, key).await
    }

    /// As this push has last seen it.
    pub(super) fn event_seen(&self, key: OfferKey) -> Option<&Event> {
        self.job.memory.looks.get(&key)?.event.as_ref()
    }

    async fn look(&mut self, client: &Client, key: OfferKey) -> Result<()> {
        if let Some(page) = key.page() {
            return self.look_at_page(client, page, Some(key)).await;
        }
        let venue = client.venue_id(self.job.venue).await?;
        let event = client.event(venue, &key.to_string()).await?;
        self.look_at_dates(client, key, event).await
    }

    async fn look_at_dates(
        &mut self,
        client: &Client,
        key: OfferKey,
        event: Option<Event>,
    ) -> Result<()> {
        let dates = self.dates(client, event.as_ref()).await?;
        self.take_in(key, event.as_ref(), &dates).await?;
        self.job.memory.looks.insert(key, Look { at: self.job.app.clock.now(), event });
        Ok(())
    }

    /// It shows the share of every event that is on it. `asker` is about to write to its own.
    pub(super) async fn look_at_page(
        &mut self,
        client: &Client,
        page: PageKey,
        asker: Option<OfferKey>,
    ) -> Result<()> {
        let venue = client.venue_id(self.job.venue).await?;
        let event = client.event(venue, &page.id_at_provider(venue)).await?;
        let dates = self.dates(client, event.as_ref()).await?;
        let (now, at) = (self.now(), self.job.app.clock.now());
        let worth_keeping = dates.iter().filter(|date| offer::is_worth_keeping(date, now));
        let on_it = worth_keeping.filter_map(|date| DateTags::of(date)?.on_a_page);
        let known = self.offers.keys().copied().filter(|key| key.page() == Some(page));
        let shares: BTreeSet<_> =
            on_it.map(|(event, _)| page.share_of(event)).chain(known).chain(asker).collect();
        self.notes.pages.entry(page).or_default().see(event.as_ref(), &dates, now);
        for key in shares {
            self.take_in(key, event.as_ref(), &dates).await?;
        }
        self.save_notes().await?;
        self.job.memory.visits.entry(page).or_default().dates = Some((dates, at));
        self.job.memory.looks.extend(asker.map(|key| (key, Look { at, event })));
        Ok(())
    }

    async fn dates(&mut self, client: &Client, event: Option<&Event>) -> Result<Vec<Date>> {
        self.job.memory.has_heard_the_time = true;
        match event {
            Some(event) => client.dates(event.id).await,
            None => Ok(Vec::new()),
        }
    }

    async fn take_in(
        &mut self,
        key: OfferKey,
        event: Option<&Event>,
        dates: &[Date],
    ) -> Result<()> {
        self.record_unacknowledged_deletions(key, dates).await?;
        let lost = self.losses(key, dates).await?;
        let seen = Seen { revision: self.bookings.revision, restores: self.job.restores() };
        let (now, at) = (self.now(), self.job.app.clock.now());
        let see = |offer: &mut Offer| {
            offer.see(key, event, dates, now);
            offer.seen = Some(seen);
            offer.checked_at = at;
            offer.deleting.clear();
            offer.lost.extend(lost);
        };
        self.amend_offer(key, see).await
    }

    /// The booked dates that have gone, and that we had not asked to go. Their tickets are void. What
    /// a restored state knew may have been deleted since by the state that it replaces.
    async fn losses(&self, key: OfferKey, dates: &[Date]) -> Result<Vec<Loss>> {
        let is_restored =
            |offer: &Offer| offer.seen.is_some_and(|seen| seen.restores < self.job.restores());
        let offer = self
            .offers
            .get(&key)
            .filter(|offer| !self.is_dry() && self.is_surveyed() && !is_restored(offer));
        let Some(offer) = offer else { return Ok(Vec::new()) };
        let mut lost = Vec::new();
        let mut kept: BTreeSet<_> = dates.iter().map(|date| date.id).collect();
        kept.extend(offer.deleting.iter().map(|deletion| deletion.date_id));
        for (_, date) in
            offer.dates_to_come(self.now()).filter(|(_, date)| !kept.contains(&date.id))
        {
            ticket::void_date(self.job.app, self.job.venue.siret, date.id).await?;
            let seats = self.bookings.stake(offer, date).seats.max(date.counts.booked_quantity);
            let loss = Loss { start: date.beginning_datetime, seats, noticed_at: self.now() };
            lost.extend((seats > 0).then_some(loss));
        }
        Ok(lost)
    }

    /// A deletion whose reply never came was done if its date is no longer among `dates`.
    async fn record_unacknowledged_deletions(&self, key: OfferKey, dates: &[Date]) -> Result<()> {
        let Some(offer) = self.offers.get(&key).filter(|_| !self.is_dry()) else { return Ok(()) };
        for deletion in &offer.deleting {
            if dates.iter().all(|date| date.id != deletion.date_id) {
                deletion.record(self.job.app, self.job.venue.siret).await?;
            }
        }
        Ok(())
    }

    /// Finds every offer of ours that may have a date to come. A survey that was cut short skips
    /// those that it had seen.
    pub(super) async fn survey(&mut self) -> Result<()> {
        let client = self.job.client.at(Priority::Change);
        let events = client.events(client.venue_id(self.job.venue).await?).await?;
        let ledger = self.job.ledger().await?;
        let booked: BTreeSet<_> = ledger.bookings.iter().map(|booking| &*booking.title).collect();
        let listed: BTreeSet<_> = self.programme.entries().map(|entry| entry.event).collect();
        let listed: BTreeSet<_> = listed.into_iter().map(Tag::of).collect();
        let is_new = self.offers.is_empty() && self.notes.restores.is_none();
        let is_followed = self.job.app.hears_bookings(self.job.feeds);
        for (done, event) in events.iter().enumerate() {
            // Years of past films are not worth a request each.
            let is_over = event.text("status") == "EXPIRED"
                && is_followed
                && !booked.contains(event.text("name"));
            let id = event.text("idAtProvider");
            self.job.progress.set(done, events.len());
            if let Some(key) = OfferKey::parse(id).filter(|key| key.page().is_none()) {
                let is_to_see = match self.offers.get(&key) {
                    Some(offer) => self.is_unseen(offer),
                    None => listed.contains(&key.event) || !is_over,
                };
                if is_to_see {
                    self.look_at_dates(&client, key, Some(event.clone())).await?;
                }
            } else if let Some(page) = PageKey::parse(id).filter(|_| !is_over) {
                self.look_at_page(&client, page, None).await?;
            }
        }
        self.locate().await?;
        // The state that came before may have left a request in the cinema route's queue.
        if !self.is_surveyed() && self.offers.keys().any(|key| key.page().is_some()) {
            self.notes.queue_is_known_from = self.now() + QUEUE_TIME;
        }
        self.job.memory.has_listed = true;
        self.job.memory.has_heard_the_time = true;
        self.notes.began_turned_off |= is_new;
        self.notes.restores = Some(self.job.restores());
        Ok(())
    }

    /// Gives the programme the showings of ours that pass Culture has, and that it does not know.
    pub(super) async fn adopt(&mut self) -> Result<()> {
        let Some((feed, view)) = self.job.feed.zip(self.view.as_ref()).filter(|_| self.may_adopt())
        else {
            return Ok(());
        };
        let now = self.now();
        let found = offer::as_found(&self.offers, now);
        // How far our clock is behind pass Culture's.
        let lag = self.job.client.skew().filter(|lag| *lag > TimeDelta::zero());
        let rule = move |programme: &_, step: Step<'_>| {
            let step = Step { now, ..step };
            let adopted = adopt(programme, &found, step);
            let latest = adopted.as_ref().unwrap_or(programme);
            let redated = lag.and_then(|lag| redate(latest, &found, lag / 2, step));
            redated.or(adopted)
        };
        match rule(&self.programme, feed.step(view)) {
            None => Ok(()),
            Some(programme) if self.is_dry() => {
                self.programme = Arc::new(programme);
                Ok(())
            }
            Some(_) => {
                feed.amend(Cause::Adoption, rule).await?;
                self.refresh().await
            }
        }
    }

    fn may_adopt(&self) -> bool {
        self.is_surveyed() && !self.job.is_withdrawn()
    }

    pub(super) fn awaits_adoption(&self, key: OfferKey, wish: &Wish) -> bool {
        let mut dates =
            self.offers.get(&key).into_iter().flat_map(|offer| offer.dates_to_come(self.now()));
        self.may_adopt() && dates.any(|(showing, _)| !wish.showings.contains_key(&showing))
    }

    /// When an offer is next to be looked at, to check it or to forget it.
    pub(super) fn check_due(&self, offer: &Offer) -> Option<Time> {
        offer.end().or_else(|| self.job.read_back_due(offer.checked_at))
    }

    /// As many as the allowance has room for. The rest are for a later turn.
    pub(super) async fn read_back(&mut self) -> Result<()> {
        let is_thorough = self.job.mode.is_thorough();
        let mut client = self.job.client.at(Priority::ReadBack);
        if !is_thorough {
            client = client.without_waiting();
        } else if !self.job.memory.has_listed {
            self.survey().await?;
        }
        let programme = self.programme.clone();
        let wishes = self.wishes(&programme);
        let now = self.job.app.clock.now();
        let is_due = |offer: &Offer| {
            self.check_due(offer).is_some_and(|due| due <= now)
                || is_thorough && offer.end().is_none()
        };
        let due: Vec<_> =
            self.offers.iter().filter(|(_, offer)| is_due(offer)).map(|(&key, _)| key).collect();
        for (done, &key) in due.iter().enumerate() {
            if !is_thorough && self.is_overtaken().await? {
                break;
            }
            self.job.progress.set(done, due.len());
            match self.check(&client, key, &wish_for(&wishes, key)).await {
                Err(Error::Deferred(until)) => {
                    self.job.summary.deferred_until = Some(until);
                    break;
                }
                outcome => outcome?,
            }
        }
        if self.job.memory.has_heard_the_time {
            Deletion::forget_old_ones(self.job.app, self.job.venue.siret, self.now()).await?;
        }
        Ok(())
    }

    /// Looks at one offer. It is forgotten if nothing is left of it, and described again if need be.
    async fn check(&mut self, client: &Client, key: OfferKey, wish: &Wish<'_>) -> Result<()> {
        let was_in_step = self.need(key, wish, Hearing::Heard).is_none();
        self.look(client, key).await?;
        let description = self.description(wish);
        let event = self.event_seen(key);
        let offer = self.offers.get(&key);
        let has_other_fields = description
            .as_ref()
            .zip(offer)
            .is_some_and(|(one, offer)| !one.changes(event, &offer.extras).is_empty());
        let has_drifted = self.need(key, wish, Hearing::Heard) == Some(Need::Urgent)
            || !self.plan(key, wish, Hearing::Heard).is_empty();
        let is_whole = offer.is_some_and(|offer| offer.omissions.is_empty());
        let has_drifted = has_drifted || has_other_fields && is_whole;
        self.job.summary.drifted += usize::from(was_in_step && has_drifted && event.is_some());
        self.job.memory.tries.remove(&key);

        let Some(offer) = self.offers.get(&key) else { return Ok(()) };
        if offer.dates.is_empty() && description.is_none() {
            offer.clone().forget(&self.job.app.store, &self.job.scope(), key).await?;
            self.offers.remove(&key);
        } else if has_other_fields || !offer.omissions.is_empty() {
            self.amend_offer(key, |offer| offer.described = None).await?;
        }
        Ok(())
    }
}
