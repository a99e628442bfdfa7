use std::sync::Arc;

use axum::extract::State;
use axum::http::request::Parts;
use axum::response::Response;

use super::schemas::{EventPage, Refusals};
use super::{Api, Query, Refusal};
use crate::programme::{ApiEvent, Programme};

/// A venue's programme, in ascending order of `uid`.
///
/// `modifiedSince` is checked and then ignored: to a client an absent
/// event is a cancelled one, so the list is always whole.
#[utoipa::path(
    get, path = "/events/{siret}", operation_id = "events", tag = "pull", security(("token" = [])),
    params(("siret" = String, Path, pattern = "^([0-9]{14}|NC[0-9]{10}XX)$"), Query),
    responses((status = 200, description = "One page", body = EventPage), Refusals)
)]
pub(super) async fn list(State(api): State<Arc<Api>>, request: Parts) -> Result<Response, Refusal> {
    let (feed, view, query) =
        api.admit(&request, |feeds| feeds.events.as_ref(), Programme::has_published).await?;
    let now = feed.clock.now();
    let served: Vec<_> = view.snapshot.served(now).collect();
    let offset = match &query.after {
        Some(after) => served.partition_point(|event| event.uid <= *after),
        None => query.offset.min(served.len()),
    };
    let events: Vec<_> =
        served[offset..].iter().take(query.limit).map(|event| ApiEvent::new(event, now)).collect();
    super::envelope("events", [served.len(), query.limit, offset], |body| {
        Ok(serde_json::to_writer(body, &events)?)
    })
    .map(super::page)
}
