//! What is remembered of each offer of the file, by its local id. Stored as JSON.

use std::collections::BTreeMap;

use language::Message;
use serde::{Deserialize, Serialize};

use super::checked::Fields;
use crate::alert::{Alert, Notice};
use crate::app::App;
use crate::clock::Time;
use crate::config::Venue;
use crate::error::Result;
use crate::passculture;
use crate::passculture::school::Offer;

const CHANGES_KEPT: usize = 50;
/// How long after its start an offer that has left the file is remembered.
pub(super) const KEPT: chrono::TimeDelta = chrono::TimeDelta::days(400);

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Tracked {
    /// pass Culture's number for it.
    pub(crate) offer: Option<i64>,
    pub(crate) name: String,
    /// Its statuses, as they were noticed; oldest first.
    pub(crate) history: Vec<Change>,
    /// A creation whose outcome is not known.
    pub(super) intent: Option<Intent>,
    /// Of the fields and the status that were last compared, and what stood in the way then.
    pub(super) fingerprint: Option<String>,
    pub(super) forbidden: Vec<Message>,
    /// A digest of the picture that was sent.
    pub(super) image: Option<String>,
    /// A location that was sent by its `addressId`, and that pass Culture shows as the venue's own.
    pub(super) own_address: Option<serde_json::Value>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Change {
    pub(crate) at: Time,
    pub(crate) offer_status: String,
    pub(crate) booking_status: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Intent {
    pub(super) at: Time,
    /// What the offer would be known by.
    pub(super) fields: Fields,
}

impl Tracked {
    /// Records the offer's statuses. An alert is for a change, not for the first that are seen.
    fn note_statuses(&mut self, offer: &Offer, now: Time) -> Option<Alert> {
        let offer_status = offer.offer_status.clone();
        let booking_status = offer.booking().map(|booking| booking.status.clone());
        let last = self.history.last();
        let is_the_same = |last: &Change| {
            last.offer_status == offer_status && last.booking_status == booking_status
        };
        if last.is_some_and(is_the_same) {
            return None;
        }
        let alert = last.map(|_| Alert::SchoolOffer {
            name: self.name.clone(),
            offer_status: offer_status.clone(),
            booking_status: booking_status.clone(),
        });
        self.history.drain(..self.history.len().saturating_sub(CHANGES_KEPT - 1));
        self.history.push(Change { at: now, offer_status, booking_status });
        alert
    }
}

fn scope(app: &App, venue: &Venue) -> Result<String> {
    Ok(app.client()?.scope("school", venue.siret))
}

pub(crate) async fn tracked(app: &App, venue: &Venue) -> Result<BTreeMap<String, Tracked>> {
    Ok(app.store.records(&scope(app, venue)?).await?.into_iter().collect())
}

pub(super) async fn forget(app: &App, venue: &Venue, id: &str) -> Result<()> {
    Ok(app.store.remove(&scope(app, venue)?, id).await?)
}

/// Amends what is remembered of one offer, then records the statuses of `seen`.
pub(super) async fn amend(
    app: &App,
    venue: &Venue,
    id: &str,
    seen: Option<&Offer>,
    amend: impl FnOnce(&mut Tracked),
) -> Result<Tracked> {
    let now = app.clock.now();
    let amend = |tracked: &mut Tracked| {
        amend(tracked);
        let alert = seen.and_then(|offer| tracked.note_statuses(offer, now));
        Vec::from_iter(alert.map(|alert| Notice { siret: venue.siret, feed: None, at: now, alert }))
    };
    Ok(app.store.update(&scope(app, venue)?, id, amend).await?)
}

/// All the venue's offers, by number. No notification tells of a change of status: this does.
pub(crate) async fn poll(app: &App, venue: &Venue) -> passculture::Result<BTreeMap<i64, Offer>> {
    let client = app.client_of(venue)?;
    let offers = client.school_offers(client.venue_id(venue).await?, [None; 2]).await?;
    let offers: BTreeMap<_, _> = offers.into_iter().map(|offer| (offer.id, offer)).collect();
    for (id, mut known) in tracked(app, venue).await? {
        let offer = known.offer.and_then(|number| offers.get(&number));
        if offer.is_some_and(|offer| known.note_statuses(offer, app.clock.now()).is_some()) {
            amend(app, venue, &id, offer, |_| ()).await?;
        }
    }
    Ok(offers)
}
