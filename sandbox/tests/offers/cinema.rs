//! `PUT /events/cinema_sessions`.

use serde_json::{Value, json};

use crate::api::{Api, accessibility, with};

const ROUTE: &str = "events/cinema_sessions";

fn cinema() -> Api {
    let api = Api::new();
    api.control("films", json!({ "filmId": "visa:990001", "title": "Le Phare" }));
    api.control("films", json!({ "filmId": "allocine_id:7", "title": "La Baie" }));
    api
}

fn showing(id: &str, day: u8, left: i64) -> Value {
    json!({
        "idAtProvider": id, "beginningDatetime": format!("2031-03-{day:02}T19:45:00Z"), "quantity": left,
        "priceCategoryIdAtProvider": "jeune", "features": ["VO", "3D"],
    })
}

fn prices(price: i64) -> Value {
    json!({ "priceCategories": [{ "idAtProvider": "jeune", "label": "Jeune", "price": price }] })
}

fn film(showings: &[Value]) -> Value {
    with(json!({ "filmId": "visa:990001", "stocks": showings }), prices(550))
}

fn other_film() -> Value {
    with(film(&[showing("z", 20, 5)]), json!({ "filmId": "allocine_id:7" }))
}

fn put(api: &Api, films: &[Value]) {
    assert_eq!(
        api.send("PUT", ROUTE, json!({ "venueId": 41, "offers": films })),
        (204, Value::Null)
    );
}

/// Of the first film, with what the API does not show.
fn offer(api: &Api) -> Value {
    let id = api.get("events?idsAtProvider=visa:990001%2541")["events"][0]["id"].take();
    api.get(&format!("/sandbox/events/{id}"))
}

fn count(api: &Api) -> usize {
    api.get("events")["events"].as_array().unwrap().len()
}

fn book(api: &Api, index: usize) -> Value {
    let date = offer(api)["dates"][index]["id"].take();
    api.control("book", json!({ "dateId": date }));
    date
}

#[test]
fn the_schema_refuses_the_whole_request() {
    let api = cinema();
    let one = |changes| json!([film(&[with(showing("a", 12, 5), changes)])]);
    for (offers, refusal) in [
        (json!([]), "400 offers"),
        (json!([film(&[]), film(&[])]), "400 offers"),
        (json!([with(film(&[]), json!({ "filmId": "990001" }))]), "400 offers.0.filmId"),
        (
            json!([with(film(&[]), json!({ "priceCategories": [] }))]),
            "400 offers.0.priceCategories",
        ),
        (json!([film(&[showing("a", 12, 5), showing(" a ", 13, 5)])]), "400 offers.0.stocks"),
        (one(json!({ "priceCategoryIdAtProvider": "plein" })), "400 offers.0"),
        (one(json!({ "quantity": "unlimited" })), "400 offers.0.stocks.0.quantity"),
        (one(json!({ "features": ["VF", "VO"] })), "400 offers.0.stocks.0.features"),
        (one(json!({ "features": ["VO", "VOST"] })), "400 offers.0.stocks.0.features"),
        (one(json!({ "screen": 1 })), "400 offers.0.stocks.0.screen"),
        (
            one(json!({ "beginningDatetime": "2031-03-01T09:59:00Z" })),
            "400 offers.0.stocks.0.beginningDatetime",
        ),
        (json!([with(film(&[]), json!({ "address": { "id": 12 } }))]), "404 global"),
    ] {
        assert_eq!(api.refusal("PUT", ROUTE, json!({ "venueId": 41, "offers": offers })), refusal);
    }
}

#[test]
fn a_new_film_takes_after_the_catalogue() {
    let api = cinema();
    let unknown = with(film(&[]), json!({ "filmId": "visa:1" }));
    let outdoors = api.ok(
        "POST",
        "addresses",
        json!({ "street": "1 quai Est", "city": "Brest", "postalCode": "29200" }),
    );
    let elsewhere = with(film(&[]), json!({ "address": { "id": outdoors["id"] } }));
    put(&api, &[film(&[showing("a", 12, 5)]), unknown, elsewhere]);
    assert_eq!(count(&api), 2);
    assert_eq!(
        api.get("events")["events"][1]["idAtProvider"],
        format!("visa:990001%41%{}", outdoors["id"])
    );
    let offer = offer(&api);
    assert_eq!(
        [&offer["name"], &offer["filmId"], &offer["status"]],
        ["Le Phare", "visa:990001", "ACTIVE"]
    );
    assert_eq!([&offer["enableDoubleBookings"], &offer["hasTicket"]], [true, false]);
    assert_eq!(offer["accessibility"], accessibility(false));
    assert_eq!(offer["dates"][0]["features"], json!(["3D", "VO"]));
    assert_eq!(api.get(&format!("events/{}/dates", offer["id"]))["dates"][0].get("features"), None);
}

#[test]
fn a_known_showing_is_overwritten_but_for_its_price() {
    let api = cinema();
    put(&api, &[with(film(&[showing("a", 12, 5)]), json!({ "enableDoubleBookings": false }))]);
    let id = book(&api, 0);
    let moved = with(showing("a", 14, 2), json!({ "features": ["VF"] }));
    put(&api, &[with(film(&[moved, showing("b", 15, 2)]), prices(700))]);
    let offer = offer(&api);
    let date = &offer["dates"][0];
    assert_eq!(
        [&date["id"], &date["quantity"], &date["features"]],
        [&id, &json!(3), &json!(["VF"])]
    );
    assert_eq!(
        [&date["beginningDatetime"], &date["bookingLimitDatetime"]],
        ["2031-03-14T19:45:00Z"; 2]
    );
    assert_eq!(
        [&date["price"], &date["priceCategory"]["price"], &offer["dates"][1]["price"]],
        [550, 700, 700]
    );
    assert_eq!(offer["enableDoubleBookings"], true);
    book(&api, 0);
    let category =
        format!("events/{}/price_categories/{}", offer["id"], date["priceCategory"]["id"]);
    api.ok("PATCH", &category, json!({ "price": 800 }));
    book(&api, 0);
    assert_eq!([&api.bookings()[1]["price"], &api.bookings()[2]["price"]], [550, 800]);
}

#[test]
fn a_missing_showing_is_deleted_and_a_missing_film_is_not() {
    let api = cinema();
    let office = api.listen(&["bookingUrl", "cancelUrl"]);
    put(&api, &[film(&[showing("a", 12, 5)])]);
    office.answers(200, json!({ "tickets": [{ "barcode": "A" }], "remainingQuantity": 4 }));
    let date = book(&api, 0);
    put(&api, &[other_film()]);
    assert_eq!(api.bookings()[0]["status"], "CONFIRMED");
    put(&api, &[film(&[])]);
    assert_eq!(api.bookings()[0]["status"], "CANCELLED");
    assert_eq!(office.paths(), ["/bookingUrl"]);
    put(&api, &[film(&[showing("a", 12, 5)])]);
    assert!(offer(&api)["dates"][0]["id"].as_i64() > date.as_i64());
}

#[test]
fn the_urls_of_the_venue_give_no_tickets() {
    let api = cinema();
    let office = api.listen(&[]);
    api.ok(
        "PATCH",
        "/public/providers/v1/venues/41",
        json!({ "bookingUrl": office.url, "cancelUrl": office.url }),
    );
    put(&api, &[film(&[])]);
    assert_eq!(offer(&api)["hasTicket"], false);
}

#[test]
fn one_fault_drops_the_request() {
    let api = cinema();
    put(&api, &[film(&[showing("past", 1, 5), showing("deleted", 12, 5)])]);
    let date = book(&api, 1);
    api.ok("DELETE", &format!("events/{}/dates/{date}", offer(&api)["id"]), Value::Null);
    api.control("advance", json!({ "hours": 24 }));
    for (id, offers) in [("past", 1), ("deleted", 1), ("new", 2)] {
        put(&api, &[other_film(), film(&[showing(id, 13, 5)])]);
        assert_eq!(count(&api), offers, "{id}");
    }
    assert_eq!(offer(&api)["dates"][0]["idAtProvider"], "past");
}

#[test]
fn jobs_are_late_lost_or_overtaken() {
    let api = cinema();
    let send = |left| put(&api, &[film(&[showing("a", 12, left)])]);
    let left = || offer(&api)["dates"][0]["quantity"].take();
    api.control(
        "faults",
        json!([{ "fault": "lost_job", "on": "PUT" }, { "fault": "overtaken_job", "on": "PUT" }]),
    );
    send(1);
    send(2);
    assert_eq!(count(&api), 0);
    send(3);
    assert_eq!(left(), 2);
    api.control("settings", json!({ "jobDelaySeconds": 30 }));
    send(4);
    assert_eq!(left(), 2);
    api.control("advance", json!({ "minutes": 1 }));
    assert_eq!(left(), 4);
}

#[test]
fn an_edit_leaves_the_film_alone() {
    let api = cinema();
    put(&api, &[film(&[])]);
    let path = format!("events/{}", offer(&api)["id"]);
    let edited = api.ok(
        "PATCH",
        &path,
        json!({ "description": "A", "eventDuration": 90, "accessibility": accessibility(true) }),
    );
    assert!(edited["description"].is_null() && edited["eventDuration"].is_null());
    assert_eq!(edited["accessibility"], accessibility(true));
    let fields = json!({ "categoryRelatedFields": { "category": "SEANCE_CINE", "author": "B" } });
    assert_eq!(api.refusal("PATCH", &path, fields), "400 global");
}

#[test]
fn a_link_to_a_cinema_system_stops_bookings() {
    let api = cinema();
    put(&api, &[film(&[showing("a", 12, 5)])]);
    api.control("settings", json!({ "linkedToCinemaSystem": true }));
    let offer = offer(&api);
    assert_eq!(offer["status"], "ACTIVE");
    assert_eq!(
        api.refusal("POST", "/sandbox/book", json!({ "dateId": offer["dates"][0]["id"] })),
        "400 global"
    );
}
