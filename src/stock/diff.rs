//! What differs between two shelves.

use adapters::{Cents, Ean};

use super::shelf::first_of;
use super::{Line, Shelf};

/// One reference whose listed lines are not the same on both sides.
#[derive(Debug)]
pub(crate) struct Difference {
    pub(crate) ean: Ean,
    pub(crate) before: Vec<Line>,
    pub(crate) after: Vec<Line>,
}

impl Difference {
    pub(crate) fn drops_to_zero(&self) -> bool {
        let is_in_stock = |lines: &[Line]| lines.iter().any(|line| line.available > 0);
        is_in_stock(&self.before) && !is_in_stock(&self.after)
    }

    /// It stays in stock, and a push takes it off sale.
    pub(crate) fn loses_its_price(&self, highest: Cents) -> bool {
        let is_sellable =
            |line: &Line| line.available > 0 && line.price().is_some_and(|price| price <= highest);
        self.before.iter().any(is_sellable)
            && !self.after.iter().any(is_sellable)
            && !self.drops_to_zero()
    }
}

pub(crate) fn differences<'a>(from: &'a Shelf, to: &'a Shelf) -> impl Iterator<Item = Difference> {
    let (mut from, mut to) = (from.listed().peekable(), to.listed().peekable());
    let each = std::iter::from_fn(move || {
        let ean = first_of(from.peek().map(|line| line.ean), to.peek().map(|line| line.ean))?;
        let before = std::iter::from_fn(|| from.next_if(|line| line.ean == ean)).collect();
        let after = std::iter::from_fn(|| to.next_if(|line| line.ean == ean)).collect();
        Some(Difference { ean, before, after })
    });
    each.filter(|Difference { before, after, .. }| {
        before.len() != after.len() || before.iter().zip(after).any(|(a, b)| !a.looks_like(b))
    })
}
