//! The steps from the dates that pass Culture has of an event to those that it should have.

use std::collections::BTreeSet;

use adapters::Tariff;

use super::key::DateTags;
use super::seats::{Seats, is_fewer};
use super::wish::Showing;
use crate::alert::PushFault;
use crate::clock::Time;
use crate::passculture::events::Date;
use crate::programme::Proof;
use crate::push::{Fault, Why};

#[derive(Default)]
pub(super) struct Plan {
    pub(super) deletions: Vec<(Date, Proof)>,
    pub(super) edits: Vec<Edit>,
    pub(super) additions: Vec<Addition>,
    /// Those that only the cinema route can make. They are no part of what is written here.
    pub(super) for_the_page: Vec<Addition>,
    pub(super) new_tariffs: BTreeSet<Tariff>,
    pub(super) faults: Vec<Fault>,
}

/// What is `None` stays as it is.
#[derive(Clone)]
pub(super) struct Edit {
    pub(super) date: Date,
    pub(super) start: Option<Time>,
    pub(super) seats: Option<Seats>,
    pub(super) limit: Option<Time>,
    pub(super) tariff: Option<Tariff>,
}

pub(super) struct Addition {
    pub(super) tags: DateTags,
    pub(super) start: Time,
    pub(super) limit: Time,
    pub(super) tariff: Tariff,
    pub(super) seats: Seats,
}

impl Addition {
    pub(super) fn is_of_a_showing_with(&self, other: &Self) -> bool {
        self.tags.showing == other.tags.showing
    }
}

impl Plan {
    pub(super) fn is_empty(&self) -> bool {
        self.deletions.is_empty() && self.edits.is_empty() && self.additions.is_empty()
    }

    /// What takes something off sale. It goes first, so that the room is never oversold in between.
    pub(super) fn urgent_part(&self) -> Self {
        let edits = self.edits.iter().filter_map(Edit::urgent_part).collect();
        Self { deletions: self.deletions.clone(), edits, ..Self::default() }
    }

    pub(super) fn report_prices(&mut self, showing: &Showing) {
        let tariffs = &showing.timing().tariffs;
        if tariffs.is_empty() {
            self.report(Why::ShowingsWithoutPrice.incident(PushFault::Price));
        }
        for why in tariffs.iter().filter_map(|tariff| Why::too_dear(tariff.price, showing.siret)) {
            self.report(why.incident(PushFault::Price));
        }
    }

    pub(super) fn report(&mut self, fault: Fault) {
        if !self.faults.contains(&fault) {
            self.faults.push(fault);
        }
    }
}

impl Edit {
    pub(super) fn unless_empty(self) -> Option<Self> {
        let is_empty =
            self.start.or(self.limit).is_none() && self.seats.is_none() && self.tariff.is_none();
        (!is_empty).then_some(self)
    }

    fn urgent_part(&self) -> Option<Self> {
        let seats = self.seats.filter(|&seats| is_fewer(seats, self.date.counts.left()));
        let limit = self.limit.filter(|&limit| self.start.is_some() || limit < self.date.limit());
        Self { seats, limit, tariff: None, ..self.clone() }.unless_empty()
    }
}
