//! A venue's showings as pass Culture has them, for those who issue tickets and those who check them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use language::Say;

use super::bookings::Bookings;
use super::key::{DateTags, OfferKey};
use super::offer::{self, Offer, Offers};
use super::outlet::{Outlets, Role};
use super::wish::{Showing, Wishes, wishes};
use super::{NOTES, VenueNotes};
use crate::alert::Doubt;
use crate::app::App;
use crate::booking::{self, Booking, Deducted, Ledger};
use crate::clock::Time;
use crate::config::Venue;
use crate::error::Result;
use crate::feed::{Feeds, View};
use crate::passculture::events::Date;
use crate::programme::{Events, Fate, Tag};
use crate::push::{Push, notes};
use crate::snapshot::Item;

/// What the state knows of a venue at one instant.
pub(crate) struct Houses {
    pub(super) feeds: Feeds,
    view: View<Events>,
    pub(super) offers: Offers,
    notes: VenueNotes,
    pub(super) ledger: Ledger,
    /// Whether all that was on sale or booked before a new or restored state has been found.
    is_known: bool,
    is_withdrawn: bool,
    pub(super) now: Time,
}

/// One showing, with every date whose bookings have seats in it.
#[derive(Clone)]
pub(crate) struct House {
    /// Tells it from those of every venue.
    pub(crate) id: String,
    pub(crate) venue: Arc<Venue>,
    pub(crate) title: String,
    pub(crate) room: Option<String>,
    pub(crate) start: Time,
    /// `None` once the source has dropped it.
    pub(crate) end: Option<Time>,
    /// One that is merely in doubt is not: its bookings stand.
    pub(crate) called_off: Option<CalledOff>,
    pub(crate) dates: Vec<i64>,
}

#[derive(Clone, Copy, PartialEq, Eq, Say)]
#[say(prefix = "house")]
pub(crate) enum CalledOff {
    Cancelled,
    Postponed,
}

/// What a showing that is on sale has for its tickets.
pub(crate) struct Room {
    pub(crate) start: Time,
    pub(crate) end: Time,
    /// Less what has been booked with no ticket, or still can be. `None` is unlimited.
    pub(crate) seats: Option<u32>,
    /// Those that have tickets.
    pub(crate) dates: Vec<i64>,
    /// Those of these dates that stand, oldest first…
    pub(crate) bookings: Vec<Booking>,
    /// …and the ranks of those that the source has taken off its count already.
    pub(crate) counted: BTreeSet<usize>,
}

/// Why a date has no ticket to give.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shut {
    /// It is closed, past, or none of ours.
    NotOnSale,
    /// Its seats cannot be counted just now.
    InDoubt,
}

impl Houses {
    /// `None` for a venue with no programme.
    pub(crate) async fn of(app: &App, feeds: &Feeds) -> Result<Option<Self>> {
        let (Some(feed), Ok(client)) = (&feeds.events, app.client()) else { return Ok(None) };
        let siret = feeds.venue.siret;
        let view = feed.current().await?;
        let notes: VenueNotes = notes::load(app, siret, NOTES).await?;
        let ledger = booking::followed(app, feeds).await?;
        let restores = view.state.restores();
        let is_polled = ledger.is_polled_since(restores);
        Ok(Some(Self {
            feeds: feeds.clone(),
            offers: offer::load(&app.store, &client.scope(Events::SCOPE, siret)).await?,
            is_known: view.state.has_read_well() && is_polled && notes.restores >= Some(restores),
            is_withdrawn: notes::withdrawn_at(app, siret).await?.is_some(),
            now: client.now(),
            view,
            notes,
            ledger,
        }))
    }

    /// Oldest first.
    pub(crate) fn bookings(&self) -> &[Booking] {
        &self.ledger.bookings
    }

    /// In order of start.
    pub(crate) fn all(&self) -> Vec<House> {
        let wishes = self.wishes();
        let of_offer = wishes.values().flat_map(|wish| {
            wish.showings.iter().map(|(&tag, showing)| ((wish.key.event, tag), showing))
        });
        let showings: BTreeMap<_, _> = of_offer.collect();
        let wished = |event, tag| showings.get(&(event, tag)).copied();
        let mut houses = BTreeMap::new();
        for (key, offer, date) in self.dates() {
            let Some(DateTags { showing, .. }) = DateTags::of(date) else { continue };
            // Its seats are counted in its replacement's room, so that is where its holders go.
            let own = wished(key.event, showing);
            let standing = own.filter(|own| !matches!(own.fate, Fate::Cancelled(_)));
            let successor = standing.and_then(|own| own.entry.showing.replacement.as_deref());
            let (event, tag) = successor
                .map_or((key.event, showing), |new| (Tag::of(&new.event), Tag::of(&new.showing)));
            // Bookings do not follow their showing once their own date has started.
            let start = date.beginning_datetime;
            let wished = wished(event, tag)
                .filter(|showing| start > self.now || showing.timing().start == start);
            let start = wished.map_or(start, |showing| showing.timing().start);
            let id = format!("{}-{event}-{tag}-{}", self.feeds.venue.siret, start.timestamp());
            let house = || self.house(id.clone(), start, wished, offer);
            houses.entry(id.clone()).or_insert_with(house).dates.push(date.id);
        }
        let mut houses: Vec<_> = houses.into_values().collect();
        houses.sort_by(|a, b| (a.start, &a.title).cmp(&(b.start, &b.title)));
        houses
    }

    fn house(&self, id: String, start: Time, wished: Option<&Showing>, offer: &Offer) -> House {
        let timing = wished.map(Showing::timing);
        House {
            id,
            venue: self.feeds.venue.clone(),
            title: wished.map_or(&*offer.title, |showing| showing.entry.title).into(),
            room: timing.and_then(|timing| timing.room.as_deref()).map(Into::into),
            start,
            end: timing.map(|timing| timing.end),
            called_off: wished.and_then(|showing| match showing.fate {
                Fate::Cancelled(_) => Some(CalledOff::Cancelled),
                Fate::Closed(Some(Doubt::Postponed), _) => Some(CalledOff::Postponed),
                Fate::Closed(..) | Fate::OnSale(_) => None,
            }),
            dates: Vec::new(),
        }
    }

    /// `id_at_provider` is what pass Culture calls that date, if it has said.
    pub(crate) fn room(
        &self,
        date: i64,
        id_at_provider: Option<&str>,
    ) -> std::result::Result<Room, Shut> {
        if !self.is_known {
            return Err(Shut::InDoubt);
        }
        let is_meant = |one: &Date| {
            one.id == date
                && id_at_provider.is_none_or(|id| one.id_at_provider.as_deref() == Some(id))
        };
        let Some((key, _, date)) = self.dates().find(|(_, _, one)| is_meant(one)) else {
            // It may be one that a push is adding.
            let is_being_written = self.offers.values().any(|offer| offer.seen.is_none());
            return Err(if is_being_written { Shut::InDoubt } else { Shut::NotOnSale });
        };
        let wishes = self.wishes();
        let tags = DateTags::of(date).filter(|_| key.has_tickets()).ok_or(Shut::NotOnSale)?;
        let showing = wishes.get(&key).and_then(|wish| wish.showings.get(&tags.showing));
        let showing = showing.filter(|one| one.role == Role::Sells && one.is_offered(self.now));
        let showing = showing.filter(|_| !self.is_withdrawn).ok_or(Shut::NotOnSale)?;
        let start = showing.timing().start;
        let is_open = showing.opens().is_none_or(|opens| opens <= self.now)
            && showing.closes.is_none_or(|closes| closes > self.now);
        let tariff = showing.dates(key).into_iter().find(|&(current, _)| current == tags);
        // A price that can no longer be read leaves the prices as they were.
        let is_withdrawn_tariff = tariff.is_none() && !showing.timing().tariffs.is_empty();
        if !is_open || is_withdrawn_tariff || date.beginning_datetime <= self.now {
            return Err(Shut::NotOnSale);
        }
        // The beneficiary is being shown an hour or a price that has changed.
        let is_repriced =
            tariff.is_some_and(|(_, tariff)| tariff.price != date.price_category.tariff().price);
        if start != date.beginning_datetime || is_repriced {
            return Err(Shut::InDoubt);
        }
        self.seat((key, tags.showing), showing)
    }

    fn seat(&self, own: (OfferKey, Tag), showing: &Showing) -> std::result::Result<Room, Shut> {
        let counted = Some(self.view.state.counted()).filter(|_| showing.is_counted_down);
        let by_date = Bookings::new(&self.ledger, &self.feeds, counted.unwrap_or_default()).counted;
        let (mut seats, mut dates) = (showing.timing().seats, Vec::new());
        for (key, tag) in showing.sharers().chain([own]) {
            let Some(offer) = self.offers.get(&key) else {
                continue;
            };
            if key.has_tickets() {
                dates.extend(offer.dates_of(tag, self.now).map(|date| date.id));
                continue;
            }
            if offer.seen.is_none() {
                return Err(Shut::InDoubt);
            }
            for date in offer.dates_of(tag, self.now) {
                let held = date
                    .counts
                    .booked_quantity
                    .saturating_sub(by_date.get(&date.id).copied().unwrap_or(0));
                let is_on_sale = date.can_be_booked(self.now) && !offer.is_rejected();
                let left = if is_on_sale { date.counts.left() } else { Some(0) };
                let taken = held.saturating_add(left.unwrap_or(u32::MAX));
                seats = seats.map(|seats| seats.saturating_sub(taken));
            }
        }
        let mut room = Room {
            start: showing.timing().start,
            end: showing.timing().end,
            seats,
            dates,
            bookings: Vec::new(),
            counted: BTreeSet::new(),
        };
        for booking in &self.ledger.bookings {
            let Some(hold) = booking.hold(Deducted::at(&self.feeds.venue)) else { continue };
            if matches!(hold.item, Item::Date(date) if room.dates.contains(&date)) {
                if counted.is_some_and(|counted| !hold.stands(counted)) {
                    room.counted.insert(room.bookings.len());
                }
                room.bookings.push(booking.clone());
            }
        }
        Ok(room)
    }

    fn wishes(&self) -> Wishes<'_> {
        wishes(
            &self.view.snapshot,
            None,
            &Outlets::new(&self.feeds.venue, &self.offers, &self.notes),
        )
    }

    fn dates(&self) -> impl Iterator<Item = (OfferKey, &Offer, &Date)> {
        let offers = self.offers.iter();
        offers.flat_map(|(&key, offer)| offer.dates.iter().map(move |date| (key, offer, date)))
    }
}
