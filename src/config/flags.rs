//! The settings of a feed that is given on the command line.

use std::path::Path;

use chrono_tz::Tz;
use language::message;

use super::{FeedConfig, events, table};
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
        table::stocks(&self.toml()?, self.zone, self.siret)
    }

    pub(crate) fn events(&self) -> Result<FeedConfig<Events>> {
        table::read(&self.toml()?, self.zone, events::read)
    }

    /// As lines of the feed's table.
    pub(crate) fn settings(&self) -> Result<String> {
        let mut text = String::new();
        for setting in &self.settings {
            let (key, value) =
                setting.split_once('=').ok_or(message!("set_needs_a_value", setting))?;
            // The shell has eaten the quotes of `columns.ean="Code"`.
            let is_toml = toml::de::DeValue::parse(value.trim()).is_ok();
            let value = if is_toml { value.to_owned() } else { quoted(value) };
            text += &format!("{key} = {value}\n");
        }
        Ok(text)
    }

    fn toml(&self) -> Result<String> {
        let text = self.settings()?;
        let file = self.file.to_str().ok_or(message!("file_name_not_utf8"))?;
        let key = if file.contains("://") { "url" } else { "path" };
        Ok(format!("{text}{key} = {}\n", quoted(file)))
    }
}

/// A text as a TOML value.
pub(crate) fn quoted(text: &str) -> String {
    // The one control character that JSON lets through.
    serde_json::Value::from(text).to_string().replace('\u{7f}', "\\u007f")
}

/// A text as one word of a command that a person is to run.
pub(crate) fn shell_word(text: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "/._-".contains(c);
    if text.chars().all(is_plain) {
        text.into()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}
