//! Pushes to the sandbox.

mod addresses;
mod allowance;
mod articles;
mod billing;
mod by_hand;
mod caledonia;
mod client;
mod events;
mod exports;
mod identity;
mod incidents;
mod keys;
mod movements;
mod proof;
mod restore;
mod seats;
mod stocks;
mod stopping;
mod upgrade;
mod values;

use serde_json::json;

use crate::support::*;

const UPSERT: &str = "POST /public/offers/v1/products/ean";
const LOOK: &str = "GET /public/offers/v1/products/ean";
const POLL: &str = "GET /public/bookings";
const ALWAYS: u32 = u32::MAX;

fn shop() -> (Site, Platform) {
    Platform::with_venue("", "push = true\nstocks = { path = 'stock.csv', hold_percent = 100 }")
}

fn upserts(platform: &Platform) -> usize {
    platform.requests().iter().filter(|request| *request == UPSERT).count()
}

/// A shop whose alerts go to a webhook, with `settings` in its stock's table.
fn watched_shop(settings: &str) -> (Site, Platform, Webhook) {
    let webhook = Webhook::start();
    let venue =
        format!("push = true\n[venue.stocks]\npath = 'stock.csv'\n{settings}\n{}", webhook.table());
    let (site, platform) = Platform::with_venue("", &venue);
    (site, platform, webhook)
}

/// Publishes and pushes `(book, copies)`, all at one price.
#[track_caller]
fn sell(site: &Site, rows: &[(u64, i32)]) -> Run {
    site.publish(&counts(rows));
    site.run("push").exits(0)
}

fn counts(rows: &[(u64, i32)]) -> String {
    stock(&rows.iter().map(|&(book, copies)| (book, copies, "5")).collect::<Vec<_>>())
}

#[track_caller]
fn book(platform: &Platform, book: u64) -> String {
    platform.book(json!({ "ean": ean(book) }))
}

fn cancel(platform: &Platform, token: &str) {
    platform.control(&format!("bookings/{token}/cancel"), json!({}));
}

/// What a timer does.
fn night(site: &Site) {
    site.wait("1d");
    site.run("sync");
    site.run("push");
}
