//! The rules that products and events share.

use serde_json::Value;

use crate::form::Form;
use crate::picture;
use crate::wire::{Reply, Request, require};
use crate::world::World;
use crate::world::offer::{ACCESSIBILITY, Fields, Location};

/// In euro cents: 23,865 Pacific francs.
const CALEDONIAN_CAP: i64 = 20_000;

/// Comes last, for it finishes the form before it looks at the picture.
pub(super) fn check_fields(form: &Form, longest_name: usize) -> Result<(), Reply> {
    let has_a_code =
        |name: &str| name.as_bytes().windows(13).any(|run| run.iter().all(u8::is_ascii_digit));
    form.check(
        !form.text("name", 1..=longest_name).is_some_and(has_a_code),
        "name",
        "Le titre d'une offre ne peut contenir l'EAN",
    );
    form.check(!form.has("name") || form.get("name").is_some(), "name", "cannot be null");
    let _ = (
        form.text("description", 0..=10_000),
        form.text("idAtProvider", 0..=70),
        form.text("itemCollectionDetails", 0..=usize::MAX),
        form.link("externalTicketOfficeUrl"),
    );
    let _ = (
        form.email("bookingContact"),
        form.email("bookingEmail"),
        form.flag("enableDoubleBookings"),
    );
    if let Some(flags) = form.object("accessibility") {
        let _ = ACCESSIBILITY.map(|key| flags.flag(key));
    }
    let image = form.object("image");
    let file = image.as_ref().and_then(|image| {
        image.text("credit", 0..=255);
        image.required(&["file"]).text("file", 1..=usize::MAX)
    });
    form.finish()?;
    let fits = |(width, height): (u32, u32)| {
        (400..=800).contains(&width)
            && (600..=1200).contains(&height)
            && (f64::from(width) / f64::from(height) - 2.0 / 3.0).abs() <= 0.04
    };
    if file.is_some_and(|file| !picture::size(file).is_some_and(fits)) {
        return Err(Reply::bare(
            400,
            "imageFile",
            "The image is not valid, or is not 400x600 to 800x1200 with a ratio of 2:3",
        ));
    }
    Ok(())
}

/// What every new offer needs.
pub(super) fn check_required(form: &Form) {
    form.required(&["name", "location", "categoryRelatedFields", "accessibility"]);
    if let Some(flags) = form.object("accessibility") {
        flags.required(&ACCESSIBILITY);
    }
}

pub(super) fn read_location(form: &Form) -> Option<Location> {
    let location = form.object("location")?;
    let kind = location.required(&["type"]).get("type")?;
    if kind == "address" {
        let location = location.variant("AddressLocation");
        location.strict(&["type", "venueId", "addressId", "addressLabel"]);
        location.required(&["venueId", "addressId"]);
        let (venue, address) = (location.id("venueId"), location.id("addressId"));
        let label = location.text("addressLabel", 1..=200).map(String::from);
        return Some(Location { venue: venue?, address: address?, label });
    }
    location.required(&["venueId"]).strict(&["type", "venueId"]);
    location.check(kind == "physical", "type", "online offers are not imitated");
    location.id("venueId").map(Location::at)
}

/// The body, less those `categoryRelatedFields` that are not `known`: they are dropped in silence.
pub(super) fn keeping(body: &Value, known: &[&str]) -> Value {
    let mut body = body.clone();
    if let Some(Value::Object(fields)) = body.get_mut("categoryRelatedFields") {
        fields.retain(|key, _| key == "category" || known.contains(&&**key));
    }
    body
}

pub(super) fn require_same_category(body: &Value, fields: &Fields) -> Result<(), Reply> {
    let sent = &body["categoryRelatedFields"];
    require(
        sent.is_null() || sent["category"] == fields.get("categoryRelatedFields")["category"],
        "categoryRelatedFields.category",
        "The category cannot be changed",
    )
}

impl World {
    pub(super) fn locate(&self, location: Option<Location>) -> Result<Location, Reply> {
        self.linked(location.as_ref().map(|location| location.venue))?;
        location.filter(|location| self.addresses.contains_key(&location.address)).ok_or_else(
            || Reply::listed(404, "location.AddressLocation.addressId", "There is no such address"),
        )
    }

    /// Where an edit leaves an offer, which cannot change its venue.
    pub(super) fn relocate(
        &self,
        old: &Location,
        new: Option<Location>,
    ) -> Result<Location, Reply> {
        let new = new.unwrap_or_else(|| old.clone());
        require(new.venue == old.venue, "location.venueId", "The venue cannot be changed")?;
        self.locate(Some(new))
    }

    /// The filters of a list of offers.
    pub(super) fn filter<'a>(
        &self,
        request: &'a Request,
    ) -> Result<impl Fn(&Location, &Fields) -> bool + use<'a>, Reply> {
        let venue = request.integer("venueId")?.map(|id| self.linked(Some(id))).transpose()?;
        let address = request.integer("addressId")?;
        Ok(move |location: &Location, fields: &Fields| {
            venue.is_none_or(|venue| venue == location.venue)
                && address.is_none_or(|address| address == location.address)
                && request.wants(fields.get("idAtProvider").as_str())
        })
    }

    /// Among all the venue's offers, of whatever kind and status.
    pub(super) fn require_free(
        &self,
        venue: i64,
        wanted: &Value,
        except: Option<i64>,
    ) -> Result<(), Reply> {
        let events = self.events.iter().map(|(&id, event)| (id, &event.location, &event.fields));
        let products = self.products.all().map(|offer| (offer.id, &offer.location, &offer.fields));
        let is_taken = wanted.is_string()
            && events.chain(products).any(|(id, location, fields)| {
                location.venue == venue
                    && Some(id) != except
                    && fields.get("idAtProvider") == wanted
            });
        require(
            !is_taken,
            "idAtProvider",
            "`idAtProvider` is already taken by another offer of this venue",
        )
    }

    /// The schema knows nothing of New Caledonia's lower cap.
    pub(super) fn require_under_cap(&self, venue: i64, price: i64) -> Result<(), Reply> {
        require(
            price <= CALEDONIAN_CAP || !self.is_caledonian(venue),
            "price23865",
            "Le prix est limité à 23865 francs Pacifique",
        )
    }
}
