//! A read that failed or is held: its rows at fault, the mends that were tried, and their buttons.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use adapters::{Excerpt, ExcerptColumn, Failure, Progress};
use axum::Extension;
use axum::body::Body;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::{MethodRouter, get};
use chrono::TimeDelta;
use futures_util::FutureExt;
use futures_util::future::{BoxFuture, Shared};
use language::{Message, message, say};
use maud::{Markup, html};
use tokio::time::timeout;

use super::page::{Reply, Visit};
use super::{excerpt, glance};
use crate::app::App;
use crate::clock::Time;
use crate::config::{ConfigFile, Obstacle, shell_word};
use crate::error::{Error, Result};
use crate::feed::{AnyFeed, Feed, Outcome, View, with_feed};
use crate::mend::{Diagnosis, Mend, Mender, Refusal, meaning};
use crate::outlook::Foreseen;
use crate::snapshot::Kind;
use crate::venue::FeedId;

/// How long a page waits for the trials, and a button for the read that follows. Both go on.
const TRIALS_PATIENCE: Duration = Duration::from_secs(3);
const READ_PATIENCE: Duration = Duration::from_secs(20);
/// The feeds whose trials are remembered, and for how long once they were asked for.
const FEEDS_KEPT: usize = 16;
const KEPT_FOR: TimeDelta = TimeDelta::minutes(30);
const PROBLEMS_SHOWN: usize = 5;

type Diagnosing = Shared<BoxFuture<'static, Result<Arc<Diagnosis>, Message>>>;

/// What has been tried lately. A form can only name a mend that is here.
#[derive(Default)]
struct Trials(Mutex<VecDeque<Trial>>);

struct Trial {
    feed: FeedId,
    trouble: Outcome,
    began: Time,
    diagnosis: Diagnosing,
}

pub(super) fn route() -> MethodRouter<Arc<App>> {
    get(show).post(apply).layer(Extension(Arc::new(Trials::default())))
}

/// For the feed's own page.
pub(super) fn link<K: Kind>(visit: &Visit, feed: &Feed<K>, view: &View<K>) -> Markup {
    html! {
        @if trouble(view).is_some() && visit.app.config.file.is_some() {
            p { a.button #mend href={ "/feeds/" (feed.id) "/mend" } { (say!(visit, "mend_link")) } }
        }
    }
}

fn trouble<K: Kind>(view: &View<K>) -> Option<Outcome> {
    let outcome = &view.state.last_read.as_ref()?.outcome;
    (*outcome != Outcome::Good).then(|| outcome.clone())
}

impl Trials {
    /// Those of this very trouble, which begin now if they have not.
    fn of(&self, visit: &Visit, feed: &AnyFeed, trouble: Outcome) -> Diagnosing {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        all.retain(|one| one.feed != feed.id() || one.trouble == trouble);
        all.retain(|one| (visit.now - one.began).abs() < KEPT_FOR);
        if let Some(known) = all.iter().find(|one| one.feed == feed.id()) {
            return known.diagnosis.clone();
        }
        let (app, id, feed) = (visit.app.clone(), feed.id(), feed.clone());
        let task = tokio::spawn(async move {
            let _place = app.mending_place.acquire().await;
            with_feed!(feed, |feed| Mender::new(&app, &feed).await?.diagnose().await)
        });
        let diagnosis = task.map(|ended| {
            ended
                .map_err(Error::unforeseen)
                .flatten()
                .map(Arc::new)
                .map_err(|error| error.message())
        });
        let diagnosis = diagnosis.boxed().shared();
        all.truncate(FEEDS_KEPT - 1);
        all.push_front(Trial { feed: id, trouble, began: visit.now, diagnosis: diagnosis.clone() });
        diagnosis
    }

    fn ended(&self, feed: FeedId) -> Option<Arc<Diagnosis>> {
        let all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        all.iter().find(|one| one.feed == feed)?.diagnosis.peek()?.clone().ok()
    }

    fn forget(&self, feed: FeedId) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).retain(|one| one.feed != feed);
    }
}

async fn show(visit: Visit, Extension(trials): Extension<Arc<Trials>>) -> Reply {
    let feed = visit.feed()?;
    page(&visit, &feed, &trials, None).await.map_err(|error| visit.fault(error))
}

async fn apply(visit: Visit, Extension(trials): Extension<Arc<Trials>>, form: Body) -> Reply {
    let visit = visit.with_form(form).await?;
    let any = visit.feed()?;
    let (id, wanted) = (any.id(), visit.field("mend").to_owned());
    if wanted.is_empty() {
        trials.forget(id);
        return Ok(Redirect::to(&format!("/feeds/{id}/mend")).into_response());
    }
    let (app, feed, diagnosis) = (visit.app.clone(), any.clone(), trials.ended(id));
    // On its own task, so that a file that is written is taken up even if the browser leaves.
    let mended = tokio::spawn(async move {
        let diagnosis = diagnosis.ok_or(Refusal::Overtaken)?;
        with_feed!(feed, |feed| write(&app, &feed, &diagnosis, &wanted).await)
    });
    let error = match mended.await.map_err(Error::unforeseen).flatten() {
        Ok(done) => return Ok(Redirect::to(&format!("/feeds/{id}?done={done}")).into_response()),
        Err(error) => error,
    };
    if error.cause::<Refusal>().is_some() {
        trials.forget(id);
    } else if error.cause::<Obstacle>().is_none() {
        return Err(visit.fault(error));
    }
    let page =
        page(&visit, &any, &trials, Some(&error)).await.map_err(|error| visit.fault(error))?;
    Ok((StatusCode::CONFLICT, page).into_response())
}

/// Gives the word for what has been done.
async fn write<K: Foreseen>(
    app: &App,
    feed: &Feed<K>,
    diagnosis: &Diagnosis,
    wanted: &str,
) -> Result<&'static str> {
    let shown = diagnosis.mends.iter().find(|mend| mend.helps && mend.id == wanted);
    let shown = shown.ok_or(Refusal::Overtaken)?;
    let place = app.mending_place.acquire().await;
    let mender = Mender::new(app, feed).await?;
    if mender.has_applied(shown).await? {
        return Ok("reading");
    }
    if let Some(obstacle) = obstacle(app).await {
        return Err(obstacle.into());
    }
    let mend = mender.confirm(shown, &diagnosis.outcome).await?;
    mender.apply(&mend).await?;
    drop((mender, place));
    tracing::info!(feed = %feed.id, "mended in the console: {}", mend.idea.settings.join(", "));

    let reloaded = app.reloads.ask().await;
    let app = reloaded.map_err(|error| message!("mend_not_taken_up", cause = error.message()))?;
    let mended = app.feeds().find(|one| one.id() == feed.id).ok_or(message!("no_such_feed"))?;
    let since = last_read(feed).await?;
    let read =
        tokio::spawn(async move { with_feed!(mended, |feed| read_once(&feed, since).await) });
    match timeout(READ_PATIENCE, read).await {
        Ok(ended) => ended.map_err(Error::unforeseen).flatten().map(|()| "mended"),
        Err(_) => Ok("reading"),
    }
}

async fn last_read<K: Kind>(feed: &Feed<K>) -> Result<Option<u32>> {
    Ok(feed.view().await?.state.last_read.as_ref().map(|read| read.number))
}

/// A reload has every feed read in turn. This one need not wait for a thousand others.
async fn read_once<K: Kind>(feed: &Feed<K>, since: Option<u32>) -> Result<()> {
    let turn = feed.turn_to_read(|| ()).await?;
    if last_read(feed).await? == since {
        feed.sync(turn, &Progress::default()).await?.log(feed.id);
    }
    Ok(())
}

async fn obstacle(app: &App) -> Option<Obstacle> {
    let file = app.config.file.clone()?;
    crate::background::run(move || Ok(file.obstacle())).await.ok()?
}

async fn page(
    visit: &Visit,
    feed: &AnyFeed,
    trials: &Trials,
    refusal: Option<&Error>,
) -> Result<Response> {
    let id = feed.id();
    let (venue, trouble) = with_feed!(feed, |feed| (&feed.venue, trouble(&feed.current().await?)));
    let diagnosis = match trouble {
        Some(trouble) => Some(timeout(TRIALS_PATIENCE, trials.of(visit, feed, trouble)).await),
        None => None,
    };
    if let Some(Ok(Err(fault))) = diagnosis {
        trials.forget(id);
        return Err(fault.into());
    }
    let obstacle = obstacle(&visit.app).await;
    let obstacle = refusal.and_then(Error::cause::<Obstacle>).or(obstacle.as_ref());
    let (title, here) = (say!(visit, "mend_title"), format!("/feeds/{id}/mend"));
    let content = html! {
        p { a href={ "/feeds/" (id) } { "← " (glance::title(visit, venue, id.kind)) } }
        h1 { (title) }
        @if let Some(refusal) = refusal {
            p.notice.bad role="alert" {
                (say!(visit, "mend_nothing_changed"))
                @if let Some(why) = refusal.cause::<Refusal>() { " " (visit.say(why)) }
            }
        }
        @match &diagnosis {
            None => p { (say!(visit, "mend_nothing_to_mend")) },
            Some(Ok(Ok(diagnosis))) => {
                (fault(visit, diagnosis))
                (mends(visit, id, diagnosis, obstacle))
                form method="post" action=(here) { button.plain #again { (say!(visit, "mend_try_again")) } }
            }
            Some(_) => {
                p.notice.warn role="status" { (say!(visit, "mend_being_tried")) }
                p { a.button href=(here) { (say!(visit, "mend_look_again")) } }
            }
        }
    };
    let mut response = visit.page(&title, content);
    if let Some(Err(_)) = diagnosis {
        response.headers_mut().insert(header::REFRESH, HeaderValue::from_static("2"));
    }
    Ok(response)
}

fn fault(visit: &Visit, Diagnosis { outcome, findings, source, .. }: &Diagnosis) -> Markup {
    let is_at_fault = |&(rank, excerpt): &(usize, &Excerpt)| {
        !excerpt.first_rows.is_empty() && source.is_none_or(|source| source == rank)
    };
    let shown = &findings.problems[..findings.problems.len().min(PROBLEMS_SHOWN)];
    let unknown = findings.unknown.iter().take(PROBLEMS_SHOWN);
    html! {
        @match outcome {
            Outcome::Good => p.notice.good { (say!(visit, "mend_reads_well_now")) },
            Outcome::Held { reason } => p.notice.warn { (say!(visit, "feed_read_held", reason)) },
            Outcome::Failed { error } => p.notice.bad {
                strong { (say!(visit, "feed_read_failed")) } " "
                (visit.prose(Failure { advice: Vec::new(), ..error.clone() }))
            },
        }
        @for (rank, excerpt) in findings.excerpts.iter().enumerate().filter(is_at_fault) {
            (rows(visit, excerpt, (findings.excerpts.len() > 1).then_some(rank + 1)))
        }
        @if !shown.is_empty() || !findings.unknown.is_empty() {
            section.card {
                h2 { (say!(visit, "mend_why_rows_fail")) }
                (super::feed::problems(visit, shown))
                (visit.more(findings.rejected.try_into().unwrap_or(usize::MAX), shown.len(), "fournisseur check"))
                @for one in unknown { p { (visit.prose(&one.warning)) "." } }
            }
        }
    }
}

fn rows(visit: &Visit, excerpt: &Excerpt, source: Option<usize>) -> Markup {
    let are_rejected = !excerpt.rejected_rows.is_empty();
    let rows = if are_rejected { &excerpt.rejected_rows } else { &excerpt.first_rows };
    let name = say!(visit, "mend_rows", are_rejected, source);
    let heading = |index, column: &ExcerptColumn| {
        html! {
            (visit.say(excerpt::label(index, column)))
            span.field { (visit.say(excerpt::field(column.field))) }
        }
    };
    html! { section.card { h2 { (name) } (excerpt::table(visit.language, &name, excerpt, rows, heading)) } }
}

fn mends(
    visit: &Visit,
    feed: FeedId,
    diagnosis: &Diagnosis,
    obstacle: Option<&Obstacle>,
) -> Markup {
    let Some(file) = visit.app.config.file.as_ref().filter(|_| diagnosis.outcome != Outcome::Good)
    else {
        return html! {};
    };
    let any_helps = diagnosis.mends.iter().any(|mend| mend.helps);
    let path = std::path::absolute(&file.path).unwrap_or_else(|_| file.path.clone());
    html! {
        h2 { (say!(visit, "mend_tried")) }
        @if !any_helps {
            p { (say!(visit, "mend_none_helps")) }
        } @else {
            p { (say!(visit, "mend_look_first")) }
            @if let Some(why) = obstacle { p.notice.warn { (visit.prose(message!("mend_by_hand", path, why))) } }
            @if visit.app.config.state.folder().is_none() { p.notice.warn { (say!(visit, "mend_on_every_node")) } }
        }
        @for (rank, mend) in diagnosis.mends.iter().enumerate() {
            section.card.mend {
                h3 id={ "mend" (rank) } { (visit.say(meaning(&mend.idea.settings))) }
                p.quiet { @for setting in &mend.idea.settings { code.setting { (setting) } } }
                (effect(visit, mend))
                @if mend.helps && obstacle.is_some() {
                    (by_hand(visit, feed, mend, file))
                } @else if mend.helps {
                    @let is_grave = mend.effect.as_ref().is_some_and(|effect| effect.shift.is_grave);
                    form method="post" action={ "/feeds/" (feed) "/mend" } {
                        button.grave[is_grave] name="mend" value=(mend.id) aria-describedby={ "mend" (rank) } { (say!(visit, "mend_apply")) }
                    }
                }
            }
        }
        @if matches!(diagnosis.outcome, Outcome::Held { .. }) {
            p { a href={ "/feeds/" (feed) "/held" } { (say!(visit, "mend_or_approve")) } }
        }
    }
}

fn effect(visit: &Visit, mend: &Mend) -> Markup {
    let is_grave = mend.effect.as_ref().is_some_and(|effect| effect.shift.is_grave);
    let tone = match mend.outcome {
        Outcome::Good if !is_grave => "good",
        _ if mend.helps => "warn",
        _ => "bad",
    };
    html! {
        p.notice.(tone) { (visit.prose(mend.verdict())) "." }
        @if let Some(effect) = &mend.effect {
            p { (visit.say(&effect.gives)) "." }
            p { strong { (say!(visit, "mend_changes", summary = effect.shift.summary)) } }
            @if !effect.shift.examples.is_empty() {
                ul { @for example in &effect.shift.examples { li { (visit.say(example)) } } }
            }
        }
    }
}

fn by_hand(
    visit: &Visit,
    FeedId { siret, kind }: FeedId,
    mend: &Mend,
    file: &ConfigFile,
) -> Markup {
    // A source is known by its path, which starts as that of the configuration is spelt.
    let config = shell_word(&file.path.to_string_lossy());
    let folder = std::env::current_dir().ok().filter(|_| file.path.is_relative());
    let go_there = folder.map(|folder| format!("cd {} && ", shell_word(&folder.to_string_lossy())));
    let (sudo, reload) = match file.is_of_the_packaged_service() {
        true => ("sudo ", "sudo systemctl reload fournisseur".into()),
        false => ("", format!("kill -HUP {}", std::process::id())),
    };
    let (go_there, id) = (go_there.unwrap_or_default(), &mend.id);
    let mend_it =
        format!("{go_there}{sudo}fournisseur mend {siret} --{kind} --apply {id} --config {config}");
    html! {
        p { (say!(visit, "mend_run_this")) }
        pre { code { (mend_it) " && " (reload) } }
        details {
            summary { (say!(visit, "mend_or_paste")) }
            p { (visit.prose(message!("mend_paste_this", place = mend.place, reload))) }
            pre { code { (mend.idea.settings.join("\n")) } }
        }
    }
}
