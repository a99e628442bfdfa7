//! `check`, `diff`, `rollback`, `export` and `status`.

use serde_json::json;

use crate::support::*;

#[test]
fn check_explains_a_file_with_no_configuration_and_leaves_no_state() {
    let site = Site::empty();
    site.write(
        "s.csv",
        format!(
            "Prix d'achat;ISBN;Qté;Prix TTC\n11;{};3;18,90\n5;123;1;7\n4;{};1;7\n",
            ean(1),
            ean(2)
        ),
    );
    (site.run("check s.csv").exits(0))
        .says("semicolon")
        .says("\"Prix TTC\" (column 4)")
        .says(&format!("{}  3 at 18.90 €", ean(1)))
        .says("s.csv, line 3: the EAN \"123\"");
    let checked = site.run("check s.csv --json").exits(0).json();
    assert_eq!(checked["stocks"][0], json!({ "ref": ean(1), "available": 3, "price": 18.9 }));
    assert_eq!(checked["problems"][0]["line"], 3);
    assert!(!site.path("state").exists());
}

#[test]
fn check_fails_as_the_read_would_and_takes_settings() {
    let site = Site::empty();
    site.write("s.csv", format!("EAN;Stock;Quantité\n{};3;4\n", ean(1)));
    let checked = site.run("check s.csv --json").exits(1).json();
    assert_eq!((&checked["stocks"], &checked["problems"][0]["line"]), (&json!([]), &json!(1)));
    let mapped = site.run("check s.csv --json --set columns.quantity=Quantité").exits(0).json();
    assert_eq!(mapped["stocks"][0]["available"], 4);
}

#[test]
fn check_tries_every_configured_source() {
    let site = Site::configured(&format!(
        "[[venue]]\nsiret = '12345678901234'\nstocks.path = 's.csv'\n[[venue]]\nsiret = '{OTHER}'\nstocks.path = 'gone.csv'"
    ));
    site.write("s.csv", books(0..1));
    site.run("check").exits(1).says("is not the key").says("gone.csv: there is no such file");
    let feeds = site.run("check --json").json()["feeds"].take();
    assert_eq!((&feeds[0]["ok"], &feeds[1]["ok"]), (&json!(true), &json!(false)));
    site.run("sync").exits(1).says("published");
    site.run("sync --venue 12345678901234").exits(0);
    site.run("export").exits(1).says("Give the SIRET of one");
}

#[test]
fn a_rollback_lasts_until_the_source_changes() {
    let site = Site::quiet_shop(&stock(&[(1, 1, "5")]));
    let (daemon, mut client) = (site.serve(), PassCulture::default());
    site.run("rollback").exits(1).says("no earlier snapshot");
    let mistake = stock(&[(1, 1, "50"), (2, 1, "5")]);
    site.publish(&mistake);
    client.crawl(&site, &daemon);

    site.run(&format!("rollback {SIRET}")).exits(0).says("rolled back to snapshot 1");
    site.publish(&mistake).says("the rollback stands");
    client.crawl(&site, &daemon);
    assert_eq!((client.offers[&1], client.offers[&2]), ((1, 5.0), (0, 5.0)));

    site.publish(&stock(&[(1, 1, "6")]));
    assert_eq!(offers(&daemon.stocks("")), [(1, 1, 6.0)]);
}

#[test]
fn the_last_seven_snapshots_are_kept() {
    let site = Site::quiet_shop("");
    for copies in 1..=10 {
        site.publish(&stock(&[(1, copies, "5")]));
    }
    site.run("diff").says("from snapshot 9 to snapshot 10").says("9 at 5.00 € -> 10 at 5.00 €");
    site.run("diff --from 4 --to 6").says("4 at 5.00 € -> 6 at 5.00 €");
    site.run("rollback --to 2").exits(1).says("kept are 4, 5, 6, 7, 8, 9, 10");
    assert_eq!(site.run("export --snapshot 4 --json").json()["stocks"][0]["available"], 4);
}

#[test]
fn an_export_reads_back_as_the_same_stock() {
    let site = Site::quiet_shop("");
    site.run("export").exits(1).says("no snapshot yet");
    site.publish(&format!(
        "ean;stock;prix;validUntil\n{};2;18,9;2038-01-01\n{};0;;\n",
        ean(1),
        ean(2)
    ));
    let export = site.run("export").exits(0).stdout;
    site.publish(&export).says("no change");
}

#[test]
fn status_tells_what_is_wrong_and_what_comes_next() {
    let site = Site::shop(&books(0..2), "");
    site.run("status").exits(0).says("not read yet");
    site.run("sync").exits(0);
    site.wait("5h");
    site.write("stock.csv", "");
    site.run("sync").exits(1);
    (site.run("status").exits(0))
        .says("the last read FAILED")
        .says("stock.csv: it is empty")
        .says("Sat 15 Mar 2031 03:00 (in 11 hours)")
        .says("Sun 16 Mar 2031 11:00 (in 43 hours), unless")
        .says("2 references, 2 in stock, 4 copies");
}
