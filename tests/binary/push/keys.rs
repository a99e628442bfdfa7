//! Venues that have keys of their own.

use hmac::{Hmac, KeyInit, Mac};

use super::*;

/// Two shops, on a sandbox that takes 20 requests a minute of each key. `[passculture]` has none.
fn two_shops(keys: [&str; 2]) -> (Site, Platform) {
    let site = Site::empty();
    let platform = Platform::start(&site, 20);
    let venue = |(siret, keys)| {
        format!(
            "[[venue]]\nsiret = '{siret}'\n{keys}\npush = true\nstocks = {{ path = 'stock.csv', watch = false }}\n"
        )
    };
    let venues = String::from_iter([SIRET, OTHER].into_iter().zip(keys).map(venue));
    site.configure(&format!(
        "[passculture]\nurl = '{}'\nrequests_per_minute = 20\n{venues}",
        platform.url()
    ));
    (site, platform)
}

fn requests_in_the_first_minute(keys: [&str; 2], expected: usize) {
    let (site, platform) = two_shops(keys);
    site.write("key", "sandbox-key-1");
    site.write("stock.csv", books(0..12_000));
    let (daemon, mut sent) = (site.serve(), 0);
    eventually("the allowance is spent", || {
        sent += platform.requests().len();
        sent >= expected
    });
    assert_eq!(daemon.get("/health").status, 200);
    assert_eq!(sent + platform.requests().len(), expected);
}

#[test]
fn each_key_has_its_own_allowance() {
    requests_in_the_first_minute(["api_key = 'sandbox-key-1'", "api_key = 'sandbox-key-2'"], 36);
}

#[test]
fn one_key_that_is_named_in_two_ways_has_one_allowance() {
    requests_in_the_first_minute(["api_key = 'sandbox-key-1'", "api_key.file = 'key'"], 18);
}

#[test]
fn a_key_that_is_refused_stops_neither_the_other_shop_nor_its_till() {
    let (site, platform) = two_shops(["api_key = 'revoked'", "api_key = 'sandbox-key-2'"]);
    site.publish(&counts(&[(1, 3)]));
    site.run("check").exits(1).says("linked").omits("revoked");
    site.run("push").exits(1).says("1 reference sent");
    let countermark = platform.book(json!({ "ean": ean(1), "venueId": 42 }));
    site.run(&format!("booking use {countermark}")).exits(0);
}

#[test]
fn a_venue_that_left_with_its_key_is_not_half_withdrawn() {
    let (site, platform) = two_shops(["api_key = 'sandbox-key-1'", "api_key = 'sandbox-key-2'"]);
    site.publish(&counts(&[(1, 3)]));
    site.run("push").exits(0);
    site.reconfigure(SIRET, "11122233300001");
    site.run(&format!("withdraw {SIRET} --yes")).exits(1).says("nothing was withdrawn");
    site.reconfigure("11122233300001", SIRET);
    site.wait("2m");
    site.run("push").exits(0);
    assert_eq!(platform.bookable(1), 3);
}

#[test]
fn one_venues_secret_does_not_sign_for_another() {
    let keys = [
        "api_key = 'sandbox-key'\nhmac_key = 'ours'",
        "api_key = 'sandbox-key'\nhmac_key = 'theirs'",
    ];
    let (site, _platform) = two_shops(keys);
    site.publish(&counts(&[(1, 3)]));
    let (daemon, body) = (site.serve(), crate::bookings::notifications::message("BOOK", 1));
    let notify = |key: &str| {
        let mac = Hmac::<sha2::Sha256>::new_from_slice(key.as_bytes()).unwrap().chain_update(&body);
        let headers = [("PassCulture-Signature", &*hex::encode(mac.finalize().into_bytes()))];
        Reply::to("POST", &format!("{}/notifications", daemon.url), &headers, &body).status
    };
    assert_eq!([notify("theirs"), notify("ours")], [401, 204]);
}
