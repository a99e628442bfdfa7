//! How a programme stands after a stage of its push: what waits, and what a person must hear.

use std::collections::BTreeMap;

use chrono::{DateTime, FixedOffset, TimeDelta};

use super::key::OfferKey;
use super::offer::Offer;
use super::wish::Showing;
use super::{Need, Task, Wishes, Work, wish_for};
use crate::alert::{Alert, AtStake, Doubt};
use crate::clock::Time;
use crate::config::OnCancel;
use crate::passculture::{Priority, Result};
use crate::programme::{Entry, Fate, Tag};
use crate::push::{Fault, Hearing, LOOK_AGAIN, Refused};

/// When what pass Culture refused is tried again: soon if that may pass, or if it matters.
const RETRY_SOON: TimeDelta = TimeDelta::minutes(10);
const RETRY: TimeDelta = TimeDelta::hours(1);
/// Showings that an alert names.
const NAMED: usize = 20;

/// A showing that has bookings.
struct Booked<'a> {
    entry: Entry<'a>,
    bookings: u32,
}

impl Work<'_, '_> {
    /// A change that pass Culture has refused is a fault, not a backlog; unless it was a closure.
    pub(super) fn waiting(&self, wishes: &Wishes, tasks: &[Task]) -> usize {
        let is_a_backlog = |task: &&Task| task.is_urgent() || self.refusals(task.key).is_empty();
        let unplaced = self.notes.addresses.to_ask(&self.programme, self.now()).len();
        tasks.iter().filter(is_a_backlog).count() + self.awaiting_pages(wishes).0 + unplaced
    }

    fn refusals(&self, key: OfferKey) -> &[Fault] {
        self.offers.get(&key).map_or(&[], |offer| &offer.refusals)
    }

    pub(super) async fn close(mut self) -> Result<()> {
        self.check_the_clock().await;
        let programme = self.programme.clone();
        let wishes = self.wishes(&programme);
        let tasks = self.all_tasks(&wishes, Hearing::Heard);
        let mut troubles = self.at_stake(&wishes);
        troubles.extend(self.turned_off(&wishes));
        troubles.extend(self.wrong_clock());

        self.job.summary.troubles = troubles;
        self.job.summary.waiting = self.waiting(&wishes, &tasks);
        self.job.summary.refused = self.refused(&wishes, &tasks);
        self.job.summary.due = self.next_try(&wishes, &tasks);
        self.job.summary.read_back_due =
            self.offers.values().filter_map(|offer| self.check_due(offer)).min();
        if !self.job.is_withdrawn() {
            self.notes.addresses.forget_all_but_those_of(&programme);
            self.forget_unused_pages(&wishes);
        }
        self.save_notes().await
    }

    fn next_try(&self, wishes: &Wishes, tasks: &[Task]) -> Option<Time> {
        let wait = |task: &Task| match self.refusals(task.key) {
            [] => LOOK_AGAIN,
            [Fault { cause: Some(_), .. }, ..] if task.need == Need::Change => RETRY,
            _ => RETRY_SOON,
        };
        let for_the_clock = self.notes.is_skewed.then_some(RETRY_SOON);
        let now = self.now();
        let openings =
            wishes.values().flat_map(|wish| wish.offered(now)).filter_map(Showing::opens);
        let to_come =
            openings.filter(|&opening| opening > now).chain(self.awaiting_pages(wishes).1);
        let waits = tasks.iter().map(wait).chain(for_the_clock).chain(to_come.map(|due| due - now));
        let shortest = waits.min()?;
        Some(self.job.app.clock.now() + shortest)
    }

    /// Only a reply can tell that the clocks agree again.
    async fn check_the_clock(&mut self) {
        if self.notes.is_skewed && !self.job.memory.has_heard_the_time {
            let client = self.job.client.at(Priority::Poll).briefly();
            let any_offer = OfferKey::plain(Tag::of("")).to_string();
            let ask =
                async { client.event(client.venue_id(self.job.venue).await?, &any_offer).await };
            self.job.memory.has_heard_the_time = ask.await.is_ok();
        }
        self.notes.is_skewed = self.is_skewed();
    }

    fn wrong_clock(&self) -> Option<Alert> {
        let minutes_ahead = -self.job.client.skew().unwrap_or_default().num_minutes();
        self.notes.is_skewed.then_some(Alert::WrongClock { minutes_ahead })
    }

    fn refused(&self, wishes: &Wishes, tasks: &[Task]) -> Vec<Refused> {
        let no_offer = Offer::default();
        let unwished = self.offers.keys().filter(|key| !wishes.contains_key(key));
        let mut refused = Vec::new();
        for &key in wishes.keys().chain(unwished) {
            let wish = &wish_for(wishes, key);
            let offer = self.offers.get(&key).unwrap_or(&no_offer);
            let mut faults = self.plan(key, wish, Hearing::Heard).faults;
            if tasks.iter().any(|task| task.key == key) {
                faults.extend(offer.refusals.iter().cloned());
            }
            faults.extend(offer.losses(self.now(), self.job.venue.zone));
            if let Some(description) = self.description(wish) {
                faults.extend(offer.obstacles(&description));
            }
            let sold_here = wish.offered(self.now()).filter(|_| key.page().is_none());
            let kept_off = sold_here.filter_map(|showing| showing.kept_off.clone());
            faults.extend(kept_off.map(|(_, hindrance)| hindrance.fault()));
            faults.sort_by_cached_key(|fault| (fault.cause, fault.why.to_string()));
            faults.dedup();
            let title = wish.title(&offer.title);
            refused.extend(faults.into_iter().map(|fault| Refused::new(title, fault)));
        }
        let served = self.programme.entries().filter(|entry| entry.cancellation.is_none());
        for entry in served.filter(|entry| entry.is_to_come(self.now())) {
            let one =
                self.notes.addresses.fault(entry).map(|fault| Refused::new(entry.title, fault));
            refused.extend(one.filter(|one| !refused.contains(one)));
        }
        refused
    }

    fn turned_off(&mut self, wishes: &Wishes) -> Option<Alert> {
        let to_come = wishes.iter().filter(|(_, wish)| {
            wish.event.is_some_and(|event| event.future(self.now()).next().is_some())
        });
        let offers: Vec<_> = to_come.filter_map(|(key, _)| self.offers.get(key)).collect();
        let count = offers.iter().filter(|offer| offer.is_turned_off()).count();
        let out_of = offers.len();
        self.notes.began_turned_off &= count > 0;
        let is_to_tell = self.notes.began_turned_off || count * 2 > out_of;
        is_to_tell.then_some(Alert::TurnedOff { count, out_of })
    }

    /// An alert for each kind of doubt that hangs over booked showings.
    fn at_stake(&self, wishes: &Wishes) -> Vec<Alert> {
        let mut by_doubt = BTreeMap::<_, BTreeMap<_, Booked>>::new();
        for (key, offer) in &self.offers {
            let Some(wish) = wishes.get(key) else { continue };
            for (&showing, wished) in &wish.showings {
                let (addresses, entry) = (&self.notes.addresses, wished.entry);
                let has_moved = matches!(wished.fate, Fate::OnSale(_))
                    && addresses
                        .of(entry)
                        .map_or(addresses.fault(entry).is_some(), |now| now != key.address);
                let doubt = wished.fate.doubt().or(has_moved.then_some(Doubt::Relocated));
                let Some(doubt) = doubt else { continue };
                let bookings = self.bookings.stake_in(offer, showing, self.now()).bookings;
                if bookings > 0 {
                    let booked = by_doubt.entry(doubt).or_default().entry((key.event, showing));
                    let booked = booked.or_insert(Booked { entry: wished.entry, bookings: 0 });
                    booked.bookings = booked.bookings.saturating_add(bookings);
                }
            }
        }
        let alert = |(cause, showings): (_, BTreeMap<_, _>)| {
            self.alert(cause, showings.into_values().collect())
        };
        by_doubt.into_iter().map(alert).collect()
    }

    fn alert(&self, cause: Doubt, mut showings: Vec<Booked>) -> Alert {
        showings.sort_by_key(|booked| booked.entry.showing.timing.start);
        let deadline = showings.iter().filter_map(|booked| self.deadline(booked.entry)).min();
        Alert::BookingsAtStake {
            cause,
            count: showings.len(),
            bookings: showings.iter().map(|booked| booked.bookings).fold(0, u32::saturating_add),
            deleted_after: deadline.filter(|_| cause == Doubt::Absent).map(|time| self.local(time)),
            showings: showings.iter().take(NAMED).map(|booked| self.named(booked)).collect(),
        }
    }

    fn local(&self, time: Time) -> DateTime<FixedOffset> {
        time.with_timezone(&self.job.venue.zone).fixed_offset()
    }

    fn named(&self, &Booked { entry, bookings }: &Booked) -> AtStake {
        let replacement =
            entry.showing.replacement.as_ref().filter(|replacement| !replacement.is_the_same);
        AtStake {
            title: entry.title.into(),
            start: self.local(entry.showing.timing.start),
            bookings,
            new_title: replacement.and_then(|replacement| {
                Some(self.programme.event(&replacement.event)?.details.french_title().into())
            }),
        }
    }

    /// An export that is made after this, and still lacks the showing, deletes it.
    fn deadline(&self, entry: Entry) -> Option<Time> {
        let replacement =
            entry.showing.replacement.as_ref().map_or(entry.key(), |replacement| replacement.key());
        let gone =
            self.programme.cancellations.iter().find(|one| one.entry().key() == replacement)?;
        let (feed, view) = self.job.feed.zip(self.view.as_ref())?;
        let deadline = feed.config.kind.deadline(gone, feed.step(view).evidence);
        Some(deadline).filter(|_| self.job.venue.offers.on_cancel == OnCancel::Delete)
    }
}
