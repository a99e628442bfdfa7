//! Where rows come from, and the read of one source from end to end.

use std::fmt;
use std::sync::Arc;

use crate::english::ReadError;
use crate::fault::ExportFault;
use crate::table::{Glimpse, Mapper};
use crate::transport::{Document, Fetch};
use crate::{
    Conventions, Failure, Filter, Findings, FormatOptions, Inbox, Occasion, Stamp, Table,
    Transport, Web, format,
};

/// Somewhere that rows come from. Its `Display` names it to a person, and shows no secret.
pub trait Source: fmt::Display + Send + Sync {
    /// Feeds every row to `table`. Unless all of them were read, this must fail: a part of a
    /// source looks just like a source from which things were removed.
    fn read(&self, table: &mut Table<'_>) -> Result<(), ReadError>;

    /// The same, with a failure that can be said in any language. This is the one that is called.
    fn fill_table(&self, table: &mut Table<'_>) -> Result<(), Failure> {
        self.read(table).map_err(Failure::from)
    }

    /// The file behind this source, for noticing a change without reading it.
    fn stamp(&self) -> Option<Stamp> {
        None
    }

    /// Whether it may be read a few times more after a failure, to try the settings that may mend it.
    fn bears_rereading(&self) -> bool {
        false
    }
}

/// A source, with the way that its rows are to be read.
pub struct Mapped<M> {
    pub source: Box<dyn Source>,
    pub mapping: M,
}

/// All that it takes to read one source.
pub struct Input<'a, M> {
    pub source: &'a dyn Source,
    pub mapping: &'a M,
    pub conventions: &'a Conventions,
}

/// A failed read, with what it had seen.
pub(crate) struct Setback {
    pub(crate) failure: Failure,
    pub(crate) glimpse: Glimpse,
}

/// Reads one source to its end, and fails unless it made sense on the whole.
pub(crate) fn read(
    source: &dyn Source,
    filter: &Filter,
    mapper: &mut dyn Mapper,
    findings: &mut Findings,
    occasion: &Occasion,
) -> Result<(), Box<Setback>> {
    findings.begin_source(source.to_string());
    let before = Counts::of(findings);
    let mut table = Table::new(mapper, filter, findings, occasion);
    let outcome = source.fill_table(&mut table).and_then(|()| table.end());
    let Table { glimpse, is_rightly_empty, .. } = table;
    findings.note_excerpt(&glimpse, before.problems);
    if outcome.is_ok() && is_rightly_empty {
        return Ok(());
    }
    mapper.report(findings);
    outcome
        .and_then(|()| refuse_if_mostly_rejected(findings, &before))
        .and_then(|()| mapper.finish(findings))
        .map_err(|failure| Setback { failure: failure.of(findings.origin()), glimpse }.into())
}

/// What the sources before this one have left in the findings.
struct Counts {
    accepted: u64,
    rejected: u64,
    problems: usize,
}

impl Counts {
    fn of(findings: &Findings) -> Self {
        Self {
            accepted: findings.accepted,
            rejected: findings.rejected,
            problems: findings.problems.len(),
        }
    }
}

fn refuse_if_mostly_rejected(findings: &Findings, before: &Counts) -> Result<(), Failure> {
    let accepted = findings.accepted - before.accepted;
    let rejected = findings.rejected - before.rejected;
    if rejected <= accepted {
        return Ok(());
    }
    let first = findings.problems.get(before.problems);
    let fault = ExportFault::MostRowsRejected {
        rejected,
        rows: accepted + rejected,
        first: first.map(|first| first.fault.clone()),
        may_take_a_setting: first.is_some_and(|first| first.fault.suggests_a_setting()),
    };
    Err(Failure { line: first.and_then(|first| first.line), ..fault.into() })
}

/// A document, in any format, that comes by any transport.
#[derive(Debug)]
pub struct DocumentSource {
    transport: Box<dyn Fetch>,
    options: FormatOptions,
}

impl DocumentSource {
    pub fn new(transport: Transport, options: FormatOptions) -> Self {
        Self::by(transport, options)
    }

    pub fn on_the_web(web: Web, options: FormatOptions) -> Self {
        Self::by(web, options)
    }

    pub fn uploaded(inbox: Inbox, options: FormatOptions) -> Self {
        Self::by(inbox, options)
    }

    pub(crate) fn by(transport: impl Fetch + 'static, options: FormatOptions) -> Self {
        Self { transport: Box::new(transport), options }
    }
}

impl Source for DocumentSource {
    fn read(&self, table: &mut Table<'_>) -> Result<(), ReadError> {
        Ok(self.fill_table(table)?)
    }

    fn fill_table(&self, table: &mut Table<'_>) -> Result<(), Failure> {
        let document = self.transport.fetch(table)?;
        table.findings().note_edition(document.edition()?);
        let (options, name) = (self.options.clone(), table.findings().origin().into());
        Fetched { document: document.into(), options, name }.fill_table(table)
    }

    fn stamp(&self) -> Option<Stamp> {
        self.transport.stamp()
    }
}

impl fmt::Display for DocumentSource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.transport, f)
    }
}

/// A document that is here already.
pub(crate) struct Fetched {
    pub(crate) document: Arc<Document>,
    pub(crate) options: FormatOptions,
    pub(crate) name: String,
}

impl Source for Fetched {
    fn read(&self, table: &mut Table<'_>) -> Result<(), ReadError> {
        Ok(self.fill_table(table)?)
    }

    fn fill_table(&self, table: &mut Table<'_>) -> Result<(), Failure> {
        let Self { document, options, .. } = self;
        (table.stated_total, table.has_every_page) =
            (document.stated_total, document.has_every_page);
        table.glimpse.document = Some((document.clone(), options.clone()));
        let outcome = format::read(document, options, table);
        // A file that is being written explains any other fault, so it is told first.
        document.verify_unchanged().and(outcome)
    }
}

impl fmt::Display for Fetched {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}
