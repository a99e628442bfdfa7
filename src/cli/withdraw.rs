//! `withdraw`: takes a venue off sale, or puts it back.

use std::io::Write;

use language::{message, say};

use super::push::{SHOWN, carry_out};
use super::{Context, Exit, Out};
use crate::app::App;
use crate::error::{Result, ensure};
use crate::feed::{Feed, Feeds};
use crate::push::{self, Mode, Progress, Run, Subject, withdrawal};
use crate::stock::Stocks;
use crate::venue::{FeedKind, Siret};

const STOCK: Subject = Subject::Feed(FeedKind::Stocks);

#[derive(clap::Args)]
pub(super) struct Args {
    siret: Siret,
    #[arg(long)]
    undo: bool,
    #[arg(long, conflicts_with = "undo")]
    unknown: bool,
    #[arg(long, short)]
    yes: bool,
}

pub(super) async fn run(args: Args, context: &mut Context) -> Result<Exit> {
    let app = context.app().await?;
    let feeds = withdrawal::venue(&app, args.siret);
    if args.undo {
        undo(&app, &feeds, &mut context.out).await
    } else {
        withdraw(&app, &feeds, &args, &mut context.out).await
    }
}

async fn withdraw(app: &App, feeds: &Feeds, args: &Args, out: &mut Out) -> Result<Exit> {
    let venue = feeds.venue.label();
    let (mode, question) = if args.unknown {
        (Mode::WithdrawUnknown, message!("withdraw_asks_of_unknown", venue))
    } else {
        (Mode::Routine, message!("withdraw_asks", venue))
    };
    let progress = Progress::default();
    let mut runs = withdrawal::runs(app, feeds, mode, &progress).await?;
    runs.retain(|run| !args.unknown || run.subject == STOCK);
    ensure!(!runs.is_empty(), "withdraw_has_no_feed", siret = args.siret);
    if !args.yes && !out.confirm(question)? {
        return Ok(Exit::Declined);
    }

    if !args.unknown {
        withdrawal::begin(app, feeds).await?;
    }
    let has_a_stock = runs.iter().any(|run| run.subject == STOCK);
    let mut exit = carry_out(runs, &progress, SHOWN, out).await?;
    if !args.unknown
        && let Some(stock) = &feeds.stocks
        && !stock.view().await?.state.has_read_well()
    {
        exit = exit.max(withdraw_what_was_forgotten(app, feeds, stock, out).await?);
    }
    if has_a_stock {
        say!(out, "withdraw_is_only_queued")?;
    }
    Ok(exit)
}

/// A state that is new or restored does not know all that is ours. Only the source tells.
async fn withdraw_what_was_forgotten(
    app: &App,
    feeds: &Feeds,
    stock: &Feed<Stocks>,
    out: &mut Out,
) -> Result<Exit> {
    say!(out, "withdraw_reads_the_source")?;
    out.flush()?;
    stock.sync(stock.turn_to_read(|| ()).await?, &adapters::Progress::default()).await?;
    if !stock.view().await?.state.has_read_well() {
        say!(out, "withdraw_cannot_read", siret = stock.id.siret)?;
        return Ok(Exit::Failed);
    }
    let progress = Progress::default();
    let run = Run::of_feed(app, feeds, Some(stock), Mode::Routine, &progress)?;
    carry_out(vec![run], &progress, SHOWN, out).await
}

async fn undo(app: &App, feeds: &Feeds, out: &mut Out) -> Result<Exit> {
    let was_withdrawn = push::withdrawn_at(app, feeds.venue.siret).await?.is_some();
    withdrawal::undo(app, feeds).await?;
    say!(out, "withdraw_undone", venue = feeds.venue.label(), was_withdrawn)?;
    if !feeds.venue.push {
        say!(out, "withdraw_undone_without_push")?;
        return Ok(Exit::Done);
    }
    let progress = Progress::default();
    let runs = push::runs(app, feeds, Mode::Routine, &progress)?;
    carry_out(runs, &progress, SHOWN, out).await
}
