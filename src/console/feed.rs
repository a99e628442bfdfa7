//! One feed: its state, its search, its history and its rejected rows.

use std::sync::Arc;
use std::time::Duration;

use adapters::{Finding, Findings, Origin, Progress};
use axum::response::{IntoResponse, Redirect, Response};
use language::{message, say};
use maud::{Markup, html};

use super::glance::{self, Glance};
use super::page::{Reply, Visit};
use super::{ROWS_SHOWN, Shown, chart, upload};
use crate::error::{Error, Result};
use crate::feed::{Feed, Health, Outcome, View, with_feed};
use crate::push::Record;
use crate::snapshot::Answer;
use crate::venue::FeedKind;

/// How long "Sync now" keeps the browser waiting. The read itself goes on.
const PATIENCE: Duration = Duration::from_secs(20);

/// All that the page is made from.
pub(super) struct Facts<K: Shown> {
    pub(super) view: View<K>,
    pub(super) glance: Glance,
    pub(super) findings: Findings,
    /// What would be served if what awaits approval were approved.
    pub(super) pending: Option<Arc<K::Snapshot>>,
}

pub(super) async fn show(visit: Visit) -> Reply {
    with_feed!(visit.feed()?, |feed| page(&visit, &feed).await).map_err(|error| visit.fault(error))
}

pub(super) async fn sync(visit: Visit) -> Reply {
    let any = visit.feed()?;
    let id = any.id();
    // On its own task, so that it ends even if the browser leaves.
    let read = tokio::spawn(async move {
        with_feed!(any, |feed| match feed.try_turn_to_read().await? {
            Some(turn) => feed.sync(turn, &Progress::default()).await.map(|_| "read"),
            None => Ok("reading"),
        })
    });
    let done = match tokio::time::timeout(PATIENCE, read).await {
        Ok(ended) => {
            ended.map_err(Error::unforeseen).flatten().map_err(|error| visit.fault(error))?
        }
        Err(_) => "reading",
    };
    Ok(Redirect::to(&format!("/feeds/{id}?done={done}")).into_response())
}

async fn page<K: Shown>(visit: &Visit, feed: &Feed<K>) -> Result<Response> {
    let view = feed.current().await?;
    let facts = Facts {
        glance: Glance::of(visit, feed, &view).await?,
        findings: feed.last_findings().await?,
        pending: feed.preview(&view, Answer::Yes).await?.map(|(_, snapshot)| snapshot),
        view,
    };
    let reads = feed.reads().await?;
    let Facts { glance, findings, .. } = &facts;
    let title = glance::title(visit, &feed.venue, K::KIND);
    let content = html! {
        (visit.back(&format!("/venues/{}", feed.id.siret), &feed.venue.label()))
        div.heading { h1 { (title) } (glance.badge(visit)) }
        p.quiet { "SIRET " (feed.id.siret) " · " (visit.say(feed.config.sources_named())) }
        (notices(visit, feed, &facts))
        (super::mend::link(visit, feed, &facts.view))
        section.card {
            div.heading {
                h2 { (visit.say(&glance.summary)) }
                form method="post" action={ "/feeds/" (feed.id) "/sync" } { button #sync { (say!(visit, "feed_sync_now")) } }
            }
            (glance.facts(visit, &feed.venue))
            @if K::KIND == FeedKind::Events { p { a href={ "/feeds/" (feed.id) "/week" } { (say!(visit, "week_link")) } } }
        }
        (upload::forms(visit, feed))
        (search(visit, feed, &facts).await?)
        @if !reads.is_empty() {
            section.card { h2 { (say!(visit, "feed_latest_reads")) } (chart::of_reads(visit, &reads, feed.venue.zone)) }
        }
        (rejected_rows(visit, findings))
        @if !findings.warnings.is_empty() {
            section.card { h2 { (say!(visit, "feed_to_check")) } (problems(visit, &findings.warnings)) }
        }
        @if let Some(push) = glance.push.as_ref().filter(|push| push.refused_count > 0) { (not_taken(visit, push)) }
    };
    Ok(visit.page(&title, content))
}

/// What has just been done, and what needs doing.
fn notices<K: Shown>(visit: &Visit, feed: &Feed<K>, facts: &Facts<K>) -> Markup {
    let Facts { view, glance, pending, .. } = facts;
    let done = match visit.field("done") {
        "read" if glance.health == Health::Good => Some(say!(visit, "feed_just_read")),
        "reading" => Some(say!(visit, "feed_being_read")),
        "mended" => Some(say!(visit, "feed_just_mended")),
        "approved" => Some(say!(visit, "feed_just_approved")),
        _ => None,
    };
    let push = glance.push.as_ref();
    let last_outcome = view.state.last_read.as_ref().map(|read| &read.outcome);
    let alerts = glance.incidents.iter().map(|incident| &incident.alert);
    html! {
        @if let Some(done) = done { p.notice.good role="status" { (done) } }
        @for alert in alerts.filter(|alert| !glance::has_its_own_notice(alert)) {
            (glance::notice(visit, alert, feed.id.siret, feed.venue.zone))
        }
        @if push.is_some_and(|push| push.basis.withdrawn_at.is_some()) {
            p.notice.warn { (say!(visit, "feed_withdrawn")) }
        }
        @if let Some(Outcome::Failed { error }) = last_outcome {
            p.notice.bad { strong { (say!(visit, "feed_read_failed")) } " " (visit.prose(error)) }
        }
        @if let Some(error) = push.and_then(|push| push.error.as_ref()) {
            p.notice.bad { strong { (say!(visit, "feed_push_failed")) } " " (visit.prose(error)) }
        }
        @for warning in &glance.warnings { p.notice.warn { (visit.say(warning)) "." } }
        @if let Some(held) = &view.state.held { p.notice.warn { (say!(visit, "feed_read_held", reason = held.reason)) } }
        @if pending.is_some() {
            p { a.button #review href={ "/feeds/" (feed.id) "/held" } { (say!(visit, "feed_review")) } }
        }
    }
}

async fn search<K: Shown>(visit: &Visit, feed: &Feed<K>, facts: &Facts<K>) -> Result<Markup> {
    let query = visit.field("q");
    let (question, hint) = match K::KIND {
        FeedKind::Stocks => (say!(visit, "search_for_a_book"), say!(visit, "search_by_code")),
        FeedKind::Events => (say!(visit, "search_for_a_showing"), say!(visit, "search_by_title")),
    };
    Ok(html! {
        section.card #search {
            h2 { (question) }
            form.inline role="search" action="#search" {
                label for="q" { (hint) }
                input #q name="q" type="search" value=(query) maxlength="200" required;
                button { (say!(visit, "search_button")) }
            }
            @if !query.is_empty() { div #answer { (K::explain(visit, feed, facts, query).await?) } }
        }
    })
}

fn rejected_rows(visit: &Visit, findings: &Findings) -> Markup {
    let total = findings.rejected.try_into().unwrap_or(usize::MAX);
    html! {
        section.card {
            h2 { (say!(visit, "feed_rejected_rows", count = total)) }
            @if total == 0 { p.quiet { (say!(visit, "feed_no_rejected_row")) } }
            (problems(visit, &findings.problems))
            (visit.more(total, findings.problems.len().min(ROWS_SHOWN), "fournisseur check"))
            @for (reason, count) in &findings.skipped { p.quiet { (say!(visit, "feed_rows_left_out", reason, count)) } }
        }
    }
}

fn not_taken(visit: &Visit, push: &Record) -> Markup {
    html! {
        section.card #not-taken {
            h2 { (say!(visit, "feed_not_taken", count = push.refused_count)) }
            ul { @for one in push.refused.iter().take(ROWS_SHOWN) { li { strong { (visit.say(&one.what)) } " " (visit.say(&one.why)) } } }
            (visit.more(push.refused_count, ROWS_SHOWN, "fournisseur push --dry-run --all"))
        }
    }
}

pub(super) fn problems(visit: &Visit, problems: &[Finding]) -> Markup {
    let problems = &problems[..problems.len().min(ROWS_SHOWN)];
    let has_origins = problems.windows(2).any(|pair| pair[0].origin != pair[1].origin);
    html! {
        @if !problems.is_empty() {
            table {
                (visit.columns(&[message!("problem_line"), message!("problem_cause_and_mend")]))
                tbody { @for problem in problems { tr {
                    td.figure { @if let Some(line) = problem.line { (line) } }
                    td.message { (visit.prose(&problem.fault)) "." @if has_origins { " " span.quiet { (visit.say(Origin(&problem.origin))) } } }
                } } }
            }
        }
    }
}
