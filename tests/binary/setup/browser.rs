use serde_json::json;

use super::*;

/// Each text in French, then in English.
fn in_both_languages(journey: impl Fn(&Browser, &dyn Fn(&str, &str), &dyn Fn(&str))) {
    for language in ["fr", "en"] {
        let browser = Browser::start(language);
        let sees = |french: &str, english: &str| {
            browser.sees(if language == "fr" { french } else { english })
        };
        journey(&browser, &sees, &|name| browser.shoot(&format!("setup-{name}-{language}")));
    }
}

#[test]
#[ignore = "needs Chromium"]
fn a_bookseller_drops_an_export_and_ends_with_books_on_sale() {
    in_both_languages(|browser, sees, shoot| {
        let site = Site::empty();
        let (platform, setup) = (Platform::start(&site, usize::MAX), Setup::start(&site));
        platform.control("catalogue", json!({ ean(6): "subcategoryNotAllowed" }));
        site.write("stock.csv", shop_export());

        browser.open(setup.url());
        sees("Ouvrez le lien", "Open the link");
        shoot("refused");
        browser.open(&setup.link);
        sees("Où est votre export", "Where is your export");
        shoot("export");
        site.write("words.csv", format!("EAN;Quantité;Prix\n{};Disponible;4\n", ean(1)));
        browser.choose("#file", &site.path("words.csv"));
        browser.click("#drop");
        sees("Compter « Disponible » pour 1", "Count \"Disponible\" as 1");
        shoot("advice");
        browser.click("[href='/export']");
        browser.choose("#file", &site.path("stock.csv"));
        browser.click("#drop");
        browser.sees("Germinal <b>");
        browser.click("#column4 [value=price]");
        browser.click("#next");
        browser.click(".used #column4");
        shoot("columns");
        browser.click("#next");
        sees("ne sera jamais mise à jour", "will never be updated");
        shoot("refresh");
        browser.click("#sent");

        browser.click("#service-other");
        browser.choose("#url", platform.url().as_ref());
        browser.scan("#key", "a-wrong-key");
        sees("Cela n'a pas fonctionné", "That did not work");
        shoot("key");
        browser.scan("#key", sandbox::API_KEY);
        browser.click(&format!("#siret [value='{SIRET}']"));
        shoot("venue");
        browser.click("#next");
        sees("2 références", "2 references");
        sees("3 × 7,60 €", "3 × 7.60");
        sees("1 ligne est rejetée", "1 row is rejected");
        sees("dépasse les 300,00 €", "above pass Culture's 300.00 €");
        sees("aucun exemplaire en stock", "no copy is in stock");
        sees("livre papier", "not a paper book");
        shoot("review");
        assert!(platform.requests().iter().all(|request| request.starts_with("GET ")));
        assert!(!site.path("fournisseur.toml").exists() && !site.path("secrets").exists());

        browser.click("#start");
        sees("C'est en route", "It is running");
        browser.sees(&format!("{}/exports/{SIRET}/stocks", setup.api));
        shoot("started");
        eventually("the books are on sale", || platform.offer(2).is_some());
        let offers = [1, 2, 3, 4, 5, 6, 7].map(|book| platform.offer(book));
        assert_eq!(offers, [Some((3, 760)), Some((1, 490)), None, None, None, None, None]);
        browser.click("#console");
        browser.sees("Lieu 41 · Stock");
        assert!(!setup.process.printed().contains(sandbox::API_KEY));
    });
}

#[test]
#[ignore = "needs Chromium"]
fn a_box_office_names_its_programme_and_sets_up_from_the_keyboard() {
    in_both_languages(|browser, sees, shoot| {
        let site = Site::empty();
        let setup = Setup::start(&site);
        site.write(
            "p.csv",
            "Titre;Date;Salle;Places restantes;Prix\nUbu roi;20/03/2031 20h30;Grande salle;40;12\n\
             Ubu roi;21/03/2031 20h30;Grande salle;0;12\nLes Bonnes;22/03/2031 19h;Studio;15;\n",
        );
        browser.open(&setup.link);
        browser.tab_to("#source", "absent.csv\n");
        sees("Cela n'a pas fonctionné", "That did not work");
        shoot("no-file");
        browser.tab_to("#source", "p.csv\n");
        sees("C'est un programme", "This is a programme");
        shoot("category");
        browser.tab_to("#category", "\u{e015}\u{e015}");
        browser.tab_to("#contact", "billetterie@example.org\n");
        sees("Il donne", "It gives");
        browser.tab_to("#image", "https://theatre.invalid/affiche.jpg");
        shoot("programme");
        browser.tab_to("#again", "\n");
        browser.click("#image[value$=jpg]");
        browser.tab_to("#next", "\n");
        browser.tab_to("#later", "\n");
        browser.tab_to("#siret", "123 456 789 01237");
        browser.tab_to("#name", "Théâtre \"du\" {Port}");
        shoot("siret");
        browser.tab_to("#next", "\n");
        sees("40 places", "40 seats");
        sees("il ne reste aucune place", "no seat is left");
        sees("pas de prix", "no price");
        shoot("review-programme");
        browser.tab_to("#start", "\n");
        browser.tab_to("#console", "\n");
        browser.sees("Théâtre \"du\" {Port} · Programme");

        let config: toml::Table = read(&site, "fournisseur.toml").parse().unwrap();
        let venue = &config["venue"][0];
        assert_eq!(venue["push"].as_bool(), Some(false));
        assert_eq!(venue["events"]["category"].as_str(), Some("performing_arts"));
        assert_eq!(venue["events"]["booking_contact"].as_str(), Some("billetterie@example.org"));
    });
}
