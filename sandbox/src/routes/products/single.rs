//! Films, scores and audio books: one offer a request, with no help from the catalogue.

use serde_json::{Value, json};

use super::{check_limit, is_an_ean};
use crate::form::Form;
use crate::routes::offers::{
    check_fields, check_required, keeping, read_location, require_same_category,
};
use crate::wire::{Outcome, Reply, Time, require};
use crate::world::World;
use crate::world::offer::{EDITABLE, Location};
use crate::world::product::{Product, Publication};
use crate::world::stock::Stock;

const CATEGORIES: [&str; 3] = ["SUPPORT_PHYSIQUE_FILM", "PARTITION", "LIVRE_AUDIO_PHYSIQUE"];

/// A `stock`, in which `None` is a field left out.
struct StockEdit {
    price: Option<i64>,
    left: Option<Option<i64>>,
    limit: Option<Option<Time>>,
}

impl StockEdit {
    fn read(stock: &Form, now: Time) -> Self {
        let limit = "bookingLimitDatetime";
        Self {
            price: stock.integer("price", 0..=30_000),
            left: stock.has("quantity").then(|| stock.quantity("quantity")),
            limit: stock.has(limit).then(|| stock.future(limit, now)),
        }
    }
}

/// The EAN is not among the fields that are kept: an edit cannot change it, and does not say so.
fn write_fields(product: &mut Product, body: &Value) -> Result<(), Reply> {
    require(
        body["enableDoubleBookings"] != true,
        "enableDoubleBookings",
        "This category cannot be booked for two",
    )?;
    let has_an_author = body["categoryRelatedFields"]["category"] == "LIVRE_AUDIO_PHYSIQUE";
    product.fields.write(&keeping(body, if has_an_author { &["author"] } else { &[] }));
    Ok(())
}

impl World {
    pub(super) fn create_product(&mut self, body: &Value) -> Outcome {
        let (form, now) = (Form::new(body), self.now());
        check_required(form.strict(&[&EDITABLE[..], &["stock"]].concat()));
        let ean = form.object("categoryRelatedFields").and_then(|fields| {
            let category = fields.required(&["category", "ean"]).text("category", 0..=100);
            let is_known = category.is_some_and(|category| CATEGORIES.contains(&category));
            fields.check(is_known, "category", "unknown category");
            fields.text("ean", 0..=usize::MAX)
        });
        // Lax here, and strict in an edit.
        let stock =
            form.object("stock").map(|stock| StockEdit::read(stock.required(&["price"]), now));
        let is_empty = stock.as_ref().is_some_and(|stock| stock.left == Some(Some(0)));
        form.check(!is_empty, "stock.quantity", "ensure this value is greater than 0");
        let (location, publication) = (read_location(&form), Publication::read(&form, now));
        check_limit(&form, &publication, stock.as_ref().and_then(|stock| stock.limit?));
        check_fields(&form, 90)?;

        let (location, ean) = (self.locate(location)?, ean.unwrap_or_default());
        require(is_an_ean(ean), "ean", "Un EAN a 13 chiffres")?;
        require(
            !self.products.with_ean(location.venue, ean).any(|other| other.is_published(now)),
            "ean",
            "Ce lieu a déjà une offre publiée avec cet EAN",
        )?;
        self.require_free(location.venue, &body["idAtProvider"], None)?;
        let mut product = Product::new(self.next_id(), location, ean, publication);
        write_fields(&mut product, body)?;
        if let Some(stock) = stock {
            self.write_stock(&mut product, stock)?;
        }
        self.keep(product)
    }

    pub(super) fn edit_product(&mut self, body: &Value) -> Outcome {
        let (form, now) = (Form::new(body), self.now());
        form.strict(&[&EDITABLE[..], &["offerId", "stock", "isActive"]].concat());
        let (id, is_active) = (form.required(&["offerId"]).id("offerId"), form.flag("isActive"));
        let stock = form.object("stock").map(|stock| {
            StockEdit::read(stock.strict(&["price", "quantity", "bookingLimitDatetime"]), now)
        });
        let (location, sent) = (read_location(&form), Publication::read(&form, now));
        check_limit(&form, &sent, stock.as_ref().and_then(|stock| stock.limit?));
        form.object("categoryRelatedFields");
        check_fields(&form, 140)?;

        let before = (id.and_then(|id| self.products.get(id)).cloned())
            .ok_or_else(|| Reply::listed(404, "offerId", "No product has this id"))?;
        require(
            CATEGORIES.contains(&before.category()),
            "product.subcategory",
            "Books and records cannot be edited here",
        )?;
        require_same_category(body, &before.fields)?;
        require(
            !before.is_by_hand || body["idAtProvider"].is_null(),
            "idAtProvider",
            "An offer that has no provider cannot have an `idAtProvider`",
        )?;
        self.require_free(before.location.venue, &body["idAtProvider"], id)?;

        let mut product = before.clone();
        product.location = self.relocate(&before.location, location)?;
        write_fields(&mut product, body)?;
        if form.has("publicationDatetime") {
            product.publication.from = sent.from;
        } else if let Some(is_active) = is_active {
            product.publication.from = is_active.then_some(now);
        }
        if form.has("bookingAllowedDatetime") {
            product.publication.bookable_from = sent.bookable_from;
        }
        if form.has("externalTicketOfficeUrl") {
            product.publication.link = sent.link;
        }
        match stock {
            Some(stock) => self.write_stock(&mut product, stock)?,
            None if form.has("stock") => product.stock = None,
            None => {}
        }
        require(
            !before.is_rejected || product.json(now) == before.json(now),
            "global",
            "Les offres refusées ne sont pas modifiables",
        )?;
        if let (Some(deleted), None) = (&before.stock, &product.stock) {
            self.cancel_bookings_of(deleted.id);
        }
        self.keep(product)
    }

    /// As the shop would in the pro space.
    pub(in crate::routes) fn create_by_hand(&mut self, body: &Value) -> Outcome {
        let (form, now) = (Form::new(body), self.now());
        form.strict(&["venueId", "ean", "category", "name", "price", "quantity"]);
        form.required(&["venueId", "ean", "category", "price"]);
        let ean = form.typed("ean", "not an EAN", |ean| ean.as_str().filter(|ean| is_an_ean(ean)));
        let fields = json!({
            "name": form.text("name", 1..=140), "categoryRelatedFields": { "category": form.text("category", 1..=100) },
        });
        let (venue, stock) = (form.id("venueId"), StockEdit::read(&form, now));
        form.finish()?;
        let (location, ean) = (Location::at(self.linked(venue)?), ean.unwrap_or_default());
        let mut product =
            Product::new(self.next_id(), location, ean, Publication::read(&form, now));
        product.is_by_hand = true;
        product.fields.write(&fields);
        self.write_stock(&mut product, stock)?;
        self.keep(product)
    }

    fn write_stock(&mut self, product: &mut Product, edit: StockEdit) -> Result<(), Reply> {
        require(product.stock.is_some() || edit.price.is_some(), "stock.price", "field required")?;
        product.price = edit.price.unwrap_or(product.price);
        self.require_under_cap(product.location.venue, product.price)?;
        require(
            product.publication.precedes(edit.limit.flatten()),
            "bookingLimitDatetime",
            "The booking limit cannot precede the publication or the opening of bookings",
        )?;
        let stock = product.stock.get_or_insert_with(|| Stock::unlimited(self.next_id()));
        stock.limit = edit.limit.unwrap_or(stock.limit);
        if let Some(left) = edit.left {
            stock.leave(left);
        }
        Ok(())
    }

    fn keep(&mut self, product: Product) -> Outcome {
        let reply = product.json(self.now());
        self.products.save(product);
        Reply::ok(reply)
    }
}
