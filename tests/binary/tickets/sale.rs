//! One count for each showing.

use std::collections::BTreeSet;

use super::*;

#[test]
fn each_tariff_offers_the_whole_room_and_the_room_is_sold_once() {
    let office = BoxOffice::of(5);
    assert_eq!(office.on_sale(), ["Aube 20@18 x5", "Aube 20@18 x5"]);
    let duo = office.buy(json!({ "quantity": 2 }));
    assert_ne!(duo["barcodes"][0], duo["barcodes"][1]);
    assert_eq!(office.on_sale(), ["Aube 20@18 x3", "Aube 20@18 x5"]);
    assert_eq!(office.sell_out(), 3);
    assert_eq!(office.on_sale(), ["Aube 20@18 x0", "Aube 20@18 x0"]);

    let token = duo["token"].as_str().unwrap();
    office.platform.control(&format!("bookings/{token}/cancel"), json!({}));
    let again = post(&office.daemon, "cancel", &json!({ "barcodes": duo["barcodes"] }));
    assert_eq!(again.json(200), json!({ "remainingQuantity": 2 }));
    office.later("11m");
    assert_eq!(office.on_sale(), ["Aube 20@18 x2", "Aube 20@18 x2"]);
    assert_eq!((office.sell_out(), office.incidents()), (2, vec![]));
    let log = office.daemon.log();
    assert!(!log.contains("Essai") && !log.contains(barcode(&duo)));
}

#[test]
fn a_repeated_request_gets_the_same_tickets_even_after_a_kill() {
    let mut office = BoxOffice::of(3);
    let date = office.dates_with(true).remove(0);
    let request = office.request(&date, 1, 2);
    let first = post(&office.daemon, "book", &request).json(200);
    assert_eq!(
        (first["tickets"].as_array().unwrap().len(), &first["remainingQuantity"]),
        (2, &json!(1))
    );
    office.daemon.signal(rustix::process::Signal::KILL);
    office.daemon = office.site.serve();
    assert_eq!(post(&office.daemon, "book", &request).json(200), first);
    assert_eq!(
        post(&office.daemon, "book", &office.request(&date, 2, 2)).json(409),
        json!({ "error": "not_enough_seats", "remainingQuantity": 1 })
    );
}

#[test]
fn what_is_forged_closed_unknown_or_past_gets_no_ticket() {
    let rows =
        [HEADER, &row("Aube", "20@18h", 9), &row("Aube", "21@18h", 9), &row("Aube", "22@18h", 9)];
    let office = BoxOffice::open("", "tickets = true", &rows);
    let dates = office.dates_with(true);
    let of_day = |day: &str| {
        dates
            .iter()
            .find(|date| date["beginningDatetime"].as_str().unwrap().starts_with(day))
            .unwrap()
    };
    let ask = |request: &Value| post(&office.daemon, "book", request);
    let is_sold_out =
        |date: &Value| ask(&office.request(date, 1, 1)).json(409)["error"] == "sold_out";

    let good = office.request(of_day("2031-03-21"), 2, 1);
    post_signed(&office.daemon.url, "book", &good, "another key").json(401);
    post_signed(&office.daemon.url, "cancel", &json!({ "barcodes": [] }), "another key").json(401);
    for seats in [0, 3] {
        ask(&office.request(of_day("2031-03-21"), 2, seats)).json(400);
    }
    assert!(is_sold_out(&json!({ "id": 99_999 })));
    assert_eq!(post(&office.daemon, "cancel", &json!({ "barcodes": ["LUM-1"] })).status, 204);

    office.show(&rows[..3]);
    assert!(is_sold_out(of_day("2031-03-22")));
    office.site.set_time("2031-03-20T18:00:00Z");
    office.show(&rows[..3]);
    assert!(is_sold_out(of_day("2031-03-20")));
    assert_eq!(ask(&good).json(200)["remainingQuantity"], 8);
    office.site.run(&format!("withdraw --yes {SIRET}")).exits(0);
    assert!(is_sold_out(of_day("2031-03-21")));
}

#[test]
fn a_room_with_no_limit_stays_so() {
    let office = BoxOffice::open("", "tickets = true", &["Titre;Début", "Aube;20@18h"]);
    let token = office.buy(json!({}))["token"].as_str().unwrap().to_owned();
    office.platform.control(&format!("bookings/{token}/cancel"), json!({}));
    assert_eq!(office.on_sale(), ["Aube 20@18 x∞"]);
}

fn rush(office: &BoxOffice, nodes: &[&Daemon]) {
    let dates = office.dates_with(true);
    let requests =
        Vec::from_iter((0..200).map(|rank| office.request(&dates[rank / 2 % 2], rank, 1)));
    let start = std::sync::Barrier::new(requests.len());
    let replies: Vec<_> = std::thread::scope(|scope| {
        let threads =
            Vec::from_iter(requests.iter().zip(nodes.iter().cycle()).map(|(request, node)| {
                let (url, start) = (&node.url, &start);
                scope.spawn(move || {
                    start.wait();
                    post_signed(url, "book", request, sandbox::HMAC_KEY)
                })
            }));
        threads.into_iter().map(|thread| thread.join().unwrap()).collect()
    });
    let (sold, refused): (Vec<_>, Vec<_>) = replies.iter().partition(|reply| reply.status == 200);
    let of_sold = |pointer| {
        BTreeSet::from_iter(
            sold.iter().map(|reply| reply.json(200).pointer(pointer).unwrap().to_string()),
        )
    };
    assert_eq!((sold.len(), of_sold("/tickets/0/barcode").len()), (10, 10));
    assert_eq!(
        of_sold("/remainingQuantity"),
        BTreeSet::from_iter((0..10).map(|left| left.to_string()))
    );
    assert!(refused.iter().all(|reply| reply.json(409)["error"] == "sold_out"));
}

#[test]
fn a_rush_for_the_last_seats_gets_exactly_those() {
    let office = BoxOffice::of(10);
    rush(&office, &[&office.daemon, &Daemon::start(office.site.command(&["serve"]))]);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_rush_on_two_nodes_gets_exactly_the_last_seats() {
    let state = format!("state = '{}'", Database::postgres().url);
    let office = BoxOffice::open(&state, "tickets = true", &[HEADER, &row("Aube", "20@18h", 10)]);
    rush(&office, &[&office.daemon, &Daemon::start(office.site.command(&["serve"]))]);
}

#[test]
fn a_ticket_whose_booking_was_never_made_gives_its_seat_back() {
    let office = BoxOffice::of(3);
    let lost = office.buy(json!({ "mishap": "reply_lost" }));
    office.buy(json!({ "mishap": "save_fails" }));
    assert_eq!(office.sell_out(), 1);
    office.later("5m");
    assert_eq!(office.sell_out(), 0, "the booking may yet be made");
    office.later("6m");
    office.platform.control("jobs", json!({}));
    assert_eq!(office.sell_out(), 2);
    office.site.run(&format!("ticket check {}", barcode(&lost))).exits(12);
}

#[test]
fn a_cancellation_that_pass_culture_did_not_record_is_undone() {
    let office = BoxOffice::of(3);
    let booking = office.buy(json!({}));
    post(&office.daemon, "cancel", &json!({ "barcodes": booking["barcodes"] })).json(200);
    office.later("11m");
    office.site.run("ticket list --offline").says(barcode(&booking));
    assert_eq!(office.sell_out(), 2);
}

#[test]
fn the_tickets_of_a_date_that_is_deleted_are_void() {
    let header = format!("{HEADER};Statut");
    let mut office = BoxOffice::open(
        "",
        "tickets = true",
        &[&header, &(row("Aube", "14@11h", 9) + ";"), &(row("Dune", "21@18h", 9) + ";")],
    );
    let dates = office.dates_with(true);
    let date =
        dates.iter().find(|date| date["beginningDatetime"] == "2031-03-14T11:00:00Z").unwrap();
    let booking = office.try_to_book(date, json!({})).unwrap();
    // So that no later poll does the work.
    office.daemon.stop();
    office.show(&[
        &header,
        &(row("Aube", "14@11h", 9) + ";Annulé"),
        &(row("Dune", "21@18h", 9) + ";"),
    ]);
    assert_eq!(office.cancelled(), 1);
    office.site.run(&format!("ticket check {}", barcode(&booking))).exits(12);
}

#[test]
fn a_lost_or_restored_state_still_counts_the_seats_that_it_sold() {
    for is_restored in [false, true] {
        let mut office = BoxOffice::of(5);
        office.buy(json!({}));
        office.site.run("backup saved").exits(0);
        office.buy(json!({ "quantity": 2 }));
        office.restart(|site| {
            site.lose_state();
            if is_restored {
                site.run("restore saved").exits(0);
            }
        });
        assert_eq!((office.sell_out(), office.cancelled()), (2, 0), "{is_restored}");
    }
}

#[test]
fn tickets_are_refused_without_what_they_need() {
    let cinema = Cinema::new("tickets = true");
    cinema.site.run("check").exits(1).says("hmac_key");
    cinema.site.reconfigure("[passculture]", "[passculture]\nhmac_key = 'k'");
    cinema.site.run("ticket register http://example.org").exits(1).says("https://");
    cinema.show(&[HEADER, &row("Aube", "20@18h", 9)]).says("ticket register");
    assert_eq!(cinema.incidents().len(), 1);
}

#[test]
fn a_key_that_is_not_pass_cultures_is_told_and_a_strangers_request_is_not() {
    let mut office = BoxOffice::of(4);
    let date = office.dates_with(true).remove(0);
    let mut guess = office.request(&date, 1, 1);
    guess["stock_id_at_provider"] = json!("a.b.0");
    assert_eq!(post_signed(&office.daemon.url, "book", &guess, "other").status, 401);
    assert!(office.incidents().is_empty());

    office.restart(|site| site.reconfigure(sandbox::HMAC_KEY, "mistyped"));
    assert!(office.try_to_book(&date, json!({})).is_none());
    office.later("11m");
    assert_eq!(office.incidents(), ["wrong_key"]);
    office.restart(|site| site.reconfigure("mistyped", sandbox::HMAC_KEY));
    office.buy(json!({}));
    office.later("11m");
    assert!(office.incidents().is_empty());
}

#[test]
fn no_ticket_is_issued_outside_the_dates_of_sale() {
    let header = format!("{HEADER};Ouverture des ventes;Fin des ventes");
    let office = BoxOffice::open("", "tickets = true", &[&header, "Aube;20@18h;4;5;16@10h;18@10h"]);
    let date = office.dates_with(true).remove(0);
    for (rank, (day, status)) in [(15, 409), (17, 200), (19, 409)].into_iter().enumerate() {
        office.site.set_time(&format!("2031-03-{day}T10:00:00Z"));
        assert_eq!(post(&office.daemon, "book", &office.request(&date, rank, 1)).status, status);
    }
}

#[test]
fn another_venues_secret_frees_no_seat() {
    let mut office = BoxOffice::of(1);
    let other = format!(
        "[[venue]]\nsiret = '{OTHER}'\nhmac_key = 'theirs'\nevents = {{ path = 'p.csv', category = 'game' }}\n[[venue]]"
    );
    office.restart(|site| site.reconfigure("[[venue]]", &other));
    let cancellation = json!({ "barcodes": [barcode(&office.buy(json!({})))] });
    let cancel = |key| post_signed(&office.daemon.url, "cancel", &cancellation, key).status;
    assert_eq!(cancel("theirs"), 401);
    assert_eq!(office.sell_out(), 0);
    assert_eq!(cancel(sandbox::HMAC_KEY), 200);
}
