//! The body of `PUT /events/cinema_sessions`. Every object is strict, and text is trimmed.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::form::Form;
use crate::wire::{Reply, Time};
use crate::world::cinema::{Run, Showing};
use crate::world::offer::Location;

/// Gives the venue, and its films.
pub(super) fn read(body: &Value, now: Time) -> Result<(i64, Vec<Run>), Reply> {
    let form = Form::new(body);
    form.strict(&["venueId", "offers"]).required(&["venueId", "offers"]);
    let (venue, offers) = (form.id("venueId").unwrap_or_default(), form.objects("offers", 250));
    form.check(!offers.is_empty(), "offers", "ensure this is a list of at least 1 item");
    let runs: Vec<_> = offers.iter().filter_map(|offer| run(offer, venue, now)).collect();
    let identities = runs.iter().map(|run| &*run.identity);
    form.check(are_distinct(identities), "offers", "A film is there twice for one place");
    form.finish()?;
    Ok((venue, runs))
}

pub(super) fn film_id<'a>(form: &Form<'a>) -> Option<&'a str> {
    let id = form.trimmed("filmId", 1..=100)?;
    let digits = id.strip_prefix("visa:").or(id.strip_prefix("allocine_id:")).unwrap_or_default();
    let is_valid = !digits.is_empty() && digits.bytes().all(|c| c.is_ascii_digit());
    form.check(is_valid, "filmId", "string does not match regex");
    Some(id)
}

fn run(offer: &Form, venue: i64, now: Time) -> Option<Run> {
    const FIELDS: [&str; 5] =
        ["filmId", "priceCategories", "stocks", "address", "enableDoubleBookings"];
    let film = film_id(offer.strict(&FIELDS).required(&FIELDS[..3]));
    let takes_duos = offer.flag("enableDoubleBookings").unwrap_or(true);
    let address = offer.object("address").and_then(|address| {
        let label = address.strict(&["id", "label"]).trimmed("label", 1..=200).map(String::from);
        Some(Location { venue, address: address.required(&["id"]).id("id")?, label })
    });

    let prices = offer.objects("priceCategories", 10);
    offer.check(!prices.is_empty(), "priceCategories", "ensure this is a list of at least 1 item");
    let price_categories: Vec<_> = prices.iter().map(price_category).collect();
    let ids = || price_categories.iter().filter_map(|one| one["idAtProvider"].as_str());
    offer.check(are_distinct(ids()), "priceCategories", "`idAtProvider` must be unique");

    let stocks = offer.objects("stocks", 850);
    let showings: Vec<_> = stocks.iter().filter_map(|stock| showing(stock, now)).collect();
    let own_ids = showings.iter().map(|showing| &*showing.id_at_provider);
    offer.check(are_distinct(own_ids), "stocks", "`idAtProvider` must be unique");
    offer.check_whole(
        showings.iter().all(|showing| ids().any(|id| id == showing.price_category)),
        "A showing has a price category that is not in the list",
    );

    let film = film?;
    let identity = match &address {
        Some(location) => format!("{film}%{venue}%{}", location.address),
        None => format!("{film}%{venue}"),
    };
    let location = address.unwrap_or(Location::at(venue));
    Some(Run { film: film.into(), location, identity, takes_duos, price_categories, showings })
}

fn price_category(item: &Form) -> Value {
    const FIELDS: [&str; 3] = ["idAtProvider", "label", "price"];
    item.strict(&FIELDS).required(&FIELDS);
    json!({
        "idAtProvider": item.trimmed("idAtProvider", 1..=70), "label": item.trimmed("label", 0..=50),
        "price": item.integer("price", 0..=30_000),
    })
}

fn showing(stock: &Form, now: Time) -> Option<Showing> {
    const FIELDS: [&str; 5] =
        ["idAtProvider", "priceCategoryIdAtProvider", "beginningDatetime", "quantity", "features"];
    stock.strict(&FIELDS).required(&FIELDS);
    let [id, price_category] = [FIELDS[0], FIELDS[1]].map(|key| stock.trimmed(key, 1..=70));
    let start = stock.future("beginningDatetime", now);
    let left = stock.integer("quantity", 0..=1_000_000);
    let features =
        stock.typed("features", "Give `VF` or `VO`, and perhaps `3D` and `ICE`", features);
    Some(Showing {
        id_at_provider: id?.into(),
        start: start?,
        left: left?,
        price_category: price_category?.into(),
        features: features?,
    })
}

fn features(list: &Value) -> Option<BTreeSet<String>> {
    let known = |feature: &Value| {
        feature.as_str().filter(|name| ["VF", "VO", "3D", "ICE"].contains(name)).map(String::from)
    };
    let features = list.as_array()?.iter().map(known).collect::<Option<BTreeSet<_>>>()?;
    (features.contains("VF") != features.contains("VO")).then_some(features)
}

fn are_distinct<'a>(mut ids: impl Iterator<Item = &'a str>) -> bool {
    let mut seen = BTreeSet::new();
    ids.all(|id| seen.insert(id))
}
