//! How long pass Culture waits for a ticket, while a shop's million rows are being imported.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use chrono::{TimeDelta, Utc};
use hmac::{Hmac, KeyInit, Mac};
use sandbox::{API_KEY, HMAC_KEY, Options, Sandbox};
use serde_json::{Value, json};
use sha2::Sha256;

use crate::bench::{BINARY, Bench, SIRET, books, report};

const SHOP: &str = "98765432100015";
const FILMS: i64 = 20;
const SHOWINGS: i64 = 500;
/// At rest, then again during imports.
const REQUESTS: usize = 1000;
const BETWEEN_REQUESTS: Duration = Duration::from_millis(10);

pub(crate) fn latency(bench: &Bench) -> Result<()> {
    let sandbox =
        Sandbox::start(Options { requests_per_minute: usize::MAX, ..Options::default() })?;
    let showing = |n: i64| {
        let start = Utc::now() + TimeDelta::hours(24 + n);
        format!("Film {};{};300;Plein 9 / Jeune 5", n % FILMS, start.format("%Y-%m-%dT%H:00Z"))
    };
    bench.write("p.csv", "Titre;Début;Places restantes;Prix", (0..SHOWINGS).map(showing), "")?;
    bench.write_csv("stock.csv", books(1_000_000))?;
    bench.configure(&format!(
        "push = true\nevents = {{ path = 'p.csv', category = 'movie_screening', tickets = true }}\n\
         [[venue]]\nsiret = '{SHOP}'\nbookings = false\nstocks.path = 'stock.csv'\n\
         [passculture]\nurl = '{}'\napi_key = '{API_KEY}'\nhmac_key = '{HMAC_KEY}'\nrequests_per_minute = 100000",
        sandbox.url()
    ))?;
    let server = bench.serve(2)?;
    bench.run(&[BINARY, "ticket", "register", &server.url])?;
    bench.run(&[BINARY, "push", SIRET])?;
    let get = |path: &str| sandbox.call("GET", path, Value::Null).1;
    let event = get("/public/offers/v1/events")["events"][0]["id"].take();
    let dates = get(&format!("/public/offers/v1/events/{event}/dates"))["dates"].take();
    let dates = dates.as_array().filter(|dates| !dates.is_empty()).context("nothing was pushed")?;

    report("a ticket, at rest", spread(book(&server.url, dates)?));

    // Both are written beforehand, so that one import follows another with no pause.
    bench.write_csv("0.csv", books(1_000_000))?;
    bench.write_csv("1.csv", books(1_001_000).skip(1000))?;
    let is_done = AtomicBool::new(false);
    let import = || {
        let mut imports = 0;
        while !is_done.load(Relaxed) {
            imports += 1;
            let export = format!("{}.csv", imports % 2);
            bench.run(&["touch", &export])?;
            bench.run(&["ln", "--force", &export, "stock.csv"])?;
            bench.run(&[BINARY, "sync", SHOP])?;
        }
        anyhow::Ok(imports)
    };
    let (waits, imports) = std::thread::scope(|scope| {
        let imports = scope.spawn(import);
        let waits = book(&server.url, dates);
        is_done.store(true, Relaxed);
        anyhow::Ok((waits?, imports.join().ok().context("the imports failed")??))
    })?;
    report(format!("during {imports} imports of 1,000,000 rows"), spread(waits));
    Ok(())
}

/// Each on a new connection, as pass Culture does.
fn book(service: &str, dates: &[Value]) -> Result<Vec<Duration>> {
    let ask = |date: &Value| {
        let request = json!({
            "booking_creation_date": Utc::now().naive_utc(), "booking_quantity": 1, "offer_name": "Film",
            "offer_price": 500, "stock_id": date["id"], "venue_id": 41,
        });
        let mac =
            Hmac::<Sha256>::new_from_slice(HMAC_KEY.as_bytes())?.chain_update(request.to_string());
        let agent = ureq::Agent::config_builder().proxy(None).build().new_agent();
        let post = agent.post(format!("{service}/tickets/book"));
        let post = post.header("PassCulture-Signature", hex::encode(mac.finalize().into_bytes()));
        std::thread::sleep(BETWEEN_REQUESTS);
        let start = Instant::now();
        let reply =
            post.send(json!(request.to_string()).to_string())?.body_mut().read_to_string()?;
        ensure!(reply.contains("barcode"), "{reply}");
        Ok(start.elapsed())
    };
    dates.iter().cycle().take(REQUESTS).map(ask).collect()
}

fn spread(mut waits: Vec<Duration>) -> String {
    waits.sort();
    let at = |percent: usize| waits[(waits.len() * percent).div_ceil(100) - 1].as_secs_f64() * 1e3;
    format!("median {:.1} ms, p99 {:.1} ms, longest {:.0} ms", at(50), at(99), at(100))
}
