use adapters::{Cents, Ean, StockLine};
use chrono::DateTime;
use serde::{Deserialize, Serialize};

use crate::clock::Time;
use crate::snapshot::Number;

const NO_PRICE: u32 = 0;
pub(super) const NO_END: i64 = i64::MIN;
pub(super) const GONE: u32 = u32::MAX;

/// One reference at one price. Absent values are marked in place.
///
/// The order and types of the fields are the stored format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Line {
    pub(crate) ean: Ean,
    pub(super) price: u32,
    #[serde(with = "from_no_end")]
    pub(super) valid_until: i64,
    /// What the source counts, or `GONE`.
    pub(super) counted: u32,
    /// What is offered.
    pub(crate) available: u32,
    pub(crate) changed: Number,
}

/// Stores `NO_END`, by far the commonest value, in one byte.
mod from_no_end {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub(super) fn serialize<S: Serializer>(end: &i64, serializer: S) -> Result<S::Ok, S::Error> {
        (end ^ super::NO_END).serialize(serializer)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<i64, D::Error> {
        Ok(i64::deserialize(deserializer)? ^ super::NO_END)
    }
}

impl Line {
    pub(super) fn new(counted: StockLine, available: u32) -> Self {
        Self {
            ean: counted.ean,
            price: counted.price.map_or(NO_PRICE, |price| price.0),
            valid_until: counted.valid_until.map_or(NO_END, |end| end.timestamp_millis()),
            counted: counted.quantity,
            available,
            changed: Number::default(),
        }
    }

    /// What remains of this line once it has left the source: its price, at 0.
    pub(super) fn gone(self) -> Self {
        Self { valid_until: NO_END, counted: GONE, available: 0, ..self }
    }

    pub(crate) fn is_gone(&self) -> bool {
        self.counted == GONE
    }

    /// The line as the source gave it, unless it is gone.
    pub(crate) fn counted(&self) -> Option<StockLine> {
        (!self.is_gone()).then(|| StockLine {
            ean: self.ean,
            price: self.price(),
            quantity: self.counted,
            valid_until: self.valid_until(),
        })
    }

    pub(crate) fn price(&self) -> Option<Cents> {
        (self.price != NO_PRICE).then_some(Cents(self.price))
    }

    pub(crate) fn valid_until(&self) -> Option<Time> {
        (self.valid_until != NO_END).then(|| DateTime::from_timestamp_millis(self.valid_until))?
    }

    /// The rank among the lines of one reference. pass Culture keeps only the last, which is
    /// thus the dearest in stock.
    pub(super) fn rank(&self) -> impl Ord + use<> {
        (
            self.available > 0,
            !self.is_gone(),
            self.price,
            self.valid_until == NO_END,
            self.valid_until,
        )
    }

    /// Whether a client could tell the two apart.
    pub(super) fn looks_like(&self, other: &Self) -> bool {
        let look = |line: &Self| (line.price, line.valid_until, line.available, line.is_gone());
        look(self) == look(other)
    }
}
