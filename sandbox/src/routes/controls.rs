//! The sandbox's own routes: the beneficiary, the clock, moderation and faults.

use std::fmt::Write;
use std::time::Duration;

use chrono::TimeDelta;
use serde_json::Value;

use crate::form::Form;
use crate::wire::{Outcome, Reply, Request, id};
use crate::world::World;
use crate::world::event::Moderation;
use crate::world::product::Publication;

const HELP: &str = r#"
POST these, with no key:
  /sandbox/book                    {"ean": "9782000000013"} or {"dateId": 1003, "quantity": 2}
      and, if several offers have the ean: "venueId", "offerId"
      and, if it matters who books: "email", "firstName", "lastName"
      and, for a date with tickets: "mishap": "reply_lost" or "save_fails"
  /sandbox/jobs                    cancels the tickets that were issued and not saved
  /sandbox/bookings/TOKEN/cancel   as the beneficiary
  /sandbox/bookings/TOKEN/status   {"status": "REIMBURSED"}
  /sandbox/advance                 {"hours": 264}; or minutes
  /sandbox/catalogue               {"9782000000020": "notFound"}; or subcategoryNotAllowed, notCompliantWithCgu, available
  /sandbox/titles                  {"9782000000013": "Le Môle"} for the offers that are yet to be made
  /sandbox/films                   {"filmId": "visa:990001", "title": "Le Phare"}; and perhaps "description", "duration"
  /sandbox/offers                  {"venueId": 41, "ean": "3000000000017", "category": "SUPPORT_PHYSIQUE_FILM", "name": "…", "price": 1500, "quantity": 2} as the shop
  /sandbox/offers/ID/moderate      {"status": "REJECTED"}; or INACTIVE, ACTIVE; PENDING for an event; UNDER_REVIEW or HIDDEN for a school offer
  /sandbox/offers/ID/edit          {"externalTicketOfficeUrl": "https://…", "bookingAllowedDatetime": "…"} as the shop
  /sandbox/settings                {"jobDelaySeconds": 30, "businessClosed": true}
      or {"ticketTimeoutSeconds": 8, "linkedToCinemaSystem": true}
  /sandbox/faults                  [{"fault": "lost_reply", "on": "POST /public", "after": 0, "times": 1, "seconds": 2}]
      too_many_requests, server_error, late_error, lost_reply, lost_request, delay, slow_reply, lost_job, overtaken_job
      or, to act just before a request: {"fault": "meanwhile", "on": "POST /public", "control": "book", "body": {…}}

GET this, with no key:
  /sandbox/events/ID               the event with its filmId, and its dates with their features and the price charged
"#;

impl World {
    pub(super) fn control(&mut self, path: &[&str], Request { body, .. }: &Request) -> Outcome {
        let malformed = |error: serde_json::Error| Reply::bad("global", &error.to_string());
        let span = |key: &str, most: i64| body[key].as_i64().map(|count| count.clamp(0, most));
        match path {
            ["book"] => return self.book(body),
            ["bookings", token, "cancel"] => {
                let index = self.booking(token)?;
                self.bookings[index].require_confirmed()?;
                self.cancel(index);
            }
            ["bookings", token, "status"] => {
                let index = self.booking(token)?;
                let status = body["status"].as_str();
                self.set_status(index, status.ok_or(Reply::bad("status", "field required"))?);
            }
            ["advance"] => {
                self.ahead += TimeDelta::hours(span("hours", 100_000).unwrap_or(0));
                self.ahead += TimeDelta::minutes(span("minutes", 100_000).unwrap_or(0));
            }
            ["catalogue"] => self.products.catalogue.extend(
                serde_json::from_value::<std::collections::BTreeMap<_, _>>(body.clone())
                    .map_err(malformed)?,
            ),
            ["titles"] => self.products.titles.extend(
                serde_json::from_value::<std::collections::BTreeMap<_, _>>(body.clone())
                    .map_err(malformed)?,
            ),
            ["films"] => self.add_film(body)?,
            ["offers"] => return self.create_by_hand(body),
            ["offers", offer, "moderate"] => self.moderate(id(offer)?, &body["status"]),
            ["offers", offer, "edit"] => self.edit_by_hand(id(offer)?, body)?,
            ["settings"] => {
                self.jobs.delay =
                    span("jobDelaySeconds", 86_400).map_or(self.jobs.delay, TimeDelta::seconds);
                self.ticketing.timeout = span("ticketTimeoutSeconds", 600)
                    .map_or(self.ticketing.timeout, |span| {
                        Duration::from_secs(span.unsigned_abs())
                    });
                self.cinema.is_linked_to_a_system = (body["linkedToCinemaSystem"].as_bool())
                    .unwrap_or(self.cinema.is_linked_to_a_system);
                self.is_business_closed =
                    body["businessClosed"].as_bool().unwrap_or(self.is_business_closed);
            }
            ["faults"] => {
                self.faults.0 = serde_json::from_value(body.clone()).map_err(malformed)?
            }
            _ => return Err(Reply::no_route()),
        }
        Reply::done()
    }

    /// By its countermark, or by the id that the list gives.
    pub(super) fn booking(&self, name: &str) -> Result<usize, Reply> {
        let by_id = self.bookings.iter().position(|booking| booking.id.to_string() == name);
        by_id.map_or_else(|| self.booking_of_token(name), Ok)
    }

    fn edit_by_hand(&mut self, id: i64, body: &Value) -> Result<(), Reply> {
        let form = Form::new(body);
        let publication = Publication::read(&form, self.now());
        form.finish()?;
        self.products.get_mut(id).ok_or_else(Reply::no_route)?.publication = publication;
        Ok(())
    }

    fn moderate(&mut self, id: i64, status: &Value) {
        let now = self.now();
        if let Some(product) = self.products.get_mut(id) {
            product.is_rejected = status == "REJECTED";
            product.publication.from = (status != "INACTIVE").then_some(now);
        }
        self.events.entry(id).and_modify(|event| {
            event.moderation = match status.as_str() {
                Some("REJECTED") => Moderation::Rejected,
                Some("PENDING") => Moderation::Pending,
                _ => Moderation::Approved,
            };
            event.is_published = status != "INACTIVE";
        });
        self.school_offers.entry(id).and_modify(|offer| {
            offer.moderation = status.as_str().filter(|s| *s != "ACTIVE").map(String::from)
        });
    }

    /// What is on sale, for a person.
    pub(super) fn overview(&self) -> Outcome {
        const SHOWN: usize = 30;
        let left = |left: Option<i64>| left.map_or("unlimited".into(), |left| left.to_string());
        let (mut page, now) =
            (format!("pass Culture sandbox, {}\n", self.now().format("%F %R UTC")), self.now());
        let mut list = |title: &str, count: usize, lines: &mut dyn Iterator<Item = String>| {
            let _ = writeln!(page, "\n{title}: {count}");
            page.extend(lines.take(SHOWN).map(|line| format!("  {line}\n")));
        };
        let mut products = self.products.by_ean().map(|product| {
            let (venue, ean) = (product.location.venue, &product.ean);
            format!(
                "{ean}  venue {venue}  offer {}  {} cents  {} left  {}",
                product.id,
                product.price,
                left(product.left()),
                product.status(now)
            )
        });
        list("Products", self.products.all().len(), &mut products);
        let dates = self
            .events
            .values()
            .flat_map(|event| event.dates.values().map(move |date| (event, date)));
        let mut dates: Vec<_> =
            dates.filter(|(_, date)| !date.is_deleted && date.start > now).collect();
        dates.sort_by_key(|(_, date)| date.start);
        let mut lines = dates.iter().map(|(event, date)| {
            let (name, tariff) = (
                event.text("name").unwrap_or_default(),
                &event.price_categories[&date.price_category]["label"],
            );
            format!(
                "dateId {}  {}  {name}  {tariff}  {} left",
                date.stock.id,
                date.start.format("%F %R"),
                left(date.stock.left())
            )
        });
        list("Dates to come", dates.len(), &mut lines);
        list(
            "Bookings",
            self.bookings.len(),
            &mut self
                .bookings
                .iter()
                .rev()
                .map(|b| format!("{}  {}  {}", b.token, b.name, b.status)),
        );
        let mut offers = self
            .school_offers
            .iter()
            .map(|(id, offer)| format!("{id}  {}  {}", offer.fields["name"], offer.status(now)));
        list("School offers", self.school_offers.len(), &mut offers);
        Reply::ok(
            format!("{page}{HELP}\nEd25519 key of notifications: {}\n", crate::ed25519_key())
                .into(),
        )
    }
}
