//! Pushes to the sandbox.

mod client;
mod events;
mod stocks;

use crate::support::*;

const UPSERT: &str = "POST /public/offers/v1/products/ean";

fn shop() -> (Site, Platform) {
    Platform::with_venue("", "push = true\nstocks = { path = 'stock.csv', hold_percent = 100 }")
}

fn upserts(platform: &Platform) -> usize {
    platform.requests().iter().filter(|request| *request == UPSERT).count()
}
