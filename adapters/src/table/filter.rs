//! Keeps the rows of one venue, in a source that holds several.

use super::{Columns, Row};
use crate::cell::plain;
use crate::report::quoted;
use crate::{ReadError, Report};

/// Columns whose values, if they differ, suggest that a filter is missing.
const VENUES: &[&str] = &[
    "reflieu",
    "shop",
    "store",
    "magasin",
    "boutique",
    "librairie",
    "siret",
    "etablissement",
    "cinema",
];

/// A row is kept if each of these columns, named or numbered, has one of its values. Case and
/// accents do not count.
#[derive(Clone, Debug, Default)]
pub struct Filter(pub Vec<(String, Vec<String>)>);

/// A filter, once the columns are known.
pub(super) struct Sieve(Vec<(usize, Vec<String>)>);

impl Filter {
    pub(super) fn sieve(
        &self,
        columns: &Columns,
        sample: &[Row],
        report: &mut Report,
    ) -> Result<Sieve, ReadError> {
        for column in columns.called(VENUES).into_iter().filter(|_| self.0.is_empty()) {
            if sample.windows(2).any(|rows| rows[0].cell(column) != rows[1].cell(column)) {
                let described = columns.describe(column);
                report.warn(None, format!("{described} names several venues, and all were taken. Keep one with `filter`"));
            }
        }
        let test = |(name, values): &(String, Vec<String>)| {
            let by_position = || {
                name.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < columns.len())
            };
            let column =
                columns.labelled(name).first().copied().or_else(by_position).ok_or_else(|| {
                    ReadError::new(
                        format!("`filter` names {}, but {columns}", quoted(name)),
                        "Correct the setting",
                    )
                })?;
            Ok((column, values.iter().map(|value| plain(value)).collect()))
        };
        self.0.iter().map(test).collect::<Result<_, _>>().map(Sieve)
    }
}

impl Sieve {
    pub(super) fn keeps(&self, row: &Row) -> bool {
        self.0.iter().all(|(column, values)| values.contains(&plain(row.cell(*column))))
    }
}
