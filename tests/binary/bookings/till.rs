use super::*;

#[test]
fn a_countermark_is_taken_as_typed_or_scanned() {
    let (site, platform) = shop("", "");
    let token = book(&platform);
    for typed in [token.to_lowercase(), format!("PASSCULTURE:v3;TOKEN:{token}")] {
        site.run(&format!("booking show {typed}")).exits(0).says("can be validated").says(&ean(1));
    }
    site.run("booking show ../../x").exits(2);
    assert_eq!(platform.booking_statuses(), ["CONFIRMED"]);
}

#[test]
fn every_status_has_its_sentence_and_its_exit_status_for_each_act() {
    let (site, platform) = shop("", "");
    for (status, expected) in [
        ("CONFIRMED", [0, 0, 16, 0]),
        ("USED", [11, 11, 0, 11]),
        ("CANCELLED", [12, 12, 12, 12]),
        ("PENDING_REIMBURSEMENT", [13; 4]),
        ("REIMBURSED", [13; 4]),
    ] {
        for (act, code) in ["show", "use", "keep --yes", "cancel --yes"].iter().zip(expected) {
            let token = book(&platform);
            platform.control(&format!("bookings/{token}/status"), json!({ "status": status }));
            site.run(&format!("booking {act} {token}")).exits(code).omits("refuses");
        }
    }
    for act in ["show", "use", "keep --yes", "cancel --yes"] {
        site.run(&format!("booking {act} ZZZZZZ")).exits(10).says("Check its six characters");
    }
    let token = platform.book(json!({ "ean": ean(1), "activationCode": true }));
    site.run(&format!("booking keep {token} --yes")).exits(17);
    platform.control("settings", json!({ "businessClosed": true }));
    site.run(&format!("booking use {token}")).exits(18);
}

#[test]
fn a_seat_is_cancelled_before_its_confirmation_and_validated_after() {
    let (site, platform) = Platform::with_venue(
        "",
        "push = true\nevents = { path = 'p.csv', category = 'game', price = '5' }",
    );
    site.write("p.csv", "Titre;Date\nA;25/03/2031 18h\n");
    site.run("sync").exits(0);
    site.run("push").exits(0);
    let [first, second] =
        [(); 2].map(|()| platform.book(json!({ "dateId": platform.dates()[0]["id"] })));
    site.run(&format!("booking use {first}"))
        .exits(14)
        .says("Validate it from 16/03/2031 à 11:00.");
    site.run(&format!("booking cancel {first} --yes")).exits(0);
    site.wait("49h");
    site.run(&format!("booking cancel {second} --yes")).exits(15);
    site.wait("12d");
    site.run("booking list --all").says("CANCELLED").says("USED");
}

#[test]
fn keep_and_cancel_ask_first() {
    let (site, platform) = shop("", "");
    let token = book(&platform);
    for refusal in ["", "n\n"] {
        site.answer(&format!("booking cancel {token}"), refusal).exits(4).says("cannot be undone");
    }
    site.run(&format!("booking use {token}")).exits(0);
    site.answer(&format!("booking keep {token}"), "").exits(4).says("will not be paid");
    site.answer(&format!("booking keep {token}"), "oui\n").exits(0);
    site.run("booking list --offline").says("10 days left");
}

#[test]
fn a_validation_whose_reply_is_lost_is_never_sent_twice() {
    let (site, platform) = shop("", "");
    let unreachable = json!({ "fault": "server_error", "on": "GET", "after": 1, "times": 9 });
    for (fault, then, code, words) in [
        ("lost_reply", None, 20, "a second look shows that it was done"),
        ("late_error", None, 20, "Validated"),
        ("lost_request", None, 21, "nothing was done. Try again"),
        ("lost_reply", Some(unreachable), 22, "may or may not have been done"),
    ] {
        let token = book(&platform);
        platform.control(
            "faults",
            [json!({ "fault": fault, "on": "PATCH" })].into_iter().chain(then).collect(),
        );
        site.run(&format!("booking use {token}")).exits(code).says(words);
        assert_eq!(
            platform.requests().iter().filter(|request| request.starts_with("PATCH")).count(),
            1
        );
    }
}

#[test]
fn the_retired_dialect_works_with_an_address_and_an_offer() {
    let (site, platform) = shop("countermarks = 'legacy'", "");
    let booked = platform.control("book", json!({ "ean": ean(1) }));
    let (token, email, offer) =
        (booked["token"].as_str().unwrap(), booked["email"].as_str().unwrap(), &booked["offerId"]);
    assert!(email.contains('+'));
    site.run(&format!("booking use {token}")).exits(1).says("needs --email");
    site.run(&format!("booking show {token} --email a@example.org")).exits(10);
    site.run(&format!("booking show {token} --email {email}")).exits(0);
    for code in [0, 11] {
        site.run(&format!("booking use {token} --email {email} --offer-id {offer}")).exits(code);
    }
    assert!(platform.requests().iter().all(|request| request.contains(" /bookings/token/")));
}
