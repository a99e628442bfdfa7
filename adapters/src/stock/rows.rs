//! Reads one row of stock.

use std::collections::HashMap;

use chrono::{DateTime, Utc};
use chrono_tz::Tz;

use super::codes::Code;
use super::counts::Counts;
use super::layout::{self, StockLayout};
use super::prices::Unit;
use super::statuses::is_of_availability;
use super::tally::{CountedRow, Kinship, Tally};
use crate::cell::{is_void, number};
use crate::fault::{
    Cell, CellFault, CodeError, ColumnFault, DateError, ExportFault, Fault, NumberError,
};
use crate::findings::SkipReason;
use crate::join::Landmarks;
use crate::profile::ExportKind;
use crate::status::Status;
use crate::table::{Columns, Mapper, Row, Sample};
use crate::vocabulary::{names_francs, stocks, words};
use crate::words::{fold, normalized};
use crate::{
    Cents, ColumnRef, Conventions, DecimalMark, Ean, Failure, Findings, Input, Remark,
    StockMapping, Witness, account,
};

/// A spreadsheet rounds every long number that it meets, so many of these mean a damaged file
/// even when shorter or guarded codes outnumber them.
const ROUNDED_ROWS: u64 = 20;
const ROUNDED_PERCENT: u64 = 10;

pub(super) struct StockMapper<'a> {
    mapping: &'a StockMapping,
    conventions: &'a Conventions,
    tally: &'a mut Tally,
    layout: StockLayout,
    /// `quantity_words`, in plain spelling.
    words: HashMap<String, u32>,
    /// That of the row before.
    handle: String,
    accepted: u64,
    has_a_price: bool,
    rounded: u64,
    /// With its line.
    first_rounded: Option<(u64, Fault)>,
}

/// Boxed, so that a good row does not pay for its size.
type CellResult<T> = Result<T, Box<CellFault>>;

enum Outcome {
    Counted(CountedRow),
    /// Listed, with no copy.
    OffSale(CountedRow),
    Skipped(SkipReason),
}

impl<'a> StockMapper<'a> {
    pub(super) fn new(input: &Input<'a, StockMapping>, tally: &'a mut Tally) -> Self {
        Self {
            mapping: input.mapping,
            conventions: input.conventions,
            tally,
            layout: StockLayout::default(),
            words: HashMap::new(),
            handle: String::new(),
            accepted: 0,
            has_a_price: false,
            rounded: 0,
            first_rounded: None,
        }
    }

    /// Rows must be shown in order.
    fn status(&mut self, row: &Row) -> Status {
        let handle = self.layout.handle.map_or("", |column| row.cell(column));
        let continues = !handle.is_empty() && handle == self.handle;
        if !continues {
            handle.clone_into(&mut self.handle);
        }
        self.layout.gates.read(row, continues)
    }

    fn read(&mut self, row: &Row) -> CellResult<Outcome> {
        let status = self.status(row);
        let left_out = match status {
            Status::SecondHand => Some(SkipReason::SecondHand),
            Status::Unpublished => Some(SkipReason::DraftOrArchived),
            Status::Cancelled | Status::Postponed | Status::PostponedOffSale => {
                Some(SkipReason::Gone)
            }
            Status::OnSale | Status::Inherited | Status::Unknown | Status::Closed => None,
        };
        if let Some(reason) = left_out {
            self.layout.gates.count(status, row.line, None);
            return Ok(Outcome::Skipped(reason));
        }
        if self.is_a_translation(row) {
            return Ok(Outcome::Skipped(SkipReason::Repeated));
        }
        if self.layout.places.iter().any(|&column| is_a_total(row.cell(column))) {
            return Ok(Outcome::Skipped(SkipReason::HeaderOrFooter));
        }
        let ean = match self.code(row)? {
            Code::Found(ean) => ean,
            Code::Own => return Ok(Outcome::Skipped(SkipReason::OwnCode)),
            Code::Missing => return Ok(Outcome::Skipped(SkipReason::NoCode)),
        };
        let witness = Witness::Article(ean);
        if status == Status::Unknown && !self.layout.gates.saying(status).all(is_of_availability) {
            self.layout.gates.count(status, row.line, Some(witness));
            return Ok(Outcome::Skipped(SkipReason::UnknownValue));
        }

        let copies = self.quantity(row, ean)?;
        let (price, valid_until) = (self.price(row, ean)?, self.valid_until(row, ean)?);
        self.has_a_price |= price.is_some();
        let contradicts = copies > 0 && self.layout.counts.is_some();
        self.layout.gates.count(
            status,
            row.line,
            (status != Status::Closed || contradicts).then_some(witness),
        );

        let title = self.layout.title.map_or("", |column| row.cell(column));
        if let Some(article) = self.layout.kinds.article(row, ean, title) {
            self.tally.describe(article);
        }
        if self.conventions.keeps_titles {
            let author = self.layout.author.map_or("", |column| row.cell(column));
            self.tally.titles.add(ean, title, author);
        }
        let counted = |copies| {
            CountedRow::new(ean, price, valid_until, copies).with(
                row.line,
                title,
                Kinship::of(row, &self.layout.joins),
            )
        };
        Ok(if status.sells() {
            Outcome::Counted(counted(copies))
        } else {
            Outcome::OffSale(counted(copies.min(0)))
        })
    }

    /// Magento has a row for each language of a product, with no stock.
    fn is_a_translation(&self, row: &Row) -> bool {
        let StockLayout { view, counts, .. } = &self.layout;
        view.zip(*counts).is_some_and(|(view, counts)| {
            !row.cell(view).is_empty() && row.cell(counts.column).is_empty()
        })
    }

    fn quote(&self, row: &Row, column: usize) -> Cell {
        self.layout.columns.quote(column, row.cell(column))
    }

    fn code(&self, row: &Row) -> CellResult<Code> {
        let code = self.layout.codes.read(row, self.mapping.check_digit);
        code.map_err(|(column, error)| {
            CellFault::BadEan { cell: self.quote(row, column), error }.into()
        })
    }

    /// The file's own mark only ever makes a number smaller: a wrong guess must not sell a thousand.
    fn mark(&self, cell: &str) -> Option<DecimalMark> {
        self.mapping.decimal.or(self.layout.decimal.filter(|mark| cell.contains(mark.sign())))
    }

    fn quantity(&self, row: &Row, article: Ean) -> CellResult<i32> {
        let Some(Counts { column, committed }) = self.layout.counts else {
            return Ok(self.mapping.fixed_quantity.map_or(0, signed));
        };
        let copies = self.count(row, column, article)?;
        match committed.filter(|&column| !is_void(row.cell(column))) {
            Some(column) => {
                Ok(copies.saturating_sub(self.count(row, column, article)?.saturating_abs()))
            }
            None => Ok(copies),
        }
    }

    fn count(&self, row: &Row, column: usize, article: Ean) -> CellResult<i32> {
        let text = row.cell(column);
        if !self.words.is_empty()
            && let Some(&count) = self.words.get(&normalized(text))
        {
            return Ok(signed(count));
        }
        number::count(text, self.mark(text)).map_err(|error| {
            let cell = self.quote(row, column);
            Box::new(match text {
                "" => CellFault::EmptyQuantity { cell, article },
                _ => CellFault::BadQuantity { cell, error, article },
            })
        })
    }

    fn price(&self, row: &Row, article: Ean) -> CellResult<Option<Cents>> {
        let Some(prices) = &self.layout.prices else { return Ok(None) };
        if let Some(currency) = prices.foreign_currency(row) {
            return Err(CellFault::BadCurrency { cell: self.quote(row, currency), article }.into());
        }
        // Among prices with two decimals, 1,800 is more likely a slip than 1,80.
        let mark = match self.layout.has_prices_of_three_decimals {
            true => self.mark(row.cell(prices.column)),
            false => self.mapping.decimal,
        };
        let price = prices.read(row, mark).map_err(|error| {
            let cell = self.quote(row, prices.column);
            match (error, prices.unit) {
                _ if names_francs(row.cell(prices.column)) => {
                    CellFault::BadCurrency { cell, article }
                }
                (NumberError::NotACount, Unit::Scaled(scale))
                    if scale == self.mapping.price_scale.get() =>
                {
                    CellFault::DecimalsInScaledPrice { cell, scale, article }
                }
                _ => CellFault::BadPrice { cell, error, article },
            }
        })?;
        // Tills write 0 for "not priced yet", and pass Culture would give the book away.
        Ok(price.filter(|&price| price > Cents(0)))
    }

    fn valid_until(&self, row: &Row, article: Ean) -> CellResult<Option<DateTime<Utc>>> {
        let Some(column) = self.layout.valid_until.filter(|&column| !is_void(row.cell(column)))
        else {
            return Ok(None);
        };
        let dates = &self.mapping.dates;
        let written = dates.parse(row.cell(column)).map_err(|error| CellFault::BadValidUntil {
            cell: self.quote(row, column),
            error,
            article: (error != DateError::Swapped).then_some(article),
        })?;
        Ok(Some(dates.deadline(written)))
    }

    /// Most faults reject their row. An error is for one that discredits the whole source.
    fn reject(
        &mut self,
        row: &Row,
        fault: CellFault,
        findings: &mut Findings,
    ) -> Result<(), Failure> {
        match fault {
            CellFault::BadValidUntil { error: DateError::Swapped, .. } => {
                return Err(
                    Failure::new(ExportFault::UntrustedDates { first: fault.into() }).at(row.line)
                );
            }
            CellFault::BadEan { error: CodeError::NotACode, .. } if row.is_a_footer() => {
                findings.skip(SkipReason::NoCode);
            }
            CellFault::BadEan { error: CodeError::Rounded, .. } => {
                self.rounded += 1;
                self.first_rounded.get_or_insert_with(|| (row.line, fault.clone().into()));
                findings.reject(row.line, fault);
            }
            _ => findings.reject(row.line, fault),
        }
        Ok(())
    }
}

/// `Total`, `Sous-total` or `TOTALE`, in place of a shop's name.
fn is_a_total(place: &str) -> bool {
    let may_be_one = place.len() < 20
        && place.as_bytes().windows(4).any(|run| run.eq_ignore_ascii_case(b"tota"));
    may_be_one && words().footer_total.has(&fold(place))
}

fn signed(count: u32) -> i32 {
    i32::try_from(count).unwrap_or(i32::MAX)
}

impl Mapper for StockMapper<'_> {
    fn zone(&self) -> Tz {
        self.mapping.dates.zone
    }

    fn fit(&self, columns: &Columns) -> u32 {
        layout::fit(&self.conventions.interpret(ExportKind::Stocks, columns).0, self.mapping)
    }

    fn fit_nested(&self, _: &str, columns: &Columns) -> u32 {
        layout::fit_nested(&self.conventions.interpret(ExportKind::Stocks, columns).0, self.mapping)
    }

    fn landmarks(&self, columns: &Columns) -> Landmarks {
        let (columns, _) = self.conventions.interpret(ExportKind::Stocks, columns);
        let own = columns.among(|nesting| !nesting.is_shared);
        let has_record =
            self.mapping.fixed_quantity.is_some() || layout::has_a_count(&own, self.mapping);
        Landmarks { has_record, ..Landmarks::default() }
    }

    fn start(
        &mut self,
        columns: &Columns,
        sample: Sample,
        findings: &mut Findings,
    ) -> Result<(), Failure> {
        let (columns, profile) = self.conventions.interpret(ExportKind::Stocks, columns);
        account::name_the_profile(profile, findings);
        let words = profile
            .iter()
            .flat_map(|profile| &profile.quantity_words)
            .chain(&self.mapping.quantity_words);
        self.words = words.map(|(word, count)| (normalized(word), *count)).collect();
        self.layout = StockLayout::find(
            (&columns, profile),
            sample,
            self.mapping,
            self.conventions,
            findings,
        )?;
        Ok(())
    }

    fn take(&mut self, row: &Row, findings: &mut Findings) -> Result<(), Failure> {
        let counted = match self.read(row) {
            Ok(Outcome::Counted(counted)) => counted,
            Ok(Outcome::OffSale(counted)) => {
                findings.remark(Remark::OffSale, 1);
                counted
            }
            Ok(Outcome::Skipped(reason)) => {
                findings.skip(reason);
                return Ok(());
            }
            Err(fault) => return self.reject(row, *fault, findings),
        };
        self.tally.add(counted);
        self.accepted += 1;
        findings.accepted += 1;
        Ok(())
    }

    fn report(&self, findings: &mut Findings) {
        self.layout.gates.report(findings);
    }

    fn finish(&mut self, findings: &mut Findings) -> Result<(), Failure> {
        if let Some((line, first)) = self.first_rounded.take()
            && self.rounded >= ROUNDED_ROWS
            && self.rounded * 100 > (self.accepted + self.rounded) * ROUNDED_PERCENT
        {
            return Err(
                Failure::new(ExportFault::ManyRoundedEans { count: self.rounded, first }).at(line)
            );
        }
        if self.accepted == 0 {
            return Err(ExportFault::NoArticleInExport.into());
        }
        let is_explained = self.layout.prices.is_none()
            && self.layout.columns.first(&stocks().price_without_tax).is_some();
        if !self.has_a_price
            && !is_explained
            && self.mapping.columns.price != ColumnRef::Wanted(false)
        {
            findings.warn(None, ColumnFault::StockWithoutPrice);
        }
        self.tally.end_source(findings);
        Ok(())
    }
}
