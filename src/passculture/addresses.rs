//! Places that are not a venue's own.

use std::fmt;

use adapters::Address;
use reqwest::Method;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Client, Result, VenueId};

/// pass Culture's own number for an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct AddressId(u64);

impl AddressId {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        text.parse().ok().map(Self).filter(|id| id.to_string() == text)
    }

    pub(crate) fn location(self, venue: VenueId, label: Option<&str>) -> Value {
        json!({ "type": "address", "venueId": venue, "addressId": self, "addressLabel": label })
    }
}

impl fmt::Display for AddressId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Client {
    /// It is added to pass Culture's, unless it is among them.
    pub(crate) async fn address_id(&self, address: &Address) -> Result<AddressId> {
        #[derive(Deserialize)]
        struct Reply {
            id: AddressId,
        }
        let Address { street, postal_code, city, position, .. } = address;
        let mut body = json!({ "street": street, "postalCode": postal_code, "city": city });
        if let Some([latitude, longitude]) = position.map(|position| position.degrees()) {
            (body["latitude"], body["longitude"]) = (json!(latitude), json!(longitude));
        }
        let call = self.call(Method::POST, "/public/offers/v1/addresses").json(&body);
        Ok(call.repeatable().receive::<Reply>().await?.id)
    }
}
