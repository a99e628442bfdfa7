//! What every set-up page has: its form, its frame and its steps.

use std::collections::HashMap;
use std::time::Duration;

use axum::body::Body;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{Html, IntoResponse, Response};
use language::{Language, Message, Say, say};
use maud::{DOCTYPE, Markup, html};

use super::draft::{Draft, Step};
use super::gate::{ICON, STYLE};
use crate::error::{Error, Result, bail};

const FORM_BYTES: usize = 16 << 10;
const FORM_PATIENCE: Duration = Duration::from_secs(10);

/// What was sent, if anything, and the language to answer in.
pub(super) struct Form {
    pub(super) language: Language,
    fields: HashMap<String, String>,
}

impl Form {
    pub(super) fn blank(headers: &HeaderMap) -> Self {
        Self { language: language(headers), fields: HashMap::new() }
    }

    pub(super) async fn read(headers: &HeaderMap, body: Body) -> Result<Self> {
        let bytes = tokio::time::timeout(FORM_PATIENCE, axum::body::to_bytes(body, FORM_BYTES));
        let Ok(Ok(bytes)) = bytes.await else {
            bail!("page_form_too_large", kib = FORM_BYTES >> 10)
        };
        Ok(Self {
            fields: form_urlencoded::parse(&bytes).into_owned().collect(),
            ..Self::blank(headers)
        })
    }

    pub(super) fn sent(&self, name: &str) -> Option<&str> {
        self.fields.get(name).map(|value| value.trim())
    }

    pub(super) fn field(&self, name: &str) -> &str {
        self.sent(name).unwrap_or_default()
    }

    pub(super) fn say(&self, what: impl Say) -> String {
        self.language.say(what)
    }

    pub(super) fn prose(&self, what: impl Say) -> Markup {
        prose(self.language, what)
    }

    /// A labelled field. The `hint` of its label, if it has one, goes under it.
    pub(super) fn input(&self, name: &str, kind: &str, label: Message, value: &str) -> Markup {
        let hint = self.language.attribute(&label, "hint");
        let hint_id = hint.as_ref().map(|_| format!("{name}-hint"));
        html! {
            div.question {
                label for=(name) { (self.say(label)) }
                input id=(name) name=(name) type=(kind) value=(value) maxlength="2000"
                    autocomplete="off" spellcheck="false" aria-describedby=[&hint_id];
                @if let Some(hint) = hint { p.quiet id=[hint_id] { (self.prose(hint)) } }
            }
        }
    }

    pub(super) fn select(&self, name: &str, label: Message, options: Markup) -> Markup {
        html! { div.question { label for=(name) { (self.say(label)) } select id=(name) name=(name) { (options) } } }
    }

    /// A radio button or a checkbox.
    pub(super) fn choice(
        &self,
        kind: &str,
        (name, value): (&str, &str),
        label: Message,
        is_on: bool,
    ) -> Markup {
        html! {
            label.choice {
                input id={ (name) "-" (value) } type=(kind) name=(name) value=(value) checked[is_on];
                span { (self.say(label)) }
            }
        }
    }
}

pub(super) fn language(headers: &HeaderMap) -> Language {
    let asked = headers.get(header::ACCEPT_LANGUAGE).and_then(|value| value.to_str().ok());
    Language::asked_for(asked.unwrap_or_default())
}

/// With what is between backticks set as code.
pub(super) fn prose(language: Language, what: impl Say) -> Markup {
    html! {
        @for (rank, part) in language.say(what).split('`').enumerate() {
            @if rank % 2 == 1 { code { (part) } } @else { (part) }
        }
    }
}

pub(super) fn step(
    language: Language,
    draft: &Draft,
    step: Step,
    refusal: Option<&Error>,
    content: Markup,
) -> Response {
    let title = language.attribute(&step.name(), "title").unwrap_or_default();
    let steps = html! {
        nav aria-label=(say!(language, "setup_steps")) { ol.steps {
            @for one in Step::ALL.into_iter().filter(|&one| draft.has(one)) {
                @let name = language.say(one.name());
                li { @if draft.allows(one) {
                    a href=(one.path()) aria-current=[(one == step).then_some("step")] { (name) }
                } @else {
                    span.quiet { (name) }
                } }
            }
        } }
    };
    let content = html! {
        @if let Some(refusal) = refusal {
            @let why = language.say(refusal.message());
            p.notice.bad role="alert" { strong { (say!(language, "setup_refused")) } " " (prose(language, why.trim_end_matches('.'))) "." }
        }
        (content)
    };
    page(language, &title, steps, content)
}

pub(super) fn refusal(language: Language, status: StatusCode, why: Message) -> Response {
    let content = html! { p { (prose(language, why)) } };
    (status, page(language, &say!(language, "page_unavailable"), html! {}, content)).into_response()
}

pub(super) fn page(language: Language, title: &str, steps: Markup, content: Markup) -> Response {
    let page = html! {
        (DOCTYPE)
        html lang=(language.tag()) {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) " · fournisseur" }
                link rel="stylesheet" href=(STYLE);
                link rel="icon" href=(ICON);
            }
            body.setup {
                header {
                    p.masthead { img src=(ICON) alt="" width="24" height="24"; (say!(language, "setup_title")) }
                    (steps)
                }
                main { h1 { (title) } (content) }
                footer {
                    "fournisseur " (env!("CARGO_PKG_VERSION")) " · " (say!(language, "page_not_official"))
                }
            }
        }
    };
    Html(page.into_string()).into_response()
}
