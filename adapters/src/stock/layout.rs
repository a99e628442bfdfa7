//! Which column of a stock export is which.

use std::collections::HashMap;

use language::message;

use super::codes::Codes;
use super::counts::Counts;
use super::kinds::Kinds;
use super::prices::{Prices, Unit};
use super::statuses;
use crate::account::{self, Look};
use crate::cell::number;
use crate::fault::ColumnFault;
use crate::gate::{GateBuilder, Gates, Several};
use crate::profile::{ExportKind, Profile};
use crate::status::Status;
use crate::table::{Columns, Nesting, Row, Sample};
use crate::vocabulary::{Field, stocks};
use crate::{ColumnRef, Conventions, DecimalMark, Failure, Findings, Layout, StockMapping};

#[derive(Default)]
pub(super) struct StockLayout {
    pub(super) columns: Columns,
    pub(super) codes: Codes,
    /// `None` when the quantity is fixed.
    pub(super) counts: Option<Counts>,
    pub(super) prices: Option<Prices>,
    pub(super) valid_until: Option<usize>,
    pub(super) title: Option<usize>,
    pub(super) author: Option<usize>,
    pub(super) kinds: Kinds,
    pub(super) gates: Gates,
    /// Shopify gives a product's status on its first row only; the next ones share its handle.
    pub(super) handle: Option<usize>,
    /// Filled on the rows that only translate another.
    pub(super) view: Option<usize>,
    /// Where `Total` marks a row that sums up the others.
    pub(super) places: Vec<usize>,
    pub(super) joins: Joins,
    /// That of the other numbers in the file, for `2.000`.
    pub(super) decimal: Option<DecimalMark>,
    pub(super) has_prices_of_three_decimals: bool,
}

/// What tells a record that is repeated from a second one of the same article.
#[derive(Default)]
pub(super) struct Joins {
    pub(super) id: Option<usize>,
    /// Two rows that differ in one of these are two records…
    pub(super) apart: Vec<usize>,
    /// …and a record comes once for each value of these.
    pub(super) joined: Vec<usize>,
}

pub(super) fn fit(columns: &Columns, mapping: &StockMapping) -> u32 {
    let (fields, wanted) = (stocks(), &mapping.columns);
    let held = [
        columns.holds(&fields.ean, &wanted.ean) || columns.first(&fields.own_reference).is_some(),
        has_a_count(columns, mapping),
        columns.holds(&fields.price, &wanted.price),
        columns.holds(&fields.title, &wanted.title),
    ];
    held.into_iter().map(u32::from).sum()
}

pub(super) fn has_a_count(columns: &Columns, mapping: &StockMapping) -> bool {
    let fields = stocks();
    let names = [&fields.quantity, &fields.available_quantity, &fields.available];
    names.into_iter().any(|field| columns.holds(field, &mapping.columns.quantity))
}

/// A record holds its own code or its own count. What a product has inside it (related products,
/// orders, a supplier's terms) may hold one too, but then the product already does.
pub(super) fn fit_nested(columns: &Columns, mapping: &StockMapping) -> u32 {
    let wanted = &mapping.columns;
    let is_single = |nesting: Nesting| !nesting.is_shared && !nesting.is_many;
    let own = columns.among(|nesting| is_single(nesting) && nesting.up == 0);
    let above = columns.among(|nesting| is_single(nesting) && nesting.up > 0);
    let has_code = |columns: &Columns| columns.holds(&stocks().ean, &wanted.ean);
    let has_count = |columns: &Columns| has_a_count(columns, mapping);
    if has_count(&above) || has_code(&above) && has_code(&own) {
        return 0;
    }
    2 * u32::from(has_count(&own))
        + u32::from(has_code(&own) || has_code(&above) && has_count(&own))
}

impl StockLayout {
    pub(super) fn find(
        (whole, profile): (&Columns, Option<&Profile>),
        sample: Sample,
        mapping: &StockMapping,
        conventions: &Conventions,
        findings: &mut Findings,
    ) -> Result<Self, Failure> {
        let (fields, wanted) = (stocks(), &mapping.columns);
        // A count or a status in a document's envelope is not that of each article.
        let mut columns = whole.among(|nesting| !nesting.is_shared);
        let codes = Codes::find(&columns, sample, &wanted.ean)?;
        findings.use_columns(fields.ean.key, &columns, &codes.shown());

        let counts = match mapping.fixed_quantity {
            Some(quantity) => {
                findings
                    .detect_column(fields.quantity.key, message!("found_fixed_quantity", quantity));
                None
            }
            None => Some(Counts::find(&columns, sample, &codes.shown(), mapping, findings)?),
        };
        if let Some(Counts { column, committed }) = counts {
            findings.use_columns(fields.quantity.key, &columns, &[column]);
            findings.use_columns(fields.committed.key, &columns, committed.as_slice());
            columns.keep_to_the_shop_of(column);
        }

        let prices = Prices::find((&columns, whole), sample, mapping, findings)?;
        let mut note = |field: &Field, column: Option<usize>| {
            findings.use_columns(field.key, &columns, column.as_slice());
            column
        };
        if let Some(Prices { column, currency, unit }) = prices {
            note(&fields.price, Some(column));
            note(&fields.currency, currency);
            note(
                &fields.minor_unit,
                if let Unit::Stated(column) = unit { Some(column) } else { None },
            );
        }
        let valid_until =
            note(&fields.valid_until, columns.find(&fields.valid_until, &wanted.valid_until)?);
        let title = match &wanted.title {
            ColumnRef::Wanted(true) => {
                columns.find(&fields.title, &wanted.title).unwrap_or_default()
            }
            named => columns.find(&fields.title, named)?,
        };
        note(&fields.title, title);
        let author = match conventions.wanted(&fields.author) {
            ColumnRef::Wanted(true) => columns.first(&fields.author),
            named => columns.find(&fields.author, &named)?,
        };
        note(&fields.author, author);
        let handle = note(&fields.handle, columns.first(&fields.handle));
        let view = note(&fields.view, columns.first(&fields.view));
        if prices.is_none() {
            findings.detect_column(fields.price.key, message!("found_no_price"));
        }

        let waivers = [
            (mapping.include_drafts, Status::Unpublished),
            (mapping.include_second_hand, Status::SecondHand),
        ];
        let builder = GateBuilder {
            columns: &columns,
            profile,
            conventions,
            waived: waivers
                .into_iter()
                .filter_map(|(is_set, status)| is_set.then_some(status))
                .collect(),
            several: Several::Gravest,
            gates: Gates::default(),
        };
        let used = findings.uses.iter().filter(|(_, field)| **field != "filter");
        let used: Vec<_> = used.map(|(&column, _)| column).collect();
        let (gates, statuses) = statuses::find(builder, sample, &used, mapping)?;
        refuse_price_lists(&columns, sample, &codes, prices, findings)?;
        for (field, column) in gates.columns().filter(|(_, column)| !used.contains(column)) {
            findings.use_columns(field, &columns, &[column]);
        }

        // With no title there is nothing to describe.
        let kinds = Kinds::find(&columns, conventions)?;
        let kinds = if title.is_some() { kinds } else { Kinds::default() };

        let layout = Self {
            places: columns.each(&fields.place),
            joins: Joins::find(&columns, conventions, findings)?,
            decimal: number::mark_shown_by(sample.0.iter().flat_map(|row| row.cells())),
            has_prices_of_three_decimals: prices
                .is_some_and(|prices| sample.mostly(prices.column, number::has_three_decimals)),
            columns,
            codes,
            counts,
            prices,
            valid_until,
            title,
            author,
            kinds,
            gates,
            handle,
            view,
        };
        findings.use_columns(fields.kind.key, &layout.columns, &layout.kinds.columns);
        findings.note_layout(layout.to_remember(mapping, statuses));
        account::settle(
            ExportKind::Stocks,
            &layout.columns,
            sample,
            &unwanted(mapping, conventions),
            findings,
        );
        Ok(layout)
    }

    /// `statuses` are the columns that leave rows out.
    fn to_remember(&self, mapping: &StockMapping, statuses: Vec<usize>) -> Layout {
        let StockMapping { fixed_quantity, include_drafts, include_second_hand, .. } = mapping;
        let settings = (&mapping.columns, fixed_quantity, include_drafts, include_second_hand);
        let (fields, columns, codes) = (stocks(), &self.columns, self.codes.shown());
        let mut layout = Layout::new(columns.labels(0..columns.len()), settings);
        layout.uses("code", columns.labels(codes.iter().copied().take(1)));
        layout.uses("code", columns.lasting_labels(codes.iter().copied().skip(1)));
        layout.uses(fields.quantity.key, columns.labels(self.counts.map(|counts| counts.column)));
        let committed = self.counts.and_then(|counts| counts.committed);
        layout.uses(fields.committed.key, columns.lasting_labels(committed));
        layout.uses(fields.price.key, columns.labels(self.prices.map(|prices| prices.column)));
        layout.uses(fields.valid_until.key, columns.lasting_labels(self.valid_until));
        layout.uses(fields.status.key, columns.lasting_labels(statuses));
        layout
    }
}

/// The same copies, listed once for each kind of customer, would be on sale at each price.
fn refuse_price_lists(
    columns: &Columns,
    sample: Sample,
    codes: &Codes,
    prices: Option<Prices>,
    findings: &Findings,
) -> Result<(), ColumnFault> {
    let (Some(&code), Some(prices)) = (codes.shown().first(), prices) else { return Ok(()) };
    let is_filtered = |column: &usize| findings.uses.get(column) == Some(&"filter");
    for list in columns.each(&stocks().price_list).into_iter().filter(|column| !is_filtered(column))
    {
        let mut first = HashMap::new();
        let differs = |row: &Row| {
            let (its_list, price) = (row.cell(list).to_owned(), row.cell(prices.column).to_owned());
            let known =
                first.entry(row.cell(code).to_owned()).or_insert((its_list.clone(), price.clone()));
            !row.cell(code).is_empty() && known.0 != its_list && known.1 != price
        };
        if sample.0.iter().any(differs) {
            return Err(ColumnFault::SeveralPriceLists { column: columns.name(list) });
        }
    }
    Ok(())
}

impl Joins {
    fn find(
        columns: &Columns,
        conventions: &Conventions,
        findings: &mut Findings,
    ) -> Result<Self, Failure> {
        let fields = stocks();
        let places = columns.find_all(
            &fields.place,
            &conventions.wanted(&fields.place),
            columns.each(&fields.place),
        )?;
        // That of a product is the same for all its variants.
        let id = columns.among(|nesting| nesting.up == 0).first(&fields.record_id);
        let mut joined = [&fields.joined, &fields.price_list, &fields.view]
            .map(|field| columns.each(field))
            .concat();
        joined.retain(|column| !places.contains(column));
        if id.is_none() && joined.is_empty() {
            return Ok(Self::default());
        }
        findings.use_columns(fields.record_id.key, columns, id.as_slice());
        places.iter().for_each(|&place| findings.use_columns(fields.place.key, columns, &[place]));
        let mut apart =
            [places, columns.each(&fields.own_reference), columns.each(&fields.record_id)].concat();
        apart.sort_unstable();
        apart.dedup();
        Ok(Self { id, apart, joined })
    }
}

/// What an ignored column may look like, and earn no warning.
fn unwanted(mapping: &StockMapping, conventions: &Conventions) -> Vec<Look> {
    let is_off = |wanted: &ColumnRef| *wanted == ColumnRef::Wanted(false);
    let mut statuses = conventions.columns.iter().filter(|(key, _)| **key != stocks().kind.key);
    let turned_down = [
        (Look::Price, is_off(&mapping.columns.price)),
        (Look::Status, statuses.any(|(_, wanted)| is_off(wanted))),
    ];
    let turned_down = turned_down.into_iter().filter_map(|(look, is_off)| is_off.then_some(look));
    turned_down.chain([Look::Room, Look::Version]).collect()
}
