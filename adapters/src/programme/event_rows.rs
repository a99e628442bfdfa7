//! The rows of one event, and which of them are one showing: only those that nothing tells apart.

use std::collections::BTreeSet;
use std::mem;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexMap;
use indexmap::map::Entry;

use super::details::Draft;
use super::tariffs::ranked;
use crate::fault::{Quoted, RowFault};
use crate::{MarkedRow, Terms, Timing, Traits, limits};

/// Of the source being read.
#[derive(Default)]
pub(super) struct EventRows {
    pub(super) first_line: u64,
    pub(super) rows: u64,
    pub(super) draft: Draft,
    timings: IndexMap<(String, Traits), Timing, RandomState>,
    /// Of the showings that have any, marked or not.
    terms: HashMap<(String, Traits), Terms>,
    /// Rows that brought no showing of their own.
    merged_rows: u64,
    /// Identifiers that two different showings claim.
    clashes: BTreeSet<String>,
    pub(super) has_fixed_seats: bool,
    pub(super) has_blank_seats: bool,
    /// The title of its first row, marked or not.
    pub(super) title: String,
    pub(super) marks: Vec<(Traits, MarkedRow)>,
}

/// An event's showings, each with a uid of its own.
#[derive(Default)]
pub(super) struct Settled {
    pub(super) timings: Vec<Timing>,
    pub(super) marks: Vec<MarkedRow>,
    /// By uid.
    pub(super) traits: Vec<(String, Traits)>,
    pub(super) terms: Vec<(String, Terms)>,
    pub(super) merged_rows: u64,
    pub(super) is_told_apart_by_others: bool,
}

impl EventRows {
    pub(super) fn starting_at(first_line: u64, title: &str) -> Self {
        Self { first_line, title: title.into(), ..Self::default() }
    }

    pub(super) fn absorb(&mut self, other: Self) {
        self.first_line = self.first_line.min(other.first_line);
        self.rows += other.rows;
        self.merged_rows += other.merged_rows;
        self.has_fixed_seats |= other.has_fixed_seats;
        self.has_blank_seats |= other.has_blank_seats;
        self.draft.absorb(other.draft);
        self.clashes.extend(other.clashes);
        self.marks.extend(other.marks);
        other.terms.into_iter().for_each(|(showing, terms)| self.add_terms(showing, terms));
        // A clash is remembered, and that leaves its showing out.
        other.timings.into_iter().for_each(|((_, traits), timing)| _ = self.add(timing, traits));
    }

    pub(super) fn note_terms(&mut self, timings: &[Timing], traits: &Traits, terms: Terms) {
        for timing in timings.iter().filter(|_| terms != *Terms::BLANK) {
            self.add_terms((timing.uid.clone(), traits.clone()), terms.clone());
        }
    }

    fn add_terms(&mut self, showing: (String, Traits), terms: Terms) {
        let known = self.terms.entry(showing).or_default();
        *known = mem::take(known).and(terms);
    }

    /// Adds all the showings of a row. If any is at fault, the row does not count.
    pub(super) fn add_row(
        &mut self,
        timings: Vec<Timing>,
        traits: &Traits,
    ) -> Result<(), RowFault> {
        let (mut outcome, before) = (Ok(()), self.timings.len());
        for timing in timings {
            outcome = self.add(timing, traits.clone()).and(outcome);
        }
        outcome?;
        self.rows += 1;
        self.merged_rows += u64::from(self.timings.len() == before);
        Ok(())
    }

    fn add(&mut self, timing: Timing, traits: Traits) -> Result<(), RowFault> {
        match self.timings.entry((timing.uid.clone(), traits)) {
            Entry::Vacant(entry) => within_the_limit(entry.insert(timing)),
            Entry::Occupied(entry) if entry.get().start != timing.start => {
                let id = Quoted::new(&timing.uid);
                self.clashes.insert(timing.uid);
                Err(RowFault::ShowingIdTaken { id })
            }
            Entry::Occupied(entry) => merge(entry.into_mut(), timing),
        }
    }

    /// Takes its showings out. A uid gains what tells its showing apart only if another has it too.
    pub(super) fn settle(&mut self) -> Settled {
        let mut settled = Settled { merged_rows: self.merged_rows, ..Settled::default() };
        let listed = mem::take(&mut self.timings)
            .into_iter()
            .filter(|((uid, _), _)| !self.clashes.contains(uid));
        let mut listed: Vec<_> = listed.map(|((_, traits), timing)| (traits, timing)).collect();
        let mut marks = mem::take(&mut self.marks);

        let marked = marks.iter().map(|(traits, _)| traits);
        let has_traits =
            listed.iter().map(|(traits, _)| traits).chain(marked).any(|traits| !traits.is_blank());
        if has_traits {
            let before = listed.len();
            listed = merged_by_tariff(listed);
            settled.merged_rows += (before - listed.len()) as u64;
        }
        if has_traits || !self.terms.is_empty() {
            let marked =
                marks.iter_mut().filter_map(|(traits, row)| Some((&*traits, row.timing.as_mut()?)));
            let kept = listed.iter_mut().map(|(traits, timing)| (&*traits, timing));
            let mut all: Vec<_> = kept.chain(marked).collect();
            let terms = all.iter().map(|(traits, timing)| {
                self.terms.get(&(timing.uid.clone(), (*traits).clone())).cloned()
            });
            let terms: Vec<_> = terms.collect();
            settled.is_told_apart_by_others = tell_apart(&mut all);
            for ((traits, timing), terms) in all.into_iter().zip(terms) {
                if !traits.is_blank() {
                    settled.traits.push((timing.uid.clone(), traits.clone()));
                }
                settled.terms.extend(terms.map(|terms| (timing.uid.clone(), terms)));
            }
        }
        settled.timings = listed.into_iter().map(|(_, timing)| timing).collect();
        settled.marks = marks.into_iter().map(|(_, row)| row).collect();
        settled
    }
}

/// One showing may have a row for each tariff.
fn merge(known: &mut Timing, other: Timing) -> Result<(), RowFault> {
    known.tariffs = ranked([&*known.tariffs, &*other.tariffs].concat());
    known.seats = known.seats.into_iter().chain(other.seats).min();
    known.end = known.end.max(other.end);
    known.room = known.room.take().max(other.room);
    within_the_limit(known)
}

fn within_the_limit(timing: &mut Timing) -> Result<(), RowFault> {
    if timing.tariffs.len() > limits::TARIFFS {
        timing.tariffs = timing.tariffs[..limits::TARIFFS].into();
        return Err(RowFault::ShowingHasTooManyTariffs { limit: limits::TARIFFS });
    }
    Ok(())
}

/// Rows that each have another tariff are one showing, whatever else nothing reads in them.
fn merged_by_tariff(mut listed: Vec<(Traits, Timing)>) -> Vec<(Traits, Timing)> {
    listed.sort_unstable_by(|(a, one), (b, other)| (&one.uid, a).cmp(&(&other.uid, b)));
    let alike =
        listed.chunk_by(|(a, one), (b, other)| one.uid == other.uid && a.version == b.version);
    let lengths: Vec<_> = alike
        .map(|rows| {
            let is_one = rows.len() > 1
                && BTreeSet::from_iter(rows.iter().map(|(_, timing)| &timing.tariffs)).len()
                    == rows.len();
            (rows.len(), is_one)
        })
        .collect();
    let (mut rest, mut showings) = (listed.into_iter(), Vec::new());
    for (length, is_one) in lengths {
        let rows = rest.by_ref().take(length);
        match is_one {
            true => showings.extend(rows.reduce(|mut known, (_, other)| {
                _ = merge(&mut known.1, other);
                known
            })),
            false => showings.extend(rows),
        }
    }
    showings
}

/// True if it took the columns that nothing reads.
fn tell_apart(all: &mut [(&Traits, &mut Timing)]) -> bool {
    let mut first = HashMap::<&str, &Traits>::default();
    let (mut by_version, mut by_others) = (BTreeSet::new(), BTreeSet::new());
    let mut first_of_version = HashMap::default();
    for (traits, timing) in all.iter() {
        if first.entry(&timing.uid).or_insert(traits).version != traits.version {
            by_version.insert(timing.uid.clone());
        }
        if *first_of_version.entry((&timing.uid, &traits.version)).or_insert(traits.others)
            != traits.others
        {
            by_others.insert(timing.uid.clone());
        }
    }
    for (traits, timing) in all.iter_mut() {
        let (has_versions, has_others) =
            (by_version.contains(&timing.uid), by_others.contains(&timing.uid));
        if has_versions {
            timing.uid += &format!("_{}", traits.version);
        }
        if has_others {
            timing.uid += &format!("_{:08x}", traits.others);
        }
    }
    !by_others.is_empty()
}
