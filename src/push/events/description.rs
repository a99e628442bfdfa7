//! What an offer says of its event. Pure.

use adapters::{Impairment, Registration};
use reqwest::Url;
use serde::Serialize;
use serde_json::{Map, Value, json};

use super::category::{self, is_withdrawable};
use super::offer::Offer;
use super::wish::Wish;
use crate::clock::Time;
use crate::config::{EventOffers, is_a_public_link};
use crate::passculture::events::Event;
use crate::passculture::text::{cut, offer_name};
use crate::programme::{ServedEvent, Tag};

const CATEGORY: &str = "categoryRelatedFields";
const COLLECTION: &str = "itemCollectionDetails";
const LINK: &str = "externalTicketOfficeUrl";
const TRAILER: &str = "videoUrl";
const OPENING: &str = "bookingAllowedDatetime";
/// The fields that an offer can do without, and that the venue may have set by hand.
pub(super) const EXTRAS: [&str; 4] = [COLLECTION, LINK, TRAILER, OPENING];
const HOW_TO_GET_IN: &str = "Présentez-vous à la billetterie avant le début, avec une pièce d'identité : votre place est réservée à votre nom.";

pub(super) type Fields = Map<String, Value>;
/// A link, and its credit.
pub(super) type Image = (String, Option<String>);

#[derive(Serialize)]
pub(super) struct Description {
    fields: Fields,
    pub(super) image: Option<Image>,
    #[serde(skip_serializing_if = "Fields::is_empty")]
    extras: Fields,
}

impl Description {
    /// `None` if the event has no showing to come.
    pub(super) fn of(
        wish: &Wish,
        offer: Option<&Offer>,
        settings: &EventOffers,
        now: Time,
    ) -> Option<Self> {
        let event = wish.event?;
        let lengths = event.future(now).map(|showing| showing.timing.end - showing.timing.start);
        let minutes = Some(lengths.min()?.num_minutes());
        let details = &event.details;
        let mut fields = given([
            ("accessibility", Some(accessibility(event))),
            ("enableDoubleBookings", Some(json!(settings.duo))),
            ("bookingContact", settings.booking_contact.as_deref().map(Value::from)),
            ("bookingEmail", settings.booking_email.as_deref().map(Value::from)),
            (COLLECTION, settings.collection_details.as_deref().map(Value::from)),
        ]);
        let mut extras = given([
            (LINK, ticket_link(event).or(settings.ticket_link.as_deref()).map(Value::from)),
            (TRAILER, event.billing.trailer.as_deref().and_then(on_youtube).map(Value::from)),
        ]);
        // The rest of a page is the catalogue's. Its opening would be that of every event on it.
        if wish.key.page().is_some() {
            return Some(Self { fields, image: None, extras });
        }
        let text = details.description.get("fr").map(|text| cut(text, 10_000));
        fields.extend(given([
            ("name", Some(json!(offer_name(details.french_title())))),
            ("description", Some(json!(text))),
            (CATEGORY, Some(json!(category::fields(event, settings)))),
            ("eventDuration", Some(json!(minutes.filter(|minutes| (1..1440).contains(minutes))))),
        ]));
        let shows_no_code = is_withdrawable(category::category(event, settings))
            && !wish.key.has_tickets()
            && !fields.contains_key(COLLECTION);
        let may_open = |&opening: &Time| offer.is_none_or(|offer| offer.may_open_at(opening));
        extras.extend(given([
            (COLLECTION, shows_no_code.then(|| HOW_TO_GET_IN.into())),
            (OPENING, opening(wish, now).filter(may_open).map(|opening| json!(opening))),
        ]));
        let credit = details.image_credits.as_deref().map(|credit| cut(credit, 255));
        Some(Self { fields, image: details.image.clone().map(|link| (link, credit)), extras })
    }

    pub(super) fn fingerprint(&self) -> Tag {
        Tag::of(&serde_json::to_string(self).unwrap_or_default())
    }

    pub(super) fn lacks_a_contact(&self) -> bool {
        let category = self.fields.get(CATEGORY).and_then(|fields| fields["category"].as_str());
        category.is_some_and(is_withdrawable) && !self.fields.contains_key("bookingContact")
    }

    /// The category that an offer is stuck with, if it is not this one.
    pub(super) fn other_category<'a>(&self, offer: &'a Event) -> Option<&'a Value> {
        let had = &offer.fields.get(CATEGORY)?["category"];
        let wished = &self.fields.get(CATEGORY)?["category"];
        (had != wished).then_some(had)
    }

    /// The fields that an offer lacks, and can be given. `ours` are the extras that it has from us.
    pub(super) fn changes(&self, offer: Option<&Event>, ours: &Fields) -> Fields {
        let is_stuck = offer.is_some_and(|offer| self.other_category(offer).is_some());
        let mut changes = self.fields.clone();
        changes.retain(|key, wished| {
            let had = had(offer, key);
            let is_same = match wished.as_object() {
                Some(parts) => parts.iter().all(|(part, value)| had[part] == *value),
                None => wished == had,
            };
            !(is_same || is_stuck && key == CATEGORY)
        });
        for key in EXTRAS.into_iter().filter(|&key| !self.fields.contains_key(key)) {
            let (had, wished) = (had(offer, key), self.extras.get(key).unwrap_or(&Value::Null));
            let is_blank = had.is_null() || had == "";
            let is_by_hand = !is_blank && ours.get(key) != Some(had);
            if !is_by_hand && had != wished && !(is_blank && wished.is_null()) {
                changes.insert(key.into(), wished.clone());
            }
        }
        changes
    }

    /// The extras that an offer has from us, now that it has been described.
    pub(super) fn extras_in(&self, offer: Option<&Event>, before: &Fields) -> Fields {
        let sent = before.iter().chain(&self.extras);
        let kept = sent.filter(|&(key, value)| had(offer, key) == value);
        kept.map(|(key, value)| (key.clone(), value.clone())).collect()
    }
}

fn had<'a>(offer: Option<&'a Event>, key: &str) -> &'a Value {
    offer.and_then(|offer| offer.fields.get(key)).unwrap_or(&Value::Null)
}

fn given<const N: usize>(fields: [(&str, Option<Value>); N]) -> Fields {
    fields.into_iter().filter_map(|(key, value)| Some((key.into(), value?))).collect()
}

fn accessibility(event: &ServedEvent) -> Value {
    let has = |impairment| event.details.accessibility.contains_key(&impairment);
    json!({
        "audioDisabilityCompliant": has(Impairment::Hearing) || has(Impairment::SignLanguage),
        "mentalDisabilityCompliant": has(Impairment::Mental),
        "motorDisabilityCompliant": has(Impairment::Motor),
        "visualDisabilityCompliant": has(Impairment::Visual),
    })
}

/// When the first of its showings goes on sale, if none is yet.
fn opening(wish: &Wish, now: Time) -> Option<Time> {
    wish.offered(now).map(|showing| showing.opens()).min()?.filter(|&opening| opening > now)
}

fn ticket_link(event: &ServedEvent) -> Option<&str> {
    event.details.registration.iter().find_map(|registration| match registration {
        Registration::Link(link) if is_a_public_link(link) => Some(&**link),
        _ => None,
    })
}

/// pass Culture shows no other video, and no short.
fn on_youtube(link: &str) -> Option<String> {
    let url = Url::parse(link).ok()?;
    let site = url.domain()?.trim_start_matches("www.").trim_start_matches("m.");
    let video = match (site, &url.path_segments()?.collect::<Vec<_>>()[..]) {
        ("youtu.be", [video]) | ("youtube.com" | "youtube-nocookie.com", ["embed", video]) => {
            (*video).to_owned()
        }
        ("youtube.com", ["watch"]) => url.query_pairs().find(|(key, _)| key == "v")?.1.into(),
        _ => return None,
    };
    let is_an_id = video.bytes().all(|c| c.is_ascii_alphanumeric() || b"-_".contains(&c));
    (is_an_id && !video.is_empty()).then(|| format!("https://www.youtube.com/watch?v={video}"))
}
