//! What a page costs.

use std::time::{Duration, Instant};

use anyhow::Result;
use chrono::{SecondsFormat, Utc};

use crate::bench::{BINARY, Bench, Book, SIRET, books, report};

/// The first and the last page of 1,000,000 references, in turn, on one connection.
pub(crate) fn position(bench: &Bench) -> Result<()> {
    bench.write_csv("stock.csv", books(1_000_000))?;
    bench.configure("stocks = { path = 'stock.csv', watch = false }")?;
    let server = bench.serve(1)?;
    let since = Utc::now().to_rfc3339_opts(SecondsFormat::Millis, true);
    let sell = |(n, book): (u64, Book)| Book { quantity: book.quantity + n % 2, ..book };
    bench.write_csv("stock.csv", (0..).zip(books(1_000_000)).map(sell))?;
    bench.run(&[BINARY, "sync"])?;

    let agent = ureq::Agent::config_builder().proxy(None).build().new_agent();
    let get = |query: &str| -> Result<Vec<u8>> {
        Ok(agent
            .get(format!("{}/stocks/{SIRET}?{query}", server.url))
            .call()?
            .body_mut()
            .read_to_vec()?)
    };
    for (name, filter, total) in [("full list", "", 1_000_000), ("modifiedSince", &*since, 500_000)]
    {
        let before_last: serde_json::Value = serde_json::from_slice(&get(&format!(
            "modifiedSince={filter}&offset={}",
            total - 1001
        ))?)?;
        let after = before_last["stocks"][0]["ref"].as_str().unwrap_or_default();
        let queries = ["", after].map(|after| format!("modifiedSince={filter}&after={after}"));
        let mut times: [Vec<Duration>; 2] = Default::default();
        for turn in 0..4000 {
            let start = Instant::now();
            get(&queries[turn % 2])?;
            times[turn % 2].push(start.elapsed());
        }
        let [first, last] = times.map(|mut times| {
            times.sort();
            times[times.len() / 2].as_micros()
        });
        report(
            format!("{name}, {} entries", before_last["total"]),
            format!("first page {first} µs, last {last} µs"),
        );
    }
    Ok(())
}
