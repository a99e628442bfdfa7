use std::path::PathBuf;

use adapters::Secret;

use super::file_options::FileOptions;
use super::help::STANDALONE;
use super::{Context, Exit};
use crate::config::{Address, Config, Venue};
use crate::daemon;
use crate::error::Result;
use crate::store::Location;
use crate::venue::Siret;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("file").multiple(true))]
pub(super) struct Args {
    #[arg(long, value_name = "ADDRESS")]
    listen: Option<Address>,
    #[arg(long, requires = "file", help_heading = STANDALONE)]
    siret: Option<Siret>,
    #[arg(
        long,
        value_name = "FILE",
        group = "file",
        requires = "siret",
        help_heading = STANDALONE
    )]
    stocks: Option<PathBuf>,
    #[arg(
        long,
        value_name = "FILE",
        group = "file",
        requires = "siret",
        help_heading = STANDALONE
    )]
    events: Option<PathBuf>,
    #[arg(long, requires = "siret", help_heading = STANDALONE)]
    token: Option<String>,
    #[arg(
        long,
        value_name = "FOLDER",
        requires = "siret",
        help_heading = STANDALONE
    )]
    state: Option<PathBuf>,
    #[command(flatten)]
    options: FileOptions,
}

pub(super) async fn run(mut args: Args, context: &Context) -> Result<Exit> {
    args.options.venue = args.siret.unwrap_or_default();
    let needs_a_folder = args.siret.is_some() && args.state.is_none();
    let scratch = needs_a_folder.then(tempfile::tempdir).transpose()?;
    let state = args.state.as_deref().or(scratch.as_ref().map(|scratch| scratch.path()));
    let load = || {
        let mut config = match args.siret.zip(state) {
            None => context.config()?,
            Some((siret, state)) => {
                Config::of_one(venue(siret, &args)?, Location::Folder(state.into()))
            }
        };
        config.listener.address = args.listen.map_or(config.listener.address, Into::into);
        Ok(config)
    };
    daemon::serve(load, context.clock.clone()).await?;
    Ok(Exit::Done)
}

fn venue(siret: Siret, Args { token, stocks, events, options, .. }: &Args) -> Result<Venue> {
    Ok(Venue {
        token: token.as_deref().map(|token| Secret::Inline(token.into())),
        stocks: stocks.as_ref().map(|file| options.stocks(file)).transpose()?,
        events: events.as_ref().map(|file| options.events(file)).transpose()?,
        ..Venue::new(siret, options.zone())
    })
}
