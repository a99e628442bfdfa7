//! Which of its event's offers sells a showing. Never more than one does. Pure.

use std::collections::BTreeMap;

use adapters::{Tariff, Version};

use super::VenueNotes;
use super::category::is_a_screening;
use super::key::{DateTags, OfferKey, Outlet, PageKey};
use super::offer::{self, Offers};
use super::page::Hindrance;
use crate::config::{Admission, EventOffers, Venue};
use crate::programme::{Entry, ServedEvent, Tag};
use crate::venue::Siret;

/// What an offer does about a showing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Sells,
    /// It is given its dates, with no seats, and takes over once it has them.
    Prepares,
    /// It only keeps its bookings, which still share the showing's fate.
    Retired,
}

#[derive(Default)]
pub(super) struct Choice {
    pub(super) roles: BTreeMap<OfferKey, Role>,
    /// Why it is not on its film's page, though it is wished there.
    pub(super) kept_off: Option<(Option<PageKey>, Hindrance)>,
}

pub(super) struct Outlets<'a> {
    pub(super) settings: &'a EventOffers,
    pub(super) siret: Siret,
    offers: &'a Offers,
    notes: &'a VenueNotes,
    /// By event and showing.
    dates: BTreeMap<(Tag, Tag), Vec<(OfferKey, DateTags)>>,
}

impl<'a> Outlets<'a> {
    pub(super) fn new(venue: &'a Venue, offers: &'a Offers, notes: &'a VenueNotes) -> Self {
        let mut dates = BTreeMap::<_, Vec<_>>::new();
        for (&key, offer) in offers {
            for tags in offer.dates.iter().filter_map(DateTags::of) {
                dates.entry((key.event, tags.showing)).or_default().push((key, tags));
            }
        }
        Self { settings: &venue.offers, siret: venue.siret, offers, notes, dates }
    }

    fn dates(&self, showing: (Tag, Tag)) -> impl Iterator<Item = &(OfferKey, DateTags)> {
        self.dates.get(&showing).into_iter().flatten()
    }

    /// The offers that have a date of a showing, or may have.
    pub(super) fn holders(&self, showing @ (event, _): (Tag, Tag)) -> Vec<OfferKey> {
        let unseen = offer::of_event(self.offers, event);
        let unseen = unseen.filter(|(_, offer)| offer.seen.is_none()).map(|(key, _)| key);
        let mut holders: Vec<_> = self.dates(showing).map(|&(key, _)| key).chain(unseen).collect();
        holders.sort_unstable();
        holders.dedup();
        holders
    }

    /// `tariffs` gives those that it is sold at.
    pub(super) fn choose(
        &self,
        entry: Entry,
        showing @ (tag, _): (Tag, Tag),
        event: Option<&ServedEvent>,
        tariffs: impl FnOnce() -> Vec<(Tag, Tariff)>,
    ) -> Choice {
        let retired = self.holders(showing).into_iter().map(|key| (key, Role::Retired));
        let mut choice = Choice { roles: retired.collect(), kept_off: None };
        let Ok(address) = self.notes.addresses.of(entry) else { return choice };
        let ordinary =
            |admission| OfferKey { event: tag, outlet: Outlet::Ordinary(admission), address };
        let own = ordinary(self.settings.admission);
        let has_a_page = self.settings.film_pages
            && event.is_some_and(|event| is_a_screening(event, self.settings));
        let Some(screening) = entry.showing.terms().screening.filter(|_| has_a_page) else {
            choice.kept_off = has_a_page.then_some((None, Hindrance::NoNumber));
            self.sell_ordinarily(own, &mut choice);
            return choice;
        };
        let key = PageKey { film: screening.film, address };
        let (share, page) = (key.share_of(tag), self.notes.pages.get(&key));
        if let Some(bar) = page.and_then(|page| page.bar(entry.title)) {
            choice.kept_off = Some((Some(key), bar));
            self.sell_ordinarily(own, &mut choice);
            return choice;
        }
        let has = |key| self.dates(showing).any(|&(holder, _)| holder == key);
        let (start, tariffs) = (entry.showing.timing.start, tariffs());
        let is_steady = page.is_none_or(|page| !page.would_undo(showing.1, start, &tariffs));
        let is_ready =
            is_steady && has(share) && self.has_dates(share, showing, screening.version, &tariffs);
        let interim = [own, ordinary(Admission::Countermark)].into_iter().find(|&key| has(key));
        choice.roles.insert(share, Role::Prepares);
        match (page.and_then(|page| page.hindrance()), interim.filter(|_| !has(share))) {
            (Some(hindrance), _) if !is_ready => {
                choice.kept_off = Some((Some(key), hindrance.clone()));
                self.sell_ordinarily(own, &mut choice);
            }
            _ if !is_steady => {}
            (_, interim) => drop(choice.roles.insert(interim.unwrap_or(share), Role::Sells)),
        }
        choice
    }

    fn has_dates(
        &self,
        key: OfferKey,
        showing: (Tag, Tag),
        version: Version,
        tariffs: &[(Tag, Tariff)],
    ) -> bool {
        let on_a_page = Some((key.event, version));
        let tags = |tariff| (key, DateTags { showing: showing.1, tariff, on_a_page });
        tariffs.iter().all(|&(tariff, _)| self.dates(showing).any(|date| *date == tags(tariff)))
    }

    /// pass Culture may refuse to make an offer with tickets. Until it has, the one without sells.
    fn sell_ordinarily(&self, own: OfferKey, choice: &mut Choice) {
        let exists = |key| self.offers.get(&key).is_some_and(|offer| offer.id.is_some());
        let without = OfferKey { outlet: Outlet::Ordinary(Admission::Countermark), ..own };
        choice.roles.insert(own, Role::Prepares);
        choice
            .roles
            .insert(if !exists(own) && exists(without) { without } else { own }, Role::Sells);
    }
}
