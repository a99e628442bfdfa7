//! Holds back a read that would empty too much of the shop: a file cut between two lines looks
//! just like that.

use adapters::StockLine;

use super::shelf::on_sale;
use super::{Line, Shelf, Stocks};
use crate::clock::Time;
use crate::words::counted;

/// Compares with what was last counted, not with what is served, which may have been zeroed.
pub(super) fn objection(
    current: &Shelf,
    reading: &[StockLine],
    rules: &Stocks,
    now: Time,
) -> Option<String> {
    let mut still_in_stock = reading.iter().filter(|line| on_sale(line, now) > 0).peekable();
    let (mut in_stock, mut dropped) = (0_usize, 0_usize);
    for lines in current.references() {
        if lines.iter().filter_map(Line::counted).any(|line| on_sale(&line, now) > 0) {
            let ean = lines[0].ean;
            while still_in_stock.next_if(|line| line.ean < ean).is_some() {}
            in_stock += 1;
            dropped += usize::from(still_in_stock.peek().is_none_or(|line| line.ean != ean));
        }
    }
    let is_drastic =
        dropped >= rules.hold_count && dropped * 100 > in_stock * usize::from(rules.hold_percent);
    is_drastic.then(|| {
        let (share, total) = (dropped * 100 / in_stock, counted(in_stock, "reference"));
        format!("{dropped} of the {total} in stock ({share}%) would drop to zero")
    })
}
