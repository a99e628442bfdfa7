//! Applies a programme: all of it, or at the first fault nothing.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::json;

use crate::wire::Time;
use crate::world::World;
use crate::world::cinema::{Run, Showing};
use crate::world::event::{Date, Event};
use crate::world::offer::{ACCESSIBILITY, Fields};
use crate::world::stock::Stock;

impl World {
    pub(in crate::routes) fn run_showings(&mut self, runs: &[Run], now: Time) {
        let known: Vec<_> =
            runs.iter().filter(|run| self.cinema.films.contains_key(&run.film)).collect();
        let drafts: Option<Vec<_>> =
            known.into_iter().map(|run| self.draft_run(run, now)).collect();
        for (id, event) in drafts.into_iter().flatten() {
            let starts: BTreeMap<_, _> =
                event.dates.iter().map(|(&id, date)| (id, date.start)).collect();
            let old = self.events.get(&id);
            let was_live = |date: i64| old.is_some_and(|old| old.date(date).is_ok());
            let deleted = event.dates.iter().filter(|(id, date)| date.is_deleted && was_live(**id));
            let deleted: Vec<_> = deleted.map(|(&id, _)| id).collect();
            self.events.insert(id, event);
            // Unlike `PATCH /dates`, this gives no new right to cancel.
            for booking in self.bookings.iter_mut().filter(|booking| booking.offer == id) {
                booking.start = starts.get(&booking.stock).copied().or(booking.start);
            }
            deleted.into_iter().for_each(|date| self.cancel_bookings_of(date));
        }
    }

    /// The film's offer as it will be, with its id; `None` is a fault.
    fn draft_run(&mut self, run: &Run, now: Time) -> Option<(i64, Event)> {
        let is_its_offer = |event: &Event| {
            event.location.venue == run.location.venue
                && event.text("idAtProvider") == Some(&run.identity)
        };
        let (id, mut event) = match self.events.iter().find(|(_, event)| is_its_offer(event)) {
            Some((&id, event)) => (id, event.clone()),
            None => (self.next_id(), self.new_offer(run)?),
        };
        let before = event.dates.clone();
        event.fields.write(&json!({ "enableDoubleBookings": run.takes_duos }));
        let categories = self.write_price_categories(&mut event, run)?;

        let sent: BTreeSet<_> = run.showings.iter().map(|one| &one.id_at_provider).collect();
        let mut known = BTreeMap::new();
        for date in event.dates.values_mut() {
            match &date.id_at_provider {
                Some(own) if sent.contains(own) => drop(known.insert(own.clone(), date.stock.id)),
                // The job takes it for granted that a date has an id.
                None if !date.is_deleted => return None,
                _ if date.start >= now => (date.is_deleted, date.id_at_provider) = (true, None),
                _ => {}
            }
        }
        for showing in &run.showings {
            let known = known.get(&showing.id_at_provider).and_then(|id| event.dates.get(id));
            if known.is_some_and(|date| date.is_deleted || date.start <= now) {
                return None;
            }
            if Some(showing.start) < event.bookable_from {
                return None;
            }
            let category = *categories.get(&*showing.price_category)?;
            let date = self.draft_date(known, showing, category, event.price_of(category));
            self.require_under_cap(run.location.venue, date.price).ok()?;
            event.dates.insert(date.stock.id, date);
        }
        (!event.is_rejected() || event.dates == before).then_some((id, event))
    }

    fn new_offer(&self, run: &Run) -> Option<Event> {
        let identity = json!(run.identity);
        self.require_free(run.location.venue, &identity, None).ok()?;
        let mut fields = Fields::of(self.cinema.films.get(&run.film)?);
        fields.write(&json!({
            "idAtProvider": identity, "hasTicket": self.ticketing.urls.contains_key(&None),
            "accessibility": BTreeMap::from(ACCESSIBILITY.map(|key| (key, false))),
        }));
        Some(Event { film: Some(run.film.clone()), ..Event::new(run.location.clone(), fields) })
    }

    /// Gives their ids by `idAtProvider`. The dates keep the price that they had.
    fn write_price_categories<'a>(
        &mut self,
        event: &mut Event,
        run: &'a Run,
    ) -> Option<BTreeMap<&'a str, i64>> {
        let mut ids = BTreeMap::new();
        for sent in &run.price_categories {
            let mut known = event.price_categories.iter();
            let known = known.find(|(_, one)| one["idAtProvider"] == sent["idAtProvider"]);
            if known.is_none() {
                self.require_under_cap(run.location.venue, sent["price"].as_i64()?).ok()?;
            }
            let id = known.map_or_else(|| self.next_id(), |(&id, _)| id);
            let mut category = sent.clone();
            category["id"] = id.into();
            event.price_categories.insert(id, category);
            ids.insert(sent["idAtProvider"].as_str()?, id);
        }
        Some(ids)
    }

    fn draft_date(
        &mut self,
        known: Option<&Date>,
        showing: &Showing,
        price_category: i64,
        price: i64,
    ) -> Date {
        let mut stock =
            known.map_or_else(|| Stock::unlimited(self.next_id()), |date| date.stock.clone());
        stock.leave(Some(showing.left));
        stock.limit = Some(showing.start);
        let unmoved = known.filter(|date| date.price_category == price_category);
        Date {
            start: showing.start,
            stock,
            price_category,
            price: unmoved.map_or(price, |date| date.price),
            features: showing.features.clone(),
            id_at_provider: Some(showing.id_at_provider.clone()),
            is_deleted: false,
        }
    }
}
