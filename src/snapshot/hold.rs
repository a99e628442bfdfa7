use adapters::Ean;
use serde::{Deserialize, Serialize};

use crate::clock::Time;

/// Copies or seats that are booked on pass Culture, and that the source still counts.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Hold {
    pub(crate) item: Item,
    pub(crate) quantity: u32,
    pub(crate) collected_at: Option<Time>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Item {
    Product(Ean),
    /// By pass Culture's id for it.
    Date(i64),
}

impl Hold {
    /// Once a copy has gone through the till, the next read counts it as sold. The hold ends with
    /// that very read, in the same snapshot, so that the copy is never deducted twice.
    pub(crate) fn stands(&self, last_good_read: Option<Time>) -> bool {
        self.collected_at.is_none_or(|collected| last_good_read <= Some(collected))
    }
}
