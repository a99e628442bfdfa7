//! Tickets: the sandbox asks the real service for them, as pass Culture would.

mod door;
mod film_pages;
mod moving;
mod sale;

use std::ops::Deref;

use hmac::{Hmac, KeyInit, Mac};
use serde_json::{Value, json};
use sha2::Sha256;

use crate::support::*;

const HEADER: &str = "Titre;Début;Places restantes;Prix";
const TWO_TARIFFS: &str = "Plein 9 / Jeune 5";

/// A cinema whose service is running, and is registered for tickets.
struct BoxOffice {
    daemon: Daemon,
    cinema: Cinema,
}

impl Deref for BoxOffice {
    type Target = Cinema;

    fn deref(&self) -> &Cinema {
        &self.cinema
    }
}

fn row(title: &str, when: &str, seats: u32) -> String {
    format!("{title};{when};{seats};{TWO_TARIFFS}")
}

impl BoxOffice {
    /// With `Aube` on the 20th at 18:00.
    fn of(seats: u32) -> Self {
        Self::open("", "tickets = true", &[HEADER, &row("Aube", "20@18h", seats)])
    }

    /// `top` goes at the top of the configuration, and `events` under `[venue.events]`.
    fn open(top: &str, events: &str, export: &[&str]) -> Self {
        let cinema =
            Cinema::new(&format!("duo = true\nwatch = false\nschedule = '0 0 1 1 *'\n{events}"));
        let keys = format!(
            "{top}\n[console]\nlisten = '127.0.0.1:0'\n[passculture]\nhmac_key = '{}'",
            sandbox::HMAC_KEY
        );
        cinema.site.reconfigure("[passculture]", &keys);
        cinema.save(export);
        let office = Self { daemon: cinema.site.serve(), cinema };
        office.register();
        office
    }

    fn register(&self) {
        self.site.run(&format!("ticket register {}", self.daemon.url)).exits(0);
        self.push();
    }

    /// Starts the service again, after `meanwhile`.
    fn restart(&mut self, meanwhile: impl FnOnce(&Site)) {
        self.daemon.stop();
        meanwhile(&self.cinema.site);
        self.daemon = self.site.serve();
        self.register();
    }

    /// The dates of the offers that have tickets, or of the others: by title, start and price.
    fn dates_with(&self, has_ticket: bool) -> Vec<Value> {
        let events =
            self.platform.events().into_iter().filter(|one| one["hasTicket"] == has_ticket);
        let dates = |event: Value| {
            self.platform.list(&format!("/public/offers/v1/events/{}/dates?", event["id"]), "dates")
        };
        events.flat_map(dates).collect()
    }

    /// What a beneficiary gets for a date: barcodes, or nothing.
    fn try_to_book(&self, date: &Value, more: Value) -> Option<Value> {
        let mut booking = json!({ "dateId": date["id"], "firstName": "Zoé", "lastName": "=Essai" });
        booking.as_object_mut().unwrap().extend(more.as_object().cloned().unwrap_or_default());
        let url = format!("{}/sandbox/book", self.platform.url());
        let reply = Reply::to("POST", &url, &[], &booking.to_string());
        (reply.status == 200).then(|| reply.json(200))
    }

    /// At the first tariff of the first showing.
    #[track_caller]
    fn buy(&self, more: Value) -> Value {
        self.try_to_book(&self.dates_with(true)[0], more).unwrap()
    }

    /// Books seat by seat wherever one can, and gives how many were had.
    fn sell_out(&self) -> usize {
        let dates = [self.dates_with(false), self.dates_with(true)].concat();
        let sold =
            |date| (0..100).take_while(|_| self.try_to_book(date, json!({})).is_some()).count();
        dates.iter().map(sold).sum()
    }

    /// Lets time pass, and has the bookings polled and the programme pushed.
    fn later(&self, span: &str) {
        self.site.wait(span);
        self.site.run("booking list").exits(0);
        self.push();
    }

    /// A request as the reference describes it, by the `rank`th person, at one and the same instant.
    fn request(&self, date: &Value, rank: usize, seats: u32) -> Value {
        json!({
            "booking_creation_date": "2031-03-14T10:01:00.250000", "booking_quantity": seats, "offer_name": "Aube",
            "offer_price": 500, "price_category_label": "Jeune", "stock_id": date["id"],
            "stock_id_at_provider": date["idAtProvider"], "user_email": format!("{rank}@example.org"),
            "user_first_name": "Zoé", "user_last_name": "Essai", "venue_id": 41,
        })
    }
}

fn post_signed(service: &str, route: &str, message: &Value, key: &str) -> Reply {
    let text = message.to_string();
    let mac = Hmac::<Sha256>::new_from_slice(key.as_bytes()).unwrap().chain_update(&text);
    let signature = hex::encode(mac.finalize().into_bytes());
    let headers = [("PassCulture-Signature", &*signature)];
    Reply::to("POST", &format!("{service}/tickets/{route}"), &headers, &json!(text).to_string())
}

fn post(service: &Daemon, route: &str, message: &Value) -> Reply {
    post_signed(&service.url, route, message, sandbox::HMAC_KEY)
}

fn barcode(booking: &Value) -> &str {
    booking["barcodes"][0].as_str().unwrap()
}
