//! Lays a reading over a programme: what is recognised keeps its uid, and what is lacking is judged.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use adapters::{Listing, Mark, MarkedRow, Timing};

use super::absence::{Judge, Verdict};
use super::identity::{Position, Recognition, recognise, shifts};
use super::sides::{KnownEvent, ReadEvent, Row, Tagged};
use super::snapshot::Names;
use super::title::are_alike;
use super::uids::Uids;
use super::{
    Absence, Cancellation, Entry, Events, Ground, Programme, Proof, Replacement, ServedEvent,
    Showing,
};
use crate::snapshot::{Answer, Approval, Step};

/// Why a reading is laid over the programme.
#[derive(Clone, Copy)]
pub(super) enum Trigger<'a> {
    Read,
    /// A person has seen what it lacks.
    Approval(&'a Approval),
    /// What has been added since may be booked, so it stays.
    Rollback,
}

/// What the guard weighs.
#[derive(Default)]
pub(super) struct Losses {
    pub(super) future: usize,
    /// Of these, those that the reading lacks without marking them…
    pub(super) absent: usize,
    /// …and those of them that nothing speaks for.
    pub(super) vanishing: usize,
}

pub(super) struct Reconciled {
    /// Yet to be [finalised](super::finalise).
    pub(super) programme: Programme,
    pub(super) losses: Losses,
    pub(super) has_new_replacements: bool,
}

/// `doubts` has what the reading's rejected rows put in doubt.
pub(super) fn reconcile(
    current: &Programme,
    (read, doubts): (&[ReadEvent], &Listing),
    rules: &Events,
    step: Step,
    trigger: Trigger,
) -> Reconciled {
    let known = KnownEvent::all(current);
    let tagged = Tagged::new(read, &known);
    let outlines: Vec<_> = known.iter().map(|known| known.outline(&tagged)).collect();
    let read_outlines: Vec<_> = read.iter().map(ReadEvent::outline).collect();
    let mut found = recognise(&outlines, &read_outlines, step.now);
    let shifts = match step.evidence.is_reread {
        true => shifts((&outlines, &read_outlines), &found, step.now),
        false => HashMap::new(),
    };
    let mistyped = mistyped(&known, read, &found, step);
    found.showings.retain(|new, _| !mistyped.contains_key(new));

    let judge = Judge::new(current, (&known, read), &found, doubts, rules, step.now);
    let mut draft = Draft {
        uids: Uids::new(&known, read, &found),
        known: &known,
        read,
        found: &found,
        mistyped: mistyped.values().copied().collect(),
        shifts,
        judge: &judge,
        rules,
        step,
        trigger,
        served: BTreeMap::new(),
        cancellations: Vec::new(),
        losses: Losses::default(),
    };
    for (rank, event) in read.iter().enumerate() {
        let rows = Position::all(rank, event.rows.len());
        rows.filter(|row| !mistyped.contains_key(row)).for_each(|row| draft.take_row(row));
    }
    let recognised: HashSet<_> = found.showings.values().collect();
    for (rank, event) in known.iter().enumerate() {
        let showings = Position::all(rank, event.entries.len());
        showings.filter(|old| !recognised.contains(old)).for_each(|old| draft.take_lacking(old));
    }
    draft.finish(current)
}

/// The rows that move a showing into the past, as a typo in its year would, each with that showing.
fn mistyped(
    known: &[KnownEvent],
    read: &[ReadEvent],
    found: &Recognition,
    step: Step,
) -> HashMap<Position, Position> {
    let is_mistyped = |&(new, old): &(&Position, &Position)| {
        let row = &read[new.event].rows[new.showing];
        row.mark.is_none()
            && row.timing.is_some_and(|timing| timing.end <= step.now)
            && known[old.event].entries[old.showing].is_to_come(step.now)
    };
    found.showings.iter().filter(is_mistyped).map(|(&new, &old)| (new, old)).collect()
}

/// An event's uid, title and names.
type Heading<'a> = (&'a str, &'a str, &'a Names);

/// The next programme, while it is being made.
struct Draft<'a> {
    known: &'a [KnownEvent<'a>],
    read: &'a [ReadEvent<'a>],
    found: &'a Recognition,
    uids: Uids,
    /// The known showings whose rows are in the past.
    mistyped: HashSet<Position>,
    /// By known showing: the one read that a corrected reading may have made of it.
    shifts: HashMap<Position, Position>,
    judge: &'a Judge<'a>,
    rules: &'a Events,
    step: Step<'a>,
    trigger: Trigger<'a>,
    served: BTreeMap<String, Vec<Showing>>,
    cancellations: Vec<Cancellation>,
    losses: Losses,
}

impl<'a> Draft<'a> {
    fn entry(&self, at: Position) -> Entry<'a> {
        self.known[at.event].entries[at.showing]
    }

    fn take_row(&mut self, position: Position) {
        let (event, now) = (&self.read[position.event], self.step.now);
        let row = &event.rows[position.showing];
        let before = self.found.showings.get(&position).map(|&old| self.entry(old));
        let was_served =
            before.is_some_and(|old| old.cancellation.is_none() && old.is_to_come(now));
        self.losses.future += usize::from(was_served);

        let (event_uid, uid) = self.uids.of(position);
        let event_uid = event_uid.to_owned();
        // A cell that has gone blank does not make a room endless.
        let last_count =
            before.and_then(|old| old.showing.timing.seats).filter(|_| event.has_blank_seats);
        let as_read = row.timing.map(|timing| {
            let timing =
                Timing { uid: uid.into(), seats: timing.seats.or(last_count), ..timing.clone() };
            Showing {
                traits: row.traits.cloned().unwrap_or_default(),
                terms: row.terms.cloned().map(Box::new),
                ..Showing::new(timing, row.own_id)
            }
        });
        let is_rescheduled = event.details.is_some()
            && before.is_some_and(|old| has_a_new_date(row, old.showing, self.step));
        let Some(mark) = row.mark.filter(|_| !is_rescheduled) else {
            let is_rescheduled = is_rescheduled || row.is_rescheduled;
            let showing = as_read.map(|showing| Showing { is_rescheduled, ..showing });
            return self.served.entry(event_uid).or_default().extend(showing);
        };
        let title = before.filter(|_| event.title.is_empty()).map_or(event.title, |old| old.title);
        let heading = (&*event_uid, title, &event.names);
        match (before, as_read) {
            (Some(before), _) if self.may_be_misread(before) => {
                self.keep(&event_uid, before.showing.clone(), Absence::Misread)
            }
            (Some(before), _) => self.mark(heading, before.showing, before.cancellation, mark),
            // What is listed at its hour may be that very showing, in another room.
            (None, Some(showing)) if event.lists(showing.timing.start) => {}
            // It may be of a known showing, and nothing tells which.
            (None, Some(showing)) if Some(&*showing.timing.uid) != row.uid() => {}
            // A state that was lost may have pushed it, and its postponement may get a date.
            (None, Some(showing)) if self.rules.is_pushed || mark.mark == Mark::Postponed => {
                self.mark(heading, &showing, None, mark);
            }
            (None, _) => {}
        }
    }

    /// A corrected reading cancels no booking by itself: only a person does, or a row that says so
    /// after the showing has been read as taking place.
    fn may_be_misread(&self, entry: Entry) -> bool {
        let is_in_question =
            self.step.evidence.is_reread || entry.showing.kept == Some(Absence::Misread);
        is_in_question
            && matches!(self.trigger, Trigger::Read)
            && entry.cancellation.is_none()
            && entry.is_to_come(self.step.now)
    }

    fn keep(&mut self, event: &str, showing: Showing, absence: Absence) {
        self.served
            .entry(event.into())
            .or_default()
            .push(Showing { kept: Some(absence), ..showing });
    }

    fn mark(
        &mut self,
        heading: Heading,
        showing: &Showing,
        before: Option<&Cancellation>,
        row: &MarkedRow,
    ) {
        let (ground, proof) = match row.mark {
            Mark::Postponed => (Ground::Postponed, None),
            Mark::Cancelled => {
                let (export_made_at, source) = (self.step.evidence.last_made, row.origin.clone());
                (
                    Ground::Marked,
                    Some(Proof::Marked { export_made_at, source, line: Some(row.line) }),
                )
            }
        };
        let is_to_come = showing.timing.start > self.step.now;
        // It has a row of its own, so no other stands for it.
        let showing = Showing { is_rescheduled: false, replacement: None, ..showing.clone() };
        match before {
            Some(old) if !is_to_come || [ground, Ground::Approved].contains(&old.ground) => {
                self.cancellations.push(Cancellation { showing, ..old.clone() });
            }
            _ if is_to_come => self.dismiss(heading, showing, ground, proof),
            _ => {}
        }
    }

    fn dismiss(
        &mut self,
        heading: Heading,
        showing: Showing,
        ground: Ground,
        proof: Option<Proof>,
    ) {
        self.cancellations
            .push(Cancellation { proof, ..Cancellation::new(heading, showing, ground, self.step) });
    }

    fn take_lacking(&mut self, position: Position) {
        let (event, entry) = (&self.known[position.event], self.entry(position));
        let heading = (event.uid, event.title, event.names);
        if let Some(row) = self.judge.mark_of_all(position.event) {
            self.losses.future +=
                usize::from(entry.cancellation.is_none() && entry.is_to_come(self.step.now));
            return match self.may_be_misread(entry) {
                true => self.keep(event.uid, entry.showing.clone(), Absence::Misread),
                false => self.mark(heading, entry.showing, entry.cancellation, row),
            };
        }
        let (replacement, mut showing) =
            (self.found.replacements.get(&position), entry.showing.clone());
        showing.replacement = replacement
            .map(|&(new, is_sure)| self.replacement(new, is_sure))
            .or(showing.replacement);
        if let Some(old) = entry.cancellation {
            return self.cancellations.push(match self.trigger {
                _ if replacement.is_some() => {
                    Cancellation { showing, ground: Ground::Replaced, ..old.clone() }
                }
                Trigger::Rollback => old.clone(),
                _ => self.judge.review(position.event, old, self.step.evidence),
            });
        }
        if !entry.is_to_come(self.step.now) {
            return;
        }
        let has_a_like_replacement =
            replacement.is_some_and(|(new, _)| are_alike(event.title, self.read[new.event].title));
        let verdict = match self.judge.verdict(position.event, &showing, has_a_like_replacement) {
            _ if showing.kept == Some(Absence::Misread) && !showing.has_a_sure_replacement() => {
                Verdict::Kept(Absence::Misread)
            }
            Verdict::Kept(Absence::Renamed) => Verdict::Kept(Absence::Renamed),
            Verdict::Dropped(_) | Verdict::Kept(Absence::UntiedRow)
                if self.may_be_misread(entry) =>
            {
                Verdict::Kept(Absence::Misread)
            }
            Verdict::Dropped(Ground::Vanished) if self.mistyped.contains(&position) => {
                Verdict::Dropped(Ground::Unknown)
            }
            verdict => verdict,
        };
        if let (Verdict::Kept(Absence::Misread), Some(&new)) = (verdict, self.shifts.get(&position))
        {
            // Its bookings have seats in that room.
            showing.replacement = Some(self.replacement(new, false));
        }
        self.count(verdict, entry.showing);
        match self.overrule(verdict) {
            Verdict::Kept(absence) => self.keep(event.uid, showing, absence),
            Verdict::Dropped(ground) => {
                let proof = match (ground, self.trigger) {
                    (Ground::Approved, Trigger::Approval(approval)) => {
                        Some(Proof::of(approval, self.step.now))
                    }
                    _ => None,
                };
                self.dismiss(heading, showing, ground, proof);
            }
        }
    }

    fn replacement(&self, position: Position, is_sure: bool) -> Box<Replacement> {
        let is_said =
            matches!(self.trigger, Trigger::Approval(Approval { answer: Answer::Same, .. }));
        Box::new(Replacement::new(self.uids.of(position), is_sure || is_said))
    }

    fn count(&mut self, verdict: Verdict, before: &Showing) {
        self.losses.future += 1;
        self.losses.absent += 1;
        self.losses.vanishing += usize::from(match verdict {
            Verdict::Kept(Absence::Uncovered) => before.kept != Some(Absence::Uncovered),
            Verdict::Kept(_) => false,
            Verdict::Dropped(_) => true,
        });
    }

    /// An approval is of the held read. Whether a show is the same is another question.
    fn overrule(&self, verdict: Verdict) -> Verdict {
        match (self.trigger, verdict) {
            (_, Verdict::Kept(Absence::Renamed)) | (Trigger::Read, _) => verdict,
            (Trigger::Rollback, Verdict::Dropped(Ground::Replaced)) => {
                Verdict::Kept(Absence::Renamed)
            }
            (Trigger::Rollback, _) => Verdict::Kept(Absence::RolledBack),
            (Trigger::Approval(approval), Verdict::Kept(absence))
                if absence.yields_to(approval.answer) =>
            {
                Verdict::Dropped(Ground::Approved)
            }
            (Trigger::Approval(approval), Verdict::Dropped(Ground::Vanished))
                if approval.answer != Answer::Same =>
            {
                Verdict::Dropped(Ground::Approved)
            }
            (Trigger::Approval(_), _) => verdict,
        }
    }

    fn finish(mut self, current: &Programme) -> Reconciled {
        let read: HashMap<_, _> = self.uids.events.iter().zip(self.read).collect();
        let listed = |(uid, showings): (String, Vec<Showing>)| {
            let (before, read) = (current.event(&uid), read.get(&uid));
            // The rejected row may be the one that had the description.
            let trusted = read.filter(|read| before.is_none() || !self.judge.doubts(read));
            let as_read = trusted.and_then(|read| Some((read.details?, read.billing)));
            let (details, billing) =
                as_read.or(before.map(|old| (&old.details, Some(&old.billing))))?;
            let with_rows = read.filter(|read| read.details.is_some());
            Some(ServedEvent {
                names: with_rows.map(|read| &read.names).or(before.map(|old| &old.names))?.clone(),
                details: details.clone(),
                billing: billing.cloned().unwrap_or_default(),
                has_fixed_seats: read
                    .is_some_and(|read| read.has_fixed_seats || read.has_blank_seats),
                updated_at: trusted.and_then(|read| read.updated_at).unwrap_or(self.step.now),
                changed: self.step.number,
                uid,
                showings,
            })
        };
        let events: Vec<_> =
            std::mem::take(&mut self.served).into_iter().filter_map(listed).collect();
        let mut harmless_rejections: BTreeSet<_> = self.judge.harmless_rejections.clone();
        let mut showings = events.iter().flat_map(|event| &event.showings);
        if showings.any(|showing| showing.kept == Some(Absence::UntiedRow)) {
            harmless_rejections.retain(|uid| current.harmless_rejections.contains(uid));
        }
        if matches!(self.trigger, Trigger::Rollback) {
            harmless_rejections.clone_from(&current.harmless_rejections);
        }
        let programme = Programme {
            events,
            cancellations: self.cancellations,
            retired: BTreeSet::new(),
            harmless_rejections,
        };
        Reconciled {
            programme,
            losses: self.losses,
            has_new_replacements: !self.found.replacements.is_empty(),
        }
    }
}

/// Whether a postponed row gives the showing of its identifier a date that is not the one put off.
fn has_a_new_date(row: &Row, before: &Showing, step: Step) -> bool {
    let start = row.timing.map(|timing| timing.start).filter(|&start| start > step.now);
    row.is_postponed()
        && start.is_some_and(|start| start != before.timing.start || before.is_rescheduled)
}

impl Cancellation {
    pub(super) fn new(
        (event, title, names): Heading,
        showing: Showing,
        ground: Ground,
        step: Step,
    ) -> Self {
        Self {
            event: event.into(),
            names: names.clone(),
            title: title.into(),
            showing: Showing { kept: None, ..showing },
            ground,
            at: step.now,
            snapshot: step.number,
            dropped_by: step.evidence.last_made,
            proof: None,
        }
    }
}
