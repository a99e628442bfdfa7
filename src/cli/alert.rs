use std::io::Write;

use anyhow::{Result, ensure};

use super::{Context, Exit};
use crate::alert::{Alert, Notice};
use crate::courier;
use crate::venue::Siret;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Send a test by each channel, and say how it went
    Test {
        /// The venue whose people are told [default: the first]
        #[arg(long, value_name = "SIRET")]
        venue: Option<Siret>,
    },
}

pub(super) async fn run(Command::Test { venue }: Command, context: &mut Context) -> Result<Exit> {
    let (app, siret) = (context.app().await?, context.venues(venue).await?[0].venue.siret);
    let channels = courier::channels(&app);
    ensure!(
        !channels.is_empty(),
        "alerts go nowhere. Add [alerts.email], or `webhook` under [alerts]"
    );
    let notice = Notice { siret, feed: None, at: app.clock.now(), alert: Alert::Test };
    let (id, mut exit) = (format!("test-{}", notice.at.timestamp_millis()), Exit::Done);
    for channel in channels {
        match courier::send(&app, channel, &id, &notice).await {
            Ok(()) => writeln!(context.out, "{channel}: sent")?,
            Err(failure) => {
                writeln!(context.out, "{channel}: FAILED: {failure}")?;
                exit = Exit::Failed;
            }
        }
    }
    Ok(exit)
}
