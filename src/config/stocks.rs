//! `[venue.stocks]`.

use chrono_tz::Tz;

use super::FeedConfig;
use super::section::{Result, Section};
use super::values::{Percent, SpanOrNever};
use crate::stock::Stocks;

pub(super) fn read(section: &mut Section, zone: Tz) -> Result<FeedConfig<Stocks>> {
    let Stocks { mut mapping, mut rules } = Stocks::default();
    section.table("columns", |columns| {
        columns.set("ean", &mut mapping.columns.ean)?;
        columns.set("quantity", &mut mapping.columns.quantity)?;
        columns.set("price", &mut mapping.columns.price)?;
        columns.set("valid_until", &mut mapping.columns.valid_until)?;
        columns.set("title", &mut mapping.columns.title)
    })?;
    section.set("check_digit", &mut mapping.check_digit)?;
    section.set("decimal", &mut mapping.decimal)?;
    section.set("date_order", &mut mapping.dates.order)?;
    mapping.dates.zone = zone;

    section.set_as::<Percent, _>("hold_percent", &mut rules.hold_percent)?;
    section.set("hold_count", &mut rules.hold_count)?;
    section.set_as::<SpanOrNever, _>("zero_after", &mut rules.zero_after)?;
    section.set_as::<SpanOrNever, _>("resend_after", &mut rules.resend_after)?;
    FeedConfig::read(section, zone, Stocks { mapping, rules })
}
