//! From a booking to its hold, and to its validation or its expiry.

mod holds;
pub(crate) mod notifications;
mod till;

use serde_json::json;

use crate::support::*;

const QUIET: &str = "watch = false, schedule = '0 0 1 1 *', zero_after = false";

/// A shop whose book 1, of which it has two copies, is on sale at pass Culture.
fn shop(passculture: &str, venue: &str) -> (Site, Platform) {
    let (site, platform) = Platform::with_venue(
        passculture,
        &format!("{venue}\nstocks = {{ path = 'stock.csv', {QUIET} }}"),
    );
    let products = json!([{ "ean": ean(1), "stock": { "price": 950, "quantity": 100 } }]);
    platform.call(
        "POST",
        "/public/offers/v1/products/ean",
        json!({ "location": { "type": "physical", "venueId": 41 }, "products": products }),
    );
    site.publish(&books(1..2));
    (site, platform)
}

fn book(platform: &Platform) -> String {
    platform.book(json!({ "ean": ean(1) }))
}

#[track_caller]
fn served(daemon: &Daemon) -> u64 {
    offers(&daemon.stocks(""))[0].1
}
