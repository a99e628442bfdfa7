//! Films' pages. Only the cinema route can put a date on one, and it is a dangerous route: it is
//! queued, tells nothing, and deletes every date to come that a request leaves out.
//!
//! So it is used for nothing else. A `request` repeats all that a look has just shown, and adds
//! dates with no seats. Once they are seen, they are opened, moved, closed and deleted one at a
//! time, like any other. A [`Page`] has at most one request in the queue, since an earlier one that
//! is applied last would delete what a later one has added. `tend` does the asking and the looking.

mod request;
mod tend;

use std::collections::BTreeMap;

use adapters::{Cents, Tariff};
use chrono::TimeDelta;
use language::{Message, Say};
use serde::{Deserialize, Serialize};

use super::key::{DateTags, PageKey};
use crate::alert::PushFault;
use crate::clock::Time;
use crate::passculture::events::{Date, Event};
use crate::programme::{Tag, may_be_one_film};
use crate::push::{Fault, LOOK_AGAIN, QUEUE_TIME, Why};

pub(super) use tend::Visit;

/// A request that has not been applied after this long is taken never to be.
const LOST_AFTER: TimeDelta = TimeDelta::hours(24);
/// Meanwhile it is watched for, closely if it would overwrite dates that are on sale.
const WATCH_CLOSELY: TimeDelta = TimeDelta::minutes(10);
const TRY_AGAIN: TimeDelta = TimeDelta::hours(1);

pub(super) type Pages = BTreeMap<PageKey, Page>;

/// What is known of one. Stored as JSON. Its times are pass Culture's.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Page {
    /// The catalogue's; `None` while it has no offer.
    title: Option<String>,
    looked_at: Time,
    /// What the last look found wrong with its offer.
    flaw: Option<Hindrance>,
    /// How the last attempt went wrong, until one goes right.
    setback: Option<Hindrance>,
    tried_at: Time,
    /// Ends the ids of the dates that the last request added, which tells when it has been applied.
    generation: u32,
    may_be_queued: bool,
    /// The dates that it repeats, and would put back as they were.
    repeats: Vec<Repeat>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Repeat {
    showing: Tag,
    tariff: Tag,
    start: Time,
    price: Cents,
}

impl Repeat {
    fn of(date: &Date) -> Option<Self> {
        let DateTags { showing, tariff, .. } = DateTags::of(date)?;
        let price = date.price_category.tariff().price;
        Some(Self { showing, tariff, start: date.beginning_datetime, price })
    }
}

/// Why showings cannot wait for their film's page, and are sold as an ordinary event.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, Say)]
#[serde(rename_all = "snake_case")]
#[say(prefix = "page")]
pub(super) enum Hindrance {
    /// A request made no offer.
    NotInCatalogue,
    /// It added nothing to the offer that there is.
    Unapplied,
    Refused {
        cause: Message,
    },
    Full,
    TicketsUnregistered,
    /// It has dates that are not ours, and that a request would delete.
    Shared,
    WithoutTickets,
    Rejected,
    NoNumber,
    OtherFilm {
        title: String,
    },
}

impl Page {
    /// What keeps even the dates that it has from being sold, for an event of this title.
    pub(super) fn bar(&self, title: &str) -> Option<Hindrance> {
        let other = self.title.as_ref().filter(|own| !may_be_one_film(own, title));
        let flaw = self.flaw.clone().filter(|flaw| *flaw != Hindrance::Shared);
        flaw.or(other.map(|title| Hindrance::OtherFilm { title: title.clone() }))
    }

    /// What keeps it from being given others soon.
    pub(super) fn hindrance(&self) -> Option<&Hindrance> {
        self.flaw.as_ref().or(self.setback.as_ref())
    }

    /// Whether a request that may yet be applied would give a showing another hour or price.
    pub(super) fn would_undo(&self, showing: Tag, start: Time, tariffs: &[(Tag, Tariff)]) -> bool {
        let is_stale = |repeat: &Repeat| {
            let is_repriced = |(tag, tariff): &(Tag, Tariff)| {
                *tag == repeat.tariff && tariff.price != repeat.price
            };
            repeat.start != start || tariffs.iter().any(is_repriced)
        };
        self.repeats.iter().filter(|repeat| repeat.showing == showing).any(is_stale)
    }

    pub(super) fn see(&mut self, event: Option<&Event>, dates: &[Date], now: Time) {
        self.title = event.map(|event| event.text("name").into());
        self.looked_at = now;
        self.flaw = event.and_then(|event| flaw(event, dates, now));
        let generations = dates.iter().filter_map(DateTags::with_generation);
        let latest = generations.map(|(_, generation)| generation).max().unwrap_or(0);
        if self.may_be_queued && latest >= self.generation {
            (self.may_be_queued, self.setback) = (false, None);
        }
        if self.may_be_queued && now >= self.tried_at + QUEUE_TIME {
            self.may_be_queued = now < self.tried_at + LOST_AFTER;
            self.setback = Some(match event {
                Some(_) => Hindrance::Unapplied,
                None => Hindrance::NotInCatalogue,
            });
        }
        self.generation = self.generation.max(latest);
        self.repeats.retain(|_| self.may_be_queued);
    }

    /// When it is next to be looked at, for a request that may yet be applied.
    fn watch_due(&self) -> Option<Time> {
        let every = match &self.title {
            _ if self.looked_at < self.tried_at + QUEUE_TIME => LOOK_AGAIN,
            Some(_) => WATCH_CLOSELY,
            None => TRY_AGAIN,
        };
        self.may_be_queued.then_some(self.looked_at + every)
    }

    /// When it may be asked for more dates. `None` until a look has settled the last request.
    fn attempt_due(&self) -> Option<Time> {
        match (&self.flaw, &self.setback) {
            _ if self.may_be_queued => None,
            (Some(_), _) => Some(self.looked_at + LOST_AFTER),
            (None, Some(_)) => Some(self.tried_at + TRY_AGAIN),
            (None, None) => Some(Time::UNIX_EPOCH),
        }
    }

    /// No two requests share one, even after a lost state: the id of a deleted date may stay taken.
    /// But those that make the offer do. A state that is lost while the first is queued leaves no
    /// trace of it, and the next state's is then the same request, which deletes nothing.
    fn next_generation(&self, now: Time) -> u32 {
        let by_the_clock = now.timestamp().try_into().unwrap_or(0);
        self.title.as_ref().map_or(1, |_| self.generation.saturating_add(1).max(by_the_clock))
    }

    fn set_back(&mut self, hindrance: Hindrance, now: Time) {
        (self.setback, self.tried_at, self.may_be_queued) = (Some(hindrance), now, false);
    }
}

fn flaw(event: &Event, dates: &[Date], now: Time) -> Option<Hindrance> {
    let is_ours = |date: &Date| DateTags::of(date).is_some_and(|tags| tags.on_a_page.is_some());
    let is_shared = dates.iter().any(|date| date.beginning_datetime >= now && !is_ours(date));
    if !event.has_tickets() {
        Some(Hindrance::WithoutTickets)
    } else if event.text("status") == "REJECTED" {
        Some(Hindrance::Rejected)
    } else {
        is_shared.then_some(Hindrance::Shared)
    }
}

impl Hindrance {
    /// The showings are on sale all the same, so only what a person can mend is an incident.
    pub(super) fn fault(self) -> Fault {
        let is_to_mend = matches!(self, Self::Refused { .. } | Self::TicketsUnregistered);
        let why = Why::NotOnItsPage { cause: self.message() };
        if is_to_mend { why.incident(PushFault::FilmPage) } else { why.routine() }
    }
}
