use super::*;

#[test]
fn the_search_says_why_a_book_is_not_on_sale() {
    let site = shop(&books(0..9), "");
    let daemon = site.serve();
    site.publish(&stock(&[
        (0, 2, "9,50"),
        (1, 0, "9,50"),
        (2, 3, ""),
        (3, 1, "cher"),
        (5, 1, "4"),
    ]));
    for (book, answer) in [
        (0, "It is offered. 2 × 9.50"),
        (1, "counts no copy"),
        (2, "has no price"),
        (3, "Its row in the export is rejected"),
        (4, "no longer in the export"),
        (77, "never been in a published export"),
    ] {
        let page = get(&daemon, &format!("/feeds/stocks/{SIRET}?q={}", ean(book)), &[ENGLISH]);
        assert!(page.text().contains(answer), "{book}: {}", page.text());
    }
    site.wait("49h");
    let page = get(&daemon, &format!("/feeds/stocks/{SIRET}?q={}", ean(0)), &[]);
    assert!(page.text().contains("Tout le stock est à zéro"), "{}", page.text());
}

#[test]
fn what_a_file_or_a_visitor_writes_stays_text() {
    let site = shop(&stock(&[(0, 1, "5"), (1, 1, "5"), (2, 1, "<script>x</script>")]), "");
    let page = get(&site.serve(), &format!("/feeds/stocks/{SIRET}?q=%22%3E%3Cscript%3E"), &[]);
    assert!(
        page.text().contains("le prix «\u{a0}&lt;script&gt;") && !page.text().contains("<script"),
        "{}",
        page.text()
    );
    assert!(
        page.headers["content-security-policy"].to_str().unwrap().starts_with("default-src 'none'")
    );
}

#[test]
fn the_metrics_follow_each_feed_and_have_all_that_the_example_rules_use() {
    let site = shop(&books(0..30), "");
    let daemon = site.serve();
    site.write("stock.csv", books(0..1));
    site.run("sync").exits(3);
    let metrics = get(&daemon, "/metrics", &[]);
    for (name, value) in [
        ("held", 1),
        ("on_sale", 30),
        ("zeroed", 0),
        ("last_good_read_timestamp_seconds", site.now().timestamp()),
    ] {
        let line = format!("fournisseur_{name}{{siret=\"{SIRET}\",feed=\"stocks\"}} {value}\n");
        assert!(metrics.text().contains(&line), "{line}{}", metrics.text());
    }
    let rules = std::fs::read_to_string(shipped("prometheus-rules.yml")).unwrap();
    let words = rules.split(|c: char| !c.is_ascii_lowercase() && c != '_');
    let used: Vec<_> = words.filter(|word| word.starts_with("fournisseur_")).collect();
    assert!(used.len() > 5);
    // A family with no sample is not written, and this shop neither pushes nor has been pulled.
    let source = include_str!("../../../src/console/metrics.rs");
    for name in used {
        assert!(source.contains(&format!("\"{}\"", &name["fournisseur_".len()..])), "{name}");
    }
}
