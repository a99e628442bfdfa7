//! From an export to a configuration: by flags, or by questions at a terminal.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use adapters::Findings;
use language::{message, say};

use super::check::Trial;
use super::file_options::FileOptions;
use super::questions::Questions;
use super::{Context, Exit, Out};
use crate::config::{Venue, shell_word};
use crate::error::Result;
use crate::setup::{Answers, Forecast, Installation, Look, Manner, Ports, Source};
use crate::venue::{FeedKind, Siret};

#[derive(clap::Args)]
pub(super) struct Args {
    #[arg(required = !io::stdin().is_terminal())]
    file: Option<PathBuf>,
    #[arg(long, requires = "file")]
    siret: Option<Siret>,
    #[arg(long)]
    name: Option<String>,
    #[arg(long)]
    events: bool,
    #[command(flatten)]
    options: FileOptions,
}

pub(super) async fn run(mut args: Args, context: &mut Context) -> Result<Exit> {
    args.options.venue = args.siret.unwrap_or_default();
    let is_a_script = args.siret.is_some() || !io::stdin().is_terminal();
    match args.file.as_deref().filter(|_| is_a_script) {
        Some(file) => by_flags(file, &args, context).await,
        None => by_questions(&args, context).await,
    }
}

async fn by_flags(file: &Path, args: &Args, context: &mut Context) -> Result<Exit> {
    let installation = Installation::at(context.named_config())?;
    let source = Source::named(file)?;
    let file = if let Source::File(path) = &source { path.clone() } else { file.into() };
    let Some((kind, findings)) = look_at(&file, args, context).await? else {
        say!(context.out, "init_nothing_written")?;
        return Ok(Exit::Failed);
    };
    let (answers, how) = (answers(source, kind, args)?, (Manner::Flags, Ports::USUAL));
    write(&installation, &answers, &findings, how, &mut context.out)
}

async fn by_questions(args: &Args, context: &mut Context) -> Result<Exit> {
    // With a file it writes where a script's would, and not in the package's folder.
    let local = args.file.as_ref().map(|_| Installation::at(context.named_config())).transpose()?;
    let named = local.as_ref().map(|local| &*local.path).or(context.named_config());
    let installation = Installation::for_a_guide(named)?;
    let mut ask = Questions { out: &mut context.out, clock: &context.clock };
    let source = args.file.as_deref().map_or_else(|| ask.source(), Source::named)?;
    let kind = if args.events { FeedKind::Events } else { FeedKind::Stocks };
    let mut answers = answers(source, kind, args)?;
    let mut look = ask.columns(&mut answers).await?;
    if look.as_ref().is_some_and(|look| look.reading.is_ok()) {
        let zone = answers.zone();
        answers.link = ask.link().await?;
        ask.venue(&mut answers)?;
        if answers.zone() != zone {
            look = Some(Look::at(&answers, ask.clock.now()).await?);
        }
    }
    let Some((look, Ok((_, outlook)))) = look.as_ref().map(|look| (look, &look.reading)) else {
        say!(ask.out, "init_nothing_written")?;
        return Ok(Exit::Failed);
    };
    ask.tell(&Forecast::of(&answers, look, outlook).await)?;

    let out = &mut context.out;
    installation.hindrances(&answers.source).iter().try_for_each(|one| out.say(one))?;
    let answer = out.ask(message!("ask_to_write", path = installation.path))?;
    if !answer.is_some_and(|answer| {
        ["", "y", "yes", "o", "oui"].contains(&&*answer.trim().to_lowercase())
    }) {
        say!(out, "init_nothing_written")?;
        return Ok(Exit::Declined);
    }
    write(&installation, &answers, &look.findings, (Manner::Guided, Ports::USUAL.free()), out)
}

/// Those that the flags give.
fn answers(source: Source, kind: FeedKind, args: &Args) -> Result<Answers> {
    let mut answers = Answers::new(source, args.options.timezone);
    answers.settings.set(&args.options.flags(Path::new(""), kind).settings()?)?;
    Ok(Answers { kind, siret: args.siret, name: args.name.clone(), ..answers })
}

fn write(
    installation: &Installation,
    answers: &Answers,
    findings: &Findings,
    (manner, ports): (Manner, Ports),
    out: &mut Out,
) -> Result<Exit> {
    installation.write(answers, findings, (manner, ports), out.language)?;
    let (path, is_for_the_service) = (&installation.path, installation.is_packaged());
    writeln!(out)?;
    say!(out, "init_written", path)?;
    let steps = [
        answers.siret.is_none().then(|| message!("init_step_siret")),
        Some(message!(
            "init_step_start",
            is_for_the_service,
            path = shell_word(&path.to_string_lossy())
        )),
        Some(message!("init_step_console", console = ports.console_url())),
    ];
    for step in steps.iter().flatten() {
        let step = out.language.say(step);
        writeln!(out, "  {step}")?;
    }
    Ok(Exit::Done)
}

/// Shows how the file reads: as a stock if it can, else as a programme.
async fn look_at(
    file: &Path,
    args: &Args,
    context: &mut Context,
) -> Result<Option<(FeedKind, Findings)>> {
    let venue = Venue::new(args.options.venue, args.options.zone());
    if !args.events {
        let config = args.options.stocks(file)?;
        let trial = Trial::of(&config, &venue, None, context).await;
        if trial.exit() == Exit::Done || !reads_as_a_programme(file, args, &venue, context).await {
            trial.write(&mut context.out, &config.sources_named())?;
            return Ok(trial.good_findings().map(|findings| (FeedKind::Stocks, findings)));
        }
    }
    let config = args.options.events(file)?;
    let trial = Trial::of(&config, &venue, None, context).await;
    trial.write(&mut context.out, &config.sources_named())?;
    Ok(trial.good_findings().map(|findings| (FeedKind::Events, findings)))
}

/// With a stand-in for the category, so that a programme that lacks only that is told so.
async fn reads_as_a_programme(file: &Path, args: &Args, venue: &Venue, context: &Context) -> bool {
    let mut flags = args.options.flags(file, FeedKind::Stocks);
    flags.settings.push("category=meeting".into());
    match flags.events() {
        Ok(config) => Trial::of(&config.into(), venue, None, context).await.exit() == Exit::Done,
        Err(_) => false,
    }
}
