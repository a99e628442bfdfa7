//! Opens the set-up pages, and then runs what they have written.

use std::io::Write;
use std::num::NonZeroU16;

use language::say;

use super::{Context, Exit};
use crate::config::Config;
use crate::daemon;
use crate::error::Result;
use crate::setup::{Installation, Pages, Ports};

#[derive(clap::Args)]
pub(super) struct Args {
    #[arg(long, value_name = "PORT")]
    port: Option<u16>,
    #[arg(long, value_name = "PORT")]
    console_port: Option<NonZeroU16>,
    #[arg(long, value_name = "PORT")]
    api_port: Option<NonZeroU16>,
}

pub(super) async fn run(args: Args, context: &mut Context) -> Result<Exit> {
    let installation = Installation::for_a_guide(context.named_config())?;
    let (path, is_packaged) = (installation.path.clone(), installation.is_packaged());
    let ports = Ports {
        api: args.api_port.map_or(Ports::USUAL.api, Into::into),
        console: args.console_port.map_or(Ports::USUAL.console, Into::into),
    };
    let (clock, out) = (context.clock.clone(), &mut context.out);
    let pages = Pages::open(installation, args.port.unwrap_or(0), ports, clock.clone()).await?;
    say!(out, "setup_open_this")?;
    writeln!(out, "\n  {}\n", pages.link)?;
    say!(out, "setup_waiting", path)?;
    out.flush()?;

    pages.written().await;
    say!(out, "setup_has_written", path, is_packaged)?;
    out.flush()?;
    if is_packaged {
        say!(out, "setup_console_address", console = pages.ended().await?)?;
        return Ok(Exit::Done);
    }
    let served = tokio::select! {
        served = daemon::serve(|| Config::load(&path), clock) => served,
        never = async { pages.linger().await; std::future::pending().await } => never,
    };
    if let Err(error) = &served {
        pages.tell_of(error);
        drop(pages.ended().await);
    }
    served.map(|()| Exit::Done)
}
