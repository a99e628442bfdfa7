//! The offers of things: books and records from the catalogue, and those that are made one by one.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::offer::{ACCESSIBILITY, Fields, Location};
use super::stock::Stock;
use crate::form::Form;
use crate::wire::{Time, zulu};

#[derive(Default)]
pub(crate) struct Products {
    offers: BTreeMap<i64, Product>,
    /// The ids of the offers, oldest first, by venue and EAN.
    index: BTreeMap<(i64, String), Vec<i64>>,
    /// Exceptions to the catalogue: the list in which each of these EANs is to be found.
    pub(crate) catalogue: BTreeMap<String, String>,
    /// By EAN, for the offers that an upsert goes on to make. Any other has a number for a name.
    pub(crate) titles: BTreeMap<String, String>,
}

#[derive(Clone)]
pub(crate) struct Product {
    pub(crate) id: i64,
    pub(crate) location: Location,
    pub(crate) ean: String,
    pub(crate) fields: Fields,
    pub(crate) stock: Option<Stock>,
    pub(crate) price: i64,
    pub(crate) publication: Publication,
    pub(crate) is_rejected: bool,
    /// It has no provider, until an upsert takes it over.
    pub(crate) is_by_hand: bool,
}

/// What a shop may set in the pro space. Every upsert overwrites all of it.
#[derive(Clone)]
pub(crate) struct Publication {
    /// `None` is turned off.
    pub(crate) from: Option<Time>,
    pub(crate) bookable_from: Option<Time>,
    pub(crate) link: Option<String>,
}

impl Publication {
    /// What is left out is cleared, or published.
    pub(crate) fn read(product: &Form, now: Time) -> Self {
        let from = match product.get("publicationDatetime") {
            None => Some(now).filter(|_| !product.has("publicationDatetime")),
            Some(word) if word == "now" => Some(now),
            Some(_) => product.future("publicationDatetime", now),
        };
        Self {
            from,
            bookable_from: product.future("bookingAllowedDatetime", now),
            link: product.link("externalTicketOfficeUrl").map(String::from),
        }
    }

    pub(crate) fn precedes(&self, limit: Option<Time>) -> bool {
        limit.is_none() || limit >= self.from.max(self.bookable_from)
    }
}

/// One product of an upsert.
pub(crate) struct Line {
    pub(crate) ean: String,
    pub(crate) price: i64,
    pub(crate) left: Option<i64>,
    pub(crate) limit: Option<Time>,
    pub(crate) publication: Publication,
}

impl Products {
    /// Books are known, and so are codes that start with 0 or 5, as records. Those that start
    /// with 3 are films or stationery, and with 9790 scores.
    pub(crate) fn list_of(&self, ean: &str) -> &str {
        let starts = |starts: &[&str]| starts.iter().any(|start| ean.starts_with(start));
        match self.catalogue.get(ean) {
            Some(list) => list,
            None if starts(&["3", "9790"]) => "subcategoryNotAllowed",
            None if starts(&["978", "979", "0", "5"]) => "available",
            None => "notFound",
        }
    }

    /// By rising id.
    pub(crate) fn all(&self) -> impl ExactSizeIterator<Item = &Product> {
        self.offers.values()
    }

    /// By venue and EAN, and then the newest first.
    pub(crate) fn by_ean(&self) -> impl Iterator<Item = &Product> {
        self.index.values().flat_map(|ids| ids.iter().rev()).filter_map(|id| self.offers.get(id))
    }

    /// The newest first.
    pub(crate) fn with_ean(&self, venue: i64, ean: &str) -> impl Iterator<Item = &Product> {
        let ids = self.index.get(&(venue, ean.into())).into_iter().flatten();
        ids.rev().filter_map(|id| self.offers.get(id))
    }

    pub(crate) fn get(&self, id: i64) -> Option<&Product> {
        self.offers.get(&id)
    }

    /// An offer's venue and EAN never change.
    pub(crate) fn get_mut(&mut self, id: i64) -> Option<&mut Product> {
        self.offers.get_mut(&id)
    }

    pub(crate) fn stocks_mut(&mut self) -> impl Iterator<Item = &mut Stock> {
        self.offers.values_mut().filter_map(|product| product.stock.as_mut())
    }

    pub(crate) fn save(&mut self, product: Product) {
        let (id, key) = (product.id, (product.location.venue, product.ean.clone()));
        if self.offers.insert(id, product).is_none() {
            self.index.entry(key).or_default().push(id);
        }
    }
}

impl Product {
    /// With no stock, and what the catalogue says of it until its fields are written.
    pub(crate) fn new(id: i64, location: Location, ean: &str, publication: Publication) -> Self {
        Self {
            id,
            location,
            ean: ean.into(),
            fields: Fields::default(),
            stock: None,
            price: 0,
            publication,
            is_rejected: false,
            is_by_hand: false,
        }
    }

    pub(crate) fn name(&self) -> String {
        let number = self.ean.get(7..12).unwrap_or(&self.ean).trim_start_matches('0');
        self.fields.get("name").as_str().map_or_else(|| format!("Titre n° {number}"), String::from)
    }

    pub(crate) fn category(&self) -> &str {
        let in_the_catalogue =
            if self.ean.starts_with("97") { "LIVRE_PAPIER" } else { "SUPPORT_PHYSIQUE_MUSIQUE_CD" };
        self.fields.get("categoryRelatedFields")["category"].as_str().unwrap_or(in_the_catalogue)
    }

    /// `None` is unlimited.
    pub(crate) fn left(&self) -> Option<i64> {
        self.stock.as_ref().map_or(Some(0), Stock::left)
    }

    pub(crate) fn limit(&self) -> Option<Time> {
        self.stock.as_ref()?.limit
    }

    pub(crate) fn is_published(&self, now: Time) -> bool {
        self.publication.from.is_some_and(|from| from <= now)
    }

    pub(crate) fn status(&self, now: Time) -> &'static str {
        match self {
            Self { is_rejected: true, .. } => "REJECTED",
            _ if self.publication.from.is_none() => "INACTIVE",
            _ if self.publication.from > Some(now) => "SCHEDULED",
            _ if self.publication.bookable_from > Some(now) => "PUBLISHED",
            _ if self.limit().is_some_and(|limit| limit < now) => "EXPIRED",
            _ if self.left() == Some(0) => "SOLD_OUT",
            _ => "ACTIVE",
        }
    }

    pub(crate) fn json(&self, now: Time) -> Value {
        let mut json = self.fields.json();
        json["id"] = self.id.into();
        json["name"] = self.name().into();
        json["status"] = self.status(now).into();
        json["location"] = self.location.json();
        for key in ACCESSIBILITY {
            json["accessibility"][key] = self.fields.get("accessibility")[key].clone();
        }
        json["enableDoubleBookings"] = false.into();
        json["categoryRelatedFields"]["category"] = self.category().into();
        json["categoryRelatedFields"]["ean"] = json!(self.ean);
        json["externalTicketOfficeUrl"] = json!(self.publication.link);
        json["publicationDatetime"] = json!(self.publication.from.map(zulu));
        json["bookingAllowedDatetime"] = json!(self.publication.bookable_from.map(zulu));
        json["stock"] = json!(self.stock.as_ref().map(Stock::json));
        if self.stock.is_some() {
            json["stock"]["price"] = self.price.into();
        }
        json
    }
}
