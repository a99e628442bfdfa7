//! Addresses, and the optional fields of an event.

use serde_json::{Value, json};

use crate::api::{Api, accessibility, at, with};

fn event(changes: Value) -> Value {
    let event = json!({
        "name": "Un été", "hasTicket": false, "location": at(41), "accessibility": accessibility(true),
        "categoryRelatedFields": { "category": "SPECTACLE_REPRESENTATION", "showType": "OTHER" },
        "bookingContact": "accueil@example.org", "priceCategories": [{ "label": "Plein", "price": 25_000 }],
    });
    with(event, changes)
}

fn path_of(event: &Value) -> String {
    format!("events/{}", event["id"])
}

fn dates(event: &Value, limit: &str) -> Value {
    json!({ "dates": [{
        "beginningDatetime": "2031-03-20T19:00:00Z", "bookingLimitDatetime": limit, "quantity": 5,
        "priceCategoryId": event["priceCategories"][0]["id"],
    }] })
}

fn address(street: &str) -> Value {
    json!({ "street": street, "city": "Brest", "postalCode": "29200" })
}

#[test]
fn an_address_is_made_once() {
    let api = Api::new();
    let search = || api.get("addresses/search?street=1+quai+est&city=BREST&postalCode=29200");
    assert_eq!(search()["addresses"], json!([]));
    let made = api.ok("POST", "addresses", address("1 quai Est"));
    assert_eq!(api.ok("POST", "addresses", address(" 1  QUAI est")), made);
    assert_eq!(api.get(&format!("addresses/{}", made["id"])), made);
    assert_eq!(search()["addresses"], json!([made]));
    assert_eq!(api.refusal("GET", "addresses/12", Value::Null), "404 address");
}

#[test]
fn an_unknown_address_needs_its_point() {
    let api = Api::new();
    let farm = |point| with(address("Lieu-dit Kerbrat"), point);
    assert_eq!(api.refusal("POST", "addresses", farm(json!({}))), "400 __root__");
    assert_eq!(
        api.refusal("POST", "addresses", farm(json!({ "latitude": 48.4 }))),
        "400 longitude"
    );
    let made = api.ok("POST", "addresses", farm(json!({ "latitude": 48.4, "longitude": -4.5 })));
    assert!(made["banId"].is_null() && made["latitude"] == 48.4);
}

#[test]
fn an_event_may_be_elsewhere() {
    let api = Api::new();
    let id = api.ok("POST", "addresses", address("1 quai Est"))["id"].take();
    let there =
        json!({ "type": "address", "venueId": 41, "addressId": id, "addressLabel": "Halle" });
    let located = |changes| json!({ "location": with(there.clone(), changes) });
    let made = api.ok("POST", "events", event(located(json!({}))));
    assert_eq!(made["location"], there);
    let path = path_of(&made);
    for (changes, refusal) in [
        (json!({ "addressId": 12 }), "404 location.AddressLocation.addressId"),
        (json!({ "label": "A" }), "400 location.AddressLocation.label"),
        (json!({ "venueId": 42 }), "400 location.venueId"),
    ] {
        assert_eq!(api.refusal("PATCH", &path, located(changes)), refusal);
    }
    let added = api.ok("POST", &format!("{path}/dates"), dates(&made, "2031-03-20T19:00:00Z"));
    api.control("book", json!({ "dateId": added["dates"][0]["id"] }));
    assert_eq!(api.bookings()[0]["offerAddress"], "1 quai Est");
    assert_eq!(api.ok("PATCH", &path, located(json!({ "addressId": 41 })))["location"], at(41));
}

#[test]
fn a_category_keeps_its_own_fields() {
    let api = Api::new();
    let show = |fields| json!({ "categoryRelatedFields": with(json!({ "category": "SPECTACLE_REPRESENTATION" }), fields) });
    for fields in [json!({}), json!({ "showType": "THEATRE-BALLET" })] {
        assert_eq!(
            api.refusal("POST", "events", event(show(fields))),
            "400 categoryRelatedFields.showType"
        );
    }
    let made = api.ok(
        "POST",
        "events",
        event(show(json!({ "showType": "DANSE-BALLET", "speaker": "A" }))),
    );
    let edited = api.ok("PATCH", &path_of(&made), show(json!({ "author": "B", "visa": "1" })));
    let kept = show(json!({ "showType": "DANSE-BALLET", "author": "B" }));
    assert_eq!(edited["categoryRelatedFields"], kept["categoryRelatedFields"]);
}

#[test]
fn links_are_checked() {
    let api = Api::new();
    let path = path_of(&api.ok("POST", "events", event(json!({}))));
    let videos = [
        "https://youtu.be/gone0000000",
        "https://www.youtube.com/shorts/abcdefghijk",
        "https://example.org/abcdefghijk",
    ];
    let links =
        ["http://127.0.0.1/a", "https://me:secret@example.org/", "https://example.org/a/../b"];
    for (key, good, bad) in [
        ("videoUrl", "https://www.youtube.com/watch?v=abcdefghijk&t=3", videos),
        ("externalTicketOfficeUrl", "https://example.org/billets?id=3", links),
    ] {
        assert_eq!(api.ok("PATCH", &path, json!({ key: good }))[key], good);
        for url in bad {
            assert_eq!(api.refusal("PATCH", &path, json!({ key: url })), format!("400 {key}"));
        }
        assert_eq!(api.ok("PATCH", &path, json!({ key: null }))[key], Value::Null);
    }
}

#[test]
fn sales_open_before_they_close() {
    let api = Api::new();
    let opening = |time: Option<&str>| json!({ "bookingAllowedDatetime": time });
    let made = api.ok("POST", "events", event(opening(Some("2031-03-05T10:00:00Z"))));
    let (path, dates_path) = (path_of(&made), format!("{}/dates", path_of(&made)));
    let early = dates(&made, "2031-03-04T10:00:00Z");
    assert_eq!(api.refusal("POST", &dates_path, early), "400 dates.0.bookingLimitDatetime");
    let added = api.ok("POST", &dates_path, dates(&made, "2031-03-10T10:00:00Z"));
    let booking = json!({ "dateId": added["dates"][0]["id"] });
    assert_eq!(api.get(&path)["status"], "PUBLISHED");
    assert_eq!(api.refusal("POST", "/sandbox/book", booking.clone()), "400 global");
    for time in ["2031-02-01T10:00:00Z", "2031-03-11T10:00:00Z"] {
        assert_eq!(api.refusal("PATCH", &path, opening(Some(time))), "400 bookingAllowedDatetime");
    }
    assert_eq!(api.ok("PATCH", &path, opening(None))["status"], "ACTIVE");
    api.control("book", booking);
}

#[test]
fn new_caledonia_has_a_lower_cap() {
    let dear = event(json!({ "location": at(42) }));
    assert_eq!(Api::new().refusal("POST", "events", dear), "400 price23865");
}
