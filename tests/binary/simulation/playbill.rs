//! The showings that truly exist, and the file in which a venue writes them down.

use std::collections::BTreeSet;
use std::ops::Range;

use chrono::{NaiveDate, TimeDelta};
use fastrand::Rng;

use super::installation::Time;

/// Each show's title, as it is mistyped and mended. The last two are two films of one title.
const TITLES: [[&str; 3]; 5] = [
    ["Le Gradien du môle", "Le Gardien du môle", "Le Gardien du môle (VOST)"],
    ["Les Petits Crabe", "Les Petits Crabes", "LES PETITS CRABES [3D]"],
    ["Maree de septembr", "Marée de septembre", "Marée de septembre (VF)"],
    ["L'Estran", "L'Estran", "L'Estran"],
    ["L'Estran", "L'Estran", "L'Estran"],
];
const HOURS: [u32; 3] = [15, 18, 21];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Window {
    Season,
    /// So many days, from today or from tomorrow.
    Rolling {
        from: u64,
    },
    /// A week, which gives way to the next four days before that begins.
    Weekly,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum State {
    Scheduled,
    /// Marked so, with no new date.
    Postponed,
    /// Still marked so.
    Rescheduled,
    Removed,
    MarkedAsCancelled,
}

pub(super) struct Show {
    spelling: usize,
    /// One that has nothing in common with those before.
    pub(super) new_title: Option<String>,
    pub(super) price: u64,
}

pub(super) struct Showing {
    pub(super) show: usize,
    pub(super) room: usize,
    pub(super) start: Time,
    /// Every start that it has had.
    pub(super) starts: Vec<Time>,
    pub(super) seats: u64,
    pub(super) state: State,
    /// Its row alone has `(VO)` added.
    pub(super) has_a_note: bool,
}

pub(super) struct Playbill {
    pub(super) window: Window,
    pub(super) has_ids: bool,
    pub(super) has_rooms: bool,
    has_years: bool,
    pub(super) has_visas: bool,
    rooms: usize,
    pub(super) shows: Vec<Show>,
    /// A showing's rank is its identifier.
    pub(super) showings: Vec<Showing>,
    first_day: Option<NaiveDate>,
    rng: Rng,
}

pub(super) fn visa(show: usize) -> usize {
    990_000 + show
}

impl Showing {
    pub(super) fn takes_place(&self) -> bool {
        !matches!(self.state, State::Removed | State::MarkedAsCancelled)
    }
}

impl Playbill {
    pub(super) fn new(rng: &mut Rng, window: Window, rooms: usize) -> Self {
        let has_years = rng.bool();
        let show = |_| Show { spelling: rng.usize(..2), new_title: None, price: rng.u64(8..12) };
        let shows = (0..if has_years { 5 } else { 3 }).map(show).collect();
        let (has_ids, has_rooms) = (rng.bool(), rng.u8(..3) == 0);
        Self {
            window,
            has_ids,
            has_rooms,
            has_years,
            has_visas: false,
            rooms,
            shows,
            showings: Vec::new(),
            first_day: None,
            rng: rng.fork(),
        }
    }

    /// Plans forty days, of which a season fills one in three.
    pub(super) fn plan(&mut self, today: NaiveDate) {
        if self.first_day.replace(self.first_day.unwrap_or(today)).is_some() {
            return;
        }
        let step = if self.window == Window::Season { 3 } else { 1 };
        for day in today.iter_days().take(46).step_by(step) {
            let start = day.and_hms_opt(self.rng.choice(HOURS).unwrap(), 0, 0).unwrap().and_utc();
            for room in 0..self.rng.usize(1..=self.rooms) {
                let show = self.rng.usize(..self.shows.len());
                self.add(show, room, start);
            }
        }
    }

    /// Unless the room is taken then, or that title has ever played at that hour.
    pub(super) fn is_free(&self, show: usize, room: usize, start: Time) -> bool {
        self.showings.iter().all(|other| {
            let is_a_namesake = TITLES[other.show] == TITLES[show];
            let has_the_room = other.takes_place() && (other.room, other.start) == (room, start);
            !(has_the_room || is_a_namesake && other.starts.contains(&start))
        })
    }

    pub(super) fn add(&mut self, show: usize, room: usize, start: Time) {
        if self.is_free(show, room, start) {
            let (seats, state) = (self.rng.u64(3..9), State::Scheduled);
            self.showings.push(Showing {
                show,
                room,
                start,
                starts: vec![start],
                seats,
                state,
                has_a_note: false,
            });
        }
    }

    pub(super) fn catalogue_title(&self, show: usize) -> &str {
        TITLES[show][1]
    }

    pub(super) fn mend_title(&mut self, show: usize) {
        self.shows[show].spelling = (self.shows[show].spelling + 1).min(2);
    }

    pub(super) fn days(&self, now: Time) -> Range<NaiveDate> {
        let (today, first) = (now.date_naive(), self.first_day.unwrap());
        let days = |from: NaiveDate, count| from..from + TimeDelta::days(count);
        match self.window {
            Window::Season => days(first, 60),
            Window::Rolling { from } => days(today + chrono::Days::new(from), 8),
            Window::Weekly => {
                days(first + TimeDelta::weeks(((today - first).num_days() + 4) / 7), 7)
            }
        }
    }

    /// Those that an export made now has a row for, in order of start.
    pub(super) fn listed(&self, now: Time) -> Vec<usize> {
        let is_listed = |&id: &usize| {
            let showing = &self.showings[id];
            showing.state != State::Removed && self.days(now).contains(&showing.start.date_naive())
        };
        let mut ids: Vec<_> = (0..self.showings.len()).filter(is_listed).collect();
        ids.sort_by_key(|&id| self.showings[id].start);
        ids
    }

    pub(super) fn write(
        &self,
        rows: &[(usize, u64)],
        seats_column: &str,
        has_tariffs: bool,
        now: Time,
    ) -> String {
        let optional = [
            (self.has_ids, "IDSeance"),
            (self.has_rooms, "Salle"),
            (self.has_years, "Année"),
            (self.has_visas, "Visa"),
        ];
        let left_out =
            BTreeSet::from_iter(optional.iter().filter(|(has, _)| !has).map(|&(_, name)| name));
        let row = |&(id, seats): &(usize, u64)| {
            let showing = &self.showings[id];
            let Show { spelling, new_title, price } = &self.shows[showing.show];
            let title = new_title.as_deref().unwrap_or(TITLES[showing.show][*spelling]);
            let status = match showing.state {
                State::Postponed | State::Rescheduled => "Reporté",
                State::MarkedAsCancelled => "Annulé",
                _ => "",
            };
            let cells = [
                ("Titre", format!("{title}{}", if showing.has_a_note { " (VO)" } else { "" })),
                ("IDSeance", (id + 100).to_string()),
                ("Année", (1990 + showing.show).to_string()),
                ("Visa", visa(showing.show).to_string()),
                ("Début", showing.start.format("%d/%m/%Y %H:%M").to_string()),
                ("Salle", format!("Salle {}", showing.room + 1)),
                ("Statut", status.into()),
                (
                    "Prix",
                    if has_tariffs {
                        format!("Plein {price} / Réduit 5")
                    } else {
                        price.to_string()
                    },
                ),
                (seats_column, seats.to_string()),
                // The product takes no notice of it, so it tells which show an offer is of.
                ("Synopsis", showing.show.to_string()),
                ("Date MAJ", now.format("%d/%m/%Y %H:%M").to_string()),
            ];
            cells
                .into_iter()
                .filter(|(name, _)| !left_out.contains(name))
                .unzip::<_, _, Vec<_>, Vec<_>>()
        };
        let header = rows.first().map(|first| row(first).0.join(";"));
        let lines = header.into_iter().chain(rows.iter().map(|one| row(one).1.join(";")));
        lines.map(|line| line + "\n").collect()
    }
}
