//! Films' pages, by the cinema route, which deletes what a request leaves out.

use super::*;

const HEADER: &str = "Titre;Visa;IDSeance;Début;Version;Places restantes;Prix;Statut";
const FIRST: &str = "Le Phare;990 001;1;20@18h;VF;10;7;";
const SECOND: &str = "Le Phare;990 001;2;21@18h;VOST 3D;8;7;";
const THIRD: &str = "Le Phare;990 001;3;22@18h;VF;6;7;";
const PUT: &str = "PUT /public/offers/v1/events/cinema_sessions";

/// Its catalogue has `Le Phare`, and nothing is exported yet that it could show.
fn cinema(settings: &str) -> BoxOffice {
    let settings = format!("tickets = true\nhold_count = 1000\n{settings}");
    let office = BoxOffice::open("", &settings, &[HEADER, "Relais;;0;10@18h;VF;1;7;"]);
    office.platform.control("films", json!({ "filmId": "visa:990001", "title": "Le Phare" }));
    office
}

fn with_pages(export: &[&str]) -> BoxOffice {
    let office = cinema("film_pages = true");
    office.show(export);
    office
}

impl BoxOffice {
    /// `page 20@18 x10 VF` for each date that can be booked, or `event 20@18 x10`.
    fn offered(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for event in self.platform.events() {
            let event = self.platform.get(&format!("/sandbox/events/{}", event["id"]));
            for date in event["dates"].as_array().unwrap() {
                let left =
                    date["quantity"].as_u64().unwrap() - date["bookedQuantity"].as_u64().unwrap();
                let limit: chrono::DateTime<chrono::Utc> =
                    date["bookingLimitDatetime"].as_str().unwrap().parse().unwrap();
                let start = date["beginningDatetime"].as_str().unwrap();
                let mut line = format!("{}@{} x{left}", &start[8..10], &start[11..13]);
                for feature in date["features"].as_array().into_iter().flatten() {
                    line += &format!(" {}", feature.as_str().unwrap());
                }
                let outlet = if event["filmId"].is_null() { "event" } else { "page" };
                lines.extend(
                    (left > 0 && limit > self.site.now()).then(|| format!("{outlet} {line}")),
                );
            }
        }
        lines.sort();
        lines
    }

    fn puts(&self) -> usize {
        self.platform.requests().iter().filter(|request| *request == PUT).count()
    }

    fn queue_takes(&self, seconds: u32) {
        self.platform.control("settings", json!({ "jobDelaySeconds": seconds }));
    }
}

#[test]
fn a_film_is_sold_on_its_page_with_its_versions_and_tickets() {
    let office = with_pages(&[HEADER, FIRST, SECOND, "Le Phare (VO);990001;3;22@18h;;6;7;"]);
    let expected = ["page 20@18 x10 VF", "page 21@18 x8 3D VO", "page 22@18 x6 VO"];
    assert_eq!((office.offered(), office.puts()), (expected.map(Into::into).into(), 1));
    let [page] = &office.platform.events()[..] else { panic!("two titles, one film") };
    assert_eq!(
        (&page["idAtProvider"], &page["enableDoubleBookings"]),
        (&json!("visa:990001%41"), &json!(true))
    );
    assert_eq!(office.sell_out(), 24);
    office.site.wait("11m");
    office.site.run("push --verify").exits(0).omits("drifted");
    assert_eq!((office.puts(), office.incidents()), (0, vec![]));
}

#[test]
fn no_request_leaves_out_a_showing_that_is_only_absent_or_about_to_start() {
    let soon = "Le Phare;990 001;4;14@11h;VF;5;7;";
    let office = with_pages(&[HEADER, soon, FIRST, SECOND]);
    office.book("Le Phare 14@11", 1);
    office.book("Le Phare 21@18", 2);
    office.site.set_time("2031-03-14T10:58:00Z");
    office.puts();
    office.show(&[HEADER, soon, FIRST, THIRD]);
    assert_eq!(office.puts(), 0);
    office.later("6m");
    assert_eq!(office.offered(), ["page 20@18 x10 VF", "page 22@18 x6 VF"]);
    assert_eq!(
        (office.cancelled(), office.incidents()),
        (0, vec!["bookings_at_stake/absent".into()])
    );

    office.show_next_day(&[HEADER, FIRST, THIRD]);
    assert_eq!(office.cancelled(), 1);
    // The id of its deleted date stays taken.
    office.show(&[HEADER, FIRST, SECOND, THIRD]);
    assert!(office.offered().contains(&"page 21@18 x8 3D VO".into()));
}

#[test]
fn a_showing_on_a_page_is_moved_repriced_and_cancelled_like_any_other() {
    let office = with_pages(&[HEADER, FIRST, SECOND]);
    office.book("Le Phare 20@18", 2);
    office.show(&[HEADER, "Le Phare;990 001;1;23@20h;VF;10;9;", SECOND]);
    assert_eq!(office.offered(), ["page 21@18 x8 3D VO", "page 23@20 x8 VF"]);
    office.show(&[HEADER, "Le Phare;990 001;1;23@20h;VO;10;9;", SECOND]);
    assert_eq!(office.offered(), ["page 21@18 x8 3D VO", "page 23@20 x8 VO"]);
    let page =
        office.platform.get(&format!("/sandbox/events/{}", office.platform.events()[0]["id"]));
    assert_eq!((&page["dates"][2]["price"], office.cancelled()), (&json!(900), 0));
    office.show(&[HEADER, "Le Phare;990 001;1;23@20h;VO;10;9;Annulé", SECOND]);
    assert_eq!((office.offered(), office.cancelled()), (vec!["page 21@18 x8 3D VO".into()], 1));
    office.site.run(&format!("withdraw {SIRET} --yes")).exits(0);
    assert_eq!(office.sell_out(), 0);
}

#[test]
fn a_film_that_is_skipped_in_silence_is_an_ordinary_event_until_the_catalogue_has_it() {
    let export = [HEADER, "Varech;990002;1;20@18h;VF;10;7;"];
    let office = with_pages(&export);
    assert!(office.offered().is_empty());
    office.site.run("status").omits("up to date");
    office.later("16m");
    assert_eq!((office.offered(), office.incidents()), (vec!["event 20@18 x10".into()], vec![]));
    office.site.run("status").says("no film of that number");
    office.book("Varech 20@18", 2);

    office.platform.control("films", json!({ "filmId": "visa:990002", "title": "Varech" }));
    office.show_next_day(&export);
    assert_eq!(office.offered(), ["page 20@18 x8 VF"]);
    office.later("11m");
    assert_eq!((office.sell_out(), office.cancelled()), (8, 0));
}

#[test]
fn a_request_that_is_slow_cannot_delete_what_is_added_after_it() {
    let office = with_pages(&[HEADER, FIRST]);
    office.platform.inject("overtaken_job", "cinema_sessions", 1);
    office.puts();
    office.show(&[HEADER, FIRST, SECOND]);
    office.show(&[HEADER, FIRST, SECOND, THIRD]);
    office.later("16m");
    assert_eq!(office.offered(), ["event 21@18 x8", "event 22@18 x6", "page 20@18 x10 VF"]);
    assert_eq!(office.puts(), 1);
    office.book("Le Phare 22@18", 1);

    // Any other job lets it through, and nothing is on sale twice for that.
    let upsert = json!({ "location": { "type": "physical", "venueId": 41 }, "products": [{ "ean": ean(1).to_string(), "stock": { "price": 1, "quantity": 1 } }] });
    office.platform.call("POST", "/public/offers/v1/products/ean", upsert);
    assert!(office.offered().len() <= 3);
    office.later("11m");
    assert_eq!(office.offered(), ["page 20@18 x10 VF", "page 21@18 x8 3D VO", "page 22@18 x5 VF"]);
    assert_eq!(office.cancelled(), 0);
}

#[test]
fn a_request_that_brings_an_old_count_back_sells_nothing_more() {
    let office = with_pages(&[HEADER, FIRST]);
    office.queue_takes(600);
    office.show(&[HEADER, FIRST, SECOND]);
    office.show(&[HEADER, "Le Phare;990 001;1;20@18h;VF;2;7;", SECOND]);
    office.site.wait("10m");
    assert_eq!(office.try_to_book(&office.dates_with(true)[0], json!({})).map(|_| ()), Some(()));
    office.push();
    assert_eq!(office.sell_out(), 1 + 8);
}

#[test]
fn a_request_whose_reply_is_lost_is_not_sent_again() {
    let office = cinema("film_pages = true");
    office.queue_takes(300);
    office.platform.inject("lost_reply", "cinema_sessions", 1);
    office.show(&[HEADER, FIRST]);
    office.later("6m");
    assert_eq!((office.offered(), office.puts()), (vec!["page 20@18 x10 VF".into()], 1));
}

#[test]
fn turning_pages_on_and_off_sells_each_showing_one_way_and_keeps_its_bookings() {
    let mut office = cinema("film_pages = false");
    office.show(&[HEADER, FIRST]);
    office.buy(json!({}));
    office.queue_takes(300);
    office.restart(|site| site.reconfigure("film_pages = false", "film_pages = true"));
    assert_eq!(office.offered(), ["event 20@18 x9"]);
    office.later("6m");
    assert_eq!(office.offered(), ["page 20@18 x9 VF"]);
    office.try_to_book(&office.dates_with(true)[1], json!({ "quantity": 2 })).unwrap();
    office.restart(|site| site.reconfigure("film_pages = true", "film_pages = false"));
    assert_eq!(office.offered(), ["event 20@18 x7"]);
    assert_eq!((office.sell_out(), office.cancelled()), (7, 0));
}

#[test]
fn a_lost_state_finds_its_pages_again() {
    let mut office = with_pages(&[HEADER, FIRST, SECOND]);
    office.book("Le Phare 20@18", 2);
    office.book("Le Phare 21@18", 1);
    office.save(&[HEADER, FIRST, THIRD]);
    office.restart(Site::lose_state);
    assert_eq!(office.offered(), ["page 20@18 x8 VF"]);
    office.later("16m");
    assert_eq!(office.offered(), ["page 20@18 x8 VF", "page 22@18 x6 VF"]);
    assert_eq!((office.platform.events().len(), office.cancelled()), (1, 0));
}

#[test]
fn a_page_that_has_another_softwares_showings_is_left_alone() {
    let office = cinema("film_pages = true");
    let theirs = json!({ "venueId": 41, "offers": [{
        "filmId": "visa:990001", "priceCategories": [{ "idAtProvider": "p", "label": "Plein", "price": 900 }],
        "stocks": [{ "idAtProvider": "s", "beginningDatetime": "2031-03-25T18:00:00Z", "quantity": 3, "priceCategoryIdAtProvider": "p", "features": ["VF"] }],
    }] });
    office.platform.call("PUT", "/public/offers/v1/events/cinema_sessions", theirs);
    office.show(&[HEADER, FIRST]).says("other software");
    assert_eq!(office.offered(), ["event 20@18 x10", "page 25@18 x3 VF"]);
}

#[test]
fn a_wrong_number_does_not_sell_another_film() {
    let office = with_pages(&[HEADER, "Goémon;990001;1;20@18h;VF;10;7;"]);
    assert_eq!(office.offered(), ["event 20@18 x10"]);
    office.site.run("status").says("Le Phare");
}

#[test]
fn the_showings_that_a_page_has_no_room_for_are_an_ordinary_event() {
    let row = |rank: u32| format!("Le Phare;990001;{rank};{}@18h;VF;1;{rank};", 15 + rank);
    let export: Vec<_> = [HEADER.into()].into_iter().chain((1..=11).map(row)).collect();
    let office = with_pages(&Vec::from_iter(export.iter().map(String::as_str)));
    office.later("2m");
    let offered = office.offered();
    assert_eq!(
        (offered.len(), &*offered[0], &*offered[1]),
        (11, "event 26@18 x1", "page 16@18 x1 VF")
    );
}

#[test]
fn pages_need_tickets_for_the_whole_key_and_check_says_what_else_to_know() {
    let cinema = Cinema::new("film_pages = true");
    cinema.site.run("check").exits(1).says("tickets = true");
    cinema.site.reconfigure("film_pages = true", "film_pages = true\ntickets = true");
    cinema.site.reconfigure("[passculture]", "[passculture]\nhmac_key = 'k'");
    cinema.site.run(&format!("ticket register http://127.0.0.1:9 --venue {SIRET}")).exits(0);
    cinema.site.run("ticket register billets.example.org").exits(1).says("https://");
    cinema.show(&[HEADER, FIRST]).says("without `--venue`");
    assert_eq!(cinema.on_sale(), ["Le Phare 20@18 x10"]);
    let check = cinema.site.run("check").exits(1).says("without `--venue`");
    check.says("beta").says("Boost, Ciné Office, CGR or EMS");
}

#[test]
fn a_request_that_would_put_an_old_hour_or_price_back_sells_neither() {
    for changed in ["Le Phare;990 001;1;24@18h;VF;10;7;", "Le Phare;990 001;1;20@18h;VF;10;12;"] {
        let office = with_pages(&[HEADER, FIRST]);
        office.queue_takes(90);
        office.show(&[HEADER, FIRST, SECOND]);
        office.show(&[HEADER, changed, SECOND]);
        office.site.wait("31s");
        let date = office.dates_with(true).remove(0);
        let as_it_was = (&json!("2031-03-20T18:00:00Z"), &json!(700));
        assert_eq!((&date["beginningDatetime"], &date["priceCategory"]["price"]), as_it_was);
        assert!(office.try_to_book(&date, json!({})).is_none());
        office.later("2m");
        assert_eq!(office.sell_out(), 10 + 8);
    }
}

#[test]
fn the_bookings_of_a_rejected_page_keep_their_seats() {
    let office = with_pages(&[HEADER, FIRST]);
    office.buy(json!({ "quantity": 2 }));
    let page = office.platform.events().remove(0);
    office
        .platform
        .control(&format!("offers/{}/moderate", page["id"]), json!({ "status": "REJECTED" }));
    office.site.run("push --verify").exits(0);
    assert_eq!(office.sell_out(), 8);
}

#[test]
fn a_booked_date_that_someone_else_deletes_is_told_and_its_tickets_are_void() {
    let office = with_pages(&[HEADER, FIRST]);
    let booking = office.buy(json!({}));
    office.later("11m");
    let (page, date) = (office.platform.events().remove(0), office.dates_with(true).remove(0));
    let path = format!("/public/offers/v1/events/{}/dates/{}", page["id"], date["id"]);
    office.platform.call("DELETE", &path, Value::Null);
    office.later("11m");
    assert_eq!(office.incidents(), ["push_refused/deleted"]);
    office.site.run(&format!("ticket check {}", barcode(&booking))).exits(12);
    assert_eq!(office.offered(), ["page 20@18 x10 VF"]);
}
