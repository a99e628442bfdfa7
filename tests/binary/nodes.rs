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

/// One that has taken its share, which may be none.
fn join(site: &Site) -> Daemon {
    let node = Daemon::start(site.command(&["serve"]));
    node.await_log("this node reads and pushes");
    node
}

/// How many venues it last said that it has.
fn share(node: &Daemon) -> usize {
    let log = node.log();
    log.rsplit("reads and pushes ").next().unwrap().split(' ').next().unwrap().parse().unwrap()
}

#[test]
#[ignore = "needs PostgreSQL"]
fn nodes_share_the_venues_and_a_death_moves_its_share_with_nothing_lost() {
    const SHOPS: usize = 12;
    let (site, database) = (Site::empty(), Database::postgres());
    let sirets = Vec::from_iter((0..SHOPS).map(|n| format!("111222333{n:05}")));
    let platform = Platform::of_venues(&site, usize::MAX, sirets.clone());
    let venue = |siret| {
        format!(
            "[[venue]]\nsiret = '{siret}'\npush = true\nstocks = {{ path = 'stock.csv', watch = false }}\n"
        )
    };
    let (table, venues) = (platform.table(), String::from_iter(sirets.iter().map(venue)));
    site.configure(&format!(
        "state = '{}'\n{table}\nrequests_per_minute = 9999\n{venues}",
        database.url
    ));
    let left = || {
        let stock = |venue| {
            let target = format!("/public/offers/v1/products/ean?venueId={venue}&eans={}", ean(1));
            let stock = platform.get(&target)["products"][0]["stock"].clone();
            Some(stock["quantity"].as_u64()? - stock["bookedQuantity"].as_u64()?)
        };
        Vec::from_iter((41..).take(SHOPS).map(stock))
    };
    site.write("stock.csv", stock(&[(1, 9, "5")]));
    let mut nodes = vec![join(&site), join(&site), join(&site)];
    let is_shared_out = |nodes: &[Daemon]| nodes.iter().map(share).sum::<usize>() == SHOPS;
    eventually("each venue has one node", || is_shared_out(&nodes));
    eventually("all are on sale", || left() == [Some(9); SHOPS]);
    site.run("status").exits(0);
    (41..).take(SHOPS).for_each(|id| drop(platform.book(json!({ "ean": ean(1), "venueId": id }))));

    let reads = |nodes: &[Daemon]| Vec::from_iter(nodes.iter().map(Daemon::reads));
    let (before, shares) = (reads(&nodes), Vec::from_iter(nodes.iter().map(share)));
    assert!(shares.iter().all(|&share| share > 0), "{shares:?}");
    site.write("stock.csv", stock(&[(1, 6, "5")]));
    site.wait("1d");
    eventually("the night's reads are pushed, less the bookings", || left() == [Some(5); SHOPS]);
    let mut night = reads(&nodes).into_iter().zip(before).map(|(after, before)| after - before);
    assert!(night.all(|reads| reads < SHOPS), "no node reads every venue");

    // It is the one that sends the alerts, and it dies with its share of an export unread.
    site.write("stock.csv", stock(&[(1, 3, "5")]));
    nodes[0].signal(Signal::STOP);
    site.wait("1d");
    drop(nodes.remove(0));
    eventually("the others have its share", || is_shared_out(&nodes));
    assert!(share(&nodes[0]) >= shares[1] && share(&nodes[1]) >= shares[2]);
    eventually("nothing is lost", || left() == [Some(2); SHOPS]);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_node_that_does_not_push_takes_no_venue_from_one_that_does() {
    let (site, database) = (Site::empty(), Database::postgres());
    let sirets = Vec::from_iter((0..8).map(|n| format!("111222333{n:05}")));
    let platform = Platform::of_venues(&site, usize::MAX, sirets.clone());
    site.write("stock.csv", stock(&[(1, 9, "5")]));
    let nodes = [false, true].map(|push| {
        let venue = |siret| {
            format!("[[venue]]\nsiret = '{siret}'\npush = {push}\nstocks.path = 'stock.csv'\n")
        };
        let (table, venues) = (platform.table(), String::from_iter(sirets.iter().map(venue)));
        site.configure(&format!("state = '{}'\n{table}\n{venues}", database.url));
        join(&site)
    });
    assert_eq!(share(&nodes[1]), 8);
    let is_on_sale = |venue| {
        let target = format!("/public/offers/v1/products/ean?venueId={venue}&eans={}", ean(1));
        platform.get(&target)["products"][0]["stock"]["quantity"] == 9
    };
    eventually("all are on sale", || (41..49).all(is_on_sale));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_node_that_freezes_is_replaced_and_gives_way_when_it_wakes() {
    let site = shop(&Database::postgres().url, &books(0..1));
    let mut nodes = [join(&site), join(&site)];
    eventually("one node has the venue", || nodes.iter().map(share).sum::<usize>() == 1);
    nodes.sort_by_key(share);
    let [other, busy] = &nodes;
    busy.await_reads(1);
    busy.signal(Signal::STOP);
    site.write("stock.csv", books(0..2));
    eventually("the other has read", || offers(&other.stocks("")).len() == 2);
    busy.signal(Signal::CONT);
    busy.await_log("has lost its share");
    eventually("it serves what the other read", || offers(&busy.stocks("")).len() == 2);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_crawl_that_changes_node_at_each_page_misses_nothing() {
    let mut shelf = BTreeMap::from_iter((0..40).map(|book| (book, 1)));
    let export = |shelf: &BTreeMap<u64, u64>| {
        stock(&Vec::from_iter(shelf.iter().map(|(&book, &copies)| (book, copies as i32, "5"))))
    };
    let site = shop(&Database::postgres().url, &export(&shelf));
    let nodes = [site.serve(), join(&site)];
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
    let nodes = [site.serve(), join(&site)];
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
            nodes[0].await_log("has lost its share");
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
