//! Which column has the price that a customer pays, and in what unit.

use crate::account::Look;
use crate::cell::{is_void, number};
use crate::fault::{ColumnFault, NumberError};
use crate::profile::ExportKind;
use crate::table::{Columns, Row, Sample};
use crate::vocabulary::{Rank, flag, names_francs, stocks, words};
use crate::words::spelling;
use crate::{Cents, ColumnRef, DecimalMark, Failure, Findings, StockMapping};

/// In euros. Few books cost more, and most cost more cents.
const DEAREST: u32 = 300;

#[derive(Clone, Copy, Debug)]
pub(super) struct Prices {
    pub(super) column: usize,
    pub(super) currency: Option<usize>,
    pub(super) unit: Unit,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Unit {
    Euro,
    /// This many make a euro.
    Scaled(u32),
    /// A column gives the number of decimals that are left out, or the divisor.
    Stated(usize),
}

impl Prices {
    /// `whole` has a document's envelope too, which may give the currency and the unit of them all.
    pub(super) fn find(
        (columns, whole): (&Columns, &Columns),
        sample: Sample,
        mapping: &StockMapping,
        findings: &mut Findings,
    ) -> Result<Option<Self>, Failure> {
        let fields = stocks();
        let column = match &mapping.columns.price {
            ColumnRef::Wanted(true) => by_name(columns, sample, findings)?,
            wanted => columns.find(&fields.price, wanted)?,
        };
        if mapping.columns.price != ColumnRef::Wanted(false) {
            refuse_francs(columns, column)?;
        }
        let Some(column) = column else { return Ok(None) };
        let minor_unit = whole.first(&fields.minor_unit).or_else(|| nested_minor_unit(whole));
        let unit = match (mapping.price_scale.get(), minor_unit) {
            (1, Some(column)) => Unit::Stated(column),
            (1, None) if words().in_cents.has_any(&columns.0[column].words()) => Unit::Scaled(100),
            (1, None) => Unit::Euro,
            (scale, _) => Unit::Scaled(scale),
        };
        let is_dear = |cell: &str| cell.parse().is_ok_and(|euros: u32| euros > DEAREST);
        if matches!(unit, Unit::Euro) && sample.mostly(column, is_dear) {
            findings.warn(None, ColumnFault::PricesMayBeCents { column: columns.name(column) });
        }
        Ok(Some(Self { column, currency: whole.first(&fields.currency), unit }))
    }

    /// The column of its currency, if that is not the euro.
    pub(super) fn foreign_currency(&self, row: &Row) -> Option<usize> {
        let is_foreign =
            |cell: &str| !matches!(cell, "" | "EUR" | "€") && !words().euro.has(&spelling(cell));
        self.currency.filter(|&column| is_foreign(row.cell(column)))
    }

    pub(super) fn read(
        &self,
        row: &Row,
        mark: Option<DecimalMark>,
    ) -> Result<Option<Cents>, NumberError> {
        let cell = row.cell(self.column);
        let scale = match self.unit {
            Unit::Euro => 1,
            Unit::Scaled(scale) => scale,
            // An amount that has its decimals is in euros, however many the currency has.
            Unit::Stated(_) if cell.contains([',', '.']) => 1,
            Unit::Stated(column) => {
                let stated: u32 = row.cell(column).parse().unwrap_or(0);
                if stated < 10 { 10_u32.pow(stated) } else { stated }
            }
        };
        match scale {
            1 => number::amount(cell, mark),
            _ if is_void(cell) => Ok(None),
            _ => number::scaled(cell, mark, scale).map(Some),
        }
    }
}

/// Nothing is converted. A column in francs is harmless beside the `chosen` one, in euros.
fn refuse_francs(columns: &Columns, chosen: Option<usize>) -> Result<(), ColumnFault> {
    let may_be_it = |index: usize| match chosen {
        Some(chosen) => index == chosen,
        None => {
            let column = &columns.0[index];
            column.is_free() && Look::by_name(column, ExportKind::Stocks) == Some(Look::Price)
        }
    };
    match (0..columns.len()).find(|&index| names_francs(columns.label(index)) && may_be_it(index)) {
        Some(index) => Err(ColumnFault::PriceColumnInFrancs { column: columns.name(index) }),
        None => Ok(()),
    }
}

/// `price/fractionDigits`, under whatever holds it.
fn nested_minor_unit(columns: &Columns) -> Option<usize> {
    let last_step = |label: &str| spelling(label.rsplit('/').next().unwrap_or_default());
    columns.0.iter().position(|column| {
        column.is_free() && stocks().minor_unit.names.has(&last_step(column.label()))
    })
}

fn by_name(
    columns: &Columns,
    sample: Sample,
    findings: &mut Findings,
) -> Result<Option<usize>, Failure> {
    let fields = stocks();
    // A vague name, such as `Tarif`, may be of anything.
    let is_plausible = |&column: &usize| {
        let is_an_amount =
            |cell: &str| !matches!(number::amount(cell, None), Err(NumberError::NotAnAmount));
        !matches!(columns.rank(column, &fields.price), Some(Rank::Last(_)))
            || sample.mostly(column, is_an_amount)
    };
    let best = columns.best(&fields.price);
    let candidates = match best.iter().any(is_plausible) {
        true => sample.rivals(best),
        false => columns.every(&fields.price).into_iter().filter(is_plausible).take(1).collect(),
    };
    let found = columns.only(fields.price.key, &candidates)?;
    let untaxed = found.filter(|&column| is_said_to_be_without_tax(columns, sample, column));
    let found = found.filter(|_| untaxed.is_none());
    match (found, untaxed.or(columns.first(&fields.price_without_tax))) {
        (Some(column), _) if columns.rank(column, &fields.price_or_total).is_some() => {
            findings
                .warn(None, ColumnFault::PriceColumnMayBeTotal { column: columns.name(column) });
        }
        (None, Some(column)) => {
            findings
                .warn(None, ColumnFault::PriceColumnWithoutTax { column: columns.name(column) });
        }
        _ => {}
    }
    Ok(found)
}

/// By another column, where its own name does not say.
fn is_said_to_be_without_tax(columns: &Columns, sample: Sample, price: usize) -> bool {
    let is_vague = columns.rank(price, &stocks().price) > Some(Rank::Stated(2));
    let says_so =
        |cell: &str| flag(cell) == Some(false) || words().without_tax.has(&spelling(cell));
    is_vague && columns.first(&stocks().tax_basis).is_some_and(|basis| sample.any(basis, says_so))
}
