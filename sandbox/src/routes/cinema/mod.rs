//! A cinema's showings, each tied to a film of the catalogue.
//!
//! `schema` reads the request, and `job` does later what it asks.

mod job;
mod schema;

use serde_json::{Value, json};

use crate::form::Form;
use crate::wire::{Outcome, Reply};
use crate::world::World;
use crate::world::event::Date;
use crate::world::jobs::Job;

impl World {
    pub(super) fn put_showings(&mut self, body: &Value) -> Outcome {
        let now = self.now();
        let (venue, runs) = schema::read(body, now)?;
        self.linked(Some(venue))?;
        if !runs.iter().all(|run| self.addresses.contains_key(&run.location.address)) {
            return Err(Reply::listed(404, "global", "There is no such address"));
        }
        self.jobs.push(Job::Showings(runs), now);
        Reply::done()
    }

    pub(super) fn add_film(&mut self, body: &Value) -> Result<(), Reply> {
        let form = Form::new(body);
        form.strict(&["filmId", "title", "description", "duration"]).required(&["filmId", "title"]);
        let film = schema::film_id(&form).unwrap_or_default();
        let fields = json!({
            "name": form.text("title", 1..=140), "description": form.text("description", 0..=10_000),
            "eventDuration": form.integer("duration", 0..=1439),
            "categoryRelatedFields": { "category": "SEANCE_CINE", "visa": film.strip_prefix("visa:") },
        });
        form.finish()?;
        self.cinema.films.insert(film.into(), fields);
        Ok(())
    }

    /// What the app shows of an event, and the API does not.
    pub(super) fn inspect_event(&self, id: i64) -> Outcome {
        let event = self.events.get(&id).ok_or_else(Reply::no_route)?;
        let date = |date: &Date| {
            let mut json = event.date_json(date);
            (json["features"], json["price"]) = (json!(date.features), date.price.into());
            json
        };
        let mut json = event.json(id, self.now());
        json["filmId"] = json!(event.film);
        json["dates"] = event.dates.values().filter(|date| !date.is_deleted).map(date).collect();
        Reply::ok(json)
    }
}
