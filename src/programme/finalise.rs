//! The last step of every change to a programme: it is put in order, and dated. Pure.

use std::collections::HashMap;

use adapters::Timing;
use chrono::TimeDelta;

use super::{Absence, Cancellation, Ground, Programme, Replacement, ServedEvent};
use crate::clock::Time;
use crate::snapshot::Step;

/// How long after a showing would have been its cancellation is remembered.
const RECORD_KEPT: TimeDelta = TimeDelta::days(90);

/// `None` if `next` comes to the same as `current`.
pub(super) fn finalise(current: &Programme, mut next: Programme, step: Step) -> Option<Programme> {
    follow_replacements(&mut next, step);
    next.events.retain(|event| !event.showings.is_empty());
    next.events.sort_by(|a, b| a.uid.cmp(&b.uid));
    for event in &mut next.events {
        event.showings.sort_by(|a, b| rank(&a.timing).cmp(&rank(&b.timing)));
        current.event(&event.uid).into_iter().for_each(|before| date(event, before, step));
    }
    next.cancellations.sort_by(|a, b| order(a).cmp(&order(b)));
    let mut before: Vec<_> = current.cancellations.iter().collect();
    before.sort_by_key(|one| order(one));
    if next.events == current.events
        && next.harmless_rejections == current.harmless_rejections
        && next.cancellations.iter().eq(before)
    {
        return None;
    }
    next.cancellations.retain(|one| one.showing.timing.start + RECORD_KEPT > step.now);
    let published = current.retired.iter().chain(current.events.iter().map(|event| &event.uid));
    next.retired = published.filter(|uid| next.event(uid).is_none()).cloned().collect();
    Some(next)
}

fn rank(timing: &Timing) -> (Time, &str) {
    (timing.start, &timing.uid)
}

fn order(one: &Cancellation) -> impl Ord {
    (one.snapshot, &one.event, rank(&one.showing.timing))
}

/// Makes each replacement the last of its line, and has what is the same show go with it.
fn follow_replacements(programme: &mut Programme, step: Step) {
    if programme.entries().all(|entry| entry.showing.replacement.is_none()) {
        return;
    }
    let before = programme.clone();
    let entries: HashMap<_, _> = before.entries().map(|entry| (entry.key(), entry)).collect();
    for showing in programme.showings_mut() {
        let Some(replacement) = showing.replacement.as_deref_mut() else { continue };
        let next = |replacement: &&Replacement| {
            entries.get(&replacement.key())?.showing.replacement.as_deref()
        };
        let first = replacement.clone();
        for link in std::iter::successors(Some(&first), next).take(entries.len()) {
            *replacement = Replacement {
                is_the_same: replacement.is_the_same && link.is_the_same,
                ..link.clone()
            };
        }
        if let Some(last) = entries.get(&replacement.key()).filter(|_| replacement.is_the_same) {
            let Timing { start, end, .. } = last.showing.timing;
            (showing.timing.start, showing.timing.end) = (start, end);
        }
        if replacement.is_the_same || showing.kept != Some(Absence::Misread) {
            showing.kept = showing.kept.and(Some(Absence::Renamed));
        }
    }
    let is_orphaned = |replacement: &Replacement| {
        replacement.is_the_same
            && entries.get(&replacement.key()).is_some_and(|last| last.cancellation.is_some())
    };
    for event in &mut programme.events {
        let heading = (&*event.uid, event.details.french_title(), &event.names);
        let orphans = event
            .showings
            .extract_if(.., |showing| showing.replacement.as_deref().is_some_and(is_orphaned));
        programme.cancellations.extend(
            orphans.map(|showing| Cancellation::new(heading, showing, Ground::Replaced, step)),
        );
    }
}

/// `event.updated_at` comes as the source states it.
fn date(event: &mut ServedEvent, before: &ServedEvent, step: Step) {
    // What a client sees of it. Seats sell, and showings pass, without the event being updated.
    fn look(event: &ServedEvent, now: Time) -> impl Iterator<Item = (&String, Time, Time)> {
        event
            .future(now)
            .map(|showing| (&showing.timing.uid, showing.timing.start, showing.timing.end))
    }
    let has_moved =
        before.details != event.details || !look(before, step.now).eq(look(event, step.now));
    let is_believable = event.updated_at > before.updated_at && event.updated_at <= step.now;
    event.updated_at = match has_moved {
        true if is_believable => event.updated_at,
        true => step.now,
        false => before.updated_at,
    };
    let is_untouched =
        !has_moved && (&before.showings, &before.billing) == (&event.showings, &event.billing);
    event.changed = if is_untouched { before.changed } else { step.number };
}
