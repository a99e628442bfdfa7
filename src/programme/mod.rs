//! The rules of a programme. A deleted showing has its bookings cancelled, for good; so nothing is
//! deleted without a [`Proof`].
//!
//! The snapshot is a [`Programme`]: its [`ServedEvent`]s with their [`Showing`]s, and the
//! [`Cancellation`]s of those that are no longer served. `identity` tells which of its showings a
//! [`Reading`] speaks of, `absence` what it means that others are lacking, and `reconcile` makes
//! the next programme of both. Each showing then has a [`Fate`], which a push carries out.

mod absence;
mod adoption;
mod api_form;
mod diff;
mod fate;
mod finalise;
mod identity;
mod reconcile;
mod sides;
mod snapshot;
mod stored;
mod tag;
mod title;
mod uids;

use adapters::{EventMapping, Failure, Findings, Input, Listing, Timing, Witness};
use chrono::{NaiveDate, TimeDelta};
use chrono_tz::Tz;
use language::{Message, message};
use serde_json::{Value, json};

use crate::clock::Time;
use crate::objection::Objection;
use crate::snapshot::{Answer, Approval, Evidence, Kind, Step};
use crate::venue::FeedKind;
use finalise::finalise;
use reconcile::{Losses, Reconciled, Trigger};
use sides::ReadEvent;

pub(crate) use adoption::{PushedOffer, adopt, redate};
pub(crate) use api_form::ApiEvent;
pub(crate) use diff::{Change, changes};
pub(crate) use fate::Fate;
pub(crate) use snapshot::{
    Absence, Cancellation, Entry, Ground, Programme, Proof, Replacement, ServedEvent, Showing,
};
pub(crate) use tag::Tag;
pub(crate) use title::may_be_one_film;

/// What an export says, before it is laid over the programme.
pub(crate) type Reading = adapters::Programme;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Events {
    /// A read is held when over this share of the future showings would vanish…
    pub(crate) hold_percent: u8,
    /// …and at least this many.
    pub(crate) hold_count: usize,
    /// A showing that merely vanishes this close to its start stays: many exports begin tomorrow.
    pub(crate) keep_within: Option<TimeDelta>,
    /// How much later than the export that dropped a showing another must be made, to prove it.
    pub(crate) delete_after: TimeDelta,
    pub(crate) is_pushed: bool,
    pub(crate) zone: Tz,
}

impl Default for Events {
    fn default() -> Self {
        Self {
            hold_percent: 25,
            hold_count: 5,
            keep_within: Some(TimeDelta::hours(48)),
            delete_after: TimeDelta::hours(24),
            is_pushed: false,
            zone: Tz::UTC,
        }
    }
}

impl Events {
    /// Only an export that is made after this can prove that a showing has been removed.
    pub(crate) fn deadline(&self, dropped: &Cancellation, evidence: Evidence) -> Time {
        evidence.restored_at.into_iter().fold(dropped.dropped_by, Time::max) + self.delete_after
    }

    fn is_near(&self, showing: &Showing, now: Time) -> bool {
        self.keep_within.is_some_and(|near| showing.timing.start <= now + near)
    }

    fn day_of(&self, time: Time) -> NaiveDate {
        time.with_timezone(&self.zone).date_naive()
    }

    fn reconcile(
        &self,
        current: &Programme,
        reading: &Reading,
        step: Step,
        trigger: Trigger,
    ) -> Reconciled {
        reconcile::reconcile(
            current,
            (&ReadEvent::all(reading), &reading.listing),
            self,
            step,
            trigger,
        )
    }
}

impl Kind for Events {
    const KIND: FeedKind = FeedKind::Events;
    type Mapping = EventMapping;
    type Reading = Reading;
    type Snapshot = Programme;

    fn read(
        &self,
        inputs: &[Input<EventMapping>],
        occasion: &adapters::Occasion,
    ) -> (Result<Reading, Failure>, Findings) {
        adapters::read::programme(inputs, occasion)
    }

    fn has_row(programme: &Programme, row: Witness) -> bool {
        programme
            .entries()
            .any(|entry| entry.is_listed() && Witness::Showing(entry.showing.timing.start) == row)
    }

    fn objection(&self, current: &Programme, reading: &Reading, now: Time) -> Option<Objection> {
        current.events.first()?;
        let Losses { future, absent, vanishing } =
            self.reconcile(current, reading, Step::first(now), Trigger::Read).losses;
        if vanishing > 0 && absent == future {
            return Some(Objection::NoShowingLeft { future });
        }
        let is_drastic = vanishing >= self.hold_count
            && vanishing * 100 > future * usize::from(self.hold_percent);
        is_drastic.then(|| Objection::ShowingsWouldVanish {
            vanishing,
            future,
            percent: vanishing * 100 / future,
        })
    }

    fn accept(&self, current: &Programme, reading: &Reading, step: Step) -> Option<Programme> {
        finalise(current, self.reconcile(current, reading, step, Trigger::Read).programme, step)
    }

    fn approve(
        &self,
        current: &Programme,
        held: Option<&Reading>,
        approval: &Approval,
        step: Step,
    ) -> Option<Programme> {
        let next = match held {
            Some(reading) => {
                let next = self.reconcile(current, reading, step, Trigger::Approval(approval));
                let answers_it = approval.answer != Answer::Same || next.has_new_replacements;
                answers_it.then_some(next.programme)
            }
            None => fate::answer(current, approval, self, step),
        };
        finalise(current, next?, step)
    }

    fn restore(&self, current: &Programme, past: &Programme, step: Step) -> Option<Programme> {
        let read: Vec<_> = past.events.iter().map(ReadEvent::of_served).collect();
        let reconciled = reconcile::reconcile(
            current,
            (&read, &Listing::default()),
            self,
            step,
            Trigger::Rollback,
        );
        finalise(current, reconciled.programme, step)
    }

    fn particulars(programme: &Programme, now: Time) -> Value {
        let showing = |Entry { event, title, showing, .. }| {
            let Timing { uid, start, end, room, .. } = &showing.timing;
            json!({ "event": event, "title": title, "uid": uid, "start": start, "end": end, "room": room })
        };
        let kept = programme
            .kept(now)
            .map(|(entry, why)| json!({ "showing": showing(entry), "why": why }));
        let cancellations = programme.cancellations.iter().map(|one| {
            let Cancellation { ground, at, snapshot, proof, .. } = one;
            json!({ "showing": showing(one.entry()), "ground": ground, "at": at, "snapshot": snapshot, "proof": proof })
        });
        json!({ "kept": Value::from_iter(kept), "cancellations": Value::from_iter(cancellations) })
    }

    fn warnings(programme: &Programme, now: Time) -> Vec<Message> {
        let mut absences: Vec<_> = programme.kept(now).map(|(_, absence)| absence).collect();
        absences.sort();
        let warning = |same: &[Absence]| {
            let (count, why) = (same.len(), same[0]);
            match why.stays_on_sale() {
                true => message!("showings_kept_on_sale", count, why),
                false => message!("showings_kept_for_bookings", count, why),
            }
        };
        absences.chunk_by(|a, b| a == b || a.is_spared() && b.is_spared()).map(warning).collect()
    }
}

#[cfg(test)]
mod properties;
#[cfg(test)]
mod tests;
