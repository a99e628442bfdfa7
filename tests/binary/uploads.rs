//! A till sends its export.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpStream};

use crate::support::*;

const TILL: &str = "till-secret";

fn shop(top: &str, stocks: &str) -> Site {
    Site::configured(&format!(
        "{top}\n[[venue]]\nsiret = '{SIRET}'\n[venue.stocks]\nretry = '300d'\n{stocks}\n\
         [[venue]]\nsiret = '{OTHER}'\ntoken = 'pull'\nstocks = {{ upload = 'other-secret', retry = '300d' }}"
    ))
}

fn till_shop(top: &str) -> Site {
    shop(top, &format!("upload = '{TILL}'"))
}

fn put(daemon: &Daemon, route: &str, secret: &str, export: &str) -> Reply {
    let url = format!("{}/exports/{route}", daemon.url);
    Reply::to("PUT", &url, &[("Authorization", &format!("Bearer {secret}"))], export)
}

fn send(daemon: &Daemon, export: &str) -> Reply {
    put(daemon, &format!("{SIRET}/stocks"), TILL, export)
}

/// Sends these headers and these bytes, hangs up, and gives what came back.
fn send_raw(daemon: &Daemon, headers: &str, body: &str) -> String {
    let mut stream = TcpStream::connect(daemon.url.trim_start_matches("http://")).unwrap();
    let head =
        format!("PUT /exports/{SIRET}/stocks HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer {TILL}");
    stream.write_all(format!("{head}\r\n{headers}\r\n\r\n{body}").as_bytes()).unwrap();
    // The server may have refused, and hung up, already.
    let _ = stream.shutdown(Shutdown::Write);
    let mut reply = String::new();
    let _ = stream.read_to_string(&mut reply);
    reply
}

#[test]
fn the_verdict_comes_back_and_the_export_outlives_a_restart() {
    let site = till_shop("");
    site.run("check").exits(1).says("no export has been sent yet");
    let mut daemon = site.serve();
    assert_eq!(daemon.stocks("").status, 503);
    let published = send(&daemon, &(books(0..100) + "9782000099999;1;5\n")).json(200);
    assert_eq!(
        (&published["outcome"], &published["problems"][0]["line"]),
        (&"published".into(), &102.into())
    );

    let held = send(&daemon, &books(0..10)).json(202);
    assert!(held["message"].as_str().unwrap().contains("90"), "{held}");
    let failed = send(&daemon, "Titre;Auteur\nAube;Anonyme\n").json(422);
    assert!(failed["problems"][0]["code"].is_string() && failed["ok"] == false, "{failed}");
    assert_eq!(offers(&daemon.stocks("")).len(), 100);

    // Three parts of the store, the last of which is empty.
    let export = books(0..90_000);
    send(&daemon, &(export.clone() + &"\n".repeat((2 << 20) - export.len()))).json(200);
    daemon.stop();
    site.run(&format!("sync {SIRET}")).exits(0).says("90,000 references");
    assert!(!daemon.log().contains(TILL));
}

#[test]
fn a_cut_upload_changes_nothing() {
    let site = till_shop("");
    let daemon = site.serve();
    send(&daemon, &books(0..3)).json(200);
    let (part, reads) = (books(0..2), site.status()["last_read"]["number"].take());
    for (headers, body) in [
        (format!("Content-Length: {}", part.len() + 1), part.clone()),
        ("Transfer-Encoding: chunked".into(), format!("{:x}\r\n{part}\r\n", part.len())),
        (format!("Content-Length: {}\r\nContent-Range: bytes 9-70/71", part.len()), part.clone()),
    ] {
        assert!(!send_raw(&daemon, &headers, &body).starts_with("HTTP/1.1 2"), "{headers}");
    }
    let form = format!(
        "--b\r\nContent-Disposition: form-data; name=\"f\"; filename=\"a.csv\"\r\n\r\n{part}"
    );
    let headers = [
        ("Authorization", "Bearer till-secret"),
        ("Content-Type", "multipart/form-data; boundary=b"),
    ];
    let url = format!("{}/exports/{SIRET}/stocks", daemon.url);
    assert_eq!(Reply::to("PUT", &url, &headers, &form).json(400)["code"], "upload_cut");
    assert_eq!(site.status()["last_read"]["number"], reads);
    site.run(&format!("sync {SIRET}")).exits(0).says("3 references");

    Reply::to("PUT", &url, &headers, &(form + "\r\n--b--\r\n")).json(200);
    assert_eq!(offers(&daemon.stocks("")).len(), 2);
}

#[test]
fn a_slow_upload_does_not_replace_one_that_began_after_it() {
    let site = till_shop("");
    let daemon = site.serve();
    let (older, address) = (books(0..4), daemon.url.trim_start_matches("http://"));
    let mut slow = TcpStream::connect(address).unwrap();
    let head =
        format!("PUT /exports/{SIRET}/stocks HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer {TILL}");
    let length = older.len();
    write!(
        slow,
        "{head}\r\nExpect: 100-continue\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n"
    )
    .unwrap();
    slow.read_exact(&mut [0; "HTTP/1.1 100 Continue".len()]).unwrap();
    site.wait("1s");
    send(&daemon, &books(0..3)).json(200);
    slow.write_all(older.as_bytes()).unwrap();
    let reply = std::io::read_to_string(slow).unwrap();
    assert!(reply.contains("200 OK"), "{reply}");
    site.run(&format!("sync {SIRET}")).exits(0).says("3 references");
    assert_eq!(offers(&daemon.stocks("")).len(), 3);
}

#[test]
fn a_body_that_is_too_large_or_too_slow_is_refused() {
    let site = till_shop("client_timeout = '1s'");
    let daemon = site.serve();
    for (length, status) in [(3_u64 << 30, 413), (10, 408)] {
        let mut stream = TcpStream::connect(daemon.url.trim_start_matches("http://")).unwrap();
        write!(stream, "PUT /exports/{SIRET}/stocks HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer {TILL}\r\nContent-Length: {length}\r\n\r\n").unwrap();
        let mut line = [0; 12];
        stream.read_exact(&mut line).unwrap();
        assert_eq!(line, *format!("HTTP/1.1 {status}").as_bytes());
    }
}

#[test]
fn a_secret_opens_one_feed_and_nothing_else() {
    let site = till_shop("");
    let daemon = site.serve();
    for (route, secret) in [
        (format!("{SIRET}/stocks"), "other-secret"),
        (format!("{SIRET}/stocks"), ""),
        (format!("{SIRET}/events"), TILL),
        (format!("{OTHER}/stocks"), TILL),
        (format!("{OTHER}/stocks"), "pull"),
        ("11111111111111/stocks".into(), TILL),
    ] {
        assert_eq!(put(&daemon, &route, secret, &books(0..1)).status, 401, "{route} {secret}");
    }
    let pull =
        daemon.get_with(&format!("/stocks/{OTHER}"), &[("Authorization", "Bearer other-secret")]);
    assert_eq!(pull.status, 401);
}

#[test]
fn each_till_of_a_feed_has_its_secret() {
    let sources =
        |second: &str| format!("source = [{{ upload = '{TILL}' }}, {{ upload = '{second}' }}]");
    shop("", &sources(TILL)).run("check").exits(1).says("the same `upload` secret");
    let site = shop("", &sources("cellar"));
    let daemon = site.serve();
    assert_eq!(send(&daemon, &books(0..1)).json(422)["code"], "no_upload_yet");
    put(&daemon, &format!("{SIRET}/stocks"), "cellar", &books(0..2)).json(200);
    assert_eq!(offers(&daemon.stocks("")), [(0, 4, 9.5), (1, 2, 9.5)]);
}

#[test]
fn an_upload_ages_from_its_arrival_however_often_it_is_read() {
    let site = till_shop("");
    let mut daemon = site.serve();
    send(&daemon, &books(0..1)).json(200);
    daemon.stop();
    for _ in 0..4 {
        site.wait("1d");
        site.run(&format!("sync {SIRET}"));
    }
    let daemon = site.serve();
    assert_eq!(offers(&daemon.stocks("")), [(0, 0, 9.5)]);
    send(&daemon, &books(0..1)).json(200);
    assert_eq!(offers(&daemon.stocks("")), [(0, 2, 9.5)]);
}

#[test]
fn an_upload_that_comes_with_a_backup_is_not_pushed() {
    let (site, platform) =
        Platform::with_venue("", &format!("push = true\nstocks.upload = '{TILL}'"));
    let mut daemon = site.serve();
    send(&daemon, &stock(&[(1, 5, "9")])).json(200);
    site.run("backup saved.db").exits(0);
    send(&daemon, &stock(&[(1, 1, "9")])).json(200);
    eventually("the sale is pushed", || platform.bookable(1) == 1);
    daemon.stop();

    site.lose_state();
    site.run("restore saved.db").exits(0);
    site.run("sync").exits(0).says("came with the backup");
    site.run("push").exits(1);
    assert_eq!(platform.bookable(1), 1);
    let daemon = site.serve();
    send(&daemon, &stock(&[(1, 2, "9")])).json(200);
    eventually("the next upload is pushed", || platform.bookable(1) == 2);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn any_node_takes_an_upload_and_all_serve_it() {
    let site = till_shop(&format!("state = '{}'", Database::postgres().url));
    let (leader, mut other) = (site.serve(), Daemon::start(site.command(&["serve"])));
    other.await_log("this node reads and pushes");
    send(&other, &books(0..60_000)).json(200);
    other.stop();
    assert_eq!(leader.stocks("").json(200)["total"], 60_000);
    site.run(&format!("sync {SIRET}")).exits(0).says("60,000 references");
}

#[test]
#[ignore = "needs Chromium"]
fn the_console_takes_a_file_by_hand() {
    let site = till_shop("[console]\nlisten = '127.0.0.1:0'");
    site.write("export.csv", books(0..3));
    let (daemon, browser) = (site.serve(), Browser::start("fr"));
    browser.open(&format!("{}/feeds/stocks/{SIRET}", daemon.console()));
    browser.sees("aucun export n'a encore été reçu");
    browser.choose("#file0", &site.path("export.csv"));
    browser.click("#upload button");
    browser.sees("3 références en stock");
    browser.shoot("upload");
    assert_eq!(offers(&daemon.stocks("")).len(), 3);
}
