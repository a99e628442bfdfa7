//! The daemon: when it reads, and how it starts and stops.

use std::fs;
use std::os::unix::net::UnixDatagram;
use std::process::{Command, Stdio};

use crate::support::*;

#[test]
fn one_file_is_served_with_no_configuration() {
    let site = Site::empty();
    site.write("s.csv", books(0..2));
    let daemon = Daemon::start(site.command(&[
        "serve",
        "--siret",
        SIRET,
        "--stocks",
        "s.csv",
        "--listen",
        "127.0.0.1:0",
    ]));
    daemon.await_reads(1);
    assert_eq!(offers(&daemon.stocks("")).len(), 2);
}

#[test]
fn the_nightly_read_keeps_its_hour_when_the_clocks_change() {
    let site = Site::shop(&books(0..1), "watch = false");
    site.set_time("2031-03-29T12:00:00Z");
    let daemon = site.serve();
    site.write("stock.csv", books(0..2));
    site.set_time("2031-03-30T01:00:00Z");
    daemon.await_reads(2);
    assert_eq!(offers(&daemon.stocks("")).len(), 2);
    assert_eq!(site.status()["next_read"], "2031-03-31T01:00:00Z");
}

#[test]
fn a_changed_file_is_read_once_it_has_settled() {
    let site = Site::shop(&books(0..1), "");
    let daemon = site.serve();
    site.write("stock.csv", books(0..2));
    eventually("the change is served", || {
        site.wait("1s");
        offers(&daemon.stocks("")).len() == 2
    });
    let read_at = site.status()["last_read"]["at"].take();
    assert!(read_at.as_str().unwrap() >= "2031-03-14T10:00:10Z", "{read_at}");
}

#[test]
fn a_failed_read_is_retried_without_waiting_for_the_night() {
    let site = Site::shop("", "watch = false");
    let daemon = site.serve();
    site.wait("1m");
    daemon.await_log("alert: 2 reads in a row");
    site.write("stock.csv", books(0..1));
    site.wait("2m");
    daemon.await_log("alert: recovered");
    assert_eq!(offers(&daemon.stocks("")).len(), 1);
}

/// Puts a pipe in the file's place: a read of it hangs until the test writes to it.
fn hang(site: &Site, name: &str) {
    assert!(Command::new("mkfifo").arg(site.path(name)).status().unwrap().success());
}

#[test]
fn a_source_that_hangs_delays_no_other_venue_nor_the_stop() {
    let site = Site::configured(&format!(
        "[[venue]]\nsiret = '{OTHER}'\nstocks.path = 'pipe'\n[[venue]]\nsiret = '{SIRET}'\nstocks.path = 'stock.csv'"
    ));
    hang(&site, "pipe");
    site.write("stock.csv", books(0..1));
    let mut daemon = site.serve();
    assert_eq!(offers(&daemon.stocks("")).len(), 1);
    assert_eq!(daemon.get(&format!("/stocks/{OTHER}")).status, 503);
    site.run(&format!("sync --venue {SIRET}")).exits(0);
    assert!(daemon.stop().success());
}

#[test]
fn a_source_that_hangs_fails_at_its_time_limit() {
    let site = Site::shop("", "timeout = '50ms'");
    fs::remove_file(site.path("stock.csv")).unwrap();
    hang(&site, "stock.csv");
    site.run("sync").exits(1).says("stock.csv: the read had not ended");
}

#[test]
fn a_feed_is_never_read_twice_at_once_even_by_two_processes() {
    let site = Site::quiet_shop("");
    fs::remove_file(site.path("stock.csv")).unwrap();
    hang(&site, "stock.csv");
    let daemon = Daemon::start(site.command(&["serve"]));
    // Opening returns once the daemon is reading.
    let mut pipe = fs::File::options().write(true).open(site.path("stock.csv")).unwrap();
    site.write("stock.csv", books(0..2));

    let told = site.path("told");
    let mut sync = site
        .command(&["sync"])
        .stdout(Stdio::null())
        .stderr(fs::File::create(&told).unwrap())
        .spawn()
        .unwrap();
    eventually("sync waits", || {
        fs::read_to_string(&told).unwrap().contains("waiting for another read")
    });
    std::io::Write::write_all(&mut pipe, books(0..1).as_bytes()).unwrap();
    drop(pipe);
    assert!(sync.wait().unwrap().success());
    assert_eq!((offers(&daemon.stocks("")).len(), &site.status()["snapshot"]), (2, &2.into()));
}

#[test]
fn systemd_hears_of_readiness_reloads_heartbeats_and_the_stop() {
    let site = Site::quiet_shop(&books(0..1));
    let socket = UnixDatagram::bind(site.path("notify")).unwrap();
    socket.set_read_timeout(Some(std::time::Duration::from_secs(60))).unwrap();
    let heard = || {
        let mut message = [0; 256];
        let length = socket.recv(&mut message).unwrap();
        String::from_utf8_lossy(&message[..length]).trim().to_owned()
    };
    let mut command = site.command(&["serve"]);
    command.env("NOTIFY_SOCKET", site.path("notify"));
    let mut daemon = Daemon::start(command);
    assert_eq!(heard(), "READY=1");
    assert_eq!(daemon.get("/health").status, 200);
    daemon.signal(rustix::process::Signal::HUP);
    assert!(heard().starts_with("RELOADING=1\nMONOTONIC_USEC="));
    assert_eq!(heard(), "READY=1");
    assert!(daemon.stop().success());
    assert_eq!(heard(), "STOPPING=1");

    let mut command = site.through(&["sh", "-c", "WATCHDOG_PID=$$ exec \"$0\" serve"]);
    command.env("NOTIFY_SOCKET", site.path("notify")).env("WATCHDOG_USEC", "30000");
    let _daemon = Daemon::start(command);
    assert_eq!([(); 3].map(|()| heard()), ["READY=1", "WATCHDOG=1", "WATCHDOG=1"]);
}
