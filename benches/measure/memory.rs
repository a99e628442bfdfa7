//! What the service takes for one shop.

use std::time::Duration;

use anyhow::Result;

use crate::bench::{Bench, SIRET, books, get, report, wait_until};

pub(crate) fn shop(bench: &Bench) -> Result<()> {
    bench.write_csv("stock.csv", books(100_000))?;
    bench.configure("stocks = { path = 'stock.csv', settle = '100ms' }")?;
    let server = bench.serve(1)?;
    for night in 1..=5 {
        bench.replace_csv("stock.csv", books(100_000 + night).skip(night as usize))?;
        wait_until(|| bench.reads() > night as usize)?;
        (0..100).try_for_each(|page| {
            get(&format!("{}/stocks/{SIRET}?offset={page}000", server.url)).map(drop)
        })?;
    }
    let idle = server.cpu_over(Duration::from_secs(10))?;
    let (resident, peak) = (server.memory("VmRSS")?, server.memory("VmHWM")?);
    report(
        "100,000 references, after 6 reads and 5 crawls",
        format!("{resident:.0} MB at rest, peak {peak:.0} MB"),
    );
    report("idle", format!("{idle:.1}% of a core"));
    Ok(())
}
