//! The mapping from rows to a venue's programme.
//!
//! An [`EventMapping`] is what the configuration says. From it and the columns, an `EventLayout`
//! settles where each [`EventField`] is. The `EventMapper` then has each row read in four parts:
//! its `Heading` (which event, in what state), its showings, their `terms`, and a `Draft` of the
//! event's details.
//! The `ProgrammeBuilder` groups the rows of each event, and merges the sources into a [`Programme`].
//! When a read fails, `ideas` has the settings to try.

mod builder;
mod cell_cache;
mod date_columns;
mod descriptors;
mod details;
mod event_rows;
mod fields;
mod heading;
mod ideas;
mod layout;
mod row_error;
mod rows;
mod scopes;
mod showings;
mod statement;
mod statuses;
mod tariffs;
mod terms;
mod title_notes;
mod when;

use std::collections::BTreeMap;

use chrono::TimeDelta;

use crate::advice::advised;
use crate::fault::ExportFault;
use crate::source::{self, Setback};
use crate::{
    Category, ColumnRef, DateStyle, Failure, Filter, Findings, Impairment, Input, Occasion,
    Programme, Tariff,
};
use builder::ProgrammeBuilder;
use rows::EventMapper;

pub use fields::EventField;
pub use tariffs::parse_tariffs;
pub(crate) use title_notes::show_in_title;

/// How to read a programme's rows. What a row does not say is taken from the defaults here.
#[derive(Clone, Debug)]
pub struct EventMapping {
    /// The fields that are not here are detected.
    pub columns: BTreeMap<EventField, ColumnRef>,
    pub filter: Filter,
    pub dates: DateStyle,
    /// Whether a date with no hour lasts all day, rather than being a fault.
    pub all_day: bool,
    pub duration: TimeDelta,
    pub category: Option<Category>,
    /// The venue's own words for categories.
    pub category_words: BTreeMap<String, Category>,
    pub accessibility: BTreeMap<Impairment, String>,
    pub image: Option<String>,
    pub tariffs: Vec<Tariff>,
    pub seats: Option<u32>,
}

impl Default for EventMapping {
    fn default() -> Self {
        Self {
            columns: BTreeMap::new(),
            filter: Filter::default(),
            dates: DateStyle::default(),
            all_day: false,
            duration: TimeDelta::hours(2),
            category: None,
            category_words: BTreeMap::new(),
            accessibility: BTreeMap::new(),
            image: None,
            tariffs: Vec::new(),
            seats: None,
        }
    }
}

/// Reads every source into one programme; if one fails, so does the whole. The result does not
/// depend on the order of the rows.
pub fn read(
    inputs: &[Input<EventMapping>],
    occasion: &Occasion,
) -> (Result<Programme, Failure>, Findings) {
    let mut findings = Findings::default();
    let mut builder = ProgrammeBuilder::default();
    for input in inputs {
        if let Err(setback) = read_one(input, &mut builder, &mut findings, occasion) {
            drop(builder);
            return (Err(advised(input, setback, &findings, occasion)), findings);
        }
    }
    if findings.accepted == 0 && !inputs.is_empty() {
        return (Err(Failure::new(ExportFault::NoShowingInExport).of(findings.origin())), findings);
    }
    (Ok(builder.into_programme()), findings)
}

fn read_one(
    input: &Input<EventMapping>,
    builder: &mut ProgrammeBuilder,
    findings: &mut Findings,
    occasion: &Occasion,
) -> Result<(), Box<Setback>> {
    let mut mapper = EventMapper::new(input, builder, occasion.now);
    source::read(input.source, &input.mapping.filter, &mut mapper, findings, occasion)
}
