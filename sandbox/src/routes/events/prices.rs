//! The price categories of an event.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::form::Form;
use crate::wire::{Outcome, Reply, Request, require};
use crate::world::World;

pub(super) fn read(form: &Form) -> Vec<Value> {
    let read = |item: &Form| {
        item.strict(&["label", "price", "idAtProvider"]).required(&["label", "price"]);
        json!({ "label": item.text("label", 1..=50), "price": item.integer("price", 0..=30_000), "idAtProvider": item.text("idAtProvider", 0..=70) })
    };
    form.objects("priceCategories", 50).iter().map(read).collect()
}

pub(super) fn check(existing: &BTreeMap<i64, Value>, new: &[Value]) -> Result<(), Reply> {
    require(
        existing.len() + new.len() <= 50,
        "priceCategories",
        "An offer cannot have more than 50 price categories",
    )?;
    for (index, one) in new.iter().enumerate() {
        let has_its_id = |other: &Value| {
            !one["idAtProvider"].is_null() && other["idAtProvider"] == one["idAtProvider"]
        };
        let is_alike =
            |other: &Value| other["label"] == one["label"] && other["price"] == one["price"];
        require(
            !existing.values().chain(&new[..index]).any(is_alike),
            "priceCategories",
            "The price category already exists",
        )?;
        require(
            !new[..index].iter().any(has_its_id),
            "priceCategories",
            "`idAtProvider` must be unique",
        )?;
        require(
            !existing.values().any(has_its_id),
            "idAtProvider",
            "`idAtProvider` is already taken",
        )?;
    }
    Ok(())
}

impl World {
    pub(super) fn list_price_categories(&mut self, event: i64, request: &Request) -> Outcome {
        let all = self.event(event)?.price_categories.values();
        let wanted: Vec<_> =
            all.filter(|one| request.wants(one["idAtProvider"].as_str())).collect();
        Reply::ok(json!({ "priceCategories": wanted }))
    }

    pub(super) fn create_price_categories(&mut self, event: i64, body: &Value) -> Outcome {
        let form = Form::new(body);
        let new = read(form.strict(&["priceCategories"]).required(&["priceCategories"]));
        form.finish()?;
        check(&self.event(event)?.price_categories, &new)?;
        let venue = self.event(event)?.location.venue;
        self.require_all_under_cap(venue, &new)?;
        Reply::ok(json!({ "priceCategories": self.add_price_categories(event, new)? }))
    }

    /// A price goes to every date of the category that has not started.
    pub(super) fn edit_price_category(&mut self, event: i64, id: i64, body: &Value) -> Outcome {
        let (form, now) = (Form::new(body), self.now());
        let label = form.strict(&["label", "price", "idAtProvider"]).text("label", 1..=50);
        let (price, own_id) =
            (form.integer("price", 0..=30_000), form.text("idAtProvider", 0..=70));
        form.finish()?;
        let venue = self.event(event)?.location.venue;
        self.require_under_cap(venue, price.unwrap_or(0))?;
        let event = self.event(event)?;
        let mut category = (event.price_categories.get(&id).cloned()).ok_or_else(|| {
            Reply::listed(404, "price_category_id", "The price category could not be found")
        })?;
        require(!event.is_rejected(), "global", "Les offres refusées ne sont pas modifiables")?;
        let has_it = |other: &Value| other["id"] != id && other["idAtProvider"].as_str() == own_id;
        require(
            own_id.is_none() || !event.price_categories.values().any(has_it),
            "idAtProvider",
            "`idAtProvider` is already taken",
        )?;
        if let Some(label) = label {
            category["label"] = label.into();
        }
        if form.has("idAtProvider") {
            category["idAtProvider"] = json!(own_id);
        }
        if let Some(price) = price {
            category["price"] = price.into();
            (event.dates.values_mut())
                .filter(|date| date.price_category == id && date.start > now)
                .for_each(|date| date.price = price);
        }
        event.price_categories.insert(id, category.clone());
        Reply::ok(category)
    }

    pub(super) fn require_all_under_cap(
        &self,
        venue: i64,
        price_categories: &[Value],
    ) -> Result<(), Reply> {
        let mut prices = price_categories.iter().filter_map(|one| one["price"].as_i64());
        prices.try_for_each(|price| self.require_under_cap(venue, price))
    }

    pub(super) fn add_price_categories(
        &mut self,
        event: i64,
        mut new: Vec<Value>,
    ) -> Result<Vec<Value>, Reply> {
        for one in &mut new {
            let id = self.next_id();
            one["id"] = id.into();
            self.event(event)?.price_categories.insert(id, one.clone());
        }
        Ok(new)
    }
}
