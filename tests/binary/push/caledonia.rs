//! A shop in New Caledonia, which has a RIDET in place of a SIRET.

use super::*;

const RIDET: &str = "NC0123456001XX";

fn shop_in_noumea(top: &str, stocks: &str) -> (Site, Platform) {
    let site = Site::empty();
    let platform = Platform::of_venues(&site, usize::MAX, vec![RIDET.into()]);
    let venue = "[[venue]]\nsiret = '0 123 456.001'\npush = true";
    site.configure(&format!("{top}\n{}\n{venue}\n[venue.stocks]\n{stocks}", platform.table()));
    (site, platform)
}

#[test]
fn a_price_above_the_local_cap_is_listed_and_spoils_no_batch() {
    let (site, platform) = shop_in_noumea("", "path = 'stock.csv'");
    site.publish(&stock(&[(1, 2, "199,98"), (2, 3, "20"), (3, 1, "250")]));
    site.run("check").exits(0).says(RIDET).omits("is not the key");
    site.run("push").exits(0).says("250.00 € is above pass Culture's 199.98 € for New Caledonia");
    assert_eq!([1, 2, 3].map(|book| platform.bookable(book)), [2, 3, 0]);

    site.publish(&stock(&[(1, 2, "201"), (2, 1, "20")]));
    site.run("push").exits(0);
    assert_eq!([platform.offer(1), platform.offer(2)], [Some((0, 19_998)), Some((1, 2000))]);

    // The state alone knows it, once it has left the configuration.
    site.reconfigure("0 123 456.001", SIRET);
    site.run("status").says(&format!("fournisseur withdraw {RIDET}"));
    site.run("withdraw 123456.001 --yes").exits(0);
    assert_eq!(platform.bookable(2), 0);
}

#[test]
fn its_routes_have_the_ridet_and_its_days_end_in_noumea() {
    let (site, _platform) = shop_in_noumea("console.listen = '127.0.0.1:0'", "upload = 'till'");
    let daemon = Daemon::start(site.command(&["serve"]));
    let export = format!("EAN;Stock;Prix;Valable jusqu'au\n{};2;20;20/03/2031\n", ean(1));
    let url = format!("{}/exports/{RIDET}/stocks", daemon.url);
    Reply::to("PUT", &url, &[("Authorization", "Bearer till")], &export).json(200);
    let page = daemon.get(&format!("/stocks/{RIDET}")).json(200);
    let end = page["stocks"][0]["validUntil"].as_str().unwrap();
    assert!(end.starts_with("2031-03-20T12:59:59"), "Nouméa is 11 hours ahead: {end}");
    for path in [format!("/feeds/stocks/{RIDET}"), "/metrics".into()] {
        let reply = Reply::to("GET", &format!("{}{path}", daemon.console()), &[], "");
        assert!(reply.status == 200 && reply.text().contains(RIDET), "{path}");
    }
}

#[test]
fn init_writes_the_ridet_and_its_zone() {
    let site = Site::empty();
    site.write("stock.csv", books(0..2));
    site.run("init stock.csv --siret 1234567890").exits(2).says("0 123 456.001");
    site.run("init stock.csv --siret 123456.001").exits(0);
    let written = std::fs::read_to_string(site.path("fournisseur.toml")).unwrap();
    assert!(written.contains(RIDET) && written.contains("Pacific/Noumea"), "{written}");
}
