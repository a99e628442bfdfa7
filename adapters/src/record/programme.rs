//! What a read tells of a programme beyond its [`Listing`], and where its uids come from. These
//! types are stored as JSON, so their field names are a format.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::{DateTime, Datelike, Timelike, Utc};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::words::fold;
use crate::{Billing, Details, Listing, Terms, Timing};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Programme {
    #[serde(flatten)]
    pub listing: Listing,
    /// By event. One whose rows are all marked is here, and not in the listing.
    #[serde(default)]
    pub notes: BTreeMap<String, Notes>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Notes {
    pub title: String,
    /// Of an event that is not in the listing, if a postponed row gives them.
    pub details: Option<Details>,
    pub release: Release,
    /// Its seats are the size of the room: the source does not count them down.
    pub has_fixed_seats: bool,
    /// The source has a column of seats, and leaves it empty for some of its showings.
    pub has_blank_seats: bool,
    pub marks: Vec<MarkedRow>,
    /// By showing, for those that have any.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub traits: BTreeMap<String, Traits>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub terms: BTreeMap<String, Terms>,
    #[serde(skip_serializing_if = "Billing::is_blank")]
    pub billing: Billing,
}

/// What tells two showings of one event, hour and room apart, where the source does not number them.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Traits {
    /// Its version and its place, folded.
    pub(crate) version: Arc<str>,
    /// A checksum of the cells that nothing reads, where there is no room; or 0.
    pub(crate) others: u32,
}

impl Traits {
    pub fn is_blank(&self) -> bool {
        self.version.is_empty() && self.others == 0
    }

    /// The greater, the likelier that they are of one showing.
    pub fn likeness(&self, other: &Self) -> impl Ord + use<> {
        (self.version == other.version, self.others == other.others)
    }
}

/// What tells two films of one title apart.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(default)]
pub struct Release {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub year: Option<u16>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub visa: Option<u32>,
}

/// A row that says that a showing does not take place as it was to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MarkedRow {
    pub mark: Mark,
    /// With neither of these, the row speaks of its whole event.
    pub own_id: Option<String>,
    pub timing: Option<Timing>,
    pub origin: String,
    pub line: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mark {
    Postponed,
    Cancelled,
}

impl Release {
    pub fn is_unknown(&self) -> bool {
        *self == Self::default()
    }

    /// What one of them does not say cannot tell them apart.
    pub fn may_be(&self, other: &Self) -> bool {
        self.year.zip(other.year).is_none_or(|(a, b)| a == b)
            && self.visa.zip(other.visa).is_none_or(|(a, b)| a == b)
    }

    pub fn completed_by(&self, other: &Self) -> Self {
        Self { year: self.year.or(other.year), visa: self.visa.or(other.visa) }
    }
}

/// The uid of an event that has no identifier, whatever its title's case, accents and punctuation.
pub fn title_uid(title: &str) -> String {
    let folded = Some(fold(title)).filter(|folded| !folded.is_empty());
    let digest = Sha256::digest(folded.as_deref().unwrap_or(title));
    digest.iter().take(8).map(|byte| format!("{byte:02x}")).collect()
}

/// The uid that an event was read with, if the source gave it.
pub fn own_id<'a>(uid: &'a str, title: &str) -> Option<&'a str> {
    (!uid.starts_with(&title_uid(title))).then_some(uid)
}

impl Timing {
    /// The uid that it was read with, if the source gave it.
    pub fn own_id(&self) -> Option<&str> {
        (!self.uid.contains(&uid_stamp(self.start))).then_some(&self.uid)
    }
}

/// `_20380314T1930Z`: what follows the event's uid in that of a showing with no identifier.
pub(crate) fn uid_stamp(start: DateTime<Utc>) -> String {
    let time = start.naive_utc();
    let day = i64::from(time.year()) * 10_000 + i64::from(time.month() * 100 + time.day());
    format!("_{day:08}T{:04}Z", time.hour() * 100 + time.minute())
}
