//! The two sides of a reconciliation, each by event: what is known, and what has been read.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use adapters::{Billing, Details, Mark, MarkedRow, Notes, Terms, Timing, Traits, own_id};

use super::identity::MOST_CANDIDATES;
use super::identity::{Outline, Slot};
use super::snapshot::Names;
use super::title::{are_alike, is_the_same};
use super::{Entry, Programme, Reading, ServedEvent, Tag};
use crate::clock::Time;

pub(super) struct KnownEvent<'a> {
    pub(super) uid: &'a str,
    pub(super) title: &'a str,
    pub(super) names: &'a Names,
    /// `None` if none of its showings is served.
    pub(super) served: Option<&'a ServedEvent>,
    pub(super) entries: Vec<Entry<'a>>,
}

pub(super) struct ReadEvent<'a> {
    pub(super) uid: &'a str,
    pub(super) title: &'a str,
    pub(super) names: Names,
    pub(super) details: Option<&'a Details>,
    pub(super) billing: Option<&'a Billing>,
    pub(super) updated_at: Option<Time>,
    pub(super) has_fixed_seats: bool,
    pub(super) has_blank_seats: bool,
    /// In order of start, then those that are marked.
    pub(super) rows: Vec<Row<'a>>,
    /// A row that speaks of all its showings.
    pub(super) whole: Option<&'a MarkedRow>,
}

pub(super) struct Row<'a> {
    /// A marked row may have only its identifier.
    pub(super) timing: Option<&'a Timing>,
    pub(super) own_id: Option<&'a str>,
    pub(super) traits: Option<&'a Traits>,
    pub(super) terms: Option<&'a Terms>,
    pub(super) mark: Option<&'a MarkedRow>,
    pub(super) is_rescheduled: bool,
}

impl<'a> KnownEvent<'a> {
    pub(super) fn all(programme: &'a Programme) -> Vec<Self> {
        let mut all = BTreeMap::new();
        let gone =
            programme.cancellations.iter().map(|one| (&*one.event, &*one.title, &one.names, None));
        let served = programme
            .events
            .iter()
            .map(|one| (&*one.uid, one.details.french_title(), &one.names, Some(one)));
        for (uid, title, names, served) in gone.chain(served) {
            all.insert(uid, Self { uid, title, names, served, entries: Vec::new() });
        }
        for entry in programme.entries() {
            all.entry(entry.event).and_modify(|known| known.entries.push(entry));
        }
        all.into_values().collect()
    }

    /// What was adopted is known by tags alone, so `tagged` tells what has been read under those.
    pub(super) fn outline(&self, tagged: &Tagged<'a>) -> Outline<'a> {
        let slot = |entry: &Entry<'a>| {
            let Timing { uid, start, room, .. } = &entry.showing.timing;
            let row = Tag::behind(uid).and_then(|tag| tagged.rows.get(&tag));
            Slot {
                own_id: entry.showing.own_id.as_deref().or(row.and_then(|row| row.own_id)),
                start: Some(*start),
                room: room.as_deref().or(row.and_then(|row| row.timing?.room.as_deref())),
                traits: Some(&entry.showing.traits)
                    .filter(|traits| !traits.is_blank())
                    .or(row.and_then(|row| row.traits)),
                is_open: entry.cancellation.is_none() && entry.showing.replacement.is_none(),
                is_in_doubt: entry.showing.replacement.is_none()
                    && entry.cancellation.is_some_and(|one| one.proof.is_none()),
            }
        };
        let namesake = Tag::behind(self.uid).filter(|_| self.served.is_none());
        let namesake = namesake.and_then(|tag| tagged.events.get(&tag));
        let (title, names) =
            namesake.map_or((self.title, self.names), |read| (read.title, &read.names));
        let slots = self.entries.iter().map(slot).collect();
        Outline { own_id: names.own_id.as_deref(), title, release: &names.release, slots }
    }
}

/// What has been read, by tag.
#[derive(Default)]
pub(super) struct Tagged<'a> {
    events: HashMap<Tag, &'a ReadEvent<'a>>,
    rows: HashMap<Tag, &'a Row<'a>>,
}

impl<'a> Tagged<'a> {
    /// Empty if nothing has been adopted, as is usual.
    pub(super) fn new(read: &'a [ReadEvent], known: &[KnownEvent]) -> Self {
        let mut keys = known.iter().flat_map(|known| &known.entries).map(|entry| entry.key());
        if keys.all(|(event, showing)| Tag::behind(event).or(Tag::behind(showing)).is_none()) {
            return Self::default();
        }
        let rows = read.iter().flat_map(|event| &event.rows);
        Self {
            events: read.iter().map(|event| (Tag::of(event.uid), event)).collect(),
            rows: rows.filter_map(|row| Some((Tag::of(row.uid()?), row))).collect(),
        }
    }
}

impl<'a> ReadEvent<'a> {
    pub(super) fn all(reading: &'a Reading) -> Vec<Self> {
        let events: BTreeMap<_, _> =
            reading.listing.events.iter().map(|event| (&event.uid, event)).collect();
        let uids: BTreeSet<_> = events.keys().copied().chain(reading.notes.keys()).collect();
        let read = |uid: &'a String| {
            let (event, notes) = (events.get(uid).copied(), reading.notes.get(uid));
            let details = event
                .map(|event| &event.details)
                .or(notes.and_then(|notes| notes.details.as_ref()));
            let title = details
                .map(Details::french_title)
                .or(notes.map(|notes| &*notes.title))
                .unwrap_or_default();
            let marks = notes.map_or(&[][..], |Notes { marks, .. }| marks);
            Self {
                uid,
                title,
                names: Names {
                    own_id: own_id(uid, title).map(Into::into),
                    release: notes.map(|notes| notes.release.clone()).unwrap_or_default(),
                },
                details,
                billing: notes.map(|notes| &notes.billing),
                updated_at: event.and_then(|event| event.updated_at),
                has_fixed_seats: notes.is_some_and(|notes| notes.has_fixed_seats),
                has_blank_seats: notes.is_some_and(|notes| notes.has_blank_seats),
                rows: Row::all(event.map_or(&[][..], |event| &event.timings), notes),
                whole: marks.iter().find(|row| row.own_id.is_none() && row.timing.is_none()),
            }
        };
        let mut all: Vec<_> = uids.into_iter().map(read).collect();
        Self::ignore_marks_on_typos(&mut all);
        all
    }

    /// Some cancel a mistyped row and type it again. That is a mended title, not a cancellation.
    fn ignore_marks_on_typos(all: &mut [Self]) {
        let rows = || {
            all.iter().flat_map(|event| {
                event.rows.iter().filter_map(move |row| Some((event, row, row.timing?)))
            })
        };
        let marked: HashSet<_> = rows()
            .filter(|(_, row, _)| row.mark.is_some())
            .map(|(.., timing)| timing.start)
            .collect();
        let mut listed = HashMap::<_, Vec<_>>::new();
        for (event, _, timing) in
            rows().filter(|(_, row, timing)| row.mark.is_none() && marked.contains(&timing.start))
        {
            listed.entry(timing.start).or_default().push((event.title, &timing.room));
        }
        for Self { title, rows, .. } in all {
            let is_typed_again = |timing: &Timing| {
                listed.get(&timing.start).into_iter().flatten().take(MOST_CANDIDATES).any(
                    |&(other, room)| {
                        *room == timing.room
                            && !is_the_same(title, other)
                            && are_alike(title, other)
                    },
                )
            };
            rows.retain(|row| row.mark.is_none() || !row.timing.is_some_and(is_typed_again));
        }
    }

    /// What a snapshot served, as if a source gave it.
    pub(super) fn of_served(event: &'a ServedEvent) -> Self {
        let own = event.showings.iter().filter(|showing| showing.replacement.is_none());
        let rows = own.map(|showing| Row {
            timing: Some(&showing.timing),
            own_id: showing.own_id.as_deref(),
            traits: Some(&showing.traits).filter(|traits| !traits.is_blank()),
            terms: showing.terms.as_deref(),
            mark: None,
            is_rescheduled: showing.is_rescheduled,
        });
        Self {
            uid: &event.uid,
            title: event.details.french_title(),
            names: event.names.clone(),
            details: Some(&event.details),
            billing: Some(&event.billing),
            updated_at: None,
            has_fixed_seats: event.has_fixed_seats,
            has_blank_seats: false,
            rows: rows.collect(),
            whole: None,
        }
    }

    pub(super) fn lists(&self, start: Time) -> bool {
        let listed = &self.rows[..self.rows.partition_point(|row| row.mark.is_none())];
        listed
            .binary_search_by_key(&Some(start), |row| row.timing.map(|timing| timing.start))
            .is_ok()
    }

    pub(super) fn outline(&self) -> Outline<'_> {
        let slots = self.rows.iter().map(|row| Slot {
            own_id: row.own_id,
            start: row.timing.map(|timing| timing.start),
            room: row.timing.and_then(|timing| timing.room.as_deref()),
            traits: row.traits,
            is_open: row.mark.is_none(),
            is_in_doubt: row.is_postponed(),
        });
        let Names { own_id, release } = &self.names;
        Outline { own_id: own_id.as_deref(), title: self.title, release, slots: slots.collect() }
    }
}

impl<'a> Row<'a> {
    /// One for each showing: a row that keeps it outweighs one that marks it.
    fn all(timings: &'a [Timing], notes: Option<&'a Notes>) -> Vec<Self> {
        let marks = notes.map_or(&[][..], |notes| &notes.marks);
        let row = |timing: Option<&'a Timing>, own_id, mark| {
            let traits =
                timing.zip(notes).and_then(|(timing, notes)| notes.traits.get(&timing.uid));
            let terms = timing.zip(notes).and_then(|(timing, notes)| notes.terms.get(&timing.uid));
            Self { timing, own_id, traits, terms, mark, is_rescheduled: false }
        };
        let listed = timings.iter().map(|timing| row(Some(timing), timing.own_id(), None));
        let marked =
            marks.iter().map(|mark| row(mark.timing.as_ref(), mark.own_id.as_deref(), Some(mark)));
        let mut uids = HashSet::new();
        listed.chain(marked).filter(|row| row.uid().is_some_and(|uid| uids.insert(uid))).collect()
    }

    pub(super) fn uid(&self) -> Option<&'a str> {
        self.timing.map(|timing| &*timing.uid).or(self.own_id)
    }

    pub(super) fn is_postponed(&self) -> bool {
        self.mark.is_some_and(|row| row.mark == Mark::Postponed)
    }
}
