//! What one key's 200 requests a minute are spent on, and how soon a zero gets its own.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use adapters::Ean;
use anyhow::{Context, Result, ensure};
use chrono::{TimeDelta, Utc};
use sandbox::{Options, Sandbox};
use serde_json::{Value, json};

use crate::bench::{BINARY, Bench, Book, books, report};
use crate::network::{configure, siret};

const SHOPS: usize = 300;
const REFERENCES: u64 = 1000;
const SELL_OUTS: usize = 150;
const BETWEEN_SELL_OUTS: Duration = Duration::from_secs(2);

/// The sandbox and the commands, at a time that may be past.
struct Past<'a> {
    bench: &'a Bench,
    sandbox: Sandbox,
    minutes_ago: Arc<AtomicI64>,
}

impl<'a> Past<'a> {
    fn new(bench: &'a Bench, shops: usize) -> Result<Self> {
        let minutes_ago = Arc::new(AtomicI64::new(0));
        let behind = minutes_ago.clone();
        let clock = Arc::new(move || Utc::now() - TimeDelta::minutes(behind.load(Relaxed)));
        let sirets = (0..shops).map(siret).collect();
        let options =
            Options { clock, sirets, requests_per_minute: usize::MAX, ..Options::default() };
        Ok(Self { bench, sandbox: Sandbox::start(options)?, minutes_ago })
    }

    fn go_to(&self, minutes_ago: i64) -> Result<()> {
        self.minutes_ago.store(minutes_ago, Relaxed);
        Ok(fs::write(self.bench.path("clock"), self.now().to_rfc3339())?)
    }

    fn now(&self) -> chrono::DateTime<Utc> {
        Utc::now() - TimeDelta::minutes(self.minutes_ago.load(Relaxed))
    }

    fn export(&self, file: &str, books: impl Iterator<Item = Book>) -> Result<()> {
        self.bench.write_csv(file, books)?;
        Ok(File::open(self.bench.path(file))?.set_modified(self.now().into())?)
    }

    fn sync_and_push(&self) -> Result<()> {
        let run =
            |command| self.bench.run(&["env", "FOURNISSEUR_CLOCK_FILE=clock", BINARY, command]);
        run("sync").and_then(|_| run("push")).map(drop)
    }

    /// Since they were last counted.
    fn requests(&self) -> String {
        let mut counts = BTreeMap::<_, usize>::new();
        for request in self.sandbox.take_requests() {
            let kind = match &request {
                request if request.starts_with("POST") => "upserts",
                request if request.contains("/bookings") => "polls",
                _ => "looks",
            };
            *counts.entry(kind).or_default() += 1;
        }
        Vec::from_iter(counts.iter().map(|(kind, count)| format!("{count} {kind}"))).join(", ")
    }

    fn is_sold_out(&self, shop: usize, ean: Ean) -> bool {
        let target = format!("/public/offers/v1/products/ean?venueId={}&eans={ean}", 41 + shop);
        self.sandbox.call("GET", &target, Value::Null).1["products"][0]["status"] == "SOLD_OUT"
    }
}

fn in_stock(count: u64) -> impl Iterator<Item = Book> {
    books(count).map(|book| Book { quantity: book.quantity + 2, ..book })
}

/// A day of one shop of 30,000 references.
pub(crate) fn requests(bench: &Bench) -> Result<()> {
    let past = Past::new(bench, 1)?;
    configure(bench, (&past.sandbox, 100_000), ["stock.csv".into()].into_iter())?;
    let sell =
        |(n, book): (u64, Book)| Book { quantity: book.quantity - u64::from(n % 150 == 0), ..book };
    let step = |what: &str, minutes_ago, act: &dyn Fn() -> Result<()>| {
        past.go_to(minutes_ago)?;
        act()?;
        past.sync_and_push()?;
        report(what, past.requests());
        anyhow::Ok(())
    };
    let book = || {
        let ean = books(1).next().context("no book")?.ean.to_string();
        ensure!(past.sandbox.call("POST", "/sandbox/book", json!({ "ean": ean })).0 < 300);
        Ok(())
    };
    step("the first push", 1600, &|| past.export("stock.csv", in_stock(30_000)))?;
    step("its confirmation", 1580, &|| Ok(()))?;
    step("an export with 200 changes", 600, &|| {
        past.export("stock.csv", (0..).zip(in_stock(30_000)).map(sell))
    })?;
    step("its confirmation", 580, &|| Ok(()))?;
    step("a booking", 300, &book)?;
    step("the daily read-back", 0, &|| Ok(()))
}

/// The service starts with every poll and every read-back due, and books sell out from then on.
pub(crate) fn sell_out(bench: &Bench) -> Result<()> {
    let (past, file) = (Past::new(bench, SHOPS)?, |shop| format!("{shop}.csv"));
    past.go_to(25 * 60)?;
    (0..SHOPS).try_for_each(|shop| past.export(&file(shop), in_stock(REFERENCES)))?;
    configure(bench, (&past.sandbox, 100_000), (0..SHOPS).map(file))?;
    past.sync_and_push()?;
    past.go_to(0)?;
    past.requests();
    configure(bench, (&past.sandbox, 200), (0..SHOPS).map(file))?;
    let _server = bench.serve(SHOPS)?;

    let (start, ean) = (Instant::now(), books(1).next().context("no book")?.ean);
    let (mut waiting, mut delays) = (Vec::new(), Vec::new());
    while delays.len() < SELL_OUTS {
        let begun = waiting.len() + delays.len();
        if begun < SELL_OUTS && start.elapsed() >= BETWEEN_SELL_OUTS * begun as u32 {
            let shop = begun * 127 % SHOPS;
            let sold = |book: Book| Book {
                quantity: if book.ean == ean { 0 } else { book.quantity },
                ..book
            };
            bench.replace_csv(&file(shop), in_stock(REFERENCES).map(sold))?;
            waiting.push((shop, Instant::now()));
        }
        let done = waiting.extract_if(.., |&mut (shop, _)| past.is_sold_out(shop, ean));
        delays.extend(done.map(|(_, since)| since.elapsed()));
        ensure!(start.elapsed() < Duration::from_mins(20), "gave up waiting");
        std::thread::sleep(Duration::from_millis(100));
    }
    delays.sort();
    let [median, p99, longest] =
        [50, 99, 100].map(|share| delays[(SELL_OUTS * share).div_ceil(100) - 1]);
    report(
        "from the export to 0 at the sandbox",
        format!("median {median:.0?}, p99 {p99:.0?}, longest {longest:.0?}"),
    );
    report(format!("requests in {:.0?}", start.elapsed()), past.requests());
    Ok(())
}
