use crate::cell::trim;
use crate::fault::{Fault, LimitFault};
use crate::vocabulary::words;
use crate::words::fold;
use crate::{Failure, limits};

/// The cells of one record, as text. Readers reuse one, so that a row costs no allocation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    /// Where the record starts, from 1.
    pub(crate) line: u64,
    /// Why the format could not make sense of the record.
    pub(crate) fault: Option<Fault>,
    /// Of a row that is made of several sources: its line in each.
    pub(crate) joined_lines: Vec<Option<u64>>,
    text: String,
    ends: Vec<usize>,
}

impl Row {
    pub(crate) fn of<S: AsRef<str>>(
        line: u64,
        cells: impl IntoIterator<Item = S>,
    ) -> Result<Self, Failure> {
        let mut row = Self { line, ..Self::default() };
        cells.into_iter().try_for_each(|cell| row.push(cell.as_ref()))?;
        Ok(row)
    }

    pub(crate) fn faulted(self, fault: impl Into<Fault>) -> Self {
        Self { fault: Some(fault.into()), ..self }
    }

    pub(crate) fn restart(&mut self, line: u64) {
        self.line = line;
        self.text.clear();
        self.ends.clear();
    }

    pub(crate) fn push(&mut self, cell: &str) -> Result<(), Failure> {
        if self.ends.len() == limits::COLUMNS {
            return Err(
                Failure::new(LimitFault::TooManyColumns { limit: limits::COLUMNS }).at(self.line)
            );
        }
        if self.text.len() + cell.len() > limits::FIELD_BYTES {
            return Err(Failure::new(LimitFault::ROW_TOO_LARGE).at(self.line));
        }
        self.text.push_str(trim(cell));
        self.ends.push(self.text.len());
        Ok(())
    }

    /// The text of all its cells, and where each ends in it.
    pub(crate) fn parts(&self) -> (&str, &[usize]) {
        (&self.text, &self.ends)
    }

    /// With [`Self::fill`], makes a row again from its [`Self::parts`].
    pub(crate) fn end_a_cell(&mut self, end: usize) {
        self.ends.push(end);
    }

    pub(crate) fn fill(&mut self, line: u64, text: &str) {
        self.line = line;
        self.text.push_str(text);
    }

    /// A cell past the end of the row is empty.
    pub(crate) fn cell(&self, column: usize) -> &str {
        let Some(&end) = self.ends.get(column) else { return "" };
        let start = column.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.text[start..end]
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.width()).map(|column| self.cell(column))
    }

    pub(crate) fn width(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.text.len() + self.ends.len() * size_of::<usize>()
    }

    pub(crate) fn is_blank(&self) -> bool {
        self.text.is_empty()
    }

    pub(crate) fn reads_as(&self, other: &Self) -> bool {
        self.text == other.text
    }

    /// The total or the sign-off under a report: `Total;1204`, `312 articles`.
    pub(crate) fn is_a_footer(&self) -> bool {
        let mut filled = self.cells().filter(|cell| !cell.is_empty());
        let Some(first) = filled.next() else { return false };
        let folded = fold(first);
        let uncounted = folded.trim_start_matches(|c: char| c.is_ascii_digit());
        let is_a_count = uncounted != folded && words().footer_count.has(uncounted);
        let is_a_comment = first.starts_with('#') && !first.ends_with(['!', '?']);
        let is_an_ending = words().footer_end.has(&folded);
        let is_a_total = words().footer_total.has(&folded);
        (is_a_count || is_a_comment || is_an_ending || is_a_total)
            && filled.all(|cell| !cell.chars().any(char::is_alphabetic))
    }
}

/// The commonest number of cells; the greater, of two as common.
pub(crate) fn usual_width(rows: &[Row]) -> usize {
    let rows_of = |width| rows.iter().filter(|row| row.width() == width).count();
    rows.iter().map(Row::width).max_by_key(|&width| (rows_of(width), width)).unwrap_or(0)
}
