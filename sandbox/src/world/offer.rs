//! What products and events have in common.

use serde_json::{Map, Value, json};

use crate::picture;

pub(crate) const ACCESSIBILITY: [&str; 4] = [
    "audioDisabilityCompliant",
    "mentalDisabilityCompliant",
    "motorDisabilityCompliant",
    "visualDisabilityCompliant",
];

#[rustfmt::skip]
pub(crate) const EDITABLE: [&str; 14] = [
    "name", "description", "bookingContact", "bookingEmail", "enableDoubleBookings", "idAtProvider", "image",
    "itemCollectionDetails", "bookingAllowedDatetime", "accessibility", "categoryRelatedFields", "location",
    "publicationDatetime", "externalTicketOfficeUrl",
];

/// The fields that are read back as they were given.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Fields(Map<String, Value>);

impl Fields {
    pub(crate) fn of(body: &Value) -> Self {
        let mut fields = Self::default();
        fields.write(body);
        fields
    }

    pub(crate) fn get(&self, key: &str) -> &Value {
        self.0.get(key).unwrap_or(&Value::Null)
    }

    /// What the body leaves out is kept. What has a type of its own is left to the caller.
    pub(crate) fn write(&mut self, body: &Value) {
        for (key, value) in body.as_object().into_iter().flatten() {
            match (&**key, self.0.get_mut(key), value) {
                ("priceCategories" | "stock" | "offerId" | "location" | "isActive", ..)
                | ("publicationDatetime" | "bookingAllowedDatetime", ..)
                | ("image" | "accessibility" | "categoryRelatedFields", _, Value::Null) => {}
                (
                    "accessibility" | "categoryRelatedFields",
                    Some(Value::Object(kept)),
                    Value::Object(more),
                ) => kept.extend(more.clone()),
                ("image", ..) => {
                    let (width, height) =
                        value["file"].as_str().and_then(picture::size).unwrap_or_default();
                    self.0.insert(key.clone(), json!({ "url": format!("/images/{width}x{height}"), "credit": value["credit"] }));
                }
                (.., Value::Null) => drop(self.0.remove(key)),
                _ => drop(self.0.insert(key.clone(), value.clone())),
            }
        }
    }

    pub(crate) fn json(&self) -> Value {
        let unset = EDITABLE.iter().map(|&key| (key.into(), Value::Null));
        unset.chain(self.0.clone()).collect::<Map<_, _>>().into()
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct Location {
    pub(crate) venue: i64,
    /// A venue's own address has the venue's number.
    pub(crate) address: i64,
    pub(crate) label: Option<String>,
}

impl Location {
    pub(crate) fn at(venue: i64) -> Self {
        Self { venue, address: venue, label: None }
    }

    /// The venue's own address is shown as such however it was given.
    pub(crate) fn json(&self) -> Value {
        if self.address == self.venue {
            return json!({ "type": "physical", "venueId": self.venue });
        }
        json!({ "type": "address", "venueId": self.venue, "addressId": self.address, "addressLabel": self.label })
    }
}
