//! What an offer says beside its title, and when its sale opens and closes.

use serde_json::{Value, json};

use crate::support::*;

const SALES: &str = "Titre;IDSeance;Début;Places restantes;Ouverture des ventes;Fin des ventes";

fn theatre(settings: &str) -> Cinema {
    let events = "path = 'p.csv'\ncategory = 'performing_arts'\nprice = '5'\nbooking_contact = 'a@example.org'";
    Cinema::of("timezone = 'UTC'", &format!("{events}\n{settings}"))
}

fn offer(venue: &Cinema) -> Value {
    venue.platform.events().remove(0)
}

fn can_book(venue: &Cinema, date: &str) -> bool {
    venue.platform.try_control("book", json!({ "dateId": venue.date(date) }))
}

#[test]
fn an_offer_has_its_genre_credits_trailer_and_link() {
    let theatre = theatre("ticket_link = 'https://example.org/saison'");
    let header = "Titre;Début;Genre;Metteur en scène;Auteur;Interprètes;Bande-annonce;Billetterie";
    let row = "Aube;20@18h;Danse contemporaine;Cie A;Cie B;Cie C, Cie D";
    theatre.show(&[
        header,
        &format!("{row};https://youtu.be/abc-DEF_123?t=4;https://example.org/aube"),
    ]);
    let (offer_now, fields) =
        (offer(&theatre), ["showType", "stageDirector", "author", "performer"]);
    assert_eq!(
        fields.map(|key| &offer_now["categoryRelatedFields"][key]),
        ["DANSE-CONTEMPORAINE", "Cie A", "Cie B", "Cie C, Cie D"]
    );
    assert_eq!(offer_now["videoUrl"], "https://www.youtube.com/watch?v=abc-DEF_123");
    assert_eq!(offer_now["externalTicketOfficeUrl"], "https://example.org/aube");
    theatre.site.run("push --verify").exits(0).says("nothing to send");

    theatre.show(&[header, &format!("{row};https://vimeo.com/1;http://192.0.2.1/aube")]);
    assert_eq!(offer(&theatre)["videoUrl"], Value::Null);
    assert_eq!(offer(&theatre)["externalTicketOfficeUrl"], "https://example.org/saison");
}

#[test]
fn a_film_has_its_visa_and_its_director_and_no_field_that_its_category_lacks() {
    let cinema = Cinema::new("");
    cinema.show(&[
        "Titre;Début;Visa;Réalisateur;Interprètes;Genre",
        "Aube;20@18h;990.001;Cie A;Cie C;Comédie",
    ]);
    let fields = offer(&cinema)["categoryRelatedFields"].take();
    assert_eq!([&fields["visa"], &fields["stageDirector"]], ["990001", "Cie A"]);
    cinema.site.run("push --verify").exits(0).says("nothing to send");
}

#[test]
fn a_trailer_that_is_refused_keeps_nothing_off_sale_and_a_link_set_by_hand_stays() {
    let theatre = theatre("");
    let header = "Titre;Début;Places restantes;Bande-annonce;Billetterie";
    theatre.show(&[header, "Aube;20@18h;4;https://youtu.be/gone1234567;"]).says("videoUrl");
    assert_eq!((theatre.on_sale(), theatre.incidents()), (vec!["Aube 20@18 x4".into()], vec![]));
    let path = format!("/public/offers/v1/events/{}", offer(&theatre)["id"]);
    theatre.platform.call(
        "PATCH",
        &path,
        json!({ "externalTicketOfficeUrl": "https://example.org/own" }),
    );
    theatre.show(&[header, "Aube;20@18h;4;;https://example.org/aube"]);
    assert_eq!(offer(&theatre)["externalTicketOfficeUrl"], "https://example.org/own");
}

#[test]
fn each_showing_goes_on_sale_at_its_own_date() {
    let theatre = theatre("");
    theatre.show(&[SALES, "Aube;1;20@18h;9;15@10h;", "Aube;2;25@18h;9;17@10h;"]);
    assert_eq!(offer(&theatre)["bookingAllowedDatetime"], "2031-03-15T10:00:00Z");
    assert!(!can_book(&theatre, "Aube 20@18"));
    // The first needs no push.
    theatre.site.set_time("2031-03-15T10:20:00Z");
    assert!(can_book(&theatre, "Aube 20@18") && !can_book(&theatre, "Aube 25@18"));
    theatre.push();
    assert_eq!(theatre.site.status()["push"]["due"], "2031-03-17T10:00:00Z");
    theatre.site.set_time("2031-03-17T10:00:00Z");
    theatre.push();
    assert_eq!(theatre.on_sale(), ["Aube 20@18 x8", "Aube 25@18 x9"]);
}

#[test]
fn an_opening_follows_the_export_either_way() {
    let theatre = theatre("");
    theatre.show(&[SALES, "Aube;1;20@18h;9;18@10h;"]);
    theatre.show(&[SALES, "Aube;1;20@18h;9;;"]);
    assert!(can_book(&theatre, "Aube 20@18"));
    theatre.show(&[SALES, "Aube;1;20@18h;9;16@10h;"]);
    assert!(!can_book(&theatre, "Aube 20@18"));
    theatre.site.set_time("2031-03-16T10:20:00Z");
    theatre.push();
    assert_eq!((theatre.on_sale(), theatre.cancelled()), (vec!["Aube 20@18 x8".into()], 0));
}

#[test]
fn a_sale_closes_by_itself_at_its_date_and_reopens_if_that_is_put_back() {
    let theatre = theatre("close_before = '90m'");
    let limits = || {
        Vec::from_iter(theatre.dates().iter().map(|(_, date)| date["bookingLimitDatetime"].clone()))
    };
    let other = "Aube;2;25@18h;9;;bientôt";
    theatre.show(&[SALES, "Aube;1;20@18h;9;;16/03/2031", other, "Aube;3;26@18h;9;;13@10h"]);
    assert_eq!(limits(), ["2031-03-16T23:59:59Z", "2031-03-25T16:30:00Z"]);
    theatre.site.run("check").says("bientôt");
    theatre.site.set_time("2031-03-17T08:00:00Z");
    assert!(!can_book(&theatre, "Aube 20@18"));
    theatre.push().says("nothing to send");
    theatre.show(&[
        SALES,
        "Aube;1;20@18h;9;;19@12h",
        "Aube;2;25@18h;9;;16@10h",
        "Aube;3;26@18h;9;;13@10h",
    ]);
    assert_eq!(theatre.on_sale(), ["Aube 20@18 x9", "Aube 25@18 x0"]);
    assert_eq!(limits()[0], "2031-03-19T12:00:00Z");
}

#[test]
fn a_sale_that_would_open_too_late_is_told_and_holds_back_no_other() {
    let theatre = theatre("");
    let export = [SALES, "Aube;1;20@18h;9;21@10h;", "Aube;2;25@18h;9;22@10h;"];
    theatre.show(&export).says("opens after it closes");
    assert_eq!(theatre.on_sale(), ["Aube 25@18 x9"]);
    theatre.platform.requests();
    theatre.push();
    assert!(theatre.platform.requests().iter().all(|request| request.starts_with("GET")));
    theatre.save(&["Titre;IDSeance;Début;Places restantes", "Aube;1;20@18h;9", "Aube;2;25@18h;9"]);
    theatre.site.run("sync").exits(3).says("Ouverture des ventes");
}
