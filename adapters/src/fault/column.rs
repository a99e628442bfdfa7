//! What keeps a field from being found among the columns.

use language::{Message, Say, message};
use serde::{Deserialize, Serialize};

use super::Quoted;

/// A `field` is its key under `columns` in the configuration. A `value` is written as it would
/// be there.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, Say)]
#[serde(tag = "code", rename_all = "snake_case")]
pub enum ColumnFault {
    NoEanColumn {
        columns: ColumnList,
    },
    NoQuantityColumn {
        columns: ColumnList,
        availability: Option<ColumnName>,
    },
    NoColumnForField {
        field: String,
        columns: ColumnList,
    },
    OnlySummaryDates {
        column: ColumnName,
    },
    NoKnownColumn {
        columns: ColumnList,
    },
    NoCategorySource,
    NoSuchColumn {
        field: String,
        value: String,
        columns: ColumnList,
    },
    NoSuchFilterColumn {
        name: Quoted,
        columns: ColumnList,
    },
    NoSuchHeaderLine {
        header: u64,
    },
    AmbiguousColumn {
        field: String,
        candidates: Candidates,
    },

    SeveralPriceLists {
        column: ColumnName,
    },
    SeveralVenuesInColumn {
        column: ColumnName,
    },
    QuantityColumnGuessed {
        column: ColumnName,
    },
    PriceColumnWithoutTax {
        column: ColumnName,
    },
    PriceColumnMayBeTotal {
        column: ColumnName,
    },
    QuantityColumnOfAShop {
        column: ColumnName,
    },
    PriceColumnInFrancs {
        column: ColumnName,
    },
    PricesMayBeCents {
        column: ColumnName,
    },
    StockWithoutPrice,
    StartMayBeAStamp {
        column: ColumnName,
    },
    PlaceOnNoRow {
        place: Quoted,
    },
    RecurrenceNotFollowed {
        column: ColumnName,
    },
    /// `field` is what it looks like.
    IgnoredColumn {
        column: ColumnName,
        field: String,
    },
    /// `setting` accepts it.
    UnknownValue {
        column: ColumnName,
        value: Quoted,
        rows: u64,
        setting: String,
    },
    InheritedValue {
        column: ColumnName,
        value: Quoted,
        rows: u64,
        setting: String,
    },
    CopiesNotAvailable {
        column: ColumnName,
        value: Quoted,
        rows: u64,
        setting: String,
    },
    MoreUnknownValues {
        column: ColumnName,
        values: usize,
        rows: u64,
    },
}

/// One column, as a person would point to it. Positions are from 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, Say)]
#[serde(untagged)]
#[say(prefix = "column")]
pub enum ColumnName {
    Labelled {
        label: Quoted,
        position: usize,
    },
    /// Of XML or JSON, where a position means nothing to a person.
    Nested {
        label: Quoted,
        #[serde(skip)]
        position: usize,
    },
    Numbered {
        position: usize,
    },
}

impl ColumnName {
    pub(crate) fn index(&self) -> usize {
        let (Self::Labelled { position, .. }
        | Self::Nested { position, .. }
        | Self::Numbered { position }) = self;
        position.saturating_sub(1)
    }
}

/// The columns that there are, said as a clause: `the columns are "EAN", "Titre"`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, Say)]
#[serde(untagged)]
#[say(prefix = "columns")]
pub enum ColumnList {
    Labelled { labels: Vec<Quoted>, has_more: bool },
    Unlabelled { cells: usize },
}

/// A few columns that are as likely as each other.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Candidates(pub Vec<ColumnName>);

impl Say for Candidates {
    fn message(&self) -> Message {
        let joined = |first: Message, next: Message| message!("column_and_next", first, next);
        self.0.iter().map(Say::message).reduce(joined).unwrap_or_else(|| self.0.message())
    }
}
