//! The console and the alerts speak French or English. Commands and logs speak English.

mod catalogue;

use std::fmt::Display;

use chrono::{Datelike, TimeDelta};
use chrono_tz::Tz;
use serde::Deserialize;

use crate::clock::Time;
use crate::words;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub(crate) enum Language {
    #[default]
    #[serde(rename = "fr")]
    French,
    #[serde(rename = "en")]
    English,
}

impl Language {
    /// The one that an `Accept-Language` header ranks higher.
    pub(crate) fn asked_for(header: &str) -> Self {
        let rank = |range: &str| {
            let (tag, quality) = range.split_once(';').unwrap_or((range, "q=1"));
            let quality: f32 = quality.trim().strip_prefix("q=")?.parse().ok()?;
            match &*tag.trim().split('-').next()?.to_ascii_lowercase() {
                "fr" if quality > 0.0 => Some((quality, Self::French)),
                "en" if quality > 0.0 => Some((quality, Self::English)),
                _ => None,
            }
        };
        let best = header.split(',').filter_map(rank).min_by(|a, b| b.0.total_cmp(&a.0));
        best.map(|(_, language)| language).unwrap_or_default()
    }

    pub(crate) fn pick<T>(self, french: T, english: T) -> T {
        match self {
            Self::French => french,
            Self::English => english,
        }
    }

    /// One of the program's own messages. What the catalogue lacks stays in English.
    pub(crate) fn say(self, message: impl Display) -> String {
        match self {
            Self::French => catalogue::translate(&message.to_string()),
            Self::English => message.to_string(),
        }
    }

    pub(crate) fn figure(self, count: impl TryInto<u64>) -> String {
        let figure = indicatif::HumanCount(count.try_into().unwrap_or_default()).to_string();
        figure.replace(',', self.pick("\u{202f}", ","))
    }

    pub(crate) fn price(self, price: adapters::Cents) -> String {
        format!("{price}\u{a0}€").replace('.', self.pick(",", "."))
    }

    pub(crate) fn span(self, span: TimeDelta) -> String {
        self.say(words::span(span))
    }

    /// `in 5 hours`, `il y a 2 jours`.
    pub(crate) fn relative(self, time: Time, now: Time) -> String {
        let span = self.span(time - now);
        if (time - now).num_minutes() == 0 {
            self.pick("à l'instant", "just now").into()
        } else if time > now {
            format!("{} {span}", self.pick("dans", "in"))
        } else {
            self.pick(format!("il y a {span}"), format!("{span} ago"))
        }
    }

    pub(crate) fn date(self, time: Time, zone: Tz) -> String {
        let local = time.with_timezone(&zone);
        let day = ["lun", "mar", "mer", "jeu", "ven", "sam", "dim"][local.weekday() as usize];
        self.pick(format!("{day}. {}", local.format("%d/%m/%Y à %H:%M")), words::local(time, zone))
    }
}

#[cfg(test)]
mod tests {
    use super::Language::{self, English, French};

    #[test]
    fn french_is_spoken_unless_english_is_ranked_higher() {
        for (header, language) in [
            ("", French),
            ("de", French),
            ("en-GB,en;q=0.9,fr;q=0.8", English),
            ("fr-FR,en", French),
            ("fr;q=0.2, EN;q=0.7", English),
            ("en;q=0", French),
        ] {
            assert_eq!(Language::asked_for(header), language, "{header}");
        }
    }

    #[test]
    fn a_message_is_translated_around_what_it_quotes() {
        assert_eq!(
            French.say(
                "s.csv, line 4: the price \"day\" is not an amount in euros. Write it as 18,90."
            ),
            "s.csv, ligne 4 : le prix \"day\" n'est pas un montant en euros. Écrivez-le comme 18,90."
        );
        assert_eq!(
            French.say("900 of the 1,200 references in stock (75%) would drop to zero"),
            "900 références en stock sur 1\u{202f}200 (75 %) passeraient à zéro"
        );
        assert_eq!(French.say("something new. Correct it"), "something new. Corrigez cette valeur");
    }
}
