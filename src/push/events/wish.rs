//! What pass Culture should have of each event. Pure.

use std::collections::{BTreeMap, BTreeSet};

use adapters::{Tariff, Timing, fold};

use super::key::{DateTags, OfferKey, PageKey};
use super::outlet::{Outlets, Role};
use super::page::Hindrance;
use crate::alert::Doubt;
use crate::clock::Time;
use crate::passculture::text::cut;
use crate::programme::{Entry, Fate, Programme, Proof, ServedEvent, Tag};
use crate::venue::Siret;

/// By offer.
pub(super) type Wishes<'a> = BTreeMap<OfferKey, Wish<'a>>;

#[derive(Clone)]
pub(super) struct Wish<'a> {
    pub(super) key: OfferKey,
    /// `None` if it is to sell nothing, or if another event describes the page that they share.
    pub(super) event: Option<&'a ServedEvent>,
    /// A date of any other showing is closed.
    pub(super) showings: BTreeMap<Tag, Showing<'a>>,
}

/// One showing, as one offer has to do with it.
#[derive(Clone)]
pub(super) struct Showing<'a> {
    pub(super) entry: Entry<'a>,
    pub(super) tag: Tag,
    pub(super) fate: Fate<'a>,
    pub(super) role: Role,
    /// The other offers that have dates of it…
    pub(super) twins: Vec<OfferKey>,
    /// …and the showings that it has taken over from. The bookings of both have seats in its room.
    predecessors: Vec<(OfferKey, Tag)>,
    /// Whether its count is the last export's, and goes down with the source's own sales.
    pub(super) is_counted_down: bool,
    /// When its sale ends, if that is before it starts.
    pub(super) closes: Option<Time>,
    /// Its venue, on which the highest price depends.
    pub(super) siret: Siret,
    pub(super) kept_off: Option<(Option<PageKey>, Hindrance)>,
}

/// An absence is proof only if the export that confirmed it was made by `believed_until`.
pub(super) fn wishes<'a>(
    programme: &'a Programme,
    believed_until: Option<Time>,
    outlets: &Outlets,
) -> Wishes<'a> {
    let mut predecessors = BTreeMap::<_, Vec<_>>::new();
    for entry in programme.entries() {
        if let Some(replacement) = &entry.showing.replacement {
            let tags @ (_, showing) = entry.tags();
            let holders = outlets.holders(tags).into_iter().map(|key| (key, showing));
            predecessors.entry(replacement.key()).or_default().extend(holders);
        }
    }
    let mut wishes = Wishes::new();
    for (entry, fate) in programme.fates() {
        let (tags, event) = (entry.tags(), programme.event(entry.event));
        let start = entry.showing.timing.start;
        let by_setting = outlets.settings.close_before.map(|ahead| start - ahead);
        let mut showing = Showing {
            entry,
            tag: tags.1,
            fate: match fate {
                Fate::Cancelled(&Proof::Absent { confirmed_by, .. })
                    if Some(confirmed_by) > believed_until =>
                {
                    Fate::Closed(Some(Doubt::Absent), None)
                }
                fate => fate,
            },
            role: Role::Retired,
            twins: outlets.holders(tags),
            predecessors: predecessors.remove(&entry.key()).unwrap_or_default(),
            is_counted_down: entry.showing.kept.is_none()
                && event.is_some_and(|event| !event.has_fixed_seats),
            closes: entry.showing.terms().sales_close.or(by_setting).filter(|&end| end < start),
            siret: outlets.siret,
            kept_off: None,
        };
        let choice = outlets.choose(entry, tags, event, || showing.tariffs());
        showing.kept_off = choice.kept_off;
        for (key, role) in choice.roles {
            let mut its_own = Showing { role, ..showing.clone() };
            its_own.twins.retain(|&twin| twin != key);
            let wish = wishes.entry(key).or_insert_with(|| Wish::nothing(key));
            wish.event = wish.event.or(event.filter(|_| role != Role::Retired));
            wish.showings.insert(tags.1, its_own);
        }
    }
    let mut described = BTreeSet::new();
    for wish in wishes.values_mut().filter(|wish| wish.event.is_some()) {
        wish.event =
            wish.event.filter(|_| wish.key.page().is_none_or(|page| described.insert(page)));
    }
    wishes
}

impl Wish<'_> {
    pub(super) fn nothing(key: OfferKey) -> Self {
        Self { key, event: None, showings: BTreeMap::new() }
    }

    /// `known` serves for an event that has left the programme.
    pub(super) fn title<'t>(&'t self, known: &'t str) -> &'t str {
        self.showings.values().next_back().map_or(known, |showing| showing.entry.title)
    }

    /// The showings to come that it sells, or is about to.
    pub(super) fn offered(&self, now: Time) -> impl Iterator<Item = &Showing<'_>> {
        self.showings.values().filter(move |showing| showing.is_offered(now))
    }

    /// What people call its address.
    pub(super) fn address_label(&self) -> Option<String> {
        let own = self.showings.values().filter(|showing| showing.role != Role::Retired);
        let mut addresses =
            own.filter_map(|showing| showing.entry.showing.terms().address.as_ref());
        let name = addresses.find_map(|address| address.name.as_deref());
        name.map(|name| cut(name, 200)).filter(|name| !name.is_empty())
    }
}

impl Showing<'_> {
    pub(super) fn timing(&self) -> &Timing {
        &self.entry.showing.timing
    }

    pub(super) fn opens(&self) -> Option<Time> {
        self.entry.showing.terms().sales_open
    }

    pub(super) fn is_offered(&self, now: Time) -> bool {
        self.role != Role::Retired
            && matches!(self.fate, Fate::OnSale(_))
            && self.entry.is_to_come(now)
            && !self.never_opens()
    }

    /// Its dates of sale leave no time to book it.
    pub(super) fn never_opens(&self) -> bool {
        self.opens().is_some_and(|opens| opens >= self.closes.unwrap_or(self.timing().start))
    }

    /// The offers and showings, beside its own, whose bookings have seats in its room.
    pub(super) fn sharers(&self) -> impl Iterator<Item = (OfferKey, Tag)> {
        let twins = self.twins.iter().map(|&twin| (twin, self.tag));
        twins.chain(self.predecessors.iter().copied())
    }

    /// The dates that it is to have in this offer, the dearest first.
    pub(super) fn dates(&self, key: OfferKey) -> Vec<(DateTags, Tariff)> {
        let screening = key.page().and(self.entry.showing.terms().screening);
        let on_a_page = screening.map(|screening| (key.event, screening.version));
        let date = |(tag, tariff)| (DateTags { showing: self.tag, tariff: tag, on_a_page }, tariff);
        self.tariffs().into_iter().map(date).collect()
    }

    /// Those that pass Culture can take. A tariff is tagged by its label, so that it keeps its dates
    /// when its price changes.
    fn tariffs(&self) -> Vec<(Tag, Tariff)> {
        let mut tariffs: Vec<(Tag, Tariff)> = Vec::new();
        for tariff in
            self.timing().tariffs.iter().filter(|one| one.price <= self.siret.highest_price())
        {
            let label = cut(if tariff.label.is_empty() { "Tarif" } else { &tariff.label }, 50);
            let namesakes =
                tariffs.iter().filter(|(_, other)| fold(&other.label) == fold(&label)).count();
            let tag = Tag::of(&format!("{}/{namesakes}", fold(&label)));
            tariffs.push((tag, Tariff { label, price: tariff.price }));
        }
        tariffs
    }
}
