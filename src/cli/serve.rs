use std::path::PathBuf;

use adapters::Secret;
use anyhow::Result;

use super::check::FileOptions;
use super::{Context, Exit};
use crate::config::{Address, Config, Venue};
use crate::daemon;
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
    let mut scratch = None;
    let mut config = match args.siret {
        None => context.config()?,
        Some(siret) => {
            let options = &args.options;
            let venue = Venue {
                token: args.token.map(|token| Secret::Inline(token.into())),
                stocks: args.stocks.map(|file| options.stocks(&file)).transpose()?,
                events: args.events.map(|file| options.events(&file)).transpose()?,
                ..Venue::new(siret, options.zone())
            };
            let state = match args.state {
                Some(folder) => folder,
                None => scratch.insert(tempfile::tempdir()?).path().to_owned(),
            };
            Config::of_one(venue, state)
        }
    };
    config.listen = args.listen.map_or(config.listen, |address| address.0);
    daemon::serve(config, context.clock.clone()).await?;
    Ok(Exit::Done)
}
