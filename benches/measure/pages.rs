//! What a page costs.

use std::fs;
use std::net::TcpListener;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::Result;
use chrono::{SecondsFormat, Utc};

use crate::bench::{
    BINARY, Bench, Book, SIRET, Server, books, get, median, report, time_to_get, wait_until,
};
use crate::wrk;

/// For wrk: the pages of 100,000 references in turn. nginx ignores the query.
const CRAWL: &str = "local pages, n = {}, 0
function init() for i = 0, 99 do pages[i] = wrk.format(nil, wrk.path:match('[^?]*') .. '?offset=' .. i * 1000) end end
function request() n = (n + 1) % 100 return pages[n] end";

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
        let [first, last] = times.map(|times| median(times).as_micros());
        report(
            format!("{name}, {} entries", before_last["total"]),
            format!("first page {first} µs, last {last} µs"),
        );
    }
    Ok(())
}

/// One page of 1000 out of 100,000 references: from us, from nginx as a file, and from Datasette.
pub(crate) fn rate(bench: &Bench) -> Result<()> {
    bench.write_csv("stock.csv", books(100_000))?;
    bench.configure("stocks.path = 'stock.csv'")?;
    let server = bench.serve(1)?;
    let ours = format!("{}/stocks/{SIRET}?limit=1000&offset=50000", server.url);
    fs::write(bench.path("page.json"), get(&ours)?)?;
    let nginx = nginx(bench)?;
    let crawl = bench.path("crawl.lua").display().to_string();
    fs::write(&crawl, CRAWL)?;
    for (name, options) in [
        ("a crawl", &["-s", &crawl][..]),
        ("a crawl, a new connection each time", &["-s", &crawl, "-H", "Connection: close"]),
    ] {
        // In turn, five times, so that both meet the same noise.
        let mut rates = [[0.0; 5]; 2];
        for turn in 0..5 {
            for (rates, url) in rates.iter_mut().zip([&nginx.url, &ours]) {
                rates[turn] = wrk::rate(url, options)?;
            }
        }
        let [theirs, ours] = rates.map(median);
        report(name, format!("{ours:.0}/s, nginx {theirs:.0}/s: {:.2} times", ours / theirs));
    }
    match datasette(bench) {
        Ok(datasette) => {
            report("Datasette, one page", format!("{:.0}/s", wrk::rate(&datasette.url, &[])?))
        }
        Err(error) => report("Datasette", format!("not measured: {error}")),
    }
    Ok(())
}

/// The console of a shop of 1,000,000 references.
pub(crate) fn search(bench: &Bench) -> Result<()> {
    bench.write_csv("stock.csv", books(1_000_000))?;
    bench.configure("stocks.path = 'stock.csv'\n[console]\nlisten = '127.0.0.1:0'")?;
    report("first sync, with the titles", bench.first_sync()?);
    let _server = bench.serve(1)?;
    let console = bench.logged("console is at ")?;
    report("its day", time_to_get(&console)?);
    let search = format!("{console}/feeds/stocks/{SIRET}?q=demonstration+999999");
    report("a search that finds the last title", time_to_get(&search)?);
    Ok(())
}

fn free_port() -> Result<u16> {
    Ok(TcpListener::bind("127.0.0.1:0")?.local_addr()?.port())
}

fn nginx(bench: &Bench) -> Result<Server> {
    let (port, root) = (free_port()?, bench.path(""));
    fs::set_permissions(&root, fs::Permissions::from_mode(0o755))?;
    let temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
        .map(|kind| format!("{kind}_temp_path .;"))
        .concat();
    let configuration = format!(
        "daemon off; worker_processes auto; pid nginx.pid; events {{}} http {{ {temporary} access_log off; sendfile on; \
         tcp_nopush on; keepalive_requests 1000000; server {{ listen 127.0.0.1:{port}; root .; }} }}"
    );
    fs::write(bench.path("nginx.conf"), configuration)?;
    let mut server = Server::start(
        Command::new("nginx").args(["-e", "stderr", "-c", "nginx.conf", "-p"]).arg(root),
    )?;
    server.url = format!("http://127.0.0.1:{port}/page.json");
    wait_until(|| get(&server.url).is_ok())?;
    Ok(server)
}

fn datasette(bench: &Bench) -> Result<Server> {
    let table =
        "CREATE TABLE stock (ref TEXT PRIMARY KEY, title TEXT, available INTEGER, price REAL)";
    bench.run(&[
        "sqlite3",
        "shop.db",
        table,
        ".mode csv",
        ".separator ;",
        ".import --skip 1 stock.csv stock",
    ])?;
    let (port, mut command) = (free_port()?.to_string(), Command::new("datasette"));
    command.args(["-p", &port, "-i"]).arg(bench.path("shop.db")).stderr(Stdio::null());
    let mut server = Server::start(&mut command)?;
    server.url = format!(
        "http://127.0.0.1:{port}/shop/stock.json?_size=1000&_shape=objects&_nocol=title&_nofacet=1&_nosuggest=1"
    );
    wait_until(|| get(&server.url).is_ok())?;
    Ok(server)
}
