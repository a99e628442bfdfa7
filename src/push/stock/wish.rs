//! What pass Culture should have of one reference. Pure.

use adapters::Cents;
use chrono::{SubsecRound, TimeDelta};

use super::listing::Listing;
use crate::clock::Time;
use crate::passculture::products::{HIGHEST_QUANTITY, Offer, SetByHand};
use crate::push::{SHORTEST_NOTICE, SHUT_AFTER};
use crate::stock::Line;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Wish {
    pub(super) price: Cents,
    pub(super) quantity: u32,
    pub(super) valid_until: Option<Time>,
    /// A cancellation gives a copy back even to a line at 0. A booking limit keeps it shut.
    pub(super) is_shut: bool,
}

/// How booking limits are set.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// By pass Culture's clock.
    pub(super) now: Time,
    pub(super) lease: Option<TimeDelta>,
}

/// Those of `lines` that pass Culture can take, the dearest in stock first.
pub(super) fn sellable(
    lines: &[Line],
    highest: Cents,
    now: Time,
) -> impl Iterator<Item = (&Line, Cents)> {
    let is_valid =
        move |line: &&Line| line.valid_until().is_none_or(|end| end > now + SHORTEST_NOTICE);
    let valid = lines.iter().rev().filter(is_valid);
    valid.filter_map(move |line| Some((line, line.price().filter(|&price| price <= highest)?)))
}

impl Wish {
    /// The dearest line in stock that pass Culture can take, if there is one.
    pub(super) fn in_stock(
        lines: &[Line],
        listing: &Listing,
        highest: Cents,
        now: Time,
    ) -> Option<Self> {
        let opening = opening(&listing.by_hand(now));
        let can_be_booked = |line: &Line| {
            line.available > 0 && line.valid_until().is_none_or(|end| Some(end) >= opening)
        };
        let (line, price) = sellable(lines, highest, now).find(|(line, _)| can_be_booked(line))?;
        let quantity = line.available.min(HIGHEST_QUANTITY);
        Some(Self { price, quantity, valid_until: line.valid_until(), is_shut: false })
    }

    pub(super) fn nothing(price: Cents) -> Self {
        Self { price, quantity: 0, valid_until: None, is_shut: false }
    }

    /// As it would be sent with no lease, and no limit to shut it.
    pub(super) fn plain(self) -> Offer {
        Offer {
            price: self.price,
            quantity: self.quantity,
            booking_limit_datetime: self.valid_until,
        }
    }

    pub(super) fn offer(self, by_hand: &SetByHand, limits: Limits) -> Offer {
        let ahead = match self.quantity {
            0 => self.is_shut.then_some(SHUT_AFTER),
            _ => limits.lease,
        };
        // pass Culture refuses a limit that precedes the opening.
        let own =
            ahead.and_then(|ahead| opening(by_hand).max(Some(limits.now.trunc_subsecs(0) + ahead)));
        Offer {
            booking_limit_datetime: own.into_iter().chain(self.valid_until).min(),
            ..self.plain()
        }
    }

    /// Whether a line with this limit needs no other. A lease is renewed once a third has gone, so
    /// that a nightly push keeps one of two days alive.
    pub(super) fn accepts(self, limit: Option<Time>, by_hand: &SetByHand, limits: Limits) -> bool {
        let limit_at = |now| self.offer(by_hand, Limits { now, ..limits }).booking_limit_datetime;
        let Some(latest) = limit_at(limits.now + SHORTEST_NOTICE) else {
            return self.quantity == 0 || limit.is_none();
        };
        let earliest = match limits.lease.filter(|_| self.quantity > 0) {
            Some(lease) => limit_at(limits.now - lease / 3),
            None => self.valid_until,
        };
        limit.is_some_and(|limit| limit <= latest) && limit >= earliest
    }
}

fn opening(by_hand: &SetByHand) -> Option<Time> {
    by_hand.booking_allowed_datetime.max(by_hand.publication_datetime)
}
