//! The rules that protect a shop.

use crate::support::*;

#[test]
fn a_failed_read_leaves_the_last_snapshot_served() {
    let site = Site::quiet_shop(&books(0..3));
    let daemon = site.serve();
    let whole = books(0..3);
    for (export, cause) in [
        ("", "it is empty"),
        ("EAN;Stock\n", "no row is an article"),
        (&whole[..whole.len() - 8], "line 4: the file looks cut short"),
        (
            "EAN;Stock\n9782000000014;1\n9782000000015;1\n9782000000013;1\n",
            "2 of 3 rows were rejected",
        ),
    ] {
        site.write("stock.csv", export);
        site.run("sync").exits(1).says("stock.csv").says(cause);
        assert_eq!(offers(&daemon.stocks("")).len(), 3);
    }
}

#[test]
fn a_rejected_row_is_reported_and_counts_as_absent() {
    let site = Site::quiet_shop(&books(0..3));
    let daemon = site.serve();
    let run = site.publish(&(books(0..2) + &format!("{};deux;9,50\n;40;1,20\n", ean(2))));
    run.says("line 4: the quantity \"deux\"").says("1 rejected, 1 left out (no code)");
    assert_eq!(offers(&daemon.stocks("modifiedSince=2031-03-14T10:00:01Z")), [(2, 0, 9.5)]);
}

#[test]
fn a_drastic_read_waits_for_approval() {
    let site = Site::quiet_shop(&books(0..100));
    let daemon = site.serve();
    site.write("stock.csv", books(0..60));
    site.run("sync").exits(3).says("40 of the 100 references in stock (40%) would drop to zero");
    assert_eq!(offers(&daemon.stocks("")).len(), 100);
    assert_eq!(site.status()["state"], "held");
    site.run("diff").says("40 down to zero").says(&format!("{}  2 at 9.50 € -> absent", ean(60)));

    // What is approved is the read that was held, whatever the file has become.
    site.write("stock.csv", books(0..1));
    site.run(&format!("approve {SIRET} --read 1")).exits(1).says("no longer awaits approval");
    site.run(&format!("approve {SIRET}")).exits(0);
    assert_eq!(offers(&daemon.stocks("")).len(), 60);
    assert_eq!(site.status()["state"], "good");
    site.run("approve").exits(1).says("nothing to approve");
}

#[test]
fn a_later_good_read_discards_the_held_one() {
    let site = Site::quiet_shop("");
    site.publish(&books(0..100));
    site.write("stock.csv", books(0..10));
    site.run("sync").exits(3);
    site.publish(&books(0..100)).says("no change");
    site.run("approve").exits(1);
}

#[test]
fn two_days_without_a_good_read_zero_the_stock_across_a_restart() {
    let site = Site::quiet_shop(&books(0..30));
    let (mut daemon, mut client) = (site.serve(), PassCulture::default());
    site.write("stock.csv", "");
    site.wait("47h 59m");
    client.crawl(&site, &daemon);
    assert_eq!(client.copies(), 60);

    daemon.stop();
    site.wait("1m");
    let daemon = site.serve();
    site.wait("2s");
    assert_eq!((client.crawl(&site, &daemon), client.copies()), (30, 0));
    daemon.await_log("served at 0");
    assert_eq!(site.status()["state"], "zeroed");

    // The guard compares with the last good read, not with the zeros.
    site.write("stock.csv", books(0..5));
    site.run("sync").exits(3);
    site.publish(&books(0..30)).says("recovered");
    assert_eq!((client.crawl(&site, &daemon), client.copies()), (30, 60));
}

#[test]
fn the_end_of_validity_is_published_when_it_comes() {
    let site = Site::quiet_shop(&format!(
        "ean;stock;prix;Valable jusqu'au\n{};3;5;14/03/2031\n{};1;5;\n",
        ean(1),
        ean(2)
    ));
    let daemon = site.serve();
    site.set_time("2031-03-14T22:59:00Z");
    assert_eq!(offers(&daemon.stocks("")), [(1, 3, 5.0), (2, 1, 5.0)]);
    site.set_time("2031-03-14T23:00:00Z");
    daemon.await_log("validity ended");
    assert_eq!(offers(&daemon.stocks("modifiedSince=2031-03-14T22:59:00Z")), [(1, 0, 5.0)]);
}

#[test]
fn a_venue_not_pulled_for_two_days_is_sent_whole_once() {
    let site = Site::quiet_shop(&books(0..5));
    let (daemon, mut client) = (site.serve(), PassCulture::default());
    site.wait("2s");
    client.crawl(&site, &daemon);
    for _ in 0..2 {
        site.wait("24h");
        site.publish(&books(0..5));
    }
    daemon.await_log("no longer being pulled");
    site.wait("30h");
    assert_eq!(client.crawl(&site, &daemon), 5);
    assert_eq!(client.crawl(&site, &daemon), 0);
    assert_eq!(site.status()["snapshot"], 2);
}

#[test]
fn an_untouched_file_warns_and_may_fail() {
    let site = Site::shop(&books(0..1), "max_age = '5d'");
    site.run("sync").exits(0).omits("warning");
    site.wait("49h");
    site.run("sync").exits(0).says("has not been modified for 49 hours");
    site.wait("4d");
    site.run("sync").exits(1).says("has not been modified for 6 days");
}

#[test]
fn two_bad_reads_raise_one_alert_and_recovery_another() {
    let site = Site::quiet_shop("");
    site.run("sync").exits(1).omits("alert");
    site.run("sync").exits(1).says("alert: 2 reads in a row");
    site.run("sync").exits(1).omits("alert");
    site.publish(&books(0..1)).says("alert: recovered");
    site.publish(&books(0..2)).omits("alert");
}
