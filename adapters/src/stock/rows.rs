//! Reads one row of stock.

use std::fmt;

use chrono::{DateTime, Utc};

use super::layout::{self, Layout};
use super::tally::{Count, Tally};
use crate::cell::code::{self, CodeError};
use crate::cell::date::DateError;
use crate::cell::is_void;
use crate::cell::number::{self, NumberError};
use crate::report::quoted;
use crate::table::{Columns, Mapper, Row};
use crate::{Cents, Ean, ReadError, Report, StockMapping};

/// A spreadsheet rounds every long number that it meets, so many of these mean a damaged file
/// even when shorter or guarded codes outnumber them.
const ROUNDED_ROWS: u64 = 20;
const ROUNDED_PERCENT: u64 = 10;

pub(super) struct StockMapper<'a> {
    mapping: &'a StockMapping,
    tally: &'a mut Tally,
    layout: Layout,
    accepted: u64,
    rounded: u64,
    first_rounded: Option<(u64, String)>,
}

/// Why a row is rejected, with the cell at fault.
enum Fault<'a> {
    Code(&'a str, CodeError),
    Quantity(&'a str, NumberError),
    Price(&'a str, NumberError),
    ValidUntil(&'a str, DateError),
}

impl fmt::Display for Fault<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Code(cell, error) => write!(f, "the EAN {} {error}", quoted(cell)),
            Self::Quantity("", error) => write!(f, "the quantity {error}"),
            Self::Quantity(cell, error) => write!(f, "the quantity {} {error}", quoted(cell)),
            Self::Price(cell, error) => write!(f, "the price {} {error}", quoted(cell)),
            Self::ValidUntil(cell, error) => {
                write!(f, "the end of validity {} {error}", quoted(cell))
            }
        }
    }
}

impl<'a> StockMapper<'a> {
    pub(super) fn new(mapping: &'a StockMapping, tally: &'a mut Tally) -> Self {
        Self {
            mapping,
            tally,
            layout: Layout::default(),
            accepted: 0,
            rounded: 0,
            first_rounded: None,
        }
    }

    pub(super) fn finish(self, report: &mut Report) -> Result<(), ReadError> {
        if let Some((line, fault)) = self.first_rounded
            && self.rounded >= ROUNDED_ROWS
            && self.rounded * 100 > (self.accepted + self.rounded) * ROUNDED_PERCENT
        {
            let cause = format!("{} EANs are unreadable", self.rounded);
            return Err(
                ReadError::new(cause, format!("On this line, the first of them, {fault}")).at(line)
            );
        }
        if self.accepted == 0 {
            return Err(ReadError::new(
                "no row is an article for sale with an EAN",
                "Check that the export is whole and has barcodes",
            ));
        }
        self.tally.end_source(report);
        Ok(())
    }

    /// `None` is an article with no code.
    fn count<'r>(&self, row: &'r Row) -> Result<Option<Count>, Fault<'r>> {
        let Some(ean) = self.ean(row)? else { return Ok(None) };
        let cell = row.cell(self.layout.quantity);
        let quantity =
            number::count(cell, self.mapping.decimal).map_err(|e| Fault::Quantity(cell, e))?;
        let title = self.layout.title.map_or("", |column| row.cell(column));
        Ok(Some(
            Count::new(ean, self.price(row)?, self.valid_until(row)?, quantity)
                .seen(row.line, title),
        ))
    }

    fn ean<'r>(&self, row: &'r Row) -> Result<Option<Ean>, Fault<'r>> {
        let mut readings = self.layout.codes.iter().map(|&column| {
            let cell = row.cell(column);
            code::parse(cell, self.mapping.check_digit).map_err(|error| Fault::Code(cell, error))
        });
        readings.find_map(Result::transpose).transpose()
    }

    fn price<'r>(&self, row: &'r Row) -> Result<Option<Cents>, Fault<'r>> {
        let Some(cell) = self.layout.price.map(|column| row.cell(column)) else { return Ok(None) };
        let price =
            number::amount(cell, self.mapping.decimal).map_err(|e| Fault::Price(cell, e))?;
        // Tills write 0 for "not priced yet", and pass Culture would give the book away.
        Ok(price.filter(|&price| price > Cents(0)))
    }

    fn valid_until<'r>(&self, row: &'r Row) -> Result<Option<DateTime<Utc>>, Fault<'r>> {
        let cell = self.layout.valid_until.map_or("", |column| row.cell(column));
        if is_void(cell) {
            return Ok(None);
        }
        let dates = &self.mapping.dates;
        let written = dates.parse(cell).map_err(|error| Fault::ValidUntil(cell, error))?;
        Ok(Some(dates.deadline(written)))
    }
}

impl Mapper for StockMapper<'_> {
    fn fit(&self, columns: &Columns) -> u32 {
        layout::fit(columns, self.mapping)
    }

    fn start(
        &mut self,
        columns: &Columns,
        sample: &[Row],
        report: &mut Report,
    ) -> Result<(), ReadError> {
        self.layout = Layout::find(columns, sample, self.mapping, report)?;
        Ok(())
    }

    fn take(&mut self, row: &Row, report: &mut Report) -> Result<(), ReadError> {
        match self.count(row) {
            Ok(Some(count)) => {
                self.tally.add(count);
                self.accepted += 1;
                report.accepted += 1;
            }
            Ok(None) => report.skip("no code"),
            Err(Fault::Code(_, CodeError::NotACode)) if row.is_a_footer() => report.skip("no code"),
            Err(fault @ Fault::ValidUntil(_, DateError::Swapped)) => {
                return Err(ReadError::new(
                    "the dates cannot be trusted",
                    format!("Here, {fault}"),
                )
                .at(row.line));
            }
            Err(fault) => {
                if let Fault::Code(_, CodeError::Rounded) = fault {
                    self.rounded += 1;
                    self.first_rounded.get_or_insert_with(|| (row.line, fault.to_string()));
                }
                report.reject(row.line, fault);
            }
        }
        Ok(())
    }

    fn refuse(&mut self, row: &Row, why: &dyn fmt::Display, report: &mut Report) {
        report.reject(row.line, why);
    }
}
