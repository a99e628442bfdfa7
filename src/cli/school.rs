//! `school`: offers for classes.

use std::io::Write;
use std::sync::Arc;

use clap::Subcommand;
use language::{message, say};
use serde_json::{Value, json};

use super::push::carry_out;
use super::{Context, Exit, Out, present};
use crate::app::App;
use crate::config::Venue;
use crate::error::{Result, bail, ensure};
use crate::passculture::Client;
use crate::passculture::school::MOST_SCHOOLS;
use crate::push::{Mode, Progress};
use crate::school::{self, Ending, Listed};
use crate::venue::Siret;

#[derive(clap::Args)]
pub(super) struct Args {
    #[arg(long, global = true, value_name = "SIRET")]
    venue: Option<Siret>,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Sync {
        #[arg(long)]
        dry_run: bool,
    },
    List {
        #[arg(long)]
        json: bool,
    },
    Cancel(Chosen),
    Archive(Chosen),
    #[command(arg_required_else_help = true)]
    Schools {
        name: Option<String>,
        #[arg(long)]
        city: Option<String>,
        #[arg(long)]
        postal_code: Option<String>,
        #[arg(long)]
        uai: Option<String>,
    },
    Domains,
    Levels,
}

#[derive(clap::Args)]
struct Chosen {
    id: String,
    #[arg(long, short)]
    yes: bool,
}

pub(super) async fn run(Args { venue, command }: Args, context: &mut Context) -> Result<Exit> {
    let app = context.app().await?;
    let client = app.clients(venue.and_then(|siret| Some(&*app.venue(siret)?.venue)))?[0];
    let mut venues: Vec<_> =
        context.venues(venue).await?.into_iter().map(|feeds| feeds.venue).collect();
    venues.retain(|venue| venue.school.is_some());
    let is_a_look_up =
        matches!(command, Command::Schools { .. } | Command::Domains | Command::Levels);
    ensure!(is_a_look_up || !venues.is_empty(), "school_has_no_file");
    let out = &mut context.out;
    match command {
        Command::Sync { dry_run: true } => sync(&app, &venues, Mode::DryRun, out).await,
        Command::Sync { dry_run: false } => sync(&app, &venues, Mode::Routine, out).await,
        Command::List { json: true } => list_as_json(&app, &venues, out).await,
        Command::List { json: false } => list(&app, &venues, out).await,
        Command::Cancel(chosen) => end(&app, &venues, chosen, Ending::Cancel, out).await,
        Command::Archive(chosen) => end(&app, &venues, chosen, Ending::Archive, out).await,
        Command::Schools { name, city, postal_code, uai } => {
            let filters =
                [("name", name), ("city", city), ("postalCode", postal_code), ("uai", uai)];
            let given = filters.into_iter().filter_map(|(key, value)| Some((key, value?)));
            schools(client, &given.collect::<Vec<_>>(), out).await
        }
        Command::Domains => domains(client, out).await,
        Command::Levels => levels(client, out).await,
    }
}

async fn sync(app: &App, venues: &[Arc<Venue>], mode: Mode, out: &mut Out) -> Result<Exit> {
    let runs = venues
        .iter()
        .filter_map(|venue| Some(school::run(app, venue, venue.school.as_ref()?, mode)));
    carry_out(runs.collect(), &Progress::default(), usize::MAX, out).await
}

impl Listed {
    fn booking_status(&self) -> Option<&str> {
        self.offer.booking().map(|booking| &*booking.status)
    }

    fn to_json(&self, venue: &Venue) -> Value {
        let tracked = self.tracked.as_ref();
        json!({
            "siret": venue.siret,
            "id": tracked.map(|(id, _)| id),
            "offer": self.offer.id,
            "name": tracked.map(|(_, tracked)| &tracked.name),
            "start": self.offer.start_datetime,
            "offer_status": self.offer.offer_status,
            "booking_status": self.booking_status(),
            "history": tracked.map(|(_, tracked)| &tracked.history),
        })
    }

    fn write(&self, venue: &Venue, out: &mut Out) -> Result<()> {
        let language = out.language;
        let number = self.offer.id;
        let start = language.say(self.offer.start_datetime.with_timezone(&venue.zone));
        let status = say!(language, "school_listed_status", offer_status = self.offer.offer_status);
        let booking =
            say!(language, "school_listed_booking", booking_status = self.booking_status());
        let name = match &self.tracked {
            Some((id, tracked)) => say!(language, "labelled", label = id, text = tracked.name),
            None => say!(language, "school_not_from_the_file"),
        };
        Ok(writeln!(out, "  {number:>7}  {start:<21}  {status:<12}  {booking:<10}  {name}")?)
    }
}

async fn list(app: &App, venues: &[Arc<Venue>], out: &mut Out) -> Result<Exit> {
    for venue in venues {
        let offers = Listed::all(app, venue).await?;
        out.headline(
            present::school_title(venue),
            message!("school_offers", count = offers.len()),
        )?;
        for offer in offers {
            offer.write(venue, out)?;
        }
    }
    Ok(Exit::Done)
}

async fn list_as_json(app: &App, venues: &[Arc<Venue>], out: &mut Out) -> Result<Exit> {
    let mut offers = Vec::new();
    for venue in venues {
        offers.extend(Listed::all(app, venue).await?.iter().map(|offer| offer.to_json(venue)));
    }
    writeln!(out, "{:#}", json!({ "offers": offers }))?;
    Ok(Exit::Done)
}

async fn end(
    app: &App,
    venues: &[Arc<Venue>],
    Chosen { id, yes }: Chosen,
    ending: Ending,
    out: &mut Out,
) -> Result<Exit> {
    let mut found = Vec::new();
    for venue in venues {
        if let Some(offer) = school::find(app, venue, &id).await? {
            found.push((venue, offer));
        }
    }
    let (venue, offer) = match &found[..] {
        [one] => one,
        [] => bail!("school_no_such_offer", id),
        _ => bail!("school_offer_of_several_venues", id),
    };
    ending.check(offer, app.clock.now())?;
    out.field(message!("school_label_offer"), school::describe(offer, venue))?;
    let news = match ending {
        Ending::Cancel => message!("booking_cancelled"),
        Ending::Archive => message!("school_archived"),
    };
    if !yes && !out.confirm(ending.question())? {
        return Ok(Exit::Declined);
    }
    ending.carry_out(app, venue, offer).await?;
    out.say(news)?;
    Ok(Exit::Done)
}

async fn schools(client: &Client, filters: &[(&str, String)], out: &mut Out) -> Result<Exit> {
    let schools = client.schools(filters).await?;
    for school in &schools {
        let [kind, code, city] = [&school.institution_type, &school.postal_code, &school.city]
            .map(|text| text.as_deref().unwrap_or_default());
        writeln!(out, "{}  {kind} {}, {code} {city}", school.uai, school.name)?;
    }
    match schools.len() {
        count @ ..MOST_SCHOOLS => say!(out, "schools_found", count)?,
        count => say!(out, "schools_found_and_more", count)?,
    }
    Ok(Exit::Done)
}

async fn domains(client: &Client, out: &mut Out) -> Result<Exit> {
    for domain in client.domains().await? {
        writeln!(out, "{:>4}  {}", domain.id.to_string(), domain.name)?;
        for programme in &domain.national_programs {
            // The word is the same in both languages.
            writeln!(out, "        programme {}  {}", programme.id, programme.name)?;
        }
    }
    Ok(Exit::Done)
}

async fn levels(client: &Client, out: &mut Out) -> Result<Exit> {
    for level in client.levels().await? {
        writeln!(out, "{:<28} {}", level.id.as_str().unwrap_or_default(), level.name)?;
    }
    Ok(Exit::Done)
}
