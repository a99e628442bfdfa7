//! What every page has: its visit, its frame, and its way of failing.

use std::collections::HashMap;
use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use axum::body::Body;
use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{Html, IntoResponse, Response};
use chrono_tz::Tz;
use maud::{DOCTYPE, Markup, html};

use crate::app::App;
use crate::clock::Time;
use crate::feed::AnyFeed;
use crate::language::Language;
use crate::venue::Siret;

const FORM_BYTES: usize = 4096;
const FORM_PATIENCE: Duration = Duration::from_secs(10);

/// One request for a page.
pub(super) struct Visit {
    pub(super) app: Arc<App>,
    pub(super) t: Language,
    pub(super) now: Time,
    path: String,
    /// Of the query, or of the form.
    fields: HashMap<String, String>,
}

/// A page that says why the one asked for cannot be had.
pub(super) struct Trouble(StatusCode, Markup);

pub(super) type Reply = Result<Response, Trouble>;

impl FromRequestParts<Arc<App>> for Visit {
    type Rejection = Infallible;

    async fn from_request_parts(request: &mut Parts, app: &Arc<App>) -> Result<Self, Infallible> {
        Ok(Self {
            app: app.clone(),
            t: language(&request.headers),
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

    /// The one that `/feeds/{kind}/{siret}` names.
    pub(super) fn feed(&self) -> Result<AnyFeed, Trouble> {
        let mut segments = self.path.split('/').skip(2);
        let (kind, siret) = (segments.next(), segments.next().and_then(Siret::from_digits));
        let venue = siret.and_then(|siret| self.app.venue(siret));
        let feed = venue
            .and_then(|venue| venue.each().find(|feed| kind == Some(&feed.id().kind.to_string())));
        feed.ok_or_else(|| self.refusal(StatusCode::NOT_FOUND))
    }

    pub(super) fn page(&self, title: &str, content: Markup) -> Response {
        Html(frame(self.t, &self.path, title, content).into_string()).into_response()
    }

    pub(super) fn refusal(&self, status: StatusCode) -> Trouble {
        refusal(self.t, status)
    }

    pub(super) fn fault(&self, error: anyhow::Error) -> Trouble {
        tracing::error!("the console failed: {error:#}");
        let title = self.t.pick("Une erreur est survenue", "Something went wrong");
        let content = html! { h1 { (title) } p.notice.bad lang="en" { (format!("{error:#}")) } };
        Trouble(StatusCode::INTERNAL_SERVER_ERROR, frame(self.t, "", title, content))
    }

    /// `in 5 hours`, with the date on hover.
    pub(super) fn when(&self, time: Option<Time>, zone: Tz) -> Markup {
        match time {
            Some(time) => html! {
                time datetime=(time.to_rfc3339()) title=(self.t.date(time, zone)) { (self.t.relative(time, self.now)) }
            },
            None => html! { (self.t.pick("jamais", "never")) },
        }
    }

    /// Under a table that shows only `shown` of its rows.
    pub(super) fn more(&self, total: usize, shown: usize, command: &str) -> Markup {
        html! {
            @if total > shown {
                p.quiet { (self.t.pick("… et ", "… and ")) (self.t.figure(total - shown)) (self.t.pick(" de plus : ", " more: ")) code { (command) } }
            }
        }
    }
}

pub(super) fn language(headers: &HeaderMap) -> Language {
    let asked = headers.get(header::ACCEPT_LANGUAGE).and_then(|value| value.to_str().ok());
    Language::asked_for(asked.unwrap_or_default())
}

pub(super) fn refusal(t: Language, status: StatusCode) -> Trouble {
    let (french, english) = match status {
        StatusCode::UNAUTHORIZED => (
            "Saisissez le mot de passe de la console, avec n'importe quel identifiant.",
            "Give the console's password, with any user name.",
        ),
        StatusCode::TOO_MANY_REQUESTS => (
            "Trop de mots de passe faux. Réessayez dans une minute.",
            "Too many wrong passwords. Try again in a minute.",
        ),
        StatusCode::MISDIRECTED_REQUEST => (
            "La console ne répond pas à ce nom. Ajoutez-le à `hosts`, sous [console].",
            "The console does not answer to this name. Add it to `hosts`, under [console].",
        ),
        StatusCode::FORBIDDEN => (
            "Cette action ne vient pas de la console. Rien n'a été fait.",
            "This action does not come from the console. Nothing was done.",
        ),
        StatusCode::PAYLOAD_TOO_LARGE => (
            "Ce formulaire dépasse 4 Kio, ou a trop tardé.",
            "This form is over 4 KiB, or took too long.",
        ),
        _ => ("Cette page n'existe pas.", "There is no such page."),
    };
    let title = t.pick("Page indisponible", "Page unavailable");
    Trouble(status, frame(t, "", title, html! { h1 { (title) } p { (t.pick(french, english)) } }))
}

impl IntoResponse for Trouble {
    fn into_response(self) -> Response {
        (self.0, Html(self.1.into_string())).into_response()
    }
}

fn frame(t: Language, path: &str, title: &str, content: Markup) -> Markup {
    let link = |target: &str, label: &str| html! { a href=(target) aria-current=[(path == target).then_some("page")] { (label) } };
    html! {
        (DOCTYPE)
        html lang=(t.pick("fr", "en")) {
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
                    (link("/", t.pick("Lieux", "Venues")))
                    (link("/till", t.pick("Caisse", "Till")))
                } }
                main { (content) }
                footer {
                    "fournisseur " (env!("CARGO_PKG_VERSION")) " · "
                    (t.pick("Ce n'est pas un produit officiel du pass Culture.", "Not an official pass Culture product."))
                }
            }
        }
    }
}
