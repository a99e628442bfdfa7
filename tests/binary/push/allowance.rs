//! Who gets the key's requests first.

use super::*;

#[test]
fn a_read_back_that_fails_or_hangs_delays_no_zero() {
    let (site, platform) = shop();
    sell(&site, &[(1, 1), (2, 1), (3, 1)]);
    site.wait("25h");
    platform.inject("server_error", LOOK, ALWAYS);
    site.publish(&counts(&[(1, 0), (2, 1), (3, 1)]));
    site.run("push").exits(1).says("1 reference sent").says("FAILED");
    assert_eq!(platform.bookable(1), 0);

    platform.control(
        "faults",
        json!([{ "fault": "delay", "on": LOOK, "times": ALWAYS, "seconds": 600 }]),
    );
    site.reconfigure("[passculture]", "[passculture]\ntimeout = '10m'");
    platform.requests();
    let _daemon = site.serve();
    eventually("the read-back hangs", || platform.requests().contains(&LOOK.into()));
    site.publish(&counts(&[(1, 0), (2, 0), (3, 1)]));
    eventually("the zero goes out", || platform.bookable(2) == 0);
}

/// Thirty shops of 300 books on a key of 20 requests a minute, all pushed a day ago.
fn network() -> (Site, Platform) {
    let (site, sirets) =
        (Site::empty(), Vec::from_iter((0..30).map(|n| format!("111222333{n:05}"))));
    let platform = Platform::of_venues(&site, usize::MAX, sirets.clone());
    let venue = |(rank, siret)| {
        let file = if rank == 29 { "stock.csv" } else { "others.csv" };
        format!(
            "[[venue]]\nsiret = '{siret}'\npush = true\nstocks = {{ path = '{file}', watch = false }}\n"
        )
    };
    let venues: String = sirets.iter().enumerate().map(venue).collect();
    site.configure(&format!("{}\nrequests_per_minute = 100000\n{venues}", platform.table()));
    site.write("others.csv", books(0..300));
    site.publish(&books(0..300));
    site.run("push").exits(0);
    site.reconfigure("= 100000", "= 20");
    site.wait("25h");
    platform.requests();
    (site, platform)
}

fn is_sold_out_at_the_last_shop(platform: &Platform) -> bool {
    let target = format!("/public/offers/v1/products/ean?venueId=70&eans={}", ean(0));
    platform.get(&target)["products"][0]["status"] == "SOLD_OUT"
}

#[test]
fn among_thirty_shops_a_zero_goes_before_polls_and_read_backs() {
    let (site, platform) = network();
    let daemon = site.serve();
    let mut spent = 0;
    eventually("the polls have spent their share", || {
        spent += platform.requests().len();
        spent >= 13 && daemon.reads() == 30
    });
    site.publish(&books(1..300));
    eventually("the zero goes out within the minute", || is_sold_out_at_the_last_shop(&platform));
}

#[test]
fn a_command_sends_every_shops_zeros_first_and_leaves_the_read_back_for_later() {
    let (site, platform) = network();
    site.reconfigure("= 20", "= 60");
    site.publish(&books(1..300));
    site.run("push").exits(0);
    let requests = platform.requests();
    assert_eq!((&requests[1][..], is_sold_out_at_the_last_shop(&platform)), (UPSERT, true));
    assert_eq!(requests.len(), 40, "the read-back leaves a third of the allowance");

    let mut looks = requests.iter().filter(|request| *request == LOOK).count();
    for _ in 0..4 {
        site.wait("63s");
        site.run("push").exits(0);
        looks += platform.requests().iter().filter(|request| *request == LOOK).count();
    }
    assert_eq!(looks, 30 * 3, "it resumes where it stopped");
}

#[test]
fn check_says_when_polls_are_stretched() {
    let (site, _platform) = network();
    site.run("check").exits(0).omits("stretches");
    site.reconfigure("= 20", "= 4");
    site.run("check").exits(0).says("stretches each venue's poll to every 16 minutes");
}

#[test]
fn a_zero_does_not_wait_for_the_shops_that_are_sending_a_delivery() {
    let (site, platform) = network();
    site.reconfigure("= 20", "= 100000");
    site.run("push").exits(0);
    // Only a shop that lowers nothing looks for its new books with patience.
    let hang = json!([{ "fault": "delay", "on": LOOK, "times": ALWAYS, "seconds": 600 }]);
    platform.control("faults", hang);
    site.reconfigure("[passculture]", "[passculture]\ntimeout = '10m'");
    site.write("others.csv", books(0..301));
    site.publish(&books(0..301));
    platform.requests();
    let _daemon = site.serve();
    let mut looks = 0;
    eventually("four shops are at work", || {
        looks += platform.requests().iter().filter(|request| *request == LOOK).count();
        looks >= 4
    });
    site.publish(&books(1..301));
    eventually("the zero goes out", || is_sold_out_at_the_last_shop(&platform));
    looks += platform.requests().iter().filter(|request| *request == LOOK).count();
    assert!(looks < 30, "the other shops wait, with no journal in memory: {looks}");
}
