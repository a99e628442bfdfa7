//! All the state, and the way from a request to its handler.

use std::collections::BTreeMap;

use chrono::TimeDelta;
use serde_json::{Value, json};

use crate::Options;
use crate::bookings::Booking;
use crate::events::Event;
use crate::faults::Faults;
use crate::form::Form;
use crate::notifications::Message;
use crate::products::Products;
use crate::school::SchoolOffer;
use crate::wire::{Outcome, Reply, Request, Time, id, require};

const FIRST_VENUE: i64 = 41;

pub(crate) struct World {
    pub(crate) options: Options,
    /// How far `/sandbox/advance` has put the clock forward.
    pub(crate) ahead: TimeDelta,
    last_id: i64,
    pub(crate) products: Products,
    pub(crate) events: BTreeMap<i64, Event>,
    pub(crate) bookings: Vec<Booking>,
    pub(crate) school_offers: BTreeMap<i64, SchoolOffer>,
    /// By venue; the provider's own is under `None`.
    pub(crate) notification_urls: BTreeMap<Option<i64>, String>,
    pub(crate) outbox: Vec<Message>,
    pub(crate) faults: Faults,
    pub(crate) is_business_closed: bool,
    /// Each request to the API, with its time.
    pub(crate) log: Vec<(Time, String)>,
}

impl World {
    pub(crate) fn new(options: Options) -> Self {
        Self {
            options,
            ahead: TimeDelta::zero(),
            last_id: 1000,
            products: Products::default(),
            events: BTreeMap::new(),
            bookings: Vec::new(),
            school_offers: BTreeMap::new(),
            notification_urls: BTreeMap::new(),
            outbox: Vec::new(),
            faults: Faults::default(),
            is_business_closed: false,
            log: Vec::new(),
        }
    }

    pub(crate) fn now(&self) -> Time {
        (self.options.clock)() + self.ahead
    }

    pub(crate) fn next_id(&mut self) -> i64 {
        self.last_id += 1;
        self.last_id
    }

    pub(crate) fn has_venue(&self, id: i64) -> bool {
        (FIRST_VENUE..).take(self.options.sirets.len()).any(|known| known == id)
    }

    pub(crate) fn linked(&self, venue: Option<i64>) -> Result<i64, Reply> {
        venue
            .filter(|&id| self.has_venue(id))
            .ok_or_else(|| Reply::bare(404, "global", "Venue cannot be found"))
    }

    pub(crate) fn handle(&mut self, request: &Request) -> Reply {
        self.run_jobs();
        self.age_bookings();
        let path: Vec<_> = request.path.split('/').skip(1).collect();
        let outcome = match (&*request.method, &path[..]) {
            ("GET", [""]) => self.overview(),
            ("POST", ["sandbox", rest @ ..]) => self.control(rest, request),
            ("GET", ["public", "offers", "v1", "venues", siret]) => self.venue(siret),
            (_, ["public", "providers", "v1", rest @ ..]) => self.provider(rest, request),
            (_, ["public", "offers", "v1", "products", rest @ ..]) => {
                self.product_routes(rest, request)
            }
            (_, ["public", "offers", "v1", "events", rest @ ..]) => {
                self.event_routes(rest, request)
            }
            (_, ["public", "bookings", "v1", rest @ ..]) => self.booking_routes(rest, request),
            (_, ["bookings", "token", token]) if self.options.legacy => {
                self.legacy_route(token, request)
            }
            (_, ["v2", "collective", rest @ ..]) => self.school_routes(rest, request),
            _ => Err(Reply::no_route()),
        };
        outcome.unwrap_or_else(|refusal| refusal)
    }

    fn venue(&self, siret: &str) -> Outcome {
        require(
            siret.len() == 14 && siret.bytes().all(|c| c.is_ascii_digit()),
            "siret",
            "string does not match regex",
        )?;
        let id = self.linked(
            (FIRST_VENUE..)
                .zip(&self.options.sirets)
                .find(|(_, known)| *known == siret)
                .map(|(id, _)| id),
        )?;
        Reply::ok(json!({
            "id": id, "siret": siret, "siretComment": null, "legalName": format!("Lieu {id}"), "publicName": null,
            "createdDatetime": "2024-02-01T09:30:00.120000Z", "activityDomain": "OTHER", "location": { "type": "physical" },
            "accessibility": crate::events::ACCESSIBILITY.map(|key| (key.to_owned(), Value::Null)).into_iter().collect::<serde_json::Map<_, _>>(),
            "notificationUrl": self.notification_urls.get(&Some(id)), "bookingUrl": null, "cancelUrl": null,
        }))
    }

    fn provider(&mut self, path: &[&str], request: &Request) -> Outcome {
        let venue = match (&*request.method, path) {
            ("GET" | "PATCH", ["provider"]) => None,
            ("PATCH", ["venues", venue]) => Some(id(venue)?),
            _ => return Err(Reply::no_route()),
        };
        if request.method == "PATCH" {
            let form = Form::new(&request.body);
            form.strict(&["notificationUrl", "bookingUrl", "cancelUrl"]);
            let url = form.text("notificationUrl", 1..=2083);
            form.check(
                url.is_none_or(|url| url.starts_with("http://") || url.starts_with("https://")),
                "notificationUrl",
                "invalid URL",
            );
            form.finish()?;
            venue.map(|id| self.linked(Some(id))).transpose()?;
            match url {
                Some(url) => drop(self.notification_urls.insert(venue, url.into())),
                None => self
                    .notification_urls
                    .retain(|key, _| *key != venue || !form.has("notificationUrl")),
            }
        }
        let url = self.notification_urls.get(&None);
        let provider = json!({ "id": 9, "name": "Sandbox", "logoUrl": null, "notificationUrl": url, "bookingUrl": null, "cancelUrl": null });
        if venue.is_some() { Reply::done() } else { Reply::ok(provider) }
    }

    /// The key, then the gateway's limit.
    pub(crate) fn admit(
        &mut self,
        request: &Request,
        authorization: Option<&str>,
    ) -> Result<(), Reply> {
        let now = self.now();
        self.log.push((now, format!("{} {}", request.method, request.path)));
        if !request.path.starts_with("/bookings/")
            && authorization != Some(&format!("Bearer {}", crate::API_KEY))
        {
            return Err(Reply::bare(401, "auth", "API key required"));
        }
        let recent = self.log.iter().rev().take_while(|(at, _)| now - *at < TimeDelta::minutes(1));
        if recent.take(self.options.requests_per_minute.saturating_add(1)).count()
            > self.options.requests_per_minute
        {
            return Err(Reply { status: 429, body: "Too many requests".into() });
        }
        Ok(())
    }
}
