//! Products, and how to read them.
//!
//! `upsert` writes those of the catalogue, and `single` the others.

mod single;
mod upsert;

use std::collections::BTreeMap;

use serde_json::json;

use crate::form::Form;
use crate::wire::{Outcome, Reply, Request, Time, id, require};
use crate::world::World;
use crate::world::product::{Product, Publication};

fn is_an_ean(text: &str) -> bool {
    text.len() == 13 && text.bytes().all(|c| c.is_ascii_digit())
}

fn check_limit(product: &Form, publication: &Publication, limit: Option<Time>) {
    product.check(
        publication.precedes(limit),
        "__root__",
        "The booking limit cannot precede the publication or the opening of bookings",
    );
}

fn eans(request: &Request) -> Result<Vec<&str>, Reply> {
    let mut eans: Vec<_> =
        request.query.get("eans").map_or("", String::as_str).split(',').collect();
    require(eans.len() <= 100, "eans", "Too many EANs")?;
    require(eans.iter().all(|ean| is_an_ean(ean)), "eans", "EAN must be 13 digits")?;
    eans.sort_unstable();
    eans.dedup();
    Ok(eans)
}

impl World {
    pub(super) fn product_routes(&mut self, path: &[&str], request: &Request) -> Outcome {
        match (&*request.method, path) {
            ("POST", ["ean"]) => self.upsert(&request.body),
            ("GET", ["ean", "check_availability"]) => self.check_availability(request),
            ("GET", ["ean"]) => self.look_up_products(request),
            ("GET", []) => self.list_products(request),
            ("GET", [product]) => {
                let missing = || Reply::listed(404, "product_id", "No product has this id");
                Reply::ok(self.products.get(id(product)?).ok_or_else(missing)?.json(self.now()))
            }
            ("POST", []) => self.create_product(&request.body),
            ("PATCH", []) => self.edit_product(&request.body),
            _ => Err(Reply::no_route()),
        }
    }

    fn check_availability(&self, request: &Request) -> Outcome {
        let eans = eans(request)?;
        let list = |name: &str| {
            eans.iter().filter(|ean| self.products.list_of(ean) == name).collect::<Vec<_>>()
        };
        let rejected = ["notFound", "subcategoryNotAllowed", "notCompliantWithCgu"]
            .map(|name| (name, list(name)));
        Reply::ok(json!({ "available": list("available"), "rejected": BTreeMap::from(rejected) }))
    }

    fn look_up_products(&self, request: &Request) -> Outcome {
        let venue = request.integer("venueId")?.ok_or(Reply::bad("venueId", "field required"))?;
        let eans = eans(request)?;
        self.linked(Some(venue))
            .map_err(|_| Reply::listed(404, "venue_id", "The venue could not be found"))?;
        let mut found: Vec<_> =
            eans.iter().flat_map(|ean| self.products.with_ean(venue, ean)).collect();
        found.sort_by_key(|product| -product.id);
        self.reply_with_products(&found)
    }

    fn list_products(&self, request: &Request) -> Outcome {
        let is_wanted = self.filter(request)?;
        let offers = self.products.all().filter(|offer| is_wanted(&offer.location, &offer.fields));
        self.reply_with_products(&request.page(offers.map(|offer| (offer.id, offer)))?)
    }

    fn reply_with_products(&self, products: &[&Product]) -> Outcome {
        let now = self.now();
        let products: Vec<_> = products.iter().map(|product| product.json(now)).collect();
        Reply::ok(json!({ "products": products }))
    }
}
