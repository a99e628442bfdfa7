use std::sync::Arc;

use adapters::Ean;
use axum::extract::State;
use axum::http::request::Parts;
use axum::response::Response;

use super::schemas::{Refusals, StockPage};
use super::{Api, Query, Refusal};
use crate::stock::{Shelf, Start, json};

/// A shop's stock, in ascending order of `ref`.
#[utoipa::path(
    get, path = "/stocks/{siret}", operation_id = "stocks", tag = "pull", security(("token" = [])),
    params(("siret" = String, Path, pattern = "^([0-9]{14}|NC[0-9]{10}XX)$"), Query),
    responses((status = 200, description = "One page", body = StockPage), Refusals)
)]
pub(super) async fn list(State(api): State<Arc<Api>>, request: Parts) -> Result<Response, Refusal> {
    let has_published = |shelf: &Shelf, key: &str| {
        Ean::from_digits(key).is_some_and(|ean| !shelf.reference(ean).is_empty())
    };
    let (feed, view, query) =
        api.admit(&request, |feeds| feeds.stocks.as_ref(), has_published).await?;

    let since = query.modified_since.map(|start| view.timeline.seen_by(start));
    let after = query.after.as_deref().and_then(Ean::from_digits);
    let start = after.map_or(Start::Offset(query.offset), Start::After);
    let (limit, in_cents) = (query.limit, feed.venue.prices_in_cents);
    let page = view.snapshot.page(since, start, limit);
    let body = super::envelope("stocks", [page.total(), limit, page.offset()], |body| {
        json::write_list(page.lines(), in_cents, body);
        Ok(())
    });
    body.map(super::page)
}
