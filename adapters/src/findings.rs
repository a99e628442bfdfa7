//! What a read finds out beside its records.

use std::collections::BTreeMap;

use language::{Message, Say, message};
use serde::{Deserialize, Serialize};

use crate::fault::{Fault, Finding, Origin, Quoted};
use crate::table::{Columns, Glimpse};
use crate::{Edition, Excerpt, Layout, Provenance, UnknownValue, limits};

/// What a read found out, whether or not it succeeded.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Findings {
    /// In the order in which it was detected.
    pub detected: Vec<Detection>,
    /// Under the header. Each is accepted, rejected or skipped.
    pub rows: u64,
    pub accepted: u64,
    /// Those of them that are not simply on sale, on a line of their own.
    pub among_accepted: BTreeMap<Remark, u64>,
    pub rejected: u64,
    /// Rows left out on purpose, counted by reason.
    pub skipped: BTreeMap<SkipReason, u64>,
    /// The rejected rows, up to [`limits::PROBLEMS`].
    pub problems: Vec<Finding>,
    /// What was read all the same, but deserves a look.
    pub warnings: Vec<Finding>,
    /// Of each source, in order.
    #[serde(skip)]
    pub sources: Vec<Provenance>,
    #[serde(skip)]
    pub columns: Vec<ColumnUse>,
    /// Of each source that adds up, as far as the read came.
    #[serde(skip)]
    pub excerpts: Vec<Excerpt>,
    /// The values that keep rows off sale…
    #[serde(skip)]
    pub off_sale: Vec<OffSale>,
    /// …and those of them that do so for not being known.
    #[serde(skip)]
    pub unknown: Vec<UnknownValue>,
    /// The columns of the source being read that are used, each with its field.
    #[serde(skip)]
    pub(crate) uses: BTreeMap<usize, &'static str>,
    /// The source being read, and its rank in `sources`, where those joined to it come after.
    #[serde(skip)]
    origin: String,
    #[serde(skip)]
    pub(crate) rank: usize,
    #[serde(skip)]
    seams: Seams,
}

/// Where the cells of a joined row come from.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Seams {
    pub(crate) origins: Vec<String>,
    /// The source whose rows are the records.
    pub(crate) leader: usize,
    /// For each column, its source and its index there.
    pub(crate) columns: Vec<(usize, usize)>,
}

impl Seams {
    /// `lines` are those of one joined row, in each source.
    fn locate(&self, finding: &mut Finding, lines: &[Option<u64>]) {
        let mut source = lines[self.leader]
            .map_or(lines.iter().position(Option::is_some), |_| Some(self.leader));
        if let Fault::Cell(fault) = &mut finding.fault
            && let Some(cell) = fault.cell_mut().filter(|cell| cell.position > 0)
            && let Some(&(own, index)) =
                self.columns.get(cell.index()).filter(|(own, _)| lines[*own].is_some())
        {
            (source, cell.position) = (Some(own), index + 1);
        }
        if let Some(source) = source {
            (finding.origin, finding.line) = (self.origins[source].clone(), lines[source]);
        }
    }
}

/// What became of one column.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct ColumnUse {
    pub origin: String,
    /// From 1.
    pub position: usize,
    pub label: String,
    /// `None` if it is ignored.
    pub field: Option<&'static str>,
}

/// A value that keeps rows off sale.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct OffSale {
    pub column: Quoted,
    pub value: Quoted,
    pub rows: u64,
}

impl Say for OffSale {
    fn message(&self) -> Message {
        message!("rows_with_value", column = self.column, value = self.value, rows = self.rows)
    }
}

/// What sets an accepted row apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Remark {
    /// To another row of its article.
    AddedUp,
    /// As another row's.
    SameShowing,
    OffSale,
    Postponed,
    Cancelled,
}

impl Remark {
    pub fn of_rows(self, rows: u64) -> Message {
        match self {
            Self::AddedUp => message!("rows_added_up", rows),
            Self::SameShowing => message!("rows_of_one_showing", rows),
            Self::OffSale => message!("rows_off_sale", rows),
            Self::Postponed => message!("rows_postponed", rows),
            Self::Cancelled => message!("rows_cancelled", rows),
        }
    }
}

/// One thing that was detected: the separator, say, and that it is a semicolon. It is stored as a
/// pair, which earlier releases filled with text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Detection(Message, Message);

impl Detection {
    pub fn label(&self) -> Message {
        self.0.clone()
    }

    pub fn found(&self) -> Message {
        self.1.clone()
    }
}

/// What can be detected.
#[derive(Clone, Copy, Say)]
#[say(prefix = "detected")]
pub(crate) enum Aspect {
    Source,
    File,
    Download,
    Pages,
    Requests,
    Join,
    Compression,
    Format,
    Encoding,
    Separator,
    Sheet,
    Record,
    Header,
    Profile,
    Column { field: &'static str },
    Ignored,
}

/// Why a row is left out on purpose. The aliases are what earlier releases stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, Say)]
#[serde(rename_all = "snake_case")]
#[say(prefix = "skipped")]
pub enum SkipReason {
    #[serde(alias = "draft or archived")]
    DraftOrArchived,
    #[serde(alias = "filtered out")]
    FilteredOut,
    #[serde(alias = "no code")]
    NoCode,
    #[serde(alias = "no showing")]
    NoShowing,
    #[serde(alias = "not published")]
    NotPublished,
    #[serde(alias = "second-hand")]
    SecondHand,
    Gone,
    /// A showing that is over, and whose event is no longer listed.
    Past,
    HeaderOrFooter,
    /// In a join, where the other side has the counts or the dates.
    NoPartner,
    OwnCode,
    /// The same record again, for another supplier, category or language.
    Repeated,
    UnknownValue,
}

impl Findings {
    pub(crate) fn begin_source(&mut self, origin: String) {
        self.detect(Aspect::Source, Origin(&origin));
        self.rank = self.sources.len();
        self.sources.push(Provenance::default());
        self.uses.clear();
        self.origin = origin;
    }

    /// Once a source has been read, which had `problems` before it.
    pub(crate) fn note_excerpt(&mut self, glimpse: &Glimpse, problems: usize) {
        let excerpt = Excerpt::of(glimpse, self, &self.problems[problems..]);
        self.excerpts.push(excerpt);
    }

    pub(crate) fn note_edition(&mut self, edition: Option<Edition>) {
        if let Some(source) = self.sources.get_mut(self.rank) {
            source.edition = edition;
        }
    }

    pub(crate) fn note_layout(&mut self, layout: Layout) {
        if let Some(source) = self.sources.get_mut(self.rank) {
            source.layout = layout;
        }
    }

    /// Takes what the read of one part of a join has found out.
    pub(crate) fn absorb(&mut self, mut part: Self) {
        self.detected.append(&mut part.detected);
        self.warnings.append(&mut part.warnings);
    }

    pub(crate) fn sew(&mut self, seams: Seams) {
        self.origin.clone_from(&seams.origins[seams.leader]);
        self.seams = seams;
    }

    /// Has what `read` finds in a joined row name the source and the line of the cell at fault.
    pub(crate) fn of_joined_row<T>(
        &mut self,
        lines: &[Option<u64>],
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (problems, warnings) = (self.problems.len(), self.warnings.len());
        let outcome = read(self);
        for finding in self.problems[problems..].iter_mut().chain(&mut self.warnings[warnings..]) {
            self.seams.locate(finding, lines);
        }
        outcome
    }

    /// Names the source more exactly, once a pattern or an archive has led to a file.
    pub(crate) fn refine_origin(&mut self, origin: String) {
        self.detect(Aspect::File, Origin(&origin));
        self.origin = origin;
    }

    pub(crate) fn origin(&self) -> &str {
        &self.origin
    }

    pub(crate) fn detect(&mut self, aspect: Aspect, found: impl Say) {
        self.detected.push(Detection(aspect.message(), found.message()));
    }

    /// `field` is its key under `columns` in the configuration.
    pub(crate) fn detect_column(&mut self, field: &'static str, found: impl Say) {
        self.detect(Aspect::Column { field }, found);
    }

    /// Says that a field is read from these columns, tried in turn.
    pub(crate) fn use_columns(
        &mut self,
        field: &'static str,
        columns: &Columns,
        indexes: &[usize],
    ) {
        if !indexes.is_empty() {
            self.detect_column(field, columns.names_in_turn(indexes));
        }
        for &index in indexes {
            self.uses.entry(index).or_insert(field);
        }
    }

    pub(crate) fn remark(&mut self, remark: Remark, rows: u64) {
        if rows > 0 {
            *self.among_accepted.entry(remark).or_default() += rows;
        }
    }

    /// Leaves out `rows` that had been accepted.
    pub(crate) fn skip_after_all(&mut self, rows: u64, reason: SkipReason) {
        self.accepted -= rows;
        *self.skipped.entry(reason).or_default() += rows;
    }

    pub(crate) fn skip(&mut self, reason: SkipReason) {
        *self.skipped.entry(reason).or_default() += 1;
    }

    pub(crate) fn reject(&mut self, line: u64, fault: impl Into<Fault>) {
        self.rejected += 1;
        note(&mut self.problems, &self.origin, Some(line), fault);
    }

    /// Rejects `rows` that had been accepted, for one fault that they share.
    pub(crate) fn reject_after_all(&mut self, rows: u64, line: u64, fault: impl Into<Fault>) {
        self.accepted -= rows;
        self.rejected += rows;
        note(&mut self.problems, &self.origin, Some(line), fault);
    }

    pub(crate) fn warn(&mut self, line: Option<u64>, fault: impl Into<Fault>) {
        note(&mut self.warnings, &self.origin, line, fault);
    }
}

fn note(list: &mut Vec<Finding>, origin: &str, line: Option<u64>, fault: impl Into<Fault>) {
    if list.len() < limits::PROBLEMS {
        list.push(Finding::new(origin, line, fault));
    }
}
