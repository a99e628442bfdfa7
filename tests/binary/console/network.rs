//! One installation for several venues, each with its own password.

use serde_json::{Value, json};

use super::*;

const OURS: (&str, &str) = ("Authorization", "Bearer ours");
const THEIRS: (&str, &str) = ("Authorization", "Bearer theirs");
const MASTER: (&str, &str) = ("Authorization", "Bearer master");
/// Whatever could tell of the other venue.
const THEIR_MARKS: [&str; 5] = [OTHER, "Voisine", "Secrète", "9782000000075", "Zoé"];

/// Two venues that each have a stock, a programme with tickets and a school offer.
struct Network {
    daemon: Daemon,
    platform: Platform,
    site: Site,
    /// All theirs.
    countermark: String,
    barcode: String,
    school_offer: Value,
}

impl Network {
    fn open() -> Self {
        let site = Site::empty();
        let platform = Platform::start(&site, usize::MAX);
        let mut config = format!(
            "{CONSOLE}\npassword = 'master'\n{}\nhmac_key = '{}'\nrequests_per_minute = 100000\n",
            platform.table(),
            sandbox::HMAC_KEY
        );
        for (siret, name, own, title, book) in
            [(SIRET, "Nôtre", "ours", "Aube", 1), (OTHER, "Voisine", "theirs", "Secrète", 7)]
        {
            config += &format!(
                "[[venue]]\nsiret = '{siret}'\nname = '{name}'\npassword = '{own}'\npush = true\ntimezone = 'UTC'\n\
                 stocks = {{ path = '{own}.csv', watch = false }}\nschool.path = '{own}.toml'\n\
                 events = {{ path = '{own}-p.csv', category = 'movie_screening', price = '5', tickets = true }}\n"
            );
            site.write(
                &format!("{own}.csv"),
                format!("EAN;Titre;Stock;Prix\n{};{title};5;9\n", ean(book)),
            );
            site.write(
                &format!("{own}-p.csv"),
                format!("Titre;Début;Places\n{title};14/03/2031 10h30;9\n"),
            );
            let offer = format!("[[offer]]\nid = 'a'\nname = '{title}'");
            site.write(&format!("{own}.toml"), format!("{}{offer}", crate::school::DEFAULTS));
        }
        site.configure(&config);
        let daemon = site.serve();
        site.run(&format!("ticket register {}", daemon.url)).exits(0);
        ["sync", "push", "school sync"].into_iter().for_each(|line| drop(site.run(line).exits(0)));
        let event = platform.events().into_iter().find(|event| event["name"] == "Secrète").unwrap();
        let dates =
            platform.list(&format!("/public/offers/v1/events/{}/dates?", event["id"]), "dates");
        let ticket =
            platform.control("book", json!({ "dateId": dates[0]["id"], "firstName": "Zoé" }));
        let countermark = platform.book(json!({ "ean": ean(7), "firstName": "Zoé" }));
        site.run("booking list").exits(0);
        let school_offer = platform.get("/v2/collective/offers/?venueId=42")[0]["id"].take();
        let barcode = ticket["barcodes"][0].as_str().unwrap().into();
        Self { daemon, platform, site, countermark, barcode, school_offer }
    }

    /// Each route of the console, as its source lists them, with every value that a step can take.
    fn paths(&self, siret: &str) -> Vec<String> {
        let source = include_str!("../../../src/console/mod.rs");
        let routes = source.split(".route(").skip(1).filter_map(|rest| rest.split('"').nth(1));
        let mut paths: Vec<_> = routes.map(String::from).collect();
        assert!(paths.len() > 15);
        let steps: [(_, &[&str]); 5] = [
            ("{siret}", &[siret]),
            ("{kind}", &["stocks", "events"]),
            ("{number}", &[&self.school_offer.to_string()]),
            ("{ending}", &["cancel", "archive"]),
            ("{errand}", &["withdraw", "withdraw-unknown", "resume", "republish"]),
        ];
        for (step, values) in steps {
            paths = paths
                .iter()
                .flat_map(|path| values.iter().map(|one| path.replace(step, one)))
                .collect();
        }
        paths.sort();
        paths.dedup();
        assert!(paths.iter().all(|path| !path.contains('{')), "{paths:?}");
        paths
    }
}

#[test]
fn no_page_action_download_or_metric_of_one_venue_tells_of_another() {
    let network = Network::open();
    let daemon = &network.daemon;
    let door = get(daemon, "/door", &[THEIRS]);
    let their_showing =
        door.text().split("/door/list?showing=").nth(1).unwrap().split('"').next().unwrap();
    let everything = |password| {
        let paths = [SIRET, OTHER].into_iter().flat_map(|siret| network.paths(siret));
        let page =
            |path| get(daemon, &format!("{path}?showing={their_showing}&q=secr"), &[password]);
        String::from_iter(paths.map(page).map(|page| page.text().to_owned()))
    };
    let (ours, all) = (everything(OURS), everything(MASTER));
    for mark in THEIR_MARKS {
        assert!(all.contains(mark) && !ours.contains(mark), "{mark}");
    }
    assert!(
        ours.contains("Nôtre") && ours.contains(&format!("fournisseur_on_sale{{siret=\"{SIRET}\""))
    );
    assert!(!ours.contains("alerts_waiting"));

    let (their_paths, reads) = (network.paths(OTHER), daemon.reads());
    let with_their_offer = format!("/venues/{SIRET}/school/{}/archive", network.school_offer);
    for path in their_paths.iter().filter(|path| path.contains(OTHER)).chain([&with_their_offer]) {
        let statuses = [
            get(daemon, path, &[OURS]).status,
            post(daemon, path, &[OURS, OWN_PAGE], "read=1").status,
        ];
        assert!(statuses.iter().all(|status| [404, 405].contains(status)), "{path}: {statuses:?}");
    }
    assert_eq!(
        (
            daemon.reads(),
            network.platform.get("/public/offers/v1/products?venueId=42")["products"][0]["status"]
                .take()
        ),
        (reads, json!("ACTIVE"))
    );
}

#[test]
fn a_till_and_a_door_take_only_their_own_venues_codes() {
    let Network { daemon, countermark, barcode, platform, .. } = &Network::open();
    let submit = |password, path, form: &str| {
        post(daemon, path, &[password, OWN_PAGE, ENGLISH], form).text().to_owned()
    };
    for act in ["", "validate"] {
        let page = submit(OURS, "/till", &format!("countermark={countermark}&act={act}"));
        assert!(
            page.contains("No booking here has this countermark") && !page.contains("Zoé"),
            "{page}"
        );
    }
    let page = submit(OURS, "/door", &format!("barcode={barcode}"));
    assert!(page.contains(">NO<") && !page.contains("Secrète"), "{page}");
    let bookings = platform.list("/public/bookings/v1/bookings?venueId=42", "bookings");
    assert!(bookings.iter().all(|booking| booking["status"] == "CONFIRMED"));

    assert!(submit(THEIRS, "/door", &format!("barcode={barcode}")).contains(">YES<"));
    assert!(
        submit(THEIRS, "/till", &format!("countermark={countermark}&act=validate"))
            .contains("hand it over")
    );
}

#[test]
fn a_venues_password_is_its_own_and_needs_the_consoles() {
    let Network { site, .. } = &Network::open();
    site.reconfigure("'theirs'", "'ours'");
    site.run("check").exits(1).says(&format!("`password` of {OTHER} is also"));
    site.reconfigure("password = 'master'", "");
    site.run("check").exits(1).says("under [console]");
}
