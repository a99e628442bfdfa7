//! SIGKILL at moments spread over a job. Where one lands varies; what must hold after it does not.

use std::process::Stdio;
use std::time::{Duration, Instant};

use rustix::process::Signal;

use crate::bookings::notifications::{keyless_shop, message, try_to_notify};
use crate::support::*;

/// Times one whole run of `job`, and gives moments scattered over it and a little beyond.
fn moments(count: u32, job: impl FnOnce()) -> impl Iterator<Item = (u32, Duration)> {
    let start = Instant::now();
    job();
    let span = start.elapsed();
    (1..=count).map(move |round| (round, span * (20 + round * 61 % 100) / 100))
}

fn kill_after(site: &Site, command: &str, moment: Duration) {
    let mut child =
        site.command(&[command]).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    std::thread::sleep(moment);
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn a_killed_publication_is_whole_or_absent_and_no_crawl_misses_it() {
    let export = |copies| stock(&(0..3000).map(|book| (book, copies, "5")).collect::<Vec<_>>());
    let site = Site::quiet_shop(&export(1));
    let (daemon, mut client) = (site.serve(), PassCulture::default());
    let mut published = 100;
    for (round, moment) in moments(20, || drop(site.publish(&export(100)))) {
        let next = 100 + u64::from(round);
        site.write("stock.csv", export(next as i32));
        kill_after(&site, "sync", moment);
        site.wait("5s");
        client.crawl(&site, &daemon);
        site.wait("5s");

        let served = offers(&daemon.stocks("limit=1"))[0].1;
        assert!([published, next].contains(&served), "{served} in round {round}");
        assert_eq!(client.copies(), 3000 * served, "round {round}");
        published = served;
    }
    site.publish(&export(1));
    client.crawl(&site, &daemon);
    assert_eq!(client.copies(), 3000);
}

#[test]
fn a_killed_push_is_finished_by_the_next_with_no_duplicate() {
    let (site, platform) = Platform::with_venue(
        "",
        "push = true\nstocks.path = 'stock.csv'\nevents = { path = 'p.csv', category = 'movie_screening' }",
    );
    let publish = |round: u32| {
        let films = (0..=round).map(|film| format!("Film {film};20/03/2031 18h;5;9\n"));
        let showings = (0..=round).map(|day| format!("Film 0;{:02}/04/2031 18h;5;9\n", day + 1));
        let rows: String = films.chain(showings).collect();
        site.write("p.csv", format!("Titre;Date;Prix;Places\n{rows}"));
        site.publish(&stock(
            &(0..1200).map(|book| (book, 1 + round as i32, "5")).collect::<Vec<_>>(),
        ));
    };
    publish(0);
    for (round, moment) in moments(12, || drop(site.run("push").exits(0))) {
        publish(round);
        kill_after(&site, "push", moment);
    }
    site.run("push").exits(0);

    let dates = |event: &serde_json::Value| {
        let dates = platform.get(&format!("/public/offers/v1/events/{}/dates", event["id"]));
        dates["dates"].as_array().unwrap().len()
    };
    let events = platform.events();
    assert_eq!((events.len(), events.iter().map(dates).sum()), (13, 26));
    assert!((0..1200).all(|book| platform.offer(book) == Some((13, 500))));
}

#[test]
fn a_notification_that_was_acknowledged_outlives_a_kill() {
    let site = keyless_shop("hmac_key = 'k'");
    let booking = |rank: u64| message("BOOK", rank as u32);
    let first = site.serve();
    let three = move || {
        (0..3).for_each(|rank| assert_eq!(try_to_notify(&first, &booking(rank)), Some(204)))
    };
    let (moments, mut acknowledged) = (moments(10, three), 3);

    for (_, moment) in moments {
        let daemon = site.serve();
        let held = 50 - offers(&daemon.stocks(""))[0].1;
        // The one that was under way may have been stored. It is sent again, and counts once.
        assert!((acknowledged..=acknowledged + 1).contains(&held), "{held} for {acknowledged}");
        std::thread::scope(|scope| {
            scope.spawn(|| {
                std::thread::sleep(moment);
                daemon.signal(Signal::KILL);
            });
            for _ in 0..4 {
                let Some(status) = try_to_notify(&daemon, &booking(acknowledged)) else { break };
                assert_eq!(status, 204);
                acknowledged += 1;
            }
        });
    }
}
