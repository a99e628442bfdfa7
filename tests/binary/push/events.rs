use serde_json::json;

use crate::support::*;

fn cinema(settings: &str) -> (Site, Platform) {
    Platform::with_venue(
        "",
        &format!(
            "push = true\n[venue.events]\npath = 'p.csv'\ncategory = 'movie_screening'\nhold_percent = 100\n{settings}"
        ),
    )
}

/// Saves and pushes showings of one film: `id;day and hour;status;prices;seats`.
#[track_caller]
fn show(site: &Site, rows: &[&str]) -> Run {
    let rows: String =
        rows.iter().map(|row| format!("Le Môle;{}\n", row.replacen(' ', "/03/2031 ", 1))).collect();
    site.write("p.csv", format!("Titre;IDSeance;Date;Statut;Prix;Places\n{rows}"));
    site.run("sync").exits(0);
    site.run("push").exits(0)
}

fn book(platform: &Platform, date: usize) {
    platform.control("book", json!({ "dateId": platform.dates()[date]["id"] }));
}

fn writes(platform: &Platform) -> Vec<String> {
    let anonymous =
        |request: String| request.replace("/public/offers/v1", "").replace(char::is_numeric, "");
    platform
        .requests()
        .into_iter()
        .filter(|request| !request.starts_with("GET"))
        .map(anonymous)
        .collect()
}

#[test]
fn an_event_becomes_an_offer_that_pass_culture_accepts() {
    let (site, platform) = cinema(
        "booking_contact = 'accueil@example.org'\noffer_categories.performing_arts = { category = 'CONCERT', musicType = 'ROCK' }",
    );
    let title = format!("Opus 1234567890123456 {}", "long ".repeat(30));
    let save = |description: &str| {
        let poster = format!("{}/sandbox/poster.png", platform.url());
        site.write("p.csv", format!("uid;Titre;Type;Date;Durée;Prix;Image;Accessibilité;Description\n1;{title};Concert;20/03/2031 20h30;1h30;12;{poster};LSF;{description}\n"));
        site.run("sync").exits(0);
    };
    save("Un soir");
    site.run("push --dry-run").says("create the offer").says("add 1 date");
    assert_eq!(writes(&platform), [""; 0]);
    site.run("push").exits(0).omits("not taken");
    let event = platform.events().remove(0);
    assert_eq!(
        event["categoryRelatedFields"],
        json!({ "category": "CONCERT", "musicType": "ROCK" })
    );
    assert_eq!(
        (&event["image"]["url"], &event["eventDuration"]),
        (&json!("/images/600x900"), &json!(90))
    );
    assert_eq!(
        (&event["accessibility"]["audioDisabilityCompliant"], platform.on_sale()),
        (&json!(true), vec!["20T19:30 1200 x∞".into()])
    );

    platform.requests();
    save("Un autre soir");
    site.run("push").says("change its description\n");
    assert_eq!(writes(&platform), ["PATCH /events/"]);
    site.run("push").says("nothing to send");
    assert_eq!(platform.requests(), [""; 0]);
}

#[test]
fn what_stands_in_the_way_is_named() {
    let (site, platform) = cinema("");
    site.write("p.csv", format!("Titre;Type;Date;Prix;Image\nA;Théâtre;20/03/2031 18h;5;\nB;;20/03/2031 18h;;\nC;;20/03/2031 18h;5;{}/\n", platform.url()));
    site.run("sync").exits(0);
    site.run("push")
        .exits(0)
        .says("A: its category needs an address")
        .says("B: some showings have no price")
        .says("C: its image was left out");
    assert_eq!(platform.events().len(), 1);
}

#[test]
fn tariffs_share_the_room_and_a_move_keeps_the_bookings() {
    let (site, platform) = cinema("");
    show(&site, &["1;20 20h30;;Plein 9 / Réduit 5;11"]);
    assert_eq!(platform.on_sale(), ["20T19:30 500 x6", "20T19:30 900 x5"]);
    book(&platform, 1);
    show(&site, &["1;19 18h;;Plein 10;10"])
        .says("move Thu 20 Mar 2031 20:30 to Wed 19 Mar 2031 18:00");
    assert_eq!(
        (platform.on_sale()[1].as_str(), platform.booking_statuses()),
        ("19T17:00 500 x0", vec!["CONFIRMED".into()])
    );
    assert!(platform.on_sale()[0].starts_with("19T17:00 1000 "));
}

#[test]
fn a_vanished_showing_is_closed_for_a_day_and_a_marked_one_deleted_at_once() {
    let (site, platform) = cinema("");
    let (first, second, third) = ("1;20 18h;;5;9", "2;21 18h;;5;9", "3;22 18h;;5;9");
    show(&site, &[first, second, third]);
    (0..3).for_each(|date| book(&platform, date));
    show(&site, &[first, "3;22 18h;Annulé;5;9"])
        .says("DELETE Sat 22 Mar 2031 18:00, cancelling 1 seat booked");
    assert_eq!(
        (&platform.on_sale()[1..], &platform.booking_statuses()[1..]),
        (&["21T17:00 500 x0".to_owned()][..], &["CONFIRMED", "CANCELLED"].map(String::from)[..])
    );

    site.wait("23h");
    show(&site, &[first]).says("nothing to send");
    site.wait("2h");
    show(&site, &[first]).says("DELETE Fri 21 Mar");
    assert_eq!(platform.booking_statuses(), ["CONFIRMED", "CANCELLED", "CANCELLED"]);

    // Their old ids are still taken at pass Culture.
    show(&site, &[first, second, third]).says("add 2 dates");
    assert_eq!(platform.on_sale().len(), 3);
}

#[test]
fn a_showing_that_is_back_within_the_day_reopens_with_its_bookings() {
    let (site, platform) = cinema("");
    let rows = ["1;20 18h;;5;", "2;21 18h;;5;"];
    show(&site, &rows);
    book(&platform, 1);
    show(&site, &rows[..1]);
    show(&site, &rows);
    site.wait("2d");
    show(&site, &rows);
    assert_eq!(
        (platform.on_sale().remove(1), platform.booking_statuses()),
        ("21T17:00 500 x∞".into(), vec!["CONFIRMED".into()])
    );
}

#[test]
fn a_setting_only_ever_closes() {
    let (site, platform) = cinema("on_cancel = 'close'");
    show(&site, &["1;20 18h;;5;9"]);
    book(&platform, 0);
    show(&site, &["1;20 18h;Annulé;5;9"]);
    assert_eq!(
        (platform.on_sale(), platform.booking_statuses()),
        (vec!["20T17:00 500 x0".into()], vec!["CONFIRMED".into()])
    );
}

#[test]
fn a_date_that_has_started_and_another_softwares_event_are_left_alone() {
    let (site, platform) = cinema("");
    show(&site, &["1;14 12h;;5;9", "2;21 18h;;5;9"]);
    let mut theirs = platform.events().remove(0);
    let fields = ["name", "location", "categoryRelatedFields", "accessibility", "hasTicket"]
        .map(|key| (key.to_owned(), theirs[key].take()));
    let theirs = platform.call("POST", "/public/offers/v1/events", fields.into_iter().collect());
    platform.requests();
    site.wait("3h");
    show(&site, &["1;14 12h;Annulé;5;9", "2;21 18h;;5;9"]);
    assert_eq!((writes(&platform).len(), &platform.events()[1]), (0, &theirs));
}

#[test]
fn no_lost_reply_makes_a_duplicate() {
    let (site, platform) = cinema("");
    let lost = ["/price_categories", "/dates", "POST /public/offers/v1/events"]
        .map(|on| json!({ "fault": "lost_reply", "on": on }));
    platform.control("faults", json!(lost));
    show(&site, &["1;20 18h;;Plein 9 / Réduit 5;4"]);
    assert_eq!(
        (platform.events().len(), platform.on_sale()),
        (1, vec!["20T17:00 500 x2".into(), "20T17:00 900 x2".into()])
    );

    std::fs::remove_dir_all(site.path("state")).unwrap();
    show(&site, &["1;20 18h;;Plein 9 / Réduit 5;4"]).says("nothing to send");
}
