//! What one read has counted.

use std::sync::Arc;

use adapters::{Article, Inventory, StockLine, Titles};

use super::Line;
use super::lines::Lines;
use super::shelf::on_sale;
use crate::clock::Time;

/// An [`Inventory`], as small as a shelf: it is held until its snapshot is committed.
#[derive(Default)]
pub(crate) struct Stocktake {
    /// None has a copy on offer yet.
    pub(super) lines: Lines,
    pub(super) articles: Arc<[Article]>,
    pub(super) titles: Titles,
}

impl Stocktake {
    pub(super) fn of(mut inventory: Inventory, reserve: u32, now: Time) -> Self {
        keep_in_reserve(&mut inventory.lines, reserve, now);
        let lines = inventory.lines.into_iter().map(|line| Line::new(line, 0)).collect();
        Self { lines, articles: inventory.articles.into(), titles: inventory.titles }
    }
}

/// Takes the reserve once from each reference, out of its cheapest copies that are still valid.
fn keep_in_reserve(lines: &mut [StockLine], reserve: u32, now: Time) {
    for reference in lines.chunk_by_mut(|a, b| a.ean == b.ean) {
        let mut left = reserve;
        for line in reference {
            let kept = left.min(on_sale(line, now));
            (line.quantity, left) = (line.quantity - kept, left - kept);
        }
    }
}
