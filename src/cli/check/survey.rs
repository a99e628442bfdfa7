//! The check of a whole configuration, written as it goes.

use std::io::Write;
use std::sync::Arc;

use adapters::Finding;
use language::{Say, message, say};
use serde_json::{Value, json};

use super::Trial;
use crate::alert::Alert;
use crate::app::App;
use crate::cli::present::{self, Present};
use crate::cli::{Context, Exit, Out};
use crate::config::{Admission, Config, FeedConfig, Key, Venue};
use crate::console::Passwords;
use crate::english;
use crate::error::Result;
use crate::feed::Feed;
use crate::http::Certificate;
use crate::passculture::{self, Client, LinkedVenue};
use crate::push::withdrawal;
use crate::school::OfferFile;
use crate::store::Location;
use crate::venue::FeedId;

pub(super) async fn run(json: bool, context: &mut Context) -> Result<Exit> {
    let config = context.config()?;
    check_secrets(&config)?;
    let app = existing_state(&config, context).await;
    let mut survey = Survey { json, feeds: 0, exit: Exit::Done };
    if json {
        write!(context.out, r#"{{"feeds":["#)?;
    }
    for venue in &config.venues {
        venue.reveal_token()?;
        let feeds = app.as_ref().and_then(|app| app.venue(venue.siret));
        survey
            .add_feed(
                venue.stocks.as_ref(),
                feeds.and_then(|feeds| feeds.stocks.as_deref()),
                venue,
                context,
            )
            .await?;
        survey
            .add_feed(
                venue.events.as_ref(),
                feeds.and_then(|feeds| feeds.events.as_deref()),
                venue,
                context,
            )
            .await?;
        survey.add_school(venue, context).await?;
    }
    let links = survey.add_links(&config, context).await?;
    if let Err(error) = config.check_sirets() {
        survey.note(false);
        context.out.aside(message!("failed", cause = error.message()));
    }
    let untended = untended(app.as_deref(), &context.out).await;
    let out = &mut context.out;
    if json {
        let seconds = longest_poll_interval(&config).map(|interval| interval.num_seconds());
        let untended = present::json::untended(&untended);
        let rest = json!({ "links": links, "poll_seconds": seconds, "untended": untended });
        writeln!(out, "],{}", &rest.to_string()[1..])?;
    } else {
        write_poll_interval(&config, out)?;
        present::untended(out, &untended)?;
        say!(out, "check_verdict", is_well = survey.exit == Exit::Done)?;
    }
    Ok(survey.exit)
}

/// What the service would refuse to start without.
fn check_secrets(config: &Config) -> Result<()> {
    config.check_exposure()?;
    if let Some(console) = &config.console {
        Passwords::of(console, config)?;
    }
    let listeners =
        config.console.iter().map(|console| &console.listener).chain([&config.listener]);
    for files in listeners.filter_map(|listener| listener.tls.clone()) {
        Certificate::load(files)?;
    }
    config.keys.iter().try_for_each(|key| key.settings.reveal_hmac_key().map(drop))
}

fn longest_poll_interval(config: &Config) -> Option<chrono::TimeDelta> {
    config.keys.iter().map(Key::poll_interval).max()
}

fn write_poll_interval(config: &Config, out: &mut Out) -> Result<()> {
    if let Some((settings, interval)) = config.passculture().zip(longest_poll_interval(config))
        && settings.poll < interval
    {
        say!(out, "check_poll_stretched", interval)?;
    }
    Ok(())
}

/// A state that is not there is not made, and one that is out of reach is for `status` to tell.
async fn existing_state(config: &Config, context: &mut Context) -> Option<Arc<App>> {
    if config.state.folder().is_some_and(|folder| !Location::holds_a_state(folder)) {
        return None;
    }
    context.app().await.inspect_err(|error| context.out.warn(error.message())).ok()
}

async fn untended(app: Option<&App>, out: &Out) -> Vec<(FeedId, Alert)> {
    let Some(app) = app else { return Vec::new() };
    withdrawal::untended(app)
        .await
        .inspect_err(|error| out.warn(error.message()))
        .unwrap_or_default()
}

struct Survey {
    json: bool,
    /// How many have been written.
    feeds: usize,
    exit: Exit,
}

impl Survey {
    fn note(&mut self, is_well: bool) {
        if !is_well {
            self.exit = Exit::Failed;
        }
    }

    fn begin_a_feed(&mut self, out: &mut Out) -> Result<()> {
        if self.json && self.feeds > 0 {
            write!(out, ",")?;
        }
        self.feeds += 1;
        Ok(())
    }

    async fn add_feed<K: Present>(
        &mut self,
        config: Option<&Arc<FeedConfig<K>>>,
        feed: Option<&Feed<K>>,
        venue: &Venue,
        context: &mut Context,
    ) -> Result<()> {
        let Some(config) = config else { return Ok(()) };
        config.reveal_upload_secrets(FeedId { siret: venue.siret, kind: K::KIND })?;
        // The values that it has inherited are on sale, and its uploads are read, as in the service.
        let past = match feed {
            Some(feed) => feed.view().await.ok(),
            None => None,
        };
        if let Some((feed, view)) = feed.zip(past.as_ref()) {
            feed.fill_inboxes(view).await?;
        }
        let config = feed.map_or(config, |feed| &feed.config);
        let mut trial = Trial::of(config, venue, past.as_ref(), context).await;
        if venue.siret.has_a_wrong_key() {
            let fault = message!("siret_key_wrong");
            let origin = format!("SIRET {}", venue.siret);
            trial.findings.warnings.insert(0, Finding::new(origin, None, fault));
        }
        if venue.push {
            let cautions = trial.snapshot().map(|snapshot| K::cautions(snapshot, venue));
            let caution = |fault| Finding::new("pass Culture", None, fault);
            trial.findings.warnings.splice(..0, cautions.into_iter().flatten().map(caution));
        }
        let out = &mut context.out;
        self.begin_a_feed(out)?;
        if self.json {
            trial.write_json(out, Some(venue.siret))?;
        } else {
            let feed = FeedId { siret: venue.siret, kind: K::KIND };
            trial.write(out, &present::title_of(venue, feed).message())?;
            writeln!(out)?;
        }
        self.note(trial.exit() == Exit::Done);
        Ok(out.flush()?)
    }

    async fn add_school(&mut self, venue: &Venue, context: &mut Context) -> Result<()> {
        let Some(config) = &venue.school else { return Ok(()) };
        let (offers, problems) = match OfferFile::read(venue, config, context.clock.now()).await {
            Ok(file) => (file.offers(), file.problems),
            Err(failure) => (0, vec![Finding::from(&failure)]),
        };
        self.note(problems.is_empty());
        let out = &mut context.out;
        self.begin_a_feed(out)?;
        if self.json {
            let entry = json!({ "siret": venue.siret, "school": offers, "ok": problems.is_empty(), "problems": english::problems(&problems) });
            return Ok(write!(out, "{entry}")?);
        }
        out.say(present::school_title(venue))?;
        out.fields(message!("label_failed"), &problems)?;
        say!(out, "check_school_good", offers)?;
        Ok(writeln!(out)?)
    }

    /// Whether each venue that deals with pass Culture is linked to the key.
    async fn add_links(&mut self, config: &Config, context: &mut Context) -> Result<Vec<Value>> {
        let clients = Client::for_each(&config.keys, None, &context.clock);
        let mut links = Vec::new();
        for venue in config.venues.iter().filter(|venue| venue.push || venue.bookings) {
            let siret = venue.siret;
            let Some(client) =
                clients.get(venue.key.0).filter(|one| one.settings.api_key.is_some())
            else {
                continue;
            };
            let link = link(client, venue).await;
            self.note(link.is_ok());
            let news = match &link {
                Ok(linked) => message!("venue_linked", id = linked.id.0, name = linked.legal_name),
                Err(cause) => message!("failed", cause),
            };
            if !self.json {
                say!(context.out, "check_link", siret, news)?;
            }
            let mut entry = json!({ "siret": siret, "ok": link.is_ok() });
            english::set(&mut entry, "message", &news);
            if let Some(cause) = news.fact("cause") {
                entry["code"] = json!(cause.code());
            }
            links.push(entry);
        }
        Ok(links)
    }
}

/// A venue that is to have tickets must also have told pass Culture where to ask for them.
async fn link(client: &Client, venue: &Venue) -> passculture::Result<LinkedVenue> {
    let linked = client.linked_venue(venue.siret).await?;
    let its_own_will_do = linked.booking_url.is_some() && !venue.offers.film_pages;
    let needs_none = venue.offers.admission != Admission::Ticket || its_own_will_do;
    if needs_none || client.booking_url().await?.is_some() {
        Ok(linked)
    } else {
        Err(message!("tickets_unregistered", for_film_pages = venue.offers.film_pages).into())
    }
}
