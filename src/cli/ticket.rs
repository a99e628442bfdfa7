//! `ticket`: the box office and the door, on the command line.

use std::io::Write;

use clap::Subcommand;
use language::{message, say};
use reqwest::Url;

use super::{Context, Exit, Out, listing};
use crate::error::{Error, Result, ensure};
use crate::ticketing::{self, Guest};
use crate::venue::Siret;

#[derive(Subcommand)]
pub(super) enum Command {
    List(listing::Args),
    Check {
        #[arg(value_name = "BARCODE")]
        barcode: String,
    },
    Register {
        #[arg(required_unless_present = "clear")]
        url: Option<String>,
        #[arg(long, value_name = "SIRET")]
        venue: Option<Siret>,
        #[arg(long, conflicts_with = "url")]
        clear: bool,
    },
}

pub(super) async fn run(command: Command, context: &mut Context) -> Result<Exit> {
    match command {
        Command::List(args) => list(args, context).await,
        Command::Check { barcode } => check(&barcode, context).await,
        Command::Register { url, venue, .. } => register(url, venue, context).await,
    }
}

async fn list(args: listing::Args, context: &mut Context) -> Result<Exit> {
    let app = context.app().await?;
    app.client()?;
    let mut guests = Vec::new();
    for feeds in context.venues(args.venue).await?.iter().filter(|feeds| feeds.events.is_some()) {
        args.poll_first(&app, feeds, &context.out).await;
        for (house, list) in ticketing::guest_lists(&app, feeds).await? {
            let is_to_come = !ticketing::is_over(&house, app.clock.now());
            guests
                .extend(list.into_iter().filter(|one| args.all || is_to_come && one.is_expected()));
        }
    }
    let out = &mut context.out;
    if args.json {
        writeln!(out, "{:#}", serde_json::json!({ "tickets": guests }))?;
    } else if args.csv {
        Guest::write_csv(&guests, out).map_err(Error::unforeseen)?;
    } else {
        write_lists(&guests, out)?;
    }
    Ok(Exit::Done)
}

fn write_lists(guests: &[Guest], out: &mut Out) -> Result<()> {
    for list in guests.chunk_by(|a, b| (a.start, &a.title, &a.room) == (b.start, &b.title, &b.room))
    {
        let Guest { title, start, room, .. } = &list[0];
        let room = room.as_ref().map(|room| format!(" ({room})")).unwrap_or_default();
        let showing = say!(out.language, "showing_at", title, start);
        writeln!(out, "{showing}{room}")?;
        for guest in list {
            let code = match &guest.barcode {
                Some(barcode) => barcode.to_string(),
                None => say!(out.language, "seats_without_a_ticket", seats = guest.seats),
            };
            let standing = out.language.say(guest.standing());
            let details =
                Vec::from_iter([&guest.name, &guest.tariff].into_iter().flatten().cloned());
            writeln!(out, "  {code:<20}  {standing:<12}  {}", details.join(", "))?;
        }
    }
    let seats: u32 = guests.iter().filter(|one| one.is_expected()).map(|one| one.seats).sum();
    Ok(say!(out, "ticket_list_total", seats)?)
}

async fn check(barcode: &str, context: &mut Context) -> Result<Exit> {
    let app = context.app().await?;
    app.client()?;
    let (verdict, guest) = ticketing::check(&app, barcode, None, None).await?;
    let out = &mut context.out;
    out.say(verdict)?;
    if let Some(Guest { title, start, tariff, name, .. }) = guest {
        out.field(message!("door_showing"), message!("showing_at", title, start))?;
        out.fields(message!("booking_label_tariff"), tariff)?;
        out.fields(message!("booking_label_for"), name)?;
    }
    Ok(Exit::Status(verdict.exit_status()))
}

async fn register(
    url: Option<String>,
    siret: Option<Siret>,
    context: &mut Context,
) -> Result<Exit> {
    let registrations = context.registrations(siret).await?;
    let is_private =
        |url: &Url| url.scheme() == "https" || url.scheme() == "http" && adapters::is_loopback(url);
    let parse = |url: String| {
        Url::parse(&url).ok().filter(is_private).ok_or(message!("tickets_need_https"))
    };
    let url = url.map(parse).transpose()?;
    let mut keys = registrations.iter().map(|(client, _)| &client.settings);
    ensure!(url.is_none() || keys.all(|key| key.hmac_key.is_some()), "tickets_need_a_key");
    let routes = url.map(|url| (route(&url, "book"), route(&url, "cancel")));
    let routes = routes.as_ref().map(|(book, cancel)| (book.as_str(), cancel.as_str()));
    for (client, venue) in registrations {
        client.register_tickets(client.id_of(venue.as_deref()).await?, routes).await?;
    }
    match routes {
        Some((book, cancel)) => say!(context.out, "tickets_registered", book, cancel)?,
        None => say!(context.out, "tickets_cleared")?,
    }
    Ok(Exit::Done)
}

/// `service` may be under a proxy's prefix, and may have been given with the route.
fn route(service: &Url, name: &str) -> Url {
    let path = service.path().trim_end_matches('/');
    let root = ["/tickets/book", "/tickets"].into_iter().find_map(|route| path.strip_suffix(route));
    let mut url = service.clone();
    url.set_path(&format!("{}/tickets/{name}", root.unwrap_or(path)));
    url
}
