//! Holds back a read that would empty too much of the shop: a file cut between two lines looks
//! just like that.

use adapters::StockLine;

use super::lines::Lines;
use super::shelf::on_sale;
use super::{Line, Shelf, Stocks};
use crate::clock::Time;
use crate::objection::Objection;

/// Compares with what was last counted, not with what is served, which may have been zeroed.
pub(super) fn objection(
    current: &Shelf,
    reading: &Lines,
    rules: &Stocks,
    now: Time,
) -> Option<Objection> {
    let (mut rest, mut in_stock, mut dropped) = (reading.iter().peekable(), 0_usize, 0_usize);
    for lines in current.references() {
        let ean = lines[0].ean;
        while rest.next_if(|line| line.ean < ean).is_some() {}
        let before = worth(lines.into_iter(), rules, now);
        let after = worth(std::iter::from_fn(|| rest.next_if(|line| line.ean == ean)), rules, now);
        in_stock += usize::from(before > Worth::Nothing);
        dropped += usize::from(after < before);
    }
    let is_drastic =
        dropped >= rules.hold_count && dropped * 100 > in_stock * usize::from(rules.hold_percent);
    is_drastic.then(|| Objection::StockWouldDrop {
        dropped,
        in_stock,
        percent: dropped * 100 / in_stock,
    })
}

/// A reference that loses its price leaves the sale just as one that loses its copies.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Worth {
    Nothing,
    Unpriced,
    Sellable,
}

fn worth(lines: impl Iterator<Item = Line>, rules: &Stocks, now: Time) -> Worth {
    let of_line = |line: StockLine| match line.price {
        _ if on_sale(&line, now) == 0 => Worth::Nothing,
        Some(price) if price <= rules.highest_price => Worth::Sellable,
        _ => Worth::Unpriced,
    };
    lines.filter_map(|line| line.counted()).map(of_line).max().unwrap_or(Worth::Nothing)
}
