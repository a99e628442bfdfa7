//! What the service takes, for one shop and for a network.

use std::fs;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use crate::bench::{Bench, Book, SIRET, books, get, median, report, wait_until};
use crate::wrk;

const VENUES: usize = 1000;
/// The venues share this many files, so that they can be made to read by turns.
const FILES: usize = 5;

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

pub(crate) fn network(bench: &Bench) -> Result<()> {
    let siret = |venue| 10_000_000_000_000 + venue;
    let venue = |venue| {
        let (siret, file) = (siret(venue), venue % FILES);
        format!("[[venue]]\nsiret = '{siret}'\nstocks = {{ path = '{file}.csv', settle = '2s' }}\n")
    };
    let restock = |file: usize, more: u64| -> Result<()> {
        let restocked = |book: Book| Book { quantity: book.quantity + more, ..book };
        bench.replace_csv(&format!("{file}.csv"), books(30_000).map(restocked))
    };
    fs::write(bench.path("fournisseur.toml"), (0..VENUES).map(venue).collect::<String>())?;
    (0..FILES).try_for_each(|file| restock(file, 0))?;
    let start = Instant::now();
    drop(bench.serve(VENUES)?);
    report(
        "first read of 1,000 venues of 30,000 references",
        format!("{:.0} s", start.elapsed().as_secs_f64()),
    );

    // So that the reads at start all publish.
    (0..FILES).try_for_each(|file| restock(file, 1))?;
    let start = Instant::now();
    let server = bench.serve(0)?;
    let page = |venue| format!("{}/stocks/{}", server.url, siret(venue));
    get(&page(VENUES - 1))?;
    let first = start.elapsed().as_secs_f64();
    (0..VENUES).try_for_each(|venue| get(&page(venue)).map(drop))?;
    report(
        "restart",
        format!(
            "first page in {first:.1} s, one of every venue in {:.1} s",
            start.elapsed().as_secs_f64()
        ),
    );

    wait_until(|| bench.reads() >= VENUES)?;
    let [mut rest, mut busy] = [[0.0; FILES]; 2];
    for (file, (rest, busy)) in rest.iter_mut().zip(&mut busy).enumerate() {
        *rest = wrk::run(&page(0), &[])?.p99_ms;
        let before = bench.reads();
        restock(file, 2)?;
        wait_until(|| bench.reads() > before)?;
        *busy = wrk::run(&page(0), &[])?.p99_ms;
        let have_ended = || bench.reads() >= before + VENUES / FILES;
        ensure!(!have_ended(), "the imports ended before the measure did");
        wait_until(have_ended)?;
    }
    let [rest, busy] = [rest, busy].map(median);
    report("p99 of a page", format!("{rest:.1} ms at rest, {busy:.1} ms during imports"));
    (0..VENUES).try_for_each(|venue| get(&page(venue)).map(drop))?;
    report(
        "memory",
        format!("{:.0} MB, peak {:.0} MB", server.memory("VmRSS")?, server.memory("VmHWM")?),
    );
    report("idle", format!("{:.1}% of a core", server.cpu_over(Duration::from_secs(5))?));
    Ok(())
}
