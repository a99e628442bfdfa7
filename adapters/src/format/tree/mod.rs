//! Nested documents, XML or JSON, made into rows.
//!
//! A first pass takes a [`Survey`] of every path, so that a field which first shows in the last
//! record is not missed. One kind of element is then chosen as the record, and a second pass
//! gives a row for each, with the fields inside it and those of the elements around it.

mod elements;
mod embedded;
mod paging;
mod rows;
mod survey;

use std::io::Read;

use crate::findings::Aspect;
use crate::syntax::text::Text;
use crate::syntax::{Visitor, complaint, json, xml};
use crate::{Failure, FormatOptions, Table};
use embedded::Embedded;
use survey::Survey;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Syntax {
    Xml,
    Json,
}

impl Syntax {
    fn walk(
        self,
        text: &mut Text<impl Read + Send>,
        visitor: &mut dyn Visitor,
    ) -> Result<(), Failure> {
        let visitor = &mut Embedded::new(visitor);
        match self {
            Self::Xml => xml::walk_all(text, &mut elements::Elements::new(visitor)),
            Self::Json => json::walk(text, visitor),
        }
    }
}

pub(super) fn read<R: Read + Send>(
    syntax: Syntax,
    text: impl Fn() -> Result<Text<R>, Failure>,
    options: &FormatOptions,
    table: &mut Table<'_>,
) -> Result<(), Failure> {
    table.findings().detect(Aspect::Format, if syntax == Syntax::Xml { "XML" } else { "JSON" });
    if syntax == Syntax::Json {
        complaint::refuse(text()?)?;
    }
    let mut survey = Survey::default();
    let mut first_pass = text()?;
    syntax.walk(&mut first_pass, &mut survey)?;
    first_pass.note_encoding(table.findings());

    let record = match &options.record {
        Some(path) => survey.named(path)?,
        None => survey.likeliest(|record, columns| table.fit_nested(record, columns))?,
    };
    table.findings().detect(Aspect::Record, survey.path(record).join("/"));
    if !table.has_every_page {
        paging::refuse_a_page(&survey, record, table.stated_total.take())?;
    }
    let (columns, nodes) = survey.columns(record);
    let mut rows = rows::Rows::new(&survey, record, &columns, &nodes, table);
    // In JSON, a null is only a null.
    rows.marks
        .extend(nodes.iter().filter(|&&node| syntax == Syntax::Xml && survey.is_a_mark(node)));
    rows.table.name_columns(columns);
    syntax.walk(&mut text()?, &mut rows)
}
