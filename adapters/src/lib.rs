//! Reads a venue's stock from wherever the venue keeps it.
//!
//! Three steps are kept apart, so that any format comes by any transport and a price means
//! the same everywhere:
//!
//! 1. a [`Transport`] fetches a document;
//! 2. a format cuts it into rows of text, which it feeds to a [`Table`];
//! 3. a mapping ([`StockMapping`]) finds the columns that matter and interprets their cells.
//!
//! A [`Source`] is the first two together. Nothing here knows of pass Culture or of the store.
//!
//! ```no_run
//! use adapters::{DocumentSource, FormatOptions, Progress, Source, StockMapping, Transport};
//!
//! let shop = DocumentSource::new(Transport::File("stock.csv".into()), FormatOptions::default());
//! let sources: [Box<dyn Source>; 1] = [Box::new(shop)];
//! let (lines, report) = StockMapping::default().read(&sources, &Progress::default());
//! println!("{} lines, {} rows rejected", lines?.len(), report.rejected);
//! # Ok::<(), adapters::ReadError>(())
//! ```

mod cell;
mod error;
mod format;
pub mod limits;
mod progress;
mod record;
mod report;
mod secret;
mod source;
mod stock;
mod table;
mod transport;

pub use cell::{DateOrder, DateStyle, DecimalMark};
pub use error::ReadError;
pub use format::{Encoding, FormatOptions, Separator, decode};
pub use progress::Progress;
pub use record::{Cents, Ean, StockLine};
pub use report::{Problem, Report};
pub use secret::Secret;
pub use source::{DocumentSource, Source, Stamp};
pub use stock::{StockColumns, StockMapping};
pub use table::{ColumnRef, Header, Table};
pub use transport::Transport;
