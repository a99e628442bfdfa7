//! A venue's bookings, by date; and so what each showing has at stake.

use std::collections::BTreeMap;

use super::offer::{self, Offer, Offers};
use super::stake::Stake;
use crate::app::App;
use crate::booking::{self, Booking, Change, Deducted, Ledger};
use crate::clock::Time;
use crate::config::OnCancel;
use crate::error::Result;
use crate::feed::Feeds;
use crate::passculture::events::Date;
use crate::programme::{Entry, Events, Tag};
use crate::push::Push;
use crate::snapshot::{Counted, Item};
use crate::venue::Siret;

#[derive(Default)]
pub(super) struct Bookings {
    pub(super) revision: u64,
    standing: BTreeMap<i64, Vec<Standing>>,
    /// The seats whose holds have ended.
    pub(super) counted: BTreeMap<i64, u32>,
    moved: BTreeMap<i64, LastMovements>,
}

struct Standing {
    id: Option<i64>,
    seats: u32,
}

/// Their revisions.
#[derive(Default)]
struct LastMovements {
    of_any_kind: u64,
    freeing: u64,
}

/// How a date's count has moved by itself. The more pressing is the greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Moved {
    Down,
    /// A seat may have been given back.
    Up,
}

impl Bookings {
    pub(super) fn new(ledger: &Ledger, venue: &Feeds, up_to: Counted) -> Self {
        let mut bookings = Self { revision: ledger.movements.revision(), ..Self::default() };
        for booking in &ledger.bookings {
            let Some(hold) = booking.hold(Deducted::at(&venue.venue)) else { continue };
            let Item::Date(date) = hold.item else { continue };
            bookings
                .standing
                .entry(date)
                .or_default()
                .push(Standing { id: booking.id, seats: hold.quantity });
            if !hold.stands(up_to) {
                let seats = bookings.counted.entry(date).or_default();
                *seats = seats.saturating_add(hold.quantity);
            }
        }
        for movement in ledger.movements.iter() {
            let Item::Date(date) = movement.item else { continue };
            let last = bookings.moved.entry(date).or_default();
            last.of_any_kind = movement.revision;
            if !matches!(movement.change, Change::Booked(_)) {
                last.freeing = movement.revision;
            }
        }
        bookings
    }

    /// Since its offer was seen.
    pub(super) fn movement(&self, offer: &Offer, date: &Date) -> Option<Moved> {
        let seen = offer.seen.unwrap_or_default().revision;
        let last = self.moved.get(&date.id).filter(|last| last.of_any_kind > seen)?;
        Some(if last.freeing > seen { Moved::Up } else { Moved::Down })
    }

    fn standing(&self, date: &Date) -> impl Iterator<Item = &Standing> {
        self.standing.get(&date.id).into_iter().flatten()
    }

    pub(super) fn ids(&self, date: &Date) -> Vec<i64> {
        self.standing(date).filter_map(|booking| booking.id).collect()
    }

    /// A booked seat that was never heard of counts as a booking.
    pub(super) fn stake(&self, offer: &Offer, date: &Date) -> Stake {
        let heard: Stake =
            self.standing(date).map(|one| Stake { bookings: 1, seats: one.seats }).sum();
        if self.movement(offer, date).is_some() {
            return heard;
        }
        let unheard = date.counts.booked_quantity.saturating_sub(heard.seats);
        [heard, Stake { bookings: unheard, seats: unheard }].into_iter().sum()
    }

    pub(super) fn stake_in(&self, offer: &Offer, showing: Tag, now: Time) -> Stake {
        let dates = offer.dates_to_come(now).filter(|&(tag, _)| tag == showing);
        dates.map(|(_, date)| self.stake(offer, date)).sum()
    }
}

/// What the state knows of a venue's dates and of their bookings.
#[derive(Default)]
pub(crate) struct Stakes {
    /// `None` if the venue is not pushed.
    offers: Option<Offers>,
    bookings: Bookings,
    /// With `on_cancel = "close"`.
    pub(crate) keeps_bookings: bool,
    now: Time,
}

impl Stakes {
    pub(crate) async fn of(app: &App, siret: Siret) -> Result<Self> {
        let Some(venue) =
            app.venue(siret).filter(|venue| venue.venue.push && venue.events.is_some())
        else {
            return Ok(Self::default());
        };
        let offers = offer::load(&app.store, &app.client()?.scope(Events::SCOPE, siret)).await?;
        let ledger = booking::followed(app, venue).await?;
        Ok(Self {
            offers: Some(offers),
            bookings: Bookings::new(&ledger, venue, Counted::default()),
            keeps_bookings: venue.venue.offers.on_cancel == OnCancel::Close,
            now: app.clock.now(),
        })
    }

    pub(crate) fn is_pushed(&self) -> bool {
        self.offers.is_some()
    }

    /// `None` if it is not known.
    pub(crate) fn in_showing(&self, entry: Entry) -> Option<Stake> {
        let (event, showing) = entry.tags();
        let offers = self.offers.as_ref()?;
        let stake = |offer: &Offer| {
            offer.has_known_dates().then(|| self.bookings.stake_in(offer, showing, self.now))
        };
        offer::of_event(offers, event).map(|(_, offer)| stake(offer)).sum()
    }

    /// The title and the start of the showing that a seat is booked for.
    pub(crate) fn showing_of(&self, booking: &Booking) -> Option<(&str, Time)> {
        let Item::Date(id) = booking.item() else { return None };
        self.offers.iter().flat_map(Offers::values).find_map(|offer| {
            let date = offer.dates.iter().find(|date| date.id == id)?;
            Some((&*offer.title, date.beginning_datetime))
        })
    }
}
