//! Films, scores and audio books, which the upsert skips.

use serde_json::Value;

use super::*;

const PRODUCTS: &str = "/public/offers/v1/products";
const EDIT: &str = "PATCH /public/offers/v1/products";

/// The sandbox's catalogue has these as neither books nor records.
fn dvd(n: u64) -> String {
    adapters::Ean::with_check_digit(300_000_000_000 + n).to_string()
}

/// One book, and `(film, copies)`.
fn export(films: &[(u64, u32)]) -> String {
    let row = |&(film, copies): &(u64, u32)| format!("{};{copies};15;Film {film};DVD\n", dvd(film));
    let rows: String = films.iter().map(row).collect();
    format!("EAN;Stock;Prix;Titre;Support\n{};1;5;Un roman;Livre\n{rows}", ean(1))
}

#[track_caller]
fn sell_films(site: &Site, films: &[(u64, u32)]) -> Run {
    site.publish(&export(films));
    site.run("push").exits(0)
}

fn offers_of(platform: &Platform, code: &str) -> Vec<Value> {
    let mut all = platform.list(&format!("{PRODUCTS}?venueId=41"), "products");
    all.retain(|offer| offer["categoryRelatedFields"]["ean"] == code);
    all
}

#[track_caller]
fn offer(platform: &Platform, film: u64) -> Value {
    let [offer] = offers_of(platform, &dvd(film)).try_into().expect("one offer");
    offer
}

#[track_caller]
fn bookable(platform: &Platform, film: u64) -> u64 {
    let offer = offer(platform, film);
    let count = |key| offer["stock"][key].as_u64().unwrap();
    if offer["status"] == "ACTIVE" { count("quantity") - count("bookedQuantity") } else { 0 }
}

fn book_film(platform: &Platform, film: u64) -> String {
    platform.book(json!({ "ean": dvd(film) }))
}

fn writes(platform: &Platform) -> Vec<String> {
    platform.requests().into_iter().filter(|request| !request.starts_with("GET")).collect()
}

/// What the shop would type in the pro space, with 7 copies.
fn by_hand(film: u64) -> Value {
    json!({
        "venueId": 41, "ean": dvd(film), "category": "SUPPORT_PHYSIQUE_FILM",
        "name": "À la main", "price": 900, "quantity": 7,
    })
}

fn moderate(platform: &Platform, film: u64, status: &str) {
    let path = format!("offers/{}/moderate", offer(platform, film)["id"]);
    platform.control(&path, json!({ "status": status }));
}

#[test]
fn only_what_the_catalogue_leaves_to_us_gets_an_offer_of_its_own() {
    let (site, platform) = shop();
    let (score, long) = ("9790260000438", format!("Coffret 1234567890123 {}", "é".repeat(100)));
    let lists = json!({ ean(2): "notFound", dvd(2): "notCompliantWithCgu" });
    platform.control("catalogue", lists);
    let rows = [
        format!("{};2;19,90;{long};Blu-ray", dvd(1)),
        format!("{score};1;12;Gymnopédies;"),
        format!("{};3;22;Germinal;Livre audio", ean(2)),
        format!("{};4;22;Nana;Livre audio", ean(3)),
        format!("{};1;15;Interdit;DVD", dvd(2)),
        format!("{};0;15;Épuisé;DVD", dvd(3)),
        format!("{};1;15;;DVD", dvd(4)),
    ];
    site.publish(&format!("EAN;Stock;Prix;Titre;Support\n{}\n", rows.join("\n")));
    site.run("push --dry-run").exits(0).says(&format!("{}  2 at 19.90", dvd(1)));
    assert_eq!(writes(&platform), [""; 0]);
    site.run("push")
        .exits(0)
        .says("4 references sent")
        .says("terms exclude")
        .says("its title and its kind");

    let made = [&dvd(1), score, &ean(2), &ean(3)].map(|code| offers_of(&platform, code).remove(0));
    assert_eq!(
        made.each_ref().map(|offer| offer["categoryRelatedFields"]["category"].as_str().unwrap()),
        ["SUPPORT_PHYSIQUE_FILM", "PARTITION", "LIVRE_AUDIO_PHYSIQUE", "LIVRE_PAPIER"]
    );
    assert_eq!(
        (&made[1]["name"], &made[0]["stock"]["price"]),
        (&json!("Gymnopédies"), &json!(1990))
    );
    let venue = platform.get(&format!("/public/offers/v1/venues/{SIRET}"));
    for (key, flag) in venue["accessibility"].as_object().unwrap() {
        assert_eq!(made[0]["accessibility"][key], *flag == true, "{key}");
    }
    assert!([2, 3, 4].iter().all(|&film| offers_of(&platform, &dvd(film)).is_empty()));

    platform.requests();
    site.wait("20m");
    site.run("push --verify").exits(0).omits("drift");
    assert_eq!(writes(&platform), [""; 0]);
}

#[test]
fn a_title_and_a_kind_are_needed_only_to_make_the_offer() {
    let (site, platform) = shop();
    let bare = |copies| format!("EAN;Stock;Prix\n{};1;5\n{};{copies};15\n", ean(1), dvd(1));
    platform.control("catalogue", json!({ dvd(1): "notFound" }));
    site.publish(&bare(3));
    site.run("push").exits(0).says("export its title and its kind");
    sell_films(&site, &[(1, 3)]);
    assert_eq!(bookable(&platform, 1), 3);
    for copies in [2, 0, 4] {
        site.publish(&bare(copies));
        site.run("push").exits(0).omits("its kind");
        assert_eq!(bookable(&platform, 1), copies);
    }
    site.lose_state();
    site.publish(&bare(1));
    site.run("push").exits(0);
    assert_eq!(bookable(&platform, 1), 1);
}

#[test]
fn a_booked_film_is_held_and_stays_shut_once_it_has_left_the_export() {
    let (site, platform) = shop();
    sell_films(&site, &[(1, 2)]);
    platform.requests();
    let token = book_film(&platform, 1);
    site.wait("11m");
    sell_films(&site, &[(1, 2)]);
    assert_eq!((writes(&platform), bookable(&platform, 1)), (vec![], 1));

    sell_films(&site, &[]);
    assert_eq!(platform.booking_statuses(), ["CONFIRMED"]);
    site.wait("10m");
    cancel(&platform, &token);
    assert_eq!(bookable(&platform, 1), 0, "even if we are never heard from again");
    sell_films(&site, &[(1, 3)]);
    site.wait("1h");
    assert_eq!(bookable(&platform, 1), 3);
}

#[test]
fn a_booking_that_crosses_an_edit_is_deducted_by_the_same_push() {
    let (site, platform) = shop();
    sell_films(&site, &[(1, 3)]);
    let booking =
        json!({ "fault": "meanwhile", "on": EDIT, "control": "book", "body": { "ean": dvd(1) } });
    platform.control("faults", json!([booking]));
    sell_films(&site, &[(1, 2)]);
    assert_eq!(bookable(&platform, 1), 1);
}

#[test]
fn a_creation_of_unknown_fate_makes_one_offer_which_is_then_tended() {
    for (fault, copies) in
        [("lost_reply", 1), ("lost_reply", 0), ("late_error", 2), ("lost_request", 2)]
    {
        let (site, platform) = shop();
        sell_films(&site, &[]);
        site.publish(&export(&[(1, 2)]));
        platform.inject(fault, "POST", 1);
        site.run("push").exits(1);
        sell_films(&site, &[(1, copies)]);
        assert_eq!(bookable(&platform, 1), u64::from(copies), "{fault}");
    }
}

#[test]
fn nothing_is_made_without_a_look() {
    let (site, platform) = shop();
    sell_films(&site, &[]);
    site.publish(&export(&[(1, 2)]));
    platform.inject("server_error", "check_availability", ALWAYS);
    platform.requests();
    site.run("push").exits(1);
    assert_eq!(writes(&platform), [""; 0]);
}

#[test]
fn a_lost_or_restored_state_finds_its_offers_again() {
    for is_restored in [false, true] {
        let (site, platform) = shop();
        sell_films(&site, &[]);
        site.run("backup saved").exits(0);
        sell_films(&site, &[(1, 3), (2, 1)]);
        book_film(&platform, 1);
        site.lose_state();
        if is_restored {
            site.run("restore saved").exits(0);
        }
        sell_films(&site, &[(1, 2)]);
        assert_eq!([1, 2].map(|film| bookable(&platform, film)), [1, 0]);
    }
}

#[test]
fn an_offer_that_the_shop_made_is_left_alone_even_in_a_large_first_push() {
    let (site, platform) = shop();
    platform.control("offers", by_hand(1));
    let books: String = (2..5100).map(|book| format!("{};1;5;;\n", ean(book))).collect();
    let untitled = format!("{books}{};1;15;;\n", dvd(1));
    site.publish(&(export(&[(3, 2)]) + &untitled));
    site.run("push").exits(0);
    platform.control("offers", by_hand(2));
    site.publish(&(export(&[(2, 1), (3, 2)]) + &untitled));
    site.run("push").exits(0).says(&format!("{}: it already has an offer", dvd(2)));
    assert_eq!([1, 2, 3].map(|film| bookable(&platform, film)), [7, 7, 2]);
}

#[test]
fn what_the_shop_set_by_hand_stays_until_it_is_republished() {
    let (site, platform) = shop();
    sell_films(&site, &[(1, 3), (2, 3)]);
    let link = json!({ "externalTicketOfficeUrl": "https://example.org/film" });
    platform.control(&format!("offers/{}/edit", offer(&platform, 2)["id"]), link);
    moderate(&platform, 1, "INACTIVE");
    sell_films(&site, &[(1, 2), (2, 2)]).says(&format!("{}: its offer is turned off", dvd(1)));
    assert_eq!(offer(&platform, 1)["status"], "INACTIVE");
    assert_eq!(offer(&platform, 2)["externalTicketOfficeUrl"], "https://example.org/film");
    site.run("push --republish").exits(0);
    assert_eq!(bookable(&platform, 1), 2);
}

#[test]
fn a_refused_edit_stops_no_other_and_is_soon_tried_again() {
    let (site, platform) = shop();
    sell_films(&site, &[(1, 3), (2, 3)]);
    moderate(&platform, 1, "REJECTED");
    sell_films(&site, &[(1, 1), (2, 2)]).says(&dvd(1));
    assert_eq!(bookable(&platform, 2), 2);
    moderate(&platform, 1, "ACTIVE");
    site.wait("11m");
    site.run("push").exits(0);
    assert_eq!(bookable(&platform, 1), 1);
}

#[test]
fn a_zero_goes_before_any_other_change() {
    let (site, platform) = shop();
    sell_films(&site, &[(2, 1)]);
    site.publish(&format!("{}{};1;5;;\n", export(&[(1, 1)]), ean(2)));
    platform.requests();
    site.run("push").exits(0);
    assert_eq!(writes(&platform), [EDIT, UPSERT, &format!("POST {PRODUCTS}")]);
}

#[test]
fn a_withdrawal_a_zeroing_and_a_lease_take_films_off_sale_and_keep_their_bookings() {
    let (site, platform, _webhook) = watched_shop("lease = '3d'");
    sell_films(&site, &[(1, 3)]);
    book_film(&platform, 1);
    site.run(&format!("withdraw {SIRET} --yes")).exits(0);
    assert_eq!(bookable(&platform, 1), 0);
    site.run(&format!("withdraw {SIRET} --undo")).exits(0);
    for _ in 0..4 {
        site.wait("1d");
        sell_films(&site, &[(1, 3)]);
    }
    assert_eq!(bookable(&platform, 1), 2, "the lease is renewed");
    site.wait("73h");
    assert_eq!(bookable(&platform, 1), 0, "the lease has run out");

    sell_films(&site, &[(1, 3)]);
    std::fs::remove_file(site.path("stock.csv")).unwrap();
    site.wait("25h");
    night(&site);
    assert_eq!(
        (bookable(&platform, 1), platform.booking_statuses()),
        (0, vec!["CONFIRMED".into()])
    );
}

#[test]
fn while_bookings_are_unheard_a_film_is_lowered_and_none_is_made() {
    let (site, platform) = shop();
    sell_films(&site, &[(1, 5)]);
    book_film(&platform, 1);
    platform.inject("server_error", POLL, ALWAYS);
    site.publish(&export(&[(1, 3), (2, 1)]));
    site.run("push").exits(1);
    assert_eq!((bookable(&platform, 1), offers_of(&platform, &dvd(2)).len()), (2, 0));
}

#[test]
fn an_offer_whose_stock_went_with_its_last_copy_is_at_zero() {
    let (site, platform) = shop();
    sell_films(&site, &[(1, 2)]);
    sell_films(&site, &[(1, 0)]);
    // pass Culture's own server does this to a stock that is set to 0 with no booking.
    platform.call(
        "PATCH",
        PRODUCTS,
        json!({ "offerId": offer(&platform, 1)["id"], "stock": null }),
    );
    site.wait("20m");
    platform.requests();
    site.run("push --verify").exits(0).omits("drift");
    assert_eq!(writes(&platform), [""; 0]);
    sell_films(&site, &[(1, 1)]);
    assert_eq!(bookable(&platform, 1), 1);
}

#[test]
fn a_refused_creation_is_listed_and_stops_no_other() {
    let (site, platform) = shop();
    sell_films(&site, &[]);
    let made =
        json!({ "fault": "meanwhile", "on": "POST", "control": "offers", "body": by_hand(1) });
    platform.control("faults", json!([made]));
    sell_films(&site, &[(1, 2), (2, 2)]).says(&format!("{}: pass Culture refuses it", dvd(1)));
    assert_eq!([1, 2].map(|film| bookable(&platform, film)), [7, 2]);
}

#[test]
fn each_of_many_films_costs_one_request() {
    let (site, platform) = shop();
    let films = |copies| Vec::from_iter((0..130).map(|film| (film, copies)));
    sell_films(&site, &films(2));
    assert_eq!(writes(&platform).len(), 1 + 130);
    site.lose_state();
    sell_films(&site, &films(0));
    assert_eq!(writes(&platform), [EDIT; 130]);
    assert!((0..130).all(|film| bookable(&platform, film) == 0));
}
