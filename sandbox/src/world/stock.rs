use serde_json::{Value, json};

use crate::wire::{Time, zulu};

/// What can be booked: a product's only stock, or one date of an event.
#[derive(Clone, PartialEq)]
pub(crate) struct Stock {
    pub(crate) id: i64,
    /// Bookings included; `None` is unlimited.
    pub(crate) total: Option<i64>,
    pub(crate) booked: i64,
    pub(crate) limit: Option<Time>,
}

impl Stock {
    pub(crate) fn unlimited(id: i64) -> Self {
        Self { id, total: None, booked: 0, limit: None }
    }

    /// One writes what is left, and reads the total.
    pub(crate) fn leave(&mut self, left: Option<i64>) {
        self.total = left.map(|left| left + self.booked);
    }

    pub(crate) fn left(&self) -> Option<i64> {
        self.total.map(|total| total - self.booked)
    }

    pub(crate) fn json(&self) -> Value {
        let quantity = self.total.map_or(json!("unlimited"), Value::from);
        json!({ "quantity": quantity, "bookedQuantity": self.booked, "bookingLimitDatetime": self.limit.map(zulu) })
    }
}
