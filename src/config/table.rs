//! A feed's table that is in no file yet.

use std::fmt;
use std::path::Path;

use chrono_tz::Tz;
use toml_edit::{DocumentMut, Item, TableLike};

use super::section::{self, Origin, Section};
use super::source::Surroundings;
use super::{FeedConfig, edit, events, stocks};
use crate::closed::ClosedDays;
use crate::error::Result;
use crate::programme::Events;
use crate::stock::Stocks;
use crate::venue::Siret;

/// It displays as the lines of the table.
#[derive(Clone, Default)]
pub(crate) struct FeedTable(DocumentMut);

impl FeedTable {
    /// Takes lines of TOML.
    pub(crate) fn set(&mut self, settings: &str) -> Result<()> {
        edit::lay(self.0.as_table_mut(), edit::parse(settings)?.as_table());
        Ok(())
    }

    pub(crate) fn unset(&mut self, key: &str) {
        self.0.remove(key);
    }

    pub(crate) fn text(&self, key: &str) -> Option<&str> {
        self.0.get(key)?.as_str()
    }

    /// A text or a number, as a person would type it.
    pub(crate) fn typed(&self, key: &str) -> Option<String> {
        let number = || Some(self.0.get(key)?.as_integer()?.to_string());
        self.text(key).map(Into::into).or_else(number)
    }

    /// The one that a field is given, as a setting names it.
    pub(crate) fn column(&self, field: &str) -> Option<String> {
        Some(self.0.get("columns")?.get(field)?.to_string().trim().into())
    }

    /// Leaves a field's column to be detected.
    pub(crate) fn unset_column(&mut self, field: &str) {
        if let Some(columns) = self.0.get_mut("columns").and_then(Item::as_table_like_mut) {
            TableLike::remove(columns, field);
        }
    }

    /// Takes a column, as a setting names it, out of `ignore`.
    pub(crate) fn heed(&mut self, column: &str) {
        let Some(ignored) = self.0.get_mut("ignore").and_then(Item::as_array_mut) else { return };
        ignored.retain(|one| one.to_string().trim() != column);
        if ignored.is_empty() {
            self.unset("ignore");
        }
    }

    pub(crate) fn stocks(&self, zone: Tz, siret: Siret) -> Result<FeedConfig<Stocks>> {
        stocks(&self.to_string(), zone, siret)
    }

    pub(crate) fn events(&self, zone: Tz) -> Result<FeedConfig<Events>> {
        read(&self.to_string(), zone, events::read)
    }
}

impl fmt::Display for FeedTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

pub(super) fn stocks(text: &str, zone: Tz, siret: Siret) -> Result<FeedConfig<Stocks>> {
    read(text, zone, |section, around| stocks::read(section, around, siret))
}

pub(super) fn read<T>(
    text: &str,
    zone: Tz,
    read: impl Fn(&mut Section, Surroundings) -> section::Result<T>,
) -> Result<T> {
    let closed = &ClosedDays::default();
    let around =
        Surroundings { zone, closed, cache: None, is_pushed: false, has_a_console: false, rank: 0 };
    let origin = Origin { name: "--set", text, folder: Path::new("") };
    Ok(origin.read(|section| read(section, around))?)
}
