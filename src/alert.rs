//! What someone should be told of. Notices wait in the store as JSON, so these names are a format.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::clock::Time;
use crate::venue::{FeedId, FeedKind, Siret};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "alert", rename_all = "snake_case")]
pub(crate) enum Alert {
    /// A read has failed, and too many in a row have not been published.
    BadReads {
        count: u32,
        last: String,
    },
    Held {
        reason: String,
    },
    Recovered,
    ZeroingNear {
        zeroing_at: Time,
    },
    Zeroed,
    NotPulled,
    PulledAgain,
    Test,
    PushRefused {
        reason: String,
    },
    PushRecovered,
    SchoolOffer {
        name: String,
        offer_status: String,
        booking_status: Option<String>,
    },
    NewBooking {
        title: String,
        quantity: u32,
    },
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

    pub(crate) fn needs_action(&self) -> bool {
        !matches!(
            self,
            Self::Recovered
                | Self::PushRecovered
                | Self::PulledAgain
                | Self::Test
                | Self::NewBooking { .. }
                | Self::SchoolOffer { .. }
        )
    }
}

impl Notice {
    pub(crate) fn log(&self) {
        let feed = self
            .feed
            .map_or(self.siret.to_string(), |kind| FeedId { siret: self.siret, kind }.to_string());
        if matches!(self.alert, Alert::NewBooking { .. }) {
            tracing::info!(%feed, "{}", self.alert);
        } else if self.alert.needs_action() {
            tracing::error!(%feed, "alert: {}", self.alert);
        } else {
            tracing::warn!(%feed, "alert: {}", self.alert);
        }
    }
}

impl fmt::Display for Alert {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadReads { count, last } => write!(f, "{count} reads in a row were not published. The last: {last}"),
            Self::Recovered => f.write_str("recovered: reads are published again"),
            Self::Zeroed => {
                f.write_str("there has been no good read for too long, so the whole stock is served at 0 until there is one")
            }
            Self::Held { reason } => write!(f, "a read awaits approval, as {reason}"),
            Self::ZeroingNear { zeroing_at } => write!(f, "the stock will be zeroed at {zeroing_at}, unless a read is good by then"),
            Self::NotPulled => f.write_str("the feed is no longer being pulled"),
            Self::PulledAgain => f.write_str("recovered: the feed is pulled again"),
            Self::Test => f.write_str("this is a test"),
            Self::PushRefused { reason } => write!(f, "pass Culture is not up to date: {reason}"),
            Self::NewBooking { title, quantity } => write!(f, "new booking: {quantity} × {title}"),
            Self::SchoolOffer { name, offer_status, booking_status } => {
                write!(f, "the school offer \"{name}\" is now {offer_status}")?;
                booking_status.iter().try_for_each(|status| write!(f, ", and its booking {status}"))
            }
            Self::PushRecovered => f.write_str("recovered: pushes go through again"),
        }
    }
}
