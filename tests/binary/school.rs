//! Offers for school classes.

use serde_json::{Value, json};

use crate::support::*;

const CREATE: &str = "POST /v2/collective/offers/";

pub(crate) const DEFAULTS: &str = r#"[defaults]
name = "Matinée"
description = "Un spectacle."
formats = ["Représentation"]
domains = ["Théâtre"]
students = ["Collège - 4e", "seconde"]
bookingEmails = ["resa@example.org"]
contactEmail = "resa@example.org"
contactPhone = "02 61 91 00 00"
educationalInstitution = "0350000A"
startDatetime = "20/05/2031 10h"
bookingLimitDatetime = "01/05/2031"
numberOfTickets = 28
numberOfTeachers = 2
servicePrice = 224.5
"#;

fn theatre() -> (Site, Platform) {
    Platform::with_venue("timeout = '2s'", "school.path = 'school.toml'")
}

fn save(site: &Site, offers: &[(&str, &str)]) {
    let offers: String =
        offers.iter().map(|(id, fields)| format!("[[offer]]\nid = '{id}'\n{fields}\n")).collect();
    site.write("school.toml", format!("{DEFAULTS}{offers}"));
}

fn sync(site: &Site, fields: &str) -> Run {
    save(site, &[("a", fields)]);
    site.run("school sync")
}

fn all(platform: &Platform) -> Vec<Value> {
    let listed = platform.get("/v2/collective/offers/");
    listed
        .as_array()
        .unwrap()
        .iter()
        .map(|offer| platform.get(&format!("/v2/collective/offers/{}", offer["id"])))
        .collect()
}

#[track_caller]
fn only(platform: &Platform) -> Value {
    let [offer] = all(platform).try_into().unwrap();
    offer
}

/// Plays the school.
fn adage(platform: &Platform, act: &str) {
    let offer = only(platform);
    let path = match act {
        "book" => format!("adage_mock/offer/{}/book", offer["id"]),
        "use" => format!("bookings/{}/use", offer["bookings"][0]["id"]),
        _ => format!("adage_mock/bookings/{}/{act}", offer["bookings"][0]["id"]),
    };
    platform.call("POST", &format!("/v2/collective/{path}"), Value::Null);
}

#[test]
fn an_offer_is_created_from_names_and_local_times_then_left_alone() {
    let (site, platform) = theatre();
    let poster =
        format!("imageFile = '{}/sandbox/poster.png'\nimageCredit = 'Ville'", platform.url());
    save(
        &site,
        &[(
            "a",
            &format!(
                "{poster}\noffer_venue = {{ addressType = 'OTHER', otherAddress = 'Au parc' }}\nadditionalFees = [{{ type = 'TRAVEL', amount = 16.1 }}]"
            ),
        )],
    );
    site.run("school sync --dry-run").exits(0).says("a: create");
    assert_eq!(all(&platform).len(), 0);
    site.run("school sync").exits(0);
    let offer = only(&platform);
    let expected = json!({
        "domains": [3], "students": ["COLLEGE4", "GENERAL2"], "startDatetime": "2031-05-20T08:00:00", "bookingLimitDatetime": "2031-05-01T21:59:59",
        "location": { "type": "TO_BE_DEFINED", "comment": "Au parc" }, "totalPrice": 240.6, "contactPhone": "+33261910000", "imageUrl": "/images/400x600",
    });
    expected
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(key, value)| assert_eq!(offer[key], *value, "{key}"));

    // With nothing remembered, it is found again and compared field by field.
    site.run("school sync").exits(0).says("nothing to send");
    std::fs::remove_dir_all(site.path("state")).unwrap();
    site.run("school sync").exits(0).says("adopt").says("a: change imageCredit, imageFile\n");
    sync(&site, "").exits(0).says("a: change additionalFees, imageFile, location");
    assert_eq!(
        (&only(&platform)["imageUrl"], &only(&platform)["totalPrice"]),
        (&Value::Null, &json!(224.5))
    );
}

#[test]
fn a_table_with_the_same_columns_works_too() {
    let (site, platform) = Platform::with_venue("", "school.path = 'school.csv'");
    site.write(
        "school.csv",
        "id;name;description;formats;domains;students;bookingEmails;contactEmail;contactPhone;educationalInstitution;startDatetime;\
         bookingLimitDatetime;numberOfTickets;totalPrice;offerVenue.addressType\n\
         a;Débat;Un débat.;Conférence, rencontre;Danse, 8;6ème|5e;a@example.org;a@example.org;261910000;350000a;20/05/2031 10:00;01/05/2031;28;1 240,50 €;SCHOOL\n",
    );
    site.run("school sync").exits(0);
    let offer = only(&platform);
    assert_eq!(
        [&offer["formats"], &offer["domains"], &offer["totalPrice"]],
        [&json!(["Conférence, rencontre"]), &json!([7, 8]), &json!(1240.5)]
    );
}

#[test]
fn each_fault_names_its_offer_and_field_and_stops_no_other() {
    let (site, platform) = theatre();
    let faults = [
        ("numberOfTickets = 5000", "`numberOfTickets`: \"5000\" is above 3000"),
        ("numberOfTicket = 5", "Did you mean `numberOfTickets`?"),
        ("totalPrice = 5", "`totalPrice` and `servicePrice` do not go together"),
        ("bookingLimitDatetime = '21/05/2031'", "`bookingLimitDatetime` is after the start"),
        ("endDatetime = '02/09/2031 10h'", "`endDatetime` is in the next school year"),
        ("students = ['Collège']", "is not exactly one of"),
        ("contactEmail = 'resa'", "is not an e-mail address"),
        ("location = { type = 'SCHOOL', comment = 'x' }", "`comment` does not go with that `type`"),
        ("additionalFees = [{ type = 'OTHER', amount = 1 }]", "with type OTHER and a `label`"),
    ];
    let remote = [
        ("domains = ['Cuisine']", "`domains`: \"Cuisine\""),
        ("educationalInstitution = '0359999Z'", "Établissement scolaire non trouvé"),
        (
            "startDatetime = '01/01/2031 10h'\nbookingLimitDatetime = '01/12/2030'",
            "`startDatetime` is in the past",
        ),
    ];
    let ids: Vec<_> = (0..12).map(|n| format!("bad{n}")).collect();
    let offers =
        ids.iter().zip(faults.iter().chain(&remote)).map(|(id, (fields, _))| (&**id, *fields));
    save(&site, &offers.chain([("good", ""), ("twin", ""), ("twin", "")]).collect::<Vec<_>>());
    faults.iter().fold(
        site.run("check").exits(1).says("school.toml, line 16: offer bad0"),
        |run, (_, said)| run.says(said),
    );
    remote.iter().fold(
        site.run("school sync").exits(1).says("another offer has it too"),
        |run, (_, said)| run.says(said),
    );
    only(&platform);
}

#[test]
fn an_offer_goes_through_its_life_and_only_what_is_allowed_is_sent() {
    let (site, platform) = theatre();
    sync(&site, "").exits(0);
    sync(&site, "educationalInstitution = '0350001B'\nname = 'Soirée'")
        .exits(1)
        .says("can never change")
        .says("a: change name\n");
    adage(&platform, "book");
    sync(&site, "servicePrice = 300").exits(0).says("is now PREBOOKED, and its booking PENDING");
    site.run("school archive a --yes").exits(1).says("Cancel its booking first");

    adage(&platform, "confirm");
    let run =
        sync(&site, "servicePrice = 350\nnumberOfTickets = 30\nstartDatetime = '21/05/2031 10h'")
            .exits(1);
    run.says("from 300.00 € to 350.00 €")
        .says("`startDatetime` cannot change now that the offer is booked")
        .says("a: change numberOfTickets\n");
    site.set_time("2031-05-21T08:00:00Z");
    sync(&site, "servicePrice = 250").exits(0);
    site.set_time("2031-05-23T08:00:00Z");
    sync(&site, "servicePrice = 200").exits(1).says("over for more than 48 hours");
    adage(&platform, "reimburse");
    site.run("school list").says("REIMBURSED");
    site.run("school archive a --yes").exits(0);

    let history = site.run("school list --json").json()["offers"][0]["history"].take();
    let statuses: Vec<_> = history
        .as_array()
        .unwrap()
        .iter()
        .map(|change| change["offer_status"].as_str().unwrap())
        .collect();
    assert_eq!(
        statuses,
        ["PUBLISHED", "PREBOOKED", "BOOKED", "ENDED", "ENDED", "REIMBURSED", "ARCHIVED"]
    );
    assert_eq!(only(&platform)["totalPrice"], 250.0);
}

#[test]
fn moderation_and_expiry_are_respected() {
    let (site, platform) = theatre();
    sync(&site, "").exits(0);
    for (status, words) in
        [("UNDER_REVIEW", "under review"), ("HIDDEN", "hidden"), ("REJECTED", "rejected")]
    {
        platform.control(
            &format!("offers/{}/moderate", only(&platform)["id"]),
            json!({ "status": status }),
        );
        sync(&site, "name = 'Soirée'").exits(1).says(words);
    }
    platform.control(
        &format!("offers/{}/moderate", only(&platform)["id"]),
        json!({ "status": "ACTIVE" }),
    );
    site.set_time("2031-05-05T00:00:00Z");
    sync(&site, "name = 'Soirée'").exits(1).says("expired");
    sync(&site, "name = 'Soirée'\nbookingLimitDatetime = '15/05/2031'").exits(0);
    assert_eq!(
        [&only(&platform)["offerStatus"], &only(&platform)["name"]],
        ["PUBLISHED", "Soirée"]
    );
}

#[test]
fn leaving_the_file_cancels_nothing_but_a_person_can() {
    let (site, platform) = theatre();
    sync(&site, "").exits(0);
    adage(&platform, "book");
    adage(&platform, "confirm");
    save(&site, &[]);
    site.run("school sync")
        .exits(0)
        .says("has left the file, and is still booked")
        .says("school cancel a");
    site.answer("school cancel a", "n").exits(4);
    assert_eq!(only(&platform)["offerStatus"], "BOOKED");
    platform.inject("lost_reply", "PATCH", 1);
    site.answer("school cancel a", "y").exits(0);
    assert_eq!(only(&platform)["offerStatus"], "CANCELLED");
}

#[test]
fn no_lost_reply_makes_a_duplicate() {
    for (fault, first_exit) in
        [("lost_reply", 0), ("late_error", 0), ("lost_request", 1), ("delay", 1)]
    {
        let (site, platform) =
            Platform::with_venue("timeout = '1s'", "school.path = 'school.toml'");
        platform.control("faults", json!([{ "fault": fault, "on": CREATE, "seconds": 2.5 }]));
        sync(&site, "").exits(first_exit);
        sync(&site, "name = 'Renamed meanwhile'").exits(0);
        assert_eq!(only(&platform)["name"], "Renamed meanwhile", "{fault}");
    }
}

#[test]
fn a_kill_during_creation_makes_no_duplicate_even_of_twins() {
    let (site, platform) = Platform::with_venue("", "school.path = 'school.toml'");
    save(&site, &[("a", ""), ("b", "")]);
    for created in 1..=2 {
        platform
            .control("faults", json!([{ "fault": "slow_reply", "on": CREATE, "seconds": 600 }]));
        let mut sync = site.command(&["school", "sync"]).spawn().unwrap();
        eventually("the offer is created", || all(&platform).len() == created);
        sync.kill().unwrap();
        sync.wait().unwrap();
    }
    site.run("school sync").exits(0).says("b: adopt");
    assert_eq!(all(&platform).len(), 2);
}

#[test]
fn the_list_goes_past_its_silent_cap() {
    let (site, platform) = theatre();
    sync(&site, "").exits(0);
    let model = only(&platform);
    let keys = [
        "venueId",
        "name",
        "description",
        "formats",
        "domains",
        "students",
        "bookingEmails",
        "contactEmail",
        "contactPhone",
        "location",
        "educationalInstitutionId",
        "numberOfTickets",
        "totalPrice",
        "bookingLimitDatetime",
    ];
    let mut body: Value = keys.iter().map(|&key| (key, model[key].clone())).collect();
    for n in 0..1100 {
        body["startDatetime"] = format!("2031-06-{:02}T10:00:00Z", 1 + n % 7).into();
        platform.call("POST", "/v2/collective/offers/", body.clone());
    }
    site.run("school list").exits(0).says("1,101 offers");
}

#[test]
fn the_service_syncs_and_notices_a_booking() {
    let (site, platform) = theatre();
    save(&site, &[("a", "")]);
    let daemon = Daemon::start(site.command(&["serve"]));
    daemon.await_log("school offer a: create");
    adage(&platform, "book");
    site.wait("11m");
    daemon.await_log("\"Matinée\" is now PREBOOKED");
    site.run("status").exits(0).says("last push");
}

#[test]
fn schools_domains_and_levels_can_be_looked_up_and_the_sample_is_accepted() {
    let (site, platform) =
        Platform::with_venue("", &format!("school.path = '{}'", shipped("samples/school.toml")));
    site.run("school schools ecluses --city saint-malo")
        .exits(0)
        .says("0350002C")
        .says("1 school.");
    site.run("school domains").exits(0).says("programme 4");
    site.run("school levels").exits(0).says("GENERAL0");
    site.run("school sync").exits(0);
    assert_eq!(all(&platform).len(), 2);
}

#[test]
fn the_venues_own_address_given_by_its_id_is_not_sent_again() {
    let (site, platform) = theatre();
    let at = |id: u32, more: &str| {
        sync(&site, &format!("location = {{ type = 'ADDRESS', addressId = {id} }}\n{more}"))
            .exits(0)
    };
    at(41, "");
    assert_eq!(only(&platform)["location"]["isVenueAddress"], true);
    at(41, "numberOfTickets = 27").says("change numberOfTickets\n");
    at(7, "").says("location");
    at(41, "").says("change location\n");
    ["book", "confirm"].into_iter().for_each(|act| adage(&platform, act));
    at(41, "").says("nothing to send").omits("not taken");
}
