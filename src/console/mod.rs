//! The web console. Pages are rendered here, and need no script.
//!
//! `guard` screens each request, which then becomes a [`Visit`]: which venues it may see, what it
//! asks for, and in which language. There is one file for each page. A feed's pages are written once
//! for both kinds, and [`Shown`] is what `stock` and `programme` each show in their own way.

mod access;
mod approval;
mod books;
mod chart;
mod day;
mod door;
mod errand;
pub(crate) mod excerpt;
mod feed;
mod glance;
mod guard;
mod mend;
mod metrics;
mod needs;
mod overview;
mod page;
mod picking;
mod programme;
mod school;
mod stock;
mod takings;
mod till;
mod upload;
mod week;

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

pub(crate) use access::Passwords;

/// Rows of a long table that are shown.
const ROWS_SHOWN: usize = 200;

/// What each kind of feed shows in its own way.
trait Shown: Push {
    /// What is served, in a few words.
    fn summary(on_sale: usize) -> Message;

    /// References in stock, or showings to come.
    fn on_sale(view: &View<Self>, now: Time) -> usize;

    /// Why what `query` names is on sale, or is not.
    fn explain(
        visit: &Visit,
        feed: &Feed<Self>,
        facts: &feed::Facts<Self>,
        query: &str,
    ) -> impl Future<Output = Result<Markup>> + Send;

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
    let passwords = Passwords::of(settings, &app.config)?;
    let guard = Arc::new(guard::Guard::new(passwords, settings.hosts.clone(), app.clock.clone()));
    let intake = Arc::new(Intake::new(settings.listener.client_timeout));
    let asset = |kind: &'static str, content: &'static str| {
        get(async move || ([(header::CONTENT_TYPE, kind)], content))
    };
    Ok(Router::new()
        .route("/", get(overview::show))
        .route("/venues/{siret}", get(day::show))
        .route("/venues/{siret}/slips", get(picking::slips))
        .route("/venues/{siret}/takings.csv", get(takings::download))
        .route("/venues/{siret}/school", get(school::list))
        .route("/venues/{siret}/school/{number}/{ending}", get(school::ask).post(school::end))
        .route("/venues/{siret}/{errand}", get(errand::ask).post(errand::carry_out))
        .route("/feeds/{kind}/{siret}/week", get(week::show))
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
