//! The cinema route, which alone ties an offer to a film of pass Culture's catalogue.

use std::collections::BTreeSet;

use adapters::{Film, Tariff, Version};
use reqwest::Method;
use serde_json::{Value, json};

use super::events::price_category;
use super::{AddressId, Client, Result, VenueId};
use crate::clock::Time;

/// Of one film, in one request.
pub(crate) const MOST_SESSIONS: usize = 850;
pub(crate) const MOST_TARIFFS: usize = 10;

/// All that is to come of one film at one place.
pub(crate) struct Sessions<'a> {
    pub(crate) film: Film,
    pub(crate) address: Option<AddressId>,
    pub(crate) address_label: Option<&'a str>,
    pub(crate) duo: bool,
    pub(crate) sessions: &'a [Session],
}

/// One start, at one price.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Session {
    pub(crate) id_at_provider: String,
    pub(crate) start: Time,
    pub(crate) tariff: Tariff,
    pub(crate) version: Version,
    pub(crate) seats: u32,
}

pub(crate) fn film_id(film: Film) -> String {
    match film {
        Film::Visa(number) => format!("visa:{number}"),
        Film::Allocine(number) => format!("allocine_id:{number}"),
    }
}

pub(crate) fn parse_film_id(text: &str) -> Option<Film> {
    let number = text.split_once(':')?.1.parse().ok()?;
    [Film::Visa(number), Film::Allocine(number)].into_iter().find(|&film| film_id(film) == text)
}

pub(crate) fn features(Version { is_original, is_3d, is_ice }: Version) -> Vec<&'static str> {
    let all = [("VO", is_original), ("VF", !is_original), ("3D", is_3d), ("ICE", is_ice)];
    all.into_iter().filter_map(|(feature, applies)| applies.then_some(feature)).collect()
}

impl Session {
    fn json(&self) -> Value {
        json!({
            "idAtProvider": self.id_at_provider,
            "beginningDatetime": self.start,
            "quantity": self.seats,
            "priceCategoryIdAtProvider": price_category(&self.tariff)["idAtProvider"],
            "features": features(self.version),
        })
    }
}

impl Client {
    /// **Deletes, with its bookings, any date to come that it leaves out.** Success only means that
    /// it is queued. It is never repeated: a copy could be applied after a later request.
    pub(crate) async fn put_sessions(&self, venue: VenueId, film: &Sessions<'_>) -> Result<()> {
        let tariffs: BTreeSet<_> = film.sessions.iter().map(|session| &session.tariff).collect();
        let mut offer = json!({
            "filmId": film_id(film.film),
            "enableDoubleBookings": film.duo,
            "priceCategories": Value::from_iter(tariffs.into_iter().map(price_category)),
            "stocks": Value::from_iter(film.sessions.iter().map(Session::json)),
        });
        if let Some(address) = film.address {
            offer["address"] = json!({ "id": address });
            if let Some(label) = film.address_label {
                offer["address"]["label"] = label.into();
            }
        }
        let call = self.call(Method::PUT, "/public/offers/v1/events/cinema_sessions");
        call.json(&json!({ "venueId": venue, "offers": [offer] })).send().await.map(drop)
    }
}
