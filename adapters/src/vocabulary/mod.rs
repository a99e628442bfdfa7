//! The names of columns and the words of cells, from the files in `adapters/vocabulary/`.
//!
//! Every language's file is laid over the others, to give a [`Field`] for each thing that a column
//! can hold, and [`Names`] for each thing that a word can mean. `keys` lists both.

mod keys;
mod names;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

use crate::words::{spelling, split_name};

pub(crate) use keys::{EventFields, StockFields, Words};
pub(crate) use names::{Names, Pattern, Rank};

const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/vocabulary.rs"));

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| Vocabulary::of(&mut Merged::all()));

/// One thing that a column can hold, and the names that it goes by.
#[derive(Debug)]
pub(crate) struct Field {
    /// As under `columns`, in a profile or in the configuration.
    pub(crate) key: &'static str,
    pub(crate) names: Names,
}

pub(crate) fn stocks() -> &'static StockFields {
    &VOCABULARY.stocks
}

pub(crate) fn events() -> &'static EventFields {
    &VOCABULARY.events
}

pub(crate) fn words() -> &'static Words {
    &VOCABULARY.words
}

/// Reads yes or no.
pub(crate) fn flag(cell: &str) -> Option<bool> {
    let cell = spelling(cell);
    // MySQL's way of having no date.
    if cell.starts_with("00000000") && cell.bytes().all(|digit| digit == b'0') {
        return Some(false);
    }
    [(&words().yes, true), (&words().no, false)]
        .into_iter()
        .find_map(|(words, flag)| words.has(&cell).then_some(flag))
}

/// `Prix XPF`, `2 500 F CFP`.
pub(crate) fn names_francs(text: &str) -> bool {
    words().francs.has_any(&split_name(text))
}

/// The words of a label or of a cell that say something: `is_cancelled` has one.
pub(crate) fn telling_words(text: &str, fillers: &Names) -> Vec<String> {
    let mut words = split_name(text);
    words.retain(|word| !fillers.has(word));
    words
}

struct Vocabulary {
    stocks: StockFields,
    events: EventFields,
    words: Words,
}

impl Vocabulary {
    /// Takes what it uses out of `merged`.
    fn of(merged: &mut Merged) -> Self {
        Self {
            stocks: StockFields::of(&mut merged.stocks),
            events: EventFields::of(&mut merged.events),
            words: Words::of(&mut merged.words),
        }
    }
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Sections<T> {
    stocks: BTreeMap<String, T>,
    events: BTreeMap<String, T>,
    words: BTreeMap<String, T>,
}

type Merged = Sections<Names>;

#[derive(Deserialize)]
#[serde(untagged)]
enum Written {
    Plain(Vec<String>),
    Ranked(BTreeMap<String, Vec<String>>),
}

impl Default for Written {
    fn default() -> Self {
        Self::Plain(Vec::new())
    }
}

impl Merged {
    /// A test refuses a file that would be left out here.
    fn all() -> Self {
        let mut merged = Self::default();
        for file in FILES.iter().flat_map(|(_, text)| toml::from_str::<Sections<Written>>(text)) {
            lay_over(&mut merged.stocks, file.stocks);
            lay_over(&mut merged.events, file.events);
            lay_over(&mut merged.words, file.words);
        }
        merged
    }
}

fn lay_over(merged: &mut BTreeMap<String, Names>, section: BTreeMap<String, Written>) {
    for (key, written) in section {
        let names = merged.entry(key).or_default();
        let ranks = match written {
            Written::Plain(entries) => BTreeMap::from([("1".into(), entries)]),
            Written::Ranked(ranks) => ranks,
        };
        for (rank, entries) in &ranks {
            for entry in entries {
                let last = Rank::Last(names.entries().len());
                names.add(entry, rank.parse().map_or(last, Rank::Stated));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_file_is_read_and_every_key_is_used() {
        for (language, text) in FILES {
            let file = toml::from_str::<Sections<Written>>(text);
            assert_eq!(file.err().map(|error| error.to_string()), None, "{language}");
        }
        let mut merged = Merged::all();
        Vocabulary::of(&mut merged);
        let unused = [merged.stocks, merged.events, merged.words].into_iter().flatten();
        assert_eq!(Vec::from_iter(unused.map(|(key, _)| key)), [""; 0]);
    }

    #[test]
    fn the_english_file_has_every_key() {
        let (_, text) = FILES.iter().find(|(language, _)| *language == "en").unwrap();
        let english: Sections<Written> = toml::from_str(text).unwrap();
        for (keys, section) in [
            (StockFields::KEYS, english.stocks),
            (EventFields::KEYS, english.events),
            (Words::KEYS, english.words),
        ] {
            let missing = keys.iter().filter(|key| !section.contains_key(**key));
            assert_eq!(Vec::from_iter(missing.copied()), [""; 0]);
        }
    }

    #[test]
    fn months_and_weekdays_come_in_whole_rounds() {
        assert_eq!(
            (words().months.entries().len() % 12, words().weekdays.entries().len() % 7),
            (0, 0)
        );
    }
}
