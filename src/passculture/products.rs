//! Books and records, by EAN.

use std::collections::BTreeMap;

use adapters::{Cents, Ean};
use reqwest::Method;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{Client, Result, VenueId};
use crate::clock::Time;

pub(crate) const UPSERT_BATCH: usize = 500;
pub(crate) const LOOKUP_BATCH: usize = 100;
pub(crate) const HIGHEST_PRICE: Cents = Cents(30_000);

/// What is asked of one reference. The quantity is what is left to book, and is never left out,
/// which would mean unlimited.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Offer {
    pub(crate) price: Cents,
    pub(crate) quantity: u32,
    pub(crate) booking_limit_datetime: Option<Time>,
}

/// A stock as it is read: its total includes what is booked.
#[derive(Clone, Copy, Debug, Deserialize)]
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
    Ok(serde_json::Value::deserialize(deserializer)?
        .as_u64()
        .and_then(|total| total.try_into().ok()))
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Product {
    id: i64,
    pub(crate) status: String,
    category_related_fields: BTreeMap<String, serde_json::Value>,
    pub(crate) stock: Option<ProductStock>,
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

impl Client {
    /// Success only means that the work is queued.
    pub(crate) async fn upsert(&self, venue: VenueId, offers: &[(Ean, Offer)]) -> Result<()> {
        let products: Vec<_> = offers
            .iter()
            .map(|(ean, offer)| json!({ "ean": ean.to_string(), "stock": offer }))
            .collect();
        let body = json!({ "location": venue.location(), "products": products });
        self.call(Method::POST, "/public/offers/v1/products/ean")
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
            .call(Method::GET, "/public/offers/v1/products/ean/check_availability")
            .query("eans", joined(eans));
        let lists = call.receive::<Reply>().await?.rejected.into_iter();
        Ok(lists
            .flat_map(|(why, eans)| {
                eans.into_iter().filter_map(move |ean| Some((Ean::from_digits(&ean)?, why.clone())))
            })
            .collect())
    }

    /// Of several offers for one EAN, the newest, which is the one that an upsert reaches.
    pub(crate) async fn products(
        &self,
        venue: VenueId,
        eans: &[Ean],
    ) -> Result<BTreeMap<Ean, Product>> {
        #[derive(Deserialize)]
        struct Reply {
            products: Vec<Product>,
        }
        let call = self
            .call(Method::GET, "/public/offers/v1/products/ean")
            .query("venueId", venue)
            .query("eans", joined(eans));
        let mut products = call.receive::<Reply>().await?.products;
        products.sort_by_key(|product| product.id);
        let keyed = |product: Product| {
            Some((
                Ean::from_digits(product.category_related_fields.get("ean")?.as_str()?)?,
                product,
            ))
        };
        Ok(products.into_iter().filter_map(keyed).collect())
    }
}
