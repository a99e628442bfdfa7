//! What differs between two programmes.

use std::collections::HashMap;

use adapters::Timing;

use super::{Bill, Ground, Listed};
use crate::clock::Time;

/// In order of gravity.
#[derive(Debug)]
pub(crate) enum Change<'a> {
    Cancelled(&'a Timing, Option<Ground>),
    Moved {
        from: &'a Timing,
        to: &'a Timing,
    },
    Added(&'a Timing),
    /// Its end, its room, its tariffs or its seats.
    Amended(&'a Timing),
    Redescribed,
}

/// The changes to the showings that start after `since`, the gravest first.
pub(crate) fn changes<'a>(
    from: &'a Bill,
    to: &'a Bill,
    since: Time,
) -> Vec<(&'a Listed, Change<'a>)> {
    let index = |bill: &'a Bill| -> HashMap<_, _> {
        let of_event = |event: &'a Listed| {
            event.future(since).map(move |s| ((&event.uid, &s.timing.uid), (event, &s.timing)))
        };
        bill.events.iter().flat_map(of_event).collect()
    };
    let grounds: HashMap<_, _> =
        to.cancellations.iter().map(|one| ((&one.event, &one.timing.uid), one.ground)).collect();
    let (before, after) = (index(from), index(to));

    let gone = before.iter().filter(|(key, _)| !after.contains_key(key));
    let mut all: Vec<_> = gone
        .map(|(key, &(event, timing))| {
            (event, Change::Cancelled(timing, grounds.get(key).copied()))
        })
        .collect();
    all.extend(after.iter().filter_map(|(key, &(event, to))| {
        let change = match before.get(key) {
            None => Change::Added(to),
            Some(&(_, from)) if from.start != to.start => Change::Moved { from, to },
            Some(&(_, from)) => (from != to).then_some(Change::Amended(to))?,
        };
        Some((event, change))
    }));
    let redescribed = to
        .events
        .iter()
        .filter(|event| from.event(&event.uid).is_some_and(|old| old.details != event.details));
    all.extend(redescribed.map(|event| (event, Change::Redescribed)));
    all.sort_by_key(|(event, change)| {
        let (gravity, timing) = match change {
            Change::Cancelled(timing, _) => (0, Some(timing)),
            Change::Moved { to, .. } => (1, Some(to)),
            Change::Added(timing) => (2, Some(timing)),
            Change::Amended(timing) => (3, Some(timing)),
            Change::Redescribed => (4, None),
        };
        (gravity, timing.map(|timing| (timing.start, &timing.uid)), &event.uid)
    });
    all
}
