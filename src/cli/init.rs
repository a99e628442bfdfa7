//! From an export to a configuration.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};

use adapters::{Detection, Findings};
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use language::{Language, message, say};

use super::check::Trial;
use super::context::SYSTEM_CONFIG;
use super::file_options::FileOptions;
use super::{Context, Exit, Out};
use crate::config::{Venue, quoted};
use crate::error::{Error, Result, ensure};
use crate::venue::{FeedKind, Siret};

const TOKEN_BYTES: usize = 24;

#[derive(clap::Args)]
pub(super) struct Args {
    file: PathBuf,
    #[arg(long)]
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
    let path = context.named_config().unwrap_or(Path::new("fournisseur.toml")).to_owned();
    ensure!(!path.exists(), "init_file_exists", path);
    let is_a_url = args.file.to_string_lossy().contains("://");
    let file = if is_a_url { args.file.clone() } else { std::path::absolute(&args.file)? };
    let Some((kind, findings)) = look_at(&file, &args, context).await? else {
        say!(context.out, "init_nothing_written")?;
        return Ok(Exit::Failed);
    };
    let out = &mut context.out;
    let siret = match args.siret {
        None if io::stdin().is_terminal() => Some(ask_for_siret(out)?),
        given => given,
    };
    args.options.venue = siret.unwrap_or_default();
    let is_for_the_service = std::path::absolute(&path)? == Path::new(SYSTEM_CONFIG);
    let draft =
        Draft { args: &args, file: &file, kind, findings: &findings, siret, is_for_the_service };
    let text = draft.text(out.language)?;
    // The package's folder lends the file its group, which is the service's.
    let mode = if is_for_the_service { 0o640 } else { 0o600 };
    let created = File::options().write(true).create_new(true).mode(mode).open(&path);
    let written = created.and_then(|mut file| file.write_all(text.as_bytes()));
    written.map_err(|cause| message!("init_unwritable", path, cause))?;

    writeln!(out)?;
    say!(out, "init_written", path)?;
    let steps = [
        siret.is_none().then(|| message!("init_step_siret")),
        Some(message!("init_step_start", is_for_the_service, path)),
        Some(message!("init_step_console")),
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
    let venue = Venue::new(Siret::default(), args.options.zone());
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

fn ask_for_siret(out: &mut Out) -> Result<Siret> {
    loop {
        let answer = out.ask(message!("init_asks_siret"))?.ok_or(message!("init_no_siret"))?;
        if let Ok(siret) = answer.parse() {
            return Ok(siret);
        }
    }
}

/// What the configuration is written from.
struct Draft<'a> {
    args: &'a Args,
    file: &'a Path,
    kind: FeedKind,
    findings: &'a Findings,
    siret: Option<Siret>,
    is_for_the_service: bool,
}

impl Draft<'_> {
    fn text(&self, language: Language) -> Result<String> {
        let mut token = [0; TOKEN_BYTES];
        getrandom::fill(&mut token).map_err(Error::unforeseen)?;
        let state = if self.is_for_the_service { "/var/lib/fournisseur" } else { "state" };
        let name = match &self.args.name {
            Some(name) => format!("name = {}", quoted(name)),
            None => "# name = \"Librairie du Port\"".into(),
        };
        let lease = match self.kind {
            FeedKind::Stocks => format!("{}\n# lease = \"3d\"\n", comment("lease", language)),
            FeedKind::Events => String::new(),
        };
        let values = [
            ("state", quoted(state)),
            ("token", quoted(&BASE64_URL_SAFE_NO_PAD.encode(token))),
            ("siret", quoted(&self.siret.unwrap_or_default().to_string())),
            ("name", name),
            ("zone", quoted(self.args.options.zone().name())),
            ("lease", lease),
            ("kind", self.kind.to_string()),
            ("source", self.args.options.flags(self.file, self.kind).toml()?),
            ("detected", self.detected(language)),
        ];
        let gap = |name: &str| match name.strip_prefix('#') {
            Some(topic) => comment(topic, language),
            None => {
                values.iter().filter(|(key, _)| *key == name).map(|(_, value)| &**value).collect()
            }
        };
        Ok(fill(include_str!("init.toml"), gap))
    }

    fn detected(&self, language: Language) -> String {
        let line = |detection: &Detection| {
            let (label, text) = (detection.label(), detection.found());
            format!(
                "#   {}",
                say!(language, "labelled", label, text).replace(char::is_control, " ")
            )
        };
        self.findings.detected.iter().skip(1).map(line).collect::<Vec<_>>().join("\n")
    }
}

fn comment(topic: &str, language: Language) -> String {
    let text = language.attribute(&message!("init_comments"), topic).unwrap_or_default();
    text.lines().map(|line| format!("# {line}")).collect::<Vec<_>>().join("\n")
}

/// In one pass, so that a value is never taken for a gap.
fn fill(template: &str, gap: impl Fn(&str) -> String) -> String {
    let piece = |piece| match str::split_once(piece, '}') {
        Some((name, rest)) => gap(name) + rest,
        None => piece.to_owned(),
    };
    template.split('{').map(piece).collect()
}
