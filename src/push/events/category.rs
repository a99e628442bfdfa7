//! An event's category at pass Culture, with the genre and the credits that it has room for. Pure.

use std::collections::BTreeMap;

use adapters::{Category, fold};

use crate::config::{EventOffers, OfferCategory};
use crate::passculture::text::cut;
use crate::programme::ServedEvent;

const SCREENING: &str = "SEANCE_CINE";
const FILMS: [&str; 4] = [SCREENING, "CINE_PLEIN_AIR", "EVENEMENT_CINE", "FESTIVAL_CINE"];
const SHOWS: [&str; 2] = ["SPECTACLE_REPRESENTATION", "FESTIVAL_SPECTACLE"];
const CONCERTS: [&str; 3] = ["CONCERT", "EVENEMENT_MUSIQUE", "FESTIVAL_MUSIQUE"];
const VISUAL_ARTS: &str = "FESTIVAL_ART_VISUEL";
/// Characters of a list of names.
const LONGEST_CREDIT: usize = 250;

/// Each line has a code of pass Culture's, then what a genre must have in it to be given that code.
const SHOW_TYPES: &str = include_str!("show_types.txt");
const MUSIC_TYPES: &str = include_str!("music_types.txt");

/// They need a contact. Without tickets, the app shows no code for them, and says that none is needed.
pub(super) fn is_withdrawable(category: &str) -> bool {
    SHOWS.contains(&category) || CONCERTS.contains(&category) || category == VISUAL_ARTS
}

/// Such an event is not put on sale.
pub(crate) fn lacks_a_contact(event: &ServedEvent, settings: &EventOffers) -> bool {
    settings.booking_contact.is_none() && is_withdrawable(category(event, settings))
}

/// The only category that a film's page has.
pub(crate) fn is_a_screening(event: &ServedEvent, settings: &EventOffers) -> bool {
    category(event, settings) == SCREENING
}

pub(super) fn category<'a>(event: &ServedEvent, settings: &'a EventOffers) -> &'a str {
    match settings.categories.get(&event.details.category) {
        Some(OfferCategory::Plain(category) | OfferCategory::WithFields { category, .. }) => {
            category
        }
        None => match event.details.category {
            Category::MuseumsAndHeritage => "EVENEMENT_PATRIMOINE",
            Category::MuseumTour | Category::HeritageSiteTour | Category::Exhibition => "VISITE",
            Category::MuseumGuidedTour | Category::HeritageSiteGuidedTour => "VISITE_GUIDEE",
            Category::PerformingArts => "SPECTACLE_REPRESENTATION",
            Category::ArtPractice => "ATELIER_PRATIQUE_ART",
            Category::MovieScreening => SCREENING,
            Category::Game => "EVENEMENT_JEU",
            Category::Meeting => "RENCONTRE",
        },
    }
}

/// Its `categoryRelatedFields`. What the configuration says outweighs the source.
pub(super) fn fields(event: &ServedEvent, settings: &EventOffers) -> BTreeMap<String, String> {
    let category = category(event, settings);
    let (is_a_film, is_a_show, is_a_concert) =
        (FILMS.contains(&category), SHOWS.contains(&category), CONCERTS.contains(&category));
    let genre = |types, otherwise: &str| {
        let genre = event.billing.genre.as_deref().and_then(|genre| code(genre, types));
        Some(genre.unwrap_or(otherwise).to_owned())
    };
    let found = [
        ("category", true, Some(category.into())),
        ("showType", is_a_show, genre(SHOW_TYPES, "OTHER")),
        ("musicType", is_a_concert, genre(MUSIC_TYPES, "AUTRES")),
        ("visa", is_a_film, event.billing.visa.map(|visa| visa.to_string())),
        ("stageDirector", is_a_film || is_a_show, credit(event, "director")),
        ("author", is_a_film || is_withdrawable(category), credit(event, "author")),
        ("performer", is_withdrawable(category), credit(event, "performer")),
    ];
    let found = found.into_iter().filter(|&(_, has_room, _)| has_room);
    let mut fields: BTreeMap<_, _> =
        found.filter_map(|(key, _, value)| Some((key.into(), value?))).collect();
    if let Some(OfferCategory::WithFields { fields: own, .. }) =
        settings.categories.get(&event.details.category)
    {
        fields.extend(own.clone());
    }
    fields
}

/// People are among an event's tags, as `director:Agnès Varda`.
fn credit(event: &ServedEvent, role: &str) -> Option<String> {
    let tags = event.details.tags.iter();
    let names: Vec<_> = tags.filter_map(|tag| tag.strip_prefix(role)?.strip_prefix(':')).collect();
    (!names.is_empty()).then(|| cut(&names.join(", "), LONGEST_CREDIT))
}

/// The code that a genre is, or else the first whose every word starts one of the genre's.
fn code(genre: &str, types: &'static str) -> Option<&'static str> {
    let said: Vec<_> = genre.split(|c: char| !c.is_alphanumeric()).map(fold).collect();
    let is_said = |word: &str| match word.strip_suffix('*') {
        Some(start) => said.iter().any(|said| said.starts_with(start)),
        None => said.iter().any(|said| said == word),
    };
    let mut lines = types.lines().filter_map(|line| line.split_once(':'));
    let whole = fold(genre);
    let named = lines.clone().find(|(code, _)| fold(code) == whole);
    let is_meant = |phrase: &str| !phrase.is_empty() && phrase.split_whitespace().all(is_said);
    let meant = || lines.find(|(_, phrases)| phrases.split(',').any(is_meant));
    named.or_else(meant).map(|(code, _)| code)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_genre_gets_its_most_exact_code() {
        for (genre, expected) in [
            ("Théâtre", Some("THEATRE-OTHER")),
            ("Théâtre classique", Some("THEATRE-CLASSIQUE")),
            ("Comédie", Some("THEATRE-COMEDIE")),
            ("Comédie musicale", Some("SPECTACLE_MUSICAL-COMEDIE_MUSICALE")),
            ("Danse contemporaine", Some("DANSE-CONTEMPORAINE")),
            ("Théâtre de rue", Some("ART_DE_LA_RUE-THEATRE_DE_RUE")),
            ("Marionnettes / Jeune public", Some("SPECTACLE_JEUNESSE-MARIONETTES")),
            ("Stand-up", Some("HUMOUR-STAND_UP")),
            ("CIRQUE-HYPNOSE", Some("CIRQUE-HYPNOSE")),
            ("Création contemporaine", None),
            ("performing_arts", None),
        ] {
            assert_eq!(code(genre, SHOW_TYPES), expected, "{genre}");
        }
        assert_eq!(code("Hip-hop", MUSIC_TYPES), Some("RAP-HIP HOP"));
        assert_eq!(code("Fête populaire", MUSIC_TYPES), None);
    }
}
