//! The export behind a reading: when it was made, and how it ages. Pure; stored as JSON.
//!
//! Reading a file again proves nothing new. So every rule that asks whether the source is alive,
//! or has counted a sale, asks it of an [`Export`], not of the time of a read.

use adapters::{Edition, Finding, Layout, Origin, Provenance};
use chrono::TimeDelta;
use chrono_tz::Tz;
use language::{Message, Say, message};
use serde::{Deserialize, Serialize};

use crate::clock::Time;
use crate::closed::ClosedDays;
use crate::objection::Objection;

/// A live shop sells something within so many open days.
const SAME_RECORDS_BORNE: TimeDelta = TimeDelta::days(7);
/// By so much, a till's clock may be ahead of ours and still be right.
const CLOCKS_DIFFER: TimeDelta = TimeDelta::minutes(10);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Export {
    /// That of its oldest source, static ones aside.
    pub(crate) made: Time,
    /// When the first export to hold these very records was made.
    pub(crate) records_since: Time,
    /// When the last read that found it began.
    read_at: Time,
    /// Whether the read before had found it already.
    pub(crate) is_read_again: bool,
    /// Of its records.
    digest: String,
    sources: Vec<Source>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Source {
    name: String,
    edition: Option<Edition>,
    made: Time,
    layout: Layout,
}

/// What one read found.
pub(crate) struct Sighting<'a> {
    pub(crate) started: Time,
    pub(crate) digest: &'a str,
    pub(crate) sources: &'a [Provenance],
}

/// How a feed's exports age.
#[derive(Clone, Debug)]
pub(crate) struct Ageing {
    /// Each source's name, and how long it stays fresh.
    pub(crate) sources: Vec<(String, Lifetime)>,
    pub(crate) closed: ClosedDays,
    pub(crate) zone: Tz,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lifetime {
    Limited(TimeDelta),
    /// It is never stale, but its date counts.
    Unlimited,
    /// It is not meant to change, so its date says nothing.
    Static,
}

impl Export {
    /// `earlier` are the exports that are remembered, the last one read first.
    pub(crate) fn sighted(sighting: &Sighting, earlier: &[&Self], ageing: &Ageing) -> Self {
        let Sighting { started, digest, .. } = *sighting;
        let source = |(rank, (found, (name, _))): (usize, (&Provenance, &(String, _)))| {
            let namesakes = earlier
                .iter()
                .filter_map(|&export| Some((export, export.source(rank, name)?)))
                .collect::<Vec<_>>();
            let made = found.edition.map_or(started, |edition| made(edition, digest, &namesakes));
            let (name, layout) = (name.clone(), found.layout.clone());
            Source { name, edition: found.edition, made: made.min(started), layout }
        };
        let sources: Vec<_> =
            sighting.sources.iter().zip(&ageing.sources).enumerate().map(source).collect();

        let dates = sources.iter().zip(&ageing.sources);
        let oldest =
            dates.map(|(source, (_, life))| (*life == Lifetime::Static, source.made)).min();
        let made = oldest.map_or(started, |(_, made)| made);
        // A setting may change the records, but only the source can count a sale.
        let is_the_same = |export: &Self| export.digest == digest || export.has_bytes_of(&sources);
        let same = earlier.iter().filter(|export| is_the_same(export));
        // A date in the future says only that the file was not there at the read before.
        let is_misdated =
            |source: &Source| source.edition.is_some_and(|one| one.dated > started + CLOCKS_DIFFER);
        let read_before =
            earlier.first().filter(|_| sources.iter().any(is_misdated)).map(|last| last.read_at);
        Self {
            made,
            records_since: same
                .map(|export| export.records_since)
                .chain(read_before)
                .fold(made, Time::min),
            read_at: started,
            is_read_again: earlier.first().is_some_and(|last| last.made == made),
            digest: digest.to_owned(),
            sources,
        }
    }

    /// When the newest of its sources was made.
    pub(crate) fn last_made(&self) -> Time {
        self.sources.iter().map(|source| source.made).fold(self.made, Time::max)
    }

    pub(crate) fn layout(&self, rank: usize) -> Option<&Layout> {
        self.sources.get(rank).map(|source| &source.layout)
    }

    pub(crate) fn layout_mut(&mut self, rank: usize) -> Option<&mut Layout> {
        self.sources.get_mut(rank).map(|source| &mut source.layout)
    }

    fn source(&self, rank: usize, name: &str) -> Option<&Source> {
        self.sources.get(rank).filter(|source| source.name == name)
    }

    fn has_bytes_of(&self, others: &[Source]) -> bool {
        let checksum = |source: &Source| source.edition.map(|edition| edition.checksum);
        self.sources.iter().all(|source| source.edition.is_some())
            && self.sources.iter().map(checksum).eq(others.iter().map(checksum))
    }

    /// Whether it has several sources, and one has the very bytes that it had in `earlier`.
    pub(crate) fn repeats_a_source_of(&self, earlier: &Self) -> bool {
        let checksums = |source: &Source| source.edition.map(|edition| edition.checksum);
        let mut pairs =
            self.sources.iter().map(checksums).zip(earlier.sources.iter().map(checksums));
        self.sources.len() > 1 && pairs.any(|(new, old)| new.is_some() && new == old)
    }

    /// Whether the source of this rank was a file with another date than this.
    pub(crate) fn predates(&self, rank: usize, modified: Time) -> bool {
        let edition = self.sources.get(rank).and_then(|source| source.edition);
        edition.is_some_and(|edition| edition.dated != modified)
    }

    /// Why this export should not replace the one that is served unseen, whatever its records.
    pub(crate) fn objection(&self, served: &Self) -> Option<Objection> {
        self.sources.iter().enumerate().find_map(|(rank, new)| {
            let old = served.source(rank, &new.name)?;
            let source = Origin(&new.name).message();
            if let Some(column) = new.layout.lost_since(&old.layout) {
                return Some(Objection::ColumnLost { column: column.clone(), source });
            }
            let (edition, before) = new.edition.zip(old.edition)?;
            // One that was made in the future was dated by a clock that has since been put right.
            let served_since = Some(before.dated.min(old.made)).filter(|&at| at <= self.read_at)?;
            let gap = served_since - edition.dated;
            let differs = self.digest != served.digest && edition.checksum != before.checksum;
            (gap > TimeDelta::zero() && differs).then_some(Objection::OlderExport { source, gap })
        })
    }

    pub(crate) fn stale_at(&self, ageing: &Ageing) -> Option<Time> {
        self.older_than(TimeDelta::zero(), ageing)
    }

    /// When one of its sources will be both stale and older than `age`.
    pub(crate) fn older_than(&self, age: TimeDelta, ageing: &Ageing) -> Option<Time> {
        self.deadlines(age, ageing).map(|(_, deadline)| deadline).min()
    }

    fn deadlines(&self, age: TimeDelta, ageing: &Ageing) -> impl Iterator<Item = (&Source, Time)> {
        self.sources.iter().zip(&ageing.sources).filter_map(move |(source, (_, lifetime))| {
            let Lifetime::Limited(life) = *lifetime else { return None };
            Some((source, ageing.closed.deadline(source.made, life.max(age), ageing.zone)))
        })
    }

    /// A file that is no longer rewritten, or only copied, still reads well.
    pub(crate) fn warnings(&self, ageing: &Ageing, now: Time) -> Vec<Finding> {
        let warning = |source: &Source, fault: Message| Finding::new(&source.name, None, fault);
        let ageing_sources: Vec<_> = self.deadlines(TimeDelta::zero(), ageing).collect();
        let stale = ageing_sources.iter().filter(|(_, stale_at)| *stale_at < now);
        let mut warnings: Vec<_> = stale
            .map(|(source, _)| {
                warning(source, message!("export_not_modified", age = now - source.made))
            })
            .collect();
        if let (Some((source, _)), []) = (ageing_sources.first(), &warnings[..])
            && ageing.closed.deadline(self.records_since, SAME_RECORDS_BORNE, ageing.zone) <= now
        {
            warnings.push(warning(
                source,
                message!("export_never_changes", age = now - self.records_since),
            ));
        }
        warnings
    }
}

/// When a dated document was made, given what earlier reads found in its place.
fn made(edition: Edition, digest: &str, earlier: &[(&Export, &Source)]) -> Time {
    let under_that_date = earlier.iter().find_map(|&(export, source)| {
        let known = source.edition.filter(|known| known.dated == edition.dated)?;
        let has_changed = known.checksum != edition.checksum && export.digest != digest;
        Some(if has_changed { export.read_at } else { source.made })
    });
    under_that_date.unwrap_or(edition.dated)
}

#[cfg(test)]
mod tests {
    use super::*;

    const TWO_DAYS: Lifetime = Lifetime::Limited(TimeDelta::hours(48));

    fn hour(n: i64) -> Time {
        Time::UNIX_EPOCH + TimeDelta::hours(n)
    }

    fn ageing(lifetimes: &[Lifetime]) -> Ageing {
        let sources = lifetimes.iter().map(|&lifetime| ("s.csv".into(), lifetime)).collect();
        Ageing { sources, closed: ClosedDays::default(), zone: Tz::UTC }
    }

    /// Each read is `(its hour, its records, the date of each source)`.
    fn after(lifetimes: &[Lifetime], reads: &[(i64, u32, &[Option<i64>])]) -> Export {
        let read = |last: Option<Export>, &(at, records, dates): &(i64, u32, &[Option<i64>])| {
            let edition = |date| Edition { dated: hour(date), checksum: records };
            let found = |date: &Option<i64>| Provenance {
                edition: date.map(edition),
                ..Provenance::default()
            };
            let (sources, digest) = (Vec::from_iter(dates.iter().map(found)), records.to_string());
            let sighting = Sighting { started: hour(at), digest: &digest, sources: &sources };
            Some(Export::sighted(&sighting, &Vec::from_iter(&last), &ageing(lifetimes)))
        };
        reads.iter().fold(None, read).unwrap()
    }

    #[test]
    fn an_export_is_as_old_as_the_evidence_says() {
        for (case, reads, made) in [
            ("read again", &[(3, 1, &[Some(2)][..]), (27, 1, &[Some(2)])], 2),
            ("no date", &[(3, 1, &[None]), (27, 1, &[None])], 27),
            ("dated in the future", &[(3, 1, &[Some(900)]), (27, 1, &[Some(900)])], 3),
            ("changed under its date", &[(3, 1, &[Some(2)]), (27, 2, &[Some(2)])], 3),
        ] {
            assert_eq!(after(&[TWO_DAYS], reads).made, hour(made), "{case}");
        }
    }

    #[test]
    fn of_several_sources_the_oldest_counts_static_ones_aside() {
        let read = [(50, 1, &[Some(1), Some(20), None][..])];
        let export = after(&[Lifetime::Static, TWO_DAYS, TWO_DAYS], &read);
        assert_eq!(export.made, hour(20));
        assert_eq!(
            export.stale_at(&ageing(&[Lifetime::Static, TWO_DAYS, TWO_DAYS])),
            Some(hour(68))
        );
        assert_eq!(export.stale_at(&ageing(&[Lifetime::Static; 3])), None);
    }

    #[test]
    fn a_copy_is_a_new_export_of_old_records() {
        let export = after(&[TWO_DAYS], &[(3, 1, &[Some(2)]), (171, 1, &[Some(170)])]);
        assert_eq!((export.made, export.records_since), (hour(170), hour(2)));
        let warnings = |now| export.warnings(&ageing(&[TWO_DAYS]), hour(now));
        assert!(warnings(169).is_empty() && warnings(171)[0].to_string().contains("same records"));
    }

    #[test]
    fn an_older_file_is_objected_to_only_if_its_records_differ() {
        let export = |records, date| after(&[TWO_DAYS], &[(30, records, &[Some(date)])]);
        assert!(
            export(2, 5).objection(&export(1, 20)).unwrap().to_string().contains("15 hours older")
        );
        assert_eq!(export(1, 5).objection(&export(1, 20)), None);
        assert_eq!(export(2, 30).objection(&export(1, 900)), None, "its clock was put right");
    }
}
