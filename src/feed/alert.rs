//! What someone should be told of.

use std::fmt;

use crate::venue::FeedId;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Alert {
    /// Too many reads in a row have failed or been held.
    BadReads {
        count: u32,
        last: String,
    },
    Recovered,
    Zeroed,
    NotPulled,
}

impl Alert {
    pub(super) fn log(&self, feed: FeedId) {
        match self {
            Self::Recovered => tracing::warn!(%feed, "alert: {self}"),
            _ => tracing::error!(%feed, "alert: {self}"),
        }
    }
}

impl fmt::Display for Alert {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadReads { count, last } => {
                write!(f, "{count} reads in a row were not published. The last: {last}")
            }
            Self::Recovered => f.write_str("recovered: reads are published again"),
            Self::Zeroed => f.write_str(
                "there has been no good read for too long, so the whole stock is served at 0 until there is one",
            ),
            Self::NotPulled => {
                f.write_str("the stock is no longer being pulled; all of it will be sent at the next pull")
            }
        }
    }
}
