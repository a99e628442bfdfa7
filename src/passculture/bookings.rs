//! Bookings and countermarks. Of a beneficiary, only the name is ever taken from a reply.

use adapters::Cents;
use reqwest::Method;
use serde::Deserialize;
use serde_json::json;

use super::call::{Call, pages};
use super::{Client, Result, VenueId};
use crate::clock::Time;

const PROVIDER: &str = "/public/providers/v1/provider";

/// Not `Debug`, so that it cannot be logged.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Booking {
    pub(crate) id: i64,
    pub(crate) status: String,
    pub(crate) quantity: u32,
    pub(crate) price: Cents,
    #[serde(deserialize_with = "super::utc")]
    pub(crate) creation_date: Time,
    pub(crate) offer_name: String,
    pub(crate) offer_ean: Option<String>,
    pub(crate) stock_id: i64,
    pub(crate) price_category_label: Option<String>,
    pub(crate) venue_id: VenueId,
    pub(crate) user_first_name: Option<String>,
    pub(crate) user_last_name: Option<String>,
}

/// What can be done with a countermark. None of these may be repeated blindly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Act {
    Use,
    /// Undoes a `Use`.
    Keep,
    Cancel,
}

/// What stood in for a key in the retired dialect.
pub(crate) struct Keyless {
    pub(crate) email: String,
    pub(crate) offer_id: Option<String>,
}

impl Client {
    pub(crate) async fn bookings(&self, venue: VenueId, first: i64) -> Result<Vec<Booking>> {
        let call =
            || self.call(Method::GET, "/public/bookings/v1/bookings").query("venueId", venue);
        pages(call, "bookings", first, |booking: &Booking| booking.id).await
    }

    /// Fails exactly as using it would.
    pub(crate) async fn usable_booking(&self, token: &str) -> Result<Booking> {
        self.call(Method::GET, &format!("/public/bookings/v1/token/{token}")).receive().await
    }

    pub(crate) async fn act(&self, act: Act, token: &str) -> Result<()> {
        let act = match act {
            Act::Use => "use",
            Act::Keep => "keep",
            Act::Cancel => "cancel",
        };
        self.call(Method::PATCH, &format!("/public/bookings/v1/{act}/token/{token}"))
            .send()
            .await
            .map(drop)
    }

    pub(crate) async fn check_keyless(&self, token: &str, proof: &Keyless) -> Result<()> {
        self.keyless(Method::GET, token, proof).send().await.map(drop)
    }

    pub(crate) async fn use_keyless(&self, token: &str, proof: &Keyless) -> Result<()> {
        self.keyless(Method::PATCH, token, proof).json(&json!({})).send().await.map(drop)
    }

    fn keyless(
        &self,
        method: Method,
        token: &str,
        Keyless { email, offer_id }: &Keyless,
    ) -> Call<'_> {
        let call =
            self.call(method, &format!("/bookings/token/{token}")).keyless().query("email", email);
        offer_id.iter().fold(call, |call, id| call.query("offer_id", id))
    }

    /// For one venue, or for all those of the key. `None` stops notifications.
    pub(crate) async fn register(&self, venue: Option<VenueId>, url: Option<&str>) -> Result<()> {
        self.set_urls(venue, &json!({ "notificationUrl": url })).await
    }

    /// The same, for where tickets are asked for and where they are cancelled.
    pub(crate) async fn register_tickets(
        &self,
        venue: Option<VenueId>,
        urls: Option<(&str, &str)>,
    ) -> Result<()> {
        let (booking, cancel) = urls.unzip();
        self.set_urls(venue, &json!({ "bookingUrl": booking, "cancelUrl": cancel })).await
    }

    /// Where the tickets of every venue of the key are asked for.
    pub(crate) async fn booking_url(&self) -> Result<Option<String>> {
        #[derive(Deserialize)]
        #[serde(rename_all = "camelCase")]
        struct Provider {
            booking_url: Option<String>,
        }
        Ok(self.call(Method::GET, PROVIDER).receive::<Provider>().await?.booking_url)
    }

    async fn set_urls(&self, venue: Option<VenueId>, urls: &serde_json::Value) -> Result<()> {
        let path = venue.map_or(PROVIDER.into(), |id| format!("/public/providers/v1/venues/{id}"));
        self.call(Method::PATCH, &path).json(urls).repeatable().send().await.map(drop)
    }
}
