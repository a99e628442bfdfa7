use hmac::{Hmac, KeyInit, Mac};
use serde_json::Value;

use super::*;

/// With no API key: nothing but notifications can tell of a booking.
pub(crate) fn keyless_shop(keys: &str) -> Site {
    let site = Site::configured(&format!(
        "[passculture]\nurl = 'http://127.0.0.1:1'\n{keys}\n[[venue]]\nsiret = '{SIRET}'\nvenue_id = 41\nstocks = {{ path = 'stock.csv', {QUIET} }}"
    ));
    site.write("stock.csv", stock(&[(1, 50, "5")]));
    site
}

pub(crate) fn message(action: &str, second: u32) -> String {
    let message = json!({
        "action": action, "booking_creation_date": format!("2031-03-14T09:00:{second:02}"), "booking_quantity": 1, "offer_ean": ean(1),
        "offer_id": 5, "offer_name": "=Un été", "offer_price": 500, "stock_id": 9, "user_first_name": "A", "venue_id": 41, "more": 1,
    });
    message.to_string()
}

fn post(daemon: &Daemon, body: &str, signed: &str) -> u16 {
    try_to_post(daemon, body, signed).unwrap()
}

fn try_to_post(daemon: &Daemon, body: &str, signed: &str) -> Option<u16> {
    let signature = hex::encode(
        Hmac::<sha2::Sha256>::new_from_slice(b"k")
            .unwrap()
            .chain_update(signed)
            .finalize()
            .into_bytes(),
    );
    let reply = Reply::attempt(
        "POST",
        &format!("{}/notifications", daemon.url),
        &[("PassCulture-Signature", &signature)],
        body,
    );
    Some(reply.ok()?.status)
}

fn notify(daemon: &Daemon, inner: &str) -> u16 {
    try_to_notify(daemon, inner).unwrap()
}

pub(crate) fn try_to_notify(daemon: &Daemon, inner: &str) -> Option<u16> {
    try_to_post(daemon, &Value::from(inner).to_string(), inner)
}

#[test]
fn both_forms_are_taken_and_neither_a_replay_nor_a_late_book_counts() {
    let site = keyless_shop("hmac_key = 'k'");
    let daemon = site.serve();
    let (first, second) = (message("BOOK", 1), message("BOOK", 2));
    assert_eq!(
        [notify(&daemon, &first), post(&daemon, &first, &first), post(&daemon, &second, &second)],
        [204; 3]
    );
    assert_eq!(
        [notify(&daemon, &message("CANCEL", 3)), notify(&daemon, &message("BOOK", 3))],
        [204; 2]
    );
    assert_eq!(served(&daemon), 48);
    site.run("booking list --csv").says(";'=Un été;");

    site.wait("13d");
    eventually("they are presumed to have expired", || served(&daemon) == 50);
}

#[test]
fn what_is_not_surely_for_us_is_refused() {
    let site = keyless_shop("hmac_key = 'k'");
    let (daemon, book) = (site.serve(), message("BOOK", 1));
    let wire = Value::from(&*book).to_string();
    assert_eq!([post(&daemon, &wire, &wire), post(&daemon, &book, "other")], [401; 2]);
    assert_eq!(
        [
            notify(&daemon, &book.replace(":41", ":42")),
            notify(&daemon, "{}"),
            notify(&daemon, &" ".repeat(70_000))
        ],
        [404, 400, 413]
    );
    assert_eq!(served(&daemon), 50);
    let site = keyless_shop("");
    assert_eq!(notify(&site.serve(), &book), 403);
}
