//! Rows and cells as they are, for callers with fields of their own.

use std::fmt;

use chrono::{DateTime, Utc};
use chrono_tz::Tz;

use crate::cell::{self, number};
use crate::table::{self, Columns, Mapper, Row};
use crate::{Cents, DateStyle, Filter, Occasion, ReadError, Report, Source};

/// More than anyone types by hand.
const MOST_ROWS: usize = 20_000;

pub struct PlainRow {
    pub line: u64,
    /// The cells that are not empty, each with the label of its column.
    pub cells: Vec<(String, String)>,
}

/// Reads a table whose header has some of these folded `names`.
pub fn rows(
    source: &dyn Source,
    names: &[&str],
    occasion: &Occasion,
) -> (Result<Vec<PlainRow>, ReadError>, Report) {
    let (mut collector, mut report) =
        (Collector { names, columns: Columns::default(), rows: Vec::new() }, Report::default());
    let outcome = table::read(source, &Filter::default(), &mut collector, &mut report, occasion);
    (outcome.map(|()| collector.rows), report)
}

struct Collector<'a> {
    names: &'a [&'a str],
    columns: Columns,
    rows: Vec<PlainRow>,
}

impl Mapper for Collector<'_> {
    fn zone(&self) -> Tz {
        Tz::UTC
    }

    fn fit(&self, columns: &Columns) -> u32 {
        columns.each(self.names).len() as u32
    }

    fn fit_nested(&self, _: &str, columns: &Columns) -> u32 {
        self.fit(&columns.among(|place| place.up == 0))
    }

    fn start(&mut self, columns: &Columns, _: &[Row], _: &mut Report) -> Result<(), ReadError> {
        if self.fit(columns) == 0 {
            return Err(ReadError::new(
                format!("no column has a known name: {columns}"),
                "Add a header row",
            ));
        }
        self.columns = columns.clone();
        Ok(())
    }

    fn take(&mut self, row: &Row, report: &mut Report) -> Result<(), ReadError> {
        if self.rows.len() == MOST_ROWS {
            return Err(ReadError::past_limit("the number of rows", MOST_ROWS));
        }
        let cells =
            (0..self.columns.len()).map(|column| (self.columns.label(column), row.cell(column)));
        let filled = cells.filter(|(label, cell)| !label.is_empty() && !cell::is_void(cell));
        self.rows.push(PlainRow {
            line: row.line,
            cells: filled.map(|(label, cell)| (label.into(), cell.into())).collect(),
        });
        report.accepted += 1;
        Ok(())
    }

    fn refuse(&mut self, row: &Row, why: &dyn fmt::Display, report: &mut Report) {
        report.reject(row.line, why);
    }
}

// The errors below complete a sentence that begins with the cell, and end with their mend.

pub fn amount(cell: &str) -> Result<Cents, String> {
    number::amount(cell, None)
        .and_then(|amount| amount.ok_or(number::NumberError::Empty))
        .map_err(|error| error.to_string())
}

pub fn count(cell: &str) -> Result<u32, String> {
    let count = number::count(cell, None).map_err(|error| error.to_string())?;
    count.try_into().map_err(|_| number::NumberError::Negative.to_string())
}

pub fn flag(cell: &str) -> Result<bool, String> {
    cell::flag(&cell::fold(cell)).ok_or_else(|| "is neither yes nor no. Write true or false".into())
}

pub fn minutes(cell: &str) -> Result<i64, String> {
    cell::duration::parse(cell)
        .map(|length| length.num_minutes())
        .ok_or_else(|| "is not a length. Write it as 90 or 1h30".into())
}

/// A date with no hour is the end of that day if it `may_be_a_day`, and otherwise a fault.
pub fn instant(cell: &str, zone: Tz, may_be_a_day: bool) -> Result<DateTime<Utc>, String> {
    let style = DateStyle { zone, ..DateStyle::default() };
    match style.parse(cell).map_err(|error| error.to_string())? {
        written if written.time.is_some() || may_be_a_day => Ok(style.deadline(written)),
        _ => Err("has no hour. Add it".into()),
    }
}
