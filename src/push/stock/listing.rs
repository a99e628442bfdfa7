//! What pass Culture has of one reference: what was sent or seen, less the bookings since, plus
//! the cancellations since. Pure.
//!
//! The order and types of the fields and variants here are the stored format.

use adapters::{Cents, Ean};
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use crate::alert::PushFault;
use crate::booking::{Change, Movement};
use crate::clock::Time;
use crate::passculture::articles::OfferId;
use crate::passculture::products::{Offer, Product, SetByHand, allows_an_own_offer};
use crate::push::{Fault, QUEUE_TIME, Why};

/// How often a reference that pass Culture will not take is asked about again.
pub(super) const ASK_AGAIN: TimeDelta = TimeDelta::days(7);
/// How soon a refused edit of an offer of our own is tried again, and a refused zero. It may only
/// have been under review.
const EDIT_AGAIN: TimeDelta = TimeDelta::hours(1);
const ZERO_AGAIN: TimeDelta = TimeDelta::minutes(10);
/// Of the states that upserts still in the queue are to replace.
const REPLACED_KEPT: usize = 4;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Listing {
    /// `None` if it has no offer.
    pub(super) offer: Option<Offer>,
    /// Copies that are booked, collected ones included.
    pub(super) booked: u32,
    /// The last movement that these counts include.
    pub(super) revision: u64,
    pub(super) certainty: Certainty,
    /// When it was last sent, or refused.
    #[serde(with = "chrono::serde::ts_seconds")]
    pub(super) at: Time,
    /// What may still be shown while upserts are queued: prices, and copies left.
    pub(super) replaced: Vec<(Cents, u32)>,
    pub(super) by_hand: ByHand,
    pub(super) obstacle: Option<Box<Obstacle>>,
    /// The journal stores it apart, since its earlier records have none.
    #[serde(skip)]
    pub(super) route: Route,
}

/// How its offer is reached.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Route {
    /// By an upsert.
    #[default]
    ByEan,
    /// We set out to make one of our own, and have not seen it yet.
    Making,
    Own(OfferId),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Certainty {
    /// Read back, with no upsert on its way.
    #[default]
    Seen,
    /// Acknowledged, which only means queued.
    Sent,
    /// About to be sent, or sent with no reply.
    Unsure,
    /// A booking may have crossed an upsert or a look. Only another look can tell.
    Doubtful,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum ByHand {
    #[default]
    NeverSeen,
    Nothing,
    Set(Box<SetByHand>),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Obstacle {
    /// With pass Culture's name for why.
    Catalogue(String),
    Rejected,
    TurnedOff,
    /// This very offer made a batch fail; with pass Culture's words.
    Invalid(Offer, String),
    /// It has an offer that is not ours, and is neither a book nor a record.
    MadeByHand,
}

/// What a look has taught, beside the listing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Finding {
    Nothing,
    /// It is not yet as it was sent, and may still come to be.
    Queued,
    Drift,
}

impl Listing {
    /// As it stands after `movements`, which are those of its reference.
    pub(super) fn after(&self, movements: &[Movement]) -> Self {
        let mut listing = self.clone();
        for movement in movements.iter().filter(|movement| movement.revision > self.revision) {
            listing.apply(movement);
        }
        listing
    }

    fn apply(&mut self, movement: &Movement) {
        let taken = match movement.change {
            Change::Booked(copies) => i64::from(copies),
            Change::GivenBack(copies) => -i64::from(copies),
            Change::Unknown => 0,
        };
        // `None` if more was booked than we thought was left.
        let left = u32::try_from(i64::from(self.left()) - taken).ok();
        if let Some(offer) = &mut self.offer {
            offer.quantity = left.unwrap_or(0);
        }
        self.booked = u32::try_from(i64::from(self.booked) + taken).unwrap_or(0);
        self.revision = movement.revision;
        // An upsert overwrites the count, so it matters which of the two came first.
        let is_explained = self.certainty == Certainty::Seen
            && movement.change != Change::Unknown
            && left.is_some();
        if !is_explained && self.certainty != Certainty::Unsure {
            self.certainty = Certainty::Doubtful;
        }
    }

    pub(super) fn left(&self) -> u32 {
        self.offer.map_or(0, |offer| offer.quantity)
    }

    /// The most that may be left, should the last upsert not have arrived.
    pub(super) fn most_left(&self) -> u32 {
        let replaced = self.replaced.iter().filter(|_| self.certainty == Certainty::Unsure);
        replaced.map(|&(_, left)| left).fold(self.left(), u32::max)
    }

    pub(super) fn obstacle(&self) -> Option<&Obstacle> {
        self.obstacle.as_deref()
    }

    pub(super) fn is_on_sale(&self, now: Time) -> bool {
        let has_lapsed = |offer: Offer| offer.booking_limit_datetime.is_some_and(|end| end < now);
        self.most_left() > 0
            && !self.offer.is_some_and(has_lapsed)
            && !matches!(self.obstacle(), Some(Obstacle::Rejected | Obstacle::TurnedOff))
    }

    /// Whether only a look can tell what pass Culture has.
    pub(super) fn is_in_doubt(&self) -> bool {
        self.certainty == Certainty::Doubtful || self.route == Route::Making
    }

    pub(super) fn may_be_queued(&self, now: Time) -> bool {
        self.certainty != Certainty::Seen && (self.at..self.at + QUEUE_TIME).contains(&now)
    }

    /// When a write that was refused is due again, if it is to an offer of our own.
    pub(super) fn retry_due(&self) -> Option<Time> {
        let (Route::Own(_), Obstacle::Invalid(refused, _)) = (self.route, self.obstacle()?) else {
            return None;
        };
        Some(self.at + if refused.quantity == 0 { ZERO_AGAIN } else { EDIT_AGAIN })
    }

    /// What was set by hand, less the dates that will have passed by `time`.
    pub(super) fn by_hand(&self, time: Time) -> SetByHand {
        let ByHand::Set(set) = &self.by_hand else { return SetByHand::default() };
        to_come(set, time)
    }

    /// As it is once `offer` is on its way.
    pub(super) fn sending(mut self, offer: Offer, revision: u64, now: Time) -> Self {
        if !self.may_be_queued(now) && self.certainty != Certainty::Unsure {
            self.replaced.clear();
        }
        // The tries of one upsert must not push out what they are all to replace.
        let shown = self.offer.map(|offer| (offer.price, offer.quantity));
        let is_new = shown.as_ref() != self.replaced.last();
        self.replaced.extend(shown.filter(|_| is_new));
        self.replaced.drain(..self.replaced.len().saturating_sub(REPLACED_KEPT));
        Self { offer: Some(offer), certainty: Certainty::Unsure, revision, at: now, ..self }
    }

    /// With what a look says of everything but the stock.
    pub(super) fn described_by(mut self, product: &Product, now: Time) -> Self {
        let set = to_come(&product.by_hand, now);
        self.by_hand =
            if set == SetByHand::default() { ByHand::Nothing } else { ByHand::Set(set.into()) };
        let obstacle = match &*product.status {
            "REJECTED" => Obstacle::Rejected,
            "INACTIVE" => Obstacle::TurnedOff,
            _ => return self.unobstructed(now),
        };
        Self { obstacle: Some(obstacle.into()), ..self }
    }

    /// Once a look has found nothing in its way. It cannot show that an offer is invalid.
    pub(super) fn unobstructed(mut self, now: Time) -> Self {
        let is_recent = now - self.at < ASK_AGAIN;
        let is_invalid = matches!(self.obstacle(), Some(Obstacle::Invalid(..)));
        if !(is_invalid && is_recent) {
            self.obstacle = None;
        }
        self
    }

    /// Once a look has found no offer, and `obstacle` in the way of an upsert.
    pub(super) fn not_taken(self, obstacle: Obstacle, now: Time) -> Self {
        // That an offer of our own was refused says more, until it is time to try again.
        let was_refused = matches!(self.obstacle(), Some(Obstacle::Invalid(..)));
        let is_of_today = (now - self.at).abs() < TimeDelta::days(1);
        if was_refused && is_of_today && obstacle.allows_an_own_offer() {
            return Self { obstacle: self.obstacle, at: self.at, ..Self::default() };
        }
        Self { obstacle: Some(obstacle.into()), at: now, ..Self::default() }
    }

    /// `shown`, for an offer of our own. An edit to 0 removes a stock that has no booking.
    pub(super) fn or_emptied(&self, shown: Shown) -> Shown {
        let emptied = self.offer.map(|offer| Offer { quantity: 0, ..offer });
        Shown { offer: shown.offer.or(emptied), ..shown }
    }

    /// With what a look says of the stock, when no booking is unaccounted for.
    pub(super) fn counted_as(self, shown: Shown, now: Time) -> (Self, Finding) {
        let is_as_expected = shown.offer == self.offer;
        let is_as_before =
            shown.offer.is_none_or(|offer| self.replaced.contains(&(offer.price, offer.quantity)));
        let certainty = match self.certainty {
            Certainty::Unsure => return (self, Finding::Nothing),
            Certainty::Sent if self.may_be_queued(now) && !is_as_expected && is_as_before => {
                return (self, Finding::Queued);
            }
            certainty if self.may_be_queued(now) => certainty,
            _ => Certainty::Seen,
        };
        let was_known = self.offer.is_some() && self.certainty != Certainty::Doubtful;
        let finding = if was_known && !is_as_expected { Finding::Drift } else { Finding::Nothing };
        let replaced = if certainty == Certainty::Seen { Vec::new() } else { self.replaced };
        (Self { offer: shown.offer, booked: shown.booked, certainty, replaced, ..self }, finding)
    }

    /// `shown`, with the copies put back that bookings explain. Where those are not followed,
    /// copies that have just been booked are not missing: sending them again would sell them twice.
    pub(super) fn without_unheard_bookings(&self, shown: Shown) -> Shown {
        let explained = shown.left()..=shown.left().saturating_add(self.unheard(shown));
        if self.offer.is_none() || !explained.contains(&self.left()) {
            return shown;
        }
        let offer = shown.offer.map(|offer| Offer { quantity: self.left(), ..offer });
        Shown { offer, booked: shown.booked - (self.left() - shown.left()) }
    }

    /// Copies that are shown as booked, and that we have not heard of.
    pub(super) fn unheard(&self, shown: Shown) -> u32 {
        shown.booked.saturating_sub(self.booked)
    }
}

/// A stock, as a look has just shown it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Shown {
    pub(super) offer: Option<Offer>,
    pub(super) booked: u32,
}

impl Shown {
    pub(super) fn of(product: Option<&Product>) -> Self {
        let Some(stock) = product.and_then(|product| product.stock.as_ref()) else {
            return Self::default();
        };
        let offer = Offer {
            price: stock.price,
            quantity: stock.counts.left().unwrap_or(u32::MAX),
            booking_limit_datetime: stock.booking_limit_datetime,
        };
        Self { offer: Some(offer), booked: stock.counts.booked_quantity }
    }

    pub(super) fn left(self) -> u32 {
        self.offer.map_or(0, |offer| offer.quantity)
    }
}

fn to_come(set: &SetByHand, time: Time) -> SetByHand {
    SetByHand {
        external_ticket_office_url: set.external_ticket_office_url.clone(),
        booking_allowed_datetime: set.booking_allowed_datetime.filter(|&date| date > time),
        publication_datetime: set.publication_datetime.filter(|&date| date > time),
    }
}

impl Obstacle {
    pub(super) fn allows_an_own_offer(&self) -> bool {
        matches!(self, Self::Catalogue(list) if allows_an_own_offer(list))
    }

    pub(super) fn fault(&self, ean: Ean) -> Fault {
        match self {
            Self::Catalogue(list) => Why::of_the_catalogue(ean, list).routine(),
            Self::MadeByHand => Why::OfferMadeByHand.routine(),
            Self::Rejected => Why::ProductRejected.routine(),
            Self::TurnedOff => Why::OfferTurnedOff.routine(),
            Self::Invalid(_, reply) => {
                Why::ProductRefused { reply: reply.clone() }.incident(PushFault::Entry)
            }
        }
    }
}
