//! Reads a venue's stock or programme from wherever the venue keeps it.
//!
//! Three steps are kept apart, so that any format comes by any transport and a price means
//! the same everywhere:
//!
//! 1. a [`Transport`] fetches a document;
//! 2. a [`Format`] cuts it into rows of text, which it feeds to a [`Table`];
//! 3. a [`StockMapping`] or an [`EventMapping`] finds the columns and interprets their cells, by the
//!    words in `vocabulary/`, the [`Profile`] of a known export, and a venue's own [`Conventions`].
//!
//! A [`Source`] is the first two together, or a [`Database`], or several that are [`Joined`].
//! Nothing here knows of pass Culture or of the store.
//!
//! The ways in are in [`read`]. A read gives its records or a [`Failure`], and its [`Findings`]
//! either way. Each holds [`Fault`]s, which are values that `language` says in French or English.
//! [`read_stock`], [`ReadError`], [`Report`] and their like give the same as English text.
//!
//! ```no_run
//! use adapters::{DocumentSource, Input, Occasion, Transport, read};
//!
//! let source = DocumentSource::new(Transport::File("stock.csv".into()), Default::default());
//! let (mapping, conventions) = Default::default();
//! let shop = Input { source: &source, mapping: &mapping, conventions: &conventions };
//! let occasion = Occasion { now: chrono::Utc::now(), progress: Default::default() };
//! let (lines, findings) = read::stock(&[shop], &occasion);
//! println!("{} lines, {} rows rejected", lines?.len(), findings.rejected);
//! # Ok::<(), adapters::Failure>(())
//! ```

mod account;
mod advice;
mod cell;
mod conventions;
mod database;
mod english;
mod excerpt;
pub mod fault;
mod findings;
mod format;
#[cfg(any(test, fuzzing))]
pub mod fuzz;
mod gate;
mod join;
pub mod limits;
mod plain_rows;
mod profile;
mod programme;
mod progress;
mod provenance;
pub mod read;
mod record;
mod relay;
mod released;
mod secret;
mod source;
mod status;
mod stock;
mod syntax;
mod table;
mod transport;
mod vocabulary;
mod words;

pub use cell::{DateOrder, DateStyle, DecimalMark, parse_ean};
pub use conventions::{ColumnValue, Conventions, Profiles};
pub use database::{Database, DatabaseLocation};
pub use english::{Problem, ReadError, Report};
pub use excerpt::{Excerpt, ExcerptColumn, ExcerptRow};
pub use fault::{Advice, Failure, Fault, Finding, HttpCause, Origin};
pub use findings::{ColumnUse, Detection, Findings, OffSale, Remark, SkipReason};
pub use format::{Format, FormatOptions, Separator, SheetRef};
pub use gate::{UnknownValue, Witness};
pub use join::{Join, Joined, JoinedFrom, Requests, Selection};
pub use profile::{ExportKind, Profile};
pub use programme::{EventField, EventMapping, parse_tariffs};
pub use progress::Progress;
pub use provenance::{Edition, Layout, Provenance, UsedColumn};
pub use record::{
    Address, Article, Billing, Book, Category, Cents, Details, Ean, Event, Film, Impairment,
    Inventory, Listing, Mark, MarkedRow, Medium, Notes, Position, Programme, Registration, Release,
    Screening, Search, StockLine, Tariff, Terms, Timing, Titles, Traits, Translated, Version,
    own_id, title_uid,
};
pub use released::{decode, http_cause, plain, read_programme, read_stock};
pub use secret::Secret;
pub use source::{DocumentSource, Input, Mapped, Source};
pub use stock::{StockColumns, StockMapping};
pub use syntax::text::Encoding;
pub use table::{ColumnRef, Filter, Header, Occasion, Table};
pub use transport::{
    Body, Credentials, Delivery, Field, FileProtocol, FileServer, Grant, HostKey, Http, Inbox,
    Login, Paging, Program, Request, Stamp, TokenPlace, Transport, Web, http_client, is_loopback,
};
pub use words::fold;
