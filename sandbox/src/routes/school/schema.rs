//! What a school offer may say.

use chrono::{Datelike, SubsecRound};
use serde_json::{Map, Value, json};

use super::lists::{DOMAINS, FEES, FORMATS, LEVELS, PROGRAMMES, SCHOOLS};
use crate::form::{Form, is_an_email};
use crate::picture;
use crate::wire::{Reply, Time, naive, require};
use crate::world::offer::ACCESSIBILITY;
use crate::world::school::{DATES, SchoolOffer, instant};

const SCHOOL: [&str; 2] = ["educationalInstitution", "educationalInstitutionId"];
const CURRENT_PRICE: [&str; 4] =
    ["servicePrice", "additionalFees", "numberOfTeachers", "additionalDetails"];
const OLD_PRICE: [&str; 2] = ["totalPrice", "educationalPriceDetail"];
#[rustfmt::skip]
const REQUIRED: [&str; 13] = [
    "venueId", "name", "description", "formats", "domains", "students", "bookingEmails", "contactEmail", "contactPhone", "location",
    "startDatetime", "bookingLimitDatetime", "numberOfTickets",
];
const CLEARABLE: [&str; 7] = [
    "durationMinutes",
    "nationalProgramId",
    "additionalDetails",
    "educationalPriceDetail",
    "imageFile",
    "imageCredit",
    "bookingLimitDatetime",
];

pub(super) fn check_creation(form: &Form, now: Time) -> Result<(), Reply> {
    check(form.required(&REQUIRED), now, &[]);
    let schools = SCHOOL.iter().filter(|key| form.get(key).is_some()).count();
    form.check(schools == 1, "__root__", "Le remplissage de l'un des champs educationalInstitution ou educationalInstitutionId est obligatoire.");
    let is_priced = form.get("totalPrice").is_some()
        || CURRENT_PRICE[..3].iter().all(|key| form.get(key).is_some());
    form.check(
        is_priced,
        "__root__",
        "Vous devez renseigner les champs 'servicePrice', 'additionalFees', 'numberOfTeachers'",
    );
    form.finish()
}

pub(super) fn check_edit(form: &Form, now: Time) -> Result<(), Reply> {
    check(form, now, &["interventionArea"]);
    for key in form.keys().filter(|key| !CLEARABLE.contains(key)) {
        form.check(
            form.get(key).is_some(),
            key,
            "Ce champ peut ne pas être présent mais ne peut pas être null.",
        );
    }
    form.finish()
}

fn check(form: &Form, now: Time, more: &[&str]) {
    form.strict(
        &[
            &REQUIRED[..],
            &DATES,
            &SCHOOL,
            &CURRENT_PRICE,
            &OLD_PRICE,
            &CLEARABLE,
            &ACCESSIBILITY,
            more,
        ]
        .concat(),
    );
    let uses = |keys: &[&str]| keys.iter().any(|key| form.has(key));
    form.check(
        !(uses(&CURRENT_PRICE) && uses(&OLD_PRICE)),
        "__root__",
        "Vous devez renseigner soit l'ancienne forme du prix, soit la nouvelle",
    );
    for (key, longest) in [
        ("name", 110),
        ("description", 1500),
        ("additionalDetails", 1000),
        ("educationalPriceDetail", 1000),
    ] {
        form.text(key, 0..=longest);
    }
    let _ = (
        form.integer("numberOfTickets", 0..=3000),
        form.integer("numberOfTeachers", 0..=50),
        form.id("durationMinutes"),
        form.id("venueId"),
    );
    let _ = (
        form.email("contactEmail"),
        ACCESSIBILITY.map(|key| form.flag(key)),
        form.id("nationalProgramId"),
    );
    form.typed("contactPhone", "Ce numéro de telephone ne semble pas valide", phone);
    let list = |key, is_valid: &dyn Fn(&Value) -> bool| {
        form.typed(key, "must have at least one value, all valid", |value| {
            value.as_array().filter(|all| !all.is_empty() && all.iter().all(is_valid))
        });
    };
    list("formats", &|one| FORMATS.iter().any(|(_, name)| one == name));
    list("students", &|one| LEVELS.iter().any(|(id, _)| one == id));
    list("domains", &Value::is_i64);
    list("bookingEmails", &|one| one.as_str().is_some_and(is_an_email));
    for key in DATES {
        let time = form.typed(key, "invalid datetime format", instant);
        form.check(
            key == DATES[2] || time.is_none_or(|time| time >= now),
            key,
            "L'évènement ne peut se tenir dans le passé.",
        );
    }
    let euros = |form: &Form, key| {
        form.typed(key, "ensure this value is greater than or equal to 0", |value| {
            value.as_f64().filter(|euros| *euros >= 0.0)
        })
    };
    let _ = (euros(form, "servicePrice"), euros(form, "totalPrice"));
    let mut seen = Vec::new();
    for fee in form.objects("additionalFees", 10) {
        euros(fee.strict(&["type", "amount", "label"]).required(&["type", "amount"]), "amount");
        let kind = fee.typed("type", "unknown fee type", |value| {
            value.as_str().filter(|kind| FEES.contains(kind))
        });
        fee.check(
            (kind == Some("OTHER")) == fee.get("label").is_some(),
            "__root__",
            "Le champ label est requis quand le type est OTHER, et alors seulement",
        );
        form.check(
            !seen.contains(&(kind, fee.get("label"))),
            "__root__",
            "Un frais annexe est en doublon",
        );
        seen.push((kind, fee.get("label")));
    }
    form.typed("imageFile", "L'image doit faire exactement 400*600 pixels", |value| {
        picture::size(value.as_str()?).filter(|size| *size == (400, 600))
    });
    form.typed("location", "Le champ location n'est pas valide", |location| {
        is_a_location(location).then_some(())
    });
}

/// A key that is foreign to the variant is refused even when it is null.
fn is_a_location(location: &Value) -> bool {
    let allowed: &[&str] = match (location["type"].as_str(), location["isVenueAddress"].as_bool()) {
        (Some("SCHOOL"), _) => &["type"],
        (Some("ADDRESS"), Some(true)) => &["type", "isVenueAddress"],
        (Some("ADDRESS"), Some(false)) if location["addressId"].is_i64() => {
            &["type", "isVenueAddress", "addressId", "addressLabel"]
        }
        (Some("TO_BE_DEFINED"), _)
            if location["comment"].as_str().is_none_or(|text| text.chars().count() <= 200) =>
        {
            &["type", "comment"]
        }
        _ => return false,
    };
    location.as_object().is_some_and(|fields| fields.keys().all(|key| allowed.contains(&&**key)))
}

fn phone(value: &Value) -> Option<String> {
    let digits = value.as_str()?.replace([' ', '.', '-'], "");
    let number = digits.strip_prefix('0').map_or(digits.clone(), |rest| format!("+33{rest}"));
    number
        .strip_prefix('+')
        .is_some_and(|rest| {
            (11..=13).contains(&rest.len()) && rest.bytes().all(|c| c.is_ascii_digit())
        })
        .then_some(number)
}

pub(super) fn blank(now: Time) -> Map<String, Value> {
    let nulls = [
        "additionalDetails",
        "educationalPriceDetail",
        "durationMinutes",
        "nationalProgram",
        "imageUrl",
        "imageCredit",
    ];
    let others = [
        ("additionalFees", json!([])),
        ("interventionArea", json!([])),
        ("numberOfTeachers", json!(0)),
        ("dateCreated", naive(now.trunc_subsecs(0)).into()),
    ];
    let all = nulls
        .map(|key| (key, Value::Null))
        .into_iter()
        .chain(ACCESSIBILITY.map(|key| (key, false.into())))
        .chain(others);
    all.map(|(key, value)| (key.into(), value)).collect()
}

/// Applies a body that has passed its schema, and checks what it refers to.
pub(super) fn write(offer: &mut SchoolOffer, body: &Value) -> Result<(), Reply> {
    let unknown = |key, text| Reply::listed(404, key, text);
    for (key, value) in body.as_object().into_iter().flatten() {
        let mut set = |key: &str, value: Value| drop(offer.fields.insert(key.into(), value));
        match &**key {
            _ if DATES.contains(&&**key) => set(key, instant(value).map(naive).into()),
            "contactPhone" => set(key, phone(value).into()),
            "servicePrice" | "totalPrice" => set("servicePrice", value.as_f64().into()),
            "educationalPriceDetail" => ["educationalPriceDetail", "additionalDetails"]
                .into_iter()
                .for_each(|key| set(key, value.clone())),
            "additionalFees" => {
                let fee = |fee: &Value| json!({ "type": fee["type"], "label": fee["label"], "amount": fee["amount"].as_f64() });
                set(key, value.as_array().into_iter().flatten().map(fee).collect());
            }
            "imageFile" => set(
                "imageUrl",
                value.as_str().and(body["imageCredit"].as_str()).map(|_| "/images/400x600").into(),
            ),
            "nationalProgramId" => {
                let programme = PROGRAMMES
                    .iter()
                    .find(|(id, ..)| value == id)
                    .map(|(id, name, _)| json!({ "id": id, "name": name }));
                set(
                    "nationalProgram",
                    programme
                        .or(value.is_null().then_some(Value::Null))
                        .ok_or(unknown(key, "Dispositif national non trouvé."))?,
                );
            }
            "educationalInstitution" | "educationalInstitutionId" => {
                let school = SCHOOLS.iter().find(|(id, uai, ..)| value == id || value == uai);
                let &(id, uai, ..) =
                    school.ok_or(unknown(SCHOOL[1], "Établissement scolaire non trouvé."))?;
                set(SCHOOL[0], uai.into());
                set(SCHOOL[1], id.into());
            }
            _ => set(key, value.clone()),
        }
    }
    if offer.fields[DATES[2]].is_null() {
        offer.fields.insert(DATES[2].into(), offer.fields[DATES[0]].clone());
    }
    let domains = offer.fields["domains"].as_array().cloned().unwrap_or_default();
    if !domains.iter().all(|domain| DOMAINS.iter().any(|(id, _)| domain == id)) {
        return Err(unknown("domains", "Domaine scolaire non trouvé."));
    }
    let programme = PROGRAMMES.iter().find(|(id, ..)| offer.fields["nationalProgram"]["id"] == *id);
    require(
        programme.is_none_or(|(.., domain)| domains.contains(&json!(domain))),
        "nationalProgramId",
        "Dispositif national non valide.",
    )?;
    let [start, end, limit] = offer.dates();
    let school_year = |time: Time| time.year() - i32::from(time.month() < 9);
    require(
        start <= end,
        DATES[1],
        "La date de fin de l'évènement ne peut précéder la date de début.",
    )?;
    require(
        limit <= start,
        DATES[2],
        "La date limite de réservation ne peut être postérieure à la date de début de l'évènement",
    )?;
    require(
        school_year(start) == school_year(end),
        "global",
        "Les dates de début et de fin ne sont pas sur la même année scolaire.",
    )?;
    require(offer.total() <= 6_000_000, "__root__", "Le prix total doit être inférieur à 60000")
}
