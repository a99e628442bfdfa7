//! The mapping from rows to a shop's stock.

mod layout;
mod rows;
mod tally;

use crate::{
    ColumnRef, DateStyle, DecimalMark, Progress, ReadError, Report, Source, StockLine, table,
};
use rows::StockMapper;
use tally::Tally;

/// How to read a shop's rows. The default detects everything.
#[derive(Clone, Debug)]
pub struct StockMapping {
    pub columns: StockColumns,
    /// Whether a wrong check digit rejects the row.
    pub check_digit: bool,
    pub decimal: Option<DecimalMark>,
    pub dates: DateStyle,
}

#[derive(Clone, Debug, Default)]
pub struct StockColumns {
    pub ean: ColumnRef,
    pub quantity: ColumnRef,
    pub price: ColumnRef,
    pub valid_until: ColumnRef,
    /// Only serves to warn of one code on two titles.
    pub title: ColumnRef,
}

impl Default for StockMapping {
    fn default() -> Self {
        Self {
            columns: StockColumns::default(),
            check_digit: true,
            decimal: None,
            dates: DateStyle::default(),
        }
    }
}

impl StockMapping {
    /// Reads every source and adds them together. The lines are in ascending order of EAN,
    /// price and end of validity, and no two share all three.
    pub fn read(
        &self,
        sources: &[Box<dyn Source>],
        progress: &Progress,
    ) -> (Result<Vec<StockLine>, ReadError>, Report) {
        let mut report = Report::default();
        let mut tally = Tally::default();
        let outcome = sources.iter().try_for_each(|source| {
            let mut mapper = StockMapper::new(self, &mut tally);
            table::read(source.as_ref(), &mut mapper, &mut report, progress)?;
            mapper.finish(&mut report).map_err(|error| error.of(report.origin()))
        });
        (outcome.map(|()| tally.into_lines()), report)
    }
}
