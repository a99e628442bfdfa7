//! What the service takes for a thousand shops, all pushed on one key.

use std::fs;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use sandbox::{API_KEY, Options, Sandbox};

use crate::bench::{BINARY, Bench, Book, Server, books, get, report, time_to_get, wait_until};

const VENUES: usize = 1000;
const REFERENCES: u64 = 30_000;

pub(crate) fn siret(venue: usize) -> String {
    (10_000_000_000_000 + venue).to_string()
}

/// Writes the configuration of so many shops that are pushed.
pub(crate) fn configure(
    bench: &Bench,
    (sandbox, requests_per_minute): (&Sandbox, u32),
    files: impl Iterator<Item = String>,
) -> Result<()> {
    let venue = |(venue, file)| {
        let (siret, id) = (siret(venue), 41 + venue);
        format!(
            "[[venue]]\nsiret = '{siret}'\nvenue_id = {id}\npush = true\nstocks.path = '{file}'\n"
        )
    };
    let (url, venues) = (sandbox.url(), String::from_iter(files.enumerate().map(venue)));
    let text = format!(
        "[console]\nlisten = '127.0.0.1:0'\n[passculture]\nurl = '{url}'\napi_key = '{API_KEY}'\n\
         requests_per_minute = {requests_per_minute}\n{venues}"
    );
    Ok(fs::write(bench.path("fournisseur.toml"), text)?)
}

pub(crate) fn memory(bench: &Bench) -> Result<()> {
    let sirets = (0..VENUES).map(siret).collect();
    let sandbox =
        Sandbox::start(Options { sirets, requests_per_minute: usize::MAX, ..Options::default() })?;
    let files = |count| std::iter::repeat_n("stock.csv".to_owned(), count);
    bench.write_csv("stock.csv", books(REFERENCES))?;
    configure(bench, (&sandbox, 100_000), files(1))?;
    bench.run(&[BINARY, "sync"])?;
    bench.run(&[BINARY, "push"])?;
    share_the_first_shops_journal(bench)?;

    configure(bench, (&sandbox, 200), files(VENUES))?;
    let start = Instant::now();
    let server = bench.serve(VENUES)?;
    report("first read of 1,000 shops of 30,000 references", format!("{:.0?}", start.elapsed()));
    serve_each(&server)?;
    report_memory("all read and served", &server)?;
    report("the console's list of venues", time_to_get(&bench.logged("console is at ")?)?);

    sandbox.take_requests();
    let recounted = |book: Book| Book { quantity: book.quantity ^ 1, ..book };
    bench.replace_csv("stock.csv", books(REFERENCES).map(recounted))?;
    wait_until(|| bench.reads() >= 2 * VENUES)?;
    serve_each(&server)?;
    let idle = server.cpu_over(Duration::from_secs(20))?;
    ensure!(sandbox.take_requests().iter().any(|one| one.starts_with("POST")), "nothing is pushed");
    report_memory("every count has changed, and waits for the key", &server)?;
    report("meanwhile", format!("{idle:.0}% of a core"));

    drop(server);
    let start = Instant::now();
    let server = bench.serve(0)?;
    get(&format!("{}/stocks/{}", server.url, siret(VENUES - 1)))?;
    report("after a restart, the first page", format!("{:.1?}", start.elapsed()));
    Ok(())
}

/// The sandbox cannot hold thirty million offers, but each shop must have a whole journal.
fn share_the_first_shops_journal(bench: &Bench) -> Result<()> {
    let (first, last) = (siret(0), VENUES - 1);
    let copy = format!(
        "INSERT INTO records SELECT replace(scope, '{first}', {first} + series.value), key, records.value
         FROM generate_series(1, {last}) AS series, records WHERE scope LIKE '%/{first}@%'"
    );
    bench.run(&["sqlite3", "state/fournisseur.db", &copy]).map(drop)
}

fn serve_each(server: &Server) -> Result<()> {
    (0..VENUES)
        .try_for_each(|venue| get(&format!("{}/stocks/{}", server.url, siret(venue))).map(drop))
}

fn report_memory(when: &str, server: &Server) -> Result<()> {
    let (resident, peak) = (server.memory("VmRSS")?, server.memory("VmHWM")?);
    report(when, format!("{resident:.0} MB, peak {peak:.0} MB"));
    Ok(())
}
