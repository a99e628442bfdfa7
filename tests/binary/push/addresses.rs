//! Tours and open-air screenings.

use serde_json::Value;

use crate::support::*;

const HEADER: &str = "Titre;IDSeance;Début;Places restantes;Lieu;Adresse;Code postal;Ville";
const AT_HOME: &str = "Aube;1;20@18h;10;;;;";
const AWAY: &str = "Aube;2;21@18h;8;Salle des fêtes;3 rue Haute;4200;Sisteron";

/// `3 rue Haute, 04200 Sisteron (Salle des fêtes): 21 x8` for each date.
fn located(cinema: &Cinema) -> Vec<String> {
    let mut lines = Vec::new();
    for event in cinema.platform.events() {
        let location = &event["location"];
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        let place = match location["addressId"].as_u64() {
            None => "venue".into(),
            Some(id) => {
                let at = cinema.platform.get(&format!("/public/offers/v1/addresses/{id}"));
                let [street, code, city] =
                    ["street", "postalCode", "city"].map(|key| text(&at[key]));
                format!("{street}, {code} {city} ({})", text(&location["addressLabel"]))
            }
        };
        let dates = format!("/public/offers/v1/events/{}/dates?", event["id"]);
        for date in cinema.platform.list(&dates, "dates") {
            let left =
                date["quantity"].as_u64().unwrap() - date["bookedQuantity"].as_u64().unwrap();
            lines.push(format!("{place}: {} x{left}", &text(&date["beginningDatetime"])[8..10]));
        }
    }
    lines.sort();
    lines
}

#[test]
fn a_tour_has_an_offer_for_each_address_and_finds_them_again() {
    let cinema = Cinema::new("columns.address = true");
    let export = [HEADER, AT_HOME, AWAY, "Aube;3;22@18h;6;;1 quai Bas, 21000 Dijon;;"];
    cinema.show(&export);
    let mut expected = [
        "1 quai Bas, 21000 Dijon (): 22 x6",
        "3 rue Haute, 04200 Sisteron (Salle des fêtes): 21 x8",
        "venue: 20 x10",
    ];
    assert_eq!(located(&cinema), expected);
    cinema.book("Aube 22@18", 2);
    cinema.site.lose_state();
    cinema.platform.requests();
    cinema.show(&export);
    expected[0] = "1 quai Bas, 21000 Dijon (): 22 x4";
    assert_eq!(located(&cinema), expected);
    assert!(cinema.platform.requests().iter().all(|request| !request.starts_with("PATCH")));
    cinema.save(&[&HEADER.replace("Adresse", "Accès"), AT_HOME, AWAY]);
    cinema.site.run("sync").exits(3).says("Adresse");
}

#[test]
fn an_address_in_an_export_moves_nothing_unless_it_is_asked_for() {
    let cinema = Cinema::new("");
    cinema.show(&[HEADER, AT_HOME, AWAY]);
    assert_eq!(located(&cinema), ["venue: 20 x10", "venue: 21 x8"]);
}

#[test]
fn a_booked_showing_that_moves_away_keeps_its_bookings_and_someone_is_told() {
    let cinema = Cinema::new("places = { 'Le Parc' = '2 allée Verte, 21000 Dijon' }");
    let header = "Titre;IDSeance;Début;Places restantes;Salle";
    cinema.show(&[header, "Aube;1;20@18h;10;Grande salle"]);
    cinema.book("Aube 20@18", 2);
    cinema.show(&[header, "Aube;1;20@18h;10;LE PARC"]);
    assert_eq!(located(&cinema), ["2 allée Verte, 21000 Dijon (Le Parc): 20 x8", "venue: 20 x0"]);
    assert_eq!(cinema.incidents(), ["bookings_at_stake/relocated"]);
    cinema.site.run("approve").exits(1);
    cinema.show_next_day(&[header, "Aube;1;20@18h;10;Grande salle"]);
    assert_eq!(located(&cinema), ["2 allée Verte, 21000 Dijon (Le Parc): 20 x0", "venue: 20 x8"]);
    assert_eq!((cinema.cancelled(), cinema.incidents()), (0, vec![]));
    cinema.site.run("check").exits(0).says("no row has the room or the place \"Le Parc\"");
    cinema.save(&["Titre;IDSeance;Début;Places restantes", "Aube;1;20@18h;10"]);
    cinema.site.run("sync").exits(3).says("Salle");
}

#[test]
fn a_showing_whose_address_is_refused_or_unreadable_is_not_sold_at_the_venue() {
    let cinema = Cinema::new("columns.address = 'Adresse'");
    let export = [
        HEADER,
        AT_HOME,
        "Aube;2;21@18h;8;Le Pré;Lieu-dit Les Vignes;21000;Dijon",
        "Aube;3;22@18h;8;;au bourg;;",
    ];
    cinema.show(&export).says("latitude");
    assert_eq!(located(&cinema), ["venue: 20 x10"]);
    cinema.site.run("status").says("au bourg");
    assert_eq!(cinema.incidents(), ["push_refused/address"]);
    let place = "places.'Le Pré' = { address = 'Lieu-dit Les Vignes, 21000 Dijon', latitude = 47.3, longitude = 5 }";
    cinema.site.reconfigure("columns.address", &format!("{place}\ncolumns.address"));
    cinema.show(&export);
    assert_eq!(located(&cinema)[0], "Lieu-dit Les Vignes, 21000 Dijon (Le Pré): 21 x8");
    cinema.site.reconfigure("latitude = 47.3", "latitude = 147.3");
    cinema.site.run("check").exits(1).says("latitude = 47.32");
}

#[test]
fn a_booked_showing_that_moves_to_an_unknown_address_is_closed_and_someone_is_told() {
    let cinema = Cinema::new("columns.address = true");
    cinema.show(&[HEADER, AT_HOME]);
    cinema.book("Aube 20@18", 1);
    cinema.show(&[HEADER, "Aube;1;20@18h;10;;Lieu-dit Les Vignes;21000;Dijon"]);
    assert_eq!(located(&cinema), ["venue: 20 x0"]);
    assert!(cinema.incidents().contains(&"bookings_at_stake/relocated".into()));
}
