//! An alert as it is sent: its letter, under the venue's name. Pure.

use language::{Language, say};

use crate::alert::{Letter, Notice};
use crate::config::Venue;

pub(super) struct Post {
    /// On one line, whatever the venue's name holds.
    pub(super) subject: String,
    pub(super) body: String,
}

impl Post {
    pub(super) fn new(notice: &Notice, venue: Option<&Venue>, language: Language) -> Self {
        let Notice { siret, feed, at, alert } = notice;
        let zone = venue.map_or(siret.usual_zone(), |venue| venue.zone);
        let name = venue.map_or_else(|| siret.to_string(), Venue::label);
        let Letter { headline, body } = alert.letter(*siret, zone, language);
        let feed = feed.map(|kind| kind.to_string());
        Self {
            subject: say!(language, "post_subject", name, feed, headline)
                .replace(char::is_control, " "),
            body: format!("{body}\n\nSIRET {siret}, {}\n", language.say(at.with_timezone(&zone))),
        }
    }
}
