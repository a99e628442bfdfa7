//! `demo`: the whole of it, with nothing to set up.

use std::io::Write;

use language::say;

use super::{Context, Exit};
use crate::config::Config;
use crate::daemon;
use crate::demo::{Codes, Demo};
use crate::error::Result;

pub(super) async fn run(context: &mut Context) -> Result<Exit> {
    let (clock, out) = (context.clock.clone(), &mut context.out);
    // The sandbox has a runtime of its own, which may not be built within this one.
    let prepare = {
        let clock = clock.clone();
        move || Demo::prepare(&clock)
    };
    let demo = crate::background::run(prepare).await?;
    say!(out, "demo_starts")?;
    out.flush()?;
    let announce = async {
        let Codes { countermark, barcode } = demo.open_the_doors().await?;
        let (console, sandbox) = (format!("http://{}", demo.console), demo.sandbox().url());
        say!(out, "demo_ready", console, sandbox, countermark, barcode, folder = demo.folder())?;
        out.flush()?;
        std::future::pending().await
    };
    let config = demo.config();
    tokio::select! {
        served = daemon::serve(|| Config::load(&config), clock) => served.map(|()| Exit::Done),
        failed = announce => failed,
    }
}
