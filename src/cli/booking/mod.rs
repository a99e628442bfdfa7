//! `booking`: the till, on the command line.
//!
//! A [`Token`] is what the cashier types. The [`Till`] looks it up or acts on it, and gives a
//! [`Receipt`] or a verdict, each with its exit status. `list` is the picking list.

mod list;

use std::io;

use clap::Subcommand;
use language::{message, say};

use super::{Context, Exit, Out, listing};
use crate::booking::Booking;
use crate::booking::till::{Countermark, Receipt, Till, Verdict};
use crate::config::Dialect;
use crate::error::{Error, Result, bail, ensure};
use crate::passculture::bookings::{Act, Keyless};
use crate::venue::Siret;

/// Done, though only a second look showed it.
const DONE_UNACKNOWLEDGED: u8 = 20;

#[derive(Subcommand)]
pub(super) enum Command {
    List(listing::Args),
    Show(Token),
    Use(Token),
    Keep(Confirmed),
    Cancel(Confirmed),
    Register {
        #[arg(required_unless_present = "clear")]
        url: Option<reqwest::Url>,
        #[arg(long, value_name = "SIRET")]
        venue: Option<Siret>,
        #[arg(long, conflicts_with = "url")]
        clear: bool,
    },
}

#[derive(clap::Args)]
pub(super) struct Token {
    #[arg(value_name = "COUNTERMARK")]
    countermark: Countermark,
    #[arg(long)]
    email: Option<String>,
    #[arg(long, requires = "email")]
    offer_id: Option<String>,
}

#[derive(clap::Args)]
pub(super) struct Confirmed {
    #[command(flatten)]
    token: Token,
    #[arg(long, short)]
    yes: bool,
}

pub(super) async fn run(command: Command, context: &mut Context) -> Result<Exit> {
    match command {
        Command::List(args) => list::run(args, context).await,
        Command::Show(token) => show(token, context).await,
        Command::Use(token) => act(Act::Use, Confirmed { token, yes: true }, context).await,
        Command::Keep(confirmed) => act(Act::Keep, confirmed, context).await,
        Command::Cancel(confirmed) => act(Act::Cancel, confirmed, context).await,
        Command::Register { url, venue, .. } => register(url, venue, context).await,
    }
}

impl Token {
    /// What stands for the key in the retired dialect. With no `act`, it is only looked up.
    fn keyless(&self, dialect: Dialect, act: Option<Act>) -> Result<Option<Keyless>> {
        if dialect == Dialect::Current {
            ensure!(self.email.is_none(), "booking_email_is_legacy");
            return Ok(None);
        }
        ensure!(matches!(act, None | Some(Act::Use)), "booking_legacy_cannot");
        match self.email.clone() {
            Some(email) if act.is_none() || self.offer_id.is_some() => {
                Ok(Some(Keyless { email, offer_id: self.offer_id.clone() }))
            }
            _ => bail!("booking_legacy_needs_email"),
        }
    }
}

async fn show(token: Token, context: &mut Context) -> Result<Exit> {
    let app = context.app().await?;
    let out = &mut context.out;
    let keyless = token.keyless(app.client()?.settings.countermarks, None)?;
    let booking = match Till::new(&app, &token.countermark, keyless, None).await?.look().await {
        Ok(booking) => booking,
        Err(verdict) => return refuse(&verdict, out),
    };
    say!(out, "booking_can_be_validated")?;
    describe(booking, out)?;
    Ok(Exit::Done)
}

async fn act(act: Act, Confirmed { token, yes }: Confirmed, context: &mut Context) -> Result<Exit> {
    let app = context.app().await?;
    let out = &mut context.out;
    let keyless = token.keyless(app.client()?.settings.countermarks, Some(act))?;
    let till = Till::new(&app, &token.countermark, keyless, None).await?;
    if !yes {
        describe(till.look().await.unwrap_or_default(), out)?;
        let question = match act {
            Act::Keep => message!("booking_asks_to_keep"),
            _ => message!("booking_asks_to_cancel"),
        };
        if !out.confirm(question)? {
            return Ok(Exit::Declined);
        }
    }
    let Receipt { booking, was_reply_lost } = match till.act(act).await {
        Ok(receipt) => receipt,
        Err(verdict) => return refuse(&verdict, out),
    };
    let news = match act {
        Act::Use => message!("booking_validated"),
        Act::Keep => message!("booking_validation_undone"),
        Act::Cancel => message!("booking_cancelled"),
    };
    out.say(if was_reply_lost { message!("booking_done_unacknowledged", news) } else { news })?;
    describe(booking, out)?;
    Ok(if was_reply_lost { Exit::Status(DONE_UNACKNOWLEDGED) } else { Exit::Done })
}

fn refuse(verdict: &Verdict, out: &mut Out) -> Result<Exit> {
    out.say(verdict)?;
    Ok(Exit::Status(verdict.exit_status()))
}

/// The retired dialect tells nothing of a booking.
fn describe(booking: Option<Booking>, out: &mut Out) -> io::Result<()> {
    let Some(Booking { quantity, title, price, ean, tariff, name, .. }) = booking else {
        return Ok(());
    };
    out.field(
        message!("booking_label_what"),
        message!("booking_described", quantity, title, price),
    )?;
    out.fields("EAN", ean)?;
    out.fields(message!("booking_label_tariff"), tariff)?;
    out.fields(message!("booking_label_for"), name)
}

async fn register(
    mut url: Option<reqwest::Url>,
    siret: Option<Siret>,
    context: &mut Context,
) -> Result<Exit> {
    let registrations = context.registrations(siret).await?;
    if let Some(url) = &mut url {
        if url.path() == "/" {
            *url = url.join("notifications").map_err(Error::unforeseen)?;
        }
        let mut keys = registrations.iter().map(|(client, _)| &client.settings);
        ensure!(
            keys.all(|key| key.hmac_key.is_some() || key.ed25519_key.is_some()),
            "notifications_need_a_key"
        );
        ensure!(url.scheme() == "https" || adapters::is_loopback(url), "notifications_need_https");
    }
    let url = url.as_ref().map(reqwest::Url::as_str);
    for (client, venue) in registrations {
        client.register(client.id_of(venue.as_deref()).await?, url).await?;
    }
    match url {
        Some(url) => say!(context.out, "notifications_registered", url)?,
        None => say!(context.out, "notifications_cleared")?,
    }
    Ok(Exit::Done)
}
