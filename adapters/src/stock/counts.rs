//! Which column has the copies that can be sold.

use crate::account::is_understood;
use crate::cell::number;
use crate::fault::ColumnFault;
use crate::profile::ExportKind;
use crate::table::{Columns, Sample};
use crate::vocabulary::{Rank, stocks};
use crate::{ColumnRef, DecimalMark, Failure, Findings, StockMapping};

#[derive(Clone, Copy, Debug)]
pub(super) struct Counts {
    pub(super) column: usize,
    /// The copies that it includes, and that are promised to someone.
    pub(super) committed: Option<usize>,
}

/// In any spelling, for a column is only being judged.
pub(super) fn number_in(cell: &str) -> Option<i32> {
    let marks = [DecimalMark::Point, DecimalMark::Comma].into_iter();
    marks.filter_map(|mark| number::count(cell, Some(mark)).ok()).min_by_key(|count| count.abs())
}

pub(super) fn holds_numbers(sample: Sample, column: usize) -> bool {
    sample.mostly(column, |cell| number_in(cell).is_some())
}

/// A column of 0 and 1 may be one of no and yes.
fn holds_more_than_flags(sample: Sample, column: usize) -> bool {
    holds_numbers(sample, column)
        && sample.any(column, |cell| !matches!(number_in(cell), None | Some(0 | 1)))
}

impl Counts {
    /// `codes` are the columns that have the articles' codes.
    pub(super) fn find(
        columns: &Columns,
        sample: Sample,
        codes: &[usize],
        mapping: &StockMapping,
        findings: &mut Findings,
    ) -> Result<Self, Failure> {
        let (fields, wanted) = (stocks(), &mapping.columns.quantity);
        let found = match wanted {
            ColumnRef::Wanted(true) => by_name(columns, sample)?,
            _ => columns.find(&fields.quantity, wanted)?,
        };
        if let Some(column) = found {
            let is_physical = is_physical(columns, column);
            let committed = columns
                .first(&fields.committed)
                .filter(|&c| is_physical && holds_numbers(sample, c));
            return Ok(Self { column, committed });
        }
        let availability = availability(columns);
        let column = if let Some(column) =
            availability.filter(|_| !mapping.quantity_words.is_empty())
        {
            column
        } else if let Some(column) =
            columns.only(fields.quantity.key, &of_shops(columns, sample))?
        {
            findings
                .warn(None, ColumnFault::QuantityColumnOfAShop { column: columns.name(column) });
            column
        } else if let Some(column) = beside_the_code(columns, sample, codes) {
            findings
                .warn(None, ColumnFault::QuantityColumnGuessed { column: columns.name(column) });
            column
        } else {
            let availability = availability.map(|column| columns.name(column));
            return Err(
                ColumnFault::NoQuantityColumn { columns: columns.list(), availability }.into()
            );
        };
        Ok(Self { column, committed: None })
    }
}

/// The column that says only whether there is stock.
pub(super) fn availability(columns: &Columns) -> Option<usize> {
    let fields = stocks();
    [&fields.availability, &fields.in_stock, &fields.available]
        .into_iter()
        .find_map(|field| columns.first(field))
}

fn is_physical(columns: &Columns, column: usize) -> bool {
    columns.rank(column, &stocks().physical_quantity).is_some()
}

/// The copies that are available, rather than those on the shelves: some of these are promised.
fn by_name(columns: &Columns, sample: Sample) -> Result<Option<usize>, Failure> {
    let fields = stocks();
    let only = |candidates: &[usize]| columns.only(fields.quantity.key, candidates);
    let [free, counts] = [&fields.available_quantity, &fields.quantity]
        .map(|field| sample.rivals(columns.best(field)));
    for (field, found) in [(&fields.available_quantity, &free), (&fields.quantity, &counts)] {
        if found.iter().any(|&column| matches!(columns.rank(column, field), Some(Rank::Claimed(_))))
        {
            return only(found);
        }
    }
    // More than there are on the shelves would be a supplier's.
    let is_a_part = |part: usize| {
        let is_within = |whole: usize| {
            let mut pairs = sample
                .0
                .iter()
                .filter_map(|row| number_in(row.cell(part)).zip(number_in(row.cell(whole))));
            pairs.all(|(part, whole)| part <= whole.max(0))
        };
        holds_numbers(sample, part) && counts.iter().any(|&whole| is_within(whole))
    };
    if let Some(free) = only(&free)? {
        return match is_a_part(free) {
            true => Ok(Some(free)),
            false => only(&sample.rivals([&counts[..], &[free]].concat())),
        };
    }
    let Some(available) = columns.first(&fields.available) else { return only(&counts) };
    let is_a_count = holds_more_than_flags(sample, available)
        || columns.first(&fields.committed).is_some()
        || counts.iter().any(|&column| is_physical(columns, column));
    let is_all_there_is = counts.is_empty() && holds_numbers(sample, available);
    if is_all_there_is || is_a_count && is_a_part(available) {
        Ok(Some(available))
    } else {
        only(&counts)
    }
}

/// Those that are named after a shop: `Stock Librairie du Port`.
fn of_shops(columns: &Columns, sample: Sample) -> Vec<usize> {
    let is_one = |&index: &usize| {
        let column = &columns.0[index];
        match stocks().shop_quantity.names.after(&column.words()) {
            None => false,
            Some([]) => holds_more_than_flags(sample, index),
            Some(_) => {
                !is_understood(column, ExportKind::Stocks)
                    && holds_numbers(sample, index)
                    && !is_a_status(columns, index)
            }
        }
    };
    columns.such_that(|column| column.is_free()).into_iter().filter(is_one).collect()
}

fn is_a_status(columns: &Columns, column: usize) -> bool {
    let fields = stocks();
    [&fields.status, &fields.availability, &fields.committed]
        .iter()
        .any(|field| columns.rank(column, field).is_some())
}

/// With no header, a quantity is believed only when it is all there is beside the code.
fn beside_the_code(columns: &Columns, sample: Sample, codes: &[usize]) -> Option<usize> {
    let mut others =
        (0..columns.len()).filter(|column| !codes.contains(column) && sample.is_filled(*column));
    let column = others.next().filter(|_| others.next().is_none() && !columns.has_names())?;
    let is_a_count = |cell: &str| !cell.contains([',', '.']) && number::count(cell, None).is_ok();
    sample.mostly(column, is_a_count).then_some(column)
}
