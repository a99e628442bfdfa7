//! The pull API: the "API Fournisseurs" contract.
//!
//! [`router`] gives the routes, which share one [`Api`]. It admits a request, by `auth` and `query`,
//! to a view of the venue's feed, or answers with a `refusal`; `stocks` and `events` then write a
//! page of that view. The tills' `exports` come to the same listener, and so do pass Culture's
//! `signed` messages: `notifications`, and requests for `tickets`.

mod auth;
mod events;
mod exports;
mod notifications;
mod openapi;
mod query;
mod refusal;
mod schemas;
mod signed;
mod stocks;
mod tickets;

use std::sync::Arc;
use std::sync::atomic::AtomicI64;

use axum::extract::State;
use axum::http::{Method, StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post, put};
use axum::{Json, Router};
use bytes::Bytes;
use serde_json::json;
use tower_http::CompressionLevel;
use tower_http::compression::CompressionLayer;

use crate::app::App;
use crate::error::Result;
use crate::feed::{Feed, Feeds, View, with_feed};
use crate::passculture::signature::Keys;
use crate::snapshot::Kind;
use crate::venue::Siret;
use auth::Tokens;
use query::Query;
use refusal::Refusal;

struct Api {
    app: Arc<App>,
    tokens: Tokens,
    doors: exports::Doors,
    signing_keys: Keys,
    last_doubt: AtomicI64,
}

pub(crate) fn router(app: &Arc<App>) -> Result<Router> {
    let signing_keys = Keys {
        hmac: app
            .config
            .keys
            .iter()
            .map(|key| key.settings.reveal_hmac_key())
            .collect::<Result<_>>()?,
        ed25519: app.config.passculture().and_then(|settings| settings.ed25519_key),
    };
    let api = Api {
        signing_keys,
        last_doubt: AtomicI64::default(),
        tokens: Tokens::new(app.config.venues.iter().map(|venue| &**venue))?,
        doors: exports::Doors::new(app)?,
        app: app.clone(),
    };
    Ok(Router::new()
        .route("/stocks/{siret}", get(stocks::list))
        .route("/stocks/{siret}/", get(stocks::list))
        .route("/events/{siret}", get(events::list))
        .route("/events/{siret}/", get(events::list))
        .route("/exports/{siret}/stocks", put(exports::receive))
        .route("/exports/{siret}/events", put(exports::receive))
        .route("/notifications", post(notifications::receive))
        .route("/tickets/book", post(tickets::book))
        .route("/tickets/cancel", post(tickets::cancel))
        .route("/health", get(health))
        .route("/openapi.json", get(openapi::document))
        .fallback(async || Refusal::new(StatusCode::NOT_FOUND, "global", "Route inconnue"))
        .method_not_allowed_fallback(async |_: Method| {
            Refusal::new(StatusCode::METHOD_NOT_ALLOWED, "global", "Méthode non autorisée")
        })
        .layer(CompressionLayer::new().quality(CompressionLevel::Fastest))
        .with_state(Arc::new(api)))
}

/// Says that the daemon can answer, and nothing of its venues: it needs no token.
#[utoipa::path(get, path = "/health", responses((status = 200, description = "Well"), (status = 503, description = "The state cannot be read")))]
async fn health(State(api): State<Arc<Api>>) -> Response {
    let can_ride_out = || api.app.feeds().any(|feed| with_feed!(feed, |feed| feed.can_ride_out()));
    let (code, status) = match api.app.store.ping().await {
        Ok(()) => (StatusCode::OK, "ok"),
        // A load balancer must not drop every node while they can all still answer.
        Err(_) if can_ride_out() => (StatusCode::OK, "degraded"),
        Err(error) => {
            tracing::error!("the state cannot be read: {error}");
            (StatusCode::SERVICE_UNAVAILABLE, "unavailable")
        }
    };
    (code, Json(json!({ "status": status, "version": env!("CARGO_PKG_VERSION") }))).into_response()
}

impl Api {
    /// The feed that a request asks for and the view to answer it from, once its token and its
    /// parameters are accepted. `has_published` says whether a key may serve as `after`.
    async fn admit<K: Kind>(
        &self,
        request: &axum::http::request::Parts,
        feed_of: impl Fn(&Feeds) -> Option<&Arc<Feed<K>>>,
        has_published: impl Fn(&K::Snapshot, &str) -> bool,
    ) -> Result<(&Feed<K>, View<K>, Query), Refusal> {
        let siret = request.uri.path().split('/').nth(2).and_then(Siret::from_exact);
        if !self.tokens.admit(siret, request.headers.get(header::AUTHORIZATION)) {
            return Err(Refusal::unauthorized());
        }
        let (query, mut faults) = Query::parse(request.uri.query().unwrap_or_default());
        let feed = siret.and_then(|siret| feed_of(self.app.venue(siret)?));
        let mut view = match feed {
            Some(feed) => feed.to_serve(query.is_first_page()).await,
            None => None,
        };
        // The page before may have come from a node that is a moment ahead of this one.
        if let (Some(feed), Some(view), Some(key)) = (feed, &mut view, &query.after)
            && !has_published(&view.snapshot, key)
            && let Ok(latest) = feed.view().await
        {
            *view = latest;
        }
        if siret.is_none() {
            faults.add("siret", "Siret invalide");
        }
        let is_unknown = |key: &str| {
            view.as_ref().map_or(siret.is_none(), |view| !has_published(&view.snapshot, key))
        };
        if query.after.as_deref().is_some_and(is_unknown) {
            faults.add("after", "Entrée non trouvée");
        }
        faults.refuse()?;
        let feed = feed.ok_or(Refusal::new(StatusCode::NOT_FOUND, "siret", "Siret inexistant"))?;
        let view = view.ok_or_else(Refusal::not_ready)?;
        feed.record_pull();
        Ok((feed, view, query))
    }
}

/// The contract's envelope around a list, which `write_list` appends.
fn envelope(
    name: &str,
    [total, limit, offset]: [usize; 3],
    write_list: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>,
) -> Result<Bytes, Refusal> {
    let mut body =
        format!(r#"{{"total":{total},"limit":{limit},"offset":{offset},"{name}":"#).into_bytes();
    write_list(&mut body).map_err(|_| Refusal::not_ready())?;
    body.push(b'}');
    Ok(body.into())
}

fn page(body: Bytes) -> Response {
    let headers = [(header::CONTENT_TYPE, "application/json"), (header::CACHE_CONTROL, "no-store")];
    (headers, body).into_response()
}

#[cfg(test)]
mod tests;
