//! A venue's bookings, from updates that may come twice, late or out of order. Pure; stored as JSON.

use chrono::{SubsecRound, TimeDelta};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use super::hearing::Hearing;
use super::movements::{Change, Movements};
use super::record::{Booking, Deducted, Status, Update};
use super::takings::Takings;
use crate::clock::Time;
use crate::snapshot::Hold;

/// How long an ended booking is remembered, without its name: so long, a replay changes nothing.
const KEPT: TimeDelta = TimeDelta::days(90);
/// pass Culture expires bookings by a daily batch, and until then the countermark still works.
const EXPIRY_MARGIN: TimeDelta = TimeDelta::days(2);
/// No seat is booked further ahead.
const LONGEST_LIFE: TimeDelta = TimeDelta::days(400);

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Ledger {
    /// Oldest first.
    pub(crate) bookings: Vec<Booking>,
    pub(crate) polled_at: Option<Time>,
    /// How many times the state had been restored, at that poll.
    pub(crate) restores: u32,
    /// When ended bookings were last asked about too: they may be reimbursed, or undone.
    reviewed_at: Option<Time>,
    last_id: i64,
    pub(crate) movements: Movements,
    pub(crate) hearing: Hearing,
    /// All that remains of the bookings that have been forgotten.
    past: Takings,
}

/// What one poll asks.
#[derive(Clone, Copy)]
pub(super) struct Poll {
    pub(super) first_id: i64,
    asked_at: Time,
    is_a_review: bool,
}

impl Ledger {
    /// Whether it has been polled since the state was restored for that many times.
    pub(crate) fn is_polled_since(&self, restores: u32) -> bool {
        self.polled_at.is_some() && self.restores >= restores
    }

    /// The list has no "changed since": it is read again from the oldest booking that may change.
    pub(super) fn next_poll(&self, now: Time) -> Poll {
        let is_a_review = self.reviewed_at.is_none_or(|at| (now - at).abs() >= TimeDelta::days(1));
        let may_change = |booking: &&Booking| {
            booking.is_open()
                || booking.status == Status::Expired
                || is_a_review && booking.status != Status::Reimbursed
        };
        let oldest = self.bookings.iter().filter(may_change).filter_map(|booking| booking.id).min();
        Poll {
            first_id: oldest.unwrap_or(self.last_id.saturating_add(1)),
            asked_at: now,
            is_a_review,
        }
    }

    /// From a notification or the till. Gives the booking if it is a new one that stands.
    pub(super) fn hear(&mut self, mut update: Update, now: Time) -> Option<Booking> {
        update.booking.heard_at = Some(now);
        self.learn(update, now)
    }

    /// Gives the new bookings that stand.
    pub(super) fn reconcile(&mut self, listed: Vec<Update>, poll: Poll, now: Time) -> Vec<Booking> {
        let is_the_first = self.polled_at.is_none();
        let mut new = Vec::new();
        for update in listed {
            if self.is_forgotten(&update.booking, now) {
                continue;
            }
            self.last_id = self.last_id.max(update.booking.id.unwrap_or(0));
            match self.position(&update.booking) {
                // What was heard while the list was on its way is fresher than the list.
                Some(index) if self.bookings[index].was_heard_between(poll.asked_at, now) => {
                    self.bookings[index].id = update.booking.id;
                }
                None if is_the_first => self.learn_history(update.booking, now),
                _ => new.extend(self.learn(update, now)),
            }
        }
        self.polled_at = Some(now);
        if poll.is_a_review {
            self.reviewed_at = Some(now);
        }
        new
    }

    /// The list does not say when a booking was collected: it may have been as late as it could.
    fn learn_history(&mut self, mut booking: Booking, now: Time) {
        if booking.status.is_over() {
            let latest = booking.expiry().unwrap_or(booking.created + KEPT) + EXPIRY_MARGIN;
            booking.ended_at = Some(latest.min(now));
            booking.name = None;
        }
        if booking.ended_at.is_none_or(|at| at + KEPT > now) {
            self.movements.add(booking.item(), Change::Unknown, now);
            self.insert(booking);
        }
    }

    fn insert(&mut self, booking: Booking) {
        let rank = self.bookings.partition_point(|other| other.created <= booking.created);
        self.bookings.insert(rank, booking);
    }

    /// Format 1 kept no movements.
    pub(super) fn upgrade(&mut self, now: Time) {
        if self.movements.revision() == 0 {
            for booking in &self.bookings {
                self.movements.add(booking.item(), Change::Unknown, now);
            }
        }
    }

    /// The list repeats all that came after the oldest booking that may change, however long over.
    fn is_forgotten(&self, listed: &Booking, now: Time) -> bool {
        let was_listed = listed.id.is_some_and(|id| id <= self.last_id);
        was_listed
            && listed.status.is_over()
            && listed.created + KEPT <= now
            && self.position(listed).is_none()
    }

    /// Gives the booking if it is a new one that stands.
    fn learn(&mut self, update: Update, now: Time) -> Option<Booking> {
        match self.position(&update.booking) {
            None => return self.learn_new(update.booking, now),
            Some(_) if update.is_only_its_creation => {}
            Some(index) => self.learn_change(index, update.booking, now),
        }
        None
    }

    fn learn_new(&mut self, mut told: Booking, now: Time) -> Option<Booking> {
        // One so old may have ended and been forgotten: only the list can say that it stands.
        if told.id.is_none() && told.created + KEPT < now {
            return None;
        }
        let is_over = told.status.is_over();
        told.ended_at = is_over.then_some(now);
        self.movements.add(told.item(), Change::Booked(told.quantity), now);
        if !told.status.takes_its_copies() {
            self.movements.add(told.item(), Change::GivenBack(told.quantity), now);
        }
        self.insert(told.clone());
        (!is_over).then_some(told)
    }

    fn learn_change(&mut self, index: usize, told: Booking, now: Time) {
        let known = &mut self.bookings[index];
        let is_a_notification = told.id.is_none();
        if is_a_notification && known.status.is_paid() {
            return;
        }
        let movement = match (known.status.takes_its_copies(), told.status.takes_its_copies()) {
            (true, false) => Some(Change::GivenBack(known.quantity)),
            (false, true) => Some(Change::Booked(known.quantity)),
            _ => None,
        };
        if let Some(change) = movement {
            self.movements.add(known.item(), change, now);
        }
        known.ended_at = match &told.status {
            Status::Confirmed => None,
            Status::Unknown(_) => known.ended_at.filter(|_| movement.is_none()),
            _ if movement.is_some() => Some(now),
            _ => known.ended_at.or(Some(now)),
        };
        if !is_a_notification {
            known.id = told.id;
            known.created = told.created;
            known.price = told.price;
        }
        // A name that has been erased does not come back, unless the booking does.
        if known.name.is_none() && known.ended_at.is_none() {
            known.name = told.name;
        }
        known.status = told.status;
        known.heard_at = told.heard_at.or(known.heard_at);
    }

    fn position(&self, told: &Booking) -> Option<usize> {
        let second = |booking: &Booking| booking.created.trunc_subsecs(0);
        let from = self.bookings.partition_point(|known| second(known) < second(told));
        let mut same_second =
            self.bookings[from..].iter().take_while(|known| second(known) == second(told));
        same_second.position(|known| known.is_the_same_as(told)).map(|index| from + index)
    }

    /// Expires what nobody will tell us has expired, erases names, and forgets what is long over
    /// unless it `is_still_held`. Gives whether a name went.
    pub(super) fn age(
        &mut self,
        now: Time,
        erase_after: TimeDelta,
        zone: Tz,
        is_still_held: impl Fn(&Booking) -> bool,
    ) -> bool {
        self.presume_expiries(now);
        for booking in &mut self.bookings {
            // One dated by a clock that has since been set back would be held until that date.
            booking.ended_at = booking.ended_at.map(|at| at.min(now));
        }
        let has_erased = self.erase_names(now - erase_after.min(KEPT));
        // A presumed expiry waits for the list to bear it out.
        let is_in_doubt = |one: &Booking| one.status == Status::Expired && one.id.is_some();
        let is_recent = |one: &Booking| one.ended_at.is_none_or(|at| at + KEPT > now);
        let is_done_with =
            |one: &mut Booking| !(is_recent(one) || is_in_doubt(one) || is_still_held(one));
        self.bookings.extract_if(.., is_done_with).for_each(|one| self.past.add(&one, zone));
        self.past.forget_old_weeks(now);
        self.movements.forget_before(now - KEPT);
        has_erased
    }

    /// Of the bookings that no recent poll vouches for.
    fn presume_expiries(&mut self, now: Time) {
        let is_polled = self.polled_at.is_some_and(|at| now - at < EXPIRY_MARGIN);
        for booking in &mut self.bookings {
            let is_vouched_for = is_polled && booking.id.is_some();
            let end = match booking.expiry() {
                Some(expiry) => expiry + EXPIRY_MARGIN,
                None => booking.created + LONGEST_LIFE,
            };
            if booking.is_open() && !is_vouched_for && end <= now {
                booking.status = Status::Expired;
                booking.ended_at = Some(end);
                self.movements.add(booking.item(), Change::GivenBack(booking.quantity), now);
            }
        }
    }

    fn erase_names(&mut self, ended_by: Time) -> bool {
        let mut has_erased = false;
        for booking in &mut self.bookings {
            if booking.ended_at.is_some_and(|at| at <= ended_by) {
                has_erased |= booking.name.take().is_some();
            }
        }
        has_erased
    }

    pub(crate) fn takings(&self, zone: Tz) -> Takings {
        let mut takings = self.past.clone();
        self.bookings.iter().for_each(|booking| takings.add(booking, zone));
        takings
    }

    pub(super) fn holds(&self, deducted: Deducted) -> impl Iterator<Item = Hold> {
        self.bookings.iter().filter_map(move |booking| booking.hold(deducted))
    }
}

#[cfg(test)]
mod tests;
