//! What awaits approval, and the button that approves exactly that.

use axum::body::Body;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect, Response};
use language::{Say, say};
use maud::{Markup, html};

use super::page::{Reply, Visit};
use super::{Shown, glance};
use crate::error::Result;
use crate::feed::{Feed, Overtaken, Pending, with_feed};
use crate::push::Stakes;
use crate::snapshot::{Answer, Approval, Number};

pub(super) async fn show(visit: Visit) -> Reply {
    with_feed!(visit.feed()?, |feed| page(&visit, &feed, false).await)
        .map_err(|error| visit.fault(error))
}

pub(super) async fn approve(visit: Visit, form: Body) -> Reply {
    let visit = visit.with_form(form).await?;
    let shown = match (visit.field("read").parse(), visit.field("absences").parse()) {
        (Ok(read), _) => Pending::Read(read),
        (_, Ok(snapshot)) => Pending::Absences(Number(snapshot)),
        _ => return Err(visit.refusal(StatusCode::FORBIDDEN)),
    };
    let answer = if visit.field("answer") == "same" { Answer::Same } else { Answer::Yes };
    let approval = Approval { answer, command: "console" };
    let outcome = with_feed!(visit.feed()?, |feed| match feed.approve(shown, approval).await {
        Ok(_) => {
            tracing::info!(feed = %feed.id, "{} approved in the console", shown.message());
            Ok(Redirect::to(&format!("/feeds/{}?done=approved", feed.id)).into_response())
        }
        Err(error) if error.cause::<Overtaken>().is_some() => {
            let page = page(&visit, &feed, true).await;
            page.map(|page| (StatusCode::CONFLICT, page).into_response())
        }
        Err(error) => Err(error),
    });
    outcome.map_err(|error| visit.fault(error))
}

async fn page<K: Shown>(visit: &Visit, feed: &Feed<K>, was_overtaken: bool) -> Result<Response> {
    let view = feed.current().await?;
    let pending = feed.preview(&view, Answer::Yes).await?;
    let may_be_the_same = feed.preview(&view, Answer::Same).await?.is_some();
    let stakes = Stakes::of(&visit.app, feed.id.siret).await?;
    let title = say!(visit, "approval_title");
    let content = html! {
        (visit.back(&format!("/feeds/{}", feed.id), &glance::title(visit, &feed.venue, K::KIND)))
        h1 { (title) }
        @if was_overtaken { p.notice.bad role="alert" { (say!(visit, "approval_overtaken")) } }
        @if let Some((pending, approved)) = pending {
            @if let Some(held) = &view.state.held {
                @let date = held.at.with_timezone(&feed.venue.zone);
                p.notice.warn { (say!(visit, "approval_held_read", date, reason = held.reason)) }
            }
            p { @match pending {
                Pending::Read(_) => (say!(visit, "approval_of_a_read")),
                Pending::Absences(_) => (say!(visit, "approval_of_absences")),
            } }
            section.card { (K::changes(visit, feed, &view.snapshot, &approved, &stakes)) }
            (answers(visit, pending, may_be_the_same))
        } @else {
            p { (say!(visit, "approval_nothing")) }
        }
    };
    Ok(visit.page(&title, content))
}

fn answers(visit: &Visit, pending: Pending, may_be_the_same: bool) -> Markup {
    let (field, number, label) = match pending {
        Pending::Read(read) => ("read", read, say!(visit, "approval_publish")),
        Pending::Absences(Number(snapshot)) => {
            ("absences", snapshot, say!(visit, "approval_cancel"))
        }
    };
    html! {
        form.answers method="post" {
            input type="hidden" name=(field) value=(number);
            @if may_be_the_same {
                button #same name="answer" value="same" { (say!(visit, "approval_same_show")) }
            }
            button.grave #approve { (label) }
        }
    }
}
