//! `demo`, and a tour of every page of its console.

use std::fs::{self, File};
use std::process::Child;

use rustix::process::{Pid, Signal, kill_process};

use super::*;

struct Demo {
    site: Site,
    child: Child,
    said: String,
}

impl Demo {
    fn start() -> Self {
        let site = Site::empty();
        let mut command = site.command(&["demo"]);
        let child = command.stdout(File::create(site.path("said")).unwrap()).spawn().unwrap();
        let mut demo = Self { site, child, said: String::new() };
        eventually("the demo is ready", || {
            assert_eq!(demo.child.try_wait().unwrap(), None);
            demo.said = fs::read_to_string(demo.site.path("said")).unwrap();
            demo.said.contains("Ctrl+C")
        });
        demo
    }

    fn word_after(&self, words: &str) -> &str {
        self.said.split_once(words).unwrap().1.split([' ', ',', '\n']).nth(1).unwrap()
    }
}

impl Drop for Demo {
    fn drop(&mut self) {
        let _ = kill_process(Pid::from_child(&self.child), Signal::INT);
        let _ = self.child.wait();
    }
}

#[test]
fn the_demo_needs_nothing_has_bookings_under_way_and_leaves_nothing() {
    let demo = Demo::start();
    let folder = std::path::PathBuf::from(demo.word_after("programme.csv in"));
    let submit = |path: &str, form: String| {
        let url = format!("{}{path}", demo.word_after("console is at"));
        Reply::to("POST", &url, &[OWN_PAGE, ENGLISH], &form).text().to_owned()
    };
    let till = submit("/till", format!("countermark={}", demo.word_after("the countermark")));
    assert!(till.contains("not validated yet") && till.contains("Le Gardien du môle"), "{till}");
    assert!(
        submit("/door", format!("barcode={}", demo.word_after("the ticket"))).contains(">YES<")
    );
    assert!(folder.join("stock.csv").exists());
    drop(demo);
    assert!(!folder.exists());
}

#[test]
#[ignore = "needs Chromium"]
fn every_page_is_reached_by_keyboard_in_either_language() {
    for (language, [sum, slip, on_its_page, effect, withdrawn, archived]) in [
        (
            "fr",
            [
                "En vente au pass Culture",
                "à garder jusqu'au",
                "sur la page du film",
                "Ne rien faire",
                "est retiré de la vente",
                "archivée",
            ],
        ),
        (
            "en",
            [
                "On sale at pass Culture",
                "to keep until",
                "on the film's page",
                "Do nothing",
                "is withdrawn",
                "archived",
            ],
        ),
    ] {
        let (demo, browser) = (Demo::start(), Browser::start(language));
        demo.site.wait("10s");
        let open =
            |path: &str| browser.open(&format!("{}{path}", demo.word_after("console is at")));
        let see = |words: &str, name: &str| {
            browser.sees(words);
            browser.shoot(&format!("{name}-{language}"));
        };
        eventually("the bookings are heard", || {
            let till =
                Reply::to("GET", &format!("{}/till", demo.word_after("console is at")), &[], "");
            till.text().contains("Moins de 26 ans") || till.text().contains("Plein tarif")
        });
        open("/");
        see("Cinéma de la Jetée", "venues");
        browser.tab_to(&format!("#venues a[href$='{SIRET}']"), "\n");
        see("Le Gardien du môle", "day-shop");
        browser.scan("#q", "crabes");
        see(sum, "books");
        open(&format!("/venues/{SIRET}"));
        browser.tab_to("#slips", "\n");
        see(slip, "slips");
        open(&format!("/venues/{SIRET}"));
        browser.tab_to("#withdraw", "\n");
        see(effect, "withdraw");
        browser.tab_to("#confirm", "\n");
        see(withdrawn, "withdrawn");

        open(&format!("/venues/{OTHER}"));
        see("Cinéma de la Jetée", "day-cinema");
        browser.tab_to("#week", "\n");
        see(on_its_page, "week");
        open(&format!("/venues/{OTHER}"));
        browser.tab_to("#school", "\n");
        see("séance et échange", "school");
        browser.tab_to("a.button", "\n");
        see("0350000A", "school-archive");
        browser.tab_to("#confirm", "\n");
        browser.sees(archived);
    }
}
