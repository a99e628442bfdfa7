//! What to patch of an offer. Permission depends on the keys that are sent, not on whether their
//! values change, so only what differs is sent, and only if the status allows it. Pure.

use std::collections::BTreeMap;

use adapters::Cents;
use serde_json::{Value, json};

use super::draft::{DATES, Fields, SCHOOL, date, total};
use super::fields::{drop_nulls, sorted};
use super::{Action, Status};
use crate::clock::Time;
use crate::passculture::school::Offer;

const PRICES: [&str; 3] = ["servicePrice", "additionalFees", "totalPrice"];

#[derive(Debug, Default)]
pub(super) struct Edit {
    pub(super) allowed: Fields,
    /// Why the rest is not sent.
    pub(super) forbidden: Vec<String>,
}

/// One field of an offer, in the form that a draft has.
pub(super) fn field(offer: &Offer, key: &str) -> Value {
    let mut value = offer.fields.get(key).cloned().unwrap_or_default();
    match (key, &mut value) {
        ("startDatetime", _) => json!(offer.start_datetime),
        ("endDatetime", _) => json!(offer.end_datetime),
        ("bookingLimitDatetime", _) => json!(date(&offer.fields, key)),
        ("nationalProgramId", _) => offer
            .fields
            .get("nationalProgram")
            .map(|programme| programme["id"].clone())
            .unwrap_or_default(),
        (_, Value::Array(items)) => sorted(std::mem::take(items)),
        (_, Value::Null) if key.ends_with("Compliant") => false.into(),
        _ => {
            drop_nulls(&mut value);
            value
        }
    }
}

/// `image` is the new value of `imageFile`, if it has changed.
pub(super) fn edit(wanted: &Fields, image: Option<Value>, offer: &Offer, now: Time) -> Edit {
    let differs = |(key, value): &(&String, &Value)| {
        field(offer, key) != **value || *key == "imageCredit" && image.is_some()
    };
    let changes: Fields =
        wanted.iter().filter(differs).map(|(key, value)| (key.clone(), value.clone())).collect();
    let (status, before, after) = (Status::of(offer, now), total(&offer.fields), total(wanted));
    let action = |key: &str| match key {
        _ if DATES.contains(&key) => Action::EditDates,
        _ if SCHOOL.contains(&key) => Action::ChangeSchool,
        _ if PRICES.contains(&key) && after <= before => Action::Discount,
        "numberOfTickets" | "numberOfTeachers" | "educationalPriceDetail" => Action::Discount,
        _ => Action::EditDetails,
    };
    let is_past =
        changes.contains_key(DATES[0]) && date(wanted, DATES[0]).is_some_and(|start| start < now);
    let (mut edit, mut reasons) = (Edit::default(), BTreeMap::<_, Vec<_>>::new());
    for (key, value) in changes.into_iter().chain(image.map(|file| ("imageFile".into(), file))) {
        let euros = |cents: u64| Cents(cents.try_into().unwrap_or(u32::MAX));
        let reason = match action(&key) {
            Action::EditDates if is_past => "cannot be moved into the past".into(),
            action if status.allows(action) => {
                edit.allowed.insert(key, value);
                continue;
            }
            Action::ChangeSchool => {
                "can never change. For another school, write another offer, with its own `id`"
                    .into()
            }
            _ if PRICES.contains(&&*key) && status.allows(Action::Discount) => {
                format!(
                    "would raise the price from {} € to {} €, and it can only be lowered now that the offer is {status}",
                    euros(before),
                    euros(after)
                )
            }
            _ => format!("cannot change now that the offer is {status}"),
        };
        reasons.entry(reason).or_default().push(format!("`{key}`"));
    }
    edit.forbidden =
        reasons.into_iter().map(|(reason, keys)| format!("{} {reason}", keys.join(", "))).collect();
    edit
}
