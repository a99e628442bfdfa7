//! How each kind of snapshot, and a read's findings, are shown to a person.
//!
//! [`Present`] is what `stocks` and `events` each do in their own way, given what is [`Around`] a
//! snapshot. `json` has the forms that programs read.

mod events;
pub(super) mod json;
mod stocks;

use std::fmt::Display;
use std::io::{self, Write};

use adapters::Findings;
use chrono_tz::Tz;
use language::{Message, message};

use super::{Excerpt, Out};
use crate::alert::Alert;
use crate::app::App;
use crate::booking;
use crate::clock::Time;
use crate::config::Venue;
use crate::error::Result;
use crate::feed::Feed;
use crate::push::Stakes;
use crate::snapshot::Kind;
use crate::venue::{FeedId, FeedKind};

pub(super) use events::deletion;

const SHOWINGS_SHOWN: usize = 20;

pub(super) trait Present: Kind {
    /// What someone who is about to push it should know.
    fn cautions(_snapshot: &Self::Snapshot, _venue: &Venue) -> Vec<Message> {
        Vec::new()
    }

    /// The list as the API gives it.
    fn write_json(snapshot: &Self::Snapshot, venue: &Venue, out: &mut impl Write)
    -> io::Result<()>;

    /// The list as a table that this program reads back.
    fn write_csv(snapshot: &Self::Snapshot, out: &mut csv::Writer<impl Write>) -> csv::Result<()>;

    /// One line for each entry.
    fn preview(snapshot: &Self::Snapshot, zone: Tz) -> impl Iterator<Item = Message>;

    fn changes(from: &Self::Snapshot, to: &Self::Snapshot, around: &Around) -> Changes;

    /// What `status` adds.
    fn notes(_: &Self::Snapshot, _: &Around) -> Vec<Note> {
        Vec::new()
    }

    /// What a plain approval leaves.
    fn spared(_: &Self::Snapshot, _: &Around) -> Vec<Message> {
        Vec::new()
    }
}

/// Lines that share a label.
pub(super) struct Note {
    pub(super) label: Message,
    pub(super) lines: Vec<Message>,
}

/// What a snapshot is shown with.
pub(super) struct Around {
    pub(super) zone: Tz,
    pub(super) highest_price: adapters::Cents,
    /// What had passed by then is no change.
    pub(super) now: Time,
    pub(super) stakes: Stakes,
}

impl Around {
    pub(super) async fn of<K: Kind>(app: &App, feed: &Feed<K>) -> Result<Self> {
        let stakes = match K::KIND {
            FeedKind::Stocks => Stakes::default(),
            FeedKind::Events => Stakes::of(app, feed.id.siret).await?,
        };
        Ok(Self {
            zone: feed.venue.zone,
            highest_price: feed.venue.siret.highest_price(),
            now: feed.clock.now(),
            stakes,
        })
    }

    /// The same, for a person who is about to decide: with the bookings as they are now.
    pub(super) async fn up_to_date<K: Kind>(app: &App, feed: &Feed<K>, out: &Out) -> Result<Self> {
        let venue =
            app.venue(feed.id.siret).filter(|venue| venue.venue.push && app.polls_bookings(venue));
        if let Some(venue) = venue.filter(|_| K::KIND == FeedKind::Events)
            && let Err(error) = booking::poll_briefly(app, venue).await
        {
            out.warn(message!("bookings_may_be_more", cause = error));
        }
        Self::of(app, feed).await
    }
}

pub(super) struct Changes {
    pub(super) summary: Message,
    /// The gravest first.
    pub(super) lines: Vec<Message>,
    /// How many of them bear on bookings, and so are told unasked.
    pub(super) grave: usize,
}

impl Changes {
    pub(super) fn write_grave(&self, out: &mut Out) -> io::Result<()> {
        let excerpt = Excerpt { most: SHOWINGS_SHOWN, rest: message!("see_diff_all") };
        out.list("", self.lines.iter().take(self.grave), self.grave, excerpt)
    }
}

pub(super) fn spared(out: &mut Out, lines: &[Message]) -> io::Result<()> {
    let excerpt = Excerpt { most: SHOWINGS_SHOWN, rest: message!("see_status_json") };
    out.list(message!("label_spared"), lines.iter(), lines.len(), excerpt)
}

/// `Librairie du Port (stocks/12345678901234)`.
pub(super) fn title<K: Kind>(feed: &Feed<K>) -> String {
    title_of(&feed.venue, feed.id)
}

pub(super) fn school_title(venue: &Venue) -> String {
    title_of(venue, format!("school/{}", venue.siret))
}

pub(super) fn title_of(venue: &Venue, feed: impl Display) -> String {
    venue.name.as_ref().map_or_else(|| feed.to_string(), |name| format!("{name} ({feed})"))
}

/// `1,204 rows read, 2 rejected, 5 left out (no code)`.
pub(super) fn tally(findings: &Findings) -> Message {
    let left_out =
        findings.skipped.iter().map(|(reason, count)| message!("rows_left_out", count, reason));
    let counted =
        message!("rows_counted", accepted = findings.accepted, rejected = findings.rejected);
    Message::list([counted].into_iter().chain(left_out))
}

/// The rejected rows, then the warnings: `most` of each.
pub(super) fn problems(out: &mut Out, findings: &Findings, most: usize) -> io::Result<()> {
    let excerpt =
        || Excerpt { most, rest: message!("see_check", most = adapters::limits::PROBLEMS) };
    let rejected = findings.rejected.try_into().unwrap_or(usize::MAX);
    out.list(message!("label_rejected"), findings.problems.iter(), rejected, excerpt())?;
    out.list(
        message!("label_warning"),
        findings.warnings.iter(),
        findings.warnings.len(),
        excerpt(),
    )
}

/// The feeds that are no longer pushed, and still have offers on sale.
pub(super) fn untended(out: &mut Out, feeds: &[(FeedId, Alert)]) -> io::Result<()> {
    for (feed, alert) in feeds {
        out.headline(feed, message!("feed_untended", alert = alert.line(feed.siret.usual_zone())))?;
    }
    Ok(())
}
