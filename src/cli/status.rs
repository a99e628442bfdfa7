use std::io::Write;

use anyhow::Result;
use serde_json::json;

use super::context::Choice;
use super::present::{self, Present, field};
use super::{Context, Exit};
use crate::feed::{Feed, Health, Outcome, Status, with_feed};
use crate::push::{self, Push};
use crate::words;

const PROBLEMS_SHOWN: usize = 3;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    choice: Choice,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub(super) async fn run(args: Args, context: &mut Context) -> Result<Exit> {
    let (app, mut all) = (context.app().await?, Vec::new());
    for (index, feed) in context.feeds(&args.choice).await?.into_iter().enumerate() {
        let status = with_feed!(&feed, |feed| feed.status().await)?;
        let push = with_feed!(&feed, |feed| push::status(&app, feed).await)?;
        if args.json {
            let mut entry = json!(status);
            entry["push"] = json!(push);
            all.push(entry);
            continue;
        }
        if index > 0 {
            writeln!(context.out)?;
        }
        with_feed!(&feed, |feed| write(feed, &status, push.as_ref(), &mut context.out).await)?;
    }
    if args.json {
        writeln!(context.out, "{:#}", json!({ "feeds": all }))?;
    }
    Ok(Exit::Done)
}

async fn write<K: Present + Push>(
    feed: &Feed<K>,
    status: &Status,
    push: Option<&push::Record>,
    out: &mut impl Write,
) -> Result<()> {
    let (zone, now, view) = (feed.venue.zone, feed.clock.now(), feed.view().await?);
    let when =
        |time: Option<_>| time.map_or("never".into(), |time| words::relative(time, zone, now));
    let headline = match status.state {
        Health::NeverRead => "not read yet. Run `fournisseur sync`, or start the service",
        Health::Good if status.rolled_back => "good, rolled back until the source next changes",
        Health::Good => "good",
        Health::Held => "a read is HELD",
        Health::Failed => "the last read FAILED",
        Health::Zeroed => "ZEROED: everything is served at 0 until a read is good",
    };
    writeln!(out, "{}: {headline}", present::title(feed))?;
    field(out, "source", &status.source)?;
    if let Some(held) = &status.held {
        field(
            out,
            "held",
            format!("read {}, of {}: {}", held.read, when(Some(held.at)), held.reason),
        )?;
        if let Some((_, approved)) = feed.preview(&view).await? {
            K::changes(&view.snapshot, &approved, zone, now).write_grave(out)?;
        }
        field(out, "to do", present::how_to_approve(feed.id))?;
    }
    match status.last_read.as_ref().map(|read| (read.at, &read.outcome)) {
        Some((at, Outcome::Failed { error })) => {
            field(
                out,
                "last read",
                format!("{}; {} in a row not published", when(Some(at)), status.bad_reads),
            )?;
            field(out, "error", error)?;
        }
        Some((at, _)) => {
            field(
                out,
                "last read",
                format!("{}: {}", when(Some(at)), present::tally(&status.report)),
            )?;
            present::problems(out, &status.report, PROBLEMS_SHOWN)?;
        }
        None => {}
    }
    if status.state != Health::Good {
        field(out, "last good read", when(status.last_good_read))?;
    }
    status.warnings.iter().try_for_each(|warning| field(out, "warning", warning))?;
    K::notes(&view.snapshot, zone, now)
        .iter()
        .try_for_each(|(label, note)| field(out, label, note))?;
    field(out, "next read", when(status.next_read))?;
    if status.zeroing_at.is_some() {
        field(
            out,
            "zeroing",
            format!("{}, unless a read is good by then", when(status.zeroing_at)),
        )?;
    }
    field(out, "last pull", when(status.last_pull))?;
    if let Some(push) = push {
        field(
            out,
            "last push",
            format!("{}; {} waiting", when(push.pushed_at), words::counted(push.waiting, K::UNIT)),
        )?;
        push.error.iter().try_for_each(|error| field(out, "push failed", error))?;
        present::list(
            out,
            "not taken",
            push.refused.iter(),
            push.refused_count,
            10,
            "`fournisseur push --dry-run --all` lists them",
        )?;
    }
    for (index, entry) in status.snapshots.iter().enumerate() {
        let date = words::local(entry.published_at.unwrap_or(now), zone);
        let label = ["serving", "earlier"].get(index).unwrap_or(&"");
        field(
            out,
            label,
            format!("snapshot {}, {date} ({}): {}", entry.number, entry.cause, entry.summary),
        )?;
    }
    Ok(())
}
