//! Groups showings into events.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::event_rows::{EventRows, Settled};
use crate::fault::{Quoted, RowFault};
use crate::{
    Event, EventMapping, Findings, Listing, MarkedRow, Notes, Programme, Release, Remark, limits,
};

/// What tells one event from the others: a title gives one uid to all the films that have it.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct EventKey {
    pub(super) uid: String,
    pub(super) release: Release,
}

/// One event, across the sources.
#[derive(Default)]
struct MergedEvent {
    event: Option<Event>,
    notes: Notes,
}

#[derive(Default)]
pub(super) struct ProgrammeBuilder {
    groups: HashMap<EventKey, EventRows>,
    /// What rejected rows put in doubt. The events wait in `namesakes` for the other sources.
    listing: Listing,
    namesakes: BTreeMap<String, Vec<MergedEvent>>,
    pub(super) timings: usize,
}

impl ProgrammeBuilder {
    pub(super) fn rows_of(&mut self, key: EventKey, line: u64, title: &str) -> &mut EventRows {
        self.groups.entry(key).or_insert_with(|| EventRows::starting_at(line, title))
    }

    /// Notes that a row of this event was not read; or, with no uid, a row that could be of any.
    pub(super) fn put_in_doubt(&mut self, uid: Option<String>) {
        match uid {
            Some(uid) => drop(self.listing.doubtful.insert(uid)),
            None => self.listing.has_untied_rows = true,
        }
    }

    /// Makes events of the groups. Gives the number of rows that turn out to be unusable.
    /// `others` are the labels of the columns that nothing reads.
    pub(super) fn end_source(
        &mut self,
        defaults: &EventMapping,
        others: &[Quoted],
        findings: &mut Findings,
    ) -> u64 {
        let mut unusable = 0;
        for (EventKey { uid, release }, mut group) in self.distinct_events() {
            let title = Quoted::new(group.draft.title());
            let details = group.draft.complete(defaults);
            let Settled { mut timings, marks, traits, terms, merged_rows, is_told_apart_by_others } =
                group.settle();
            if is_told_apart_by_others {
                let fault =
                    RowFault::ShowingsToldApart { title: title.clone(), columns: others.into() };
                findings.warn(Some(group.first_line), fault);
            }
            findings.remark(Remark::SameShowing, merged_rows);
            match &details {
                _ if group.rows == 0 => {}
                None => {
                    let fault = RowFault::EventWithoutCategory { title };
                    findings.reject_after_all(group.rows, group.first_line, fault);
                    unusable += group.rows;
                    self.put_in_doubt(Some(uid.clone()));
                }
                Some(details) if details.image.is_none() => {
                    findings.warn(Some(group.first_line), RowFault::EventWithoutImage { title });
                }
                Some(_) => {}
            }
            let MergedEvent { event, notes } = self.merged(&uid, &release, &group.title);
            notes.has_fixed_seats |= group.has_fixed_seats;
            notes.has_blank_seats |= group.has_blank_seats;
            notes.marks.extend(marks);
            notes.traits.extend(traits);
            // Of two sources that have a showing, the first counts.
            terms.into_iter().for_each(|(uid, terms)| _ = notes.terms.entry(uid).or_insert(terms));
            if notes.billing.is_blank() {
                notes.billing = group.draft.billing;
            }
            let Some(details) = details.filter(|details| !details.title.is_empty()) else {
                continue;
            };
            let updated_at = group.draft.updated_at;
            let event =
                event.get_or_insert(Event { uid, details, updated_at, timings: Vec::new() });
            if !event.timings.is_empty() {
                let earlier: HashSet<_> = event.timings.iter().map(|timing| &timing.uid).collect();
                timings.retain(|timing| !earlier.contains(&timing.uid));
            }
            event.timings.append(&mut timings);
        }
        unusable
    }

    /// The groups, with those that nothing tells apart made one: a year may be on one row only.
    fn distinct_events(&mut self) -> Vec<(EventKey, EventRows)> {
        let mut events: Vec<(EventKey, EventRows)> = Vec::new();
        let groups: BTreeMap<_, _> = self.groups.drain().collect();
        for (key, group) in groups.into_iter().rev() {
            let namesakes = events.iter_mut().rev().take_while(|(known, _)| known.uid == key.uid);
            match namesakes
                .take(limits::NAMESAKES)
                .find(|(known, _)| known.release.may_be(&key.release))
            {
                Some((known, whole)) => {
                    known.release = known.release.completed_by(&key.release);
                    whole.absorb(group);
                }
                None => events.push((key, group)),
            }
        }
        events.reverse();
        events
    }

    fn merged(&mut self, uid: &str, release: &Release, title: &str) -> &mut MergedEvent {
        let namesakes = self.namesakes.entry(uid.into()).or_default();
        let mut known = namesakes.iter().take(limits::NAMESAKES);
        let rank = known.position(|one| one.notes.release.may_be(release)).unwrap_or_else(|| {
            let notes = Notes { title: title.into(), ..Notes::default() };
            namesakes.push(MergedEvent { event: None, notes });
            namesakes.len() - 1
        });
        let merged = &mut namesakes[rank];
        merged.notes.release = merged.notes.release.completed_by(release);
        merged
    }

    pub(super) fn into_programme(self) -> Programme {
        let mut programme = Programme { listing: self.listing, notes: BTreeMap::new() };
        for (uid, namesakes) in self.namesakes {
            let is_shared = namesakes.len() > 1;
            for one in namesakes {
                let Release { year, visa } = one.notes.release;
                let (year, visa) = (year.unwrap_or(0), visa.unwrap_or(0));
                let uid = if is_shared { format!("{uid}-{year}-{visa}") } else { uid.clone() };
                one.add_to(&mut programme, uid);
            }
        }
        programme.listing.events.sort_by(|a, b| a.uid.cmp(&b.uid));
        programme
    }
}

impl MergedEvent {
    fn add_to(self, programme: &mut Programme, uid: String) {
        let Self { event, mut notes } = self;
        let start = |row: &MarkedRow| row.timing.as_ref().map(|timing| timing.start);
        // Of two rows for one showing, the one with its new date counts.
        notes.marks.sort_by_key(|row| (row.mark, std::cmp::Reverse(start(row))));
        let is_listed = event.as_ref().is_some_and(|event| !event.timings.is_empty());
        // A row that names no showing cannot mean all of an event that other rows keep.
        notes.marks.retain(|row| !is_listed || row.own_id.is_some() || row.timing.is_some());

        let named =
            |row: &MarkedRow| row.timing.as_ref().map(|t| t.uid.clone()).or(row.own_id.clone());
        if !notes.marks.is_empty() {
            programme
                .listing
                .cancelled
                .insert(uid.clone(), notes.marks.iter().filter_map(named).collect());
        }
        match event {
            Some(mut event) if is_listed => {
                event.timings.sort_unstable_by(|a, b| (a.start, &a.uid).cmp(&(b.start, &b.uid)));
                notes.title = event.details.french_title().into();
                programme.listing.events.push(Event { uid: uid.clone(), ..event });
            }
            _ if notes.marks.is_empty() => return,
            event => notes.details = event.map(|event| event.details),
        }
        programme.notes.insert(uid, notes);
    }
}
