//! The steps from what pass Culture has of a stock to what it should have. Pure.

use std::collections::{BTreeMap, BTreeSet};

use adapters::Ean;
use chrono::TimeDelta;

use super::bookings::Bookings;
use super::journal::Listings;
use super::listing::{ByHand, Certainty, Listing, Obstacle, Route, Shown};
use super::wish::{Limits, Wish, sellable};
use crate::clock::Time;
use crate::passculture::articles::OfferId;
use crate::push::{Hearing, Refused, Why};
use crate::stock::{Line, Reference, Shelf};
use crate::venue::Siret;

/// All that a plan is made from.
pub(super) struct Situation<'a> {
    pub(super) siret: Siret,
    pub(super) shelf: &'a Shelf,
    pub(super) listings: &'a Listings,
    pub(super) bookings: &'a Bookings,
    pub(super) hearing: Hearing,
    pub(super) looks: &'a Looks,
    pub(super) purpose: Purpose<'a>,
    pub(super) now: Time,
    pub(super) limits: Limits,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose<'a> {
    Sell,
    /// The same, turning back on the offers that are off.
    Republish,
    Withdraw,
    WithdrawOnly(&'a BTreeSet<Ean>),
}

/// What this push has asked pass Culture, so that it asks nothing twice.
#[derive(Default)]
pub(super) struct Looks {
    pub(super) asked: BTreeSet<Ean>,
    /// Those of them that got no answer. What is in doubt is then sent again.
    pub(super) unanswered: BTreeSet<Ean>,
    /// The answers that came while bookings were unheard, and so could not go in the journal.
    pub(super) shown: BTreeMap<Ean, Shown>,
    /// Articles that have no offer, and that the catalogue leaves to us. No other is ever made.
    pub(super) to_make: BTreeSet<Ean>,
}

#[derive(Default)]
pub(super) struct Plan {
    /// The urgent ones first.
    pub(super) writes: Vec<Write>,
    /// References that only a look can decide.
    pub(super) doubts: Vec<Ean>,
    /// Changes that wait until bookings are heard.
    pub(super) held_back: usize,
    pub(super) refused: Vec<Refused>,
    /// Offers of references in stock, and those of them that are turned off.
    pub(super) offers: usize,
    pub(super) turned_off: usize,
    /// References in stock, and those of them that have no price that can be sent.
    pub(super) in_stock: usize,
    pub(super) unpriced: usize,
    pub(super) next_renewal: Option<Time>,
    /// Lines that are right, and whose lease could be lengthened.
    renewals: Vec<Write>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Write {
    pub(super) ean: Ean,
    pub(super) wish: Wish,
    /// It takes something off sale.
    pub(super) is_urgent: bool,
    /// It could erase what the shop set by hand, since nobody has looked.
    pub(super) needs_a_look: bool,
    pub(super) stays_off: bool,
    pub(super) way: Way,
}

/// The request that carries a write, in the order in which they go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Way {
    Upsert,
    Edit(OfferId),
    Create,
    /// After one that got no reply. If it is the cause, it must not keep the others waiting.
    CreateAgain,
    /// Only a look can tell.
    Undecided,
}

impl Situation<'_> {
    /// What pass Culture has now.
    pub(super) fn listing(&self, ean: Ean) -> Listing {
        let listing =
            self.listings.get(&ean).map(|listing| listing.after(self.bookings.movements(ean)));
        listing.unwrap_or_default()
    }

    pub(super) fn in_stock(&self, lines: &[Line], listing: &Listing) -> Option<Wish> {
        Wish::in_stock(lines, listing, self.siret.highest_price(), self.now)
    }

    /// Every reference of the source, and every other that was ever sent: a cancellation can put
    /// that back on sale too.
    pub(super) fn references(&self) -> impl Iterator<Item = (Ean, Reference)> {
        let mut known = self.listings.keys().copied().peekable();
        let mut counted = self.shelf.references().peekable();
        std::iter::from_fn(move || {
            let next = counted.peek().map(|lines| lines[0].ean);
            let ean = next.into_iter().chain(known.peek().copied()).min()?;
            known.next_if_eq(&ean);
            Some((ean, counted.next_if(|lines| lines[0].ean == ean).unwrap_or_default()))
        })
    }

    pub(super) fn plan(&self) -> Plan {
        let mut plan = Plan::default();
        for (ean, lines) in self.references() {
            match self.purpose {
                Purpose::WithdrawOnly(these) if !these.contains(&ean) => {}
                Purpose::Withdraw | Purpose::WithdrawOnly(_) => self.decide(ean, &[], &mut plan),
                Purpose::Sell | Purpose::Republish => self.decide(ean, &lines, &mut plan),
            }
        }
        // Leases are renewed together, or each day's changes would come to need their own upsert.
        if plan.next_renewal.is_some_and(|due| due <= self.limits.now) {
            plan.writes.append(&mut plan.renewals);
        }
        plan.writes
            .sort_by_key(|write| (!write.is_urgent, write.needs_a_look, write.wish.quantity > 0));
        plan
    }

    fn decide(&self, ean: Ean, lines: &[Line], plan: &mut Plan) {
        let listing = self.listing(ean);
        let in_stock = self.in_stock(lines, &listing);
        let obstacle = self.obstacle(ean, &listing, in_stock, lines);
        plan.report(ean, lines, in_stock.and(obstacle), &listing, self.siret);
        if obstacle.is_some_and(|obstacle| self.forbids_even_a_zero(obstacle)) {
            return;
        }

        let is_asked = self.looks.asked.contains(&ean);
        let is_doubtful = listing.is_in_doubt();
        let awaits_a_look = is_doubtful && !is_asked;
        let stays_in_doubt = is_doubtful && self.looks.unanswered.contains(&ean);
        if awaits_a_look {
            plan.doubts.push(ean);
        }

        let on_sale = in_stock.filter(|_| obstacle.is_none());
        let Some(wish) = on_sale.or_else(|| self.zero(ean, lines, &listing)) else { return };
        let way = self.way(ean, &listing);
        if wish.quantity == 0 && listing.route == Route::Making {
            // No offer is made at 0, and the look will tell whether there is one to empty.
            plan.held_back += usize::from(awaits_a_look || stays_in_doubt);
            return;
        }
        if way == Way::Undecided && is_asked {
            plan.held_back += 1;
            return;
        }
        let needs_a_look =
            (listing.by_hand == ByHand::NeverSeen || way == Way::Undecided) && !is_asked;
        let stays_off = obstacle == Some(&Obstacle::TurnedOff);
        let write = Write { ean, wish, is_urgent: false, needs_a_look, stays_off, way };
        let is_to_turn_on = listing.obstacle() == Some(&Obstacle::TurnedOff) && !stays_off;
        let is_to_send = is_to_turn_on || stays_in_doubt || !self.is_in_place(wish, &listing);

        if wish.quantity == 0 {
            // A zero goes out whatever is in doubt.
            let is_shown_on_sale = self.looks.shown.get(&ean).is_some_and(|shown| shown.left() > 0);
            if is_to_send || is_shown_on_sale {
                plan.writes.push(self.as_a_zero(write));
            }
        } else if awaits_a_look {
            // The look comes first: the count may well be right.
        } else if self.hearing == Hearing::Failing {
            self.lower_unheard(write, &listing, plan);
        } else {
            let could_be_lengthened = plan.note_lease(wish, &listing, self.limits);
            if is_to_send {
                let is_urgent = stays_in_doubt || wish.quantity < listing.most_left();
                plan.writes.push(Write { is_urgent, ..write });
            } else if could_be_lengthened {
                plan.renewals.push(write);
            }
        }
    }

    /// An upsert is preferred, but an article is never sent by one on the off chance.
    fn way(&self, ean: Ean, listing: &Listing) -> Way {
        let is_an_article = self.shelf.article(ean).is_some();
        let is_to_make = is_an_article && self.looks.to_make.contains(&ean);
        let is_answered = self.looks.asked.contains(&ean) && !self.looks.unanswered.contains(&ean);
        let is_taken = is_answered && !matches!(listing.obstacle(), Some(Obstacle::Catalogue(_)));
        match listing.route {
            Route::Own(id) => Way::Edit(id),
            Route::Making if is_to_make => Way::CreateAgain,
            Route::Making => Way::Undecided,
            Route::ByEan if is_to_make => Way::Create,
            Route::ByEan if is_an_article && listing.offer.is_none() && !is_taken => Way::Undecided,
            Route::ByEan => Way::Upsert,
        }
    }

    fn forbids_even_a_zero(&self, obstacle: &Obstacle) -> bool {
        match obstacle {
            Obstacle::TurnedOff => self.purpose != Purpose::Withdraw,
            Obstacle::Invalid(refused, _) => refused.quantity == 0,
            Obstacle::Catalogue(_) | Obstacle::MadeByHand | Obstacle::Rejected => true,
        }
    }

    /// What keeps this reference from being sent as it is wished.
    fn obstacle<'a>(
        &self,
        ean: Ean,
        listing: &'a Listing,
        in_stock: Option<Wish>,
        lines: &[Line],
    ) -> Option<&'a Obstacle> {
        listing.obstacle().filter(|obstacle| match obstacle {
            Obstacle::TurnedOff => {
                self.purpose != Purpose::Republish || lines.iter().all(Line::is_gone)
            }
            Obstacle::Invalid(refused, _) => match listing.retry_due() {
                Some(due) if !(listing.at..due).contains(&self.now) => false,
                Some(_) if refused.quantity == 0 => true,
                _ => in_stock.map_or(refused.quantity == 0, |wish| wish.plain() == *refused),
            },
            Obstacle::Catalogue(_) => {
                !(obstacle.allows_an_own_offer() && self.shelf.article(ean).is_some())
            }
            Obstacle::MadeByHand | Obstacle::Rejected => true,
        })
    }

    /// 0, at its last price; nothing if it has no offer. It is shut if a cancellation would put
    /// back on sale a copy that is not there, or one that no lease covers.
    fn zero(&self, ean: Ean, lines: &[Line], listing: &Listing) -> Option<Wish> {
        let offer = listing.offer?;
        let would_be_missing = self.copies_on_the_shelf(lines) < self.bookings.owed(ean);
        let lacks_a_lease = self.limits.lease.is_some() && offer.booking_limit_datetime.is_none();
        let is_shut = self.bookings.open_copies(ean) > 0 && (would_be_missing || lacks_a_lease);
        Some(Wish { is_shut, ..Wish::nothing(offer.price) })
    }

    /// As the source has counted them, holds aside.
    fn copies_on_the_shelf(&self, lines: &[Line]) -> u32 {
        if self.shelf.is_zeroed() {
            return 0;
        }
        let counted = sellable(lines, self.siret.highest_price(), self.now)
            .filter_map(|(line, _)| line.counted());
        counted.map(|line| line.quantity).fold(0, u32::saturating_add)
    }

    /// A zero that goes out anyway is shut for more reasons than those that would make it go.
    fn as_a_zero(&self, write: Write) -> Write {
        // Bookings that we cannot see may be open, and a lease must cover what they give back.
        // After a withdrawal there may be no other push.
        let is_shut = write.wish.is_shut
            || self.hearing != Hearing::Heard
            || matches!(self.purpose, Purpose::Withdraw | Purpose::WithdrawOnly(_))
            || self.limits.lease.is_some() && self.bookings.are_open_on(write.ean);
        Write { wish: Wish { is_shut, ..write.wish }, is_urgent: true, ..write }
    }

    /// While bookings are unheard, no line goes above what pass Culture has just shown as left.
    fn lower_unheard(&self, write: Write, listing: &Listing, plan: &mut Plan) {
        let Write { ean, wish, .. } = write;
        let is_repriced = listing.offer.is_some_and(|offer| offer.price != wish.price);
        let Some(&shown) = self.looks.shown.get(&ean) else {
            // One that was sent unheard no longer tells what is booked.
            let is_worth_a_look = wish.quantity < listing.most_left()
                || is_repriced
                || listing.certainty != Certainty::Seen;
            if is_worth_a_look && !self.looks.asked.contains(&ean) {
                plan.doubts.push(ean);
            }
            plan.held_back += usize::from(!self.is_in_place(wish, listing));
            return;
        };
        let quantity = wish.quantity.saturating_sub(listing.unheard(shown)).min(shown.left());
        let is_lower = quantity < shown.left();
        if is_lower || is_repriced && quantity > 0 {
            let wish = match quantity {
                0 => Wish { is_shut: true, ..Wish::nothing(wish.price) },
                _ => Wish { quantity, ..wish },
            };
            plan.writes.push(Write { wish, is_urgent: is_lower, ..write });
        } else {
            plan.held_back += usize::from(!self.is_in_place(wish, listing));
        }
    }

    /// Whether pass Culture has it already.
    fn is_in_place(&self, wish: Wish, listing: &Listing) -> bool {
        let Some(offer) = listing.offer.filter(|_| listing.certainty != Certainty::Unsure) else {
            return false;
        };
        offer.quantity == wish.quantity
            && (offer.price == wish.price || wish.quantity == 0)
            && wish.accepts(
                offer.booking_limit_datetime,
                &listing.by_hand(self.limits.now),
                self.limits,
            )
    }
}

impl Plan {
    pub(super) fn has_urgent_work(&self) -> bool {
        !self.doubts.is_empty() || self.writes.first().is_some_and(|write| write.is_urgent)
    }

    /// Notes when a line's lease is to be renewed. True if renewing it now would lengthen it.
    fn note_lease(&mut self, wish: Wish, listing: &Listing, limits: Limits) -> bool {
        let limit = listing.offer.and_then(|offer| offer.booking_limit_datetime);
        let Some((lease, limit)) = limits.lease.zip(limit) else { return false };
        if Some(limit) == wish.valid_until || listing.left() == 0 {
            return false;
        }
        let sent_at = limit - lease;
        let due = sent_at + lease / 3 + TimeDelta::seconds(1);
        self.next_renewal = Some(self.next_renewal.map_or(due, |next| next.min(due)));
        sent_at + lease / 100 < limits.now
    }

    /// Tells why copies that are in stock are not on sale.
    fn report(
        &mut self,
        ean: Ean,
        lines: &[Line],
        obstacle: Option<&Obstacle>,
        listing: &Listing,
        siret: Siret,
    ) {
        let in_stock = || lines.iter().filter(|line| line.available > 0);
        let is_in_stock = in_stock().next().is_some();
        let unpriced = in_stock().find_map(|line| match line.price() {
            None => Some(Why::ProductWithoutPrice),
            Some(price) => Why::too_dear(price, siret),
        });
        self.in_stock += usize::from(is_in_stock);
        self.offers += usize::from(is_in_stock && listing.offer.is_some());
        self.turned_off += usize::from(obstacle == Some(&Obstacle::TurnedOff));
        self.unpriced += usize::from(unpriced.is_some());
        if let Some(fault) = obstacle.map(|one| one.fault(ean)).or(unpriced.map(Why::routine)) {
            self.refused.push(Refused::new(ean, fault));
        }
    }
}
