//! What every kind of feed has in common.
//!
//! A source gives a *reading*. A [`Kind`] lays it over the current *snapshot* to make the next
//! one, which gets the next [`Number`]. Each entry of a snapshot keeps the number of the one
//! that last changed it, and the [`Timeline`] tells when each number became visible.

mod hold;
mod timeline;

use std::fmt;

use adapters::{Failure, Findings, Input, Occasion, Titles, Witness};
use chrono::TimeDelta;
use language::{Message, Say};
use serde::{Deserialize, Serialize};

use crate::clock::Time;
use crate::error::Result;
use crate::objection::Objection;
use crate::venue::FeedKind;

pub(crate) use hold::{Counted, Hold, Item};
pub(crate) use timeline::{PULL_PRECISION, Timeline};

/// A snapshot's rank in its feed, from 1. Zero stands before them all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Number(pub(crate) u32);

impl Number {
    pub(crate) fn next(self) -> Self {
        Self(self.0.saturating_add(1))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A name more than an amount, so its thousands are not marked.
impl Say for Number {
    fn message(&self) -> Message {
        self.to_string().message()
    }
}

/// Why a snapshot was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Say)]
#[say(prefix = "made_by")]
#[serde(rename_all = "snake_case")]
pub(crate) enum Cause {
    Read,
    Approval,
    Rollback,
    Zeroing,
    Expiry,
    NotPulled,
    Booking,
    Adoption,
}

impl Cause {
    /// Whether it was made out of the same reading as the snapshot before.
    pub(crate) fn is_upkeep(self) -> bool {
        !matches!(self, Self::Read | Self::Approval | Self::Rollback)
    }
}

/// All that a rule may know of the world as it makes a snapshot.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step<'a> {
    /// The number that the snapshot will have.
    pub(crate) number: Number,
    pub(crate) now: Time,
    /// When everything is to be served at 0, unless a fresh export is read first.
    pub(crate) zeroing: Option<Time>,
    pub(crate) is_stale: bool,
    pub(crate) last_pull: Option<Time>,
    pub(crate) holds: &'a [Hold],
    pub(crate) counted: Counted<'a>,
    pub(crate) evidence: Evidence,
}

/// The dates of the last good export.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Evidence {
    /// When the first and the last of its sources were made.
    pub(crate) made: Time,
    pub(crate) last_made: Time,
    /// A restore starts every deadline again.
    pub(crate) restored_at: Option<Time>,
    /// The snapshot was made by earlier readers, so what differs may be no change in the source.
    pub(crate) is_reread: bool,
}

/// A person's word.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Approval {
    pub(crate) answer: Answer,
    /// How it was given, for the record.
    pub(crate) command: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    Yes,
    /// Even for the showings of days that the export does not cover.
    All,
    /// What stands under another title is the same show.
    Same,
}

impl Answer {
    pub(crate) fn by_command(self) -> Approval {
        let command = match self {
            Self::Yes => "approve",
            Self::All => "approve --all",
            Self::Same => "approve --same",
        };
        Approval { answer: self, command }
    }
}

impl Step<'_> {
    pub(crate) fn first(now: Time) -> Self {
        Self {
            number: Number(1),
            now,
            zeroing: None,
            is_stale: false,
            last_pull: None,
            holds: &[],
            counted: Counted::default(),
            evidence: Evidence { made: now, last_made: now, restored_at: None, is_reread: false },
        }
    }

    /// What is held, and how many of it; an item may come several times.
    pub(crate) fn held(&self) -> impl Iterator<Item = (Item, u32)> {
        self.holds
            .iter()
            .filter(|hold| hold.stands(self.counted))
            .map(|hold| (hold.item, hold.quantity))
    }
}

/// The rules of one kind of feed. All but `read` are pure, and those that make
/// a snapshot give `None` when it would be the same as `current`.
pub(crate) trait Kind: Send + Sync + 'static {
    const KIND: FeedKind;
    type Mapping: Send + Sync;
    type Reading: Stored;
    /// It says, in a few words, what it holds.
    type Snapshot: Stored + Default + Say;

    fn read(
        &self,
        inputs: &[Input<Self::Mapping>],
        occasion: &Occasion,
    ) -> (Result<Self::Reading, Failure>, Findings);

    /// What a reading has for people to search, and that no snapshot is to carry.
    fn take_titles(_reading: &mut Self::Reading) -> Option<Titles> {
        None
    }

    /// Whether the snapshot was made from this row, among others.
    fn has_row(current: &Self::Snapshot, row: Witness) -> bool;

    /// The guard: why this reading is too drastic to publish unseen, if it is.
    fn objection(
        &self,
        current: &Self::Snapshot,
        reading: &Self::Reading,
        now: Time,
    ) -> Option<Objection>;

    fn accept(
        &self,
        current: &Self::Snapshot,
        reading: &Self::Reading,
        step: Step,
    ) -> Option<Self::Snapshot>;

    /// What a person's approval publishes: a held reading, or else whatever awaits it in `current`.
    fn approve(
        &self,
        current: &Self::Snapshot,
        held: Option<&Self::Reading>,
        approval: &Approval,
        step: Step,
    ) -> Option<Self::Snapshot> {
        self.accept(current, held.filter(|_| approval.answer != Answer::Same)?, step)
    }

    fn restore(
        &self,
        current: &Self::Snapshot,
        past: &Self::Snapshot,
        step: Step,
    ) -> Option<Self::Snapshot>;

    /// A good read whose content is set aside, because a rollback overrides it.
    fn renew(&self, _current: &Self::Snapshot, _: Step) -> Option<Self::Snapshot> {
        None
    }

    /// When time alone will next change the snapshot.
    fn upkeep_due(&self, _current: &Self::Snapshot, _: Step) -> Option<Time> {
        None
    }

    fn upkeep(&self, _current: &Self::Snapshot, _: Step) -> Option<(Cause, Self::Snapshot)> {
        None
    }

    /// How long a reading is believed, if not for ever.
    fn zero_after(&self) -> Option<TimeDelta> {
        None
    }

    /// Whether a source that is read so has counts, which a sale would change.
    fn has_counts(_: &Self::Mapping) -> bool {
        true
    }

    /// Whether a reading has another count of this than the snapshot.
    fn has_recounted(_: &Self::Snapshot, _: &Self::Reading, _: Item) -> bool {
        true
    }

    /// Whether everything is served at 0 for want of a fresh export.
    fn is_zeroed(_: &Self::Snapshot) -> bool {
        false
    }

    /// What is served though the source no longer says so.
    fn warnings(_: &Self::Snapshot, _now: Time) -> Vec<Message> {
        Vec::new()
    }

    /// The keys that this kind adds to `status --json`.
    fn particulars(_: &Self::Snapshot, _now: Time) -> serde_json::Value {
        serde_json::json!({})
    }
}

/// A value that is kept in the store. What one release writes, every later one must read.
pub(crate) trait Stored: Sized + Send + Sync + 'static {
    fn encode(&self) -> Result<Vec<u8>>;
    fn decode(bytes: &[u8]) -> Result<Self>;

    /// What two readings are compared by, if not by all that is stored of them.
    fn records(&self) -> Result<Option<Vec<u8>>> {
        Ok(None)
    }

    /// Only what has changed since snapshot `base`, where upkeep is frequent enough to be worth it.
    fn encode_since(&self, _base: Number) -> Result<Vec<u8>> {
        self.encode()
    }

    /// Lays what `encode_since` gave over its base.
    fn overlay(self, bytes: &[u8]) -> Result<Self> {
        Self::decode(bytes)
    }
}
