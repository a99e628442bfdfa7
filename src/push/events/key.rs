//! What names an offer of ours, and each of its dates. Written, these are their `idAtProvider`, so
//! a state that is lost finds them again.
//!
//! An event may have several offers, since neither `hasTicket` nor the address of some dates alone
//! can be changed, and since a film's page is an offer of its own.

use std::fmt;

use adapters::{Film, Version};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::config::Admission;
use crate::passculture::cinema::{features, film_id, parse_film_id};
use crate::passculture::events::Date;
use crate::passculture::{AddressId, VenueId};
use crate::programme::Tag;

/// Marks an offer as ours, whatever other software calls its own.
const PREFIX: &str = "fournisseur-";
const WITH_TICKETS: &str = "billets";

/// Those of one event sort together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct OfferKey {
    /// Of the event's uid.
    pub(super) event: Tag,
    pub(super) outlet: Outlet,
    /// `None` at the venue.
    pub(super) address: Option<AddressId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outlet {
    Ordinary(Admission),
    /// The event's share of that offer: `Le Phare` and `Le Phare (VOST)` have one page.
    Page(Film),
}

/// The offer that the cinema route makes of a film, at one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PageKey {
    pub(super) film: Film,
    pub(super) address: Option<AddressId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct DateTags {
    pub(super) showing: Tag,
    pub(super) tariff: Tag,
    /// On a page: its event, and its version, which no route reads back or changes safely.
    pub(super) on_a_page: Option<(Tag, Version)>,
}

impl OfferKey {
    /// The only kind that format 1 knew, and the first of its event.
    pub(super) fn plain(event: Tag) -> Self {
        Self { event, outlet: Outlet::Ordinary(Admission::Countermark), address: None }
    }

    pub(super) fn parse(name: &str) -> Option<Self> {
        let (name, address) = without_address(name.strip_prefix(PREFIX)?, '@')?;
        let (event, outlet) = match name.split_once('-') {
            None => (name, Outlet::Ordinary(Admission::Countermark)),
            Some((event, WITH_TICKETS)) => (event, Outlet::Ordinary(Admission::Ticket)),
            Some((event, film)) => (event, Outlet::Page(parse_film_id(film)?)),
        };
        Some(Self { event: Tag::parse(event)?, outlet, address })
    }

    pub(super) fn page(self) -> Option<PageKey> {
        let Outlet::Page(film) = self.outlet else { return None };
        Some(PageKey { film, address: self.address })
    }

    pub(super) fn has_tickets(self) -> bool {
        self.outlet != Outlet::Ordinary(Admission::Countermark)
    }

    pub(super) fn owns(self, date: &Date) -> bool {
        let owner = |tags: DateTags| tags.on_a_page.map(|(event, _)| event);
        DateTags::of(date).is_some_and(|tags| owner(tags) == self.page().map(|_| self.event))
    }
}

impl fmt::Display for OfferKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{PREFIX}{}", self.event)?;
        match self.outlet {
            Outlet::Ordinary(Admission::Countermark) => {}
            Outlet::Ordinary(Admission::Ticket) => write!(f, "-{WITH_TICKETS}")?,
            Outlet::Page(film) => write!(f, "-{}", film_id(film))?,
        }
        self.address.map_or(Ok(()), |address| write!(f, "@{address}"))
    }
}

fn without_address(name: &str, mark: char) -> Option<(&str, Option<AddressId>)> {
    match name.split_once(mark) {
        Some((name, address)) => Some((name, Some(AddressId::parse(address)?))),
        None => Some((name, None)),
    }
}

impl PageKey {
    /// pass Culture chooses it.
    pub(super) fn id_at_provider(self, venue: VenueId) -> String {
        let address = self.address.map(|address| format!("%{address}")).unwrap_or_default();
        format!("{}%{venue}{address}", film_id(self.film))
    }

    pub(super) fn parse(id_at_provider: &str) -> Option<Self> {
        let (film, rest) = id_at_provider.split_once('%')?;
        Some(Self { film: parse_film_id(film)?, address: without_address(rest, '%')?.1 })
    }

    pub(super) fn share_of(self, event: Tag) -> OfferKey {
        OfferKey { event, outlet: Outlet::Page(self.film), address: self.address }
    }
}

/// As text, to be the key of a JSON object.
impl Serialize for PageKey {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.id_at_provider(VenueId(0)))
    }
}

impl<'de> Deserialize<'de> for PageKey {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::parse(&String::deserialize(deserializer)?).ok_or(de::Error::custom("not a film"))
    }
}

impl DateTags {
    /// `None` if it is not ours.
    pub(super) fn of(date: &Date) -> Option<Self> {
        Self::with_generation(date).map(|(tags, _)| tags)
    }

    pub(super) fn with_generation(date: &Date) -> Option<(Self, u32)> {
        let mut parts = date.id_at_provider.as_deref()?.split('.');
        let (showing, tariff) = (Tag::parse(parts.next()?)?, Tag::parse(parts.next()?)?);
        let generation = parts.next()?.parse().ok()?;
        let on_a_page = match parts.next() {
            Some(event) => Some((Tag::parse(event)?, parse_version(parts.next()?))),
            None => None,
        };
        Some((Self { showing, tariff, on_a_page }, generation))
    }

    /// At most 69 characters, of the 70 that are allowed.
    pub(super) fn id_at_provider(self, generation: u32) -> String {
        let on_a_page = |(event, version)| format!(".{event}.{}", features(version).concat());
        let rest = self.on_a_page.map(on_a_page).unwrap_or_default();
        format!("{}.{}.{generation}{rest}", self.showing, self.tariff)
    }
}

fn parse_version(features: &str) -> Version {
    let has = |feature| features.contains(feature);
    Version { is_original: has("VO"), is_3d: has("3D"), is_ice: has("ICE") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_read_as_it_was_written() {
        for name in ["", "-billets", "@7", "-billets@7", "-visa:12", "-allocine_id:3@7"] {
            let name = format!("fournisseur-00000000000000ab{name}");
            assert_eq!(OfferKey::parse(&name).unwrap().to_string(), name);
        }
        for name in ["visa:12%41", "allocine_id:3%41%7"] {
            assert_eq!(PageKey::parse(name).unwrap().id_at_provider(VenueId(41)), name);
        }
        assert_eq!(PageKey::parse("visa:012%41"), None);
        assert_eq!(OfferKey::parse("fournisseur-00000000000000ab-mine"), None);
    }

    #[test]
    fn the_longest_id_of_a_date_fits() {
        let (tag, version) = (Tag::of(""), parse_version("VO3DICE"));
        let tags = DateTags { showing: tag, tariff: tag, on_a_page: Some((tag, version)) };
        assert!(tags.id_at_provider(u32::MAX).len() <= 70);
    }
}
