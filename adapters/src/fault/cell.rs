//! What is wrong with one cell.

use chrono::NaiveDate;
use language::{Message, Say, message};
use serde::{Deserialize, Serialize};

use super::Quoted;
use crate::record::Ean;

/// `article` is the row's own code, by which a shop finds it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Say)]
#[serde(tag = "code", rename_all = "snake_case")]
pub enum CellFault {
    BadEan {
        cell: Cell,
        error: CodeError,
    },
    EmptyQuantity {
        cell: Cell,
        article: Ean,
    },
    BadQuantity {
        cell: Cell,
        error: NumberError,
        article: Ean,
    },
    BadPrice {
        cell: Cell,
        error: NumberError,
        article: Ean,
    },
    BadCurrency {
        cell: Cell,
        article: Ean,
    },
    DecimalsInScaledPrice {
        cell: Cell,
        scale: u32,
        article: Ean,
    },
    /// It names no article when it fails the whole read.
    BadValidUntil {
        cell: Cell,
        error: DateError,
        article: Option<Ean>,
    },

    EmptyTitle {
        cell: Cell,
    },
    EmptyDate {
        cell: Cell,
    },
    BadDate {
        cell: Cell,
        error: DateError,
    },
    BadHour {
        cell: Cell,
        error: DateError,
    },
    BadEnd {
        cell: Cell,
        error: DateError,
    },
    DateWithoutHour {
        cell: Cell,
    },
    EndsBeforeStart {
        cell: Cell,
    },
    BadSeats {
        cell: Cell,
        error: NumberError,
    },
    WrongWeekday {
        cell: Cell,
    },
    IgnoredDuration {
        cell: Cell,
    },
    IgnoredEnd {
        cell: Cell,
    },
    IgnoredTariff {
        cell: Cell,
    },
    IgnoredCategory {
        cell: Cell,
    },
    IgnoredSalesDate {
        cell: Cell,
    },
    BadAddress {
        cell: Cell,
    },
    /// A run of several days, written as one showing.
    UndatedShowings {
        until: Day,
    },
    RunTakenAsDaily {
        cell: Cell,
    },
    /// Too long to be played every day, or with days off.
    RunWithoutDays {
        cell: Cell,
    },
}

impl CellFault {
    pub(crate) fn cell_mut(&mut self) -> Option<&mut Cell> {
        use CellFault::*;
        match self {
            BadEan { cell, .. }
            | EmptyQuantity { cell, .. }
            | BadQuantity { cell, .. }
            | BadPrice { cell, .. }
            | BadCurrency { cell, .. }
            | DecimalsInScaledPrice { cell, .. }
            | BadValidUntil { cell, .. }
            | EmptyTitle { cell }
            | EmptyDate { cell }
            | BadDate { cell, .. }
            | BadHour { cell, .. }
            | BadEnd { cell, .. }
            | DateWithoutHour { cell }
            | EndsBeforeStart { cell }
            | BadSeats { cell, .. }
            | WrongWeekday { cell }
            | IgnoredDuration { cell }
            | IgnoredEnd { cell }
            | IgnoredTariff { cell }
            | IgnoredCategory { cell }
            | IgnoredSalesDate { cell }
            | BadAddress { cell }
            | RunTakenAsDaily { cell }
            | RunWithoutDays { cell } => Some(cell),
            UndatedShowings { .. } => None,
        }
    }
}

/// A cell, and where it is in its row. Only its text is said.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Cell {
    pub text: Quoted,
    /// The label of its column; empty where there is no header.
    pub column: Quoted,
    /// From 1.
    pub position: usize,
}

impl Cell {
    pub(crate) fn index(&self) -> usize {
        self.position.saturating_sub(1)
    }
}

impl Say for Cell {
    fn message(&self) -> Message {
        self.text.message()
    }
}

/// A day, which English writes as `2038-03-14`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Day(pub NaiveDate);

impl Say for Day {
    fn message(&self) -> Message {
        message!("cell_day", iso = self.0.to_string(), day = self.0)
    }
}

// The errors below complete a sentence that begins with the cell.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Say)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[say(prefix = "ean")]
pub enum CodeError {
    Rounded,
    CheckDigit,
    NotACode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Say)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[say(prefix = "number")]
pub enum NumberError {
    Empty,
    NotACount,
    NotAnAmount,
    Ambiguous,
    Negative,
    TooLarge { limit: u32 },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Say)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[say(prefix = "date")]
pub enum DateError {
    NotADate,
    Impossible,
    /// One such date casts doubt on all the others, so this must fail the whole read.
    Swapped,
}

/// Of a cell that a caller reads for a field of its own. Unlike the others, it has its mend.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Say)]
#[serde(tag = "code", rename_all = "snake_case")]
pub enum ValueError {
    BadNumberValue { error: NumberError },
    BadDateValue { error: DateError },
    BadFlagValue,
    BadDurationValue,
    ValueWithoutHour,
}

impl From<NumberError> for ValueError {
    fn from(error: NumberError) -> Self {
        Self::BadNumberValue { error }
    }
}

impl From<DateError> for ValueError {
    fn from(error: DateError) -> Self {
        Self::BadDateValue { error }
    }
}
