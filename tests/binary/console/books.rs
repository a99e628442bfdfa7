//! A shop's search.

use serde_json::json;

use super::*;

fn export(rows: &[(u64, &str, u32)]) -> String {
    let row =
        |(book, text, copies): &(u64, &str, u32)| format!("{};{text};{copies};9,50\n", ean(*book));
    "EAN;Titre;Auteur;Stock;Prix\n".to_owned() + &String::from_iter(rows.iter().map(row))
}

fn search(query: &str) -> String {
    format!("/feeds/stocks/{SIRET}?q={}", query.replace(' ', "+"))
}

#[test]
fn a_book_is_found_by_title_author_or_code_with_its_whole_sum() {
    let stocks = "stocks = { path = 'stock.csv', reserve = 1, watch = false }";
    let (site, platform) = Platform::with_venue("", &format!("push = true\n{stocks}\n{CONSOLE}"));
    platform.control("catalogue", json!({ ean(3): "notFound" }));
    site.publish(&export(&[
        (1, "Le Môle;Atelier Écume", 6),
        (2, "Le Môle, tome 2;Atelier Écume", 1),
        (3, "Varech <b>;Collectif", 3),
    ]));
    site.run("push").exits(0);
    (0..2).for_each(|_| drop(platform.book(json!({ "ean": ean(1) }))));
    site.run("booking list").exits(0);
    let daemon = site.serve();
    daemon.await_reads(1);

    let sum = "In the export 6 Kept for the shop 1 Booked 2 On sale at pass Culture 3 Sent";
    assert_eq!(platform.bookable(1), 3);
    for query in ["mole", "ECUME le", &ean(1)] {
        assert_says(&daemon, &search(query), sum);
        assert_says(&daemon, &search(query), "Le Môle Atelier Écume");
    }
    assert_says(
        &daemon,
        &search("tome 2"),
        "once the reserve is taken off. In the export at most 1",
    );
    assert_says(&daemon, &search("varech"), "not in pass Culture's catalogue");
    assert!(!get(&daemon, &search("varech"), &[]).text().contains("<b>"));
    assert_says(&daemon, &search("goemon"), "No row that was read has these words");

    site.run(&format!("withdraw {SIRET} --yes")).exits(0);
    assert_says(&daemon, &search("mole"), "This venue is withdrawn");
    assert!(!read(&daemon, &search("mole")).contains("It is on sale"));
}

#[test]
fn titles_follow_good_reads_only_and_a_long_list_is_cut() {
    let rows = |title, count| export(&Vec::from_iter((0..count).map(|book| (book, title, 1))));
    let site = shop(&rows("Ancien;A", 40), "");
    let daemon = site.serve();
    daemon.await_reads(1);
    assert_says(&daemon, &search("ancien"), "Only 30 are shown");
    site.write("stock.csv", rows("Coupé;A", 2));
    site.run("sync").exits(3);
    assert_says(&daemon, &search("coupe"), "No row");
    site.publish(&rows("Nouveau;A", 40));
    assert_says(&daemon, &search("nouveau"), "It is offered");
    assert_says(&daemon, &search("ancien"), "No row");
    site.publish(&books(0..40));
    assert_says(&daemon, &search("nouveau"), "the export has no titles");
}

#[test]
fn a_zero_that_has_not_arrived_is_not_shown_as_off_sale() {
    let stocks = "stocks = { path = 'stock.csv', watch = false }";
    let (site, platform) = Platform::with_venue("", &format!("push = true\n{stocks}\n{CONSOLE}"));
    site.publish(&export(&[(1, "Le Môle;Collectif", 39)]));
    site.run("push").exits(0);
    platform.inject("server_error", "POST /public", u32::MAX);
    site.publish(&export(&[(1, "Le Môle;Collectif", 0)]));
    (0..6).for_each(|_| drop(site.run("push").exits(1)));
    assert_eq!(platform.offer(1), Some((39, 950)));
    let page = get(&site.serve(), &search("mole"), &[("Accept-Language", "en")]);
    assert!(page.text().contains("it can still be booked") && page.text().contains("<dd>39</dd>"));
}
