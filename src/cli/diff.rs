use std::io::Write;
use std::sync::Arc;

use anyhow::Result;

use super::context::Choice;
use super::present::{self, Present};
use super::{Context, Exit};
use crate::feed::{Feed, with_feed};
use crate::snapshot::Number;

const SHOWN: usize = 100;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    choice: Choice,
    /// Compare from this snapshot [default: the one before the current]
    #[arg(long, value_name = "NUMBER")]
    from: Option<u32>,
    /// Compare to this snapshot [default: the current one]
    #[arg(long, value_name = "NUMBER", requires = "from")]
    to: Option<u32>,
    /// List every change, not only the first 100
    #[arg(long)]
    all: bool,
}

pub(super) async fn run(args: Args, context: &mut Context) -> Result<Exit> {
    let feeds = match args.from {
        Some(_) => vec![context.feed(&args.choice).await?],
        None => context.feeds(&args.choice).await?,
    };
    for feed in feeds {
        with_feed!(feed, |feed| diff(&feed, &args, &mut context.out).await)?;
    }
    Ok(Exit::Done)
}

async fn diff<K: Present>(feed: &Feed<K>, args: &Args, out: &mut impl Write) -> Result<()> {
    let (title, view) = (present::title(feed), feed.current().await?);
    let Some(current) = view.timeline.current() else {
        return Ok(writeln!(out, "{title}: nothing has been published yet")?);
    };
    let (from, to) = match feed.preview(&view).await?.filter(|_| args.from.is_none()) {
        Some((held, approved)) => {
            writeln!(out, "{title}: if read {}, which is held, were approved", held.read)?;
            (view.snapshot, approved)
        }
        None => {
            let from = match args.from {
                Some(number) => Some(Number(number)),
                None => feed.history().await?.get(1).map(|entry| entry.number),
            };
            let Some(from) = from else {
                return Ok(writeln!(
                    out,
                    "{title}: snapshot {current} is the only one: {}",
                    view.snapshot
                )?);
            };
            let to = args.to.map_or(current, Number);
            let snapshots = (Arc::new(feed.past(from).await?), Arc::new(feed.past(to).await?));
            writeln!(out, "{title}: from snapshot {from} to snapshot {to}")?;
            snapshots
        }
    };
    let changes = K::changes(&from, &to, feed.venue.zone);
    writeln!(out, "  {}", changes.summary)?;
    let shown = if args.all { changes.lines.len() } else { SHOWN };
    changes.lines.iter().take(shown).try_for_each(|line| writeln!(out, "  {line}"))?;
    if changes.lines.len() > shown {
        writeln!(out, "  … and {} more: add --all to list them.", changes.lines.len() - shown)?;
    }
    Ok(())
}
