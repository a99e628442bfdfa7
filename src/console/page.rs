//! What every page has: its visit, its frame, and its way of failing.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use axum::body::Body;
use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{Html, IntoResponse, Response};
use chrono_tz::Tz;
use language::{Language, Message, Say, message, say};
use maud::{DOCTYPE, Markup, html};

use super::access::Access;
use crate::app::App;
use crate::clock::Time;
use crate::error::Error;
use crate::feed::{AnyFeed, Feeds};
use crate::venue::Siret;

const FORM_BYTES: usize = 4096;
const FORM_PATIENCE: Duration = Duration::from_secs(10);

/// One request for a page. A page gets its venues from here, never from `app`: it may not see all.
pub(super) struct Visit {
    pub(super) app: Arc<App>,
    pub(super) access: Access,
    pub(super) language: Language,
    pub(super) now: Time,
    path: String,
    /// Of the query, or of the form.
    fields: HashMap<String, String>,
}

/// A page that says why the one asked for cannot be had.
pub(super) struct Trouble(StatusCode, Markup);

pub(super) type Reply = Result<Response, Trouble>;

impl FromRequestParts<Arc<App>> for Visit {
    type Rejection = Trouble;

    async fn from_request_parts(request: &mut Parts, app: &Arc<App>) -> Result<Self, Trouble> {
        let language = language(&request.headers);
        let access = request.extensions.get().copied();
        Ok(Self {
            app: app.clone(),
            access: access.ok_or_else(|| refusal(language, StatusCode::UNAUTHORIZED))?,
            language,
            now: app.clock.now(),
            path: request.uri.path().to_owned(),
            fields: form_urlencoded::parse(request.uri.query().unwrap_or_default().as_bytes())
                .into_owned()
                .collect(),
        })
    }
}

impl Visit {
    pub(super) async fn with_form(self, body: Body) -> Result<Self, Trouble> {
        match tokio::time::timeout(FORM_PATIENCE, axum::body::to_bytes(body, FORM_BYTES)).await {
            Ok(Ok(form)) => {
                Ok(Self { fields: form_urlencoded::parse(&form).into_owned().collect(), ..self })
            }
            _ => Err(self.refusal(StatusCode::PAYLOAD_TOO_LARGE)),
        }
    }

    pub(super) fn field(&self, name: &str) -> &str {
        self.fields.get(name).map_or("", |value| value.trim())
    }

    /// Those that the visitor may see.
    pub(super) fn venues(&self) -> &[Feeds] {
        match self.access.only() {
            None => &self.app.venues,
            Some(siret) => self.app.venue(siret).map(std::slice::from_ref).unwrap_or_default(),
        }
    }

    /// The `rank`th step of the path, from 0.
    pub(super) fn step(&self, rank: usize) -> &str {
        self.path.split('/').nth(rank + 1).unwrap_or_default()
    }

    /// To a visitor, another's venue does not exist.
    pub(super) fn siret(&self, step: usize) -> Result<Siret, Trouble> {
        let siret = Siret::from_exact(self.step(step)).filter(|&siret| self.access.opens(siret));
        siret.ok_or_else(|| self.refusal(StatusCode::NOT_FOUND))
    }

    /// The one that `/venues/{siret}` names.
    pub(super) fn venue(&self) -> Result<&Feeds, Trouble> {
        self.app.venue(self.siret(1)?).ok_or_else(|| self.refusal(StatusCode::NOT_FOUND))
    }

    /// The one that `/feeds/{kind}/{siret}` names.
    pub(super) fn feed(&self) -> Result<AnyFeed, Trouble> {
        let (kind, venue) = (self.step(1), self.app.venue(self.siret(2)?));
        let feed =
            venue.and_then(|venue| venue.each().find(|feed| kind == feed.id().kind.to_string()));
        feed.ok_or_else(|| self.refusal(StatusCode::NOT_FOUND))
    }

    pub(super) fn say(&self, what: impl Say) -> String {
        self.language.say(what)
    }

    /// The same, with what is between backticks set as code.
    pub(super) fn prose(&self, what: impl Say) -> Markup {
        html! {
            @for (rank, part) in self.say(what).split('`').enumerate() {
                @if rank % 2 == 1 { code { (part) } } @else { (part) }
            }
        }
    }

    pub(super) fn date(&self, time: Time, zone: Tz) -> String {
        self.say(time.with_timezone(&zone))
    }

    /// `in 5 hours`, with the date on hover.
    pub(super) fn when(&self, time: Option<Time>, zone: Tz) -> Markup {
        let Some(time) = time else { return html! { (say!(self, "never")) } };
        html! {
            time datetime=(time.to_rfc3339()) title=(self.date(time, zone)) { (self.distance(time)) }
        }
    }

    /// `in 5 hours`, `2 days ago`.
    pub(super) fn distance(&self, time: Time) -> String {
        match time - self.now {
            span if span.num_minutes() == 0 => say!(self, "just_now"),
            span if time > self.now => say!(self, "from_now", span),
            span => say!(self, "ago", span),
        }
    }

    /// A table's row of headings.
    pub(super) fn columns(&self, labels: &[Message]) -> Markup {
        html! { thead { tr { @for label in labels { th scope="col" { (self.say(label)) } } } } }
    }

    /// A button that posts nothing but itself.
    pub(super) fn action(&self, target: &str, label: Message) -> Markup {
        html! { form method="post" action=(target) { button { (self.say(label)) } } }
    }

    /// A link that looks like a button.
    pub(super) fn button(&self, target: &str, label: Message) -> Markup {
        html! { a.button href=(target) { (self.say(label)) } }
    }

    /// The way back, at the top of a page.
    pub(super) fn back(&self, target: &str, label: &str) -> Markup {
        html! { p.screen-only { a href=(target) { "← " (label) } } }
    }

    /// Under a table that shows only `shown` of its rows.
    pub(super) fn more(&self, total: usize, shown: usize, command: &str) -> Markup {
        html! {
            @if total > shown {
                p.quiet { (self.prose(message!("page_more_rows", count = total - shown, command))) }
            }
        }
    }

    pub(super) fn page(&self, title: &str, content: Markup) -> Response {
        let has_a_door = self.venues().iter().any(|one| one.venue.push && one.events.is_some());
        let menu = Menu { path: &self.path, has_a_door, has_venues: self.venues().len() > 1 };
        Html(frame(self.language, menu, title, content).into_string()).into_response()
    }

    pub(super) fn refusal(&self, status: StatusCode) -> Trouble {
        refusal(self.language, status)
    }

    pub(super) fn fault(&self, error: Error) -> Trouble {
        tracing::error!("the console failed: {error}");
        self.trouble(StatusCode::INTERNAL_SERVER_ERROR, error.message())
    }

    pub(super) fn trouble(&self, status: StatusCode, why: impl Say) -> Trouble {
        let title = say!(self, "page_failed");
        let content = html! { h1 { (title) } p.notice.bad { (self.prose(why)) } };
        Trouble(status, frame(self.language, Menu::default(), &title, content))
    }
}

/// `name` is ours, and plain.
pub(super) fn csv_file(name: &str, rows: Vec<u8>) -> Response {
    let headers = [
        (header::CONTENT_TYPE, "text/csv; charset=utf-8".to_owned()),
        (header::CONTENT_DISPOSITION, format!("attachment; filename=\"pass-culture-{name}.csv\"")),
    ];
    // Without the mark, a spreadsheet misreads accents.
    (headers, ["\u{feff}".as_bytes(), &rows].concat()).into_response()
}

pub(super) fn language(headers: &HeaderMap) -> Language {
    let asked = headers.get(header::ACCEPT_LANGUAGE).and_then(|value| value.to_str().ok());
    Language::asked_for(asked.unwrap_or_default())
}

pub(super) fn refusal(language: Language, status: StatusCode) -> Trouble {
    let why = match status {
        StatusCode::UNAUTHORIZED => message!("page_needs_password"),
        StatusCode::TOO_MANY_REQUESTS => message!("page_too_many_guesses"),
        StatusCode::MISDIRECTED_REQUEST => message!("page_unknown_host"),
        StatusCode::FORBIDDEN => message!("page_foreign_action"),
        StatusCode::PAYLOAD_TOO_LARGE => message!("page_form_too_large", kib = FORM_BYTES / 1024),
        _ => message!("page_not_found"),
    };
    let title = say!(language, "page_unavailable");
    let content = html! { h1 { (title) } p { (language.say(why)) } };
    Trouble(status, frame(language, Menu::default(), &title, content))
}

impl IntoResponse for Trouble {
    fn into_response(self) -> Response {
        (self.0, Html(self.1.into_string())).into_response()
    }
}

#[derive(Default)]
struct Menu<'a> {
    /// Of the page that is shown.
    path: &'a str,
    has_a_door: bool,
    has_venues: bool,
}

fn frame(
    language: Language,
    Menu { path, has_a_door, has_venues }: Menu,
    title: &str,
    content: Markup,
) -> Markup {
    let link = |target: &str, label: String| {
        html! { a href=(target) aria-current=[(path == target).then_some("page")] { (label) } }
    };
    html! {
        (DOCTYPE)
        html lang=(language.tag()) {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) " · fournisseur" }
                link rel="stylesheet" href="/style.css";
                link rel="icon" href="/icon.svg";
            }
            body {
                header { nav {
                    span.brand { img src="/icon.svg" alt="" width="24" height="24"; "fournisseur" }
                    (link("/", if has_venues { say!(language, "venues_title") } else { say!(language, "day_title") }))
                    (link("/till", say!(language, "till_title")))
                    @if has_a_door { (link("/door", say!(language, "door_title"))) }
                } }
                main { (content) }
                footer {
                    "fournisseur " (env!("CARGO_PKG_VERSION")) " · "
                    (say!(language, "page_not_official"))
                }
            }
        }
    }
}
