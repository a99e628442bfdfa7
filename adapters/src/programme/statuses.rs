//! The columns that say whether a showing takes place and is on sale.

use super::{statement, title_notes};
use crate::DateStyle;
use crate::account::Look;
use crate::gate::{GateBuilder, Gates, Reader, Several};
use crate::profile::ExportKind;
use crate::status::Status;
use crate::table::{Column, Sample};
use crate::vocabulary::{events, flag, words};
use crate::words::spelling;

/// Distinct cells by which a column of no known name is judged.
const CELLS: usize = 100;

/// The gates, and the columns of those that were found by their names. `stated` are the columns of
/// the status itself. `titles` only tell of doubts, and so do the `used` ones that hold `prose`.
pub(super) fn find(
    mut builder: GateBuilder,
    sample: Sample,
    (stated, titles, prose): (&[usize], &[usize], &[usize]),
    used: &[usize],
) -> (Gates, Vec<usize>) {
    let (fields, columns) = (events(), builder.columns);
    // Beside `Statut 2`, a status is of one of the row's showings, and nothing tells which.
    let is_one_of_several = columns.0.iter().any(is_a_numbered_status);
    let read = if is_one_of_several { other_status } else { status };
    // A yes under `Complet` closes the sale, even where that is given as the status.
    let negative =
        [&fields.cancelled, &fields.postponed, &fields.sold_out, &fields.closed, &fields.hidden];
    let negative =
        negative.map(|field| columns.each_beside(field, &words().showing_filler)).concat();
    let (inverted, stated): (Vec<_>, Vec<_>) =
        stated.iter().partition(|one| negative.contains(one));
    builder.add(&fields.status, stated, read);

    // `Annulés` may be a number of tickets.
    let is_a_count = |cell: &str| cell.parse::<u16>().is_ok_and(|count| count > 1);
    let named = |field| {
        let mut named = columns.each_beside(field, &words().showing_filler);
        named.retain(|column| {
            inverted.contains(column) || !used.contains(column) && !sample.any(*column, is_a_count)
        });
        named
    };
    for column in named(&fields.cancelled) {
        let read = if says_when(&columns.0[column]) { cancelled_at } else { cancelled };
        builder.add(&fields.cancelled, [column], read);
    }
    let flags: [(_, Reader); 5] = [
        (&fields.postponed, |cell| yes_or_no(cell, Status::Postponed, Status::OnSale)),
        (&fields.sold_out, |cell| yes_or_no(cell, Status::Closed, Status::OnSale)),
        (&fields.closed, |cell| yes_or_no(cell, Status::Closed, Status::OnSale)),
        (&fields.hidden, |cell| yes_or_no(cell, Status::Unpublished, Status::OnSale)),
        (&fields.on_sale, |cell| {
            if is_a_date(cell) {
                Status::OnSale
            } else {
                yes_or_no(cell, Status::OnSale, Status::Closed)
            }
        }),
    ];
    for (field, read) in flags {
        builder.add(field, named(field), read);
    }
    builder.add(&fields.status, builder.profiled(), status);
    let by_name = builder.gates.columns().map(|(_, column)| column).collect();

    let is_a_status = |&column: &usize| {
        let is_known = |cell: &str| cell.len() < 60 && statement::status(cell) == Status::OnSale;
        let is_named_as_one =
            Look::by_name(&columns.0[column], ExportKind::Events) == Some(Look::Status);
        is_named_as_one
            && !used.contains(&column)
            && sample.distinct(column, CELLS).into_iter().any(is_known)
    };
    let own = columns.such_that(|column| {
        column.is_free() && !column.label().trim_start_matches("../").contains('/')
    });
    builder.add(&fields.status, own.into_iter().filter(is_a_status), other_status);

    let speaks = |&column: &usize| {
        sample
            .distinct(column, CELLS)
            .into_iter()
            .any(|cell| cell.len() < 60 && remark(cell) != Status::OnSale)
    };
    let others = columns
        .such_that(|column| column.is_free() && !fields.aside.names.has(column.name()))
        .into_iter()
        .filter(|column| !used.contains(column));
    let remarks = columns.each(&fields.remarks);
    builder.add(
        &fields.remarks,
        others.filter(|column| remarks.contains(column) || speaks(column)),
        remark,
    );
    let is_stray = |column: &usize| {
        sample
            .distinct(*column, CELLS)
            .into_iter()
            .flat_map(str::lines)
            .any(|cell| stray_word(cell) != Status::OnSale)
    };
    builder.several = Several::Gravest;
    builder.add(&fields.remarks, prose.iter().copied().filter(is_stray), stray_word);
    builder.add(&fields.title, titles.iter().copied(), title_notes::doubt);
    (builder.gates, by_name)
}

fn yes_or_no(cell: &str, yes: Status, no: Status) -> Status {
    flag(cell).map_or_else(|| statement::status(cell), |flag| if flag { yes } else { no })
}

/// A cross may mean anything there.
fn status(cell: &str) -> Status {
    if spelling(cell) == "x" {
        Status::Unknown
    } else {
        yes_or_no(cell, Status::OnSale, Status::Unknown)
    }
}

fn is_a_numbered_status(column: &Column) -> bool {
    let name = column.name();
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    stem != name && events().status.names.has(stem)
}

/// `Annulé le`, `cancelled_at`. A date under a bare `Annulation` may be the last day for a refund.
fn says_when(column: &Column) -> bool {
    let last = column.words().pop().unwrap_or_default();
    words().date_at.has(&last) || words().date_from.has(&last)
}

fn cancelled(cell: &str) -> Status {
    yes_or_no(cell, Status::Cancelled, Status::OnSale)
}

fn cancelled_at(cell: &str) -> Status {
    if is_a_date(cell) { Status::Cancelled } else { cancelled(cell) }
}

fn is_a_date(cell: &str) -> bool {
    cell.len() >= 8 && DateStyle::default().parse(cell).is_ok()
}

/// It may be the status of something else, such as a contract, so it closes a sale at most.
fn other_status(cell: &str) -> Status {
    match status(cell) {
        status @ (Status::OnSale | Status::Closed) => status,
        _ => Status::Unknown,
    }
}

/// Free text closes a sale at most.
fn remark(cell: &str) -> Status {
    match statement::status(cell) {
        Status::Closed if statement::begins_as_sold_out(cell) => Status::Closed,
        Status::OnSale => Status::OnSale,
        _ if statement::begins_as_off(cell) || statement::is_a_day_off(cell) => Status::Unknown,
        _ => Status::OnSale,
    }
}

/// `COMPLET` or `ANNULÉ`, written over a room or a link, or among tags.
fn stray_word(cell: &str) -> Status {
    let says_off =
        |part: &str| statement::status(part).mark().is_some() || statement::is_a_day_off(part);
    match cell.len() {
        60.. => Status::OnSale,
        _ if statement::is_sold_out(cell) => Status::Closed,
        _ if cell.split(',').any(says_off) => Status::Unknown,
        _ => Status::OnSale,
    }
}
