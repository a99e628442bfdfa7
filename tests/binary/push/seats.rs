//! No seat is sold twice.

use super::*;

fn validate(cinema: &Cinema, token: &str) {
    cinema.platform.control(&format!("bookings/{token}/status"), json!({ "status": "USED" }));
}

fn writes(cinema: &Cinema) -> usize {
    cinema.platform.requests().iter().filter(|request| !request.starts_with("GET")).count()
}

#[test]
fn a_validated_seat_is_freed_only_by_a_source_that_counts_it() {
    for (settings, column, after, left) in [
        ("seats = 10", "Note", 10, 8),
        ("", "Jauge", 10, 8),
        ("", "Places", 10, 8),
        ("", "Places restantes", 8, 8),
        ("columns.seats = 'Dispo'", "Dispo", 7, 7),
    ] {
        let (cinema, header) = (Cinema::new(settings), format!("Titre;Début;{column}"));
        cinema.show(&[&header, "Flow;20@18h;10"]);
        validate(&cinema, &cinema.book("Flow 20@18", 2));
        cinema.site.wait("1h");
        cinema.push();
        cinema.show_next_day(&[&header, &format!("Flow;20@18h;{after}"), "Flow;21@18h;10"]);
        assert_eq!(cinema.on_sale()[0], format!("Flow 20@18 x{left}"), "{column}");
    }
}

#[test]
fn a_cancellation_reopens_neither_a_closed_showing_nor_a_full_one() {
    for row in ["Flow;21@18h;10", "Flow;28@18h;0"] {
        let (cinema, whole) =
            (Cinema::new(""), ["Titre;Début;Places restantes", "Flow;20@18h;10", "Flow;28@18h;10"]);
        cinema.show(&whole);
        let tokens = [1, 1].map(|seats| cinema.book("Flow 28@18", seats));
        cinema.show(&[whole[0], whole[1], row]);
        cinema.site.wait("10m");
        cancel(&cinema.platform, &tokens[0]);
        assert_eq!(cinema.on_sale().pop().unwrap(), "Flow 28@18 x0", "with no push");
        cinema.show(&whole);
        assert_eq!(cinema.on_sale().pop().unwrap(), "Flow 28@18 x9");
    }
}

#[test]
fn a_booking_limit_that_passes_on_its_way_is_sent_again_and_troubles_nobody() {
    let (cinema, header) = (Cinema::new(""), "Titre;Début;Places restantes");
    cinema.show(&[header, "Flow;20@18h;10", "Flow;28@18h;10"]);
    let tokens = [1, 1].map(|seats| cinema.book("Flow 28@18", seats));
    let wait = json!({ "minutes": 6 });
    let fault = json!({ "fault": "meanwhile", "on": "PATCH", "control": "advance", "body": wait });
    cinema.platform.control("faults", json!([fault]));
    cinema.show(&[header, "Flow;20@18h;10", "Flow;28@18h;0"]).omits("in the future");
    assert_eq!(cinema.on_sale(), ["Flow 20@18 x10", "Flow 28@18 x0"]);
    assert_eq!(cinema.incidents(), [""; 0]);

    cinema.site.wait("15m");
    cancel(&cinema.platform, &tokens[0]);
    assert_eq!(cinema.on_sale(), ["Flow 20@18 x10", "Flow 28@18 x0"]);
}

#[test]
fn a_booking_sends_nothing_and_one_that_crosses_a_write_is_deducted_at_once() {
    let cinema = Cinema::new("");
    let show = |seats| {
        cinema.show(&[
            "Titre;Début;Prix;Places restantes",
            &format!("Flow;20@18h;Plein 9 / Réduit 5;{seats}"),
        ])
    };
    show(10);
    let token = cinema.book("Flow 20@18", 1);
    cinema.platform.requests();
    cinema.site.wait("1h");
    cinema.push();
    cancel(&cinema.platform, &token);
    cinema.push();
    assert_eq!(writes(&cinema), 0);

    let body = json!({ "dateId": cinema.date("Flow 20@18"), "quantity": 2 });
    cinema.platform.control(
        "faults",
        json!([{ "fault": "meanwhile", "on": "PATCH", "control": "book", "body": body }]),
    );
    show(6);
    assert_eq!(cinema.on_sale(), ["Flow 20@18 x2"; 2]);
}

#[test]
fn while_bookings_are_unheard_seats_are_only_lowered() {
    let cinema = Cinema::new("");
    let header = "Titre;Début;Places restantes";
    cinema.show(&[header, "Flow;20@18h;5", "Flow;21@18h;5"]);
    cinema.platform.inject("server_error", POLL, ALWAYS);
    cinema.book("Flow 20@18", 2);
    cinema.save(&[header, "Flow;20@18h;4", "Flow;21@18h;9", "Flow;22@18h;9"]);
    cinema.site.run("sync").exits(0);
    cinema.site.run("push").exits(1);
    assert_eq!(cinema.on_sale(), ["Flow 20@18 x2", "Flow 21@18 x5"]);
    cinema.platform.control("faults", json!([]));
    cinema.push();
    assert_eq!(cinema.on_sale(), ["Flow 20@18 x2", "Flow 21@18 x9", "Flow 22@18 x9"]);
}

#[test]
fn a_source_that_deducts_bookings_itself_has_them_held_only_until_its_next_export() {
    let cinema = Cinema::new("");
    cinema.site.reconfigure("push = true", "push = true\nholds = false");
    cinema.show(&["Titre;Début;Places restantes", "Flow;20@18h;5"]);
    cinema.book("Flow 20@18", 2);
    night(&cinema.site);
    assert_eq!(cinema.on_sale(), ["Flow 20@18 x3"]);
    cinema.show(&["Titre;Début;Places restantes", "Flow;20@18h;3"]).says("nothing to send");
}

#[test]
fn a_change_to_a_pending_event_is_tried_again_and_one_turned_off_is_left() {
    let cinema = Cinema::new("");
    cinema.show(&["Titre;Début;Places", "Anorra;20@18h;5"]);
    let offer = cinema.platform.events()[0]["id"].clone();
    let moderate = |status| {
        cinema.platform.control(&format!("offers/{offer}/moderate"), json!({ "status": status }))
    };
    moderate("PENDING");
    cinema.show(&["Titre;Début;Places", "Anora;20@18h;4"]).says("awaits pass Culture's moderators");
    assert_eq!((cinema.on_sale(), cinema.incidents()), (vec!["Anorra 20@18 x4".into()], vec![]));
    moderate("INACTIVE");
    cinema.push().says("change its description, name").says("turned off");
    assert_eq!(cinema.incidents(), ["turned_off"]);
    cinema.site.run("push --republish").exits(0);
    assert_eq!(
        (&cinema.platform.events()[0]["status"], cinema.incidents()),
        (&json!("ACTIVE"), vec![])
    );
}

#[test]
fn a_withdrawn_programme_is_closed_for_good_and_keeps_its_bookings() {
    let cinema = Cinema::new("");
    cinema.show(&["Titre;Début;Places", "Flow;20@18h;5"]);
    let tokens = [1, 1].map(|seats| cinema.book("Flow 20@18", seats));
    cinema.site.lose_state();
    cinema.site.run(&format!("withdraw {SIRET} --yes")).exits(0);
    cinema.site.wait("10m");
    cancel(&cinema.platform, &tokens[0]);
    assert_eq!((cinema.on_sale(), cinema.cancelled()), (vec!["Flow 20@18 x0".into()], 1));
    cinema.site.run("sync").exits(0);
    cinema.site.run(&format!("withdraw {SIRET} --undo")).exits(0);
    assert_eq!(cinema.on_sale(), ["Flow 20@18 x4"]);
}

#[test]
fn a_count_that_goes_blank_or_wrong_makes_no_room_endless() {
    for (cell, left) in [("", 9), ("#N/A", 9), ("complet", 0), ("8+2", 0)] {
        let cinema = Cinema::new("");
        cinema.show(&["Titre;Début;Jauge", "Flow;20@18h;10"]);
        cinema.book("Flow 20@18", 1);
        cinema.show(&["Titre;Début;Jauge", &format!("Flow;20@18h;{cell}")]);
        assert_eq!(cinema.on_sale(), [format!("Flow 20@18 x{left}")], "{cell}");
    }
}
