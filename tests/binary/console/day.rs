//! A venue's day, and its week.

use serde_json::json;

use super::*;

fn pushed_shop() -> (Site, Platform) {
    let stocks = "stocks = { path = 'stock.csv', stale_after = false, watch = false }";
    let (site, platform) = Platform::with_venue("", &format!("push = true\n{stocks}\n{CONSOLE}"));
    site.publish(&stock(&[(1, 9, "10"), (2, 9, "7,25")]));
    site.run("push").exits(0);
    (site, platform)
}

fn errand(daemon: &Daemon, name: &str) {
    assert_eq!(post(daemon, &format!("/venues/{SIRET}/{name}"), &[OWN_PAGE], "").status, 303);
}

#[test]
fn takings_count_in_the_week_of_their_collection_and_outlive_their_bookings() {
    let (site, platform) = pushed_shop();
    let [kept, given_up, _] = [1, 2, 2].map(|book| platform.book(json!({ "ean": ean(book) })));
    site.run("booking list").exits(0);
    // Friday; then half past midnight on Monday, in Paris.
    platform.control(&format!("bookings/{given_up}/cancel"), json!({}));
    site.run("booking list").exits(0);
    site.set_time("2031-03-16T23:30:00Z");
    site.run(&format!("booking use {kept}")).exits(0);
    site.set_time("2031-03-25T12:00:00Z");
    site.run("booking list").exits(0);
    let expected = [
        "2031-03-10;2031-03-16;3;24,50;0;0,00;1;7,25",
        "2031-03-17;2031-03-23;0;0,00;1;10,00;0;0,00",
        "2031-03-24;2031-03-30;0;0,00;0;0,00;1;7,25",
    ];
    for _ in 0..2 {
        site.run("sync").exits(0);
        site.run("booking list").exits(0);
        let file = get(&site.serve(), &format!("/venues/{SIRET}/takings.csv"), &[]);
        assert_eq!(Vec::from_iter(file.text().lines().skip(1).take(3)), expected);
        site.wait("200d");
        site.publish(&books(1..4));
    }
    assert_eq!(site.run("booking list --all --json").json()["bookings"], json!([]));
}

#[test]
fn a_venue_is_withdrawn_and_resumed_and_keeps_its_bookings() {
    let (site, platform) = pushed_shop();
    platform.book(json!({ "ean": ean(1) }));
    let daemon = site.serve();
    assert_says(&daemon, &format!("/venues/{SIRET}/withdraw"), "No booking is cancelled");
    assert_eq!(platform.bookable(1), 8);
    errand(&daemon, "withdraw");
    assert_eq!([1, 2].map(|book| platform.bookable(book)), [0, 0]);
    assert_says(&daemon, "/", "Put this venue back on sale");
    errand(&daemon, "resume");
    assert_eq!([1, 2].map(|book| platform.bookable(book)), [8, 9]);
    assert_eq!(platform.booking_statuses(), ["CONFIRMED"]);
    assert_says(&daemon, "/", "Nothing needs you");
}

#[test]
fn a_withdrawal_that_does_not_get_through_says_so_and_is_seen_through_later() {
    let (site, platform) = pushed_shop();
    let daemon = site.serve();
    daemon.await_reads(1);
    platform.inject("server_error", "POST", u32::MAX);
    let page = post(&daemon, &format!("/venues/{SIRET}/withdraw"), &[OWN_PAGE, ENGLISH], "");
    assert!(page.text().contains("may not all have reached"), "{}", page.text());
    platform.control("faults", json!([]));
    eventually("it is off sale", || {
        site.wait("1m");
        platform.bookable(1) == 0
    });
}

#[test]
fn offers_that_are_off_come_first_with_the_button_that_turns_them_on() {
    let (site, platform) = pushed_shop();
    for book in [1, 2] {
        let path = format!("offers/{}/moderate", platform.product(book)["id"]);
        platform.control(&path, json!({ "status": "INACTIVE" }));
    }
    site.run("push --verify");
    let daemon = site.serve();
    let page = read(&daemon, "/");
    assert!(page.find("Turn the offers back on").unwrap() < page.find("To set aside").unwrap());
    errand(&daemon, "republish");
    assert_eq!(platform.bookable(1), 9);
}

#[test]
fn the_week_shows_what_pass_culture_offers_of_each_showing() {
    let cinema = Cinema::new(&format!("watch = false\n{CONSOLE}"));
    let header = "Titre;Début;Places restantes;Prix;Statut";
    let (aube, far) = ("Aube;15@18h;10;Plein 9 / Jeune 5;", "Loin;29@18h;4;5;");
    cinema.show(&[header, aube, "Dune;16@20h;8;5;", "Flow;17@20h;6;5;", far]);
    cinema.book("Aube 15@18", 1);
    cinema.book("Dune 16@20", 2);
    cinema.show(&[header, aube, "Flow;17@20h;6;5;Annulé", "Chère;18@20h;6;400;", far]);
    cinema.book("Aube 15@18", 2);
    cinema.site.run("booking list").exits(0);
    let (daemon, week) = (cinema.site.serve(), format!("/feeds/events/{SIRET}/week"));
    for showing in [
        "18:00 Aube on sale In the export 10 Booked 3 On sale 7",
        "20:00 Dune closed",
        "Booked 2 On sale 0",
        "20:00 Flow cancelled",
        "20:00 Chère not at pass Culture its price of 400.00 € is above",
    ] {
        assert_says(&daemon, &week, showing);
    }
    assert!(!read(&daemon, &week).contains("Loin"));
    assert_says(&daemon, &format!("{week}?from=2031-03-21"), "The next is on Sat 29 Mar");
    assert_says(&daemon, &format!("{week}?from=%2B262000-01-01"), "Aube");
}

#[test]
fn a_venue_with_no_key_is_not_half_withdrawn() {
    let site = Site::empty();
    let platform = Platform::start(&site, usize::MAX);
    site.configure(&format!(
        "[console]\nlisten = '127.0.0.1:0'\n[passculture]\nurl = '{}'\n\
         [[venue]]\nsiret = '{SIRET}'\nstocks.path = 'stock.csv'",
        platform.url()
    ));
    site.write("stock.csv", books(0..1));
    let page = post(&site.serve(), &format!("/venues/{SIRET}/withdraw"), &[OWN_PAGE, ENGLISH], "");
    assert!(page.text().contains("nothing was withdrawn"), "{}", page.text());
}
