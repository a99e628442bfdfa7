//! The dates of an event: one start with one price category.

use std::collections::BTreeSet;

use chrono::TimeDelta;
use serde_json::{Value, json};

use crate::form::Form;
use crate::wire::{Outcome, Reply, Request, require};
use crate::world::World;
use crate::world::event::Date;
use crate::world::stock::Stock;

const FIELDS: [&str; 5] =
    ["beginningDatetime", "bookingLimitDatetime", "priceCategoryId", "quantity", "idAtProvider"];
const MOST: usize = 2500;
const TOO_EARLY: &str = "The limit cannot precede the opening of bookings";

impl World {
    pub(super) fn list_dates(&mut self, event: i64, request: &Request) -> Outcome {
        let event = self.event(event)?;
        let dates = event
            .dates
            .iter()
            .filter(|(_, date)| !date.is_deleted && request.wants(date.id_at_provider.as_deref()));
        let page = request.page(dates.map(|(&id, date)| (id, date)))?;
        Reply::ok(
            json!({ "dates": page.into_iter().map(|date| event.date_json(date)).collect::<Vec<_>>() }),
        )
    }

    pub(super) fn create_dates(&mut self, event: i64, body: &Value) -> Outcome {
        let (form, now) = (Form::new(body), self.now());
        let items = form.strict(&["dates"]).required(&["dates"]).objects("dates", MOST);
        let mut read = |item: &Form| {
            item.required(&FIELDS[..4]);
            let (start, limit) =
                (item.future("beginningDatetime", now), item.future("bookingLimitDatetime", now));
            let stock =
                Stock { id: self.next_id(), total: item.quantity("quantity"), booked: 0, limit };
            let id_at_provider = item.text("idAtProvider", 0..=70).map(String::from);
            Some(Date {
                price_category: item.id("priceCategoryId")?,
                price: 0,
                features: BTreeSet::new(),
                start: start?,
                stock,
                id_at_provider,
                is_deleted: false,
            })
        };
        let mut new: Vec<_> = items.iter().filter_map(&mut read).collect();
        form.finish()?;

        let event = self.event(event)?;
        let live = event.dates.values().filter(|date| !date.is_deleted).count();
        require(
            live + new.len() <= MOST,
            "dates",
            "The maximum number of stock entries allowed per offer is 2500",
        )?;
        for (index, (item, date)) in items.iter().zip(&new).enumerate() {
            item.check(
                !event.is_rejected(),
                "global",
                "Les offres refusées ne sont pas modifiables",
            );
            item.check(
                date.stock.limit <= Some(date.start),
                "bookingLimitDatetime",
                "The limit cannot be after the start",
            );
            item.check(date.stock.limit >= event.bookable_from, "bookingLimitDatetime", TOO_EARLY);
            item.check(
                event.price_categories.contains_key(&date.price_category),
                "priceCategoryId",
                "The price category could not be found",
            );
            let is_repeated = date.id_at_provider.is_some()
                && new[..index].iter().any(|other| other.id_at_provider == date.id_at_provider);
            item.check(
                !event.is_taken(date) && !is_repeated,
                "idAtProvider",
                "`idAtProvider` is already taken by another stock",
            );
        }
        form.finish()?;
        new.iter_mut().for_each(|date| date.price = event.price_of(date.price_category));
        event.dates.extend(new.iter().map(|date| (date.stock.id, date.clone())));
        Reply::ok(
            json!({ "dates": new.iter().map(|date| event.date_json(date)).collect::<Vec<_>>() }),
        )
    }

    pub(super) fn edit_date(&mut self, event: i64, id: i64, body: &Value) -> Outcome {
        let (form, now) = (Form::new(body), self.now());
        let (start, limit) = (
            form.strict(&FIELDS).future("beginningDatetime", now),
            form.future("bookingLimitDatetime", now),
        );
        let (left, category, own_id) = (
            form.quantity("quantity"),
            form.id("priceCategoryId"),
            form.text("idAtProvider", 0..=70),
        );
        form.finish()?;

        let event = self.event(event)?;
        let before = event.date(id)?.clone();
        let mut date = before.clone();
        (date.start, date.stock.limit) = (start.unwrap_or(date.start), limit.or(date.stock.limit));
        date.price_category = category.unwrap_or(date.price_category);
        if form.has("quantity") {
            date.stock.leave(left);
        }
        if form.has("idAtProvider") {
            date.id_at_provider = own_id.map(String::from);
        }
        if !event.price_categories.contains_key(&date.price_category) {
            return Err(Reply::listed(
                404,
                "priceCategoryId",
                "The price category could not be found",
            ));
        }
        if date.price_category != before.price_category {
            date.price = event.price_of(date.price_category);
        }
        let reply = event.date_json(&date);
        let is_editable = before.start > now && !event.is_rejected();
        require(
            is_editable || reply == event.date_json(&before),
            "global",
            "Les évènements passés ou refusés ne sont pas modifiables",
        )?;
        require(
            date.stock.limit <= Some(date.start),
            "bookingLimitDatetime",
            "The limit cannot be after the start",
        )?;
        require(
            limit.is_none() || limit >= event.bookable_from,
            "bookingLimitDatetime",
            TOO_EARLY,
        )?;
        require(
            !event.is_taken(&date),
            "idAtProvider",
            "`idAtProvider` is already taken by another stock",
        )?;
        event.dates.insert(id, date);
        if let Some(start) = start.filter(|&start| start != before.start) {
            self.reschedule_bookings(id, start);
        }
        Reply::ok(reply)
    }

    /// Cancels the date's bookings, used ones included.
    pub(super) fn delete_date(&mut self, event: i64, id: i64) -> Outcome {
        let (now, was_booked) =
            (self.now(), self.bookings.iter().any(|booking| booking.stock == id));
        let found = self.event(event)?;
        let mut date = found.date(id)?.clone();
        require(
            now <= date.start + TimeDelta::hours(48) && !found.is_rejected(),
            "global",
            "L'évènement ne peut plus être supprimé",
        )?;
        self.cancel_bookings_of(id);
        (date.is_deleted, date.id_at_provider) = (true, date.id_at_provider.filter(|_| was_booked));
        self.event(event)?.dates.insert(id, date);
        Reply::done()
    }
}
