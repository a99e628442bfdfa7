//! Groups showings into events.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexMap;
use indexmap::map::Entry;

use super::details::Draft;
use super::tariffs::ranked;
use crate::report::quoted;
use crate::{Event, EventMapping, Listing, Report, Timing, limits};

/// The rows of one event, in the source being read.
#[derive(Default)]
pub(super) struct Group {
    first_line: u64,
    pub(super) rows: u64,
    pub(super) draft: Draft,
    timings: IndexMap<String, Timing, RandomState>,
    /// Identifiers that two different showings claim.
    clashes: BTreeSet<String>,
}

#[derive(Clone, Copy, Debug, thiserror::Error)]
pub(super) enum Misfit {
    /// Neither is believed then.
    #[error("another showing of this event has the same identifier. Give each its own")]
    Clash,
    #[error("this showing is past the limit of {} tariffs. Keep the main ones", limits::TARIFFS)]
    Tariffs,
}

impl Group {
    pub(super) fn starting_at(first_line: u64) -> Self {
        Self { first_line, ..Self::default() }
    }

    pub(super) fn add(&mut self, timing: Timing) -> Result<(), Misfit> {
        let known = match self.timings.entry(timing.uid.clone()) {
            Entry::Vacant(entry) => entry.insert(timing),
            Entry::Occupied(entry) if entry.get().start != timing.start => {
                self.clashes.insert(timing.uid);
                return Err(Misfit::Clash);
            }
            // One showing may have a row for each tariff.
            Entry::Occupied(entry) => {
                let known = entry.into_mut();
                known.tariffs = ranked([&*known.tariffs, &*timing.tariffs].concat());
                known.seats = known.seats.into_iter().chain(timing.seats).min();
                (known.end, known.room) =
                    (known.end.max(timing.end), known.room.take().max(timing.room));
                known
            }
        };
        if known.tariffs.len() > limits::TARIFFS {
            known.tariffs = known.tariffs[..limits::TARIFFS].into();
            return Err(Misfit::Tariffs);
        }
        Ok(())
    }
}

#[derive(Default)]
pub(super) struct Gathering {
    pub(super) groups: HashMap<String, Group>,
    /// All but the events, which wait in `events` for the other sources.
    pub(super) listing: Listing,
    events: BTreeMap<String, Event>,
    pub(super) timings: usize,
}

impl Gathering {
    /// Makes events of the groups. Gives the number of rows that turn out to be unusable.
    pub(super) fn end_source(&mut self, defaults: &EventMapping, report: &mut Report) -> u64 {
        let mut unusable = 0;
        for (uid, mut group) in self.groups.drain().collect::<BTreeMap<_, _>>() {
            let title = quoted(group.draft.title());
            let Some(details) = group.draft.complete(defaults) else {
                let mend = "Give it one, or set `category` for the feed";
                report.reject(
                    group.first_line,
                    format_args!("{title} has no known category. {mend}"),
                );
                (report.accepted, report.rejected) =
                    (report.accepted - group.rows, report.rejected + group.rows - 1);
                unusable += group.rows;
                self.listing.doubtful.insert(uid);
                continue;
            };
            if details.image.is_none() {
                let doubt = "has no image, so pass Culture will not show it. Give it a link to one, or set `image` for the feed";
                report.warn(Some(group.first_line), format_args!("{title} {doubt}"));
            }
            group.timings.retain(|uid, _| !group.clashes.contains(uid));
            let new = || Event {
                uid: uid.clone(),
                details,
                updated_at: group.draft.updated_at,
                timings: Vec::new(),
            };
            let event = self.events.entry(uid.clone()).or_insert_with(new);
            for earlier in &event.timings {
                group.timings.swap_remove(&earlier.uid);
            }
            event.timings.extend(group.timings.into_values());
        }
        unusable
    }

    pub(super) fn into_listing(mut self) -> Listing {
        self.events.retain(|_, event| !event.timings.is_empty());
        for event in self.events.values_mut() {
            event.timings.sort_unstable_by(|a, b| (a.start, &a.uid).cmp(&(b.start, &b.uid)));
            // A row that cancels with no date cannot mean all of an event that other rows keep.
            if self.listing.cancelled.get(&event.uid).is_some_and(BTreeSet::is_empty) {
                self.listing.cancelled.remove(&event.uid);
            }
        }
        Listing { events: self.events.into_values().collect(), ..self.listing }
    }
}
