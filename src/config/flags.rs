//! The settings of a feed that is given on the command line.

use std::path::Path;

use chrono_tz::Tz;
use language::message;

use super::section::{self, Origin, Section};
use super::source::Surroundings;
use super::{FeedConfig, events, stocks};
use crate::closed::ClosedDays;
use crate::error::Result;
use crate::programme::Events;
use crate::stock::Stocks;
use crate::venue::Siret;

/// A file, and `KEY=VALUE` pairs.
pub(crate) struct Flags<'a> {
    pub(crate) file: &'a Path,
    pub(crate) settings: Vec<String>,
    pub(crate) siret: Siret,
    pub(crate) zone: Tz,
}

impl Flags<'_> {
    pub(crate) fn stocks(&self) -> Result<FeedConfig<Stocks>> {
        self.read(|section, around| stocks::read(section, around, self.siret))
    }

    pub(crate) fn events(&self) -> Result<FeedConfig<Events>> {
        self.read(events::read)
    }

    /// As the lines of the feed's table.
    pub(crate) fn toml(&self) -> Result<String> {
        let mut text = String::new();
        for setting in &self.settings {
            let (key, value) =
                setting.split_once('=').ok_or(message!("set_needs_a_value", setting))?;
            // The shell has eaten the quotes of `columns.ean="Code"`.
            let is_toml = toml::de::DeValue::parse(value.trim()).is_ok();
            let value = if is_toml { value.to_owned() } else { quoted(value) };
            text += &format!("{key} = {value}\n");
        }
        let file = self.file.to_str().ok_or(message!("file_name_not_utf8"))?;
        let key = if file.contains("://") { "url" } else { "path" };
        Ok(format!("{text}{key} = {}\n", quoted(file)))
    }

    fn read<T>(
        &self,
        read: impl Fn(&mut Section, Surroundings) -> section::Result<T>,
    ) -> Result<T> {
        let around = Surroundings {
            zone: self.zone,
            closed: &ClosedDays::default(),
            cache: None,
            is_pushed: false,
            has_a_console: false,
            rank: 0,
        };
        let origin = Origin { name: "--set", text: &self.toml()?, folder: Path::new("") };
        Ok(origin.read(|section| read(section, around))?)
    }
}

/// A text as a TOML value.
pub(crate) fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
