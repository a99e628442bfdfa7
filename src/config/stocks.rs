//! `[venue.stocks]`.

use adapters::{Conventions, ExportKind, StockMapping};
use chrono::TimeDelta;

use super::mistake::Mistake;
use super::section::{Result, Section};
use super::source::Surroundings;
use super::values::{Percent, SpanOrNever};
use super::{FeedConfig, conventions};
use crate::export::Lifetime;
use crate::stock::Stocks;
use crate::venue::Siret;

const STALE_AFTER: TimeDelta = TimeDelta::hours(48);
const SHORTEST_LEASE: TimeDelta = TimeDelta::hours(1);

pub(super) fn read(
    section: &mut Section,
    around: Surroundings,
    siret: Siret,
) -> Result<FeedConfig<Stocks>> {
    let mut stocks = Stocks { highest_price: siret.highest_price(), ..Stocks::default() };
    section.set("reserve", &mut stocks.reserve)?;
    section.set_as::<Percent, _>("hold_percent", &mut stocks.hold_percent)?;
    section.set("hold_count", &mut stocks.hold_count)?;
    section.set_as::<SpanOrNever, _>("zero_after", &mut stocks.zero_after)?;
    section.set_as::<SpanOrNever, _>("resend_after", &mut stocks.resend_after)?;
    section.set("lease", &mut stocks.lease)?;
    if stocks.lease.is_some_and(|lease| lease < SHORTEST_LEASE) {
        return Err(section.fault("lease", Mistake::LeaseTooShort));
    }
    FeedConfig::read(
        section,
        around,
        stocks,
        Lifetime::Limited(STALE_AFTER),
        |section, mapping, conventions| {
            mapping.dates.zone = around.zone;
            conventions.keeps_titles = around.has_a_console;
            conventions::read(section, ExportKind::Stocks, conventions)?;
            read_mapping(section, mapping, conventions)
        },
    )
}

fn read_mapping(
    section: &mut Section,
    mapping: &mut StockMapping,
    conventions: &mut Conventions,
) -> Result<()> {
    section.table("columns", |columns| {
        conventions::read_columns(columns, ExportKind::Stocks, conventions)?;
        columns.set("ean", &mut mapping.columns.ean)?;
        columns.set("quantity", &mut mapping.columns.quantity)?;
        columns.set("price", &mut mapping.columns.price)?;
        columns.set("valid_until", &mut mapping.columns.valid_until)?;
        columns.set("title", &mut mapping.columns.title)
    })?;
    section.set("filter", &mut mapping.filter)?;
    section.set("check_digit", &mut mapping.check_digit)?;
    section.set("decimal", &mut mapping.decimal)?;
    section.set("date_order", &mut mapping.dates.order)?;
    section.set("fixed_quantity", &mut mapping.fixed_quantity)?;
    section.set("quantity_words", &mut mapping.quantity_words)?;
    section.set("price_scale", &mut mapping.price_scale)?;
    section.set("include_drafts", &mut mapping.include_drafts)?;
    section.set("include_second_hand", &mut mapping.include_second_hand)
}
