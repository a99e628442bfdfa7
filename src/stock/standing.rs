//! Why a reference is on sale, or is not.

use adapters::Ean;

use super::shelf::on_sale;
use super::{Line, Shelf};
use crate::clock::Time;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    OnSale,
    Unknown,
    Gone,
    SoldOut,
    Zeroed,
    Expired,
    Booked,
    Priceless,
}

impl Shelf {
    pub(crate) fn standing(&self, ean: Ean, now: Time) -> Standing {
        let lines = self.reference(ean);
        let counted = || lines.iter().filter_map(Line::counted);
        let mut offered = lines.iter().filter(|line| line.available > 0).peekable();
        if offered.peek().is_some() {
            if offered.any(|line| line.price().is_some()) {
                Standing::OnSale
            } else {
                Standing::Priceless
            }
        } else if lines.is_empty() {
            Standing::Unknown
        } else if counted().next().is_none() {
            Standing::Gone
        } else if counted().all(|line| line.quantity == 0) {
            Standing::SoldOut
        } else if self.terms.zeroed {
            Standing::Zeroed
        } else if counted().all(|line| on_sale(&line, now) == 0) {
            Standing::Expired
        } else {
            Standing::Booked
        }
    }
}
