//! An event, with its price categories and its dates.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::offer::{Fields, Location};
use super::stock::Stock;
use crate::wire::{Reply, Time, zulu};

#[derive(Clone)]
pub(crate) struct Event {
    pub(crate) location: Location,
    pub(crate) fields: Fields,
    pub(crate) price_categories: BTreeMap<i64, Value>,
    pub(crate) dates: BTreeMap<i64, Date>,
    pub(crate) moderation: Moderation,
    pub(crate) is_published: bool,
    pub(crate) bookable_from: Option<Time>,
    /// The `filmId` of an offer that the cinema route has made.
    pub(crate) film: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Moderation {
    Approved,
    Pending,
    Rejected,
}

impl Event {
    pub(crate) fn new(location: Location, fields: Fields) -> Self {
        Self {
            location,
            fields,
            price_categories: BTreeMap::new(),
            dates: BTreeMap::new(),
            moderation: Moderation::Approved,
            is_published: true,
            bookable_from: None,
            film: None,
        }
    }

    pub(crate) fn status(&self, now: Time) -> &'static str {
        let stocks = || self.dates.values().filter(|date| !date.is_deleted).map(|date| &date.stock);
        let mut open = stocks().filter(|stock| stock.limit >= Some(now)).peekable();
        match self.moderation {
            Moderation::Rejected => "REJECTED",
            Moderation::Pending => "PENDING",
            _ if self.dates.is_empty() && self.film.is_none() => "DRAFT",
            _ if !self.is_published => "INACTIVE",
            _ if self.bookable_from > Some(now) => "PUBLISHED",
            _ if open.peek().is_none() && stocks().next().is_some() => "EXPIRED",
            _ if open.all(|stock| stock.left() == Some(0)) => "SOLD_OUT",
            _ => "ACTIVE",
        }
    }

    pub(crate) fn is_rejected(&self) -> bool {
        self.moderation == Moderation::Rejected
    }

    pub(crate) fn has_ticket(&self) -> bool {
        self.fields.get("hasTicket") == true
    }

    pub(crate) fn text(&self, key: &str) -> Option<&str> {
        self.fields.get(key).as_str()
    }

    pub(crate) fn json(&self, id: i64, now: Time) -> Value {
        let mut json = self.fields.json();
        for key in ["eventDuration", "videoUrl"] {
            json[key] = self.fields.get(key).clone();
        }
        json["id"] = id.into();
        json["status"] = self.status(now).into();
        json["location"] = self.location.json();
        json["bookingAllowedDatetime"] = json!(self.bookable_from.map(zulu));
        json["priceCategories"] = self.price_categories.values().cloned().collect();
        json
    }

    pub(crate) fn write(&mut self, body: &Value) {
        self.fields.write(body);
        if let Some(publication) = body.get("publicationDatetime") {
            self.is_published = !publication.is_null();
        }
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct Date {
    pub(crate) start: Time,
    pub(crate) stock: Stock,
    pub(crate) price_category: i64,
    /// What is charged, which the cinema route lets differ from the category's price.
    pub(crate) price: i64,
    pub(crate) features: BTreeSet<String>,
    pub(crate) id_at_provider: Option<String>,
    /// Hidden, but one that has had a booking keeps its `idAtProvider`.
    pub(crate) is_deleted: bool,
}

impl Event {
    pub(crate) fn date_json(&self, date: &Date) -> Value {
        let mut json = date.stock.json();
        json["id"] = date.stock.id.into();
        json["idAtProvider"] = json!(date.id_at_provider);
        json["beginningDatetime"] = zulu(date.start).into();
        json["priceCategory"] = json!(self.price_categories.get(&date.price_category));
        json
    }

    pub(crate) fn price_of(&self, category: i64) -> i64 {
        self.price_categories.get(&category).and_then(|one| one["price"].as_i64()).unwrap_or(0)
    }

    pub(crate) fn date(&self, id: i64) -> Result<&Date, Reply> {
        self.dates
            .get(&id)
            .filter(|date| !date.is_deleted)
            .ok_or_else(|| Reply::listed(404, "stock_id", "No stock could be found"))
    }

    pub(crate) fn is_taken(&self, date: &Date) -> bool {
        let has_it = |other: &Date| {
            other.stock.id != date.stock.id && other.id_at_provider == date.id_at_provider
        };
        date.id_at_provider.is_some() && self.dates.values().any(has_it)
    }
}
