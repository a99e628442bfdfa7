//! What a read yields.
//!
//! A stock is a list of [`StockLine`]s, each an [`Ean`] at a price in [`Cents`]; its [`Inventory`]
//! also describes a few [`Article`]s. A [`Programme`] is a [`Listing`] of [`Event`]s, each with its
//! [`Details`] and a [`Timing`] for each showing, and the [`Notes`] that it takes to follow them
//! from one read to the next, and to push them.

mod article;
mod cents;
mod ean;
mod event;
mod programme;
mod terms;
mod titles;

use chrono::{DateTime, Utc};

pub use article::{Article, Inventory, Medium};
pub use cents::Cents;
pub use ean::Ean;
pub use event::{
    Category, Details, Event, Impairment, Listing, Registration, Tariff, Timing, Translated,
};
pub(crate) use programme::uid_stamp;
pub use programme::{Mark, MarkedRow, Notes, Programme, Release, Traits, own_id, title_uid};
pub use terms::{Address, Billing, Film, Position, Screening, Terms, Version};
pub use titles::{Book, Search, Titles};

/// The copies of one reference at one price.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StockLine {
    pub ean: Ean,
    /// With tax. Without one, a book is sold at its fixed price.
    pub price: Option<Cents>,
    pub quantity: u32,
    pub valid_until: Option<DateTime<Utc>>,
}
