//! BOOK and CANCEL, signed and sent as pass Culture does: once, as a JSON string that holds JSON.

use std::time::Duration;

use ed25519_dalek::{Signer, SigningKey};
use hmac::{Hmac, KeyInit, Mac};
use serde_json::{Value, json};
use sha2::Sha256;

use crate::wire::naive;
use crate::world::World;

pub(crate) struct Message {
    url: String,
    /// The text that is signed.
    inner: String,
}

fn signing_key() -> SigningKey {
    SigningKey::from_bytes(&[7; 32])
}

/// The sandbox's Ed25519 public key, in hexadecimal.
pub fn ed25519_key() -> String {
    hex::encode(signing_key().verifying_key())
}

impl World {
    pub(crate) fn notify(&mut self, index: usize, action: &str) {
        let booking = &self.bookings[index];
        let urls = &self.notification_urls;
        let Some(url) = urls.get(&Some(booking.venue)).or(urls.get(&None)) else { return };
        let event = self.events.get(&booking.offer);
        let inner = json!({
            "booking_confirmation_date": booking.confirmation.map(naive), "booking_creation_date": naive(booking.created),
            "booking_quantity": booking.quantity, "offer_ean": booking.ean, "offer_id": booking.offer,
            "offer_id_at_provider": event.and_then(|event| event.text("idAtProvider")), "offer_name": booking.name,
            "offer_price": booking.price, "price_category_id": booking.price_category["id"],
            "price_category_id_at_provider": booking.price_category["idAtProvider"],
            "price_category_label": booking.price_category["label"], "stock_id": booking.stock,
            "stock_id_at_provider": event.and_then(|event| event.dates.get(&booking.stock)?.id_at_provider.as_ref()),
            "user_birth_date": "2014-05-17", "user_email": booking.email(), "user_first_name": booking.names().0,
            "user_last_name": booking.names().1, "user_phone": null, "venue_address": null, "venue_department_code": "35",
            "venue_id": booking.venue, "venue_name": format!("Lieu {}", booking.venue), "action": action,
        });
        self.outbox.push(Message { url: url.clone(), inner: inner.to_string() });
    }
}

impl Message {
    /// Whatever happens, it is not sent again.
    pub(crate) async fn send(self, is_verbose: bool) {
        let outcome = self.post().await;
        if is_verbose {
            println!(
                "notified {}: {}",
                self.url,
                outcome.unwrap_or_else(|error| format!("{error:#}"))
            );
        }
    }

    async fn post(&self) -> anyhow::Result<String> {
        let hmac = Hmac::<Sha256>::new_from_slice(crate::HMAC_KEY.as_bytes())?
            .chain_update(&self.inner)
            .finalize();
        let client = reqwest::Client::builder()
            .no_proxy()
            .tls_certs_only([])
            .timeout(Duration::from_secs(10))
            .build()?;
        let request = (client.post(&self.url).header("Content-Type", "application/json"))
            .header("PassCulture-Signature", hex::encode(hmac.into_bytes()))
            .header(
                "PassCulture-ed25519-Signature",
                hex::encode(signing_key().sign(self.inner.as_bytes()).to_bytes()),
            )
            .body(Value::from(&*self.inner).to_string());
        Ok(request.send().await?.status().to_string())
    }
}
