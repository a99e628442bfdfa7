//! An offer of the file, checked as a whole. Pure.

use adapters::fold;
use chrono::Datelike;
use chrono_tz::Tz;
use serde_json::{Map, Value, json};

use super::fields::{self, ACCESSIBILITY, FIELDS, choose};
use super::file::Written;
use crate::clock::Time;
use crate::passculture::VenueId;
use crate::passculture::school::Named;

pub(super) const DATES: [&str; 3] = ["startDatetime", "endDatetime", "bookingLimitDatetime"];
pub(super) const SCHOOL: [&str; 2] = ["educationalInstitution", "educationalInstitutionId"];
const CURRENT_PRICE: [&str; 4] =
    ["servicePrice", "numberOfTeachers", "additionalFees", "additionalDetails"];
const OLD_PRICE: [&str; 2] = ["totalPrice", "educationalPriceDetail"];
#[rustfmt::skip]
const REQUIRED: [&str; 12] = [
    "id", "name", "description", "formats", "domains", "students", "bookingEmails", "contactEmail", "contactPhone",
    "startDatetime", "bookingLimitDatetime", "numberOfTickets",
];
/// In cents. It is the pro space's; the API's is not published.
const HIGHEST_TOTAL: u64 = 6_000_000;

pub(super) type Fields = Map<String, Value>;

pub(super) struct Draft {
    pub(super) id: String,
    /// As the API names them, with amounts in cents and lists in order.
    pub(super) fields: Fields,
    /// A path or a link.
    pub(super) image: Option<String>,
    /// Every `venueId` that it states.
    venue_ids: Vec<String>,
}

pub(super) fn date(fields: &Fields, key: &str) -> Option<Time> {
    crate::passculture::utc(fields.get(key)?).ok()
}

/// In cents.
pub(super) fn total(fields: &Fields) -> u64 {
    let fees = fields
        .get("additionalFees")
        .and_then(Value::as_array)
        .into_iter()
        .flatten()
        .map(|fee| &fee["amount"]);
    let current =
        fields.get("servicePrice").map(|price| fees.chain([price]).filter_map(Value::as_u64).sum());
    current.or(fields.get("totalPrice").and_then(Value::as_u64)).unwrap_or(0)
}

impl Draft {
    /// Gives every fault at once.
    pub(super) fn check(written: &Written, zone: Tz) -> Result<Self, Vec<String>> {
        let (mut fields, mut stated, mut faults) = (Fields::new(), Vec::new(), Vec::new());
        for (key, value) in written.fields.iter().filter(|(_, value)| **value != "") {
            let folded = fold(key).replace("beginningdatetime", "startdatetime");
            let Some(&(name, form)) = FIELDS.iter().find(|(name, _)| fold(name) == folded) else {
                let nearest = FIELDS
                    .iter()
                    .map(|(name, _)| name)
                    .min_by_key(|name| strsim::osa_distance(&fold(name), &folded));
                faults.push(format!(
                    "`{}` is not a field. Did you mean `{}`?",
                    key.escape_debug(),
                    nearest.unwrap_or(&"")
                ));
                continue;
            };
            stated.push(name);
            match form.read(value, zone) {
                Ok(value) => drop(fields.insert(name.into(), value)),
                Err(fault) => faults.push(format!("`{name}`: {fault}")),
            }
        }
        faults.extend(missing_or_clashing(&stated));
        if faults.is_empty() {
            complete(&mut fields);
            faults.extend(contradictions(&fields, zone));
        }
        let venue_ids = [
            written.fields.get("venueId"),
            written.fields.get("offerVenue").map(|venue| &venue["venueId"]),
        ];
        let mut text = |key| fields.remove(key).and_then(|value| value.as_str().map(str::to_owned));
        let (image, _) = (text("imageFile"), (text("id"), text("venueId")));
        let venue_ids = venue_ids
            .into_iter()
            .flatten()
            .filter_map(Value::as_str)
            .filter(|id| !id.is_empty())
            .map(str::to_owned)
            .collect();
        written
            .id()
            .filter(|_| faults.is_empty())
            .map(|id| Self { id, fields, image, venue_ids })
            .ok_or(faults)
    }

    /// The fields, with pass Culture's numbers in place of names.
    pub(super) fn resolve(&self, venue: VenueId, domains: &[Named]) -> Result<Fields, String> {
        if let Some(other) = self.venue_ids.iter().find(|id| **id != venue.to_string()) {
            return Err(format!(
                "`venueId`: {other} is not this venue, which is {venue}. For another place, give a `location` with its `addressId`"
            ));
        }
        fn choices<'a>(all: impl Iterator<Item = &'a Named>) -> Vec<(Value, &'a str)> {
            all.map(|one| (one.id.clone(), &*one.name)).collect()
        }
        let pick = |key: &str, name: &Value, choices: &[_]| {
            choose(name.as_str().unwrap_or_default(), choices)
                .map_err(|why| format!("`{key}`: {name} {why}"))
        };
        let mut fields = self.fields.clone();
        let names = fields["domains"].as_array().into_iter().flatten();
        let ids = names
            .map(|name| pick("domains", name, &choices(domains.iter())))
            .collect::<Result<Vec<_>, _>>()?
            .concat();
        if let Some(name) = fields.get_mut("nationalProgramId").filter(|name| !name.is_null()) {
            let mut offered = choices(
                domains
                    .iter()
                    .filter(|domain| ids.contains(&domain.id))
                    .flat_map(|domain| &domain.national_programs),
            );
            offered.sort_by_key(|&(_, name)| name);
            offered.dedup();
            *name = pick("nationalProgramId", name, &offered)
                .map_err(|fault| fault + " (those of its domains)")?
                .remove(0);
        }
        fields.insert("domains".into(), fields::sorted(ids));
        Ok(fields)
    }
}

fn missing_or_clashing(stated: &[&str]) -> Vec<String> {
    let has = |key: &&str| stated.contains(key);
    let price = if OLD_PRICE.iter().any(has) { &OLD_PRICE[..1] } else { &CURRENT_PRICE[..2] };
    let school = if has(&SCHOOL[1]) { &[][..] } else { &SCHOOL[..1] };
    let credit = if has(&"imageFile") { &["imageCredit"][..] } else { &[] };
    let missing = REQUIRED.iter().chain(price).chain(school).chain(credit).filter(|key| !has(key));
    let rivals: [(&[&str], &[&str]); 3] = [
        (&OLD_PRICE, &CURRENT_PRICE),
        (&SCHOOL[..1], &SCHOOL[1..]),
        (&["location"], &["offerVenue"]),
    ];
    let clashes = rivals.iter().filter_map(|(one, other)| {
        one.iter().find(|key| has(key)).zip(other.iter().find(|key| has(key)))
    });
    let missing = missing.map(|key| format!("`{key}` is missing. Add it"));
    missing
        .chain(
            clashes
                .map(|(one, other)| format!("`{one}` and `{other}` do not go together. Keep one")),
        )
        .collect()
}

/// Spells out what is left unsaid, so that taking a field out of the file clears it.
fn complete(fields: &mut Fields) {
    let mut location = fields.remove("offerVenue").unwrap_or_else(fields::at_the_venue);
    fields::drop_nulls(&mut location);
    let of_the_price = match fields.contains_key("totalPrice") {
        true => vec![("educationalPriceDetail", Value::Null)],
        false => vec![("additionalFees", json!([])), ("additionalDetails", Value::Null)],
    };
    let others = [
        ("location", location),
        (DATES[1], fields[DATES[0]].clone()),
        ("durationMinutes", Value::Null),
        ("nationalProgramId", Value::Null),
    ];
    for (key, value) in
        others.into_iter().chain(of_the_price).chain(ACCESSIBILITY.map(|key| (key, false.into())))
    {
        fields.entry(key).or_insert(value);
    }
    if !fields.contains_key("imageFile") {
        fields.remove("imageCredit");
    }
}

fn contradictions(fields: &Fields, zone: Tz) -> Vec<String> {
    let [start, end, limit] =
        DATES.map(|key| date(fields, key).unwrap_or_default().with_timezone(&zone));
    let school_year = |time: chrono::DateTime<Tz>| time.year() - i32::from(time.month() < 9);
    let faults = [
        (end < start, "`endDatetime` is before the start. Correct it"),
        (
            school_year(end) > school_year(start),
            "`endDatetime` is in the next school year. Make two offers",
        ),
        (limit > start, "`bookingLimitDatetime` is after the start. Bring it forward"),
        (
            total(fields) > HIGHEST_TOTAL,
            "the price comes to over 60,000 €. It is for the whole group, in euros",
        ),
    ];
    faults.into_iter().filter(|(is_so, _)| *is_so).map(|(_, fault)| fault.into()).collect()
}
