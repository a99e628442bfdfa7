//! Tries the settings that may mend a read, and writes the one that is chosen.

use std::io::Write;

use adapters::Failure;
use language::{message, say};

use super::context::Choice;
use super::{Context, Exit, Out, present};
use crate::app::App;
use crate::error::Result;
use crate::feed::{Feed, Outcome, with_feed};
use crate::mend::{Diagnosis, Mend, Mender, Refusal, meaning};
use crate::outlook::Foreseen;
use crate::snapshot::Kind;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    choice: Choice,
    #[arg(long, value_name = "ID")]
    apply: Option<String>,
}

pub(super) async fn run(args: Args, context: &mut Context) -> Result<Exit> {
    let (app, feed) = (context.app().await?, context.feed(&args.choice).await?);
    with_feed!(feed, |feed| mend(&app, &feed, args.apply.as_deref(), &mut context.out).await)
}

async fn mend<K: Foreseen>(
    app: &App,
    feed: &Feed<K>,
    wanted: Option<&str>,
    out: &mut Out,
) -> Result<Exit> {
    let mender = Mender::new(app, feed).await?;
    let diagnosis = mender.diagnose().await?;
    let Some(wanted) = wanted else { return list(feed, &diagnosis, out) };
    let Some(mend) = diagnosis.mends.iter().find(|mend| mend.helps && mend.id == wanted) else {
        say!(out, "mend_nothing_changed")?;
        out.say(Refusal::Overtaken)?;
        return list(feed, &diagnosis, out).map(|_| Exit::Failed);
    };
    mender.apply(mend).await?;
    write(mend, out)?;
    say!(out, "mend_written", place = mend.place)?;
    Ok(Exit::Done)
}

fn list<K: Kind>(feed: &Feed<K>, diagnosis: &Diagnosis, out: &mut Out) -> Result<Exit> {
    let title = present::title(feed);
    let exit = match &diagnosis.outcome {
        Outcome::Good => {
            out.headline(title, message!("mend_reads_well"))?;
            return Ok(Exit::Done);
        }
        Outcome::Held { reason } => {
            out.headline(title, message!("sync_held", reason))?;
            Exit::Held
        }
        Outcome::Failed { error } => {
            let cause = Failure { advice: Vec::new(), ..error.clone() };
            out.headline(title, message!("failed", cause))?;
            Exit::Failed
        }
    };
    for mend in &diagnosis.mends {
        writeln!(out)?;
        write(mend, out)?;
        if mend.helps {
            let (siret, kind, id) = (feed.id.siret, feed.id.kind, &mend.id);
            let command = format!("fournisseur mend {siret} --{kind} --apply {id}");
            out.field(message!("label_to_do"), command)?;
        }
    }
    if !diagnosis.mends.iter().any(|mend| mend.helps) {
        say!(out, "mend_none_helps")?;
    }
    Ok(exit)
}

fn write(mend: &Mend, out: &mut Out) -> Result<()> {
    out.say(meaning(&mend.idea.settings))?;
    out.fields(message!("mend_label_setting"), &mend.idea.settings)?;
    out.field(message!("mend_label_effect"), mend.verdict())?;
    if let Some(effect) = &mend.effect {
        out.field("", &effect.gives)?;
        out.field(message!("label_changes"), &effect.shift.summary)?;
        out.fields("", &effect.shift.examples)?;
    }
    Ok(())
}
