use adapters::{Credentials, Http, Transport};

use crate::server::*;
use crate::support::*;

fn get(http: Http) -> Read {
    fetch(Transport::Http(http))
}

#[test]
fn credentials_go_to_the_configured_server_and_no_further() {
    let mirror = Server::replying(vec![ok(gzip(TWO_BOOKS_CSV))]);
    let moved = |to: &str| reply("302 Found", &format!("Location: {to}\r\n"), "");
    let home = Server::replying(vec![moved("/new"), moved(&mirror.url)]);
    let credentials = Credentials {
        username: Some("shop".into()),
        password: Some(secret("pw")),
        headers: [("X-Key".into(), secret("k3y"))].into(),
        ..Credentials::default()
    };
    assert_eq!(get(Http { credentials, ..home.at("/old") }).clean(), TWO_BOOKS);
    for request in home.requests() {
        assert!(
            request.contains("Basic c2hvcDpwdw==") && request.contains("x-key: k3y"),
            "{request}"
        );
    }
    assert!(!mirror.requests()[0].contains("Basic") && !mirror.requests()[0].contains("k3y"));
}

#[test]
fn passing_faults_are_retried_and_lasting_ones_are_not() {
    let cut = ok(TWO_BOOKS_CSV)[..90].to_vec();
    let flaky =
        Server::replying(vec![reply("503 Busy", "Retry-After: 0\r\n", ""), cut, ok(TWO_BOOKS_CSV)]);
    assert_eq!(get(flaky.at("/")).clean(), TWO_BOOKS);

    let locked = Server::replying(vec![reply("401 Unauthorized", "", ""), ok(TWO_BOOKS_CSV)]);
    let url = secret(&format!("{}/s.csv?key=hunter2", locked.url.replace("//", "//me:hunter2@")));
    let refused = get(Http { url, ..locked.at("") });
    refused.fails("/s.csv: the server answers 401");
    assert!(!format!("{:?}{:?}", refused.outcome, refused.report).contains("hunter2"));
    assert!(locked.requests()[0].contains("Basic bWU6aHVudGVyMg=="));
}

#[test]
fn an_unchanged_document_is_not_sent_again() {
    let cache = tempfile::tempdir().unwrap();
    let tagged = |tag: &str, body| reply("200 OK", &format!("ETag: \"{tag}\"\r\n"), body);
    let unchanged = reply("304 Not Modified", "", "");
    let server = Server::replying(vec![
        tagged("a", "ean;stock\n9782000000020;1\n"),
        tagged("b", TWO_BOOKS_CSV),
        unchanged,
    ]);
    let read = || get(Http { cache: Some(cache.path().into()), ..server.at("/") }).clean();
    assert_eq!(read(), ["9782000000020 x1"]);
    assert_eq!([read(), read()], [TWO_BOOKS; 2]);
    assert!(server.requests()[2].contains("if-none-match: \"b\""));
    assert_eq!(cache.path().read_dir().unwrap().count(), 2);
}

const FIRST: &str = r#"[{"ean": "9782000000013", "stock": 3, "price": 18.9}]"#;
const SECOND: &str = r#"[{"ean": "9791000000039", "stock": 12, "price": 7.5}]"#;

#[test]
fn a_list_is_followed_to_its_last_page() {
    let page = |envelope: &str, items| ok(format!(r#"{{{envelope}, "items": {items}}}"#));
    for (replies, second_request) in [
        (vec![page(r#""next": "?p=2""#, FIRST), page(r#""next": null"#, SECOND)], "GET /?p=2 "),
        (
            vec![
                page(r#""total": 2, "offset": 0"#, FIRST),
                page(r#""total": 2, "offset": 1"#, SECOND),
            ],
            "GET /?k=1&offset=1 ",
        ),
        (vec![reply("200 OK", "Link: </two>; rel=\"next\"\r\n", FIRST), ok(SECOND)], "GET /two "),
    ] {
        let server = Server::replying(replies);
        assert_eq!(get(server.at("/?k=1")).clean(), TWO_BOOKS);
        assert!(server.requests()[1].starts_with(second_request), "{:?}", server.requests());
    }
}

#[test]
fn a_fault_on_any_page_fails_the_whole_read() {
    let first = format!(r#"{{"total": 2, "limit": 1, "items": {FIRST}}}"#);
    for (second, cause) in [
        (reply("404 Not Found", "", ""), "on page 2, the server answers 404"),
        (ok(r#"{"error": "quota exceeded"}"#), "the reply is an error, \"quota exceeded\""),
        (ok(r#"{"total": 2, "limit": 1, "items": []}"#), "page 2 does not add up"),
        (ok("<html>Maintenance"), "page 2 does not add up"),
    ] {
        get(Server::replying(vec![ok(&first), second]).at("/")).fails(cause);
    }
    read(first).fails("only one page of a longer list");
}
