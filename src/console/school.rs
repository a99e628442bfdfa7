//! A venue's school offers, each with its status and what that allows.

use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect};
use language::{Message, message, say};
use maud::{Markup, html};

use super::ROWS_SHOWN;
use super::page::{Reply, Trouble, Visit};
use crate::config::Venue;
use crate::error::{Error, Result};
use crate::passculture::school::Offer;
use crate::push::{self, Subject};
use crate::school::{self, Ending, Listed};

const REFUSALS_SHOWN: usize = 5;
const ENDINGS: [(Ending, &str); 2] = [(Ending::Cancel, "cancel"), (Ending::Archive, "archive")];

/// For the venue's day. It asks nothing of pass Culture.
pub(super) async fn card(visit: &Visit, venue: &Venue) -> Result<Markup> {
    let record = push::record(&visit.app, venue.siret, Subject::School).await?;
    Ok(html! {
        section.card {
            h2 { a #school href=(path(venue)) { (say!(visit, "school_title")) } }
            p.quiet { (say!(visit, "venues_last_push")) " " (visit.when(record.pushed_at, venue.zone)) }
            @if let Some(error) = &record.error { p.notice.bad { (visit.say(error)) } }
            @for refused in record.refused.iter().take(REFUSALS_SHOWN) { p.notice.warn { (visit.say(refused)) } }
        }
    })
}

pub(super) async fn list(visit: Visit) -> Reply {
    let venue = venue(&visit)?;
    let mut offers =
        Listed::all(&visit.app, venue).await.map_err(|error| unheard(&visit, error))?;
    // Those to come, the soonest first; then the others, the latest first.
    offers.sort_by_key(|one| {
        (one.offer.end_datetime < visit.now, (one.offer.start_datetime - visit.now).abs())
    });
    let title = say!(visit, "school_title");
    let content = html! {
        (visit.back(&format!("/venues/{}", venue.siret), &venue.label()))
        h1 { (title) }
        @if visit.field("done") == "sent" { p.notice.good role="status" { (say!(visit, "errand_done")) } }
        @if offers.is_empty() { p { (say!(visit, "school_offers", count = 0)) } }
        @for one in offers.iter().take(ROWS_SHOWN) { (offer_card(&visit, venue, one)) }
        (visit.more(offers.len(), ROWS_SHOWN, "fournisseur school list"))
    };
    Ok(visit.page(&title, content))
}

fn offer_card(visit: &Visit, venue: &Venue, listed @ Listed { offer, tracked }: &Listed) -> Markup {
    let name = tracked.as_ref().map(|(_, tracked)| tracked.name.clone());
    let allowed = ENDINGS.into_iter().filter(|(ending, _)| ending.check(offer, visit.now).is_ok());
    html! {
        section.card {
            div.heading {
                h2 { (name.unwrap_or_else(|| say!(visit, "school_numbered", number = offer.id))) }
                span.badge.accent { (visit.say(listed.status(visit.now))) }
            }
            p { (visit.date(offer.start_datetime, venue.zone)) }
            p.quiet { (visit.say(listed.leeway(visit.now))) }
            @for (ending, step) in allowed {
                p { (visit.button(&format!("{}/{}/{step}", path(venue), offer.id), label(ending))) }
            }
        }
    }
}

pub(super) async fn ask(visit: Visit) -> Reply {
    let (venue, offer, ending) = chosen(&visit).await?;
    let title = visit.say(label(ending));
    let content = html! {
        h1 { (title) }
        section.card {
            h2 { (visit.say(school::describe(&offer, venue))) }
            p { (visit.say(ending.question())) }
            form.answers method="post" {
                button.grave #confirm { (title) }
                a href=(path(venue)) { (say!(visit, "errand_do_nothing")) }
            }
        }
    };
    Ok(visit.page(&title, content))
}

pub(super) async fn end(visit: Visit) -> Reply {
    let (venue, offer, ending) = chosen(&visit).await?;
    tracing::info!(venue = %venue.siret, "school offer {} is ended in the console", offer.id);
    ending.carry_out(&visit.app, venue, &offer).await.map_err(|error| unheard(&visit, error))?;
    Ok(Redirect::to(&format!("{}?done=sent", path(venue))).into_response())
}

/// What `/venues/{siret}/school/{number}/{ending}` names, if the offer is that venue's and its
/// status allows it.
async fn chosen(visit: &Visit) -> std::result::Result<(&Venue, Offer, Ending), Trouble> {
    let (venue, absent) = (venue(visit)?, || visit.refusal(StatusCode::NOT_FOUND));
    let (ending, _) =
        ENDINGS.into_iter().find(|&(_, step)| step == visit.step(4)).ok_or_else(absent)?;
    let number: i64 = visit.step(3).parse().map_err(|_| absent())?;
    let offer = school::numbered(&visit.app, venue, number).await;
    let offer = offer.map_err(|error| unheard(visit, error))?.ok_or_else(absent)?;
    let forbidden = |error: Error| visit.trouble(StatusCode::CONFLICT, error.message());
    ending.check(&offer, visit.now).map_err(forbidden)?;
    Ok((venue, offer, ending))
}

fn venue(visit: &Visit) -> std::result::Result<&Venue, Trouble> {
    let venue = Some(&*visit.venue()?.venue).filter(|venue| venue.school.is_some());
    venue.ok_or_else(|| visit.refusal(StatusCode::NOT_FOUND))
}

fn path(venue: &Venue) -> String {
    format!("/venues/{}/school", venue.siret)
}

fn label(ending: Ending) -> Message {
    match ending {
        Ending::Cancel => message!("school_cancel"),
        Ending::Archive => message!("school_archive"),
    }
}

fn unheard(visit: &Visit, error: Error) -> Trouble {
    visit.trouble(StatusCode::BAD_GATEWAY, error.message())
}
