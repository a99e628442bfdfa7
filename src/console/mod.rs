//! The web console. Pages are rendered here, and need no script.
//!
//! `guard` screens each request, which then becomes a [`Visit`]: who asks, for what, and in which
//! language. There is one file for each page. A feed's pages are written once for both kinds, and
//! [`Shown`] is what `stock` and `programme` each show in their own way.

mod approval;
mod chart;
mod door;
pub(crate) mod excerpt;
mod feed;
mod glance;
mod guard;
mod mend;
mod metrics;
mod overview;
mod page;
mod programme;
mod stock;
mod till;
mod upload;

use std::sync::Arc;

use axum::http::{StatusCode, header};
use axum::routing::{get, post};
use axum::{Extension, Router};
use language::Message;
use maud::Markup;

use crate::app::App;
use crate::clock::Time;
use crate::config::Console;
use crate::error::Result;
use crate::feed::{Feed, View};
use crate::http::Intake;
use crate::push::{Push, Stakes};
pub(crate) use guard::{HEADERS, is_from_our_own_page};
use page::{Trouble, Visit};

/// Rows of a long table that are shown.
const ROWS_SHOWN: usize = 200;

/// What each kind of feed shows in its own way.
trait Shown: Push {
    /// What is served, in a few words.
    fn summary(on_sale: usize) -> Message;

    /// References in stock, or showings to come.
    fn on_sale(view: &View<Self>, now: Time) -> usize;

    /// Why what `query` names is on sale, or is not.
    fn explain(visit: &Visit, feed: &Feed<Self>, facts: &feed::Facts<Self>, query: &str) -> Markup;

    /// What approving would change, the gravest first.
    fn changes(
        visit: &Visit,
        feed: &Feed<Self>,
        from: &Self::Snapshot,
        to: &Self::Snapshot,
        stakes: &Stakes,
    ) -> Markup;
}

pub(crate) fn router(app: &Arc<App>, settings: &Console) -> Result<Router> {
    let guard = Arc::new(guard::Guard::new(settings, app.clock.clone())?);
    let intake = Arc::new(Intake::new(settings.listener.client_timeout));
    let asset = |kind: &'static str, content: &'static str| {
        get(async move || ([(header::CONTENT_TYPE, kind)], content))
    };
    Ok(Router::new()
        .route("/", get(overview::show))
        .route("/feeds/{kind}/{siret}", get(feed::show))
        .route("/feeds/{kind}/{siret}/sync", post(feed::sync))
        .route("/feeds/{kind}/{siret}/held", get(approval::show).post(approval::approve))
        .route("/feeds/{kind}/{siret}/mend", mend::route())
        .route("/feeds/{kind}/{siret}/upload", post(upload::receive).layer(Extension(intake)))
        .route("/till", get(till::show).post(till::submit))
        .route("/door", get(door::show).post(door::submit))
        .route("/door/list", get(door::list))
        .route("/door/list.csv", get(door::download))
        .route("/metrics", get(metrics::show))
        .route("/style.css", asset("text/css", include_str!("assets/style.css")))
        .route("/icon.svg", asset("image/svg+xml", include_str!("assets/icon.svg")))
        .fallback(async |visit: Visit| -> Trouble { visit.refusal(StatusCode::NOT_FOUND) })
        .layer(axum::middleware::from_fn_with_state(guard, guard::screen))
        .with_state(app.clone()))
}
