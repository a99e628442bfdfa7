use serde_json::json;

use super::*;

/// Two films a day, for these days of March.
fn programme(days: std::ops::Range<u32>) -> String {
    let day = |day| {
        format!("Le Môle;{day}/03/2031 18h;Salle 1\nMarée basse;{day}/03/2031 20h30;Salle 2\n")
    };
    "Titre;Date;Salle\n".to_owned() + &days.map(day).collect::<String>()
}

#[test]
#[ignore = "needs Chromium"]
fn approve_publishes_exactly_the_read_that_was_shown() {
    let site = Site::configured(&format!(
        "{CONSOLE}\n[[venue]]\nsiret = '{SIRET}'\nname = 'Librairie du Port'\nstocks = {{ path = 'stock.csv', watch = false }}\n\
         [[venue]]\nsiret = '{OTHER}'\nname = 'Cinéma de la Jetée'\nevents = {{ path = 'p.csv', category = 'movie_screening', watch = false }}"
    ));
    site.write("p.csv", programme(20..28));
    for more in [0, 40, 25, 90] {
        site.publish(&(books(0..1200 + more) + "9782000099999;1;5\n9782000000013;deux;5\n"));
    }
    let (daemon, browser) = (site.serve(), Browser::start("fr"));
    daemon.await_reads(2);
    site.wait("3h");
    site.write("p.csv", programme(20..24));
    site.run("sync").exits(3);
    let showings = || {
        daemon.get(&format!("/events/{OTHER}")).json(200)["events"][0]["timings"]
            .as_array()
            .unwrap()
            .len()
    };

    browser.open(&daemon.console());
    browser.sees("Une lecture attend votre accord");
    browser.shoot("overview");
    browser.click("a.button");
    browser.sees("Séances annulées (8)");
    browser.shoot("held");
    site.write("p.csv", programme(20..22));
    site.run("sync").exits(3);
    browser.click("#approve");
    browser.sees("Rien n'a été approuvé");
    browser.sees("Séances annulées (12)");
    assert_eq!(showings(), 8);
    browser.click("#approve");
    browser.sees("C'est approuvé et publié");
    assert_eq!(showings(), 2);
    browser.scan("#q", "maree");
    browser.sees("annulation approuvée");
    browser.shoot("programme");

    browser.open(&format!("{}/feeds/stocks/{SIRET}", daemon.console()));
    browser.scan("#q", &ean(5));
    browser.sees("Il est proposé");
    site.write("stock.csv", books(0..500) + "9782000099999;1;5\n");
    browser.click("#sync");
    browser.sees("Une lecture attend votre accord");
    browser.shoot("stock");
    browser.click("#review");
    browser.sees("dont à zéro : 790");
    browser.shoot("held-stock");
}

#[test]
#[ignore = "needs Chromium"]
fn a_scanned_countermark_is_shown_and_then_validated_once() {
    let (site, platform) =
        Platform::with_venue("", &format!("push = true\nstocks.path = 'stock.csv'\n{CONSOLE}"));
    site.publish(&books(1..3));
    site.run("push").exits(0);
    let [token, _] = [1, 2].map(|book| platform.book(json!({ "ean": ean(book) })));
    site.run("booking list").exits(0);
    let (daemon, browser) = (site.serve(), Browser::start("en"));
    browser.open(&format!("{}/till", daemon.console()));
    browser.sees("Expires in 10 days");

    browser.scan("#countermark", "ZZZZZZ");
    browser.sees("No booking here has this countermark");
    browser.scan("#countermark", &format!("PASSCULTURE:v3;TOKEN:{token}"));
    browser.sees("not validated yet");
    browser.shoot("till");
    assert_eq!(platform.booking_statuses(), ["CONFIRMED", "CONFIRMED"]);
    browser.click("#validate");
    browser.sees("Validated: hand it over");
    assert_eq!(platform.booking_statuses(), ["USED", "CONFIRMED"]);
    assert!(!get(&daemon, "/till", &[]).text().contains(&ean(1)), "it has left the picking list");
    browser.scan("#countermark", &token.to_lowercase());
    browser.sees("already been validated");
    assert!(!daemon.log().contains(&token));
}

#[test]
#[ignore = "needs Chromium"]
fn a_new_title_is_answered_for_with_its_bookings_in_view() {
    let cinema = Cinema::new(&format!("watch = false\n{CONSOLE}"));
    let rows = |title| ["Titre;Début;Places", "Flow;19@18h;10", title, "Flow;28@18h;10"];
    cinema.show(&rows("Création 2031;20@18h;10"));
    cinema.book("Création 2031 20@18", 2);
    cinema.show(&rows("Les Bigorneaux;20@18h;10"));
    let (daemon, browser) = (cinema.site.serve(), Browser::start("fr"));
    browser.open(&format!("{}/feeds/events/{SIRET}", daemon.console()));
    browser.sees("Création 2031 → Les Bigorneaux");
    browser.shoot("retitled");
    browser.click("#review");
    browser.sees("1 réservation · à sa place : Les Bigorneaux");
    browser.shoot("same-show");
    browser.click("#same");
    eventually("the question is over", || cinema.incidents().is_empty());
    assert_eq!((cinema.cancelled(), &*cinema.on_sale()[3]), (0, "Les Bigorneaux 20@18 x8"));
    browser.open(&format!("{}/till", daemon.console()));
    browser.sees("jeu. 20/03/2031 à 18:00");
}
