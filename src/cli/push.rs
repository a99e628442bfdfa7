use std::io::Write;

use anyhow::{Result, ensure};

use super::context::Choice;
use super::present;
use super::{Context, Exit, progress};
use crate::app::App;
use crate::feed::{Feed, with_feed};
use crate::push::{self, Mode, Progress, Push};
use crate::words::counted;

const SHOWN: usize = 50;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    choice: Choice,
    /// Print the plan, and change nothing
    #[arg(long)]
    dry_run: bool,
    /// First compare everything with what pass Culture has
    #[arg(long, conflicts_with = "dry_run")]
    verify: bool,
    /// List every step and every refusal, not only the first 50
    #[arg(long)]
    all: bool,
}

pub(super) async fn run(args: Args, context: &mut Context) -> Result<Exit> {
    let (app, mut feeds) = (context.app().await?, context.feeds(&args.choice).await?);
    feeds.retain(|feed| with_feed!(feed, |feed| feed.venue.push));
    ensure!(!feeds.is_empty(), "nothing is to be pushed. Set `push = true` under [[venue]]");
    let mut exit = Exit::Done;
    for feed in feeds {
        exit = exit.max(with_feed!(feed, |feed| push(&app, &feed, &args, &mut context.out).await)?);
        context.out.flush()?;
    }
    Ok(exit)
}

async fn push<K: Push>(
    app: &App,
    feed: &Feed<K>,
    args: &Args,
    out: &mut impl Write,
) -> Result<Exit> {
    let (title, progress) = (present::title(feed), Progress::default());
    if feed.current().await?.timeline.current().is_none() {
        writeln!(out, "{title}: nothing has been published yet. Run `fournisseur sync`")?;
        return Ok(Exit::Failed);
    }
    let mode = if args.dry_run {
        Mode::DryRun
    } else if args.verify {
        Mode::Verify
    } else {
        Mode::Routine
    };
    let gauge = || {
        let (done, total) = progress.get();
        (done as u64, total as u64, counted(done, K::UNIT))
    };
    let outcome = progress::shown(&title, gauge, push::push(app, feed, mode, &progress)).await;
    present::pushed(
        out,
        &title,
        K::UNIT,
        &outcome,
        args.dry_run,
        if args.all { usize::MAX } else { SHOWN },
    )?;
    Ok(if outcome.is_ok() { Exit::Done } else { Exit::Failed })
}
