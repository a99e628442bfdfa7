//! Takes a venue off sale, or puts it back. Each is asked for on one page, and confirmed on another.

use std::sync::Arc;
use std::time::Duration;

use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect};
use language::{Message, Say, message, say};
use maud::html;

use super::page::{Reply, Trouble, Visit};
use crate::app::App;
use crate::error::{Error, Result};
use crate::feed::Feeds;
use crate::push::{self, Mode, Progress, Stage, Subject, withdrawal};
use crate::venue::{FeedKind, Siret};

/// How long the browser is kept waiting. The errand itself goes on.
const PATIENCE: Duration = Duration::from_secs(20);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Say)]
#[say(prefix = "errand")]
enum Errand {
    Withdraw,
    /// Only the EAN offers that are on sale and not in the source.
    WithdrawUnknown,
    Resume,
    Republish,
}

impl Errand {
    /// The one that `/venues/{siret}/{errand}` names. The venue may have left the configuration.
    fn asked(visit: &Visit) -> std::result::Result<(Self, Feeds), Trouble> {
        let feeds = withdrawal::venue(&visit.app, visit.siret(1)?);
        let errand = match visit.step(2) {
            "withdraw" if visit.app.client().is_ok() => Self::Withdraw,
            "withdraw-unknown" if feeds.venue.push => Self::WithdrawUnknown,
            "resume" if feeds.venue.push => Self::Resume,
            "republish" if feeds.venue.push => Self::Republish,
            _ => return Err(visit.refusal(StatusCode::NOT_FOUND)),
        };
        Ok((errand, feeds))
    }

    fn effect(self) -> Message {
        match self {
            Self::Withdraw => message!("errand_withdraw_effect"),
            Self::WithdrawUnknown => message!("errand_withdraw_unknown_effect"),
            Self::Resume => message!("errand_resume_effect"),
            Self::Republish => message!("errand_republish_effect"),
        }
    }

    async fn run(self, app: Arc<App>, feeds: Feeds) -> Result<()> {
        let progress = Progress::default();
        let mut runs = match self {
            Self::Withdraw => withdrawal::runs(&app, &feeds, Mode::Routine, &progress).await?,
            Self::WithdrawUnknown => push::runs(&app, &feeds, Mode::WithdrawUnknown, &progress)?,
            Self::Resume => push::runs(&app, &feeds, Mode::Routine, &progress)?,
            Self::Republish => push::runs(&app, &feeds, Mode::Republish, &progress)?,
        };
        match self {
            Self::Withdraw if runs.is_empty() => {
                return Err(message!("withdraw_has_no_feed", siret = feeds.venue.siret).into());
            }
            Self::Withdraw => withdrawal::begin(&app, &feeds).await?,
            Self::WithdrawUnknown => {
                runs.retain(|run| run.subject == Subject::Feed(FeedKind::Stocks))
            }
            Self::Resume => withdrawal::undo(&app, &feeds).await?,
            Self::Republish => {}
        }
        let mut outcome = Ok(());
        for run in runs {
            if !run.is_ready().await? {
                return Err(message!("push_awaits_a_read").into());
            }
            outcome = outcome.and(run.complete(&Stage::ALL).await.map(drop));
        }
        Ok(outcome?)
    }
}

pub(super) async fn ask(visit: Visit) -> Reply {
    let (errand, Feeds { venue, .. }) = Errand::asked(&visit)?;
    let title = visit.say(errand);
    let content = html! {
        h1 { (title) }
        section.card {
            h2 { (venue.label()) }
            p { (visit.say(errand.effect())) }
            form.answers method="post" {
                button #confirm .grave[errand != Errand::Resume] { (title) }
                a href=(home(&visit, venue.siret)) { (say!(visit, "errand_do_nothing")) }
            }
        }
    };
    Ok(visit.page(&title, content))
}

pub(super) async fn carry_out(visit: Visit) -> Reply {
    let (errand, feeds) = Errand::asked(&visit)?;
    let siret = feeds.venue.siret;
    tracing::info!(venue = %siret, "{errand:?} was asked for in the console");
    // On its own task, so that it ends even if the browser leaves.
    let work = tokio::spawn(errand.run(visit.app.clone(), feeds));
    let done = match tokio::time::timeout(PATIENCE, work).await {
        Ok(ended) => {
            let failed = |error: Error| message!("errand_failed", cause = error.message());
            let outcome = ended.map_err(Error::unforeseen).flatten();
            outcome.map_err(|error| visit.trouble(StatusCode::BAD_GATEWAY, failed(error)))?;
            "sent"
        }
        Err(_) => "sending",
    };
    Ok(Redirect::to(&format!("{}?done={done}", home(&visit, siret))).into_response())
}

fn home(visit: &Visit, siret: Siret) -> String {
    visit.app.venue(siret).map_or("/".into(), |_| format!("/venues/{siret}"))
}
