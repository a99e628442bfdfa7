use serde::{Deserialize, Serialize};

use super::{Ean, StockLine, Titles};

/// A shop's stock, and what its export says of the articles that a catalogue of books may lack.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Inventory {
    pub lines: Vec<StockLine>,
    /// In ascending order of EAN, one for each.
    pub articles: Vec<Article>,
    /// Empty unless [`Conventions::keeps_titles`](crate::Conventions).
    pub titles: Titles,
}

/// A film, a score or an audio book. The order and types of the fields are a stored format.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Article {
    pub ean: Ean,
    pub medium: Medium,
    /// On one line, and never empty.
    pub title: Box<str>,
}

/// The order of the variants is a stored format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Medium {
    /// On DVD or Blu-ray.
    Film,
    Score,
    /// On disc.
    AudioBook,
}
