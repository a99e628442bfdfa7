//! Lays settings over the text of a configuration, and leaves its comments where they are. Pure.

use std::ops::Range;

use language::{Detail, message};
use toml_edit::{DocumentMut, Item, Table, TableLike, Value};

use crate::error::Result;
use crate::venue::FeedKind;

/// The table that a setting is for.
#[derive(Clone, Debug)]
pub(crate) struct Target {
    /// Its rank in the file.
    pub(crate) venue: usize,
    pub(crate) kind: FeedKind,
    /// A `source` table and those that are joined to it. If there are none, the feed's own.
    pub(crate) sources: Range<usize>,
}

/// Each of `settings` is a line of TOML.
pub(super) fn amended(text: &str, target: &Target, settings: &[String]) -> Result<String> {
    let mut document = parse(text)?;
    for setting in settings {
        let setting = parse(setting)?;
        let table = table_for(&mut document, target, &setting);
        lay(table.ok_or(message!("mend_finds_no_table"))?, setting.as_table());
    }
    let amended = document.to_string();
    let is_of_windows = text.contains("\r\n");
    Ok(if is_of_windows { amended.replace("\r\n", "\n").replace('\n', "\r\n") } else { amended })
}

/// Without the parser's excerpt, which may hold a secret.
pub(super) fn parse(text: &str) -> Result<DocumentMut> {
    Ok(text.parse().map_err(|error: toml_edit::TomlError| {
        message!("config_not_toml", cause = Detail::text(error.message().trim_end()))
    })?)
}

fn table_for<'a>(
    document: &'a mut DocumentMut,
    Target { venue, kind, sources }: &Target,
    setting: &Table,
) -> Option<&'a mut dyn TableLike> {
    let venue = tables(document.get_mut("venue")?).into_iter().nth(*venue)?;
    let feed = venue.get_mut(&kind.to_string())?.as_table_like_mut()?;
    if sources.is_empty() {
        return Some(feed);
    }
    let group = tables(feed.get_mut("source")?).into_iter().take(sources.end).skip(sources.start);
    // A joined table that names the same column would have the last word.
    let columns = setting.get("columns").and_then(Item::as_table_like);
    let overrules = |table: &dyn TableLike| {
        let own = table.get("columns").and_then(Item::as_table_like);
        own.zip(columns).is_some_and(|(own, new)| new.iter().any(|(key, _)| own.contains_key(key)))
    };
    group.reduce(|chosen, later| if overrules(later) { later } else { chosen })
}

/// However they are written: `[[a]]`, `[a]`, `a = [{…}]` or `a = {…}`.
fn tables(item: &mut Item) -> Vec<&mut dyn TableLike> {
    match item {
        Item::ArrayOfTables(all) => all.iter_mut().map(|one| one as &mut dyn TableLike).collect(),
        Item::Value(Value::Array(all)) => {
            let all = all.iter_mut().filter_map(Value::as_inline_table_mut);
            all.map(|one| one as &mut dyn TableLike).collect()
        }
        other => other.as_table_like_mut().into_iter().collect(),
    }
}

/// A plain value replaces the one that is there. A table or a list adds to it.
pub(super) fn lay(table: &mut dyn TableLike, settings: &dyn TableLike) {
    for (key, new) in settings.iter() {
        let Some(old) = table.get_mut(key) else {
            table.insert(key, tidied(new));
            continue;
        };
        if let (Some(old), Some(inner)) = (old.as_table_like_mut(), new.as_table_like()) {
            // What a person has said that a word is worth is not for a guess to undo.
            if key == "quantity_words" { complete(old, inner) } else { lay(old, inner) }
        } else if let (Some(old), Some(new)) = (old.as_value_mut(), new.as_value()) {
            let decor = old.decor().clone();
            *old = new.as_array().map_or_else(|| new.clone(), |more| extended(old, more));
            *old.decor_mut() = decor;
        }
    }
}

fn complete(table: &mut dyn TableLike, more: &dyn TableLike) {
    for (key, value) in more.iter() {
        table.entry(key).or_insert(tidied(value));
    }
}

fn extended(old: &Value, more: &toml_edit::Array) -> Value {
    let alone = || std::iter::once(old.clone().decorated("", "")).collect();
    let mut all = old.as_array().cloned().unwrap_or_else(alone);
    for value in more {
        let mut value = value.clone();
        value.decor_mut().clear();
        all.push_formatted(value);
    }
    all.into()
}

fn tidied(item: &Item) -> Item {
    let mut item = item.clone();
    item.as_value_mut().into_iter().for_each(|value| value.decor_mut().clear());
    item
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stocks(text: &str, venue: usize, sources: Range<usize>, setting: &str) -> String {
        let target = Target { venue, kind: FeedKind::Stocks, sources };
        amended(text, &target, &[setting.into()]).unwrap()
    }

    #[test]
    fn a_value_is_replaced_under_its_comments_and_with_its_line_ends() {
        let text = "[venue.stocks]\r\n# Why\r\ncolumns.price = 'A'  # so\r\n# End\r\n";
        assert_eq!(stocks(text, 0, 0..0, "columns.price = 4"), text.replace("'A'", "4"));
    }

    #[test]
    fn a_setting_finds_its_table_however_that_is_written() {
        for (text, venue, sources) in [
            ("[[venue]]\nstocks.path = 'a'\n[[venue]]\nstocks.path = 'here'\n", 1, 0..0),
            ("venue = [{ stocks = { path = 'here' } }]\n", 0, 0..0),
            ("[venue.stocks]\npath = 'here'\n[venue.stocks.columns]\nean = 1\n", 0, 0..0),
            ("[venue.stocks]\nsource = [{ path = 'a' }, { path = 'here' }, { join = 1 }]", 0, 1..3),
            ("[venue.stocks]\nsource = [{}, { path = 'here', columns.price = 1 }]", 0, 0..2),
        ] {
            let mut after =
                parse(&stocks(text, venue, sources.clone(), "columns.price = 4")).unwrap();
            let target = Target { venue, kind: FeedKind::Stocks, sources };
            let table =
                table_for(&mut after, &target, &parse("columns.price = 4").unwrap()).unwrap();
            assert_eq!(table.get("path").unwrap().as_str(), Some("here"), "{text}");
            assert_eq!(table.get("columns").unwrap()["price"].as_integer(), Some(4), "{text}");
        }
    }

    #[test]
    fn what_was_accepted_or_counted_stays_so() {
        let text = "[venue.stocks]\naccept = { E = 'a' }\nquantity_words = { Oui = 3 }\n";
        let text = stocks(text, 0, 0..0, "accept = { E = [\"b\"] }");
        let text = stocks(&text, 0, 0..0, "quantity_words = { Oui = 1, Non = 0 }");
        assert_eq!(
            text.replace(' ', ""),
            "[venue.stocks]\naccept={E=['a',\"b\"]}\nquantity_words={Oui=3,Non=0}\n"
        );
    }
}
