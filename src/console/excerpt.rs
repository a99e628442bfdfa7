//! Rows of an export as they are written, under what each column was taken for.

use adapters::{Excerpt, ExcerptColumn, ExcerptRow};
use language::{Language, Message, message, say};
use maud::{Markup, html};

/// `heading` is what stands above a column's cells.
pub(crate) fn table(
    language: Language,
    name: &str,
    excerpt: &Excerpt,
    rows: &[ExcerptRow],
    heading: impl Fn(usize, &ExcerptColumn) -> Markup,
) -> Markup {
    html! {
        div.scroll.excerpt tabindex="0" role="region" aria-label=(name) { table {
            thead { tr {
                th scope="col" { (say!(language, "problem_line")) }
                @for (index, column) in excerpt.columns.iter().enumerate() {
                    th.used[column.field.is_some()] scope="col" { (heading(index, column)) }
                }
            } }
            tbody { @for row in rows { tr {
                td.figure.quiet { (row.line) }
                @for (cell, column) in row.cells.iter().zip(&excerpt.columns) {
                    td.used[column.field.is_some()] { (cell) }
                }
            } } }
        } }
    }
}

pub(crate) fn label(index: usize, column: &ExcerptColumn) -> Message {
    let label = Some(&column.label).filter(|label| !label.is_empty());
    message!("excerpt_column", label, position = index + 1)
}

pub(crate) fn field(field: Option<&str>) -> Message {
    field.map_or(message!("excerpt_unread"), |field| message!("excerpt_field", field))
}
