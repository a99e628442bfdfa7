//! Products without the catalogue, and New Caledonia.

use serde_json::{Value, json};

use crate::api::{Api, accessibility, at, with};

const EAN: &str = "3000000000017";

fn disc(changes: Value) -> Value {
    let disc = json!({
        "name": "Le Phare", "idAtProvider": "dvd-1", "location": at(41), "accessibility": accessibility(true),
        "categoryRelatedFields": { "category": "SUPPORT_PHYSIQUE_FILM", "ean": EAN },
        "stock": { "price": 1500, "quantity": 3 },
    });
    with(disc, changes)
}

fn upsert(api: &Api, venue: i64, lines: &[(&str, i64)]) {
    let line = |&(ean, price)| json!({ "ean": ean, "stock": { "price": price, "quantity": 1 } });
    let products: Vec<_> = lines.iter().map(line).collect();
    api.ok("POST", "products/ean", json!({ "location": at(venue), "products": products }));
}

#[test]
fn creation_has_its_rules() {
    let api = Api::new();
    let limit = json!({ "price": 1, "bookingLimitDatetime": "2031-03-02T00:00:00Z" });
    for (changes, refusal) in [
        (json!({ "stock": { "price": 1, "quantity": 0 } }), "400 stock.quantity"),
        (json!({ "name": "é".repeat(91) }), "400 name"),
        (json!({ "name": EAN }), "400 name"),
        (json!({ "enableDoubleBookings": true }), "400 enableDoubleBookings"),
        (
            json!({ "categoryRelatedFields": { "category": "PARTITION" } }),
            "400 categoryRelatedFields.ean",
        ),
        (json!({ "categoryRelatedFields": { "category": "PARTITION", "ean": "12" } }), "400 ean"),
        (
            json!({ "stock": limit, "bookingAllowedDatetime": "2031-03-03T00:00:00Z" }),
            "400 __root__",
        ),
        (json!({ "location": at(7) }), "404 global"),
    ] {
        assert_eq!(api.refusal("POST", "products", disc(changes)), refusal);
    }
    assert_eq!(api.get("products")["products"], json!([]));
}

#[test]
fn an_id_is_taken_for_good_and_an_ean_while_it_is_published() {
    let api = Api::new();
    let id = api.ok("POST", "products", disc(json!({})))["id"].take();
    let other = disc(json!({ "idAtProvider": "dvd-2" }));
    assert_eq!(api.refusal("POST", "products", other.clone()), "400 ean");
    api.ok("PATCH", "products", json!({ "offerId": id, "publicationDatetime": null }));
    assert_eq!(api.refusal("POST", "products", disc(json!({}))), "400 idAtProvider");
    api.ok("POST", "products", other);
    let found = api.get("products?venueId=41&idsAtProvider=dvd-1,none")["products"].take();
    assert_eq!((found.as_array().unwrap().len(), &found[0]["status"]), (1, &json!("INACTIVE")));
    assert_eq!(api.get(&format!("products/ean?venueId=41&eans={EAN}"))["products"][1]["id"], id);
}

#[test]
fn quantity_is_what_is_left_and_no_stock_cancels() {
    let api = Api::new();
    let office = api.listen(&["notificationUrl"]);
    let id = api.ok("POST", "products", disc(json!({})))["id"].take();
    api.control("book", json!({ "ean": EAN }));
    let told = office.calls()[0].json();
    assert_eq!(
        [&told["offer_id_at_provider"], &told["offer_ean"], &told["offer_name"]],
        ["dvd-1", EAN, "Le Phare"]
    );
    let patch = |stock| json!({ "offerId": id, "stock": stock });
    let edited = api.ok("PATCH", "products", patch(json!({ "quantity": 0 })));
    assert_eq!(
        edited["stock"],
        json!({ "price": 1500, "quantity": 1, "bookedQuantity": 1, "bookingLimitDatetime": null })
    );
    assert_eq!(api.bookings()[0]["status"], "CONFIRMED");
    assert_eq!(api.ok("PATCH", "products", patch(Value::Null))["stock"], Value::Null);
    assert_eq!(api.bookings()[0]["status"], "CANCELLED");
    assert_eq!(office.calls()[1].json()["action"], "CANCEL");
    assert_eq!(
        api.refusal("PATCH", "products", patch(json!({ "quantity": 1 }))),
        "400 stock.price"
    );
}

#[test]
fn an_audio_book_waits_thirty_days() {
    let (api, ean) = (Api::new(), "9782000000013");
    let fields = json!({ "category": "LIVRE_AUDIO_PHYSIQUE", "ean": ean });
    api.ok("POST", "products", disc(json!({ "categoryRelatedFields": fields })));
    api.control("book", json!({ "ean": ean }));
    for status in ["CONFIRMED", "CANCELLED"] {
        api.control("advance", json!({ "hours": 16 * 24 }));
        assert_eq!(api.bookings()[0]["status"], status);
    }
}

#[test]
fn each_route_keeps_to_its_categories() {
    let api = Api::new();
    let answer =
        api.get(&format!("products/ean/check_availability?eans={EAN},9790000000018,9791000000039"));
    assert_eq!(answer["rejected"]["subcategoryNotAllowed"], json!([EAN, "9790000000018"]));
    upsert(&api, 41, &[(EAN, 900), ("9790000000018", 900), ("9791000000039", 900)]);
    let products = api.get("products")["products"].take();
    assert_eq!(products.as_array().unwrap().len(), 1);
    let edit = json!({ "offerId": products[0]["id"], "stock": { "quantity": 2 } });
    assert_eq!(api.refusal("PATCH", "products", edit), "400 product.subcategory");
    assert_eq!(api.refusal("PATCH", "products", json!({ "offerId": 1 })), "404 offerId");
}

#[test]
fn the_shop_and_the_moderators_have_their_say() {
    let api = Api::new();
    let office = api.listen(&["notificationUrl"]);
    let by_hand =
        json!({ "venueId": 41, "ean": EAN, "category": "PARTITION", "price": 900, "quantity": 2 });
    let id = api.control("offers", by_hand)["id"].take();
    api.control("book", json!({ "ean": EAN }));
    assert!(office.calls().is_empty());
    let patch = |changes| with(json!({ "offerId": id }), changes);
    assert_eq!(
        api.refusal("PATCH", "products", patch(json!({ "idAtProvider": "a" }))),
        "400 idAtProvider"
    );
    let link = "https://example.org/a";
    api.control(&format!("offers/{id}/edit"), json!({ "externalTicketOfficeUrl": link }));
    let edited = api.ok("PATCH", "products", patch(json!({ "name": "é".repeat(140) })));
    assert_eq!(edited["externalTicketOfficeUrl"], link);
    api.control(&format!("offers/{id}/moderate"), json!({ "status": "REJECTED" }));
    assert_eq!(api.refusal("PATCH", "products", patch(json!({ "name": "B" }))), "400 global");
}

#[test]
fn new_caledonia_has_a_lower_cap() {
    let api = Api::new();
    assert_eq!(api.get("venues/NC0123456001XX")["id"], 42);
    assert_eq!(api.refusal("GET", "venues/NC012345600100", Value::Null), "400 siret");
    let dear = disc(json!({ "location": at(42), "stock": { "price": 20_100 } }));
    assert_eq!(api.refusal("POST", "products", dear), "400 price23865");
    let count =
        |venue| api.get(&format!("products?venueId={venue}"))["products"].as_array().unwrap().len();
    for venue in [41, 42] {
        upsert(&api, venue, &[("9782000000013", 900), ("9782000000020", 20_100)]);
    }
    assert_eq!([count(41), count(42)], [2, 0]);
    upsert(&api, 42, &[("9782000000013", 19_900)]);
    assert_eq!(count(42), 1);
}
