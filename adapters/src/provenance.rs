//! What a read learns of a source itself, beside its records: when its export was made, and which
//! column was which. Both are stored, to be compared with the next read's.

use std::collections::BTreeSet;
use std::fmt;

use chrono::{DateTime, Utc};
use language::{Message, Say, message};
use serde::{Deserialize, Serialize};

use crate::fault::Quoted;
use crate::words::fold;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Provenance {
    /// A query, a command and a reply with no date have none.
    pub edition: Option<Edition>,
    pub layout: Layout,
}

/// One state of a dated document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Edition {
    /// A file's modification time, or a reply's `Last-Modified`.
    pub dated: DateTime<Utc>,
    /// Of its bytes.
    pub checksum: u32,
}

/// The columns whose loss would change what is sold, without any row looking wrong.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Layout {
    /// Stands for the settings that choose columns. Under others, layouts do not compare.
    mapping: u32,
    /// Every column's folded label.
    labels: Vec<String>,
    used: Vec<UsedColumn>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mends: Option<Mends>,
}

/// Other settings under which a layout still compares, since they were chosen for a few fields only.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
struct Mends {
    mappings: BTreeSet<u32>,
    /// Those that a person has given another column.
    fields: BTreeSet<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct UsedColumn {
    /// As in `price`.
    pub field: String,
    /// Empty where there is no header.
    pub label: String,
}

impl Layout {
    /// The `Debug` of `settings` is hashed and stored, so it must stay as it is.
    pub(crate) fn new<'a>(
        labels: impl Iterator<Item = &'a str>,
        settings: impl fmt::Debug,
    ) -> Self {
        Self {
            mapping: crc32fast::hash(format!("{settings:?}").as_bytes()),
            labels: labels.map(fold).collect(),
            used: Vec::new(),
            mends: None,
        }
    }

    pub(crate) fn uses<'a>(&mut self, field: &str, labels: impl Iterator<Item = &'a str>) {
        self.used
            .extend(labels.map(|label| UsedColumn { field: field.into(), label: label.into() }));
    }

    pub fn has_label(&self, label: &str) -> bool {
        self.labels.contains(&fold(label))
    }

    /// Has the loss of any other column still noticed under the settings of `mended`, which give
    /// these `fields` their columns.
    pub fn allow(&mut self, mended: &Self, fields: impl IntoIterator<Item = String>) {
        let mends = self.mends.get_or_insert_default();
        mends.mappings.insert(mended.mapping);
        mends.fields.extend(fields);
    }

    /// A column that `earlier` used, and that has neither moved nor taken another known name.
    pub fn lost_since<'a>(&self, earlier: &'a Self) -> Option<&'a UsedColumn> {
        let mends = if self.mapping == earlier.mapping {
            None
        } else {
            Some(earlier.mends.as_ref().filter(|mends| mends.mappings.contains(&self.mapping))?)
        };
        let gone = || earlier.used.iter().filter(|old| self.lacks(old));
        // One that was there all along, unused, is another column: it may be the price without tax.
        let new = || self.used.iter().filter(|new| !earlier.labels.contains(&fold(&new.label)));
        let is_replaced = |field: &str| {
            let is_of_field = |column: &&UsedColumn| column.field == field;
            let count = |layout: &Self| layout.used.iter().filter(is_of_field).count();
            let is_chosen = mends.is_some_and(|mends| mends.fields.contains(field));
            if is_chosen {
                count(self) >= count(earlier)
            } else {
                new().filter(is_of_field).count() >= gone().filter(is_of_field).count()
            }
        };
        gone().find(|old| !is_replaced(&old.field))
    }

    fn lacks(&self, column: &UsedColumn) -> bool {
        let label = fold(&column.label);
        let lacks_its_field = self.used.iter().all(|used| used.field != column.field);
        let lacks_its_label = !label.is_empty() && !self.labels.contains(&label);
        lacks_its_field || lacks_its_label
    }
}

/// `the price column "Prix TTC"`.
impl Say for UsedColumn {
    fn message(&self) -> Message {
        let label = (!self.label.is_empty()).then(|| Quoted::new(&self.label));
        message!("used_column", field = self.field, label)
    }
}

impl fmt::Display for UsedColumn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}
