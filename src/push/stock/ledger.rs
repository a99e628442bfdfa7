//! What pass Culture is believed to have of each reference.
//!
//! It is stored as a journal: each record is a list of entries in the postcard format, and later
//! ones win. So a batch costs a write of its own size, not of the whole shop's.

use std::collections::BTreeMap;
use std::fmt;

use adapters::Ean;
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::clock::Time;
use crate::passculture::products::Offer;
use crate::store::Store;

/// Records in the journal, past which it is made into one.
const LONGEST_JOURNAL: usize = 32;

/// The order and types of the fields and variants here are the stored format.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Entry {
    pub(super) offer: Offer,
    pub(super) standing: Standing,
    #[serde(with = "chrono::serde::ts_seconds")]
    pub(super) at: Time,
    /// Copies that were booked when it was last read back.
    pub(super) booked: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Standing {
    Sent,
    /// About to be sent, or sent with no reply.
    Unsure,
    Refused(Reason),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Reason {
    /// With pass Culture's name for why.
    Catalogue(String),
    Rejected,
    TurnedOff,
    /// This very offer made a batch fail; with pass Culture's words.
    Invalid(String),
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Catalogue(why) => f.write_str(match &**why {
                "notFound" => "it is not in pass Culture's catalogue",
                "subcategoryNotAllowed" => "it is not a paper book, a CD or a vinyl record",
                "notCompliantWithCgu" => {
                    "pass Culture's terms exclude it, or it is not yet released"
                }
                other => other,
            }),
            Self::Rejected => f.write_str("pass Culture's moderators have rejected its offer"),
            Self::TurnedOff => {
                f.write_str("its offer was turned off in the pro space, and is left so")
            }
            Self::Invalid(why) => write!(f, "pass Culture refuses it: {why}"),
        }
    }
}

pub(super) type Entries = BTreeMap<Ean, Entry>;
/// `None` forgets a reference.
pub(super) type Amendments = Vec<(Ean, Option<Entry>)>;

pub(super) struct Ledger<'a> {
    pub(super) entries: Entries,
    store: &'a Store,
    scope: String,
    length: usize,
}

impl<'a> Ledger<'a> {
    pub(super) async fn load(store: &'a Store, scope: String) -> Result<Self> {
        let journal = store.raw_records(&scope).await?;
        let mut ledger = Self { entries: Entries::new(), store, length: journal.len(), scope };
        for (_, bytes) in journal {
            ledger.apply(
                postcard::from_bytes(&bytes)
                    .with_context(|| crate::store::Error::damaged(&ledger.scope))?,
            );
        }
        Ok(ledger)
    }

    fn apply(&mut self, amendments: Amendments) {
        for (ean, entry) in amendments {
            match entry {
                Some(entry) => self.entries.insert(ean, entry),
                None => self.entries.remove(&ean),
            };
        }
    }

    pub(super) async fn amend(&mut self, amendments: Amendments) -> Result<()> {
        if !amendments.is_empty() {
            self.store
                .put_raw(
                    &self.scope,
                    &format!("{:010}", self.length),
                    postcard::to_stdvec(&amendments)?,
                )
                .await?;
            self.length += 1;
            self.apply(amendments);
        }
        Ok(())
    }

    pub(super) async fn compact(&mut self) -> Result<()> {
        if self.length > LONGEST_JOURNAL {
            let all: Vec<_> = self.entries.iter().map(|(ean, entry)| (ean, Some(entry))).collect();
            self.store
                .replace_scope(&self.scope, &format!("{:010}", 0), postcard::to_stdvec(&all)?)
                .await?;
            self.length = 1;
        }
        Ok(())
    }
}
