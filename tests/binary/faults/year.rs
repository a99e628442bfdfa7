//! The state does not grow with time.

use serde_json::json;

use crate::support::*;

const PARTS: [(&str, &str); 5] = [
    ("feeds", "state"),
    ("bodies", "body"),
    ("reads", "record"),
    ("records", "value"),
    ("records WHERE scope LIKE 'bookings%'", "value"),
];

/// In bytes.
fn stored(site: &Site, rows: &str, column: &str) -> u64 {
    let sum = format!("SELECT coalesce(sum(length({column})), 0) FROM {rows}");
    Database::sqlite(&site.path("state/fournisseur.db")).number(&sum)
}

#[test]
fn a_hold_does_not_store_the_snapshot_again() {
    let (site, platform) = Platform::with_venue("", "push = true\nstocks.path = 'stock.csv'");
    site.publish(&books(0..1));
    site.run("push").exits(0);
    site.publish(&books(0..20_000));
    let before = stored(&site, "bodies", "body");
    platform.book(json!({ "ean": ean(0) }));
    site.run("booking list").exits(0);

    site.run("export").says(&format!("{};1;", ean(0)));
    let added = stored(&site, "bodies", "body") - before;
    assert!(before > 50_000 && added < 100, "{added} bytes on top of {before}");
}

#[test]
fn a_year_of_nights_bookings_and_outages_leaves_the_state_bounded() {
    let (site, platform) = Platform::with_venue(
        "",
        "push = true\nstocks = { path = 'stock.csv', watch = false, retry = '2d' }\n\
         events = { path = 'p.csv', category = 'movie_screening', watch = false }",
    );
    let save = |day: u64| {
        let rows: Vec<_> =
            (0..50).map(|book| (book, 50 + ((book + day) % 7) as i32, "5")).collect();
        site.write("stock.csv", if day % 30 < 27 { stock(&rows) } else { String::new() });
        let showing = |ahead| {
            let date = site.now() + chrono::Days::new(ahead);
            format!("Film {};{} 18h;5\n", (day + ahead) / 7, date.format("%d/%m/%Y"))
        };
        site.write(
            "p.csv",
            "Titre;Date;Prix\n".to_owned() + &(1..6).map(showing).collect::<String>(),
        );
    };
    save(0);
    let daemon = site.serve();
    eventually("the stock is pushed", || platform.offer(49).is_some());

    // The largest that each part is in each third of the year. The first fills what is kept.
    let mut peaks = PARTS.map(|_| [0; 3]);
    for day in 1..=365 {
        daemon.await_reads(2 * day as usize);
        if day % 5 == 0
            && platform.offer(day % 50).is_some_and(|(left, _)| left > 0)
            && day % 30 > 5
        {
            platform.book(json!({ "ean": ean(day % 50) }));
        }
        for (peaks, (rows, column)) in peaks.iter_mut().zip(PARTS) {
            let peak = &mut peaks[day as usize / 122];
            *peak = stored(&site, rows, column).max(*peak);
        }
        save(day);
        site.wait("1d");
    }
    for ([_, second, third], (rows, _)) in peaks.into_iter().zip(PARTS) {
        assert!(third > 0 && third < second * 5 / 4, "{rows}: {second} bytes, then {third}");
    }
}
