//! A snapshot of one venue's programme. It is stored as JSON, so its field names are a format.

use std::collections::BTreeSet;

use adapters::{Billing, Details, Release, Terms, Timing, Traits};
use language::{Message, Say, message};
use serde::{Deserialize, Serialize};

use super::Tag;
use crate::clock::Time;
use crate::snapshot::Number;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Programme {
    /// In ascending order of `uid`. Past showings stay for as long as the source lists them.
    pub(crate) events: Vec<ServedEvent>,
    /// The showings that are no longer served, oldest first, until well after they would have been.
    pub(crate) cancellations: Vec<Cancellation>,
    /// Events that have left, whose uids a crawl may still give as `after`.
    pub(super) retired: BTreeSet<String>,
    /// The uids of rejected rows that are of no known event, and hide none: nothing went missing
    /// when they came.
    #[serde(rename = "strangers")]
    pub(super) harmless_rejections: BTreeSet<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ServedEvent {
    /// The one that it was first read with, like a showing's.
    pub(crate) uid: String,
    #[serde(default)]
    pub(super) names: Names,
    pub(crate) details: Details,
    #[serde(default, skip_serializing_if = "Billing::is_blank")]
    pub(crate) billing: Billing,
    /// The source does not count its seats down.
    #[serde(default)]
    pub(crate) has_fixed_seats: bool,
    pub(crate) updated_at: Time,
    pub(crate) changed: Number,
    /// In order of start.
    pub(crate) showings: Vec<Showing>,
}

/// What the source last called an event, beside its title.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Names {
    pub(super) own_id: Option<String>,
    pub(super) release: Release,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Showing {
    pub(crate) timing: Timing,
    /// The identifier that the source last gave it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) own_id: Option<String>,
    #[serde(default, skip_serializing_if = "Traits::is_blank")]
    pub(super) traits: Traits,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) terms: Option<Box<Terms>>,
    /// Marked as postponed, and already at its new date.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) is_rescheduled: bool,
    /// Why it is still served, if the source no longer has it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) kept: Option<Absence>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) replacement: Option<Box<Replacement>>,
}

/// The showing that has taken this one's seats. A booking cannot move to another offer, so it
/// stays where it is, and is counted against the replacement.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Replacement {
    pub(crate) event: String,
    pub(crate) showing: String,
    /// It is the same show, so this one moves with it and shares its fate.
    pub(crate) is_the_same: bool,
}

/// An absence that is not believed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, Say)]
#[serde(rename_all = "snake_case")]
#[say(prefix = "kept")]
pub(crate) enum Absence {
    InvalidRow,
    UntiedRow,
    /// Near, and of a day before the export's first.
    Imminent,
    /// Of a day before the first of an export that shared nothing with the one before.
    Uncovered,
    /// Near, and of a day that the export covers.
    LastMinute,
    Renamed,
    RolledBack,
    /// It went when the readers were corrected, which the venue may not have meant.
    Misread,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Cancellation {
    pub(crate) event: String,
    #[serde(default)]
    pub(super) names: Names,
    pub(crate) title: String,
    #[serde(flatten)]
    pub(crate) showing: Showing,
    pub(crate) ground: Ground,
    pub(crate) at: Time,
    pub(crate) snapshot: Number,
    /// When the export that dropped it was made.
    #[serde(default)]
    pub(crate) dropped_by: Time,
    /// With none, a push only closes it.
    #[serde(default)]
    pub(crate) proof: Option<Proof>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Say)]
#[serde(rename_all = "snake_case")]
#[say(prefix = "dropped")]
pub(crate) enum Ground {
    Marked,
    Vanished,
    Approved,
    Postponed,
    Replaced,
    /// No export that could tell has spoken of it.
    Unknown,
}

/// What allows a showing to be deleted.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(crate) enum Proof {
    Marked {
        export_made_at: Time,
        source: String,
        line: Option<u64>,
    },
    /// When each of the two exports that lack it was made.
    Absent {
        dropped_by: Time,
        confirmed_by: Time,
    },
    Approved {
        at: Time,
        command: String,
    },
}

/// A showing, served or not.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub(crate) event: &'a str,
    pub(crate) title: &'a str,
    pub(crate) showing: &'a Showing,
    pub(crate) cancellation: Option<&'a Cancellation>,
}

impl Programme {
    pub(crate) fn event(&self, uid: &str) -> Option<&ServedEvent> {
        self.events
            .binary_search_by(|event| event.uid.as_str().cmp(uid))
            .ok()
            .map(|index| &self.events[index])
    }

    pub(crate) fn has_published(&self, uid: &str) -> bool {
        self.event(uid).is_some() || self.retired.contains(uid)
    }

    /// The events that have a showing to come or under way.
    pub(crate) fn served(&self, now: Time) -> impl Iterator<Item = &ServedEvent> + Clone {
        self.events.iter().filter(move |event| {
            event.showings.iter().rev().any(|showing| showing.timing.end > now)
        })
    }

    /// Those that are served come last.
    pub(crate) fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        let served = self.events.iter().flat_map(|event| {
            let (uid, title) = (&*event.uid, event.details.french_title());
            event.showings.iter().map(move |showing| Entry {
                event: uid,
                title,
                showing,
                cancellation: None,
            })
        });
        self.cancellations.iter().map(Cancellation::entry).chain(served)
    }

    pub(super) fn showings_mut(&mut self) -> impl Iterator<Item = &mut Showing> {
        let served = self.events.iter_mut().flat_map(|event| &mut event.showings);
        served.chain(self.cancellations.iter_mut().map(|one| &mut one.showing))
    }

    /// The future showings that are served though the source no longer has them.
    pub(crate) fn kept(&self, now: Time) -> impl Iterator<Item = (Entry<'_>, Absence)> {
        let future = self.entries().filter(move |entry| entry.is_to_come(now));
        let in_doubt = future.filter(|entry| !entry.showing.has_a_sure_replacement());
        in_doubt.filter_map(|entry| Some((entry, entry.showing.kept?)))
    }
}

impl ServedEvent {
    pub(crate) fn future(&self, now: Time) -> impl Iterator<Item = &Showing> + Clone {
        self.showings.iter().filter(move |showing| showing.timing.start > now)
    }
}

impl Showing {
    pub(super) fn new(timing: Timing, own_id: Option<&str>) -> Self {
        Self {
            timing,
            own_id: own_id.map(Into::into),
            traits: Traits::default(),
            terms: None,
            is_rescheduled: false,
            kept: None,
            replacement: None,
        }
    }

    pub(crate) fn terms(&self) -> &Terms {
        self.terms.as_deref().unwrap_or(Terms::BLANK)
    }

    pub(crate) fn has_a_sure_replacement(&self) -> bool {
        self.replacement.as_ref().is_some_and(|replacement| replacement.is_the_same)
    }
}

impl Replacement {
    pub(super) fn new((event, showing): (&str, &str), is_the_same: bool) -> Self {
        Self { event: event.into(), showing: showing.into(), is_the_same }
    }

    pub(crate) fn key(&self) -> (&str, &str) {
        (&self.event, &self.showing)
    }
}

impl Cancellation {
    pub(crate) fn entry(&self) -> Entry<'_> {
        Entry {
            event: &self.event,
            title: &self.title,
            showing: &self.showing,
            cancellation: Some(self),
        }
    }
}

impl<'a> Entry<'a> {
    /// The uid of its event, and its own.
    pub(crate) fn key(self) -> (&'a str, &'a str) {
        (self.event, &self.showing.timing.uid)
    }

    /// The tag of its offer, and its own.
    pub(crate) fn tags(self) -> (Tag, Tag) {
        (Tag::of(self.event), Tag::of(&self.showing.timing.uid))
    }

    /// Whether the source still has it.
    pub(super) fn is_listed(self) -> bool {
        self.cancellation.is_none() && self.showing.kept.is_none()
    }

    pub(crate) fn is_to_come(self, now: Time) -> bool {
        self.showing.timing.start > now
    }
}

impl Absence {
    /// The export says nothing of its day, so a plain approval leaves it.
    pub(crate) fn is_spared(self) -> bool {
        matches!(self, Self::Imminent | Self::Uncovered)
    }

    pub(crate) fn stays_on_sale(self) -> bool {
        !matches!(self, Self::LastMinute | Self::Renamed | Self::Misread)
    }
}

impl Say for Programme {
    fn message(&self) -> Message {
        let showings: usize = self.events.iter().map(|event| event.showings.len()).sum();
        message!("programme_summary", events = self.events.len(), showings)
    }
}
