//! The set-up pages. They listen on loopback, for one person, and need no script.
//!
//! `gate` lets in whoever came by the link. Each [`Step`] has a file that shows the [`Draft`], and
//! takes its form into a copy of it; so a form that is refused changes nothing.

mod columns;
mod draft;
mod ending;
mod export;
mod frame;
mod gate;
mod key;
mod review;

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::body::Body;
use axum::extract::State;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::{get, post};
use chrono::TimeDelta;
use language::{Message, message};
use secrecy::ExposeSecret;
use tokio::sync::{Mutex, Notify, watch};

use super::{Installation, Ports};
use crate::clock::Clock;
use crate::config::Listener;
use crate::error::{Error, Result, ensure};
use crate::http::{Intake, Server};
use draft::{Draft, Step};
use ending::Ending;
use frame::Form;

/// For the last page, and what it links to, to reach the browser.
const FAREWELL: Duration = Duration::from_secs(2);
/// How long the last page can still be had once the service runs.
const LINGER: Duration = Duration::from_mins(15);
const UPLOAD_TIME: TimeDelta = TimeDelta::minutes(10);

pub(crate) struct Pages {
    /// It works once.
    pub(crate) link: String,
    server: Server,
    desk: Arc<Desk>,
}

struct Desk {
    installation: Installation,
    ports: Ports,
    clock: Clock,
    intake: Intake,
    stage: Mutex<Stage>,
    /// Tells that the configuration is written, and that the last page has been shown.
    written: Notify,
    ended: Notify,
    /// Why the service that runs in this process has stopped.
    stopped: watch::Sender<Option<Message>>,
}

enum Stage {
    Asking(Box<Draft>),
    Over(Ending),
}

impl Pages {
    /// `port` is their own, and `ports` those that are wished for the service.
    pub(crate) async fn open(
        installation: Installation,
        port: u16,
        ports: Ports,
        clock: Clock,
    ) -> Result<Self> {
        let listener = Listener::on_loopback(port);
        let desk = Arc::new(Desk {
            installation,
            ports,
            clock,
            intake: Intake::new(listener.client_timeout),
            stage: Mutex::new(Stage::Asking(Box::default())),
            written: Notify::new(),
            ended: Notify::new(),
            stopped: watch::Sender::new(None),
        });
        let token = super::fresh_secret()?;
        let server = Server::start(&listener, router(&desk, gate::Gate::new(&token)?)).await?;
        Ok(Self { link: format!("{}/?link={}", server.url, token.expose_secret()), server, desk })
    }

    pub(crate) async fn written(&self) {
        self.desk.written.notified().await;
    }

    /// Waits for the last page to be shown. Gives the console's address, or why there is none.
    pub(crate) async fn ended(&self) -> Result<String> {
        let stage = self.desk.stage.lock().await;
        let Stage::Over(ending) = &*stage else { return Err(Error::unforeseen("not started")) };
        let outcome = ending.console();
        drop(stage);
        let _ = tokio::time::timeout(FAREWELL, self.desk.ended.notified()).await;
        tokio::time::sleep(FAREWELL).await;
        outcome
    }

    pub(crate) async fn linger(&self) {
        tokio::time::sleep(LINGER).await;
        self.server.stop().await;
    }

    /// For a page that is waiting for the service.
    pub(crate) fn tell_of(&self, failure: &Error) {
        self.desk.stopped.send_replace(Some(failure.message()));
    }
}

fn router(desk: &Arc<Desk>, gate: gate::Gate) -> Router {
    let asset = |kind: &'static str, content: &'static str| {
        get(async move || ([(header::CONTENT_TYPE, kind)], content))
    };
    let mut router = Router::new();
    for step in Step::ALL {
        let show = async move |State(desk): State<Arc<Desk>>, headers: HeaderMap| {
            show(&desk, step, &Form::blank(&headers), None).await
        };
        let take = async move |State(desk): State<Arc<Desk>>, headers: HeaderMap, body: Body| {
            match Form::read(&headers, body).await {
                Ok(form) => answer(&desk, step, &form, take(&desk, step, &form).await).await,
                Err(error) => answer(&desk, step, &Form::blank(&headers), Err(error)).await,
            }
        };
        router = router.route(step.path(), get(show).post(take));
    }
    router
        .route("/drop", post(receive))
        .route(gate::STYLE, asset("text/css", include_str!("../../console/assets/style.css")))
        .route(gate::ICON, asset("image/svg+xml", include_str!("../../console/assets/icon.svg")))
        .fallback(async || Redirect::to(Step::Export.path()))
        .layer(axum::middleware::from_fn_with_state(Arc::new(gate), gate::screen))
        .with_state(desk.clone())
}

async fn show(desk: &Desk, step: Step, form: &Form, refusal: Option<Error>) -> Response {
    let stage = desk.stage.lock().await;
    let draft = match &*stage {
        Stage::Asking(draft) => draft,
        Stage::Over(ending) => {
            desk.ended.notify_one();
            return ending.page(form.language, &desk.installation);
        }
    };
    let content = match step {
        _ if !draft.allows(step) => None,
        Step::Export => Some(export::page(form, draft)),
        Step::Columns => columns::page(form, draft),
        Step::Refresh => Some(export::refresh_page(form, draft)),
        Step::Key => Some(key::page(form, draft)),
        Step::Venue => key::venue_page(form, draft),
        Step::Review => review::page(form, draft, &desk.installation).await,
    };
    match content {
        Some(content) => frame::step(form.language, draft, step, refusal.as_ref(), content),
        None => Redirect::to(draft.furthest().path()).into_response(),
    }
}

/// Gives the step that comes next.
async fn take(desk: &Arc<Desk>, step: Step, form: &Form) -> Result<Step> {
    if step == Step::Review {
        // On its own task, so that it is not left half done if the browser leaves.
        let start = ending::start(desk.clone(), form.field("revision").into(), form.language);
        return tokio::spawn(start).await.map_err(Error::unforeseen)?.map(|()| step);
    }
    amend(desk, async |draft| {
        ensure!(draft.allows(step), "setup_page_outdated");
        match step {
            Step::Export => export::take_a_name(form, draft, &desk.clock).await,
            Step::Columns => columns::take(form, draft, &desk.clock).await,
            Step::Refresh => export::take_a_way(form, draft, &desk.clock).await,
            Step::Key => key::take(form, draft, &desk.clock).await,
            Step::Venue | Step::Review => key::take_a_venue(form, draft, &desk.clock).await,
        }
    })
    .await
}

async fn receive(State(desk): State<Arc<Desk>>, headers: HeaderMap, body: Body) -> Response {
    let take = async {
        let file = desk.intake.take(&headers, body, UPLOAD_TIME).await?.into_std().await;
        amend(&desk, async |draft| export::take_a_file(file, draft, &desk.clock).await).await
    };
    answer(&desk, Step::Export, &Form::blank(&headers), take.await).await
}

async fn amend(desk: &Desk, change: impl AsyncFnOnce(&mut Draft) -> Result<Step>) -> Result<Step> {
    let mut stage = desk.stage.lock().await;
    let Stage::Asking(draft) = &mut *stage else {
        return Err(message!("setup_page_outdated").into());
    };
    let mut amended = Draft::clone(draft);
    let next = change(&mut amended).await?;
    amended.revision += 1;
    **draft = amended;
    Ok(next)
}

async fn answer(desk: &Desk, step: Step, form: &Form, outcome: Result<Step>) -> Response {
    match outcome {
        Ok(next) => Redirect::to(next.path()).into_response(),
        Err(error) => {
            let mut page = show(desk, step, form, Some(error)).await;
            if page.status().is_success() {
                *page.status_mut() = StatusCode::UNPROCESSABLE_ENTITY;
            }
            page
        }
    }
}
