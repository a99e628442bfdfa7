//! Spreadsheets: xlsx, xls and ods. A line is a row number.

mod excel;
mod ods;

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};

use serde::Deserialize;

use super::archive::{self, Zip};
use crate::cell::plain;
use crate::report::quoted;
use crate::table::{Cells, Row};
use crate::transport::Document;
use crate::{FormatOptions, ReadError, Table};

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(untagged, expecting = "a sheet's name in quotes, or its position from 1")]
pub enum SheetRef {
    Name(String),
    Position(NonZeroUsize),
}

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Xlsx,
    Xls,
    Ods,
}

impl Kind {
    pub(super) fn of(document: &Document) -> Result<Option<Self>, ReadError> {
        if document.starts_with(b"\xd0\xcf\x11\xe0") {
            return Ok(Some(Self::Xls));
        }
        Ok(archive::open_zip(document)?.as_ref().and_then(Self::of_zip))
    }

    pub(super) fn of_zip(zip: &Zip) -> Option<Self> {
        let has = |name| zip.index_for_name(name).is_some();
        if has("[Content_Types].xml") {
            Some(Self::Xlsx)
        } else {
            (has("mimetype") && has("content.xml")).then_some(Self::Ods)
        }
    }
}

type Flow = Result<ControlFlow<()>, ReadError>;

struct Sheet {
    name: String,
    is_visible: bool,
}

trait Workbook {
    fn sheets(&mut self) -> Result<Vec<Sheet>, ReadError>;

    /// Gives `take` each row of a sheet that is not blank, until it has had enough.
    fn rows(&mut self, sheet: usize, take: &mut dyn FnMut(&Row) -> Flow) -> Result<(), ReadError>;
}

pub(super) fn read(
    kind: Kind,
    document: &Document,
    options: &FormatOptions,
    table: &mut Table<'_>,
) -> Result<(), ReadError> {
    let read = || match kind {
        Kind::Xlsx => read_sheet("xlsx", &mut excel::open_xlsx(document)?, options, table),
        Kind::Xls => read_sheet("xls", &mut excel::open_xls(document)?, options, table),
        Kind::Ods => read_sheet("ods", &mut ods::Ods(document), options, table),
    };
    // The Excel reader trusts some of the offsets in a file.
    catch_unwind(AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(unreadable("its structure is broken")))
}

fn unreadable(why: impl std::fmt::Display) -> ReadError {
    ReadError::new(
        format!(
            "the workbook is damaged or locked with a password ({})",
            crate::report::shortened(&why.to_string(), 200)
        ),
        "Open it and save it again, with no password",
    )
}

fn read_sheet(
    format: &str,
    workbook: &mut dyn Workbook,
    options: &FormatOptions,
    table: &mut Table<'_>,
) -> Result<(), ReadError> {
    table.report().detect("format", format);
    let sheets = workbook.sheets()?;
    let names = |indexes: &mut dyn Iterator<Item = usize>| {
        indexes.take(12).map(|index| quoted(&sheets[index].name)).collect::<Vec<_>>().join(", ")
    };
    let chosen = match &options.sheet {
        Some(SheetRef::Position(n)) => {
            (n.get() <= sheets.len()).then(|| n.get() - 1).into_iter().collect()
        }
        Some(SheetRef::Name(name)) => {
            (0..sheets.len()).filter(|&i| plain(&sheets[i].name) == plain(name)).collect()
        }
        None => likeliest(workbook, &sheets, table)?,
    };
    let index = match chosen[..] {
        [only] => only,
        [] if options.sheet.is_none() => {
            return Err(ReadError::new("it is empty", "Check that the export ran to its end"));
        }
        [] => {
            let cause = format!(
                "`sheet` names none of the sheets, which are {}",
                names(&mut (0..sheets.len()))
            );
            return Err(ReadError::new(cause, "Correct the setting"));
        }
        [first, ..] => {
            let cause = format!(
                "the sheets {} could each be the one to read",
                names(&mut chosen.into_iter())
            );
            return Err(ReadError::new(
                cause,
                format!("Say which, as in `sheet = {}`", quoted(&sheets[first].name)),
            ));
        }
    };
    table.report().detect("sheet", quoted(&sheets[index].name));
    table.find_header(options.header, Cells::Placed);
    workbook.rows(index, &mut |row| table.push(row).map(ControlFlow::Continue))
}

/// The visible sheets whose top makes most sense.
fn likeliest(
    workbook: &mut dyn Workbook,
    sheets: &[Sheet],
    table: &Table<'_>,
) -> Result<Vec<usize>, ReadError> {
    const SHEETS: usize = 50;
    let mut fits = Vec::new();
    for index in (0..sheets.len()).filter(|&index| sheets[index].is_visible).take(SHEETS) {
        let (mut top, mut bytes) = (Vec::new(), 0);
        workbook.rows(index, &mut |row| {
            table.progress().go_on()?;
            top.push(row.clone());
            bytes += row.bytes();
            Ok(if top.len() < 100 && bytes < 1 << 20 {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            })
        })?;
        fits.extend((!top.is_empty()).then(|| (table.best_fit(&top), index)));
    }
    let best = fits.iter().map(|&(fit, _)| fit).max();
    Ok(fits.into_iter().filter(|&(fit, _)| Some(fit) == best).map(|(_, index)| index).collect())
}

/// Puts a cell at its place in a row.
fn place(row: &mut Row, column: usize, text: &str) -> Result<(), ReadError> {
    if text.is_empty() || column < row.width() {
        return Ok(());
    }
    (row.width()..column).try_for_each(|_| row.push(""))?;
    row.push(text)
}
