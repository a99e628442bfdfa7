//! What pass Culture offers of each showing, as the state last saw it. For people to look at.

use std::collections::BTreeMap;

use language::Say;

use super::bookings::{Bookings, Moved};
use super::house::Houses;
use super::key::OfferKey;
use super::offer::{self, Offer};
use super::seats::Seats;
use crate::clock::Time;
use crate::programme::{Entry, Tag};
use crate::snapshot::Counted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Offered {
    /// Seats.
    pub(crate) booked: u32,
    pub(crate) left: Seats,
    pub(crate) state: OfferState,
}

/// Of several offers, the least says most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Say)]
#[say(prefix = "offer_state")]
pub(crate) enum OfferState {
    OnItsPage,
    OnSale,
    Announced,
    AwaitsModeration,
    TurnedOff,
    Rejected,
    /// Full, or closed.
    Shut,
    NotSent,
}

impl OfferState {
    pub(crate) fn can_be_booked(self) -> bool {
        self <= Self::OnSale
    }
}

impl Houses {
    /// Gives how any showing of the programme stands.
    pub(crate) fn board(&self) -> impl Fn(Entry) -> Offered {
        let bookings = Bookings::new(&self.ledger, &self.feeds, Counted::default());
        let mut by_showing = BTreeMap::<(Tag, Tag), Offered>::new();
        for (&key, offer) in &self.offers {
            for showing in offer::showings(offer) {
                let here = offered(key, offer, showing, &bookings, self.now);
                by_showing
                    .entry((key.event, showing))
                    .and_modify(|all| *all = all.and(here))
                    .or_insert(here);
            }
        }
        let nothing = Offered { booked: 0, left: Some(0), state: OfferState::NotSent };
        move |entry| by_showing.get(&entry.tags()).copied().unwrap_or(nothing)
    }
}

impl Offered {
    fn and(self, other: Self) -> Self {
        Self {
            booked: self.booked.saturating_add(other.booked),
            left: self.left.zip(other.left).map(|(one, other)| one.saturating_add(other)),
            state: self.state.min(other.state),
        }
    }
}

fn offered(key: OfferKey, offer: &Offer, showing: Tag, bookings: &Bookings, now: Time) -> Offered {
    let dates = || offer.dates_of(showing, Time::MIN_UTC);
    let booked = dates().map(|date| bookings.stake(offer, date).seats).fold(0, u32::saturating_add);
    let mut open = dates().filter(|date| date.can_be_booked(now)).map(|date| {
        // A booking since the last look has taken its seats.
        let since = bookings.stake(offer, date).seats.saturating_sub(date.counts.booked_quantity);
        let since = if bookings.movement(offer, date) == Some(Moved::Down) { since } else { 0 };
        date.counts.left().map(|left| left.saturating_sub(since))
    });
    // With tickets, its tariffs share one count.
    let together: fn(u32, u32) -> u32 =
        if key.has_tickets() { u32::max } else { u32::saturating_add };
    let left = open.try_fold(0, |all, left| Some(together(all, left?)));
    let state = match () {
        () if offer.is_rejected() => OfferState::Rejected,
        () if offer.is_turned_off() => OfferState::TurnedOff,
        () if left == Some(0) => OfferState::Shut,
        () if offer.is_pending() => OfferState::AwaitsModeration,
        () if offer.opening.is_some_and(|opening| opening > now) => OfferState::Announced,
        () if key.page().is_some() => OfferState::OnItsPage,
        () => OfferState::OnSale,
    };
    Offered { booked, left: if state.can_be_booked() { left } else { Some(0) }, state }
}
