//! Stock from real database servers. `scripts/with-services` provides them.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};

use serde_json::{Value, json};

use crate::support::*;

fn shop(url: &str, query: &str, more: &str) -> Site {
    Site::configured(&format!(
        "[[venue]]\nsiret = '{SIRET}'\n[venue.stocks]\nurl = '{url}'\nquery = \"{query}\"\n{more}"
    ))
}

fn published(site: &Site) -> Value {
    site.run("sync").exits(0).says("0 rejected");
    site.run("export --json").json()["stocks"].take()
}

fn reads_every_type_without_casts(database: &Database, url: &str, instant: &str) {
    database.execute(&format!(
        "CREATE TABLE a (ean BIGINT, isbn CHAR(16), stock DECIMAL(9,3), prix NUMERIC(9,3), active BOOLEAN, fin DATE, t {instant} NULL);
         INSERT INTO a VALUES (9782000000013, NULL, 3, 18.9, TRUE, '2038-03-14', '2037-03-14 19:30:00'),
           (NULL, '9791000000039', 12, NULL, TRUE, NULL, NULL), (36000291452, NULL, 1, 5, FALSE, NULL, NULL)"
    ));
    let books = |end| {
        json!([
            { "ref": "9782000000013", "available": 3, "price": 18.9, "validUntil": end },
            { "ref": "9791000000039", "available": 12 },
        ])
    };
    let by = |column| {
        published(&shop(url, "SELECT * FROM a;", &format!("columns.valid_until = '{column}'")))
    };
    assert_eq!(by("fin"), books("2038-03-14T22:59:59.999Z"));
    let is_zoned = instant != "TEXT";
    assert_eq!(
        by("t"),
        books(if is_zoned { "2037-03-14T19:30:00.000Z" } else { "2037-03-14T18:30:00.000Z" })
    );
}

fn changes_nothing(database: &Database, url: &str) {
    database
        .execute("CREATE TABLE a (ean BIGINT, stock INT); INSERT INTO a VALUES (9782000000013, 3)");
    for query in [
        "DELETE FROM a RETURNING ean, stock",
        "DROP TABLE a",
        "SELECT * FROM a; COMMIT; DELETE FROM a",
        "SELEC",
    ] {
        shop(url, query, "").run("sync").exits(1).says("one SELECT");
    }
    assert_eq!(published(&shop(url, "SELECT * FROM a", ""))[0]["available"], 3);
}

fn stops_at_the_time_limit(url: &str, endless: &str) {
    shop(url, endless, "timeout = '300ms'").run("sync").exits(1).says("`timeout`");
}

/// Cuts the connection once the server has sent 200 kB, in the middle of its rows.
fn fails_when_the_connection_is_lost(database: &Database, many_rows: &str) {
    let (credentials, rest) = database.url.split_once('@').unwrap();
    let (address, name) = rest.split_once('/').unwrap();
    let relay = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("{credentials}@{}/{name}", relay.local_addr().unwrap());
    let mut server = TcpStream::connect(address).unwrap();
    std::thread::spawn(move || {
        let mut client = relay.accept().unwrap().0;
        let (mut asks, mut asked) = (client.try_clone().unwrap(), server.try_clone().unwrap());
        std::thread::spawn(move || std::io::copy(&mut asks, &mut asked));
        let (mut buffer, mut sent) = ([0; 4096], 0);
        while let (read @ 1.., ..200_000) = (server.read(&mut buffer).unwrap(), sent) {
            client.write_all(&buffer[..read]).unwrap();
            sent += read;
        }
        client.shutdown(std::net::Shutdown::Both).unwrap();
    });
    let site = shop(&url, many_rows, "");
    site.run("sync").exits(1).says("the connection was lost before the last row").omits("hunter2");
    assert_eq!(site.status()["snapshot"], Value::Null);
}

#[test]
fn sqlite() {
    let site = Site::empty();
    let open = |name| {
        (Database::sqlite(&site.path(name)), format!("sqlite://{}", site.path(name).display()))
    };
    let (database, url) = open("a.db");
    reads_every_type_without_casts(&database, &url, "TEXT");
    let (database, url) = open("b.db");
    changes_nothing(&database, &url);
    stops_at_the_time_limit(
        &url,
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) AS ean FROM n",
    );
    site.run("check b.db").exits(1).says("Add a `query`");
}

#[test]
#[ignore = "needs PostgreSQL"]
fn postgres() {
    let database = Database::postgres();
    let url = &database.url;
    reads_every_type_without_casts(&database, url, "TIMESTAMPTZ");
    let money = "SELECT 9782000000013::numeric AS ean, 3::float8 AS stock, 1234.5::money AS prix";
    assert_eq!(published(&shop(url, money, ""))[0]["price"], 1234.5);
    stops_at_the_time_limit(url, "SELECT pg_sleep(100) AS ean");
    fails_when_the_connection_is_lost(
        &database,
        "SELECT 9782000000013 AS ean, 1 AS stock FROM generate_series(1, 100000)",
    );
    let other = Database::postgres();
    changes_nothing(&other, &other.url);
}

#[test]
#[ignore = "needs MariaDB"]
fn mariadb() {
    let database = Database::mariadb();
    let url = &database.url;
    reads_every_type_without_casts(&database, url, "TIMESTAMP");
    stops_at_the_time_limit(
        url,
        "SELECT count(*) AS ean FROM seq_1_to_100000000000 WHERE seq % 7 = 9",
    );
    fails_when_the_connection_is_lost(
        &database,
        "SELECT 9782000000013 AS ean, 1 AS stock FROM seq_1_to_100000",
    );
    let other = Database::mariadb();
    changes_nothing(&other, &other.url.replace("mysql:", "mariadb:"));
}

#[test]
#[ignore = "needs PostgreSQL and MariaDB"]
fn a_password_may_stand_apart_and_is_never_shown() {
    for database in [Database::postgres(), Database::mariadb()] {
        let query = "SELECT 9782000000013 AS ean, 1 AS stock";
        shop(&database.url.replace(":hunter2", ""), query, "password = 'hunter2'")
            .run("sync")
            .exits(0);
        let wrong = shop(&database.url.replace("hunter2", "hunter3"), query, "");
        wrong.run("sync").exits(1).says("cannot be opened").omits("hunter");
        wrong.run("status").omits("hunter");
    }
}

#[test]
#[ignore = "needs PostgreSQL and MariaDB"]
fn the_shipped_examples_of_servers_work() {
    let (postgres, mariadb) = (Database::postgres(), Database::mariadb());
    for database in [&postgres, &mariadb] {
        database.execute(&std::fs::read_to_string(shipped("samples/till.sql")).unwrap());
    }
    let web = TcpListener::bind("127.0.0.1:0").unwrap();
    let mut check = Site::empty().command(&["check", "--config", &shipped("servers.toml")]);
    check
        .current_dir("/")
        .env("STOCK_URL", format!("http://{}/stock.csv", web.local_addr().unwrap()));
    check.env("POSTGRES_URL", &postgres.url).env("MARIADB_URL", &mariadb.url);
    std::thread::spawn(move || {
        let mut client = web.accept().unwrap().0;
        assert_ne!(client.read(&mut [0; 4096]).unwrap(), 0);
        write!(client, "HTTP/1.1 200 OK\r\n\r\n{}", books(0..2)).unwrap();
    });
    Run::of(check).exits(0);
}
