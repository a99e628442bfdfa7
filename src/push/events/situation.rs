//! Makes the [`Plan`] of one offer. Pure.
//!
//! Each date shows how many of its seats are booked, so a plan needs no booking to have been heard
//! of: all are deducted, but for those that the source is known to have counted.

use std::collections::{BTreeMap, BTreeSet};

use adapters::Tariff;

use super::key::{DateTags, OfferKey};
use super::offer::{Offer, Offers};
use super::outlet::Role;
use super::plan::{Addition, Edit, Plan};
use super::seats::{Seats, deal, lesser, trim};
use super::wish::{Showing, Wish};
use crate::alert::PushFault;
use crate::clock::Time;
use crate::passculture::events::{Date, MOST_DATES, MOST_PRICE_CATEGORIES};
use crate::programme::{Fate, Proof, Tag};
use crate::push::{SHORTEST_NOTICE, Why};

/// All that a plan is made from.
pub(super) struct Situation<'a> {
    pub(super) wish: &'a Wish<'a>,
    pub(super) offer: &'a Offer,
    pub(super) offers: &'a Offers,
    /// By date: the booked seats that the source has counted.
    pub(super) counted: &'a BTreeMap<i64, u32>,
    pub(super) may_raise: bool,
    pub(super) may_delete: bool,
    /// By pass Culture's clock.
    pub(super) now: Time,
}

/// One tariff of a showing, with its date if it has one yet.
struct OnSale<'a> {
    tags: DateTags,
    tariff: Tariff,
    date: Option<&'a Date>,
}

/// What one date is to be.
#[derive(Clone, Copy)]
struct Target {
    start: Time,
    /// The booking limit, if the source or a setting gives one.
    closes: Option<Time>,
    seats: Seats,
    /// A cancellation gives a seat back even to a date at 0. A booking limit keeps it shut.
    is_shut: bool,
}

impl Situation<'_> {
    pub(super) fn plan(&self) -> Plan {
        let mut plan = Plan::default();
        if self.offer.is_rejected() {
            return plan;
        }
        let mut by_showing = BTreeMap::<_, Vec<_>>::new();
        for (showing, date) in self.offer.dates_to_come(self.now) {
            by_showing.entry(showing).or_default().push(date);
        }
        for (&tag, showing) in &self.wish.showings {
            let dates = by_showing.remove(&tag).unwrap_or_default();
            let start = showing.timing().start;
            let is_to_come = start > self.now + SHORTEST_NOTICE;
            let takes_place = matches!(showing.fate, Fate::OnSale(_));
            let is_offered = is_to_come && showing.is_offered(self.now);
            if is_to_come && takes_place && showing.never_opens() {
                plan.report(Why::SaleNeverOpens.incident(PushFault::Entry));
            }
            if is_offered && !self.has_closed(showing) {
                self.sell(showing, dates, &mut plan);
                continue;
            }
            let follows = takes_place || showing.entry.showing.has_a_sure_replacement();
            let new_start = (is_to_come && follows).then_some(start);
            for date in dates {
                match self.proof_to_delete(date, showing.fate) {
                    Some(proof) => plan.deletions.push((date.clone(), proof.clone())),
                    // Its own limit has seen to that.
                    None if is_offered
                        && date.limit() <= self.now
                        && date.beginning_datetime == start => {}
                    None => self.close(date, new_start, &mut plan),
                }
            }
        }
        for date_of_no_showing in by_showing.into_values().flatten() {
            self.close(date_of_no_showing, None, &mut plan);
        }
        self.keep_within_most_dates(&mut plan);
        if self.wish.key.page().is_some() {
            plan.for_the_page = std::mem::take(&mut plan.additions);
        }
        self.keep_within_most_prices(&mut plan);
        plan
    }

    /// Whether its sale ends before a booking limit could say so.
    fn has_closed(&self, showing: &Showing) -> bool {
        let soonest = self.offer.opening.into_iter().fold(self.now + SHORTEST_NOTICE, Time::max);
        showing.closes.is_some_and(|closes| closes <= soonest)
    }

    /// Whether it must have no seats here for now: its sale has yet to open, which the offer's own
    /// opening does not see to; or another offer sells it still.
    fn must_wait(&self, showing: &Showing) -> bool {
        let opened_by = self.offer.opening.into_iter().fold(self.now, Time::max);
        let mut elsewhere = showing.twins.iter().flat_map(|&twin| self.dates_in(twin, showing.tag));
        showing.role == Role::Prepares
            || showing.opens().is_some_and(|opens| opens > opened_by)
            || elsewhere.any(|(date, is_visible)| is_visible && date.can_be_booked(self.now))
    }

    /// A showing that is merely closed loses only the dates that nobody has booked, or can book.
    fn proof_to_delete<'f>(&self, date: &Date, fate: Fate<'f>) -> Option<&'f Proof> {
        let is_empty = date.counts.left() == Some(0) && date.counts.booked_quantity == 0;
        let proof = match fate {
            Fate::Cancelled(proof) => Some(proof),
            Fate::Closed(_, proof) => proof.filter(|_| is_empty),
            Fate::OnSale(_) => None,
        };
        proof.filter(|_| self.may_delete)
    }

    /// It keeps its bookings, and they move with it.
    fn close(&self, date: &Date, new_start: Option<Time>, plan: &mut Plan) {
        let start = new_start.unwrap_or(date.beginning_datetime);
        self.amend(date, Target { start, closes: None, seats: Some(0), is_shut: true }, None, plan);
    }

    /// Deals the free seats of a showing out among its tariffs, each of which has a date.
    fn sell(&self, showing: &Showing, mut dates: Vec<&Date>, plan: &mut Plan) {
        let timing = showing.timing();
        let start = timing.start;
        let taken = self.taken(showing, &dates);
        let must_wait = self.must_wait(showing);
        let free = timing.seats.map(|seats| seats.saturating_sub(taken));
        let free = if must_wait { Some(0) } else { free };
        let is_shut = must_wait || timing.seats.is_some_and(|seats| seats < taken);
        let target = |seats| Target { start, closes: showing.closes, seats, is_shut };
        // One that never was on sale, and is not meant to be, needs no price.
        if timing.seats != Some(0) || !dates.is_empty() {
            plan.report_prices(showing);
        }

        if timing.tariffs.is_empty() {
            // A price that can no longer be read leaves the prices as they were.
            let left: Vec<_> = dates.iter().map(|date| self.bookable(date)).collect();
            for (date, seats) in dates.into_iter().zip(self.share(free, &left, false)) {
                self.amend(date, target(seats), None, plan);
            }
            return;
        }
        let on_sale = match_dates(showing.dates(self.wish.key), &mut dates);
        let bookable = |one: &OnSale| one.date.map_or(Some(0), |date| self.bookable(date));
        let left: Vec<_> = on_sale.iter().map(bookable).collect();
        let shares = self.share(free, &left, self.may_raise);
        for (OnSale { tags, tariff, date }, seats) in on_sale.into_iter().zip(shares) {
            match date {
                Some(date) => self.amend(date, target(seats), Some(tariff), plan),
                None if self.may_raise => {
                    let limit = showing.closes.unwrap_or(start);
                    plan.additions.push(Addition { tags, start, limit, tariff, seats });
                }
                None => {}
            }
        }
        for date_of_a_former_tariff in dates {
            self.close(date_of_a_former_tariff, Some(start), plan);
        }
    }

    /// With tickets, every booking is asked of us first, so each tariff can offer the whole room.
    fn share(&self, free: Seats, left: &[Seats], may_raise: bool) -> Vec<Seats> {
        match (self.wish.key.has_tickets(), may_raise) {
            (false, true) => deal(free, left),
            (false, false) => trim(free, left),
            (true, true) => vec![free; left.len()],
            (true, false) => left.iter().map(|&left| lesser(free, left)).collect(),
        }
    }

    /// The seats that the source's count still includes, and that are not free. Those of a
    /// predecessor are not free until it has been closed.
    fn taken(&self, showing: &Showing, dates: &[&Date]) -> u32 {
        let held = |date: &Date| {
            let counted = self.counted.get(&date.id).filter(|_| showing.is_counted_down);
            date.counts.booked_quantity.saturating_sub(counted.copied().unwrap_or(0))
        };
        let here = dates.iter().copied().map(held);
        let elsewhere = showing.sharers().flat_map(|(offer, tag)| self.dates_in(offer, tag));
        let elsewhere = elsewhere.map(|(date, is_visible)| {
            let bookable = if is_visible { self.bookable(date) } else { Some(0) };
            held(date).saturating_add(bookable.unwrap_or(u32::MAX))
        });
        here.chain(elsewhere).fold(0, u32::saturating_add)
    }

    /// Each with whether it can be seen. A rejected offer sells nothing, but may still have bookings.
    fn dates_in(&self, offer: OfferKey, showing: Tag) -> impl Iterator<Item = (&Date, bool)> {
        self.offers.get(&offer).into_iter().flat_map(move |offer| {
            let dates = offer.dates_to_come(self.now).filter(move |&(tag, _)| tag == showing);
            dates.map(|(_, date)| (date, !offer.is_rejected()))
        })
    }

    /// A date that we have shut has none, whatever its count.
    fn bookable(&self, date: &Date) -> Seats {
        let is_ours = self.offer.limits_by_hand.get(&date.id) != Some(&date.limit());
        if date.limit() <= self.now && is_ours { Some(0) } else { date.counts.left() }
    }

    fn amend(&self, date: &Date, target: Target, tariff: Option<Tariff>, plan: &mut Plan) {
        let edit = Edit {
            date: date.clone(),
            start: Some(target.start).filter(|&start| start != date.beginning_datetime),
            seats: Some(target.seats).filter(|&seats| seats != date.counts.left()),
            limit: self.limit(date, target),
            tariff: tariff.filter(|tariff| !date.price_category.is(tariff)),
        };
        plan.edits.extend(edit.unless_empty());
    }

    /// The booking limit to send, if any. It does not follow the start by itself.
    fn limit(&self, date: &Date, target: Target) -> Option<Time> {
        let is_moved = target.start != date.beginning_datetime;
        if target.is_shut && date.counts.booked_quantity > 0 {
            let soonest = self.offer.soonest_limit(self.now);
            let is_open = date.limit() > (soonest + SHORTEST_NOTICE).min(target.start);
            return is_open.then_some(soonest.min(target.start));
        }
        if is_moved || target.closes.is_some_and(|closes| closes < date.limit()) {
            return target.closes.or(Some(target.start));
        }
        let by_hand = self.offer.limits_by_hand.get(&date.id).copied();
        let usual = target.closes.or(by_hand).unwrap_or(target.start);
        let is_to_reopen = target.seats != Some(0) && date.limit() != usual && self.may_raise;
        Some(usual).filter(|&usual| is_to_reopen && usual > self.now + SHORTEST_NOTICE)
    }

    fn keep_within_most_dates(&self, plan: &mut Plan) {
        plan.additions.sort_by_key(|addition| addition.start);
        let room = MOST_DATES.saturating_sub(self.offer.dates.len() + self.offer.other_dates);
        if plan.additions.len() > room {
            plan.additions.truncate(room);
            plan.report(Why::TooManyDatesToPush { most: MOST_DATES }.incident(PushFault::Limit));
        }
    }

    /// Lists the tariffs to create. A date whose tariff finds no room is closed, or not added.
    fn keep_within_most_prices(&self, plan: &mut Plan) {
        let room = MOST_PRICE_CATEGORIES.saturating_sub(self.offer.price_categories.len());
        let of_edits = plan.edits.iter().filter_map(|edit| edit.tariff.as_ref());
        let of_additions = plan.additions.iter().map(|addition| &addition.tariff);
        let mut left_out = BTreeSet::new();
        for tariff in of_edits.chain(of_additions) {
            if self.offer.category_of(tariff).is_some() || plan.new_tariffs.contains(tariff) {
                continue;
            }
            if plan.new_tariffs.len() < room {
                plan.new_tariffs.insert(tariff.clone());
            } else {
                left_out.insert(tariff.clone());
            }
        }
        if left_out.is_empty() {
            return;
        }
        let why = Why::TooManyPricesToPush { most: MOST_PRICE_CATEGORIES };
        plan.report(why.incident(PushFault::Limit));
        plan.additions.retain(|addition| !left_out.contains(&addition.tariff));
        let has_a_wrong_price =
            |edit: &mut Edit| edit.tariff.as_ref().is_some_and(|tariff| left_out.contains(tariff));
        let at_a_wrong_price: Vec<_> = plan.edits.extract_if(.., has_a_wrong_price).collect();
        for Edit { date, start, .. } in at_a_wrong_price {
            self.close(&date, start, plan);
        }
    }
}

/// Gives each tariff of a showing its date, out of `dates`. Those of other tariffs are left there.
fn match_dates<'a>(wished: Vec<(DateTags, Tariff)>, dates: &mut Vec<&'a Date>) -> Vec<OnSale<'a>> {
    let on_sale = |(tags, tariff)| {
        let rank = dates.iter().position(|date| DateTags::of(date) == Some(tags));
        OnSale { tags, tariff, date: rank.map(|rank| dates.remove(rank)) }
    };
    wished.into_iter().map(on_sale).collect()
}
