//! Takes in a message that pass Culture has signed.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use axum::body::to_bytes;
use axum::extract::{FromRequest, Request};
use axum::http::StatusCode;
use serde::de::DeserializeOwned;
use tokio::time::timeout;

use super::{Api, Refusal};
use crate::booking::{UnknownIds, venue_of};
use crate::feed::Feeds;
use crate::passculture::VenueId;
use crate::passculture::signature::{self, Fault, Signatures, Signer};
use crate::ticketing;

/// A message is under a kilobyte.
const BODY_BYTES: usize = 64 * 1024;
/// pass Culture waits no longer.
const PATIENCE: Duration = Duration::from_secs(8);
/// So that strangers cannot keep the state busy.
const SECONDS_BETWEEN_DOUBTS: i64 = 10;

pub(super) struct Signed<T>(pub(super) T, pub(super) Signer);

impl<T: DeserializeOwned + Send> FromRequest<Arc<Api>> for Signed<T> {
    type Rejection = Refusal;

    async fn from_request(request: Request, api: &Arc<Api>) -> Result<Self, Refusal> {
        let (head, body) = request.into_parts();
        let too_slow =
            |_| Refusal::new(StatusCode::REQUEST_TIMEOUT, "global", "Requête trop lente");
        let too_large =
            |_| Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, "global", "Requête de plus de 64 Kio");
        let body = timeout(PATIENCE, to_bytes(body, BODY_BYTES)).await;
        let body = body.map_err(too_slow)?.map_err(too_large)?;
        let header = |name| head.headers.get(name).map_or(&[][..], |value| value.as_bytes());
        let signatures = Signatures {
            hmac: header("passculture-signature"),
            ed25519: header("passculture-ed25519-signature"),
        };
        let opened = signature::open(&body, &signatures, &api.signing_keys);
        if matches!(opened, Err(Fault::Forged))
            && let Some(request) = signature::claim(&body)
        {
            api.doubt_our_key(&request).await;
        }
        opened.map(|(message, signer)| Self(message, signer)).map_err(|fault| match fault {
            Fault::NoKey => {
                Refusal::new(StatusCode::FORBIDDEN, "signature", "Aucune clé n'est configurée")
            }
            Fault::Forged => forged(),
            Fault::Malformed => {
                tracing::warn!("a signed message to {} is not as expected", head.uri.path());
                Refusal::new(StatusCode::BAD_REQUEST, "global", "Notification illisible")
            }
        })
    }
}

impl Api {
    /// Anyone can send a wrong signature, but hardly with both names of a date that is on sale. That
    /// is pass Culture, and every booking is failing.
    pub(super) async fn doubt_our_key(&self, request: &ticketing::Request) {
        let period = self.app.clock.now().timestamp() / SECONDS_BETWEEN_DOUBTS;
        if self.last_doubt.swap(period, Relaxed) == period {
            return;
        }
        let note = async {
            match venue_of(&self.app, request.venue_id, UnknownIds::Skip).await? {
                Some(venue) => ticketing::note_refusal(&self.app, venue, request).await,
                None => Ok(()),
            }
        };
        if let Err(error) = note.await {
            tracing::warn!("a message with a wrong signature could not be looked into: {error}");
        }
    }

    /// The Ed25519 key is the same for every provider, so only this shows that a message is for us.
    pub(super) async fn venue(&self, id: VenueId, signer: &Signer) -> Result<&Feeds, Refusal> {
        let venue = venue_of(&self.app, id, UnknownIds::Ask).await.map_err(lost)?;
        let venue = venue.ok_or(Refusal::new(StatusCode::NOT_FOUND, "venue_id", "Lieu inconnu"))?;
        signer.speaks_for(venue.venue.key).then_some(venue).ok_or_else(forged)
    }
}

pub(super) fn forged() -> Refusal {
    Refusal::new(StatusCode::UNAUTHORIZED, "signature", "Signature absente ou invalide")
}

/// On a task of its own, so that it ends well even if the sender hangs up.
pub(super) async fn to_its_end<T: Send + 'static>(
    work: impl Future<Output = Result<T, Refusal>> + Send + 'static,
) -> Result<T, Refusal> {
    tokio::spawn(work).await.map_err(lost)?
}

pub(super) fn lost(why: impl std::fmt::Display) -> Refusal {
    tracing::error!("a message from pass Culture could not be acted on: {why:#}");
    Refusal::not_ready()
}
