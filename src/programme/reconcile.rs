//! Lays a reading over a programme, and decides the fate of each showing that it lacks.

use std::collections::{BTreeSet, HashMap, HashSet};

use adapters::{Event, Listing, Timing, fold};
use chrono::TimeDelta;

use super::{Absence, Bill, Cancellation, Events, Ground, Listed, Showing};
use crate::clock::Time;
use crate::snapshot::Step;

/// How long after a showing would have been its cancellation is remembered.
const RECORD_KEPT: TimeDelta = TimeDelta::days(90);

/// What becomes of a future showing that a reading lacks.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Kept(Absence),
    Cancelled(Ground),
}

/// Weighs absences against everything else that a reading says.
struct Judge<'a> {
    listing: &'a Listing,
    rules: &'a Events,
    now: Time,
    strangers: BTreeSet<String>,
    /// A rejected row of no known event may be a known one, garbled; unless it was there before.
    has_new_strangers: bool,
    /// The showings that the reading has at each start.
    showings_at: HashMap<Time, Vec<(&'a Event, &'a Timing)>>,
    current: &'a Bill,
}

impl<'a> Judge<'a> {
    fn new(current: &'a Bill, listing: &'a Listing, rules: &'a Events, now: Time) -> Self {
        let is_a_stranger =
            |uid: &&String| current.event(uid).is_none() && find(&listing.events, uid).is_none();
        let strangers: BTreeSet<_> =
            listing.doubtful.iter().filter(is_a_stranger).cloned().collect();
        let mut showings_at = HashMap::<_, Vec<_>>::new();
        for event in listing.events.iter().filter(|_| !current.events.is_empty()) {
            event.timings.iter().for_each(|timing| {
                showings_at.entry(timing.start).or_default().push((event, timing))
            });
        }
        Self {
            listing,
            rules,
            now,
            has_new_strangers: !strangers.is_subset(&current.strangers),
            strangers,
            showings_at,
            current,
        }
    }

    fn fate(&self, event: &Listed, showing: &Showing) -> Fate {
        let timing = &showing.timing;
        let marked = self.listing.cancelled.get(&event.uid);
        Fate::Kept(
            if marked.is_some_and(|marked| marked.is_empty() || marked.contains(&timing.uid)) {
                return Fate::Cancelled(Ground::Marked);
            } else if self.listing.doubtful.contains(&event.uid) {
                Absence::InvalidRow
            } else if self.listing.has_untied_rows || self.has_new_strangers {
                Absence::UntiedRow
            } else if self.rules.keep_within.is_some_and(|soon| timing.start <= self.now + soon) {
                Absence::Imminent
            } else if self.is_renamed(event, showing) {
                Absence::Renamed
            } else {
                return Fate::Cancelled(Ground::Vanished);
            },
        )
    }

    /// Where uids come from titles and rooms, a typo makes a new showing of an old one, at its hour.
    fn is_renamed(&self, event: &Listed, showing: &Showing) -> bool {
        let title = fold(event.details.french_title());
        let figures = |title: &str| title.matches(char::is_numeric).collect::<String>();
        let is_alike = |other: &Event| {
            let other = fold(other.details.french_title());
            figures(&other) == figures(&title)
                && strsim::osa_distance(&other, &title) <= (title.len() / 7).min(2)
        };
        let were_both_listed = |other: &Event, timing: &Timing| {
            let known = self.current.event(&other.uid).map_or(&[][..], |known| &known.showings);
            showing.kept.is_none()
                && known.iter().any(|known| known.timing.uid == timing.uid && known.kept.is_none())
        };
        let mut rivals = self.showings_at.get(&showing.timing.start).into_iter().flatten();
        rivals.any(|(other, timing)| is_alike(other) && !were_both_listed(other, timing))
    }
}

fn find<'a>(events: &'a [Event], uid: &str) -> Option<&'a Event> {
    events.binary_search_by(|event| event.uid.as_str().cmp(uid)).ok().map(|index| &events[index])
}

/// The future showings of `event` that `read` lacks. One that has moved into the past, as a typo
/// in its year would do, has vanished just the same.
fn absent<'a>(event: &'a Listed, read: Option<&Event>, now: Time) -> Vec<&'a Showing> {
    let timings = read.iter().flat_map(|read| &read.timings);
    let present: HashSet<_> =
        timings.filter(|timing| timing.end > now).map(|timing| &timing.uid).collect();
    event.future(now).filter(|showing| !present.contains(&showing.timing.uid)).collect()
}

#[derive(Default)]
pub(super) struct Losses {
    pub(super) future: usize,
    /// Of these, those that a reading lacks without marking them as cancelled…
    pub(super) absent: usize,
    /// …and those of them that it would cancel.
    pub(super) vanishing: usize,
}

pub(super) fn losses(current: &Bill, listing: &Listing, rules: &Events, now: Time) -> Losses {
    let (judge, mut losses) = (Judge::new(current, listing, rules, now), Losses::default());
    for event in &current.events {
        losses.future += event.future(now).count();
        for showing in absent(event, find(&listing.events, &event.uid), now) {
            let fate = judge.fate(event, showing);
            losses.absent += usize::from(fate != Fate::Cancelled(Ground::Marked));
            losses.vanishing += usize::from(fate == Fate::Cancelled(Ground::Vanished));
        }
    }
    losses
}

pub(super) fn accept(
    current: &Bill,
    listing: &Listing,
    rules: &Events,
    step: Step,
) -> Option<Bill> {
    let judge = Judge::new(current, listing, rules, step.now);
    successor(current, listing, judge.strangers.clone(), step, |event, showing| {
        judge.fate(event, showing)
    })
}

/// A person has seen the absences, those of a held reading or those kept so far, and means them.
/// A showing whose row is merely invalid is not absent, and stays.
pub(super) fn approve(
    current: &Bill,
    held: Option<&Listing>,
    rules: &Events,
    step: Step,
) -> Option<Bill> {
    let approved = |fate| match fate {
        Fate::Kept(Absence::InvalidRow) | Fate::Cancelled(Ground::Marked) => fate,
        _ => Fate::Cancelled(Ground::Approved),
    };
    let Some(listing) = held else {
        current.kept(step.now).find(|&(.., absence)| absence != Absence::InvalidRow)?;
        let fate = |_: &Listed, showing: &Showing| {
            approved(Fate::Kept(showing.kept.unwrap_or(Absence::InvalidRow)))
        };
        return successor(
            current,
            &as_listing(current, |showing| showing.kept.is_none()),
            current.strangers.clone(),
            step,
            fate,
        );
    };
    let judge = Judge::new(current, listing, rules, step.now);
    successor(current, listing, judge.strangers.clone(), step, |event, showing| {
        approved(judge.fate(event, showing))
    })
}

/// Brings back what `past` had. What has been added since may be booked, so it stays.
pub(super) fn restore(current: &Bill, past: &Bill, step: Step) -> Option<Bill> {
    let fate = |_: &Listed, _: &Showing| Fate::Kept(Absence::RolledBack);
    successor(current, &as_listing(past, |_| true), current.strangers.clone(), step, fate)
}

fn as_listing(bill: &Bill, includes: impl Fn(&Showing) -> bool) -> Listing {
    let event = |event: &Listed| {
        let timings = event
            .showings
            .iter()
            .filter(|showing| includes(showing))
            .map(|showing| showing.timing.clone());
        Event {
            uid: event.uid.clone(),
            details: event.details.clone(),
            updated_at: None,
            timings: timings.collect(),
        }
    };
    Listing { events: bill.events.iter().map(event).collect(), ..Listing::default() }
}

fn successor(
    current: &Bill,
    listing: &Listing,
    mut strangers: BTreeSet<String>,
    step: Step,
    fate: impl Fn(&Listed, &Showing) -> Fate,
) -> Option<Bill> {
    let (mut events, mut cancelled, mut retired) =
        (Vec::new(), Vec::new(), current.retired.clone());
    let uids: BTreeSet<_> = current
        .events
        .iter()
        .map(|event| &event.uid)
        .chain(listing.events.iter().map(|event| &event.uid))
        .collect();
    for uid in uids {
        let (before, read) = (current.event(uid), find(&listing.events, uid));
        let absent = before.map(|before| absent(before, read, step.now)).unwrap_or_default();
        let is_absent: HashSet<_> = absent.iter().map(|showing| &showing.timing.uid).collect();
        let timings = read
            .iter()
            .flat_map(|read| &read.timings)
            .filter(|timing| !is_absent.contains(&timing.uid));
        let mut showings: Vec<_> =
            timings.map(|timing| Showing { timing: timing.clone(), kept: None }).collect();
        for (before, showing) in before.into_iter().cycle().zip(absent) {
            let timing = showing.timing.clone();
            match fate(before, showing) {
                Fate::Kept(absence) => showings.push(Showing { timing, kept: Some(absence) }),
                Fate::Cancelled(ground) => {
                    let (event, title) = (uid.clone(), before.details.french_title().to_owned());
                    cancelled.push(Cancellation {
                        event,
                        title,
                        timing,
                        ground,
                        at: step.now,
                        snapshot: step.number,
                    });
                }
            }
        }
        showings
            .sort_by(|a, b| (a.timing.start, &a.timing.uid).cmp(&(b.timing.start, &b.timing.uid)));
        // The rejected row may be the one that had the description.
        let trusted = read.filter(|_| before.is_none() || !listing.doubtful.contains(uid));
        match listed(before, trusted, showings, step) {
            Some(event) => {
                retired.remove(uid);
                events.push(event);
            }
            None => drop(retired.insert(uid.clone())),
        }
    }
    if events
        .iter()
        .flat_map(|event| &event.showings)
        .any(|showing| showing.kept == Some(Absence::UntiedRow))
    {
        strangers.retain(|uid| current.strangers.contains(uid));
    }
    let cancellations = record(current, listing, cancelled, step);
    let is_same = events == current.events
        && strangers == current.strangers
        && cancellations.iter().all(|c| c.snapshot != step.number);
    (!is_same).then_some(Bill { events, cancellations, retired, strangers })
}

fn listed(
    before: Option<&Listed>,
    read: Option<&Event>,
    showings: Vec<Showing>,
    step: Step,
) -> Option<Listed> {
    let (uid, details) = read
        .map(|read| (&read.uid, &read.details))
        .or(before.map(|before| (&before.uid, &before.details)))?;
    let stated = read.and_then(|read| read.updated_at);
    let mut event = Listed {
        uid: uid.clone(),
        details: details.clone(),
        updated_at: stated.unwrap_or(step.now),
        changed: step.number,
        showings,
    };
    if let Some(before) = before {
        // What a client sees of it. Seats sell, and showings pass, without the event being updated.
        fn look(event: &Listed, now: Time) -> impl Iterator<Item = (&String, Time, Time)> {
            event
                .future(now)
                .map(|Showing { timing: Timing { uid, start, end, .. }, .. }| (uid, *start, *end))
        }
        let has_moved =
            before.details != event.details || !look(before, step.now).eq(look(&event, step.now));
        let is_believable = |stated: &Time| *stated > before.updated_at && *stated <= step.now;
        event.updated_at = if has_moved {
            stated.filter(is_believable).unwrap_or(step.now)
        } else {
            before.updated_at
        };
        if !has_moved && before.showings == event.showings {
            event.changed = before.changed;
        }
    }
    (!event.showings.is_empty()).then_some(event)
}

/// The record, with these new cancellations. One that was merely an absence is made firm when
/// the source comes to mark it.
fn record(
    current: &Bill,
    listing: &Listing,
    mut new: Vec<Cancellation>,
    step: Step,
) -> Vec<Cancellation> {
    let is_now_marked = |old: &&Cancellation| {
        let is_back = || {
            find(&listing.events, &old.event)
                .is_some_and(|event| event.timings.iter().any(|t| t.uid == old.timing.uid))
        };
        old.ground == Ground::Vanished
            && listing
                .cancelled
                .get(&old.event)
                .is_some_and(|marked| marked.contains(&old.timing.uid))
            && !is_back()
    };
    let key = |one: &Cancellation| (one.event.clone(), one.timing.uid.clone());
    let mut renewed: HashSet<_> = new.iter().map(key).collect();
    let firm =
        current.cancellations.iter().filter(is_now_marked).filter(|old| renewed.insert(key(old)));
    new.extend(firm.map(|old| Cancellation {
        ground: Ground::Marked,
        snapshot: step.number,
        ..old.clone()
    }));
    let stands = |old: &&Cancellation| {
        old.timing.start + RECORD_KEPT > step.now && !renewed.contains(&key(old))
    };
    current.cancellations.iter().filter(stands).cloned().chain(new).collect()
}
