//! Nested documents, XML or JSON, made into rows.
//!
//! A first pass takes a [`Survey`] of every path, so that a field which first shows in the last
//! record is not missed. One kind of element is then chosen as the record, and a second pass
//! gives a row for each, with the fields inside it and those of the elements around it.

mod elements;
mod embedded;
mod rows;
mod survey;

use std::io::Read;

use crate::syntax::envelope::Envelope;
use crate::syntax::text::Text;
use crate::syntax::{Visitor, json, xml};
use crate::{FormatOptions, ReadError, Table};
use embedded::Embedded;
use survey::Survey;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Syntax {
    Xml,
    Json,
}

impl Syntax {
    fn walk(self, text: &mut Text<impl Read>, visitor: &mut dyn Visitor) -> Result<(), ReadError> {
        let visitor = &mut Embedded::new(visitor);
        match self {
            Self::Xml => xml::walk(text, &mut elements::Elements::new(visitor)),
            Self::Json => json::walk(text, visitor),
        }
    }
}

pub(super) fn read<R: Read>(
    syntax: Syntax,
    text: impl Fn() -> Result<Text<R>, ReadError>,
    options: &FormatOptions,
    table: &mut Table<'_>,
) -> Result<(), ReadError> {
    table.report().detect("format", if syntax == Syntax::Xml { "XML" } else { "JSON" });
    if syntax == Syntax::Json
        && Envelope::of(text()?)?.is_some_and(|page| page.rest(page.items()).is_some())
    {
        return Err(ReadError::new(
            "this is only one page of a longer list",
            "Export the whole list, or give its `url` so that the other pages are fetched",
        ));
    }
    let mut survey = Survey::default();
    let mut first_pass = text()?;
    syntax.walk(&mut first_pass, &mut survey)?;
    first_pass.report(table.report());

    let record = match &options.record {
        Some(path) => survey.named(path)?,
        None => survey.likeliest(|record, columns| table.fit_nested(record, columns))?,
    };
    table.report().detect("record", survey.path(record).join("/"));
    let (columns, nodes) = survey.columns(record);
    let mut rows = rows::Rows::new(&survey, record, &columns, &nodes, table);
    rows.table.name_columns(columns);
    syntax.walk(&mut text()?, &mut rows)
}
