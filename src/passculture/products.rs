//! Books and records, by EAN.

use std::collections::BTreeMap;

use adapters::{Cents, Ean};
use reqwest::Method;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::articles::{OfferId, marked_ean};
use super::call::page;
use super::{Client, Result, VenueId};
use crate::clock::Time;

pub(crate) const UPSERT_BATCH: usize = 500;
pub(crate) const LOOKUP_BATCH: usize = 100;
pub(crate) const HIGHEST_QUANTITY: u32 = 1_000_000;
pub(super) const PRODUCTS: &str = "/public/offers/v1/products";
/// The only ones that an upsert reaches.
const CATEGORIES: [&str; 3] =
    ["LIVRE_PAPIER", "SUPPORT_PHYSIQUE_MUSIQUE_CD", "SUPPORT_PHYSIQUE_MUSIQUE_VINYLE"];

/// What is asked of one reference. The quantity is what is left to book, and is never left out,
/// which would mean unlimited.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Offer {
    pub(crate) price: Cents,
    pub(crate) quantity: u32,
    pub(crate) booking_limit_datetime: Option<Time>,
}

/// What a shop may set in the pro space, and an upsert erases unless it repeats it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct SetByHand {
    pub(crate) external_ticket_office_url: Option<String>,
    pub(crate) booking_allowed_datetime: Option<Time>,
    pub(crate) publication_datetime: Option<Time>,
}

/// One line of an upsert.
pub(crate) struct Upsert {
    pub(crate) ean: Ean,
    pub(crate) offer: Offer,
    pub(crate) by_hand: SetByHand,
    /// Any other line is published, even if it had been turned off.
    pub(crate) stays_off: bool,
}

impl Upsert {
    fn json(&self) -> Value {
        let mut line = json!({ "ean": self.ean.to_string(), "stock": self.offer });
        let by_hand = json!(self.by_hand);
        let set = by_hand.as_object().into_iter().flatten().filter(|(_, value)| !value.is_null());
        set.for_each(|(key, value)| line[key] = value.clone());
        if self.stays_off {
            line["publicationDatetime"] = Value::Null;
        }
        line
    }
}

/// A stock as it is read: its total includes what is booked.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Counts {
    #[serde(default, deserialize_with = "number_or_unlimited")]
    quantity: Option<u32>,
    #[serde(default)]
    pub(crate) booked_quantity: u32,
}

impl Counts {
    /// `None` is unlimited.
    pub(crate) fn left(self) -> Option<u32> {
        self.quantity.map(|total| total.saturating_sub(self.booked_quantity))
    }
}

fn number_or_unlimited<'de, D: serde::Deserializer<'de>>(
    deserializer: D,
) -> std::result::Result<Option<u32>, D::Error> {
    Ok(Value::deserialize(deserializer)?.as_u64().and_then(|total| total.try_into().ok()))
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Product {
    pub(crate) id: OfferId,
    id_at_provider: Option<String>,
    pub(crate) status: String,
    category_related_fields: BTreeMap<String, Value>,
    pub(crate) stock: Option<ProductStock>,
    #[serde(flatten)]
    pub(crate) by_hand: SetByHand,
}

impl Product {
    pub(crate) fn ean(&self) -> Option<Ean> {
        self.marked_ean().or_else(|| Ean::from_digits(self.field("ean")?))
    }

    pub(crate) fn is_marked_as_ours(&self) -> bool {
        self.marked_ean().is_some()
    }

    /// Whether it is a book or a record, which is all that an upsert reaches.
    pub(crate) fn is_of_the_catalogue(&self) -> bool {
        self.field("category").is_some_and(|category| CATEGORIES.contains(&category))
    }

    fn marked_ean(&self) -> Option<Ean> {
        marked_ean(self.id_at_provider.as_deref()?)
    }

    fn field(&self, key: &str) -> Option<&str> {
        self.category_related_fields.get(key)?.as_str()
    }
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct ProductStock {
    pub(crate) price: Cents,
    pub(crate) booking_limit_datetime: Option<Time>,
    #[serde(flatten)]
    pub(crate) counts: Counts,
}

fn joined(eans: &[Ean]) -> String {
    eans.iter().map(Ean::to_string).collect::<Vec<_>>().join(",")
}

/// From the name of the list in which the catalogue has put an EAN. What the terms exclude must not
/// come in by another way.
pub(crate) fn allows_an_own_offer(list: &str) -> bool {
    matches!(list, "notFound" | "subcategoryNotAllowed")
}

impl Client {
    /// Success only means that the work is queued.
    pub(crate) async fn upsert(&self, venue: VenueId, lines: &[Upsert]) -> Result<()> {
        let products: Vec<_> = lines.iter().map(Upsert::json).collect();
        let body = json!({ "location": venue.location(), "products": products });
        self.call(Method::POST, &format!("{PRODUCTS}/ean"))
            .json(&body)
            .repeatable()
            .send()
            .await
            .map(drop)
    }

    /// The EANs that pass Culture will not take, each with the name of its reason.
    pub(crate) async fn unavailable(&self, eans: &[Ean]) -> Result<BTreeMap<Ean, String>> {
        #[derive(Deserialize)]
        struct Reply {
            rejected: BTreeMap<String, Vec<String>>,
        }
        let call = self
            .call(Method::GET, &format!("{PRODUCTS}/ean/check_availability"))
            .query("eans", joined(eans));
        let lists = call.receive::<Reply>().await?.rejected.into_iter();
        Ok(lists
            .flat_map(|(why, eans)| {
                eans.into_iter().filter_map(move |ean| Some((Ean::from_digits(&ean)?, why.clone())))
            })
            .collect())
    }

    /// Of any category, whoever made them.
    pub(crate) async fn products(&self, venue: VenueId, eans: &[Ean]) -> Result<Vec<Product>> {
        #[derive(Deserialize)]
        struct Reply {
            products: Vec<Product>,
        }
        let call = self
            .call(Method::GET, &format!("{PRODUCTS}/ean"))
            .query("venueId", venue)
            .query("eans", joined(eans));
        Ok(call.receive::<Reply>().await?.products)
    }

    /// A page of all the venue's offers, whoever made them; and where the next starts, if any does.
    pub(crate) async fn list_products(
        &self,
        venue: VenueId,
        first: i64,
    ) -> Result<(Vec<Product>, Option<i64>)> {
        let call = self.call(Method::GET, PRODUCTS).query("venueId", venue);
        page(call, "products", first, |product: &Product| product.id.0).await
    }
}
