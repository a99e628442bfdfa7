use std::fmt;
use std::sync::PoisonError;

use adapters::{Address, fold};
use language::message;
use reqwest::Method;
use serde::{Deserialize, Serialize};

use super::{Client, Error, Result};
use crate::config::Venue;
use crate::venue::Siret;

/// pass Culture's own number for a venue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct VenueId(pub(crate) i64);

impl VenueId {
    pub(crate) fn location(self) -> serde_json::Value {
        serde_json::json!({ "type": "physical", "venueId": self })
    }
}

impl fmt::Display for VenueId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct LinkedVenue {
    pub(crate) id: VenueId,
    #[serde(default)]
    pub(crate) legal_name: String,
    pub(crate) public_name: Option<String>,
    /// Some venues have none.
    pub(crate) siret: Option<String>,
    #[serde(default)]
    pub(crate) accessibility: Accessibility,
    #[serde(default)]
    location: VenueLocation,
    /// Where its own tickets are asked for, if not where the provider's are.
    pub(crate) booking_url: Option<String>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
struct VenueLocation {
    address: Option<String>,
    postal_code: Option<String>,
}

impl LinkedVenue {
    pub(crate) fn is_at(&self, address: &Address) -> bool {
        let VenueLocation { address: street, postal_code } = &self.location;
        street.as_deref().map(fold) == Some(fold(&address.street))
            && postal_code.as_ref() == Some(&address.postal_code)
    }
}

/// What a venue has said of its premises, if anything.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct Accessibility {
    #[serde(rename = "audioDisabilityCompliant")]
    hearing: Option<bool>,
    #[serde(rename = "mentalDisabilityCompliant")]
    mental: Option<bool>,
    #[serde(rename = "motorDisabilityCompliant")]
    motor: Option<bool>,
    #[serde(rename = "visualDisabilityCompliant")]
    visual: Option<bool>,
}

impl Accessibility {
    /// An offer must answer all four, so what the venue has left out is not claimed.
    pub(super) fn or_none(self) -> Self {
        let [hearing, mental, motor, visual] =
            [self.hearing, self.mental, self.motor, self.visual].map(|flag| flag.or(Some(false)));
        Self { hearing, mental, motor, visual }
    }
}

impl Client {
    /// The scope of records about this venue. Each environment has its own, so that a move from
    /// integration to production starts afresh.
    pub(crate) fn scope(&self, what: &str, siret: Siret) -> String {
        format!("{what}/{siret}@{}", self.host())
    }

    pub(crate) fn host(&self) -> &str {
        self.settings.url.host_str().unwrap_or_default()
    }

    /// Proves that the key works and that the venue is linked to it.
    pub(crate) async fn linked_venue(&self, siret: Siret) -> Result<LinkedVenue> {
        match self.call(Method::GET, &format!("/public/offers/v1/venues/{siret}")).receive().await {
            Err(Error::Refused(refusal)) if refusal.status == 404 => {
                Err(message!("venue_not_linked", siret).into())
            }
            outcome => outcome,
        }
    }

    /// All those that are linked to the key.
    pub(crate) async fn linked_venues(&self) -> Result<Vec<LinkedVenue>> {
        #[derive(Deserialize)]
        struct Company {
            venues: Vec<LinkedVenue>,
        }
        let call = self.call(Method::GET, "/public/offers/v1/offerer_venues");
        let companies: Vec<Company> = call.receive().await?;
        Ok(companies.into_iter().flat_map(|company| company.venues).collect())
    }

    pub(crate) async fn known_venue_id(&self, venue: &Venue) -> Result<Option<VenueId>> {
        let ids = || self.shared.venue_ids.lock().unwrap_or_else(PoisonError::into_inner);
        let in_memory = venue.id.map(VenueId).or(ids().get(&venue.siret).copied());
        let Some(store) = self.store.as_ref().filter(|_| in_memory.is_none()) else {
            return Ok(in_memory);
        };
        let stored = store.record(&self.scope("venue", venue.siret), "id").await?;
        ids().extend(stored.map(|id| (venue.siret, id)));
        Ok(stored)
    }

    pub(crate) async fn id_of(&self, venue: Option<&Venue>) -> Result<Option<VenueId>> {
        let Some(venue) = venue else { return Ok(None) };
        self.venue_id(venue).await.map(Some)
    }

    /// Asked for once, and remembered.
    pub(crate) async fn venue_id(&self, venue: &Venue) -> Result<VenueId> {
        if let Some(id) = self.known_venue_id(venue).await? {
            return Ok(id);
        }
        let id = self.linked_venue(venue.siret).await?.id;
        if let Some(store) = &self.store {
            store.put(&self.scope("venue", venue.siret), "id", &id).await?;
        }
        Ok(id)
    }
}
