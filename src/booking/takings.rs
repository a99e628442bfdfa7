//! Bookings and takings, by week. Pure; stored as JSON.

use std::collections::BTreeMap;

use adapters::Cents;
use chrono::{Datelike, Days, NaiveDate, TimeDelta};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use super::record::{Booking, Status};
use crate::clock::Time;

/// This year's accounts, and the last's.
const KEPT: TimeDelta = TimeDelta::weeks(106);

/// By Monday.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Takings(BTreeMap<NaiveDate, Week>);

/// A booking counts in the week when it was made, and again in that when we learnt of its end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Week {
    pub(crate) booked: Sum,
    pub(crate) collected: Sum,
    pub(crate) cancelled: Sum,
}

/// How many bookings, and for how many cents.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sum(u32, u32);

impl Sum {
    pub(crate) fn bookings(self) -> u32 {
        self.0
    }

    pub(crate) fn amount(self) -> Cents {
        Cents(self.1)
    }

    fn add(&mut self, booking: &Booking) {
        let amount = booking.price.0.saturating_mul(booking.quantity);
        *self = Self(self.0.saturating_add(1), self.1.saturating_add(amount));
    }
}

impl Takings {
    pub(super) fn add(&mut self, booking: &Booking, zone: Tz) {
        if booking.status == Status::Failed {
            return;
        }
        self.0.entry(monday(booking.created, zone)).or_default().booked.add(booking);
        let Some(end) = booking.ended_at.filter(|_| booking.status.is_over()) else { return };
        let week = self.0.entry(monday(end, zone)).or_default();
        match booking.status.takes_its_copies() {
            true => week.collected.add(booking),
            false => week.cancelled.add(booking),
        }
    }

    pub(super) fn forget_old_weeks(&mut self, now: Time) {
        self.0.retain(|&monday, _| monday > (now - KEPT).date_naive());
    }

    /// Every week from the first that has a booking to this one, and `at_least` so many.
    pub(crate) fn weeks(&self, at_least: u64, now: Time, zone: Tz) -> Vec<(NaiveDate, Week)> {
        let last = monday(now, zone);
        let recent = last - Days::new(7 * at_least.saturating_sub(1));
        let known = self.0.keys().copied().find(|&monday| last - monday <= KEPT);
        let mondays = known.map_or(recent, |known| known.min(recent)).iter_weeks();
        let week = |monday| (monday, self.0.get(&monday).copied().unwrap_or_default());
        mondays.take_while(|&monday| monday <= last).map(week).collect()
    }
}

fn monday(time: Time, zone: Tz) -> NaiveDate {
    let day = time.with_timezone(&zone).date_naive();
    day - Days::new(day.weekday().num_days_from_monday().into())
}
