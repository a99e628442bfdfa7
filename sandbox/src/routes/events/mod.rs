//! Events and their price categories. Neither can ever be deleted.
//!
//! `dates` and `prices` have the routes of an event's dates and price categories, and `categories`
//! what each category requires.

mod categories;
mod dates;
mod prices;
mod video;

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::offers::{check_fields, check_required, keeping, read_location, require_same_category};
use crate::form::Form;
use crate::wire::{Outcome, Reply, Request, id, require};
use crate::world::World;
use crate::world::event::{Event, Moderation};
use crate::world::offer::{EDITABLE, Fields};

const OWN_FIELDS: [&str; 2] = ["eventDuration", "videoUrl"];

fn require_contact(related_fields: &Value, contact: &Value) -> Result<(), Reply> {
    let category = related_fields["category"].as_str().unwrap_or_default();
    require(
        contact.is_string() || !categories::needs_a_contact(category),
        "offer",
        "Une offre qui a un ticket retirable doit avoir l'email du contact",
    )
}

/// What the offer of a film has from the catalogue cannot be edited.
fn leave_to_the_catalogue(body: &mut Value, event: &Event) -> Result<(), Reply> {
    let kept = event.fields.get("categoryRelatedFields");
    let mut sent = body["categoryRelatedFields"].as_object().into_iter().flatten();
    require(
        sent.all(|(key, value)| kept[key] == *value),
        "global",
        "Ces champs sont ceux du film, et ne sont pas modifiables",
    )?;
    if let Some(fields) = body.as_object_mut() {
        fields.retain(|key, _| key != "description" && key != "eventDuration");
    }
    Ok(())
}

impl World {
    pub(super) fn event_routes(&mut self, path: &[&str], request: &Request) -> Outcome {
        let Some((event, rest)) = path.split_first() else {
            return if request.method == "POST" {
                self.create_event(&request.body)
            } else {
                self.list_events(request)
            };
        };
        let (event, now) = (id(event)?, self.now());
        match (&*request.method, rest) {
            ("GET", []) => Reply::ok(self.event(event)?.json(event, now)),
            ("PATCH", []) => self.edit_event(event, &request.body),
            ("GET", ["price_categories"]) => self.list_price_categories(event, request),
            ("POST", ["price_categories"]) => self.create_price_categories(event, &request.body),
            ("PATCH", ["price_categories", category]) => {
                self.edit_price_category(event, id(category)?, &request.body)
            }
            ("GET", ["dates"]) => self.list_dates(event, request),
            ("POST", ["dates"]) => self.create_dates(event, &request.body),
            ("PATCH", ["dates", date]) => self.edit_date(event, id(date)?, &request.body),
            ("DELETE", ["dates", date]) => self.delete_date(event, id(date)?),
            _ => Err(Reply::no_route()),
        }
    }

    fn event(&mut self, id: i64) -> Result<&mut Event, Reply> {
        self.events
            .get_mut(&id)
            .ok_or_else(|| Reply::listed(404, "event_id", "The event could not be found"))
    }

    fn list_events(&self, request: &Request) -> Outcome {
        let (is_wanted, now) = (self.filter(request)?, self.now());
        let events = self
            .events
            .iter()
            .filter(|(_, event)| is_wanted(&event.location, &event.fields))
            .map(|(&id, event)| (id, event.json(id, now)));
        Reply::ok(json!({ "events": request.page(events)? }))
    }

    fn create_event(&mut self, body: &Value) -> Outcome {
        let (form, now) = (Form::new(body), self.now());
        form.strict(&[&EDITABLE[..], &OWN_FIELDS, &["hasTicket", "priceCategories"]].concat());
        check_required(&form);
        form.required(&["hasTicket"]).flag("hasTicket");
        form.integer("eventDuration", 0..=1439);
        let location = read_location(&form);
        let bookable_from = form.future("bookingAllowedDatetime", now);
        let body = &keeping(body, categories::check(&form, true));
        video::check(&form);
        let price_categories = prices::read(&form);
        check_fields(&form, 90)?;
        let location = self.locate(location)?;
        let venue = location.venue;
        if body["hasTicket"] == true && self.ticketing.urls_for(venue).is_none() {
            return Err(Reply::bare(
                400,
                "global",
                "You cannot create an event with `has_ticket=true` without ticketing URLs",
            ));
        }
        require_contact(&body["categoryRelatedFields"], &body["bookingContact"])?;
        self.require_free(venue, &body["idAtProvider"], None)?;
        prices::check(&BTreeMap::new(), &price_categories)?;
        self.require_all_under_cap(venue, &price_categories)?;

        let mut event = Event::new(location, Fields::of(&json!({ "enableDoubleBookings": true })));
        event.write(body);
        event.bookable_from = bookable_from;
        let id = self.next_id();
        self.events.insert(id, event);
        self.add_price_categories(id, price_categories)?;
        Reply::ok(self.event(id)?.json(id, now))
    }

    fn edit_event(&mut self, id: i64, body: &Value) -> Outcome {
        let (form, now) = (Form::new(body), self.now());
        form.strict(&[&EDITABLE[..], &OWN_FIELDS].concat()).integer("eventDuration", 0..=1439);
        let location = read_location(&form);
        let bookable_from = form.future("bookingAllowedDatetime", now);
        let mut body = keeping(body, categories::check(&form, false));
        video::check(&form);
        check_fields(&form, 140)?;
        let old = self.event(id)?.location.clone();
        let location = self.relocate(&old, location)?;
        self.require_free(location.venue, &body["idAtProvider"], Some(id))?;
        let event = self.event(id)?;
        require_same_category(&body, &event.fields)?;
        require(
            event.moderation == Moderation::Approved,
            "global",
            "Les offres refusées ou en attente de validation ne sont pas modifiables",
        )?;
        if let Some(contact) = body.get("bookingContact") {
            require_contact(event.fields.get("categoryRelatedFields"), contact)?;
        }
        let mut to_come = event.dates.values().filter(|date| !date.is_deleted && date.start > now);
        require(
            to_come.all(|date| date.stock.limit >= bookable_from),
            "bookingAllowedDatetime",
            "Bookings cannot open after the booking limit of a date",
        )?;
        if event.film.is_some() {
            leave_to_the_catalogue(&mut body, event)?;
        }
        event.write(&body);
        event.location = location;
        if form.has("bookingAllowedDatetime") {
            event.bookable_from = bookable_from;
        }
        Reply::ok(event.json(id, now))
    }
}
