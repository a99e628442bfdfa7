//! How each kind of snapshot, and a read's report, is shown to a person.

mod events;
mod stocks;

use std::io::{self, Write};

use adapters::{Problem, Report};
use chrono_tz::Tz;

use crate::clock::Time;
use crate::config::Venue;
use crate::feed::Feed;
use crate::snapshot::Kind;
use crate::venue::FeedId;
use crate::words::counted;

pub(super) trait Present: Kind {
    /// The list as the API gives it.
    fn write_json(snapshot: &Self::Snapshot, venue: &Venue, out: &mut impl Write)
    -> io::Result<()>;

    /// The list as a table that this program reads back.
    fn write_csv(snapshot: &Self::Snapshot, out: &mut csv::Writer<impl Write>) -> csv::Result<()>;

    /// One line for each entry.
    fn preview(snapshot: &Self::Snapshot, zone: Tz) -> impl Iterator<Item = String>;

    /// What had passed by `since` is no change.
    fn changes(from: &Self::Snapshot, to: &Self::Snapshot, zone: Tz, since: Time) -> Changes;

    /// Labelled lines for `status`.
    fn notes(_: &Self::Snapshot, _: Tz, _now: Time) -> Vec<(&'static str, String)> {
        Vec::new()
    }
}

pub(super) struct Changes {
    pub(super) summary: String,
    /// The gravest first.
    pub(super) lines: Vec<String>,
    /// How many of them cannot be undone, and so are told unasked.
    pub(super) grave: usize,
}

impl Changes {
    pub(super) fn write_grave(&self, out: &mut impl Write) -> io::Result<()> {
        const SHOWN: usize = 20;
        self.lines.iter().take(self.grave.min(SHOWN)).try_for_each(|line| field(out, "", line))?;
        match self.grave.saturating_sub(SHOWN) {
            0 => Ok(()),
            more => {
                field(out, "", format!("… and {more} more: `fournisseur diff --all` lists them."))
            }
        }
    }
}

/// `Librairie du Port (stocks/12345678901234)`.
pub(super) fn title<K: Kind>(feed: &Feed<K>) -> String {
    title_of(&feed.venue, feed.id)
}

pub(super) fn title_of(venue: &Venue, feed: FeedId) -> String {
    venue.name.as_ref().map_or_else(|| feed.to_string(), |name| format!("{name} ({feed})"))
}

pub(super) fn how_to_approve(FeedId { siret, .. }: FeedId) -> String {
    format!("see `fournisseur diff {siret}`; if it is right, `fournisseur approve {siret}`")
}

pub(super) fn field(
    out: &mut impl Write,
    label: &str,
    value: impl std::fmt::Display,
) -> io::Result<()> {
    writeln!(out, "  {label:<15} {value}")
}

/// `1,204 rows read, 2 rejected, 5 left out (no code)`.
pub(super) fn tally(report: &Report) -> String {
    let mut tally =
        format!("{} read, {} rejected", counted(report.accepted, "row"), report.rejected);
    for (reason, count) in &report.skipped {
        tally += &format!(", {count} left out ({reason})");
    }
    tally
}

/// The rejected rows, then the warnings: `most` of each.
pub(super) fn problems(out: &mut impl Write, report: &Report, most: usize) -> io::Result<()> {
    let mut list = |label: &str, problems: &[Problem], total: usize| {
        problems.iter().take(most).try_for_each(|problem| field(out, label, problem))?;
        match total.saturating_sub(problems.len().min(most)) {
            0 => Ok(()),
            more if problems.len() > most => {
                field(out, label, format!("… and {more} more: `fournisseur check` lists them."))
            }
            more => field(out, label, format!("… and {more} more.")),
        }
    };
    list("rejected", &report.problems, report.rejected.try_into().unwrap_or(usize::MAX))?;
    list("warning", &report.warnings, report.warnings.len())
}
