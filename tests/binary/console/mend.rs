use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use rustix::process::Signal;

use super::*;

const QUIET: &str = "watch = false\nschedule = '0 0 1 1 *'\nretry = '300d'";

/// Thirty books, each with these cells after its EAN.
fn export(header: &str, cells: &str) -> String {
    format!("EAN;{header}\n")
        + &(0..30).map(|n| format!("{};{cells}\n", ean(n))).collect::<String>()
}

/// A shop that has served `before`, and whose service has just read `after`.
fn changed(before: &str, after: &str, settings: &str) -> (Site, Daemon) {
    let site =
        Site::shop(before, &format!("{QUIET} # nightly\n{settings}\n# The pages\n{CONSOLE}"));
    site.publish(before);
    site.write("stock.csv", after);
    let daemon = site.serve();
    (site, daemon)
}

fn config(site: &Site) -> String {
    fs::read_to_string(site.path("fournisseur.toml")).unwrap()
}

/// Once the trials have ended.
fn page_of(daemon: &Daemon, kind: &str) -> String {
    let ask = || get(daemon, &format!("/feeds/{kind}/{SIRET}/mend"), &[("Accept-Language", "en")]);
    eventually("the trials end", || !ask().headers.contains_key("refresh"));
    ask().text().replace("&quot;", "\"").replace("&amp;", "&")
}

fn page(daemon: &Daemon) -> String {
    page_of(daemon, "stocks")
}

/// What the page shows under this setting.
#[track_caller]
fn card<'a>(page: &'a str, setting: &str) -> &'a str {
    let card = page.split_once(&format!("<code class=\"setting\">{setting}</code>"));
    card.unwrap_or_else(|| panic!("no {setting} in {page}")).1.split("</section>").next().unwrap()
}

#[track_caller]
fn id(page: &str, setting: &str) -> String {
    card(page, setting).split_once("name=\"mend\" value=\"").unwrap().1[..12].into()
}

fn apply(daemon: &Daemon, id: &str) -> Reply {
    let headers = [OWN_PAGE, ("Accept-Language", "en")];
    post(daemon, &format!("/feeds/stocks/{SIRET}/mend"), &headers, &format!("mend={id}"))
}

fn first(daemon: &Daemon) -> (u64, u64, f64) {
    offers(&daemon.stocks(""))[0]
}

#[test]
#[ignore = "needs Chromium"]
fn a_lost_column_and_then_a_failed_read_are_mended_in_the_browser() {
    for (language, rank) in [("fr", 0), ("en", 1)] {
        let after = export("Titre;Quantité;Étiquette;Poids", "Germinal <b>;3;9,90;410");
        let (site, daemon) = changed(&export("Quantité;Prix TTC", "2;9,50"), &after, "");
        let browser = Browser::start(language);
        let sees = |words: [&str; 2]| browser.sees(words[rank]);
        browser.open(&format!("{}/feeds/stocks/{SIRET}", daemon.console()));
        browser.shoot(&format!("mend-feed-{language}"));
        browser.tab_to("#mend", "\n");
        sees(["2 × 9,50 € → 3 × 9,90 €", "3 × 9.90"]);
        sees(["Lire « prix » dans la colonne « Étiquette »", "from the column \"Étiquette\""]);
        browser.sees("Germinal <b>");
        browser.shoot(&format!("mend-held-{language}"));
        browser.tab_to("button[name=mend]", "\n");
        sees(["La correction est inscrite", "The mend is written"]);
        assert_eq!(first(&daemon), (0, 3, 9.9));

        site.wait("1h");
        site.write("stock.csv", export("Quantité;Étiquette", "Disponible;9,90"));
        site.run("sync").exits(1);
        browser.open(&daemon.console());
        browser.click(".need [href$=mend]");
        sees(["lignes en cause", "rows at fault"]);
        browser.sees("quantity_words");
        browser.shoot(&format!("mend-failed-{language}"));
        site.reconfigure("# nightly", "# each night");
        browser.click("button[name=mend]");
        sees(["Rien n'a été modifié", "Nothing was changed"]);
        browser.click("summary");
        browser.shoot(&format!("mend-by-hand-{language}"));
    }
}

#[test]
fn a_mend_adds_one_line_and_keeps_the_comments_the_mode_and_a_link() {
    let after = export("Quantité;Poids;Étiquette", "3;410;9,90");
    let (site, daemon) = changed(&export("Quantité;Prix TTC", "2;9,50"), &after, "");
    fs::rename(site.path("fournisseur.toml"), site.path("real.toml")).unwrap();
    std::os::unix::fs::symlink("real.toml", site.path("fournisseur.toml")).unwrap();
    fs::set_permissions(site.path("real.toml"), Permissions::from_mode(0o640)).unwrap();
    let (before, page) = (config(&site), page(&daemon));
    assert!(card(&page, "columns.price = \"Poids\"").contains("would still await your approval"));

    for forged in ["000000000000", "command+%3D+%5B%27true%27%5D"] {
        assert_eq!(apply(&daemon, forged).status, 409);
        self::page(&daemon);
    }
    let (path, id) =
        (format!("/feeds/stocks/{SIRET}/mend"), id(&page, "columns.price = \"Étiquette\""));
    assert_eq!(post(&daemon, &path, &[], &format!("mend={id}")).status, 403);
    assert_eq!((config(&site), first(&daemon)), (before.clone(), (0, 2, 9.5)));

    assert_eq!(apply(&daemon, &id).status, 303);
    assert_eq!(
        config(&site),
        before.replace("# nightly\n", "# nightly\ncolumns.price = \"Étiquette\"\n")
    );
    assert_eq!(
        fs::symlink_metadata(site.path("real.toml")).unwrap().permissions().mode() & 0o777,
        0o640
    );
    assert!(site.path("fournisseur.toml").is_symlink());
    assert_eq!(first(&daemon), (0, 3, 9.9));
    assert_eq!(apply(&daemon, &id).status, 409, "a second click");
}

#[test]
fn a_mend_that_would_empty_the_shop_is_still_held() {
    let (_site, daemon) = changed(
        &export("Quantité;Prix TTC", "2;9,50"),
        &export("Quantité;Prix TTC", "Zzz;9,50"),
        "",
    );
    let (page, setting) = (page(&daemon), "quantity_words = { \"Zzz\" = 0 }");
    assert!(card(&page, setting).contains("30 of the 30 references in stock"));
    assert_eq!(apply(&daemon, &id(&page, setting)).status, 303);
    assert_eq!(first(&daemon), (0, 2, 9.5));
    assert!(get(&daemon, &format!("/feeds/stocks/{SIRET}"), &[]).text().contains("id=\"review\""));
}

#[test]
fn mending_one_column_does_not_accept_the_loss_of_another() {
    let before = export("Quantité;Prix TTC;État", "2;9,50;Neuf");
    let (_site, daemon) = changed(&before, &export("Quantité;Étiquette", "3;9,90"), "");
    let (page, setting) = (page(&daemon), "columns.price = \"Étiquette\"");
    assert!(card(&page, setting).contains("status column"), "{page}");
    assert_eq!(apply(&daemon, &id(&page, setting)).status, 303);
    assert_eq!(first(&daemon), (0, 2, 9.5), "second-hand books can no longer be told");
    assert!(self::page(&daemon).contains("status column"));
}

#[test]
fn a_mend_whose_effect_has_changed_is_shown_again() {
    let after = |price: &str| export("Quantité;Étiquette", &format!("3;{price}"));
    let (site, daemon) = changed(&export("Quantité;Prix TTC", "2;9,50"), &after("9,90"), "");
    let (before, id) = (config(&site), id(&page(&daemon), "columns.price = \"Étiquette\""));
    site.write("stock.csv", after("0,10"));
    let reply = apply(&daemon, &id);
    assert!(reply.status == 409 && reply.text().contains("no longer has the effect"));
    assert!(page(&daemon).contains("3 × 0.10") && config(&site) == before);
}

#[test]
fn a_double_click_applies_a_mend_once() {
    let after = export("Quantité;Étiquette", "3;9,90");
    let (site, daemon) = changed(&export("Quantité;Prix TTC", "2;9,50"), &after, "");
    let id = id(&page(&daemon), "columns.price = \"Étiquette\"");
    std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| assert!(!apply(&daemon, &id).text().contains("has changed")));
        }
    });
    assert_eq!((config(&site).matches("Étiquette").count(), first(&daemon)), (1, (0, 3, 9.9)));
}

#[test]
fn a_word_that_keeps_a_shop_off_sale_can_be_accepted() {
    let with = |word| export("Quantité;Prix TTC;Statut", word);
    let (site, daemon) =
        changed(&with("2;9,50;Bidule"), &with("3;9,50;Truc"), "accept = { Statut = 'Bidule' }");
    assert_eq!(
        apply(&daemon, &id(&page(&daemon), "accept = { \"Statut\" = [\"Truc\"] }")).status,
        303
    );
    assert_eq!(first(&daemon), (0, 3, 9.5));
    assert!(
        config(&site).contains("accept = { Statut = ['Bidule', \"Truc\"] }"),
        "{}",
        config(&site)
    );
}

#[test]
fn a_mend_goes_to_the_source_at_fault_of_the_venue_at_fault() {
    let site = Site::configured(&format!(
        "{CONSOLE}\n[[venue]]\nsiret = '{OTHER}'\nstocks.path = 'a.csv'\n[[venue]]\nsiret = '{SIRET}'\n[venue.stocks]\n{QUIET}\n\
         [[venue.stocks.source]]\npath = 'a.csv'\n[[venue.stocks.source]]\npath = 'titles.csv'\njoin = {{ EAN = 'Code' }}\noptional = true\n\
         [[venue.stocks.source]]\npath = 'b.csv'\ncolumns.quantity = 'Rayon' # not the cellar\n"
    ));
    site.write("a.csv", books(0..1));
    site.write("titles.csv", format!("Code;Titre\n{};Nana\n", ean(0)));
    site.write("b.csv", format!("EAN;Étagère;Prix TTC\n{};7;5,00\n", ean(1)));
    let (before, daemon) = (config(&site), site.serve());
    daemon.await_reads(2);
    assert_eq!(apply(&daemon, &id(&page(&daemon), "columns.quantity = \"Étagère\"")).status, 303);
    assert_eq!(config(&site), before.replace("'Rayon'", "\"Étagère\""));
    assert_eq!(offers(&daemon.stocks("")), [(0, 2, 9.5), (1, 7, 5.0)]);
}

#[test]
fn a_read_only_configuration_is_mended_by_the_command_that_the_page_gives() {
    let after = export("Quantité;Étiquette", "3;9,90");
    let (site, daemon) = changed(&export("Quantité;Prix TTC", "2;9,50"), &after, "");
    fs::set_permissions(site.path("fournisseur.toml"), Permissions::from_mode(0o400)).unwrap();
    let page = page(&daemon);
    assert!(page.contains("may only read it") && !page.contains("name=\"mend\""));
    let line = page.split_once(" && fournisseur ").unwrap().1.split('<').next().unwrap();
    let (command, reload) = line.split_once(" && ").unwrap();
    assert_eq!(reload, format!("kill -HUP {}", daemon.id()));
    let id = command.split(' ').nth(4).unwrap();
    assert_eq!(apply(&daemon, id).status, 409);

    site.run("mend").exits(3).says(id).says("3 × 9.90");
    site.run("mend --apply 0").exits(1).says("Nothing was changed");
    site.run(command).exits(0).says("It is written");
    daemon.signal(Signal::HUP);
    eventually("it is taken up", || first(&daemon) == (0, 3, 9.9));
    site.run("mend").exits(0).says("nothing to mend");
}

#[test]
fn an_upload_is_mended_with_no_need_to_send_it_again() {
    let site = Site::configured(&format!(
        "{CONSOLE}\n[[venue]]\nsiret = '{SIRET}'\nstocks = {{ upload = 's', retry = '300d' }}"
    ));
    let (daemon, sent) = (site.serve(), export("Quantité;Prix TTC", "Disponible;9,50"));
    let url = format!("{}/exports/{SIRET}/stocks", daemon.url);
    Reply::to("PUT", &url, &[("Authorization", "Bearer s")], &sent).json(422);
    assert_eq!(
        apply(&daemon, &id(&page(&daemon), "quantity_words = { \"Disponible\" = 1 }")).status,
        303
    );
    assert_eq!(first(&daemon), (0, 1, 9.5));
}

#[test]
fn a_mend_of_a_programme_cancels_no_booking_and_tells_what_it_would_close() {
    let cinema = Cinema::new(&format!("watch = false\n{CONSOLE}"));
    cinema.show(&[
        "Titre;Début;Places",
        "Flow;19@18h;10",
        "Flow;20@18h;10",
        "Flow;21@18h;10",
        "Flow;22@18h;10",
    ]);
    cinema.book("Flow 20@18", 1);
    cinema.save(&["Titre;Début;Zzz", "Flow;19@18h;6", "Flow;21@18h;6", "Flow;22@18h;6"]);
    let daemon = cinema.site.serve();
    let (page, setting) = (page_of(&daemon, "events"), "columns.seats = \"Zzz\"");
    let shown = card(&page, setting);
    assert!(
        shown.contains("1 closed") && shown.contains("seats: 10 → 6") && shown.contains("grave"),
        "{shown}"
    );
    let form = format!("mend={}", id(&page, setting));
    assert_eq!(
        post(&daemon, &format!("/feeds/events/{SIRET}/mend"), &[OWN_PAGE], &form).status,
        303
    );
    eventually("the seats follow", || cinema.on_sale().contains(&"Flow 19@18 x6".into()));
    assert_eq!(cinema.cancelled(), 0);
}

#[test]
fn no_mend_is_offered_that_would_sell_what_is_not_there() {
    let cases = [
        ("Quantité;Prix;Occasion", "Quantité;Prix;Zocc", "2;9,50;non"),
        ("Stock physique;Réservé;Prix", "Stock physique;Rsv;Prix", "3;2;9,50"),
        ("Quantité;Prix TTC;Poids", "Quantité;Poids", "2;9,50"),
    ];
    for (before, after, cells) in cases {
        let (_site, daemon) = changed(&export(before, cells), &export(after, cells), "");
        let page = page(&daemon);
        assert!(page.contains("awaits your approval") && !page.contains("name=\"mend\""), "{page}");
    }

    let before = export("Stock physique;Réservé;Prix", "3;2;9,50");
    let (_site, daemon) = changed(&before, &before.replace("Stock physique", "Qphy"), "");
    let page = page(&daemon);
    assert!(!page.contains("columns.quantity = \"Réservé\""));
    assert!(card(&page, "columns.quantity = \"Qphy\"").contains("would still await"));
}

#[test]
fn a_mend_does_not_put_one_tariff_in_place_of_two() {
    let programme =
        "Titre;Date;Places;Tarif plein;Tarif réduit\nLe Môle;25/03/2031 18h;40;9,50;7\n";
    let site = Site::empty();
    let events = "events = { path = 'p.csv', category = 'movie_screening' }";
    site.configure(&format!("[[venue]]\nsiret = '{SIRET}'\n{events}"));
    site.write("p.csv", programme);
    site.run("sync").exits(0);
    site.write("p.csv", programme.replace("Tarif réduit", "Zr"));
    site.run("mend").exits(3).omits("would be published");
}

#[test]
fn a_column_that_is_named_by_hand_keeps_its_sense() {
    let site = Site::empty();
    site.write("s.csv", export("Stock physique;Réservé;Prix", "3;2;9,50"));
    site.run("check s.csv --set columns.quantity=2").exits(0).says("30 copies");

    site.write(
        "s.csv",
        format!("EAN;Stock;Prix;Occasion\n{};1;5;oui\n{};7;5;non\n", ean(1), ean(2)),
    );
    for field in ["status", "condition", "availability"] {
        site.run(&format!("check s.csv --set columns.{field}=4")).exits(0).says("7 copies");
    }

    let rows = "Le Môle;25/03/2031 18h;41;6;oui\nLe Môle;26/03/2031 18h;42;6;non\n";
    site.write("p.csv", format!("Titre;Date;Places;Prix;Complet\n{rows}"));
    let flags = "--events --category movie_screening --set columns.status=5";
    site.run(&format!("check p.csv {flags}")).exits(0).says("\"oui\" in \"Complet\": 1 row");
}
