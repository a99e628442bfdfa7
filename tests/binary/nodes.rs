//! Several nodes on one PostgreSQL.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use rustix::process::Signal;
use serde_json::json;

use crate::support::*;

fn configure(site: &Site, state: &str, rest: &str) {
    site.configure(&format!(
        "state = '{state}'\n{rest}\n[[venue]]\nsiret = '{SIRET}'\npush = {}\nstocks = {{ path = 'stock.csv', watch = false }}",
        rest.contains("[passculture]")
    ));
}

fn shop(state: &str, export: &str) -> Site {
    let site = Site::empty();
    configure(&site, state, "");
    site.write("stock.csv", export);
    site
}

fn stand_by(site: &Site) -> Daemon {
    let node = Daemon::start(site.command(&["serve"]));
    node.await_log("stands by");
    node
}

#[test]
#[ignore = "needs PostgreSQL"]
fn one_node_reads_and_pushes_and_another_takes_over_when_it_dies() {
    let site = Site::empty();
    let platform = Platform::start(&site, usize::MAX);
    configure(&site, &Database::postgres().url, &platform.table());
    site.write("stock.csv", books(0..1));
    let (leader, other) = (site.serve(), stand_by(&site));
    site.write("stock.csv", books(0..2));
    site.wait("1d");
    eventually("the night's read is pushed", || platform.offer(1).is_some());
    assert_eq!(offers(&other.stocks("")).len(), 2);
    assert!(other.reads() == 0 && !other.log().contains("pushed"));

    site.write("stock.csv", books(0..3));
    drop(leader);
    other.await_log("takes the lead");
    eventually("the other reads and pushes", || platform.offer(2).is_some());
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_leader_that_freezes_is_replaced_and_stands_down_when_it_wakes() {
    let site = shop(&Database::postgres().url, &books(0..1));
    let (leader, other) = (site.serve(), stand_by(&site));
    leader.signal(Signal::STOP);
    site.write("stock.csv", books(0..2));
    other.await_reads(1);
    leader.signal(Signal::CONT);
    leader.await_log("has lost the lead");
    leader.await_log("stands by");
    assert_eq!(offers(&leader.stocks("")).len(), 2);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_crawl_that_changes_node_at_each_page_misses_nothing() {
    let mut shelf = BTreeMap::from_iter((0..40).map(|book| (book, 1)));
    let export = |shelf: &BTreeMap<u64, u64>| {
        stock(&Vec::from_iter(shelf.iter().map(|(&book, &copies)| (book, copies as i32, "5"))))
    };
    let site = shop(&Database::postgres().url, &export(&shelf));
    let nodes = [site.serve(), stand_by(&site)];
    let (mut known, mut since, mut turns) = (BTreeMap::new(), String::new(), 1..);

    // The stock changes between pages, on both sides of the crawl, but for the last crawl.
    for is_last in [false, false, false, true] {
        let start = site.now().format("%FT%TZ").to_string();
        let mut after = String::new();
        for turn in &mut turns {
            let query = format!("limit=7&after={after}&modifiedSince={since}");
            let page = offers(&nodes[turn as usize % 2].stocks(&query));
            let Some(&(last, ..)) = page.last() else { break };
            after = ean(last);
            known.extend(page.iter().map(|&(book, copies, _)| (book, copies)));
            if !is_last {
                shelf.extend([(turn * 17 % 60, turn), (turn * 29 % 60, turn)]);
                shelf.remove(&(turn * 11 % 60));
                site.publish(&export(&shelf));
            }
        }
        since = start;
    }
    known.retain(|_, copies| *copies > 0);
    assert_eq!(known, shelf);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn the_rate_limit_holds_for_all_nodes_together() {
    let (site, database) = (Site::empty(), Database::postgres());
    let platform = Platform::start(&site, 20);
    site.write("stock.csv", books(0..15_000));
    let nodes = [(SIRET, 41), (OTHER, 42)].map(|(siret, id)| {
        site.configure(&format!(
            "state = '{}'\n{}\nrequests_per_minute = 20\n[[venue]]\nsiret = '{siret}'\nvenue_id = {id}\npush = true\nstocks.path = 'stock.csv'",
            database.url,
            platform.table()
        ));
        site.serve()
    });
    let mut sent = 0;
    eventually("the minute's share is spent", || {
        sent += platform.requests().len();
        sent >= 18
    });
    // A round trip through each node gives one that ignored the limit the time to show it.
    nodes.iter().for_each(|node| assert_eq!(node.get("/health").status, 200));
    assert_eq!(sent + platform.requests().len(), 18);

    site.wait("63s");
    eventually("the next minute's share is spent", || {
        sent += platform.requests().len();
        sent >= 36
    });
    assert_eq!(sent, 36);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_shop_moves_from_sqlite_to_postgres_unnoticed() {
    let site = Site::empty();
    let (platform, mut client) = (Platform::start(&site, usize::MAX), PassCulture::default());
    configure(&site, "state", &platform.table());
    site.publish(&books(0..30));
    site.publish(&books(1..31));
    site.run("push").exits(0);
    platform.book(json!({ "ean": ean(1) }));
    site.run("booking list").exits(0);
    site.run("push").exits(0);
    site.wait("5s");
    client.crawl(&site, &site.serve());
    let before = (site.status(), site.run("diff").exits(0).stdout);

    configure(&site, &Database::postgres().url, &platform.table());
    site.run("migrate state").exits(0).says("1 feed").omits("hunter2");
    assert_eq!((site.status(), site.run("diff").stdout), before);
    site.run("push").exits(0).says("nothing to send");
    site.run("booking list").says("1 booking");
    assert_eq!((client.crawl(&site, &site.serve()), client.copies()), (0, 59));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn pages_are_served_while_postgres_restarts_under_load() {
    let cluster = Cluster::new();
    let site = shop(&cluster.url(), &books(0..50));
    let nodes = [site.serve(), stand_by(&site)];
    let health = |node: &Daemon| node.get("/health").json(200)["status"].take();
    let is_over = AtomicBool::new(false);
    let load = |node: &Daemon| {
        while !is_over.load(SeqCst) {
            assert!(offers(&node.stocks("")).len() >= 50);
        }
    };
    nodes.iter().for_each(|node| assert_eq!(node.stocks("").status, 200));
    std::thread::scope(|scope| {
        nodes.iter().for_each(|node| drop(scope.spawn(|| load(node))));
        let restart = scope.spawn(|| {
            cluster.crash().exits(0);
            nodes.iter().for_each(|node| assert_eq!(health(node), "degraded"));
            nodes[0].await_log("has lost the lead");
            cluster.start();
            eventually("both are well", || nodes.iter().all(|node| health(node) == "ok"));
        });
        let restarted = restart.join();
        is_over.store(true, SeqCst);
        restarted.unwrap();
    });

    site.write("stock.csv", books(0..51));
    site.wait("1d");
    eventually("reads go on", || nodes.iter().all(|node| offers(&node.stocks("")).len() == 51));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_long_outage_refuses_new_crawls_rather_than_serve_a_stale_stock() {
    let cluster = Cluster::new();
    let site = shop(&cluster.url(), &books(0..2));
    let node = site.serve();
    assert_eq!(node.stocks("").status, 200);
    cluster.crash().exits(0);
    site.wait("11m");
    assert_eq!([node.stocks("").status, node.get("/health").status], [503; 2]);
    assert_eq!(offers(&node.stocks(&format!("after={}", ean(0)))).len(), 1);
    site.run("status").exits(1).says("Check that the server runs");
}
