//! The rules of a programme. A future showing that disappears has its bookings cancelled, for
//! good; so nothing disappears by accident.

mod api_form;
mod bill;
mod diff;
mod reconcile;

use adapters::{EventMapping, Listing, Mapped, Occasion, ReadError, Report, Timing};
use chrono::TimeDelta;
use serde_json::{Value, json};

use crate::clock::Time;
use crate::snapshot::{Kind, Step};
use crate::venue::FeedKind;
use crate::words::counted;

pub(crate) use api_form::ApiEvent;
pub(crate) use bill::{Absence, Bill, Cancellation, Ground, Listed, Showing};
pub(crate) use diff::{Change, changes};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Events {
    /// A read is held when over this share of the future showings would vanish…
    pub(crate) hold_percent: u8,
    /// …and at least this many.
    pub(crate) hold_count: usize,
    /// A showing that merely vanishes this close to its start stays: many exports begin tomorrow.
    pub(crate) keep_within: Option<TimeDelta>,
}

impl Default for Events {
    fn default() -> Self {
        Self { hold_percent: 25, hold_count: 5, keep_within: Some(TimeDelta::hours(48)) }
    }
}

impl Kind for Events {
    const KIND: FeedKind = FeedKind::Events;
    type Mapping = EventMapping;
    type Reading = Listing;
    type Snapshot = Bill;

    fn read(
        &self,
        sources: &[Mapped<EventMapping>],
        occasion: &Occasion,
    ) -> (Result<Listing, ReadError>, Report) {
        adapters::read_programme(sources, occasion)
    }

    fn objection(&self, current: &Bill, listing: &Listing, now: Time) -> Option<String> {
        let reconcile::Losses { future, absent, vanishing } =
            reconcile::losses(current, listing, self, now);
        if vanishing > 0 && absent == future {
            return Some(format!(
                "none of the {} to come is in the source any more",
                counted(future, "showing")
            ));
        }
        let is_drastic = vanishing >= self.hold_count
            && vanishing * 100 > future * usize::from(self.hold_percent);
        is_drastic.then(|| {
            let (share, total) = (vanishing * 100 / future, counted(future, "showing"));
            format!("{vanishing} of the {total} to come ({share}%) would be cancelled, with their bookings")
        })
    }

    fn accept(&self, current: &Bill, listing: &Listing, step: Step) -> Option<Bill> {
        reconcile::accept(current, listing, self, step)
    }

    fn approve(&self, current: &Bill, listing: Option<&Listing>, step: Step) -> Option<Bill> {
        reconcile::approve(current, listing, self, step)
    }

    fn restore(&self, current: &Bill, past: &Bill, step: Step) -> Option<Bill> {
        reconcile::restore(current, past, step)
    }

    fn particulars(bill: &Bill, now: Time) -> Value {
        let showing = |event: &str, title: &str, timing: &Timing| {
            let Timing { uid, start, end, room, .. } = timing;
            json!({ "event": event, "title": title, "uid": uid, "start": start, "end": end, "room": room })
        };
        let kept = bill.kept(now).map(|(event, timing, why)| {
            json!({ "showing": showing(&event.uid, event.details.french_title(), timing), "why": why })
        });
        let cancellations = bill.cancellations.iter().map(|one| {
            let Cancellation { event, title, timing, ground, at, snapshot } = one;
            json!({ "showing": showing(event, title, timing), "ground": ground, "at": at, "snapshot": snapshot })
        });
        json!({ "kept": Value::from_iter(kept), "cancellations": Value::from_iter(cancellations) })
    }

    fn warnings(bill: &Bill, now: Time) -> Vec<String> {
        let mut absences: Vec<_> = bill.kept(now).map(|(_, _, absence)| absence).collect();
        absences.sort();
        let warning = |same: &[Absence]| {
            format!("{} kept on sale: {}", counted(same.len(), "showing"), same[0])
        };
        absences.chunk_by(|a, b| a == b).map(warning).collect()
    }
}

#[cfg(test)]
mod tests;
