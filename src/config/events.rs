//! `[venue.events]`.

use std::collections::BTreeMap;

use adapters::{
    Address, Conventions, EventField, EventMapping, ExportKind, Position, Tariff, fold,
};
use serde::Deserialize;

use super::mistake::Mistake;
use super::section::{Result, Section};
use super::setting::{Setting, Written, by_serde};
use super::source::Surroundings;
use super::values::{Percent, SpanOrNever};
use super::{FeedConfig, conventions};
use crate::export::Lifetime;
use crate::programme::Events;

pub(super) fn read(section: &mut Section, around: Surroundings) -> Result<FeedConfig<Events>> {
    let mut events = Events { is_pushed: around.is_pushed, zone: around.zone, ..Events::default() };
    section.set_as::<Percent, _>("hold_percent", &mut events.hold_percent)?;
    section.set("hold_count", &mut events.hold_count)?;
    section.set_as::<SpanOrNever, _>("keep_within", &mut events.keep_within)?;
    section.set("delete_after", &mut events.delete_after)?;
    // A season's programme may rightly go untouched for months.
    FeedConfig::read(
        section,
        around,
        events,
        Lifetime::Unlimited,
        |section, mapping, conventions| {
            mapping.dates.zone = around.zone;
            conventions::read(section, ExportKind::Events, conventions)?;
            section.set("price_scale", &mut conventions.price_scale)?;
            read_mapping(section, mapping, conventions)
        },
    )
}

fn read_mapping(
    section: &mut Section,
    mapping: &mut EventMapping,
    conventions: &mut Conventions,
) -> Result<()> {
    section.table("columns", |columns| {
        conventions::read_columns(columns, ExportKind::Events, conventions)?;
        EventField::ALL.iter().try_for_each(|&field| {
            columns.set(field.key(), mapping.columns.entry(field).or_default())
        })
    })?;
    section.set("filter", &mut mapping.filter)?;
    section.set("date_order", &mut mapping.dates.order)?;
    section.set("ignore_offsets", &mut mapping.dates.ignore_offsets)?;
    section.set("all_day", &mut mapping.all_day)?;
    section.set("duration", &mut mapping.duration)?;
    section.set("category", &mut mapping.category)?;
    section.set("category_words", &mut mapping.category_words)?;
    section.set("accessibility", &mut mapping.accessibility)?;
    section.set_as::<Prices, _>("price", &mut mapping.tariffs)?;
    section.set("seats", &mut mapping.seats)?;
    for (name, Place(address)) in section.take::<BTreeMap<String, _>>("places")?.unwrap_or_default()
    {
        conventions.places.insert(fold(&name), Address { name: Some(name), ..address }.into());
    }
    section.set("image", &mut mapping.image)?;
    let is_a_link = |image: &String| image.starts_with("https://") || image.starts_with("http://");
    if !mapping.image.iter().all(is_a_link) {
        return Err(section.fault("image", Mistake::ImageNotALink));
    }
    Ok(())
}

/// In quotes, as in a cell: money is never a float.
struct Prices(Vec<Tariff>);

impl Setting for Prices {
    fn read(written: &Written) -> std::result::Result<Self, Mistake> {
        let tariffs = written.get_ref().as_str().and_then(adapters::parse_tariffs);
        tariffs.map(Self).ok_or(Mistake::NotPrices)
    }
}

impl From<Prices> for Vec<Tariff> {
    fn from(prices: Prices) -> Self {
        prices.0
    }
}

/// An address; or a table of it and its position, for one that the national base lacks.
struct Place(Address);

impl Setting for Place {
    fn read(written: &Written) -> std::result::Result<Self, Mistake> {
        #[derive(Deserialize)]
        #[serde(untagged, deny_unknown_fields)]
        enum Form {
            Plain(String),
            Placed { address: String, latitude: f64, longitude: f64 },
        }
        let address = || match by_serde(written)? {
            Form::Plain(address) => Address::parse(&address),
            Form::Placed { address, latitude, longitude } => Some(Address {
                position: Some(Position::from_degrees(latitude, longitude)?),
                ..Address::parse(&address)?
            }),
        };
        address().map(Self).ok_or(Mistake::NotAPlace)
    }
}
