//! Where formats and mappings meet.
//!
//! A source pushes [`Row`]s into a [`Table`]. The table holds the first ones back until it
//! knows the [`Columns`], shows both to a [`Mapper`], then lets the rest stream through.

mod columns;
mod filter;
mod header;
mod row;

use std::{fmt, mem};

use chrono::{DateTime, Utc};
use chrono_tz::Tz;

use crate::{Progress, ReadError, Report, Source, limits};

pub use columns::ColumnRef;
pub(crate) use columns::{Column, Columns, Field, Place, mostly};
pub use filter::Filter;
use filter::Sieve;
pub use header::Header;
pub(crate) use row::{Row, usual_width};

const SAMPLE_ROWS: usize = 1000;
const SAMPLE_BYTES: usize = 8 << 20;

/// Makes records out of rows.
pub(crate) trait Mapper {
    /// The venue's.
    fn zone(&self) -> Tz;

    /// How many of its fields these columns seem to hold. Formats choose by it between the
    /// ways that a document could be read.
    fn fit(&self, columns: &Columns) -> u32;

    /// The same, for the columns that one kind of element in a nested document would give.
    /// Zero if it is not one record, however many known names it holds or inherits.
    fn fit_nested(&self, record: &str, columns: &Columns) -> u32;

    /// Settles which column is which. `sample` is the first rows, which `take` is given too.
    fn start(
        &mut self,
        columns: &Columns,
        sample: &[Row],
        report: &mut Report,
    ) -> Result<(), ReadError>;

    /// A bad row goes to the report; an error is for one that discredits the whole source.
    fn take(&mut self, row: &Row, report: &mut Report) -> Result<(), ReadError>;

    /// A row that its format has faulted, or whose cells may not be in their columns.
    fn refuse(&mut self, row: &Row, why: &dyn fmt::Display, report: &mut Report);
}

/// The circumstances of a read.
#[derive(Clone, Debug)]
pub struct Occasion {
    pub now: DateTime<Utc>,
    pub progress: Progress,
}

/// What a [`Source`] feeds its rows to.
pub struct Table<'a> {
    mapper: &'a mut dyn Mapper,
    filter: &'a Filter,
    report: &'a mut Report,
    occasion: &'a Occasion,
    stage: Stage,
    rows: u64,
    widest: usize,
}

enum Stage {
    Sampling { names: Names, sample: Vec<Row>, bytes: usize },
    Streaming(Shape),
}

enum Names {
    Given(Columns),
    InRows(Header, Cells),
}

/// How a row's cells got their columns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cells {
    /// By counting separators, of which one too many shifts the rest.
    Separated,
    /// By address, so that a note in the margin is no fault.
    Placed,
}

/// What the rows should look like, and which are wanted.
struct Shape {
    header: Option<Row>,
    columns: usize,
    /// The most cells that a row may have, even if the last ones are empty.
    widest: usize,
    sieve: Sieve,
}

/// Reads one source to its end, and fails unless it made sense on the whole.
pub(crate) fn read(
    source: &dyn Source,
    filter: &Filter,
    mapper: &mut dyn Mapper,
    report: &mut Report,
    occasion: &Occasion,
) -> Result<(), ReadError> {
    report.begin(source.to_string());
    let (accepted, rejected, problems) = (report.accepted, report.rejected, report.problems.len());
    let stage = Stage::sampling(Names::Given(Columns::default()));
    let mut table = Table { mapper, filter, report, occasion, stage, rows: 0, widest: 0 };
    let outcome = source.read(&mut table).and_then(|()| table.start_streaming());
    outcome.map_err(|error| error.of(report.origin()))?;

    let (accepted, rejected) = (report.accepted - accepted, report.rejected - rejected);
    if rejected <= accepted {
        return Ok(());
    }
    let cause = format!("{rejected} of {} rows were rejected", accepted + rejected);
    let error = match report.problems.get(problems) {
        Some(first) => ReadError {
            line: first.line,
            ..ReadError::new(cause, format!("On this line, the first of them, {}", first.message))
        },
        None => ReadError::new(cause, "Run `fournisseur check` on it to see why"),
    };
    Err(error.of(report.origin()))
}

impl Stage {
    fn sampling(names: Names) -> Self {
        Self::Sampling { names, sample: Vec::new(), bytes: 0 }
    }
}

impl<'a> Table<'a> {
    pub(crate) fn report(&mut self) -> &mut Report {
        self.report
    }

    pub(crate) fn progress(&self) -> &'a Progress {
        &self.occasion.progress
    }

    pub(crate) fn now(&self) -> DateTime<Utc> {
        self.occasion.now
    }

    /// The most cells that a row has had so far.
    pub(crate) fn widest(&self) -> usize {
        self.widest
    }

    /// How good a header the best of these rows would make.
    pub(crate) fn best_fit(&self, rows: &[Row]) -> u32 {
        header::by_names(rows, self.mapper).map_or(0, |(_, fit)| fit)
    }

    /// Says that the names of the columns, if any, are among the rows to come.
    pub(crate) fn find_header(&mut self, header: Header, cells: Cells) {
        self.stage = Stage::sampling(Names::InRows(header, cells));
    }

    /// Names the columns of the rows to come.
    pub(crate) fn name_columns(&mut self, columns: Columns) {
        self.stage = Stage::sampling(Names::Given(columns));
    }

    pub(crate) fn fit_nested(&self, record: &str, columns: &Columns) -> u32 {
        self.mapper.fit_nested(record, columns)
    }

    pub(crate) fn zone(&self) -> Tz {
        self.mapper.zone()
    }

    pub(crate) fn push(&mut self, row: &Row) -> Result<(), ReadError> {
        self.rows += 1;
        self.widest = self.widest.max(row.width());
        if self.rows > limits::ROWS {
            return Err(ReadError::too_many_rows());
        }
        self.progress().set_rows(self.rows)?;
        match &mut self.stage {
            Stage::Streaming(shape) => shape.pass(row, self.mapper, self.report),
            Stage::Sampling { sample, bytes, .. } => {
                sample.push(row.clone());
                *bytes += row.bytes();
                let is_enough = sample.len() == SAMPLE_ROWS || *bytes > SAMPLE_BYTES;
                if is_enough { self.start_streaming() } else { Ok(()) }
            }
        }
    }

    fn start_streaming(&mut self) -> Result<(), ReadError> {
        let Stage::Sampling { names, sample, .. } = &mut self.stage else { return Ok(()) };
        let mut sample = mem::take(sample);
        if sample.is_empty() {
            return Err(ReadError::new("it is empty", "Check that the export ran to its end"));
        }
        let may_shift = matches!(names, Names::InRows(_, Cells::Separated));
        let (header, columns) = match names {
            Names::Given(columns) => (None, mem::take(columns)),
            Names::InRows(header, _) => {
                let (header, columns) = header::take(&mut sample, *header, self.mapper)?;
                let found =
                    header.as_ref().map_or("none".into(), |header| format!("line {}", header.line));
                self.report.detect("header", found);
                (header, columns)
            }
        };
        let line = header.as_ref().map(|header| header.line);
        let at_header = |error: ReadError| ReadError { line: error.line.or(line), ..error };
        let sieve = self.filter.sieve(&columns, &sample, self.report).map_err(at_header)?;
        self.mapper.start(&columns, &sample, self.report).map_err(at_header)?;

        let shape =
            Shape::of(header, if may_shift { columns.len() } else { usize::MAX }, &sample, sieve);
        sample.iter().try_for_each(|row| shape.pass(row, self.mapper, self.report))?;
        self.stage = Stage::Streaming(shape);
        Ok(())
    }
}

impl Shape {
    fn of(header: Option<Row>, columns: usize, sample: &[Row], sieve: Sieve) -> Self {
        // A stray separator at the end of a row is harmless, unless the last column is one that
        // may be empty: then it is just what a row shifted by one cell looks like.
        let may_end_empty = sample.iter().any(|row| row.cell(columns.saturating_sub(1)).is_empty());
        let widest = if may_end_empty { usual_width(sample).max(columns) } else { usize::MAX };
        Self { header, columns, widest, sieve }
    }

    fn pass(
        &self,
        row: &Row,
        mapper: &mut dyn Mapper,
        report: &mut Report,
    ) -> Result<(), ReadError> {
        if let Some(fault) = &row.fault {
            mapper.refuse(row, fault, report);
            return Ok(());
        }
        // Paged reports repeat their header.
        if self.header.as_ref().is_some_and(|header| row.reads_as(header)) {
            return Ok(());
        }
        let overflows = (self.columns..row.width()).any(|column| !row.cell(column).is_empty());
        if !overflows && row.width() <= self.widest {
            if self.sieve.keeps(row) {
                return mapper.take(row, report);
            }
            report.skip("filtered out");
            return Ok(());
        }
        let why = format_args!(
            "the row has {} cells for {} columns, so its values may be shifted. Put quotes \
             around any cell that holds the separator",
            row.width(),
            self.columns
        );
        mapper.refuse(row, &why, report);
        Ok(())
    }
}
