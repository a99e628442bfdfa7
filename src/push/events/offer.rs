//! What pass Culture has of one event, as last seen. Stored as JSON.
//!
//! Its `idAtProvider` is its [`OfferKey`]. That of a date is the tag of its showing's uid, that of
//! its tariff, and a generation.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use adapters::Tariff;
use chrono::{SubsecRound, TimeDelta};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use super::deletion::Deletion;
use super::description::{Description, Fields, Image};
use super::key::{DateTags, OfferKey};
use crate::alert::PushFault;
use crate::clock::Time;
use crate::error::Result;
use crate::passculture::events::{Date, Event, PriceCategory};
use crate::programme::{PushedOffer, Tag};
use crate::push::{Fault, SHORTEST_NOTICE, SHUT_AFTER, Why};
use crate::store::Store;

/// A booked date is remembered for as long as its bookings are.
const BOOKED_DATE_KEPT: TimeDelta = TimeDelta::days(90);

/// Nothing can mend a loss, so it is an incident only for this long.
const LOSS_TOLD_FOR: TimeDelta = TimeDelta::days(3);

pub(super) type Offers = BTreeMap<OfferKey, Offer>;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Offer {
    pub(super) title: String,
    /// `None` until it has been created.
    pub(super) id: Option<i64>,
    status: String,
    /// No booking limit may precede it.
    pub(super) opening: Option<Time>,
    pub(super) price_categories: Vec<PriceCategory>,
    pub(super) dates: Vec<Date>,
    /// Those that are past, or not ours.
    pub(super) other_dates: usize,
    pub(super) limits_by_hand: BTreeMap<i64, Time>,
    pub(super) checked_at: Time,
    /// `None` while a write is under way, and in format 1.
    pub(super) seen: Option<Seen>,
    /// Of the description that it was last given in full.
    pub(super) described: Option<Tag>,
    pub(super) image: Option<Image>,
    /// The last extras that it was given, to tell them from those that the venue has set by hand.
    pub(super) extras: Fields,
    /// What was left out of that description.
    #[serde(rename = "shortfalls")]
    pub(super) omissions: Vec<Fault>,
    /// Of the last writes. They are tried again.
    pub(super) refusals: Vec<Fault>,
    /// Ends the ids of new dates. A deleted date that had a booking keeps its id for ever.
    pub(super) generation: u32,
    /// Asked for, and not yet known to be done.
    pub(super) deleting: Vec<Deletion>,
    /// The booked dates that went, and not by our doing.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) lost: Vec<Loss>,
    /// Format 1 is keyed by the event's uid, and has of each date only its share of the seats.
    #[serde(skip)]
    old_key: Option<String>,
    #[serde(rename = "seats", skip_serializing)]
    old_dates: Option<BTreeMap<i64, OldDate>>,
}

#[derive(Clone, Debug, Deserialize)]
struct OldDate {
    share: Option<u32>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Loss {
    pub(super) start: Time,
    pub(super) seats: u32,
    pub(super) noticed_at: Time,
}

/// What had happened when an offer was looked at.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Seen {
    /// The last movement that had been heard of.
    pub(super) revision: u64,
    pub(super) restores: u32,
}

pub(super) async fn load(store: &Store, scope: &str) -> Result<Offers> {
    let mut offers = Offers::new();
    for (name, offer) in store.records::<Offer>(scope).await? {
        match OfferKey::parse(&name).filter(|_| offer.old_dates.is_none()) {
            Some(key) => drop(offers.insert(key, offer)),
            None => {
                let key = OfferKey::plain(Tag::of(&name));
                offers.entry(key).or_insert(Offer { old_key: Some(name), ..offer });
            }
        }
    }
    Ok(offers)
}

pub(super) fn showings(offer: &Offer) -> BTreeSet<Tag> {
    offer.dates.iter().filter_map(DateTags::of).map(|tags| tags.showing).collect()
}

pub(super) fn is_worth_keeping(date: &Date, now: Time) -> bool {
    let kept = if date.counts.booked_quantity > 0 { BOOKED_DATE_KEPT } else { TimeDelta::zero() };
    date.beginning_datetime + kept > now
}

pub(super) fn of_event(offers: &Offers, event: Tag) -> impl Iterator<Item = (OfferKey, &Offer)> {
    let from_its_first = offers.range(OfferKey::plain(event)..).map(|(&key, offer)| (key, offer));
    from_its_first.take_while(move |(key, _)| key.event == event)
}

/// One for each event: a showing may have dates in several of its offers.
pub(super) fn as_found(offers: &Offers, now: Time) -> Vec<PushedOffer> {
    let of_one_event = |twins: &[(&OfferKey, &Offer)]| {
        let dates = || twins.iter().flat_map(|(_, offer)| offer.dates_to_come(now));
        let starts = dates().map(|(showing, date)| (showing, date.beginning_datetime));
        let mut closed: HashSet<_> = dates().map(|(showing, _)| showing).collect();
        for (showing, _) in dates().filter(|(_, date)| date.can_be_booked(now)) {
            closed.remove(&showing);
        }
        let (key, offer) = twins.iter().max_by_key(|(_, offer)| offer.is_on_sale(now))?;
        let showings = BTreeMap::from_iter(starts).into_iter().collect();
        Some(PushedOffer { offer: key.event, title: offer.title.clone(), showings, closed })
    };
    let offers = Vec::from_iter(offers);
    offers.chunk_by(|(a, _), (b, _)| a.event == b.event).filter_map(of_one_event).collect()
}

impl Offer {
    pub(super) async fn save(&mut self, store: &Store, scope: &str, key: OfferKey) -> Result<()> {
        store.put(scope, &key.to_string(), self).await?;
        self.forget_old_form(store, scope).await
    }

    pub(super) async fn forget(mut self, store: &Store, scope: &str, key: OfferKey) -> Result<()> {
        store.remove(scope, &key.to_string()).await?;
        self.forget_old_form(store, scope).await
    }

    async fn forget_old_form(&mut self, store: &Store, scope: &str) -> Result<()> {
        if let Some(key) = self.old_key.take() {
            store.remove(scope, &key).await?;
        }
        self.old_dates = None;
        Ok(())
    }

    /// Takes in what a look has shown. `now` is pass Culture's.
    pub(super) fn see(&mut self, key: OfferKey, event: Option<&Event>, all: &[Date], now: Time) {
        let is_its_own = |date: &&Date| key.owns(date) && is_worth_keeping(date, now);
        let dates: Vec<_> = all.iter().filter(is_its_own).cloned().collect();
        self.other_dates = all.len() - dates.len();
        self.see_event(event, now);
        let by_hand = |date: &Date| Some((date.id, self.limit_by_hand(date, now)?));
        self.limits_by_hand = dates.iter().filter_map(by_hand).collect();
        self.dates = dates;
        self.lost.retain(|loss| now < loss.noticed_at + LOSS_TOLD_FOR);
    }

    /// A limit so near that it may be one of ours leaves what was known before.
    fn limit_by_hand(&self, date: &Date, now: Time) -> Option<Time> {
        match date.limit() {
            limit if limit >= date.beginning_datetime => None,
            limit if limit > self.soonest_limit(now) + SHORTEST_NOTICE => Some(limit),
            _ => self.limits_by_hand.get(&date.id).copied(),
        }
    }

    pub(super) fn see_event(&mut self, event: Option<&Event>, now: Time) {
        self.id = event.map(|event| event.id);
        let Some(event) = event else {
            self.image = None;
            self.described = None;
            self.price_categories.clear();
            return;
        };
        self.title = event.text("name").into();
        self.status = event.text("status").into();
        let openings = ["bookingAllowedDatetime", "publicationDatetime"]
            .map(|key| event.text(key).parse().ok());
        self.opening = openings.into_iter().max().flatten().filter(|&opening| opening > now);
        self.price_categories.clone_from(&event.price_categories);
    }

    /// The soonest booking limit that can be set.
    pub(super) fn soonest_limit(&self, now: Time) -> Time {
        let soon = now.trunc_subsecs(0) + SHUT_AFTER;
        self.opening.map_or(soon, |opening| opening.max(soon))
    }

    /// No booking limit may precede an opening, not even a past date's.
    pub(super) fn may_open_at(&self, opening: Time) -> bool {
        self.other_dates == 0 && self.dates.iter().all(|date| date.limit() >= opening)
    }

    pub(super) fn has_been_given(&self, description: &Description) -> bool {
        self.described == Some(description.fingerprint())
    }

    pub(super) fn losses(&self, now: Time, zone: Tz) -> impl Iterator<Item = Fault> {
        self.lost.iter().filter(move |loss| now < loss.noticed_at + LOSS_TOLD_FOR).map(
            move |loss| {
                let start = loss.start.with_timezone(&zone).naive_local();
                Why::DateDeletedElsewhere { start, seats: loss.seats }.incident(PushFault::Deleted)
            },
        )
    }

    /// What keeps it from being on sale as it is described.
    pub(super) fn obstacles(&self, description: &Description) -> Vec<Fault> {
        let mut obstacles = self.omissions.clone();
        if description.lacks_a_contact() {
            obstacles.push(Why::EventNeedsAContact.incident(PushFault::Setting));
        }
        if self.is_rejected() {
            obstacles.push(Why::EventRejected.incident(PushFault::Moderation));
        }
        if self.is_turned_off() {
            obstacles.push(Why::OfferTurnedOff.routine());
        }
        obstacles
    }

    /// pass Culture's number for it.
    pub(super) fn category_of(&self, tariff: &Tariff) -> Option<i64> {
        Some(self.price_categories.iter().find(|category| category.is(tariff))?.id)
    }

    pub(super) fn is_rejected(&self) -> bool {
        self.status == "REJECTED"
    }

    pub(super) fn is_pending(&self) -> bool {
        self.status == "PENDING"
    }

    pub(super) fn is_turned_off(&self) -> bool {
        self.status == "INACTIVE"
    }

    pub(super) fn has_known_dates(&self) -> bool {
        self.old_dates.is_none()
    }

    /// A date that has started is never touched: deleting it would cancel those who came.
    pub(super) fn dates_to_come(&self, now: Time) -> impl Iterator<Item = (Tag, &Date)> {
        let to_come =
            self.dates.iter().filter(move |date| date.beginning_datetime > now + SHORTEST_NOTICE);
        to_come.filter_map(|date| Some((DateTags::of(date)?.showing, date)))
    }

    /// Those that have yet to start, however soon.
    pub(super) fn dates_of(&self, showing: Tag, now: Time) -> impl Iterator<Item = &Date> {
        let to_come = self.dates.iter().filter(move |date| date.beginning_datetime > now);
        to_come.filter(move |date| DateTags::of(date).is_some_and(|tags| tags.showing == showing))
    }

    pub(super) fn is_on_sale(&self, now: Time) -> bool {
        // A cancellation reopens a date that is merely full.
        let could_reopen =
            |date: &Date| date.counts.booked_quantity > 0 && date.limit() > self.soonest_limit(now);
        let may_sell = |date: &Date| date.can_be_booked(now) || could_reopen(date);
        let mut old_dates = self.old_dates.iter().flat_map(BTreeMap::values);
        let is_visible = !self.is_rejected() && !self.is_turned_off();
        is_visible && self.dates.iter().any(may_sell) || old_dates.any(|date| date.share != Some(0))
    }

    /// When there will be nothing left to remember of it, if it had nothing to come when last seen.
    pub(super) fn end(&self) -> Option<Time> {
        let last = self.dates.iter().map(|date| date.beginning_datetime).max()?;
        (last <= self.checked_at).then_some(last + BOOKED_DATE_KEPT)
    }
}
