//! What a person says of their export and of their venue.

use std::collections::BTreeSet;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use adapters::Excerpt;
use chrono_tz::Tz;
use language::{Message, message};
use reqwest::Url;
use secrecy::{ExposeSecret, SecretString};

use super::Link;
use crate::config::{FeedTable, Venue, is_a_public_link, quoted};
use crate::error::{Result, ensure};
use crate::venue::{FeedKind, Siret};

pub(crate) const CATEGORIES: [&str; 9] = [
    "movie_screening",
    "performing_arts",
    "meeting",
    "exhibition",
    "museum_tour",
    "museum_guided_tour",
    "museums_and_heritage",
    "art_practice",
    "game",
];
const STOCK_FIELDS: [&str; 10] = [
    "ean",
    "quantity",
    "price",
    "title",
    "author",
    "kind",
    "status",
    "condition",
    "availability",
    "valid_until",
];
const EVENT_FIELDS: [&str; 18] = [
    "title",
    "start",
    "hour",
    "room",
    "seats",
    "price",
    "tariff",
    "status",
    "timing_uid",
    "uid",
    "end",
    "end_hour",
    "duration",
    "category",
    "description",
    "image",
    "version",
    "visa",
];
/// Several columns may have one of these.
const SHARED_FIELDS: [&str; 4] = ["ean", "status", "condition", "availability"];
/// The settings of a source that are secrets.
const SECRET_KEYS: [&str; 3] = ["password", "bearer", "key"];

#[derive(Clone)]
pub(crate) struct Answers {
    pub(crate) source: Source,
    pub(crate) kind: FeedKind,
    /// How the export is to be read.
    pub(crate) settings: FeedTable,
    /// If one was chosen.
    pub(crate) zone: Option<Tz>,
    /// Where attendees may write.
    pub(crate) contact: Option<lettre::Address>,
    /// With none, nothing is pushed.
    pub(crate) link: Option<Link>,
    pub(crate) siret: Option<Siret>,
    pub(crate) name: Option<String>,
}

/// What stands for a column that a programme lacks.
#[derive(Clone, Copy)]
pub(crate) enum Fallback {
    Seats,
    Price,
    Image,
}

impl Fallback {
    pub(crate) const ALL: [Self; 3] = [Self::Seats, Self::Price, Self::Image];

    /// That of its setting, and of the field that it stands for.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Seats => "seats",
            Self::Price => "price",
            Self::Image => "image",
        }
    }

    pub(crate) fn question(self) -> Message {
        match self {
            Self::Seats => message!("setup_seats_label"),
            Self::Price => message!("setup_price_label"),
            Self::Image => message!("setup_image_label"),
        }
    }
}

#[derive(Clone)]
pub(crate) enum Source {
    File(PathBuf),
    /// With the settings that let us in.
    Url(SecretString, Box<FeedTable>),
    /// The till is to send each export. The `first` was handed over.
    Upload {
        first: Arc<File>,
        is_from_another_machine: bool,
    },
}

impl Source {
    /// Whether an address has neither a password nor a query, which may hold a token.
    pub(super) fn is_plain(url: &str) -> bool {
        Url::parse(url).is_ok_and(|url| {
            url.password().is_none() && url.query().is_none() && !url.path().contains('@')
        })
    }

    /// A path, or an address.
    pub(crate) fn named(name: &Path) -> Result<Self> {
        let text = name.to_str().ok_or(message!("file_name_not_utf8"))?;
        ensure!(!text.trim().is_empty(), "setup_no_source");
        if text.contains("://") {
            return Ok(Self::Url(text.into(), Box::default()));
        }
        Ok(Self::File(std::path::absolute(name)?))
    }
}

impl Answers {
    pub(crate) fn new(source: Source, zone: Option<Tz>) -> Self {
        let (kind, settings) = (FeedKind::Stocks, FeedTable::default());
        Self { source, kind, settings, zone, contact: None, link: None, siret: None, name: None }
    }

    pub(crate) fn zone(&self) -> Tz {
        self.zone.unwrap_or(self.siret.unwrap_or_default().usual_zone())
    }

    /// Those that a column may be given, by their keys under `columns`.
    pub(crate) fn fields(&self) -> &'static [&'static str] {
        match self.kind {
            FeedKind::Stocks => &STOCK_FIELDS,
            FeedKind::Events => &EVENT_FIELDS,
        }
    }

    /// Gives each of these columns a field, or has it ignored.
    pub(crate) fn assign(
        &mut self,
        excerpt: &Excerpt,
        changes: &[(usize, Option<&'static str>)],
    ) -> Result<()> {
        let mut given = BTreeSet::new();
        for field in changes.iter().filter_map(|&(_, field)| field) {
            ensure!(
                given.insert(field),
                "setup_field_twice",
                field = message!("excerpt_field", field)
            );
        }
        let stays = |index: &usize| changes.iter().all(|(changed, _)| changed != index);
        for &(index, field) in changes {
            let column = excerpt.columns.get(index).ok_or(message!("setup_no_such_choice"))?;
            let name = column.reference.to_string();
            let former =
                column.field.filter(|old| self.fields().contains(old) && !given.contains(old));
            if let Some(former) = former {
                self.settings.unset_column(former);
                // Or it would be detected in this column again.
                if field.is_some() {
                    let others = (0..excerpt.columns.len()).filter(stays);
                    let heir =
                        others.map(|i| &excerpt.columns[i]).find(|one| one.field == Some(former));
                    let heir = heir.map_or("false".into(), |heir| heir.reference.to_string());
                    self.settings.set(&format!("columns.{former} = {heir}"))?;
                }
            }
            // The column that it is taken from would earn a warning at each read.
            let mut holders =
                excerpt.columns.iter().enumerate().filter(|(_, one)| one.field == field);
            if let (Some((other, holder)), None) = (holders.next(), holders.next())
                && stays(&other)
                && field.is_some_and(|field| !SHARED_FIELDS.contains(&field))
            {
                self.settings.set(&format!("ignore = [{}]", holder.reference))?;
            }
            self.settings.heed(&name);
            self.settings.set(&match field {
                Some(field) => format!("columns.{field} = {name}"),
                None => format!("ignore = [{name}]"),
            })?;
        }
        Ok(())
    }

    pub(crate) fn category(&self) -> Option<&str> {
        self.settings.text("category")
    }

    /// With none, the export must give each event its own.
    pub(crate) fn set_category(&mut self, category: Option<&str>) -> Result<()> {
        let Some(category) = category else {
            self.settings.unset("category");
            return Ok(());
        };
        self.settings.set(&format!("category = {}", quoted(category)))
    }

    pub(crate) fn fallback(&self, fallback: Fallback) -> String {
        self.settings.typed(fallback.key()).unwrap_or_default()
    }

    pub(crate) fn set_fallback(&mut self, fallback: Fallback, typed: &str) -> Result<()> {
        let value = match fallback {
            _ if typed.is_empty() => {
                self.settings.unset(fallback.key());
                return Ok(());
            }
            Fallback::Seats => {
                typed.parse::<u32>().or(Err(message!("setup_not_seats")))?.to_string()
            }
            Fallback::Price => {
                ensure!(adapters::parse_tariffs(typed).is_some(), "setup_not_a_price");
                quoted(typed)
            }
            Fallback::Image => {
                ensure!(is_a_public_link(typed), "setup_not_a_link");
                quoted(typed)
            }
        };
        self.settings.set(&format!("{} = {value}", fallback.key()))
    }

    pub(crate) fn set_contact(&mut self, typed: &str) -> Result<()> {
        let contact = Some(typed.trim()).filter(|typed| !typed.is_empty()).map(str::parse);
        self.contact = contact.transpose().or(Err(message!("setup_not_an_email")))?;
        Ok(())
    }

    pub(crate) fn set_name(&mut self, typed: &str) {
        self.name = Some(typed.trim().to_owned()).filter(|name| !name.is_empty());
    }

    /// As far as its export is concerned.
    pub(super) fn venue(&self) -> Venue {
        let mut venue = Venue::new(self.siret.unwrap_or_default(), self.zone());
        venue.offers.booking_contact = self.contact.as_ref().map(ToString::to_string);
        venue
    }

    /// The feed's whole table. `keep` gives the TOML that stands for the secret of a key.
    pub(super) fn table(&self, mut keep: impl FnMut(&str, &str) -> String) -> Result<FeedTable> {
        let mut table = self.settings.clone();
        let line = match &self.source {
            Source::File(path) => {
                format!("path = {}", quoted(path.to_str().ok_or(message!("file_name_not_utf8"))?))
            }
            Source::Url(url, login) => {
                table.set(&login.to_string())?;
                let url = url.expose_secret();
                format!(
                    "url = {}",
                    if Source::is_plain(url) { quoted(url) } else { keep("url", url) }
                )
            }
            Source::Upload { .. } => {
                format!("upload = {}", keep("upload", super::fresh_secret()?.expose_secret()))
            }
        };
        table.set(&line)?;
        for key in SECRET_KEYS {
            if let Some(kept) = table.text(key).map(|secret| keep(key, secret)) {
                table.set(&format!("{key} = {kept}"))?;
            }
        }
        Ok(table)
    }
}
