//! Events, their price categories and their dates.

use std::collections::BTreeSet;

use adapters::{Cents, Tariff};
use reqwest::Method;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::call::pages;
use super::products::Counts;
use super::{Client, Error, Result, VenueId};
use crate::clock::Time;
use crate::programme::Tag;

pub(crate) const MOST_DATES: usize = 2500;
pub(crate) const MOST_PRICE_CATEGORIES: usize = 50;
const EVENTS: &str = "/public/offers/v1/events";

#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Event {
    pub(crate) id: i64,
    #[serde(default)]
    pub(crate) price_categories: Vec<PriceCategory>,
    #[serde(flatten)]
    pub(crate) fields: Map<String, Value>,
}

impl Event {
    /// Empty if it is not set.
    pub(crate) fn text(&self, key: &str) -> &str {
        self.fields.get(key).and_then(Value::as_str).unwrap_or_default()
    }

    pub(crate) fn has_tickets(&self) -> bool {
        self.fields.get("hasTicket") == Some(&Value::Bool(true))
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct PriceCategory {
    pub(crate) id: i64,
    pub(crate) label: String,
    price: Cents,
}

impl PriceCategory {
    pub(crate) fn is(&self, tariff: &Tariff) -> bool {
        (&self.label, self.price) == (&tariff.label, tariff.price)
    }

    pub(crate) fn tariff(&self) -> Tariff {
        Tariff { label: self.label.clone(), price: self.price }
    }
}

/// Another price has another id: the dates of a category that is repriced may keep the old one.
pub(super) fn price_category(Tariff { label, price }: &Tariff) -> Value {
    let id = Tag::of(&format!("{label}/{price}"));
    json!({ "label": label, "price": price, "idAtProvider": id.to_string() })
}

/// One start, at one price.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Date {
    pub(crate) id: i64,
    pub(crate) id_at_provider: Option<String>,
    pub(crate) beginning_datetime: Time,
    booking_limit_datetime: Option<Time>,
    pub(crate) price_category: PriceCategory,
    #[serde(flatten)]
    pub(crate) counts: Counts,
}

impl Date {
    pub(crate) fn can_be_booked(&self, now: Time) -> bool {
        self.counts.left() != Some(0) && self.limit() > now
    }

    /// When it can no longer be booked.
    pub(crate) fn limit(&self) -> Time {
        self.booking_limit_datetime.unwrap_or(self.beginning_datetime)
    }
}

impl Client {
    /// Those of other software, and those made by hand, too.
    pub(crate) async fn events(&self, venue: VenueId) -> Result<Vec<Event>> {
        let call = || self.call(Method::GET, EVENTS).query("venueId", venue);
        pages(call, "events", 1, |event: &Event| event.id).await
    }

    pub(crate) async fn event(
        &self,
        venue: VenueId,
        id_at_provider: &str,
    ) -> Result<Option<Event>> {
        let call = || {
            self.call(Method::GET, EVENTS)
                .query("venueId", venue)
                .query("idsAtProvider", id_at_provider)
        };
        let events = pages(call, "events", 1, |event: &Event| event.id).await?;
        Ok(events.into_iter().find(|event| event.text("idAtProvider") == id_at_provider))
    }

    pub(crate) async fn create_event(&self, fields: &Map<String, Value>) -> Result<Event> {
        self.call(Method::POST, EVENTS).json(fields).receive().await
    }

    pub(crate) async fn edit_event(
        &self,
        event: i64,
        fields: &Map<String, Value>,
    ) -> Result<Event> {
        self.call(Method::PATCH, &format!("{EVENTS}/{event}"))
            .json(fields)
            .repeatable()
            .receive()
            .await
    }

    pub(crate) async fn add_price_categories(
        &self,
        event: i64,
        tariffs: &BTreeSet<Tariff>,
    ) -> Result<Vec<PriceCategory>> {
        #[derive(Deserialize)]
        struct Reply {
            #[serde(rename = "priceCategories")]
            added: Vec<PriceCategory>,
        }
        let call = self.call(Method::POST, &format!("{EVENTS}/{event}/price_categories"));
        let categories = Value::from_iter(tariffs.iter().map(price_category));
        Ok(call.json(&json!({ "priceCategories": categories })).receive::<Reply>().await?.added)
    }

    pub(crate) async fn dates(&self, event: i64) -> Result<Vec<Date>> {
        pages(
            || self.call(Method::GET, &format!("{EVENTS}/{event}/dates")),
            "dates",
            1,
            |date: &Date| date.id,
        )
        .await
    }

    pub(crate) async fn add_dates(&self, event: i64, dates: Vec<Value>) -> Result<Vec<Date>> {
        #[derive(Deserialize)]
        struct Reply {
            dates: Vec<Date>,
        }
        let call = self.call(Method::POST, &format!("{EVENTS}/{event}/dates"));
        Ok(call.json(&json!({ "dates": dates })).receive::<Reply>().await?.dates)
    }

    pub(crate) async fn edit_date(
        &self,
        event: i64,
        date: i64,
        fields: &Map<String, Value>,
    ) -> Result<Date> {
        self.call(Method::PATCH, &format!("{EVENTS}/{event}/dates/{date}"))
            .json(fields)
            .repeatable()
            .receive()
            .await
    }

    /// Cancels the date's bookings, for good.
    pub(crate) async fn delete_date(&self, event: i64, date: i64) -> Result<()> {
        match self
            .call(Method::DELETE, &format!("{EVENTS}/{event}/dates/{date}"))
            .repeatable()
            .send()
            .await
        {
            Err(Error::Refused(refusal))
                if refusal.status == 404 && refusal.faults.contains_key("stock_id") =>
            {
                Ok(())
            }
            outcome => outcome.map(drop),
        }
    }
}
