//! The mapping from rows to a shop's stock.
//!
//! A [`StockMapping`] is what the configuration says. From it and the first rows, a `StockLayout`
//! settles which columns have the `codes`, the `counts`, the `prices` and the `statuses`. The
//! `StockMapper` then reads each row, and the `Tally` adds up those of every source into
//! [`StockLine`]s; `kinds` picks the few rows whose title is kept. When a read fails, `ideas` has
//! the settings to try.

mod codes;
mod counts;
mod ideas;
mod kinds;
mod layout;
mod prices;
mod rows;
mod statuses;
mod tally;

use std::collections::BTreeMap;
use std::num::NonZeroU32;

use crate::advice::advised;
use crate::fault::ExportFault;
use crate::source::{self, Setback};
use crate::{
    ColumnRef, DateStyle, DecimalMark, Failure, Filter, Findings, Input, Inventory, Occasion,
    StockLine,
};
use rows::StockMapper;
use tally::Tally;

/// How to read a shop's rows. The default detects everything.
#[derive(Clone, Debug)]
pub struct StockMapping {
    pub columns: StockColumns,
    pub filter: Filter,
    /// Whether a wrong check digit rejects the row.
    pub check_digit: bool,
    pub decimal: Option<DecimalMark>,
    pub dates: DateStyle,
    /// The quantity of every row that is not marked as unavailable, in place of a column.
    pub fixed_quantity: Option<u32>,
    /// What words such as `In stock` are worth.
    pub quantity_words: BTreeMap<String, u32>,
    /// 100 for prices in cents.
    pub price_scale: NonZeroU32,
    pub include_drafts: bool,
    pub include_second_hand: bool,
}

#[derive(Clone, Debug, Default)]
pub struct StockColumns {
    pub ean: ColumnRef,
    pub quantity: ColumnRef,
    pub price: ColumnRef,
    pub valid_until: ColumnRef,
    /// Names a film, a score or an audio book, and shows one code on two titles.
    pub title: ColumnRef,
}

impl Default for StockMapping {
    fn default() -> Self {
        Self {
            columns: StockColumns::default(),
            filter: Filter::default(),
            check_digit: true,
            decimal: None,
            dates: DateStyle::default(),
            fixed_quantity: None,
            quantity_words: BTreeMap::new(),
            price_scale: NonZeroU32::MIN,
            include_drafts: false,
            include_second_hand: false,
        }
    }
}

/// Reads every source and adds them together; if one fails, so does the whole. The lines are in
/// ascending order of EAN, price and end of validity, and no two share all three.
pub fn read(
    inputs: &[Input<StockMapping>],
    occasion: &Occasion,
) -> (Result<Vec<StockLine>, Failure>, Findings) {
    let (inventory, findings) = inventory(inputs, occasion);
    (inventory.map(|inventory| inventory.lines), findings)
}

/// The same lines, with the titles of the films, the scores and the audio books among them.
pub fn inventory(
    inputs: &[Input<StockMapping>],
    occasion: &Occasion,
) -> (Result<Inventory, Failure>, Findings) {
    let mut findings = Findings::default();
    let mut tally = Tally::new(&occasion.progress);
    for input in inputs {
        if let Err(setback) = read_one(input, &mut tally, &mut findings, occasion) {
            drop(tally);
            return (Err(advised(input, setback, &findings, occasion)), findings);
        }
    }
    if findings.accepted == 0 && !inputs.is_empty() {
        return (Err(Failure::new(ExportFault::NoArticleInExport).of(findings.origin())), findings);
    }
    (Ok(tally.into_inventory(&mut findings)), findings)
}

fn read_one(
    input: &Input<StockMapping>,
    tally: &mut Tally,
    findings: &mut Findings,
    occasion: &Occasion,
) -> Result<(), Box<Setback>> {
    let mut mapper = StockMapper::new(input, tally);
    source::read(input.source, &input.mapping.filter, &mut mapper, findings, occasion)
}
