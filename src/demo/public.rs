//! pass Culture and its beneficiaries, as the sandbox plays them.

use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use chrono::TimeDelta;
use language::message;
use sandbox::{Options, Sandbox};
use serde_json::{Map, Value, json};

use super::venues::{FILMS, books};
use crate::clock::Clock;
use crate::error::{Result, ensure};

const SHOP: i64 = 41;
/// The days ago on which books were booked, and then collected.
const PAST: std::ops::RangeInclusive<i64> = 13..=84;
const PATIENCE: Duration = Duration::from_secs(120);

pub(super) struct Public {
    sandbox: Sandbox,
    /// By the sandbox's clock, while the past is being played.
    days_ago: Arc<AtomicI64>,
}

/// To try at the till, and at the door.
pub(crate) struct Codes {
    pub(crate) countermark: String,
    pub(crate) barcode: String,
}

impl Public {
    /// With the last weeks already behind it. `service` is where tickets are to be asked for.
    pub(super) fn gather(clock: &Clock, service: SocketAddr) -> Result<Self> {
        let (days_ago, clock) = (Arc::new(AtomicI64::new(*PAST.end())), clock.clone());
        let behind = days_ago.clone();
        let clock = Arc::new(move || clock.now() - TimeDelta::days(behind.load(Relaxed)));
        let options = Options { clock, requests_per_minute: usize::MAX, ..Options::default() };
        let public = Self { sandbox: Sandbox::start(options)?, days_ago };

        let [book, cancel] =
            ["book", "cancel"].map(|route| format!("http://{service}/tickets/{route}"));
        public.call(
            "PATCH",
            "/public/providers/v1/provider",
            json!({ "bookingUrl": book, "cancelUrl": cancel }),
        )?;
        for (title, visa, ..) in FILMS {
            public.control("films", json!({ "filmId": format!("visa:{visa}"), "title": title }))?;
        }
        let titles: Map<_, _> =
            books().map(|book| (book.ean.to_string(), book.title.into())).collect();
        public.control("titles", titles.into())?;
        public.play_the_past()?;
        Ok(public)
    }

    pub(super) fn sandbox(&self) -> &Sandbox {
        &self.sandbox
    }

    fn play_the_past(&self) -> Result<()> {
        let on_sale: Vec<_> = books().filter(|book| book.copies > 2).collect();
        let lines = on_sale.iter().map(|book| {
            json!({ "ean": book.ean.to_string(), "stock": { "price": book.price, "quantity": 100 } })
        });
        let upsert = json!({ "location": { "type": "physical", "venueId": SHOP }, "products": Value::from_iter(lines) });
        self.call("POST", "/public/offers/v1/products/ean", upsert)?;
        let mut next = on_sale.iter().cycle();
        let mut book_on = |days_ago, count| {
            self.days_ago.store(days_ago, Relaxed);
            let booked = next.by_ref().take(count);
            booked
                .map(|book| self.book(json!({ "ean": book.ean.to_string() })))
                .collect::<Result<Vec<_>>>()
        };
        for day in PAST.rev() {
            for booking in book_on(day, (day * day % 7 % 3) as usize)? {
                let route = format!("bookings/{}/status", text(&booking["token"]));
                self.control(&route, json!({ "status": "USED" }))?;
            }
        }
        [(8, 1), (3, 2), (0, 1)]
            .into_iter()
            .try_for_each(|(day, count)| book_on(day, count).map(drop))
    }

    /// Blocks until the service has put every film on sale.
    pub(super) fn book_today(&self) -> Result<Codes> {
        let started = Instant::now();
        let dates = loop {
            let dates = self.first_dates()?;
            if dates.len() == FILMS.len() {
                break dates;
            }
            ensure!(started.elapsed() < PATIENCE, "demo_not_on_sale");
            std::thread::sleep(Duration::from_millis(100));
        };
        let mut barcodes = Vec::new();
        for (date, quantity) in dates.iter().flat_map(|date| [(date, 1), (date, 2)]) {
            // It is refused while that offer is still being written.
            let booking = loop {
                match self.book(json!({ "dateId": date["id"], "quantity": quantity })) {
                    Err(_) if started.elapsed() < PATIENCE => {
                        std::thread::sleep(Duration::from_millis(100))
                    }
                    outcome => break outcome?,
                }
            };
            barcodes.push(text(&booking["barcodes"][0]));
        }
        let ean = books().next().map(|book| book.ean.to_string());
        let countermark = text(&self.book(json!({ "ean": ean }))?["token"]);
        Ok(Codes { countermark, barcode: barcodes.into_iter().next().unwrap_or_default() })
    }

    /// Of each film that is on sale, the soonest first.
    fn first_dates(&self) -> Result<Vec<Value>> {
        let start = |date: &Value| text(&date["beginningDatetime"]);
        let mut first = Vec::new();
        for event in self.list("/public/offers/v1/events", "events")? {
            let dates =
                self.list(&format!("/public/offers/v1/events/{}/dates", event["id"]), "dates")?;
            first.extend(dates.into_iter().min_by_key(start).filter(|date| date["quantity"] != 0));
        }
        first.sort_by_key(start);
        Ok(first)
    }

    fn book(&self, what: Value) -> Result<Value> {
        self.control("book", what)
    }

    fn list(&self, target: &str, name: &str) -> Result<Vec<Value>> {
        Ok(serde_json::from_value(self.call("GET", target, Value::Null)?[name].take())?)
    }

    fn control(&self, route: &str, body: Value) -> Result<Value> {
        self.call("POST", &format!("/sandbox/{route}"), body)
    }

    fn call(&self, method: &str, target: &str, body: Value) -> Result<Value> {
        match self.sandbox.call(method, target, body) {
            (200..300, reply) => Ok(reply),
            (_, reply) => Err(message!("demo_refused", target, reply = reply.to_string()).into()),
        }
    }
}

fn text(value: &Value) -> String {
    value.as_str().unwrap_or_default().into()
}
