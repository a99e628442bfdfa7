//! The configuration file, resolved once into types that the rest of the program can trust.
//!
//! [`Config::load`] walks the file one [`Section`] at a time, and each table has a file here that
//! reads its keys. A value becomes a `Setting` or a [`Mistake`], to which the section adds its line.
//! [`Flags`] gives the same reading to a feed that is named on the command line, and
//! [`FeedTable`] to one that is being set up. A [`ConfigFile`] is what a mend is written to.

mod alerts;
mod conventions;
mod edit;
mod events;
mod feed;
mod file;
mod file_server;
mod flags;
mod keys;
mod listener;
mod mistake;
mod offers;
mod passculture;
mod recipe;
mod school;
mod section;
mod setting;
mod source;
mod sources;
mod stocks;
mod table;
mod values;
mod web;

use std::collections::HashSet;
use std::num::NonZeroU8;
use std::path::Path;
use std::sync::Arc;

use adapters::Secret;
use chrono_tz::Tz;
use language::message;
use lettre::message::Mailbox;
use secrecy::{ExposeSecret, SecretString};

use crate::error::{Result, bail, ensure};
use crate::programme::Events;
use crate::stock::Stocks;
use crate::store::Location;
use crate::venue::Siret;

pub(crate) use alerts::{Alerts, Email, Security};
pub(crate) use edit::Target;
pub(crate) use feed::FeedConfig;
pub(crate) use file::{ConfigFile, Obstacle, SYSTEM_CONFIG, is_of_the_packaged_service};
pub(crate) use flags::{Flags, quoted, shell_word};
use keys::Keys;
pub(crate) use keys::{Key, KeyRank};
pub(crate) use listener::{Console, Listener, Tls};
use mistake::Mistake;
pub(crate) use offers::{Admission, EventOffers, OfferCategory, OnCancel, is_a_public_link};
pub(crate) use passculture::{Dialect, PassCulture};
pub(crate) use school::SchoolConfig;
use section::Section;
use source::Surroundings;
pub(crate) use table::FeedTable;
pub(crate) use values::Address;

const PORT: u16 = 8080;
const MAX_READS: usize = 2;

pub(crate) struct Config {
    pub(crate) listener: Listener,
    pub(crate) console: Option<Console>,
    pub(crate) state: Location,
    /// How many feeds the service reads at once.
    pub(crate) max_reads: usize,
    pub(crate) alerts: Alerts,
    /// Whether a venue with no token may be served beyond this machine.
    pub(crate) allow_unauthenticated: bool,
    /// By rank.
    pub(crate) keys: Vec<Key>,
    pub(crate) venues: Vec<Arc<Venue>>,
    /// `None` if it was given on the command line.
    pub(crate) file: Option<ConfigFile>,
}

pub(crate) struct Venue {
    pub(crate) siret: Siret,
    pub(crate) name: Option<String>,
    pub(crate) zone: Tz,
    /// Its own, or else the global one.
    pub(crate) token: Option<Secret>,
    pub(crate) key: KeyRank,
    /// Opens the console on this venue alone.
    pub(crate) password: Option<Secret>,
    pub(crate) prices_in_cents: bool,
    pub(crate) push: bool,
    /// Who is mailed its alerts, beside those who are mailed everyone's.
    pub(crate) alert_to: Vec<Mailbox>,
    /// Whether its bookings are followed.
    pub(crate) bookings: bool,
    /// False where the source deducts bookings itself.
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
        ConfigFile::read(path)?.load()
    }

    pub(crate) fn of_one(venue: Venue, state: Location) -> Self {
        Self {
            listener: Listener::on_loopback(PORT),
            console: None,
            max_reads: MAX_READS,
            alerts: Alerts::default(),
            state,
            allow_unauthenticated: false,
            keys: Vec::new(),
            venues: vec![Arc::new(venue)],
            file: None,
        }
    }

    fn read(top: &mut Section) -> section::Result<Self> {
        let listener = Listener::read(top, PORT)?;
        let console = top.table("console", Console::read)?;
        let alerts = top.table("alerts", alerts::read)?.unwrap_or_default();
        let max_reads =
            top.take::<NonZeroU8>("max_reads")?.map_or(MAX_READS, |most| most.get().into());
        let state = read_state(top)?;
        let token = top.secret("token")?;
        let allow_unauthenticated = top.take("allow_unauthenticated")?.unwrap_or(false);
        let prices_in_cents = top.take("prices_in_cents")?.unwrap_or(false);

        let mut keys = Keys::new(top.table("passculture", passculture::read)?);
        let cache = state.folder().map(|folder| folder.join("downloads"));
        let mut sirets = HashSet::new();
        let venues = top.tables("venue", |section| {
            let mut venue = Venue::read(
                section,
                token.as_ref(),
                prices_in_cents,
                cache.as_deref(),
                console.is_some(),
                sirets.len(),
            )?;
            let key = keys.read(section, &mut venue)?;
            let has_a_key = key.is_some_and(|key| key.api_key.is_some());
            let has_an_hmac_key = key.is_some_and(|key| key.hmac_key.is_some());
            let is_notified = has_an_hmac_key || key.is_some_and(|key| key.ed25519_key.is_some());
            if !sirets.insert(venue.siret) {
                return Err(section.fault("siret", Mistake::SiretTwice));
            }
            if (venue.push || venue.school.is_some()) && !has_a_key {
                let key = if venue.push { "push" } else { "school" };
                return Err(section.fault(key, Mistake::NeedsAKey));
            }
            let is_guarded = console.as_ref().is_some_and(|console| console.password.is_some());
            if venue.password.is_some() && !is_guarded {
                return Err(section.fault("password", Mistake::VenuePasswordAlone));
            }
            if venue.offers.admission == Admission::Ticket
                && !(venue.push && venue.bookings && has_an_hmac_key)
            {
                return Err(section.lacks(Mistake::TicketsNeedMore));
            }
            if is_notified && venue.bookings && !has_a_key && venue.id.is_none() {
                return Err(section.lacks(Mistake::VenueUnrecognisable));
            }
            Ok(Arc::new(venue))
        })?;
        if venues.is_empty() {
            return Err(top.lacks(Mistake::NoVenue));
        }
        Ok(Self {
            listener,
            console,
            max_reads,
            alerts,
            state,
            allow_unauthenticated,
            keys: keys.0,
            venues,
            file: None,
        })
    }

    /// `init` writes zeros when it is given no SIRET.
    pub(crate) fn check_sirets(&self) -> Result<()> {
        ensure!(
            self.venues.iter().all(|venue| venue.siret != Siret::default()),
            "config_siret_of_zeros"
        );
        Ok(())
    }

    /// Refuses to show a venue's data to the network unless that is asked for in so many words.
    pub(crate) fn check_exposure(&self) -> Result<()> {
        let is_exposed = self.listener.is_exposed() && !self.allow_unauthenticated;
        match self.venues.iter().find(|venue| is_exposed && venue.token.is_none()) {
            None => Ok(()),
            Some(venue) => bail!(
                "config_exposed",
                address = self.listener.address.to_string(),
                siret = venue.siret
            ),
        }
    }
}

/// The secret that the setting `key` gives.
pub(crate) fn reveal(secret: &Secret, key: &str) -> Result<SecretString> {
    Ok(secret.read().map_err(|cause| message!("setting_missing", key, cause))?)
}

/// A folder, or a URL, which may be given as a secret.
fn read_state(top: &mut Section) -> section::Result<Location> {
    let Some(written) = top.secret("state")? else {
        return Ok(Location::Folder(top.folder().join("state")));
    };
    let text = written.read().map_err(|why| top.fault("state", Mistake::Secret(why)))?;
    match text.expose_secret().trim() {
        url if url.contains("://") => {
            Location::postgres(url).ok_or_else(|| top.fault("state", Mistake::NotADatabase))
        }
        folder => Ok(Location::Folder(top.folder().join(folder))),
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
            key: KeyRank::default(),
            password: None,
            prices_in_cents: false,
            push: false,
            alert_to: Vec::new(),
            bookings: true,
            holds: true,
            id: None,
            offers: EventOffers::default(),
            stocks: None,
            events: None,
            school: None,
        }
    }

    pub(crate) fn follows_bookings(&self) -> bool {
        self.bookings && (self.stocks.is_some() || self.events.is_some())
    }

    /// Its name, or else its SIRET.
    pub(crate) fn label(&self) -> String {
        self.name.clone().unwrap_or_else(|| self.siret.to_string())
    }

    pub(crate) fn reveal_token(&self) -> Result<Option<SecretString>> {
        let token = self.token.as_ref().map(Secret::read).transpose();
        Ok(token.map_err(|cause| message!("token_missing", siret = self.siret, cause))?)
    }

    fn read(
        section: &mut Section,
        token: Option<&Secret>,
        prices_in_cents: bool,
        cache: Option<&Path>,
        has_a_console: bool,
        rank: usize,
    ) -> section::Result<Self> {
        let siret: Option<Siret> = section.take("siret")?;
        let zone = section.take("timezone")?.unwrap_or(siret.unwrap_or_default().usual_zone());
        let closed = section.take("closed")?.unwrap_or_default();
        let push = section.take("push")?.unwrap_or(false);
        let around =
            Surroundings { zone, closed: &closed, cache, is_pushed: push, has_a_console, rank };
        let mut offers = EventOffers::default();
        let venue = Self {
            name: section.take("name")?.filter(|name: &String| !name.trim().is_empty()),
            token: section.secret("token")?.or(token.cloned()),
            key: KeyRank::default(),
            password: section.secret("password")?,
            prices_in_cents: section.take("prices_in_cents")?.unwrap_or(prices_in_cents),
            push,
            alert_to: alerts::mailboxes(section, "alert_to")?,
            bookings: section.take("bookings")?.unwrap_or(true),
            holds: section.take("holds")?.unwrap_or(true),
            id: section.take("venue_id")?,
            stocks: section
                .table("stocks", |stocks| stocks::read(stocks, around, siret.unwrap_or_default()))?
                .map(Arc::new),
            events: section
                .table("events", |events| {
                    offers.read(events).and_then(|()| events::read(events, around))
                })?
                .map(Arc::new),
            school: section.table("school", |school| school::read(school, around))?.map(Arc::new),
            offers,
            siret: siret.ok_or_else(|| section.lacks(Mistake::NoSiret))?,
            zone,
        };
        if venue.stocks.is_none() && venue.events.is_none() && venue.school.is_none() {
            return Err(section.lacks(Mistake::NothingToServe));
        }
        Ok(venue)
    }
}
