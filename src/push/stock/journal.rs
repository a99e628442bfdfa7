//! The [`Listing`] of each reference, in the store.
//!
//! Each record is a list of amendments in the postcard format, and later ones win. So a batch costs
//! a write of its own size, not of the whole shop's. A record's key is its rank, then its format.

use std::collections::BTreeMap;

use adapters::Ean;
use serde::Deserialize;

use super::listing::{Listing, Route};
use crate::error::{Error, Result};
use crate::store::{self, Store};

/// Records, past which they are made into one.
const LONGEST: usize = 32;
const FORMAT: &str = ".3";
/// The same, with no routes.
const FORMAT_2: &str = ".2";

pub(super) type Listings = BTreeMap<Ean, Listing>;
/// `None` forgets a reference.
pub(super) type Amendments = Vec<(Ean, Option<Listing>)>;

pub(super) struct Journal<'a> {
    pub(super) listings: Listings,
    store: &'a Store,
    scope: String,
    length: usize,
}

impl<'a> Journal<'a> {
    pub(super) async fn load(store: &'a Store, scope: String) -> Result<Self> {
        Self::read(store, scope, |_| true).await
    }

    /// The listings of a few references, without the memory of all.
    pub(super) async fn listings_of(
        store: &Store,
        scope: String,
        eans: &[Ean],
    ) -> Result<Listings> {
        Ok(Journal::read(store, scope, |ean| eans.binary_search(&ean).is_ok()).await?.listings)
    }

    async fn read(
        store: &'a Store,
        scope: String,
        is_wanted: impl Fn(Ean) -> bool,
    ) -> Result<Self> {
        let records = store.raw_records(&scope).await?;
        let mut journal = Self { listings: Listings::new(), store, length: records.len(), scope };
        for (key, bytes) in records {
            let amendments = if key.ends_with(FORMAT) {
                decode(&bytes, &is_wanted)
            } else if key.ends_with(FORMAT_2) {
                postcard::from_bytes(&bytes)
            } else {
                format_1::decode(&bytes)
            };
            journal.apply(amendments.map_err(|_| store::Error::damaged(&journal.scope))?);
        }
        Ok(journal)
    }

    fn apply(&mut self, amendments: Amendments) {
        for (ean, listing) in amendments {
            match listing {
                Some(listing) => self.listings.insert(ean, listing),
                None => self.listings.remove(&ean),
            };
        }
    }

    pub(super) async fn amend(&mut self, mut amendments: Amendments) -> Result<()> {
        amendments.retain(|(ean, listing)| self.listings.get(ean) != listing.as_ref());
        if !amendments.is_empty() {
            let bytes = encode(amendments.iter().map(|(ean, listing)| (ean, listing.as_ref())))?;
            self.store.put_raw(&self.scope, &key(self.length), bytes).await?;
            self.length += 1;
            self.apply(amendments);
        }
        Ok(())
    }

    pub(super) async fn compact(&mut self) -> Result<()> {
        if self.length > LONGEST {
            let bytes = encode(self.listings.iter().map(|(ean, one)| (ean, Some(one))))?;
            self.store.replace_scope(&self.scope, &key(0), bytes).await?;
            self.length = 1;
        }
        Ok(())
    }
}

fn encode<'a>(amendments: impl Iterator<Item = (&'a Ean, Option<&'a Listing>)>) -> Result<Vec<u8>> {
    let stored = amendments.map(|(ean, listing)| (ean, listing.map(|one| (one, one.route))));
    postcard::to_stdvec(&Vec::from_iter(stored)).map_err(Error::unforeseen)
}

fn decode(bytes: &[u8], is_wanted: impl Fn(Ean) -> bool) -> postcard::Result<Amendments> {
    let mut values = postcard::Deserializer::from_bytes(bytes);
    let mut amendments = Amendments::new();
    for _ in 0..usize::deserialize(&mut values)? {
        let (ean, stored) = <(Ean, Option<(Listing, Route)>)>::deserialize(&mut values)?;
        let routed = |(listing, route)| Listing { route, ..listing };
        amendments.extend(is_wanted(ean).then(|| (ean, stored.map(routed))));
    }
    Ok(amendments)
}

fn key(rank: usize) -> String {
    format!("{rank:010}{FORMAT}")
}

/// A released format: its fields and variants must stay as they are.
mod format_1 {
    use adapters::Ean;
    use serde::Deserialize;

    use super::super::listing::{Certainty, Listing, Obstacle};
    use super::Amendments;
    use crate::clock::Time;
    use crate::passculture::products::Offer;

    #[derive(Deserialize)]
    struct Entry {
        offer: Offer,
        standing: Standing,
        #[serde(with = "chrono::serde::ts_seconds")]
        at: Time,
        booked: u32,
    }

    #[derive(Deserialize)]
    enum Standing {
        Sent,
        Unsure,
        Refused(Reason),
    }

    #[derive(Deserialize)]
    enum Reason {
        Catalogue(String),
        Rejected,
        TurnedOff,
        Invalid(String),
    }

    pub(super) fn decode(bytes: &[u8]) -> postcard::Result<Amendments> {
        let entries: Vec<(Ean, Option<Entry>)> = postcard::from_bytes(bytes)?;
        Ok(entries.into_iter().map(|(ean, entry)| (ean, entry.map(listing))).collect())
    }

    fn listing(Entry { offer, standing, at, booked }: Entry) -> Listing {
        let (offer, certainty, obstacle) = match standing {
            Standing::Sent => (Some(offer), Certainty::Seen, None),
            Standing::Unsure => (Some(offer), Certainty::Unsure, None),
            Standing::Refused(Reason::Catalogue(why)) => {
                (None, Certainty::Seen, Some(Obstacle::Catalogue(why)))
            }
            Standing::Refused(Reason::Rejected) => {
                (Some(offer), Certainty::Seen, Some(Obstacle::Rejected))
            }
            Standing::Refused(Reason::TurnedOff) => {
                (Some(offer), Certainty::Seen, Some(Obstacle::TurnedOff))
            }
            // What it had before the refusal was not kept.
            Standing::Refused(Reason::Invalid(why)) => {
                (None, Certainty::Doubtful, Some(Obstacle::Invalid(offer, why)))
            }
        };
        let obstacle = obstacle.map(Box::new);
        Listing { offer, booked, certainty, at, obstacle, ..Listing::default() }
    }
}
