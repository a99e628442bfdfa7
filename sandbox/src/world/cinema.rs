//! The catalogue of films, and a cinema's programme as it waits in the queue.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::offer::Location;
use crate::wire::Time;

#[derive(Default)]
pub(crate) struct Cinema {
    /// By `filmId`: the fields that an offer of the film takes from the catalogue.
    pub(crate) films: BTreeMap<String, Value>,
    /// As to Boost, CGR, EMS or Ciné Office, which then alone may sell showings.
    pub(crate) is_linked_to_a_system: bool,
}

/// One film at one place.
pub(crate) struct Run {
    pub(crate) film: String,
    pub(crate) location: Location,
    /// The `idAtProvider` of its offer.
    pub(crate) identity: String,
    pub(crate) takes_duos: bool,
    pub(crate) price_categories: Vec<Value>,
    pub(crate) showings: Vec<Showing>,
}

pub(crate) struct Showing {
    pub(crate) id_at_provider: String,
    pub(crate) start: Time,
    pub(crate) left: i64,
    /// An `idAtProvider`.
    pub(crate) price_category: String,
    pub(crate) features: BTreeSet<String>,
}
