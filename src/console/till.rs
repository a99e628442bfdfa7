//! The till: a countermark is looked up, then validated. The picking list stands beside it.
//!
//! Both steps are posted, so that no countermark lands in a browser's history or a proxy's log.

use axum::body::Body;
use language::{Language, Say, say};
use maud::{Markup, html};

use super::ROWS_SHOWN;
use super::page::{Reply, Visit};
use super::picking::{Picking, describe};
use crate::booking::till::{Countermark, Till};
use crate::config::Dialect;
use crate::error::{Error, Result};
use crate::passculture::bookings::Act;

pub(super) async fn show(visit: Visit) -> Reply {
    page(&visit, None).await
}

pub(super) async fn submit(visit: Visit, form: Body) -> Reply {
    let visit = visit.with_form(form).await?;
    let (language, app) = (visit.language, visit.app.clone());
    let countermark: Countermark = match visit.field("countermark").parse() {
        Ok(countermark) if is_open(&visit) => countermark,
        Ok(_) => return page(&visit, None).await,
        Err(why) => return page(&visit, Some(refusal(language, why))).await,
    };
    let validates = visit.field("act") == "validate";
    let venue = visit.access.only().and(visit.venues().first()).map(|own| own.venue.clone());
    // On its own task, so that a validation is noted even if the browser leaves.
    let outcome = tokio::spawn(async move {
        let till = Till::new(&app, &countermark, None, venue).await?;
        Ok(match validates {
            true => validate(&till, language).await,
            false => look_up(&till, &countermark, language).await,
        })
    });
    let outcome = outcome.await.map_err(Error::unforeseen).flatten();
    page(&visit, Some(outcome.map_err(|error| visit.fault(error))?)).await
}

async fn look_up(till: &Till<'_>, countermark: &Countermark, language: Language) -> Markup {
    match till.look().await {
        Err(verdict) => refusal(language, verdict),
        Ok(booking) => html! {
            p.notice.warn.large role="status" { (say!(language, "till_not_validated_yet", countermark = countermark.as_str())) }
            @if let Some(booking) = &booking { (describe(language, booking)) }
            form method="post" {
                input type="hidden" name="countermark" value=(countermark.as_str());
                button.large #validate name="act" value="validate" { (say!(language, "till_validate")) }
            }
        },
    }
}

async fn validate(till: &Till<'_>, language: Language) -> Markup {
    match till.act(Act::Use).await {
        Err(verdict) => refusal(language, verdict),
        Ok(receipt) => html! {
            p.notice.good.large role="status" { (say!(language, "till_hand_over")) }
            @if let Some(booking) = &receipt.booking { (describe(language, booking)) }
        },
    }
}

fn is_open(visit: &Visit) -> bool {
    let mut keys = visit.venues().iter().filter_map(|one| visit.app.config.key_of(&one.venue));
    keys.any(|key| key.settings.api_key.is_some() && key.settings.countermarks == Dialect::Current)
}

/// Those of the first venues that have any, until the page is full.
async fn pickings(visit: &Visit) -> Result<(Vec<Picking<'_>>, bool)> {
    let (mut lists, mut rows) = (Vec::new(), 0);
    for feeds in visit.venues() {
        if rows >= ROWS_SHOWN {
            return Ok((lists, true));
        }
        let list = Picking::of(visit, feeds).await?;
        rows += list.bookings.len();
        lists.extend(Some(list).filter(|list| !list.bookings.is_empty()));
    }
    Ok((lists, false))
}

async fn page(visit: &Visit, outcome: Option<Markup>) -> Reply {
    let (lists, are_there_more) = pickings(visit).await.map_err(|error| visit.fault(error))?;
    let title = say!(visit, "till_title");
    let content = html! {
        h1 { (title) }
        div.columns {
            section.card {
                @if is_open(visit) {
                    // The focus stays here: a scanner's Enter must never land on "Validate".
                    form.inline method="post" {
                        label for="countermark" { (say!(visit, "till_field")) }
                        input.large #countermark name="countermark" required autofocus autocomplete="off" autocapitalize="characters" spellcheck="false" maxlength="200";
                        button #look { (say!(visit, "till_look_up")) }
                    }
                    @if let Some(outcome) = outcome { div #outcome { (outcome) } }
                } @else {
                    p { (say!(visit, "till_closed")) }
                }
            }
            section.card #picking {
                h2 { (say!(visit, "picking_title")) }
                @if lists.is_empty() { p.quiet { (say!(visit, "picking_nothing")) } }
                @for list in &lists {
                    @if visit.venues().len() > 1 { h3 { (list.venue.label()) } }
                    (list.show(visit, ROWS_SHOWN))
                }
                @if are_there_more { p.quiet { (say!(visit, "picking_of_other_venues")) } }
            }
        }
    };
    Ok(visit.page(&title, content))
}

fn refusal(language: Language, why: impl Say) -> Markup {
    html! { p.notice.bad.large role="alert" { (language.say(why)) } }
}
