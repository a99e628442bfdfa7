//! The people who book, and those who change the programme.

use chrono::TimeDelta;
use fastrand::Rng;
use serde_json::json;

use super::super::installation::{Installation, Time};
use super::super::playbill::{Showing, State, visa};
use super::BoxOffice;

/// A showing is given by its rank among those to come; a booking, among those that are open.
#[derive(Clone, Copy, Debug)]
pub(in crate::simulation) enum Act {
    Booking {
        showing: usize,
        seats: u64,
    },
    /// Between the product's look and its next change to a date.
    BookingBeforeAWrite(usize),
    Validation(usize),
    Cancellation(usize),
    WalkInSale(usize),
    NewPrice(usize),
    MendTitle(usize),
    NoteOnOneRow(usize),
    NewTitle(usize),
    NewColumn,
    Move(usize),
    ChangeRoom(usize),
    Swap(usize, usize),
    /// By another show, in its slot.
    Replace(usize),
    Remove {
        showing: usize,
        is_marked: bool,
    },
    Postpone(usize),
    Reschedule,
    /// Someone answers what the product has asked, if one answer is right for all of it.
    Answer,
    /// Film pages are turned on or off; or tickets, at a venue that has no pages.
    Switch,
    /// pass Culture's catalogue gains the film.
    Release(usize),
}

impl<const COUNTS_DOWN: bool, const TICKETS: bool, const PAGES: bool>
    BoxOffice<COUNTS_DOWN, TICKETS, PAGES>
{
    pub(super) fn draw(rng: &mut Rng) -> Act {
        let (showing, other) = (rng.usize(..12), rng.usize(..12));
        match rng.u8(..48 + 2 * u8::from(TICKETS) + u8::from(PAGES)) {
            0..18 => Act::Booking { showing, seats: 1 + u64::from(other < 3) },
            18..20 => Act::BookingBeforeAWrite(showing),
            20..24 => Act::Validation(showing),
            24..28 => Act::Cancellation(showing),
            28..31 => Act::WalkInSale(showing),
            31 => Act::NewPrice(showing),
            32..34 => Act::MendTitle(showing),
            34 => Act::NoteOnOneRow(showing),
            35 => Act::NewTitle(showing),
            36 => Act::NewColumn,
            37 => Act::Move(showing),
            38 => Act::ChangeRoom(showing),
            39 => Act::Swap(showing, other),
            40 => Act::Replace(showing),
            41..44 => Act::Remove { showing, is_marked: other < 4 },
            44 => Act::Postpone(showing),
            45 => Act::Reschedule,
            46..48 => Act::Answer,
            48..50 => Act::Switch,
            _ => Act::Release(showing),
        }
    }

    pub(super) fn play(&mut self, act: Act, at: &mut Installation) {
        self.was_only_booked =
            matches!(act, Act::Booking { .. }) && at.is_calm() && !self.has_tariffs;
        self.just_booked = None;
        match act {
            // Each tariff offers the whole room, so a crowd tries them all, before any push.
            Act::Booking { showing, seats } if TICKETS => {
                let Some(id) = self.pick(showing, at) else { return };
                for rank in 0..=showing {
                    let booking = json!({ "dateId": self.date_of(id, rank), "quantity": seats });
                    if at.platform.try_control("book", booking) {
                        self.just_booked = Some(id);
                    }
                }
            }
            Act::Booking { showing, seats } => {
                let date = self.pick(showing, at).and_then(|id| self.date_of(id, showing));
                at.platform.try_control("book", json!({ "dateId": date, "quantity": seats }));
            }
            Act::BookingBeforeAWrite(rank) | Act::WalkInSale(rank) => {
                let Some(id) = self.pick(rank, at).filter(|&id| self.seats_left(id) > 0) else {
                    return;
                };
                *self.walk_ins.entry(id).or_default() += 1;
                if let (Act::BookingBeforeAWrite(_), Some(date)) = (act, self.date_of(id, rank)) {
                    at.meanwhile("PATCH", "book", json!({ "dateId": date }));
                }
            }
            Act::Validation(rank) => {
                let Some((booking, id, seats)) = self.open_booking(rank, at) else { return };
                if seats <= self.seats_left(id) {
                    self.validated.insert(booking, (id, seats));
                    at.platform.control(
                        &format!("bookings/{booking}/status"),
                        json!({ "status": "USED" }),
                    );
                }
            }
            Act::Cancellation(rank) => {
                let Some((booking, ..)) = self.open_booking(rank, at) else { return };
                self.given_up.insert(booking);
                at.platform.control(&format!("bookings/{booking}/cancel"), json!({}));
            }
            Act::NewColumn => {
                self.playbill.has_ids |= std::mem::replace(&mut self.playbill.has_rooms, true);
            }
            Act::Reschedule => {
                let listed = self.playbill.listed(at.now() + TimeDelta::days(1));
                let is_postponed = |&id: &usize| {
                    let showing = &self.playbill.showings[id];
                    showing.state == State::Postponed
                        && showing.start > at.now() + TimeDelta::hours(30)
                };
                listed
                    .into_iter()
                    .find(is_postponed)
                    .into_iter()
                    .for_each(|id| self.edit(Act::Move(0), id, at));
            }
            Act::Answer => self.answer(at),
            Act::Switch => {
                let key = if PAGES { "film_pages" } else { "tickets" };
                let [old, new] = [false, true]
                    .map(|is_new| format!("{key} = {}", is_new == self.is_switched_off));
                self.is_switched_off ^= true;
                at.reconfigure(&old, &new);
            }
            Act::Release(rank) => self.release(rank % self.playbill.shows.len(), at),
            Act::NewPrice(rank)
            | Act::MendTitle(rank)
            | Act::NoteOnOneRow(rank)
            | Act::NewTitle(rank)
            | Act::Move(rank)
            | Act::ChangeRoom(rank)
            | Act::Swap(rank, _)
            | Act::Replace(rank)
            | Act::Remove { showing: rank, .. }
            | Act::Postpone(rank) => {
                self.pick(rank, at).into_iter().for_each(|id| self.edit(act, id, at))
            }
        }
    }

    /// Beneficiaries and staff go for the same few, so that things happen to booked showings.
    fn pick(&self, rank: usize, at: &Installation) -> Option<usize> {
        let mut ids = self.playbill.listed(at.now() + TimeDelta::days(1));
        ids.retain(|&id| {
            let showing = &self.playbill.showings[id];
            showing.takes_place() && showing.start > at.now() + TimeDelta::hours(30)
        });
        let favourites: Vec<_> = ids.iter().copied().filter(|id| id % 3 == 0).collect();
        let ids = if rank.is_multiple_of(4) { ids } else { favourites };
        ids.get(rank % ids.len().max(1)).copied()
    }

    fn open_booking(&self, rank: usize, at: &Installation) -> Option<(u64, usize, u64)> {
        let mut open = self.bookings(at);
        open.retain(|one| {
            one.status == "CONFIRMED" && self.playbill.showings[one.showing].start > at.now()
        });
        open.get(rank % open.len().max(1)).map(|one| (one.id, one.showing, one.seats))
    }

    fn date_of(&self, showing: usize, rank: usize) -> Option<u64> {
        let dates: Vec<_> = self.dates.iter().filter(|&(_, &own)| own == showing).collect();
        dates.iter().rev().nth(rank % dates.len().clamp(1, 2)).map(|&(&date, _)| date)
    }

    pub(super) fn seats_left(&self, id: usize) -> u64 {
        let validated =
            self.validated.values().filter(|&&(own, _)| own == id).map(|(_, seats)| seats);
        let sold = validated.chain(self.walk_ins.get(&id)).sum();
        self.playbill.showings[id].seats.saturating_sub(if COUNTS_DOWN { sold } else { 0 })
    }

    fn remove(&mut self, id: usize, state: State) {
        self.playbill.showings[id].state = state;
    }

    /// With no identifier, nothing tells a move from a removal and an addition.
    fn shift(&mut self, id: usize, room: usize, start: Time) {
        let show = self.playbill.showings[id].show;
        if self.has_always_had_ids {
            let showing = &mut self.playbill.showings[id];
            (showing.room, showing.start) = (room, start);
            showing.starts.push(start);
            if showing.state == State::Postponed {
                showing.state = State::Rescheduled;
            }
        } else {
            self.remove(id, State::Removed);
            self.ousted.insert(id);
            self.playbill.add(show, room, start);
        }
    }

    fn edit(&mut self, act: Act, id: usize, at: &Installation) {
        let showing = &self.playbill.showings[id];
        let (show, room, start) = (showing.show, showing.room, showing.start);
        let later = start + TimeDelta::minutes(20);
        match act {
            Act::NewPrice(_) => self.playbill.shows[show].price += 1,
            Act::MendTitle(_) => self.playbill.mend_title(show),
            Act::NoteOnOneRow(_) => {
                self.playbill.showings[id].has_a_note = true;
                self.retitle(show);
            }
            // With nothing else to know it by, a showing can be followed through one change at a time.
            Act::NewTitle(_) if self.good.edits == self.edits && at.is_healthy() => {
                let words =
                    ["Brume", "Cordage", "Varech", "Sémaphore", "Écume", "Goéland", "Phare"];
                let title = format!("{} {}", words[self.edits as usize % words.len()], self.edits);
                self.playbill.shows[show].new_title = Some(title);
                self.retitle(show);
            }
            Act::Move(_) if self.playbill.is_free(show, room, later) => self.shift(id, room, later),
            Act::ChangeRoom(_) if self.retitled.is_empty() => self.playbill.showings[id].room += 2,
            Act::Swap(_, other) => {
                let Some(other) = self.pick(other, at) else { return };
                let theirs = &self.playbill.showings[other];
                let (their_show, their_room, their_start) =
                    (theirs.show, theirs.room, theirs.start);
                if self.playbill.is_free(show, usize::MAX, their_start)
                    && self.playbill.is_free(their_show, usize::MAX, start)
                {
                    self.playbill.showings[other].room = usize::MAX - 1;
                    self.shift(id, their_room, their_start);
                    self.shift(other, room, start);
                }
            }
            Act::Replace(_) => {
                self.remove(id, State::Removed);
                self.ousted.insert(id);
                self.playbill.add((show + 1) % 3, room, start);
            }
            Act::Remove { is_marked, .. } => {
                self.remove(id, if is_marked { State::MarkedAsCancelled } else { State::Removed });
            }
            // One that had moved would look as if this were its new date.
            Act::Postpone(_) if self.has_always_had_ids && showing.starts.len() == 1 => {
                self.playbill.showings[id].state = State::Postponed;
                self.was_postponed.insert(id);
            }
            _ => return,
        }
        self.edits += 1;
    }

    pub(super) fn release(&self, show: usize, at: &Installation) {
        let (film, title) = (format!("visa:{}", visa(show)), self.playbill.catalogue_title(show));
        let film = json!({ "filmId": film, "title": title, "description": show.to_string() });
        at.platform.try_control("films", film);
    }

    fn retitle(&mut self, show: usize) {
        let showings = self.playbill.showings.iter().enumerate();
        self.retitled.extend(showings.filter(|(_, one)| one.show == show).map(|(id, _)| id));
        self.has_a_title_to_confirm = true;
    }

    fn answer(&mut self, at: &Installation) {
        if self.was_ever_ill || self.good.edits != self.edits {
            return;
        }
        let is_to_come = |id: &usize| self.playbill.showings[*id].start > at.now();
        let is_marked = |one: &Showing| matches!(one.state, State::Postponed | State::Rescheduled);
        if self.has_a_title_to_confirm && !self.ousted.iter().any(is_to_come) {
            at.run("approve --same");
            self.has_a_title_to_confirm = false;
        } else if !self.has_a_title_to_confirm && !self.playbill.showings.iter().any(is_marked) {
            at.run("approve");
        }
    }
}
