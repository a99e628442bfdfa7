//! A snapshot of one venue's programme. It is stored as JSON, so its field names are a format.

use std::collections::BTreeSet;
use std::fmt;

use adapters::{Details, Listing, Timing};
use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::clock::Time;
use crate::snapshot::{Number, Stored};
use crate::words::counted;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Bill {
    /// In ascending order of `uid`. Past showings stay for as long as the source lists them.
    pub(crate) events: Vec<Listed>,
    /// Oldest first; the last one of each showing, until well after it would have been.
    pub(crate) cancellations: Vec<Cancellation>,
    /// Events that have left, whose uids a crawl may still give as `after`.
    pub(super) retired: BTreeSet<String>,
    /// The uids of rejected rows that are of no known event, and hide none: nothing went missing
    /// when they came.
    pub(super) strangers: BTreeSet<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Listed {
    pub(crate) uid: String,
    pub(crate) details: Details,
    pub(crate) updated_at: Time,
    pub(crate) changed: Number,
    /// In order of start.
    pub(crate) showings: Vec<Showing>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Showing {
    pub(crate) timing: Timing,
    /// Why it is still here, if the source no longer has it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) kept: Option<Absence>,
}

/// An absence that is not believed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Absence {
    InvalidRow,
    UntiedRow,
    Imminent,
    Renamed,
    RolledBack,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Cancellation {
    pub(crate) event: String,
    pub(crate) title: String,
    pub(crate) timing: Timing,
    pub(crate) ground: Ground,
    pub(crate) at: Time,
    pub(crate) snapshot: Number,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Ground {
    Marked,
    Vanished,
    Approved,
}

impl Bill {
    pub(crate) fn event(&self, uid: &str) -> Option<&Listed> {
        self.events
            .binary_search_by(|event| event.uid.as_str().cmp(uid))
            .ok()
            .map(|index| &self.events[index])
    }

    pub(crate) fn has_published(&self, uid: &str) -> bool {
        self.event(uid).is_some() || self.retired.contains(uid)
    }

    /// The events that have a showing to come or under way.
    pub(crate) fn served(&self, now: Time) -> impl Iterator<Item = &Listed> + Clone {
        self.events.iter().filter(move |event| {
            event.showings.iter().rev().any(|showing| showing.timing.end > now)
        })
    }

    /// The future showings that the source no longer has.
    pub(crate) fn kept(&self, now: Time) -> impl Iterator<Item = (&Listed, &Timing, Absence)> {
        self.events.iter().flat_map(move |event| {
            event
                .future(now)
                .filter_map(move |showing| Some((event, &showing.timing, showing.kept?)))
        })
    }
}

impl Listed {
    pub(crate) fn future(&self, now: Time) -> impl Iterator<Item = &Showing> + Clone {
        self.showings.iter().filter(move |showing| showing.timing.start > now)
    }
}

impl fmt::Display for Bill {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let showings: usize = self.events.iter().map(|event| event.showings.len()).sum();
        write!(f, "{}, {}", counted(self.events.len(), "event"), counted(showings, "showing"))
    }
}

impl fmt::Display for Absence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::InvalidRow => "a row of the event is rejected. Mend that row",
            Self::UntiedRow => "gone from the source, but a rejected row may be theirs. Mend it, or `approve` to cancel",
            Self::Imminent => "gone from the source just before the start. If that is meant, `approve` to cancel",
            Self::Renamed => "now under a slightly different title, or another room or identifier. Put it back, or `approve` to cancel",
            Self::RolledBack => "not in the snapshot that was rolled back to. If that is meant, `approve` to cancel",
        })
    }
}

impl fmt::Display for Ground {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Marked => "marked as cancelled in the source",
            Self::Vanished => "gone from the source",
            Self::Approved => "gone from the source, and approved",
        })
    }
}

impl Stored for Bill {
    fn encode(&self) -> Result<Vec<u8>> {
        Ok(serde_json::to_vec(self)?)
    }

    fn decode(bytes: &[u8]) -> Result<Self> {
        Ok(serde_json::from_slice(bytes)?)
    }
}

impl Stored for Listing {
    fn encode(&self) -> Result<Vec<u8>> {
        Ok(serde_json::to_vec(self)?)
    }

    fn decode(bytes: &[u8]) -> Result<Self> {
        Ok(serde_json::from_slice(bytes)?)
    }
}
