use std::path::PathBuf;

use adapters::Secret;
use anyhow::Result;

use super::check::FileOptions;
use super::{Context, Exit};
use crate::config::{Address, Config, Venue};
use crate::daemon;
use crate::store::Location;
use crate::venue::Siret;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("file").multiple(true))]
pub(super) struct Args {
    /// The address to listen on, in place of the configured one [default: 127.0.0.1:8080]
    #[arg(long, value_name = "ADDRESS")]
    listen: Option<Address>,
    /// Serve one venue with no configuration file
    #[arg(long, requires = "file", help_heading = "Without a configuration")]
    siret: Option<Siret>,
    /// Its stock
    #[arg(
        long,
        value_name = "FILE",
        group = "file",
        requires = "siret",
        help_heading = "Without a configuration"
    )]
    stocks: Option<PathBuf>,
    /// Its programme
    #[arg(
        long,
        value_name = "FILE",
        group = "file",
        requires = "siret",
        help_heading = "Without a configuration"
    )]
    events: Option<PathBuf>,
    /// The token that clients must send
    #[arg(long, requires = "siret", help_heading = "Without a configuration")]
    token: Option<String>,
    /// Where to keep the state [default: a temporary folder, removed on exit]
    #[arg(
        long,
        value_name = "FOLDER",
        requires = "siret",
        help_heading = "Without a configuration"
    )]
    state: Option<PathBuf>,
    #[command(flatten)]
    options: FileOptions,
}

pub(super) async fn run(args: Args, context: &Context) -> Result<Exit> {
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
