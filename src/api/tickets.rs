//! What pass Culture asks at each booking of an offer that has tickets, and at each cancellation.
//!
//! It takes a reply with no `remainingQuantity` for a room with no limit, and a `sold_out` for a
//! count of 0. Any other refusal leaves its count alone.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use utoipa::ToSchema;

use super::schemas::Errors;
use super::signed::{Signed, forged, lost, to_its_end};
use super::{Api, Refusal};
use crate::ticketing::{self, Cancellation, Declined, Request, Sale};

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Tickets {
    tickets: Vec<Ticket>,
    /// `null` for a room with no limit.
    remaining_quantity: Option<u32>,
}

#[derive(Serialize, ToSchema)]
struct Ticket {
    barcode: String,
    /// Seats are not numbered.
    seat: Option<String>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct NoTickets {
    /// `sold_out`, `not_enough_seats` or `already_cancelled`.
    error: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    remaining_quantity: Option<u32>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Remaining {
    /// `null` for a room with no limit.
    remaining_quantity: Option<u32>,
}

/// A request for the tickets of one booking, signed by pass Culture.
///
/// They are stored before the reply. The same request gets the same tickets.
#[utoipa::path(
    post, path = "/tickets/book", tag = "tickets", request_body = Object,
    params(("PassCulture-Signature" = Option<String>, Header), ("PassCulture-Ed25519-Signature" = Option<String>, Header)),
    responses(
        (status = 200, description = "Issued", body = Tickets),
        (status = 409, description = "The showing is full, closed, past or unknown", body = NoTickets),
        (status = "default", description = "Refused", body = Errors),
    )
)]
pub(super) async fn book(
    State(api): State<Arc<Api>>,
    Signed(request, signer): Signed<Request>,
) -> Result<Response, Refusal> {
    let sell = async move {
        let venue = api.venue(request.venue_id, &signer).await;
        if venue.is_err() {
            api.doubt_our_key(&request).await;
        }
        let venue = venue?;
        ticketing::sell(&api.app, venue, &request).await.map_err(lost)
    };
    let (error, remaining_quantity) = match to_its_end(sell).await? {
        Ok(Sale { barcodes, left }) => {
            let tickets =
                barcodes.iter().map(|code| Ticket { barcode: code.to_string(), seat: None });
            let tickets = Tickets { tickets: tickets.collect(), remaining_quantity: left };
            return Ok(Json(tickets).into_response());
        }
        Err(Declined::InDoubt) => return Err(Refusal::not_ready()),
        Err(Declined::NotOnSale | Declined::TooFew { left: 0 }) => ("sold_out", Some(0)),
        Err(Declined::TooFew { left }) => ("not_enough_seats", Some(left)),
        Err(Declined::Voided) => ("already_cancelled", None),
    };
    Ok((StatusCode::CONFLICT, Json(NoTickets { error, remaining_quantity })).into_response())
}

/// The cancellation of some tickets, signed by pass Culture.
///
/// It frees each seat once, and is refused only for its signature.
#[utoipa::path(
    post, path = "/tickets/cancel", tag = "tickets", request_body = Object,
    params(("PassCulture-Signature" = Option<String>, Header), ("PassCulture-Ed25519-Signature" = Option<String>, Header)),
    responses(
        (status = 200, description = "Cancelled", body = Remaining),
        (status = 204, description = "Cancelled, and the seats that are left are not known"),
        (status = "default", description = "Refused", body = Errors),
    )
)]
pub(super) async fn cancel(
    State(api): State<Arc<Api>>,
    Signed(cancellation, signer): Signed<Cancellation>,
) -> Result<Response, Refusal> {
    let cancel = async move {
        let venues = ticketing::venues_of(&api.app, &cancellation).await.map_err(lost)?;
        if !venues.iter().all(|feeds| signer.speaks_for(feeds.venue.key)) {
            return Err(forged());
        }
        ticketing::cancel(&api.app, &cancellation).await.map_err(lost)
    };
    Ok(match to_its_end(cancel).await? {
        Some(remaining_quantity) => Json(Remaining { remaining_quantity }).into_response(),
        None => StatusCode::NO_CONTENT.into_response(),
    })
}
