//! The contract of `/stocks/<siret>`.

use std::io::Read;

use serde_json::json;

use crate::support::*;

#[test]
fn a_page_has_the_contracts_form() {
    let export = format!(
        "ean;stock;prix;validUntil\n{};27;22,99;2038-08-23T18:25:43.511Z\n{};3;;\n",
        ean(1),
        ean(2)
    );
    let site = Site::quiet_shop(&export);
    let page = site.serve().stocks("");
    assert_eq!(page.headers["content-type"], "application/json");
    let stocks = json!([
        { "ref": ean(1), "available": 27, "price": 22.99, "validUntil": "2038-08-23T18:25:43.511Z" },
        { "ref": ean(2), "available": 3 },
    ]);
    assert_eq!(page.json(200), json!({ "total": 2, "limit": 1000, "offset": 0, "stocks": stocks }));
}

#[test]
fn pass_culture_gets_everything_then_only_what_changed() {
    let site = Site::quiet_shop(&books(0..2500));
    let (daemon, mut client) = (site.serve(), PassCulture::default());
    site.wait("2s");
    assert_eq!(client.crawl(&site, &daemon), 2500);
    assert_eq!(client.crawl(&site, &daemon), 0);

    site.publish(&(books(1..2500) + &format!("{};5;9,50\n{};1;4\n", ean(7), ean(3000))));
    assert_eq!(client.crawl(&site, &daemon), 3);
    assert_eq!([0, 7, 3000].map(|book| client.offers[&book]), [(0, 9.5), (7, 9.5), (1, 4.0)]);
    assert_eq!(client.crawl(&site, &daemon), 0);
}

#[test]
fn a_publication_in_the_middle_of_a_crawl_is_not_missed() {
    let site = Site::quiet_shop(&stock(&[(1, 1, "5"), (2, 1, "5")]));
    let daemon = site.serve();
    site.set_time("2031-03-14T11:00:00.900Z");
    assert_eq!(offers(&daemon.stocks("limit=1")), [(1, 1, 5.0)]);
    site.write("stock.csv", stock(&[(2, 1, "5")]));
    site.run("sync").exits(0);

    assert_eq!(offers(&daemon.stocks(&format!("after={}", ean(1)))), [(2, 1, 5.0)]);
    assert_eq!(offers(&daemon.stocks("modifiedSince=2031-03-14T11:00:00Z")), [(1, 0, 5.0)]);
    assert_eq!(offers(&daemon.stocks("modifiedSince=2031-03-14T12:00:00+01:00")), [(1, 0, 5.0)]);
    assert_eq!(offers(&daemon.stocks("modifiedSince=2031-03-14T11:00:01.000Z")), []);
}

#[test]
fn limit_offset_and_after_place_the_page() {
    let site = Site::quiet_shop(&books(0..10));
    let daemon = site.serve();
    let place = |query: &str| {
        let (reply, page) = (daemon.stocks(query), daemon.stocks(query).json(200));
        assert_eq!(page["total"], 10);
        let books: Vec<_> = offers(&reply).iter().map(|offer| offer.0).collect();
        (page["limit"].as_u64().unwrap(), page["offset"].as_u64().unwrap(), books)
    };
    assert_eq!(place("limit=2&offset=3"), (2, 3, vec![3, 4]));
    assert_eq!(place(&format!("limit=2&offset=1&after={}", ean(6))), (2, 7, vec![7, 8]));
    assert_eq!(place("limit=99999999999999999999999&offset=9"), (10_000, 9, vec![9]));
    assert_eq!(place("limit=&after=&modifiedSince=&offset=50"), (1000, 10, vec![]));
}

#[test]
fn the_prices_of_a_reference_stay_together() {
    let site = Site::quiet_shop(&stock(&[(2, 1, "12"), (1, 1, "5"), (2, 0, "15"), (2, 4, "10")]));
    let daemon = site.serve();
    assert_eq!(offers(&daemon.stocks("limit=3")), [(1, 1, 5.0)]);
    let second = daemon.stocks(&format!("limit=1&after={}", ean(1)));
    assert_eq!(offers(&second), [(2, 0, 15.0), (2, 4, 10.0), (2, 1, 12.0)]);
}

#[test]
fn faults_are_all_named_in_the_contracts_shape() {
    let site = Site::quiet_shop(&books(0..2));
    let daemon = site.serve();
    let invalid =
        json!({ "errors": { "siret": ["Siret invalide"], "after": ["Entrée non trouvée"] } });
    assert_eq!(daemon.get("/stocks/123?after=9").json(400), invalid);
    let unknown = json!({ "errors": { "siret": ["Siret inexistant"] } });
    assert_eq!(daemon.get(&format!("/stocks/{OTHER}")).json(404), unknown);
    assert_eq!(daemon.get("/stocks/%ff%00").json(400)["errors"]["siret"][0], "Siret invalide");

    let all = daemon
        .stocks(&format!("limit=0&offset=-1&modifiedSince=2031-03-14&after={}", ean(9)))
        .json(400);
    let named: Vec<_> = all["errors"].as_object().unwrap().keys().collect();
    assert_eq!(named, ["after", "limit", "modifiedSince", "offset"]);
}

#[test]
fn a_feed_never_read_well_is_unavailable_not_empty() {
    let site = Site::quiet_shop("");
    let reply = site.serve().stocks("");
    assert_eq!((reply.status, reply.headers["retry-after"].to_str().unwrap()), (503, "30"));
}

#[test]
fn a_token_opens_its_own_venues_only() {
    let site = Site::configured(&format!(
        "token = {{ file = 'token' }}
         [[venue]]\nsiret = '{SIRET}'\nstocks.path = 'stock.csv'
         [[venue]]\nsiret = '{OTHER}'\ntoken = {{ env = 'OWN' }}\nstocks.path = 'stock.csv'"
    ));
    site.write("stock.csv", books(0..1));
    site.write("token", "s3cret\r\n");
    let mut command = site.command(&["serve"]);
    command.env("OWN", "0wn");
    let daemon = Daemon::start(command);
    daemon.await_reads(2);
    let status = |siret, header| {
        daemon.get_with(&format!("/stocks/{siret}"), &[("Authorization", header)]).status
    };

    for accepted in ["Basic s3cret", "bearer s3cret", "Basic cGFzczpzM2NyZXQ="] {
        assert_eq!((status(SIRET, accepted), status(OTHER, accepted)), (200, 401), "{accepted}");
    }
    for refused in
        ["", "s3cret", "Basic s3cre", "Bearer s3crets", "Basic czNjcmV0Og==", "Bearer 0wn"]
    {
        assert_eq!(status(SIRET, refused), 401, "{refused}");
    }
    assert_eq!(status(OTHER, "Basic 0wn"), 200);
    assert_eq!((status("00000000000000", ""), status("00000000000000", "Basic 0wn")), (401, 404));
    assert_eq!(daemon.get("/health").json(200)["status"], "ok");
    assert!(!daemon.log().contains("s3cret"));
}

#[test]
fn prices_can_be_in_cents_and_pages_in_gzip() {
    let site = Site::configured(&format!(
        "[[venue]]\nsiret = '{SIRET}'\nprices_in_cents = true\nstocks.path = 's.csv'"
    ));
    site.write("s.csv", stock(&[(1, 1, "18,9")]));
    let reply = site.serve().get_with(&format!("/stocks/{SIRET}"), &[("Accept-Encoding", "gzip")]);
    assert_eq!(reply.headers["content-encoding"], "gzip");
    let mut page = String::new();
    flate2::read::GzDecoder::new(&reply.body[..]).read_to_string(&mut page).unwrap();
    assert!(page.contains(r#""price":1890}"#), "{page}");
}
