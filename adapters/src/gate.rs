//! The columns that say whether a row is on sale. They fail closed: a value that is not known to be
//! good keeps its row off sale, and is reported with the setting that accepts it.

use chrono::{DateTime, Utc};
use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;

use crate::cell::is_void;
use crate::fault::{ColumnFault, ColumnName, Fault, Quoted, as_setting};
use crate::findings::OffSale;
use crate::profile::Profile;
use crate::status::Status;
use crate::table::{Columns, Row};
use crate::vocabulary::{Field, Pattern};
use crate::words::{fold, spelling};
use crate::{ColumnRef, ColumnValue, Conventions, Ean, Findings};

/// Distinct values of one column that are remembered, and those of them that are named.
const VALUES: usize = 10_000;
const VALUES_NAMED: usize = 50;
const VALUE_BYTES: usize = 300;
const WITNESSES: usize = 64;

/// What the vocabulary makes of one value.
pub(crate) type Reader = fn(&str) -> Status;

/// A row that has some value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Witness {
    Article(Ean),
    /// By its start.
    Showing(DateTime<Utc>),
}

/// A value that is not known, and so keeps its rows off sale.
#[derive(Clone, Debug, PartialEq)]
pub struct UnknownValue {
    pub value: ColumnValue,
    /// The first few of its articles, or of its showings that are to come.
    pub witnesses: Vec<Witness>,
    /// With the setting that accepts it.
    pub warning: Fault,
    pub(crate) column: String,
    pub(crate) text: String,
}

impl UnknownValue {
    /// The line of the configuration that would put its rows on sale.
    pub fn setting(&self) -> String {
        accepting([(&*self.column, &*self.text)])
    }
}

/// Which of the values of a cell counts, when a record has several.
#[derive(Clone, Copy, Default)]
pub(crate) enum Several {
    #[default]
    Gravest,
    /// A showing is on sale while one of its tariffs is.
    Mildest,
}

#[derive(Default)]
pub(crate) struct Gates(Vec<Gate>);

struct Gate {
    column: usize,
    field: &'static str,
    name: ColumnName,
    label: String,
    /// As a key of `accept`.
    key: String,
    meanings: Meanings,
    known: HashMap<String, Status>,
    /// Of the row being read. The cell is only kept if it is not plainly on sale.
    status: Status,
    cell: String,
    counts: IndexMap<String, Count>,
    /// Rows with an unknown value past the limit.
    uncounted: u64,
}

/// What the values of one column mean. The first of these that has a word counts.
struct Meanings {
    accepted: HashSet<String>,
    profiled: Vec<(Pattern, Status)>,
    read: Reader,
    waived: Vec<Status>,
    inherited: HashSet<String>,
    several: Several,
}

struct Count {
    status: Status,
    rows: u64,
    /// That of the first row with a witness, if any has one.
    line: u64,
    witnessed: u64,
    witnesses: Vec<Witness>,
}

/// Makes the gates of one table.
pub(crate) struct GateBuilder<'a> {
    pub(crate) columns: &'a Columns,
    pub(crate) profile: Option<&'a Profile>,
    pub(crate) conventions: &'a Conventions,
    /// What the configuration sells all the same.
    pub(crate) waived: Vec<Status>,
    pub(crate) several: Several,
    pub(crate) gates: Gates,
}

impl GateBuilder<'_> {
    /// A column that is a gate already stays as it is.
    pub(crate) fn add(
        &mut self,
        field: &Field,
        columns: impl IntoIterator<Item = usize>,
        read: Reader,
    ) {
        for column in columns {
            if !self.has(column) {
                self.gates.0.push(self.gate(field.key, column, read));
            }
        }
    }

    pub(crate) fn has(&self, column: usize) -> bool {
        self.gates.0.iter().any(|gate| gate.column == column)
    }

    /// Those whose values the profile explains.
    pub(crate) fn profiled(&self) -> Vec<usize> {
        self.columns.such_that(|column| {
            let has_values =
                self.profile.is_some_and(|profile| profile.values_of(column).is_some());
            has_values && column.is_in_scope() && !column.is_ignored
        })
    }

    fn gate(&self, field: &'static str, column: usize, read: Reader) -> Gate {
        let Self { columns, conventions, .. } = self;
        let profiled = self.profile.and_then(|profile| profile.values_of(&columns.0[column]));
        let label = columns.label(column);
        let meanings = Meanings {
            accepted: conventions.accepted(columns, column).map(value_key).collect(),
            profiled: profiled.unwrap_or_default().to_vec(),
            read,
            waived: self.waived.clone(),
            inherited: conventions.inherited(label).map(Into::into).collect(),
            several: self.several,
        };
        Gate {
            column,
            field,
            name: columns.name(column),
            label: label.into(),
            key: match columns.reference(column) {
                ColumnRef::Name(name) => name,
                position => position.to_string(),
            },
            meanings,
            known: HashMap::default(),
            status: Status::OnSale,
            cell: String::new(),
            counts: IndexMap::new(),
            uncounted: 0,
        }
    }
}

fn start_of(cell: &str) -> &str {
    &cell[..cell.floor_char_boundary(VALUE_BYTES)]
}

fn value_key(cell: &str) -> String {
    spelling(start_of(cell))
}

/// `https://schema.org/InStock` is `InStock`, and `{"id": 1, "label": …}` is `1`.
fn unwrapped(value: &str) -> String {
    if let Some((_, term)) = value.split_once("schema.org/") {
        return term.into();
    }
    let object = value.starts_with('{').then(|| serde_json::from_str(value).ok()).flatten();
    let id = object.and_then(|object: serde_json::Value| Some(object.get("id")?.to_string()));
    id.unwrap_or_else(|| value.into())
}

impl Meanings {
    fn of(&self, cell: &str) -> Status {
        let key = value_key(cell);
        if self.accepted.contains(&key) {
            return Status::OnSale;
        }
        let values = cell.lines().map(str::trim).filter(|value| !is_void(value));
        let statuses = values.take(100).map(|value| self.of_one(value));
        let status = match self.several {
            Several::Gravest => statuses.reduce(Status::and),
            Several::Mildest => statuses.min(),
        };
        match status.unwrap_or_default() {
            Status::Unknown if self.inherited.contains(&key) => Status::Inherited,
            status => status,
        }
    }

    fn of_one(&self, value: &str) -> Status {
        let value = unwrapped(value);
        let value = start_of(&value);
        let key = spelling(value);
        let profiled = self.profiled.iter().find(|(pattern, _)| pattern.matches(&key));
        let status = profiled.map_or_else(|| (self.read)(value), |&(_, status)| status);
        let is_waived = self.accepted.contains(&key) || self.waived.contains(&status);
        if is_waived { Status::OnSale } else { status }
    }
}

impl Gate {
    fn read(&mut self, cell: &str) {
        self.status = match self.known.get(cell) {
            Some(&status) => status,
            None => {
                let status = self.meanings.of(cell);
                if self.known.len() < VALUES && cell.len() <= VALUE_BYTES {
                    self.known.insert(cell.into(), status);
                }
                status
            }
        };
        if self.status != Status::OnSale {
            start_of(cell).clone_into(&mut self.cell);
        }
    }

    fn count(&mut self, line: u64, witness: Option<Witness>) {
        if self.counts.len() < VALUES && !self.counts.contains_key(&self.cell) {
            let count =
                Count { status: self.status, rows: 0, line, witnessed: 0, witnesses: Vec::new() };
            self.counts.insert(self.cell.clone(), count);
        }
        let Some(count) = self.counts.get_mut(&self.cell) else {
            self.uncounted += u64::from(self.status == Status::Unknown);
            return;
        };
        count.rows += 1;
        let Some(witness) = witness else { return };
        if count.witnessed == 0 {
            count.line = line;
        }
        count.witnessed += 1;
        if count.witnesses.len() < WITNESSES {
            count.witnesses.push(witness);
        }
    }

    fn warning(&self, text: &str, count: &Count) -> Option<ColumnFault> {
        let (column, value, rows) = (self.name.clone(), Quoted::new(text), count.rows);
        let setting = accepting([(&*self.key, text)]);
        Some(match count.status {
            Status::Unknown => ColumnFault::UnknownValue { column, value, rows, setting },
            Status::Inherited => ColumnFault::InheritedValue { column, value, rows, setting },
            Status::Closed if matches!(count.witnesses[..], [Witness::Article(_), ..]) => {
                ColumnFault::CopiesNotAvailable { column, value, rows: count.witnessed, setting }
            }
            _ => return None,
        })
    }

    fn report(&self, findings: &mut Findings) {
        let counts = self.counts.iter();
        let mut warnings =
            counts.filter_map(|(text, count)| Some((self.warning(text, count)?, count)));
        for (warning, count) in warnings.by_ref().take(VALUES_NAMED) {
            findings.warn(Some(count.line), warning);
        }
        let (values, rows) = warnings.fold((0, self.uncounted), |(values, rows), (_, count)| {
            (values + 1, rows + count.rows)
        });
        if rows > 0 {
            findings.warn(
                None,
                ColumnFault::MoreUnknownValues { column: self.name.clone(), values, rows },
            );
        }

        let off_sale = self.counts.iter().filter(|(_, count)| count.status != Status::Inherited);
        findings.off_sale.extend(off_sale.take(VALUES_NAMED).map(|(text, count)| OffSale {
            column: Quoted::new(&self.key),
            value: Quoted::new(text),
            rows: count.rows,
        }));
        let unknown = self.counts.iter().filter(|(_, count)| count.status == Status::Unknown);
        findings.unknown.extend(unknown.filter_map(|(text, count)| {
            Some(UnknownValue {
                value: ColumnValue(fold(&self.label), value_key(text)),
                witnesses: count.witnesses.clone(),
                warning: self.warning(text, count)?.into(),
                column: self.key.clone(),
                text: text.clone(),
            })
        }));
    }
}

/// The setting that accepts these values, each beside its column. Those of one column come together.
pub(crate) fn accepting<'a>(values: impl IntoIterator<Item = (&'a str, &'a str)>) -> String {
    let values = Vec::from_iter(values);
    let entry = |same: &[(&str, &str)]| {
        let texts: Vec<_> = same.iter().map(|(_, text)| as_setting(text)).collect();
        format!("{} = [{}]", as_setting(same[0].0), texts.join(", "))
    };
    let entries: Vec<_> = values.chunk_by(|a, b| a.0 == b.0).map(entry).collect();
    format!("accept = {{ {} }}", entries.join(", "))
}

impl Gates {
    /// Each with its field.
    pub(crate) fn columns(&self) -> impl Iterator<Item = (&'static str, usize)> {
        self.0.iter().map(|gate| (gate.field, gate.column))
    }

    /// What they say of a row, taken together. In one that `continues` the row before, an empty cell
    /// says the same as it did there.
    pub(crate) fn read(&mut self, row: &Row, continues: bool) -> Status {
        let read = |gate: &mut Gate| {
            match row.cell(gate.column) {
                "" if continues => {}
                "" => gate.status = Status::OnSale,
                cell => gate.read(cell),
            }
            gate.status
        };
        self.0.iter_mut().map(read).fold(Status::OnSale, Status::and)
    }

    /// The fields that say this of the row just read.
    pub(crate) fn saying(&self, status: Status) -> impl Iterator<Item = &'static str> {
        self.0.iter().filter(move |gate| gate.status == status).map(|gate| gate.field)
    }

    /// Puts the row just read down to the values that gave it its `status`. An article that is
    /// closed has a witness only if it has copies.
    pub(crate) fn count(&mut self, status: Status, line: u64, witness: Option<Witness>) {
        let causes =
            self.0.iter_mut().filter(|gate| status != Status::OnSale && gate.status == status);
        causes.for_each(|gate| gate.count(line, witness));
    }

    pub(crate) fn report(&self, findings: &mut Findings) {
        self.0.iter().for_each(|gate| gate.report(findings));
    }
}
