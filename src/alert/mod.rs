//! What someone should be told of. Notices wait in the store as JSON, so these names are a format.
//!
//! An [`Alert`] is a trouble or a piece of news, with its facts; a [`Notice`] is an alert about one
//! venue at one time. `wording` gives each its line, for `status` and the logs, and its [`Letter`].

mod wording;

use std::mem::discriminant;

use chrono::{DateTime, FixedOffset};
use language::{Message, Say};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::clock::Time;
use crate::english;
use crate::venue::{FeedId, FeedKind, Siret};

pub(crate) use wording::Letter;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "alert", rename_all = "snake_case")]
pub(crate) enum Alert {
    /// A read has failed, and too many in a row have not been published.
    BadReads {
        count: u32,
        last: Message,
    },
    Held {
        reason: Message,
    },
    /// The export is old, and no zeroing is about to say so.
    Stale {
        made_at: Time,
    },
    ZeroingNear {
        zeroing_at: Time,
    },
    Zeroed,
    /// A restored state cannot read its source, so it sends nothing: not even zeros.
    Unread,
    Recovered,
    NotPulled,
    PulledAgain,
    PushRefused {
        reason: Message,
        #[serde(default)]
        cause: PushFault,
    },
    PushRecovered {
        #[serde(default)]
        cause: PushFault,
    },
    BookingsUnheard {
        reason: Message,
    },
    /// Requests for tickets are refused for their signatures.
    WrongKey,
    /// Offers that are in stock, and `INACTIVE` at pass Culture.
    TurnedOff {
        count: usize,
        out_of: usize,
    },
    /// Offers that a new or restored state found on sale, and that are not in the source.
    UnknownOffers {
        count: usize,
    },
    /// Values of a status, a condition or an availability that keep rows off sale.
    UnknownValues {
        count: usize,
        first: Message,
    },
    /// Booked showings that may not take place.
    BookingsAtStake {
        cause: Doubt,
        count: usize,
        bookings: u32,
        /// The soonest of them.
        showings: Vec<AtStake>,
        /// An export that is made after this, and still lacks one, cancels its bookings.
        deleted_after: Option<DateTime<FixedOffset>>,
    },
    /// Ours, against pass Culture's.
    WrongClock {
        minutes_ahead: i64,
    },
    /// What is still on sale, of a feed that is no longer pushed.
    Untended {
        count: usize,
        siret_to_withdraw: Siret,
    },
    Undelivered {
        recipient: String,
        reason: Message,
    },
    /// The end of an incident that has no other word for it.
    Resolved {
        incident: String,
    },
    SchoolOffer {
        name: String,
        offer_status: String,
        booking_status: Option<String>,
    },
    NewBooking {
        title: String,
        quantity: u32,
    },
    Test,
}

/// Why pass Culture is not as the source has it. Each is an incident of its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum PushFault {
    /// Pushes do not go through.
    #[default]
    Outage,
    ReadBack,
    /// Upserts are acknowledged, and change nothing.
    Unapplied,
    /// Most of a stock has no price that can be sent.
    Unpriced,
    /// pass Culture refuses an entry.
    Entry,
    Moderation,
    Image,
    Price,
    Setting,
    Limit,
    Address,
    FilmPage,
    /// A booked date has been deleted, and not from here.
    Deleted,
}

/// Why it is not sure that a showing takes place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, Say)]
#[serde(rename_all = "snake_case")]
#[say(prefix = "doubt")]
pub(crate) enum Doubt {
    /// The only one that a later export settles by cancelling.
    Absent,
    LastMinute,
    Postponed,
    Retitled,
    Unknown,
    RejectedRow,
    Misread,
    /// It takes place, and not where its bookings say.
    Relocated,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct AtStake {
    pub(crate) title: String,
    /// At the venue.
    pub(crate) start: DateTime<FixedOffset>,
    pub(crate) bookings: u32,
    pub(crate) new_title: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gravity {
    /// Nothing is to be done.
    News,
    /// The rest of the feed is in step.
    Minor,
    Serious,
    /// It keeps a feed off sale, or puts bookings at stake; so it is repeated daily.
    Grave,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Notice {
    pub(crate) siret: Siret,
    pub(crate) feed: Option<FeedKind>,
    pub(crate) at: Time,
    #[serde(flatten)]
    pub(crate) alert: Alert,
}

impl Alert {
    pub(crate) fn about(self, feed: FeedId, at: Time) -> Notice {
        Notice { siret: feed.siret, feed: Some(feed.kind), at, alert: self }
    }

    pub(crate) fn gravity(&self) -> Gravity {
        match self {
            Self::Zeroed
            | Self::Unread
            | Self::PushRefused {
                cause: PushFault::Outage | PushFault::Unapplied | PushFault::Unpriced,
                ..
            }
            | Self::BookingsUnheard { .. }
            | Self::WrongKey
            | Self::BookingsAtStake { .. }
            | Self::WrongClock { .. }
            | Self::Untended { .. } => Gravity::Grave,
            Self::TurnedOff { count, out_of } if count * 2 > *out_of => Gravity::Grave,
            Self::BadReads { .. }
            | Self::Held { .. }
            | Self::Stale { .. }
            | Self::ZeroingNear { .. }
            | Self::PushRefused { cause: PushFault::ReadBack, .. } => Gravity::Serious,
            Self::NotPulled
            | Self::PushRefused { .. }
            | Self::TurnedOff { .. }
            | Self::UnknownOffers { .. }
            | Self::UnknownValues { .. }
            | Self::Undelivered { .. } => Gravity::Minor,
            Self::Recovered
            | Self::PulledAgain
            | Self::PushRecovered { .. }
            | Self::Resolved { .. }
            | Self::SchoolOffer { .. }
            | Self::NewBooking { .. }
            | Self::Test => Gravity::News,
        }
    }

    pub(crate) fn needs_action(&self) -> bool {
        self.gravity() > Gravity::News
    }

    /// Its name in JSON.
    fn name(&self) -> String {
        json!(self)["alert"].as_str().unwrap_or_default().to_owned()
    }

    /// What tells this incident from the others of its feed: `held`, `push_refused/image`.
    pub(crate) fn code(&self) -> String {
        match json!(self)["cause"].as_str() {
            Some(cause) => format!("{}/{cause}", self.name()),
            None => self.name(),
        }
    }

    /// As programs are given it: a fault that it passes on is said in English, beside its code.
    pub(crate) fn to_json(&self) -> Value {
        let mut json = json!(self);
        match self {
            Self::BadReads { last, .. } => english::set(&mut json, "last", last),
            Self::UnknownValues { first, .. } => english::set(&mut json, "first", first),
            Self::Held { reason }
            | Self::PushRefused { reason, .. }
            | Self::BookingsUnheard { reason }
            | Self::Undelivered { reason, .. } => english::set(&mut json, "reason", reason),
            _ => json["code"] = json!(self.code()),
        }
        json
    }

    pub(crate) fn is_of_a_cause_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::PushRefused { cause: a, .. }, Self::PushRefused { cause: b, .. }) => a == b,
            (Self::BookingsAtStake { cause: a, .. }, Self::BookingsAtStake { cause: b, .. }) => {
                a == b
            }
            (Self::Undelivered { recipient: a, .. }, Self::Undelivered { recipient: b, .. }) => {
                a == b
            }
            _ => discriminant(self) == discriminant(other),
        }
    }

    /// Whether it has news that must not wait for a reminder.
    pub(crate) fn adds_to(&self, told: &Self) -> bool {
        if let (Self::UnknownValues { count, .. }, Self::UnknownValues { count: before, .. }) =
            (self, told)
        {
            return count > before;
        }
        let (
            Self::BookingsAtStake { count, showings, .. },
            Self::BookingsAtStake { count: before, showings: named, .. },
        ) = (self, told)
        else {
            return false;
        };
        let is_named = |new: &AtStake| {
            named.iter().any(|old| (&old.title, old.start) == (&new.title, new.start))
        };
        count > before || !showings.iter().all(is_named)
    }

    /// What tells that this is over.
    pub(crate) fn recovery(&self) -> Option<Self> {
        self.needs_action().then(|| match *self {
            Self::BadReads { .. }
            | Self::Held { .. }
            | Self::Stale { .. }
            | Self::ZeroingNear { .. }
            | Self::Unread
            | Self::Zeroed => Self::Recovered,
            Self::NotPulled => Self::PulledAgain,
            Self::PushRefused { cause, .. } => Self::PushRecovered { cause },
            _ => Self::Resolved { incident: self.code() },
        })
    }
}

impl Notice {
    pub(crate) fn log(&self) {
        let feed = match self.feed {
            Some(kind) => FeedId { siret: self.siret, kind }.to_string(),
            None => self.siret.to_string(),
        };
        if matches!(self.alert, Alert::NewBooking { .. }) {
            tracing::info!(%feed, "{}", self.alert);
        } else if self.alert.needs_action() {
            tracing::error!(%feed, "alert: {}", self.alert);
        } else {
            tracing::warn!(%feed, "alert: {}", self.alert);
        }
    }
}
