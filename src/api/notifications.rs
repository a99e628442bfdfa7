use std::sync::Arc;

use axum::extract::State;
use axum::http::StatusCode;

use super::schemas::Errors;
use super::signed::{Signed, lost, to_its_end};
use super::{Api, Refusal};
use crate::booking::hear;
use crate::booking::notification::Notification;

/// A booking or a cancellation, signed by pass Culture.
///
/// Nothing is ever sent twice, so it is stored before it is acknowledged.
#[utoipa::path(
    post, path = "/notifications", tag = "bookings", request_body = Object,
    params(("PassCulture-Signature" = Option<String>, Header), ("PassCulture-Ed25519-Signature" = Option<String>, Header)),
    responses((status = 204, description = "Stored"), (status = "default", description = "Refused", body = Errors))
)]
pub(super) async fn receive(
    State(api): State<Arc<Api>>,
    Signed(notification, signer): Signed<Notification>,
) -> Result<StatusCode, Refusal> {
    let (venue, update) = notification.into_update();
    to_its_end(async move {
        hear(&api.app, api.venue(venue, &signer).await?, update).await.map_err(lost)
    })
    .await?;
    Ok(StatusCode::NO_CONTENT)
}
