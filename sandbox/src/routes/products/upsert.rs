//! Books and records by EAN, many at a time, in the background.

use serde_json::{Value, json};

use super::check_limit;
use crate::form::Form;
use crate::routes::offers::read_location;
use crate::wire::{Outcome, Reply};
use crate::world::World;
use crate::world::jobs::Job;
use crate::world::offer::{Fields, Location};
use crate::world::product::{Line, Product, Publication};
use crate::world::stock::Stock;

const LINES_IN_A_JOB: usize = 35;

impl World {
    pub(super) fn upsert(&mut self, body: &Value) -> Outcome {
        let (form, now) = (Form::new(body), self.now());
        form.strict(&["location", "products"]).required(&["location", "products"]);
        let location = read_location(&form);
        let line = |product: &Form| {
            product.strict(&[
                "ean",
                "stock",
                "publicationDatetime",
                "bookingAllowedDatetime",
                "externalTicketOfficeUrl",
            ]);
            let ean = product.required(&["ean", "stock"]).text("ean", 13..=13);
            // `stock` is lax: a misspelt quantity is an absent one, which means unlimited.
            let stock = product.object("stock")?;
            let (left, limit) =
                (stock.quantity("quantity"), stock.future("bookingLimitDatetime", now));
            let price = stock.required(&["price"]).integer("price", 0..=30_000)?;
            let publication = Publication::read(product, now);
            check_limit(product, &publication, limit);
            Some(Line { ean: ean?.into(), price, left, limit, publication })
        };
        let lines = form.objects("products", 500).iter().filter_map(line).collect();
        form.finish()?;
        let job = Job::Upsert(self.locate(location)?, lines);
        self.jobs.push(job, now);
        Reply::done()
    }

    /// Whatever a job will not take, it skips in silence; but one price too high undoes it all.
    pub(in crate::routes) fn run_upsert(&mut self, location: &Location, lines: &[Line]) {
        for job in lines.chunks(LINES_IN_A_JOB) {
            let taken: Vec<_> = job.iter().filter(|line| self.takes(location, line)).collect();
            if taken.iter().all(|line| self.require_under_cap(location.venue, line.price).is_ok()) {
                taken.into_iter().for_each(|line| self.write_line(location, line));
            }
        }
    }

    /// The catalogue has no say over an offer that exists.
    fn takes(&self, location: &Location, line: &Line) -> bool {
        match self.products.with_ean(location.venue, &line.ean).next() {
            Some(product) => !product.is_rejected,
            None => self.products.list_of(&line.ean) == "available",
        }
    }

    fn write_line(&mut self, location: &Location, line: &Line) {
        let known = self.products.with_ean(location.venue, &line.ean).next().cloned();
        let stock = known.as_ref().and_then(|product| product.stock.clone());
        let mut stock = stock.unwrap_or_else(|| Stock::unlimited(self.next_id()));
        let mut product = known.unwrap_or_else(|| {
            let (id, publication) = (self.next_id(), line.publication.clone());
            let fields = Fields::of(&json!({ "name": self.products.titles.get(&line.ean) }));
            Product { fields, ..Product::new(id, location.clone(), &line.ean, publication) }
        });
        // The server takes a total of 0 for no quantity at all, and so for no change.
        let seems_unchanged = (stock.total, line.left) == (Some(0), None)
            && (product.price, stock.limit) == (line.price, line.limit);
        if !seems_unchanged {
            stock.leave(line.left);
        }
        stock.limit = line.limit;
        (product.stock, product.price, product.is_by_hand) = (Some(stock), line.price, false);
        (product.location, product.publication) = (location.clone(), line.publication.clone());
        self.products.save(product);
    }
}
