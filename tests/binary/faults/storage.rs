use std::fs;

use crate::bookings::notifications::{keyless_shop, message, try_to_notify};
use crate::support::*;

#[test]
#[ignore = "needs user namespaces, for a small disk"]
fn a_full_disk_loses_nothing_and_the_service_recovers_by_itself() {
    let site = keyless_shop("hmac_key = 'k'");
    fs::create_dir(site.path("state")).unwrap();
    let on_a_small_disk = "mount -t tmpfs -o size=4m none state && exec \"$0\" serve";
    let daemon = Daemon::start(site.through(&["unshare", "-Urm", "sh", "-c", on_a_small_disk]));
    daemon.await_reads(1);

    let filler = format!("/proc/{}/root{}", daemon.id(), site.path("state/filler").display());
    fs::write(&filler, vec![0; 4 << 20]).unwrap_err();
    assert_eq!(try_to_notify(&daemon, &message("BOOK", 1)), Some(503));
    site.write("stock.csv", stock(&[(1, 7, "5")]));
    site.set_time("2031-12-31T23:00:00Z");
    daemon.await_log("the disk that holds the state is full");
    assert_eq!(offers(&daemon.stocks("")), [(1, 50, 5.0)]);

    fs::remove_file(filler).unwrap();
    eventually("the read is tried again", || {
        site.wait("1m");
        offers(&daemon.stocks("")) == [(1, 7, 5.0)]
    });
}

/// A state with 3000 references, and no source that could mend it.
fn stranded_shop() -> Site {
    let site = Site::quiet_shop("");
    site.publish(&books(0..3000));
    fs::remove_file(site.path("stock.csv")).unwrap();
    Database::sqlite(&site.path("state/fournisseur.db")).execute("PRAGMA wal_checkpoint(TRUNCATE)");
    site
}

/// Says whether the damage was noticed. If it was not, it must have done no harm.
#[track_caller]
fn is_noticed(site: &Site) -> bool {
    let export = site.run("export");
    let is_noticed = export.code != Some(0);
    if is_noticed {
        export.exits(1).says("is damaged").says("Restore a backup");
    } else {
        assert_eq!(export.stdout.matches("9782").count(), 3000);
    }
    match Daemon::try_start(site.command(&["serve"])) {
        Err(log) => assert!(log.contains("is damaged"), "{log}"),
        Ok(daemon) => match daemon.stocks("limit=5000") {
            page if page.status == 503 => daemon.await_log("is damaged"),
            page => assert_eq!(offers(&page), Vec::from_iter((0..3000).map(|book| (book, 2, 9.5)))),
        },
    }
    is_noticed
}

#[test]
fn a_damaged_file_is_a_clear_error_and_never_a_wrong_page() {
    let site = stranded_shop();
    let sound = fs::read(site.path("state/fournisseur.db")).unwrap();
    let noticed = |bytes: &[u8]| {
        fs::remove_dir_all(site.path("state")).unwrap();
        fs::create_dir(site.path("state")).unwrap();
        site.write("state/fournisseur.db", bytes);
        is_noticed(&site)
    };
    assert!(!noticed(&sound));
    assert!(noticed(&sound[..sound.len() / 2]));
    assert!(noticed(&[b'x'; 5000]));
    let with_a_bad_page = (0..sound.len()).step_by(16_384).filter(|&start| {
        let mut bytes = sound.clone();
        bytes[start..start + 16_384].fill(0x5a);
        noticed(&bytes)
    });
    assert!(with_a_bad_page.count() > 3);
}

#[test]
fn damaged_rows_are_too() {
    for damage in [
        "UPDATE bodies SET body = zeroblob(length(body))",
        "DELETE FROM bodies",
        "DELETE FROM snapshots",
        "UPDATE feeds SET state = '{'",
        "UPDATE feeds SET revision = 'x'",
    ] {
        let site = stranded_shop();
        Database::sqlite(&site.path("state/fournisseur.db")).execute(damage);
        assert!(is_noticed(&site), "{damage}");
    }
}

#[test]
fn a_state_that_is_gone_is_not_an_empty_shop() {
    let site = stranded_shop();
    site.write("state/fournisseur.db", "");
    assert_eq!(site.serve().stocks("").status, 503);
}
