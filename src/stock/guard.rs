//! Holds back a read that would empty too much of the shop: a file cut between two lines looks
//! just like that.

use adapters::StockLine;

use super::shelf::on_sale;
use super::{Line, Shelf, Stocks};
use crate::clock::Time;
use crate::objection::Objection;

/// Compares with what was last counted, not with what is served, which may have been zeroed.
pub(super) fn objection(
    current: &Shelf,
    reading: &[StockLine],
    rules: &Stocks,
    now: Time,
) -> Option<Objection> {
    let (mut rest, mut in_stock, mut dropped) = (reading, 0_usize, 0_usize);
    for lines in current.references() {
        let ean = lines[0].ean;
        rest = &rest[rest.iter().take_while(|line| line.ean < ean).count()..];
        let before = worth(lines.iter().filter_map(Line::counted), rules, now);
        let after = worth(rest.iter().copied().take_while(|line| line.ean == ean), rules, now);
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

fn worth(lines: impl Iterator<Item = StockLine>, rules: &Stocks, now: Time) -> Worth {
    let of_line = |line: StockLine| match line.price {
        _ if on_sale(&line, now) == 0 => Worth::Nothing,
        Some(price) if price <= rules.highest_price => Worth::Sellable,
        _ => Worth::Unpriced,
    };
    lines.map(of_line).max().unwrap_or(Worth::Nothing)
}
