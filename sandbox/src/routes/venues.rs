//! The venues that are linked to the key, and the URLs at which the provider is called.

use std::collections::BTreeMap;

use reqwest::Url;
use serde_json::{Value, json};

use crate::form::Form;
use crate::wire::{Outcome, Reply, Request, id, require};
use crate::world::World;
use crate::world::offer::ACCESSIBILITY;
use crate::world::ticketing::Urls;

/// What a PATCH leaves in `key`: absent keeps, and null clears.
fn patched_url(form: &Form, key: &str, kept: Option<&String>) -> Option<String> {
    let url = form.text(key, 1..=2083);
    let is_valid = |url: &str| {
        (url.starts_with("http://") || url.starts_with("https://")) && Url::parse(url).is_ok()
    };
    form.check(url.is_none_or(is_valid), key, "invalid URL");
    if form.has(key) { url.map(String::from) } else { kept.cloned() }
}

impl World {
    pub(super) fn venue(&self, siret: &str) -> Outcome {
        let ridet = siret.strip_prefix("NC").and_then(|rest| rest.strip_suffix("XX"));
        require(
            siret.len() == 14 && ridet.unwrap_or(siret).bytes().all(|c| c.is_ascii_digit()),
            "siret",
            "string does not match regex",
        )?;
        Reply::ok(self.venue_json(siret)?)
    }

    /// A bare array, with each company's venues under it.
    pub(super) fn offerer_venues(&self) -> Outcome {
        let mut companies = BTreeMap::<_, Vec<_>>::new();
        for siret in &self.options.sirets {
            if let Ok(venue) = self.venue_json(siret) {
                companies.entry(siret.get(..9).unwrap_or(siret)).or_default().push(venue);
            }
        }
        let company = |((siren, venues), id): ((&str, Vec<Value>), i64)| {
            let offerer = json!({
                "id": id, "name": format!("Structure {id}"), "siren": siren,
                "createdDatetime": "2024-02-01T09:00:00Z", "allowedOnAdage": true,
            });
            json!({ "offerer": offerer, "venues": venues })
        };
        Reply::ok(Value::Array(companies.into_iter().zip(1..).map(company).collect()))
    }

    fn venue_json(&self, siret: &str) -> Result<Value, Reply> {
        let id = self.linked(self.venue_of(siret))?;
        let urls = self.ticketing.urls.get(&Some(id));
        Ok(json!({
            "id": id, "siret": siret, "siretComment": null, "legalName": format!("Lieu {id}"), "publicName": null,
            "createdDatetime": "2024-02-01T09:30:00.120000Z", "activityDomain": "OTHER", "location": { "type": "physical" },
            "accessibility": ACCESSIBILITY.map(|key| (key.to_owned(), Value::Null)).into_iter().collect::<serde_json::Map<_, _>>(),
            "notificationUrl": self.notification_urls.get(&Some(id)),
            "bookingUrl": urls.map(|urls| &urls.booking), "cancelUrl": urls.map(|urls| &urls.cancel),
        }))
    }

    pub(super) fn provider(&mut self, path: &[&str], request: &Request) -> Outcome {
        let venue = match (&*request.method, path) {
            ("GET" | "PATCH", ["provider"]) => None,
            ("PATCH", ["venues", venue]) => Some(id(venue)?),
            _ => return Err(Reply::no_route()),
        };
        if request.method == "PATCH" {
            self.set_urls(venue, &request.body)?;
        }
        let urls = self.ticketing.urls.get(&None);
        let provider = json!({
            "id": 9, "name": "Sandbox", "logoUrl": null, "notificationUrl": self.notification_urls.get(&None),
            "bookingUrl": urls.map(|urls| &urls.booking), "cancelUrl": urls.map(|urls| &urls.cancel),
        });
        if venue.is_some() { Reply::done() } else { Reply::ok(provider) }
    }

    fn set_urls(&mut self, venue: Option<i64>, body: &Value) -> Result<(), Reply> {
        let (form, kept) = (Form::new(body), self.ticketing.urls.get(&venue));
        form.strict(&["notificationUrl", "bookingUrl", "cancelUrl"]);
        let notification =
            patched_url(&form, "notificationUrl", self.notification_urls.get(&venue));
        let booking = patched_url(&form, "bookingUrl", kept.map(|urls| &urls.booking));
        let cancel = patched_url(&form, "cancelUrl", kept.map(|urls| &urls.cancel));
        form.finish()?;
        venue.map(|id| self.linked(Some(id))).transpose()?;
        let refuse = |text| Err(Reply::bad("ticketing_urls", text));
        match (booking, cancel) {
            (Some(booking), Some(cancel)) => {
                self.ticketing.urls.insert(venue, Urls { booking, cancel })
            }
            (None, None) if kept.is_some() && self.needs_urls_of(venue) => {
                return refuse("Dates with tickets still depend on these URLs");
            }
            (None, None) => self.ticketing.urls.remove(&venue),
            _ => return refuse("`bookingUrl` and `cancelUrl` are set and cleared together"),
        };
        match notification {
            Some(url) => self.notification_urls.insert(venue, url),
            None => self.notification_urls.remove(&venue),
        };
        Ok(())
    }

    /// Whether a date with tickets lies ahead that has no URLs but those of this level.
    fn needs_urls_of(&self, level: Option<i64>) -> bool {
        let (now, urls) = (self.now(), &self.ticketing.urls);
        let has_no_other = |venue| {
            [Some(venue), None].into_iter().filter(|one| urls.contains_key(one)).eq([level])
        };
        (self
            .events
            .values()
            .filter(|event| event.has_ticket() && has_no_other(event.location.venue)))
        .flat_map(|event| event.dates.values())
        .any(|date| !date.is_deleted && date.start > now)
    }
}
