//! A bookshop: its shelves, its customers, and the job that exports its stock.

use std::collections::{BTreeMap, BTreeSet};

use chrono::TimeDelta;
use fastrand::Rng;
use serde_json::{Value, json};

use super::Trade;
use super::installation::{Installation, Time, Verdict};

const BOOKS: u64 = 14;
/// Some of it is delivered every day, so no two true exports are alike.
const BESTSELLER: u64 = BOOKS;
/// Beneficiaries go for the same few, so that things happen to one book.
const POPULAR: u64 = 5;
/// A dead export must be off sale by then, even if the product runs only once a night.
const DEAD_FOR_GOOD: TimeDelta = TimeDelta::hours(4 * 24);

#[derive(Clone, Debug)]
pub(super) enum Act {
    WalkInSale(u64),
    /// Every copy goes back to the distributor, booked or not.
    Return(u64),
    Delivery(u64, u64),
    NewPrice(u64),
    Booking(u64),
    /// Between the product's poll and its next upsert.
    BookingBeforeAnUpsert(u64),
    /// Of the open bookings, by rank.
    Collection(usize),
    Cancellation(usize),
    CancellationBeforeAnUpsert(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Trouble {
    Dead,
    /// It runs after the product's nightly read.
    Late,
    CutAfter(usize),
    /// The job is dead, but its last file is copied over every night.
    CopiedAgain,
    PriceColumnRenamed,
}

#[derive(Clone, Default)]
struct Export {
    text: String,
    counts: BTreeMap<u64, u64>,
    saved_at: Time,
    /// How many collections had been made when its counts were taken, and when it was saved.
    collections: usize,
    collections_when_saved: usize,
    is_whole: bool,
    has_prices: bool,
    /// When it was last read.
    read_at: Option<Time>,
}

pub(super) struct Bookshop {
    has_a_lease: bool,
    /// Some tills export a line at 0, and some leave it out.
    exports_zeros: bool,
    shelves: BTreeMap<u64, u64>,
    prices: BTreeMap<u64, u64>,
    /// The book of each, in order.
    collections: Vec<u64>,
    trouble: Option<(Trouble, Time)>,
    file: Export,
    late_file: Option<Export>,
    /// The last that the product took for good.
    good: Export,
    was_only_booked: bool,
}

impl Bookshop {
    fn open_bookings(at: &Installation) -> Vec<(u64, u64)> {
        let mut bookings = at.platform.bookings();
        bookings.retain(|booking| booking["status"] == "CONFIRMED");
        bookings.iter().map(|one| (one["id"].as_u64().unwrap(), book(&one["offerEan"]))).collect()
    }

    fn open_booking(at: &Installation, rank: usize) -> Option<(u64, u64)> {
        let open = Self::open_bookings(at);
        open.get(rank % open.len().max(1)).copied()
    }

    fn take_a_copy(&mut self, book: u64) -> bool {
        let copies = self.shelves.entry(book).or_default();
        std::mem::replace(copies, copies.saturating_sub(1)) > 0
    }

    fn count(&self, now: Time) -> Export {
        let trouble = self.trouble.map(|(trouble, _)| trouble);
        let rows = if let Some(Trouble::CutAfter(rows)) = trouble { rows } else { usize::MAX };
        let listed = self.shelves.iter().filter(|(_, copies)| self.exports_zeros || **copies > 0);
        let counts: BTreeMap<_, _> =
            listed.map(|(&book, &copies)| (book, copies)).take(rows).collect();
        let has_prices = trouble != Some(Trouble::PriceColumnRenamed);
        let row = |(book, copies)| {
            format!("{};{copies};{};{}\n", code(book), self.prices[&book], about(book))
        };
        let header =
            format!("EAN;Stock;{};Titre;Support\n", if has_prices { "Prix" } else { "PV magasin" });
        Export {
            text: header + &counts.clone().into_iter().map(row).collect::<String>(),
            counts,
            saved_at: now,
            collections: self.collections.len(),
            collections_when_saved: self.collections.len(),
            is_whole: rows == usize::MAX && has_prices,
            has_prices,
            read_at: None,
        }
    }

    fn save(&mut self, export: Export, at: &Installation) {
        at.save("stock.csv", &export.text);
        self.file =
            Export { saved_at: at.now(), collections_when_saved: self.collections.len(), ..export };
    }

    /// What the last good export counted, less what is booked or was collected since.
    fn left_of(&self, book: u64, open: &[(u64, u64)]) -> u64 {
        let since = self.collections[self.good.collections..].iter();
        let taken = since.chain(open.iter().map(|(_, book)| book)).filter(|&&other| other == book);
        self.good.counts.get(&book).unwrap_or(&0).saturating_sub(taken.count() as u64)
    }

    fn judge_the_sale(&self, at: &Installation) -> Result<(), String> {
        let products = at.platform.list("/public/offers/v1/products?venueId=41", "products");
        let codes = products.iter().map(|product| book(&product["categoryRelatedFields"]["ean"]));
        if codes.collect::<BTreeSet<_>>().len() < products.len() {
            return Err("a reference has two offers".into());
        }
        let on_sale =
            products.iter().filter(|product| product["status"] == "ACTIVE").map(|product| {
                let count = |key| product["stock"][key].as_u64().unwrap();
                let left = count("quantity") - count("bookedQuantity");
                (book(&product["categoryRelatedFields"]["ean"]), (left, count("price") / 100))
            });
        let (on_sale, open) = (BTreeMap::from_iter(on_sale), Self::open_bookings(at));
        let is_dead =
            at.now() - self.good.saved_at.max(at.upset_at) > DEAD_FOR_GOOD && at.has_a_true_clock();
        for book in 0..=BESTSELLER {
            let (offered, price) = on_sale.get(&book).copied().unwrap_or_default();
            let left = if is_dead { 0 } else { self.left_of(book, &open) };
            if offered > left {
                let why =
                    if is_dead { "its export is long dead" } else { "that is all that is left" };
                return Err(format!(
                    "{offered} of book {book} can be booked, and {left} should: {why}"
                ));
            }
            let row =
                format!("{};{};{price};", code(book), self.good.counts.get(&book).unwrap_or(&0));
            if at.is_healthy() && left > 0 && (offered < left || !self.good.text.contains(&row)) {
                return Err(format!(
                    "a healthy shop offers {offered} of {left} of book {book}, at {price}"
                ));
            }
        }
        Ok(())
    }

    fn judge_what_is_told(&self, at: &Installation) -> Result<(), String> {
        let Some((trouble, since)) = self.trouble.filter(|&(_, since)| since > at.upset_at) else {
            return Ok(());
        };
        match trouble {
            Trouble::Dead if at.now() - since > TimeDelta::days(3) && at.has_a_true_clock() => {
                at.was_told(&["stale", "zeroing_near", "zeroed", "held"])
            }
            Trouble::PriceColumnRenamed if !self.file.has_prices && self.file.read_at.is_some() => {
                at.was_told(&["held"])
            }
            _ => Ok(()),
        }
    }
}

impl Trade for Bookshop {
    type Act = Act;
    type Trouble = Trouble;
    const HAS_A_READ_BACK: bool = true;

    fn open(rng: &mut Rng) -> Self {
        Self {
            has_a_lease: rng.u8(..4) == 0,
            exports_zeros: rng.bool(),
            shelves: (0..=BESTSELLER).map(|book| (book, rng.u64(1..=3))).collect(),
            prices: (0..=BESTSELLER).map(|book| (book, rng.u64(5..30))).collect(),
            collections: Vec::new(),
            trouble: None,
            file: Export::default(),
            late_file: None,
            good: Export::default(),
            was_only_booked: false,
        }
    }

    fn settings(&self) -> String {
        let lease = if self.has_a_lease { "\nlease = '3d'" } else { "" };
        format!("[venue.stocks]\npath = 'stock.csv'\nhold_count = 8{lease}")
    }

    fn draw_act(rng: &mut Rng) -> Act {
        let book = if rng.u8(..4) == 0 { rng.u64(..BOOKS) } else { rng.u64(..POPULAR) };
        match rng.u8(..20) {
            0..2 => Act::WalkInSale(book),
            2 => Act::Return(book),
            3..7 => Act::Delivery(book, rng.u64(1..=3)),
            7 => Act::NewPrice(book),
            8..13 => Act::Booking(book),
            13 => Act::BookingBeforeAnUpsert(book),
            14..17 => Act::Collection(rng.usize(..8)),
            17..19 => Act::Cancellation(rng.usize(..8)),
            _ => Act::CancellationBeforeAnUpsert(rng.usize(..8)),
        }
    }

    fn draw_trouble(rng: &mut Rng) -> Trouble {
        let cut = Trouble::CutAfter(rng.usize(1..BOOKS as usize));
        let all = [
            Trouble::Dead,
            Trouble::Dead,
            Trouble::Late,
            cut,
            Trouble::CopiedAgain,
            Trouble::PriceColumnRenamed,
        ];
        rng.choice(all).unwrap()
    }

    fn act(&mut self, act: &Act, at: &mut Installation) {
        if let Some(export) = self.late_file.take() {
            self.save(export, at);
        }
        self.was_only_booked = matches!(act, Act::Booking(_)) && at.is_calm() && !self.has_a_lease;
        match *act {
            Act::WalkInSale(book) => drop(self.take_a_copy(book)),
            Act::Return(book) => drop(self.shelves.insert(book, 0)),
            Act::Delivery(book, copies) => *self.shelves.entry(book).or_default() += copies,
            Act::NewPrice(book) => *self.prices.entry(book).or_default() += 1,
            Act::Booking(book) => {
                at.platform.try_control("book", json!({ "ean": code(book) }));
            }
            Act::BookingBeforeAnUpsert(book) => {
                *self.prices.entry(book).or_default() += 1;
                at.meanwhile(write_of(book), "book", json!({ "ean": code(book) }));
            }
            Act::Collection(rank) => {
                let Some((id, book)) = Self::open_booking(at, rank) else { return };
                if self.take_a_copy(book) {
                    self.collections.push(book);
                    at.platform
                        .control(&format!("bookings/{id}/status"), json!({ "status": "USED" }));
                }
            }
            Act::Cancellation(rank) => {
                let Some((id, _)) = Self::open_booking(at, rank) else { return };
                at.platform.control(&format!("bookings/{id}/cancel"), json!({}));
            }
            Act::CancellationBeforeAnUpsert(rank) => {
                let Some((id, book)) = Self::open_booking(at, rank) else { return };
                self.take_a_copy(book);
                at.meanwhile(write_of(book), &format!("bookings/{id}/cancel"), json!({}));
            }
        }
    }

    fn suffer(&mut self, trouble: Option<&Trouble>, at: &mut Installation) {
        self.trouble = trouble.map(|&trouble| (trouble, at.now()));
    }

    fn export(&mut self, at: &mut Installation) {
        self.was_only_booked = false;
        *self.shelves.entry(BESTSELLER).or_default() += 1;
        if let Some(export) = self.late_file.take() {
            self.save(export, at);
        }
        match self.trouble.map(|(trouble, _)| trouble) {
            Some(Trouble::Dead) => {}
            Some(Trouble::Late) => self.late_file = Some(self.count(at.now())),
            Some(Trouble::CopiedAgain) => self.save(self.file.clone(), at),
            _ => self.save(self.count(at.now()), at),
        }
        if self.trouble.is_some() {
            at.fall_ill();
        }
    }

    fn see_read(&mut self, verdict: Verdict, at: &mut Installation) {
        // A file that this state has never seen is all that it has to go by, copy or not.
        if self.file.read_at.is_none_or(|read| read <= at.upset_at) {
            self.file.collections = self.file.collections_when_saved;
        }
        self.file.read_at = Some(at.now());
        let is_meant = verdict == Verdict::Held && self.file.is_whole && !at.is_healthy();
        if verdict == Verdict::Good || is_meant && at.approve() {
            self.good = self.file.clone();
        }
    }

    fn judge(&mut self, at: &Installation) -> Result<(), String> {
        if at.could_act() {
            self.judge_the_sale(at)?;
        }
        let is_a_write =
            |request: &String| request.starts_with("POST") || request.starts_with("PATCH");
        if self.was_only_booked && at.is_healthy() && at.requests.iter().any(is_a_write) {
            return Err("a booking caused an upsert, which races with the next booking".into());
        }
        self.judge_what_is_told(at)
    }
}

/// Some of the "books" are of a kind that pass Culture's catalogue does not take.
fn kind(book: u64) -> (&'static str, u64) {
    match book {
        1 | 7 => ("DVD", 300_000_000_000),
        3 | 10 => ("Partition", 979_000_000_000),
        _ => ("Livre", 978_200_000_000),
    }
}

fn code(book: u64) -> String {
    adapters::Ean::with_check_digit(kind(book).1 + book).to_string()
}

fn about(book: u64) -> String {
    format!("Titre {book};{}", kind(book).0)
}

fn write_of(book: u64) -> &'static str {
    if kind(book).0 == "Livre" { "POST" } else { "PATCH" }
}

fn book(ean: &Value) -> u64 {
    ean.as_str().unwrap()[9..12].parse().unwrap()
}
