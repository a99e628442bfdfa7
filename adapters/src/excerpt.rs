//! A few rows of a source as they are written, for a person who must say which column is which.

use std::collections::BTreeSet;

use crate::fault::shortened;
use crate::table::{Glimpse, Row};
use crate::{ColumnRef, Finding, Findings};

const COLUMNS: usize = 200;
const FIRST_ROWS: usize = 5;
const REJECTED_ROWS: usize = 5;
const CELL_CHARACTERS: usize = 60;

/// It has no column if the read failed before the header.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Excerpt {
    /// The rank of its source in [`Findings::sources`], which counts those that are joined too.
    pub export: usize,
    pub columns: Vec<ExcerptColumn>,
    pub first_rows: Vec<ExcerptRow>,
    /// Of those by which the columns were judged.
    pub rejected_rows: Vec<ExcerptRow>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExcerptColumn {
    /// Empty where there is no header.
    pub label: String,
    /// How a setting would name it, and no other.
    pub reference: ColumnRef,
    /// What it was taken for, as far as the read came.
    pub field: Option<&'static str>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExcerptRow {
    pub line: u64,
    /// One for each column.
    pub cells: Vec<String>,
}

impl Excerpt {
    /// `problems` are those of this source.
    pub(crate) fn of(glimpse: &Glimpse, findings: &Findings, problems: &[Finding]) -> Self {
        let width = glimpse.columns.len().min(COLUMNS);
        let column = |index| ExcerptColumn {
            label: shortened(glimpse.columns.label(index), CELL_CHARACTERS),
            reference: glimpse.columns.reference(index),
            field: findings.uses.get(&index).copied(),
        };
        let row = |row: &Row| ExcerptRow {
            line: row.line,
            cells: (0..width).map(|index| shortened(row.cell(index), CELL_CHARACTERS)).collect(),
        };
        let own = problems.iter().filter(|problem| problem.origin == findings.origin());
        let lines: BTreeSet<_> = own.filter_map(|problem| problem.line).collect();
        let rejected = glimpse.sample.iter().filter(|row| lines.contains(&row.line));
        Self {
            export: findings.rank,
            columns: (0..width).map(column).collect(),
            first_rows: glimpse.sample.iter().take(FIRST_ROWS).map(row).collect(),
            rejected_rows: rejected.take(REJECTED_ROWS).map(row).collect(),
        }
    }

    /// Those of a column's first cells that are not empty.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        let cells = self.first_rows.iter().filter_map(move |row| row.cells.get(column));
        cells.map(String::as_str).filter(|cell| !cell.is_empty())
    }
}
