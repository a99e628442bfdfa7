//! What a cinema or a theatre is promised, checked against what pass Culture shows.

use std::collections::BTreeSet;

use chrono::TimeDelta;
use serde_json::Value;

use super::super::installation::{Installation, Time};
use super::super::mishap::Outage;
use super::super::playbill::{State, Window};
use super::{BoxOffice, Trouble};

/// By then a second nightly export has confirmed a removal.
const CANCELLED_WITHIN: TimeDelta = TimeDelta::hours(48);

pub(super) struct Booking {
    pub(super) id: u64,
    date: u64,
    pub(super) showing: usize,
    pub(super) seats: u64,
    pub(super) status: String,
}

/// One that is to come.
struct Date {
    id: u64,
    offer: u64,
    has_tickets: bool,
    showing: usize,
    start: Time,
    /// `u64::MAX` if it is unlimited.
    bookable: u64,
}

/// The seats that some dates of one showing offer. Those that have tickets share one count.
fn together<'a>(dates: impl Iterator<Item = &'a Date> + Clone) -> u64 {
    let ticketed = dates.clone().filter(|date| date.has_tickets).map(|date| date.bookable).max();
    let others = dates.filter(|date| !date.has_tickets).map(|date| date.bookable);
    others.chain(ticketed).fold(0, u64::saturating_add)
}

fn time(value: &Value) -> Time {
    value.as_str().unwrap().parse().unwrap()
}

impl<const COUNTS_DOWN: bool, const TICKETS: bool, const PAGES: bool>
    BoxOffice<COUNTS_DOWN, TICKETS, PAGES>
{
    pub(super) fn bookings(&self, at: &Installation) -> Vec<Booking> {
        let booking = |one: Value| {
            let number = |key| one[key].as_u64().unwrap();
            Some(Booking {
                id: number("id"),
                date: number("stockId"),
                showing: *self.dates.get(&number("stockId"))?,
                seats: number("quantity"),
                status: one["status"].as_str().unwrap().into(),
            })
        };
        at.platform.bookings().into_iter().filter_map(booking).collect()
    }

    fn dates(&mut self, at: &Installation) -> Result<Vec<Date>, String> {
        let mut dates = Vec::new();
        for offer in at.platform.list("/public/offers/v1/events?venueId=41", "events") {
            let show: usize = offer["description"].as_str().unwrap().parse().unwrap();
            for date in at
                .platform
                .list(&format!("/public/offers/v1/events/{}/dates?", offer["id"]), "dates")
            {
                let (id, start) = (date["id"].as_u64().unwrap(), time(&date["beginningDatetime"]));
                let mut showings = self.playbill.showings.iter();
                let found =
                    showings.position(|one| one.show == show && one.starts.contains(&start));
                let left = date["quantity"]
                    .as_u64()
                    .map(|total| total - date["bookedQuantity"].as_u64().unwrap());
                let is_open = time(&date["bookingLimitDatetime"]) >= at.now();
                let bookable = if is_open { left.unwrap_or(u64::MAX) } else { 0 };
                let Some(showing) = self.dates.get(&id).copied().or(found) else {
                    return Err(format!(
                        "{} has a date at {start}, when show {show} has none",
                        offer["name"]
                    ));
                };
                self.dates.insert(id, showing);
                let (offer, has_tickets) =
                    (offer["id"].as_u64().unwrap(), offer["hasTicket"] == true);
                let date = Date { id, offer, has_tickets, showing, start, bookable };
                dates.extend((start > at.now()).then_some(date));
            }
        }
        Ok(dates)
    }

    fn name(&self, id: usize) -> String {
        let showing = &self.playbill.showings[id];
        format!("showing {id} (show {}, {}, {:?})", showing.show, showing.start, showing.state)
    }

    pub(super) fn judge_all(&mut self, at: &Installation) -> Result<(), String> {
        let (dates, mut bookings) = (self.dates(at)?, self.bookings(at));
        let is_an_accident = |one: &&Booking| {
            one.status == "CANCELLED"
                && !self.given_up.contains(&one.id)
                && self.playbill.showings[one.showing].takes_place()
        };
        if let Some(one) = bookings.iter().find(is_an_accident) {
            return Err(format!("a booking of {} was cancelled", self.name(one.showing)));
        }
        let is_reopened = |date: &&Date| {
            date.bookable > 0 && self.shut.contains(&date.id) && self.is_covered(date.showing)
        };
        if let Some(date) = dates.iter().find(is_reopened) {
            return Err(format!("{} was closed, and is on sale again", self.name(date.showing)));
        }
        bookings.retain(|one| {
            one.status != "CANCELLED" && dates.iter().any(|date| date.id == one.date)
        });
        if at.could_act() {
            for id in (0..self.playbill.showings.len())
                .filter(|&id| self.playbill.showings[id].start > at.now() + TimeDelta::hours(1))
            {
                self.judge_the_sale(id, &dates, &bookings, at)?;
                self.judge_the_removal(id, &bookings, at)?;
            }
            let shut = dates
                .iter()
                .filter(|date| self.is_known_to_be_off(date.showing) && date.bookable == 0);
            self.shut.extend(shut.map(|date| date.id).collect::<Vec<_>>());
        }
        let is_a_write = |request: &String| {
            // A film that the catalogue lacks is asked for again each day.
            !request.starts_with("GET") && !at.requests.iter().any(|one| one.starts_with("PUT"))
        };
        if self.was_only_booked && !self.was_ever_ill && at.requests.iter().any(is_a_write) {
            return Err("a booking caused a write, which races with the next booking".into());
        }
        match self.trouble {
            Some((Trouble::SeatsColumnRenamed, since))
                if since > at.upset_at
                    && !self.file.has_seats
                    && self.file.was_read
                    && self.has_ever_counted() =>
            {
                at.was_told(&["held"])
            }
            _ => Ok(()),
        }
    }

    /// A state that was lost meanwhile has never seen the column.
    fn has_ever_counted(&self) -> bool {
        self.good.has_seats || !self.was_ever_upset
    }

    /// An export may say nothing of the days before its first.
    fn is_covered(&self, id: usize) -> bool {
        let starts = &self.playbill.showings[id].starts;
        starts.iter().all(|start| Some(start.date_naive()) >= self.good.first_day)
    }

    fn is_known_to_be_off(&self, id: usize) -> bool {
        self.good.removed.contains(&id) && self.is_covered(id)
    }

    fn judge_the_sale(
        &self,
        id: usize,
        dates: &[Date],
        bookings: &[Booking],
        at: &Installation,
    ) -> Result<(), String> {
        let own = || dates.iter().filter(|date| date.showing == id);
        let offered = together(own());
        let offers =
            BTreeSet::from_iter(own().filter(|date| date.bookable > 0).map(|date| date.offer));
        if offers.len() > 1 && PAGES {
            return Err(format!("{} is on sale in two offers", self.name(id)));
        }
        let Some(row) = self.last_rows.get(&id) else { return Ok(()) };
        let seats = |is_held: &dyn Fn(&Booking) -> bool| {
            let held = bookings.iter().filter(|one| is_held(one)).map(|one| one.seats).sum();
            row.seats.map_or(u64::MAX, |seats| seats.saturating_sub(held))
        };
        let is_off = self.is_known_to_be_off(id)
            || self.good.rows.contains_key(&id) && row.state == State::Postponed;
        let most = if is_off {
            0
        } else {
            seats(&|one| one.showing == id && !row.counted.contains(&one.id))
        };
        let is_listed = self.good.rows.contains_key(&id);
        // A restored state has the counts of its day for what the export no longer lists.
        let is_known = is_listed || is_off || !self.was_ever_upset;
        // Until a poll, the other tariffs show the seat that a ticket took. It cannot be had: see below.
        let may_lag = TICKETS && !is_off && at.outage() == Some(Outage::Bookings);
        if offered > most && is_known && !may_lag {
            return Err(format!(
                "{offered} seats of {} can be booked, and {most} should",
                self.name(id)
            ));
        }

        let held =
            bookings.iter().filter(|one| one.showing == id && !row.counted.contains(&one.id));
        let held: u64 = held.map(|one| one.seats).sum();
        if self.just_booked == Some(id) && is_listed && row.seats.is_some_and(|seats| held > seats)
        {
            return Err(format!("{held} seats of {} have been sold", self.name(id)));
        }

        let is_due = match row.state {
            State::Scheduled if is_listed => at.is_healthy(),
            State::Scheduled => !self.was_ever_ill && !self.good.removed.contains(&id),
            State::Rescheduled => !self.was_ever_ill && is_listed,
            _ => false,
        };
        // Until someone answers, the bookings of a showing that was in its slot may be its own.
        let least = seats(&|one| {
            let other = &self.playbill.showings[one.showing];
            let was_in_its_slot = !other.takes_place()
                && other
                    .starts
                    .iter()
                    .any(|start| self.playbill.showings[id].starts.contains(start));
            let is_counted = one.status == "USED" && row.counted.contains(&one.id) && is_listed;
            was_in_its_slot || one.showing == id && !is_counted
        });
        let at_its_hour = together(own().filter(|date| date.start == row.start));
        if is_due && at_its_hour < least {
            return Err(format!(
                "a healthy venue offers {at_its_hour} of {least} seats of {}",
                self.name(id)
            ));
        }
        Ok(())
    }

    fn judge_the_removal(
        &self,
        id: usize,
        bookings: &[Booking],
        at: &Installation,
    ) -> Result<(), String> {
        if !self.is_known_to_be_off(id)
            || bookings.iter().all(|one| one.showing != id)
            || !at.is_healthy()
        {
            return Ok(());
        }
        let (showing, since) = (&self.playbill.showings[id], self.seen_removed[&id]);
        let names_it = |alert: &Value| named(alert).any(|start| showing.starts.contains(&start));
        if !at.alerts().iter().any(names_it) {
            return Err(format!("{} is booked, and nobody has been asked", self.name(id)));
        }
        let has_a_new_neighbour = self
            .playbill
            .showings
            .iter()
            .any(|other| other.takes_place() && other.starts.contains(&showing.start));
        let is_plain = !has_a_new_neighbour
            && !self.retitled.contains(&id)
            && !self.ousted.contains(&id)
            && showing.starts.len() == 1;
        let is_late =
            at.now() - since >= CANCELLED_WITHIN && showing.start - since > TimeDelta::days(4);
        if is_plain && is_late && !self.was_ever_ill && !self.was_postponed.contains(&id) {
            return Err(format!("{} has not been cancelled", self.name(id)));
        }
        Ok(())
    }

    pub(super) fn is_a_fair_question(&self, alert: &Value) -> bool {
        let is_in_doubt = |start: Time| {
            let mut showings = self
                .playbill
                .showings
                .iter()
                .enumerate()
                .filter(|(_, one)| one.starts.contains(&start));
            showings.any(|(id, one)| one.state != State::Scheduled || self.retitled.contains(&id))
        };
        match alert["alert"].as_str() {
            Some("bookings_at_stake") => self.was_ever_ill || named(alert).all(is_in_doubt),
            Some("held") => {
                self.playbill.window == Window::Weekly
                    || !self.retitled.is_empty()
                    || self.good.removed.len() >= 5
            }
            _ => false,
        }
    }
}

/// The starts of the showings that an alert names.
fn named(alert: &Value) -> impl Iterator<Item = Time> {
    alert["showings"].as_array().into_iter().flatten().map(|showing| time(&showing["start"]))
}
