//! A cinema, whose export counts its seats down, or a theatre, which sets some aside.

mod acts;
mod judge;

use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDate;
use fastrand::Rng;
use serde_json::Value;

use super::Trade;
use super::installation::{Installation, Time, Verdict};
use super::playbill::{Playbill, State, Window};
use acts::Act;

pub(super) const CINEMA: bool = true;
pub(super) const THEATRE: bool = false;
pub(super) const WITH_TICKETS: bool = true;
pub(super) const ON_FILM_PAGES: bool = true;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Trouble {
    Dead,
    /// One export loses its last rows, and none follows it.
    CutThenDead(usize),
    SeatsColumnRenamed,
}

#[derive(Clone, Default)]
struct Export {
    /// The seats that it gives, for each showing that it has a row for.
    rows: BTreeMap<usize, Row>,
    /// Those that had been removed when it was made.
    removed: BTreeSet<usize>,
    first_day: Option<NaiveDate>,
    is_whole: bool,
    has_seats: bool,
    was_read: bool,
    edits: u32,
}

#[derive(Clone)]
struct Row {
    seats: Option<u64>,
    start: Time,
    state: State,
    /// The bookings that these seats are net of.
    counted: BTreeSet<u64>,
}

pub(super) struct BoxOffice<
    const COUNTS_DOWN: bool,
    const TICKETS: bool = false,
    const PAGES: bool = false,
> {
    playbill: Playbill,
    /// Whether an identifier has always told that a showing has moved.
    has_always_had_ids: bool,
    has_tariffs: bool,
    is_switched_off: bool,
    walk_ins: BTreeMap<usize, u64>,
    /// The showing and the seats of each.
    validated: BTreeMap<u64, (usize, u64)>,
    given_up: BTreeSet<u64>,
    /// The showing of each date that pass Culture has had.
    dates: BTreeMap<u64, usize>,
    trouble: Option<(Trouble, Time)>,
    file: Export,
    /// The last that the product took for good, with the rows of those before.
    good: Export,
    last_rows: BTreeMap<usize, Row>,
    /// When a good export first showed that each was removed.
    seen_removed: BTreeMap<usize, Time>,
    shut: BTreeSet<u64>,
    /// Those that are now under a title that could be another show's; those that another has ousted.
    retitled: BTreeSet<usize>,
    ousted: BTreeSet<usize>,
    has_a_title_to_confirm: bool,
    edits: u32,
    was_postponed: BTreeSet<usize>,
    was_ever_ill: bool,
    /// Whether the state has been replaced, or the clock has leapt.
    was_ever_upset: bool,
    was_only_booked: bool,
    /// The showing that this step has booked seats of.
    just_booked: Option<usize>,
    opened_at: Option<Time>,
}

impl<const COUNTS_DOWN: bool, const TICKETS: bool, const PAGES: bool> Trade
    for BoxOffice<COUNTS_DOWN, TICKETS, PAGES>
{
    type Act = Act;
    type Trouble = Trouble;
    const HAS_A_READ_BACK: bool = false;
    const HAS_TICKETS: bool = TICKETS;
    const HAS_FILM_PAGES: bool = PAGES;

    fn open(rng: &mut Rng) -> Self {
        let windows = [Window::Rolling { from: 0 }, Window::Rolling { from: 1 }, Window::Weekly];
        let (window, rooms) =
            if COUNTS_DOWN { (rng.choice(windows).unwrap(), 2) } else { (Window::Season, 1) };
        let mut playbill = Playbill::new(rng, window, rooms);
        playbill.has_visas = PAGES;
        Self {
            has_always_had_ids: playbill.has_ids,
            playbill,
            has_tariffs: rng.bool(),
            is_switched_off: false,
            walk_ins: BTreeMap::new(),
            validated: BTreeMap::new(),
            given_up: BTreeSet::new(),
            dates: BTreeMap::new(),
            trouble: None,
            file: Export::default(),
            good: Export::default(),
            last_rows: BTreeMap::new(),
            seen_removed: BTreeMap::new(),
            shut: BTreeSet::new(),
            retitled: BTreeSet::new(),
            ousted: BTreeSet::new(),
            has_a_title_to_confirm: false,
            edits: 0,
            was_postponed: BTreeSet::new(),
            was_ever_ill: false,
            was_ever_upset: false,
            was_only_booked: false,
            just_booked: None,
            opened_at: None,
        }
    }

    fn settings(&self) -> String {
        let Playbill { window, has_ids, has_rooms, .. } = self.playbill;
        let category = if COUNTS_DOWN { "movie_screening" } else { "performing_arts" };
        format!(
            "# {window:?}, identifiers: {has_ids}, rooms: {has_rooms}\n[venue.events]\npath = 'p.csv'\n\
             category = '{category}'\nbooking_contact = 'accueil@example.org'\nduo = true\ntickets = {TICKETS}\nfilm_pages = {PAGES}"
        )
    }

    fn draw_act(rng: &mut Rng) -> Act {
        Self::draw(rng)
    }

    fn draw_trouble(rng: &mut Rng) -> Trouble {
        let cut = Trouble::CutThenDead(rng.usize(1..6));
        rng.choice([Trouble::Dead, cut, cut, Trouble::SeatsColumnRenamed]).unwrap()
    }

    fn act(&mut self, &act: &Act, at: &mut Installation) {
        self.play(act, at);
    }

    fn suffer(&mut self, trouble: Option<&Trouble>, at: &mut Installation) {
        self.trouble = trouble.map(|&trouble| (trouble, at.now()));
    }

    fn export(&mut self, at: &mut Installation) {
        let (now, trouble) = (at.now(), self.trouble.map(|(trouble, _)| trouble));
        (self.was_only_booked, self.just_booked) = (false, None);
        if PAGES && self.opened_at.is_none() {
            [0, 1, 3].into_iter().for_each(|show| self.release(show, at));
        }
        self.opened_at.get_or_insert(now);
        self.playbill.plan(now.date_naive());
        if trouble.is_some() {
            at.fall_ill();
        }
        // Two exports that lack a showing do prove its removal; and a cut one hides a new title.
        let may_be_cut = self.file.is_whole && self.good.is_whole && !self.has_a_title_to_confirm;
        let lost = match trouble {
            Some(Trouble::CutThenDead(rows)) if may_be_cut => rows,
            Some(Trouble::Dead | Trouble::CutThenDead(_)) => return,
            _ => 0,
        };
        let mut listed = self.playbill.listed(now);
        listed.truncate(listed.len().saturating_sub(lost).max(1));
        let has_seats = trouble != Some(Trouble::SeatsColumnRenamed);
        let column = if !has_seats {
            "Contingent"
        } else if COUNTS_DOWN {
            "Places restantes"
        } else {
            "Places"
        };
        let seats: Vec<_> = listed.iter().map(|&id| (id, self.seats_left(id))).collect();
        at.save("p.csv", &self.playbill.write(&seats, column, self.has_tariffs, now));

        let showings = &self.playbill.showings;
        let counted: BTreeSet<_> = self.validated.keys().copied().filter(|_| COUNTS_DOWN).collect();
        let row = |(id, seats): (usize, u64)| {
            let (start, state) = (showings[id].start, showings[id].state);
            (id, Row { seats: has_seats.then_some(seats), start, state, counted: counted.clone() })
        };
        self.file = Export {
            rows: seats.into_iter().map(row).collect(),
            removed: (0..showings.len()).filter(|&id| !showings[id].takes_place()).collect(),
            first_day: listed.first().map(|&id| showings[id].start.date_naive()),
            is_whole: lost == 0 && has_seats,
            has_seats,
            was_read: false,
            edits: self.edits,
        };
    }

    fn see_read(&mut self, verdict: Verdict, at: &mut Installation) {
        self.file.was_read = true;
        let is_meant = verdict == Verdict::Held && self.file.is_whole && at.has_a_true_clock();
        if verdict == Verdict::Good || is_meant && at.approve() {
            self.good = self.file.clone();
            self.last_rows.extend(self.good.rows.clone());
            for &id in &self.good.removed {
                self.seen_removed.entry(id).or_insert(at.now());
            }
        }
    }

    fn judge(&mut self, at: &Installation) -> Result<(), String> {
        self.was_ever_ill |= !at.is_healthy();
        self.was_ever_upset = Some(at.upset_at) > self.opened_at;
        self.judge_all(at)
    }

    fn has_called_for(&self, alert: &Value) -> bool {
        self.is_a_fair_question(alert)
    }
}
