//! The configuration file, resolved once into types that the rest of the program can trust.

mod events;
mod feed;
mod passculture;
mod school;
mod section;
mod source;
mod stocks;
mod values;

use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use adapters::Secret;
use anyhow::{Context, Result, anyhow, ensure};
use chrono_tz::Tz;
use secrecy::SecretString;

use crate::programme::Events;
use crate::stock::Stocks;
use crate::venue::Siret;

pub(crate) use feed::FeedConfig;
pub(crate) use passculture::{Dialect, EventOffers, OfferCategory, OnCancel, PassCulture};
pub(crate) use school::SchoolConfig;
use section::{Origin, Section};
use source::Surroundings;
pub(crate) use values::Address;
use values::Zone;

const MAX_BYTES: u64 = 16 << 20;
pub(crate) const DEFAULT_ZONE: Tz = Tz::Europe__Paris;

pub(crate) struct Config {
    pub(crate) listen: SocketAddr,
    pub(crate) state: PathBuf,
    /// Whether a venue with no token may be served beyond this machine.
    pub(crate) allow_unauthenticated: bool,
    pub(crate) passculture: Option<Arc<PassCulture>>,
    pub(crate) venues: Vec<Arc<Venue>>,
}

pub(crate) struct Venue {
    pub(crate) siret: Siret,
    pub(crate) name: Option<String>,
    pub(crate) zone: Tz,
    /// Its own, or else the global one.
    pub(crate) token: Option<Secret>,
    pub(crate) prices_in_cents: bool,
    pub(crate) push: bool,
    /// Whether its bookings are followed, and whether what is booked is taken off sale.
    pub(crate) bookings: bool,
    pub(crate) holds: bool,
    /// pass Culture's number for it, where that cannot be asked for.
    pub(crate) id: Option<i64>,
    pub(crate) offers: EventOffers,
    pub(crate) stocks: Option<Arc<FeedConfig<Stocks>>>,
    pub(crate) events: Option<Arc<FeedConfig<Events>>>,
    pub(crate) school: Option<Arc<SchoolConfig>>,
}

impl Config {
    pub(crate) fn load(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
            .with_context(|| {
                format!("the configuration {name} cannot be read. Name it with --config FILE")
            })?;
        ensure!(
            bytes.len() as u64 <= MAX_BYTES,
            "{name} is past the limit of 16 MiB for a configuration"
        );
        let text = adapters::decode(&bytes).map_err(|error| anyhow!(error.of(&name)))?;
        let folder = path.parent().unwrap_or(Path::new(""));
        Ok(Origin { name: &name, text: &text, folder }.read(Self::read)?)
    }

    pub(crate) fn of_one(venue: Venue, state: PathBuf) -> Self {
        Self {
            listen: Address::default().0,
            state,
            allow_unauthenticated: false,
            passculture: None,
            venues: vec![Arc::new(venue)],
        }
    }

    fn read(top: &mut Section) -> section::Result<Self> {
        let listen = top.take::<Address>("listen")?.unwrap_or_default().0;
        let state = top.path("state")?.unwrap_or_else(|| top.folder().join("state"));
        let token = top.secret("token")?;
        let allow_unauthenticated = top.take("allow_unauthenticated")?.unwrap_or(false);
        let prices_in_cents = top.take("prices_in_cents")?.unwrap_or(false);

        let passculture = top.table("passculture", passculture::read)?.map(Arc::new);
        let has_a_key = passculture.as_ref().is_some_and(|settings| settings.api_key.is_some());

        let cache = state.join("downloads");
        let mut sirets = HashSet::new();
        let venues = top.tables("venue", |section| {
            let venue = Venue::read(section, token.as_ref(), prices_in_cents, &cache)?;
            if !sirets.insert(venue.siret) {
                return Err(section.fault("siret", "another venue has this SIRET. Merge the two"));
            }
            if (venue.push || venue.school.is_some()) && !has_a_key {
let key = if venue.push { "push" } else { "school" };
                return Err(section.fault(key,
                    "this needs a key. Add a [passculture] table, with `url` and `api_key`",
                ));
            }
            let is_notified = passculture.as_ref().is_some_and(|settings| settings.hmac_key.is_some() || settings.ed25519_key.is_some());
            if is_notified && venue.bookings && !has_a_key && venue.id.is_none() {
                return Err(section.lacks("a notification could not be told to be this venue's. Set `api_key`, or its `venue_id`"));
            }
            Ok(Arc::new(venue))
        })?;
        if venues.is_empty() {
            return Err(top.lacks("there is no venue. Add a [[venue]] table, with its `siret`"));
        }
        Ok(Self { listen, state, allow_unauthenticated, passculture, venues })
    }

    /// Refuses to show a venue's data to the network unless that is asked for in so many words.
    pub(crate) fn check_exposure(&self) -> Result<()> {
        let is_exposed =
            !self.listen.ip().to_canonical().is_loopback() && !self.allow_unauthenticated;
        match self.venues.iter().find(|venue| is_exposed && venue.token.is_none()) {
            None => Ok(()),
            Some(venue) => Err(anyhow!(
                "{} can be reached from other machines, and venue {} has no token. Set `token`, \
                 listen on 127.0.0.1, or set `allow_unauthenticated = true`",
                self.listen,
                venue.siret
            )),
        }
    }
}

impl Venue {
    /// A venue with default settings and no feed yet.
    pub(crate) fn new(siret: Siret, zone: Tz) -> Self {
        Self {
            siret,
            name: None,
            zone,
            token: None,
            prices_in_cents: false,
            push: false,
            bookings: true,
            holds: true,
            id: None,
            offers: EventOffers::default(),
            stocks: None,
            events: None,
            school: None,
        }
    }

    pub(crate) fn reveal_token(&self) -> Result<Option<SecretString>> {
        let token = self.token.as_ref().map(Secret::reveal).transpose();
        token.map_err(|why| anyhow!("the token of venue {} is missing: {why}", self.siret))
    }

    fn read(
        section: &mut Section,
        token: Option<&Secret>,
        prices_in_cents: bool,
        cache: &Path,
    ) -> section::Result<Self> {
        let siret = section.take("siret")?;
        let zone = section.take::<Zone>("timezone")?.map_or(DEFAULT_ZONE, |zone| zone.0);
        let around = Surroundings { zone, cache: Some(cache) };
        let mut offers = EventOffers::default();
        let venue = Self {
            name: section.take("name")?.filter(|name: &String| !name.trim().is_empty()),
            token: section.secret("token")?.or(token.cloned()),
            prices_in_cents: section.take("prices_in_cents")?.unwrap_or(prices_in_cents),
            push: section.take("push")?.unwrap_or(false),
            bookings: section.take("bookings")?.unwrap_or(true),
            holds: section.take("holds")?.unwrap_or(true),
            id: section.take("venue_id")?,
            stocks: section.table("stocks", |stocks| stocks::read(stocks, around))?.map(Arc::new),
            events: section
                .table("events", |events| {
                    offers.read(events).and_then(|()| events::read(events, around))
                })?
                .map(Arc::new),
            school: section.table("school", |school| school::read(school, around))?.map(Arc::new),
            offers,
            siret: siret.ok_or_else(|| section.lacks("this venue has no `siret`. Add it"))?,
            zone,
        };
        if venue.stocks.is_none() && venue.events.is_none() && venue.school.is_none() {
            return Err(
                section.lacks("this venue has nothing to serve. Add [venue.stocks], [venue.events] or [venue.school], with a `path`")
            );
        }
        Ok(venue)
    }
}

/// The settings of a feed that is given on the command line: a file, and `KEY=VALUE` pairs.
pub(crate) struct Flags<'a> {
    pub(crate) file: &'a Path,
    pub(crate) settings: Vec<String>,
    pub(crate) zone: Tz,
}

impl Flags<'_> {
    pub(crate) fn stocks(&self) -> Result<FeedConfig<Stocks>> {
        self.read(|section| stocks::read(section, Surroundings { zone: self.zone, cache: None }))
    }

    pub(crate) fn events(&self) -> Result<FeedConfig<Events>> {
        self.read(|section| events::read(section, Surroundings { zone: self.zone, cache: None }))
    }

    fn read<T>(&self, read: impl FnOnce(&mut Section) -> section::Result<T>) -> Result<T> {
        let quote = |text: &str| serde_json::Value::from(text).to_string();
        let mut text = String::new();
        for setting in &self.settings {
            let (key, value) = setting
                .split_once('=')
                .with_context(|| format!("--set {setting}: write KEY=VALUE"))?;
            // The shell has eaten the quotes of `columns.ean="Code"`.
            let is_toml = toml::de::DeValue::parse(value.trim()).is_ok();
            text += &format!("{key} = {}\n", if is_toml { value.to_owned() } else { quote(value) });
        }
        let file = self.file.to_str().context("the file's name is not valid UTF-8. Rename it")?;
        text +=
            &format!("{} = {}\n", if file.contains("://") { "url" } else { "path" }, quote(file));
        Ok(Origin { name: "--set", text: &text, folder: Path::new("") }.read(read)?)
    }
}
