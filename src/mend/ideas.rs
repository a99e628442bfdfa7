//! The settings that are worth a trial, given how a read went. Pure.

use adapters::fault::ColumnFault;
use adapters::{Excerpt, ExcerptColumn, Failure, Fault, Findings, Layout, parse_ean, read};

use crate::export::Export;
use crate::feed::Outcome;
use crate::objection::Objection;

/// Each is a whole read.
const TRIALS: usize = 6;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Idea {
    /// Among those that add up. With none, it is for the whole feed.
    pub(crate) source: Option<usize>,
    /// As lines of the configuration.
    pub(crate) settings: Vec<String>,
}

impl Idea {
    /// Those that it gives a column, as a layout names them.
    pub(super) fn fields(&self) -> Vec<String> {
        let field = |setting: &String| match setting.strip_prefix("columns.")?.split(' ').next()? {
            "ean" => Some("code".into()),
            key => Some(key.into()),
        };
        self.settings.iter().filter_map(field).collect()
    }
}

/// The source that is at fault, if one is; and the ideas, the likeliest first.
pub(super) fn of(
    outcome: &Outcome,
    findings: &Findings,
    served: Option<&Export>,
) -> (Option<usize>, Vec<Idea>) {
    let layout_of = |excerpt: &Excerpt| served?.layout(excerpt.export);
    let replacing = |source: usize, field: &str| {
        let Some(excerpt) = findings.excerpts.get(source) else { return Vec::new() };
        let settings = replacements(field, excerpt, layout_of(excerpt)).into_iter();
        settings.map(|setting| Idea { source: Some(source), settings: vec![setting] }).collect()
    };
    let (source, mut ideas) = match outcome {
        Outcome::Good => (None, Vec::new()),
        Outcome::Failed { error } => {
            // A read stops at the source that fails.
            let source = findings.excerpts.len().checked_sub(1);
            let advised =
                error.advice.iter().map(|one| Idea { source, settings: one.settings.clone() });
            let named = source.zip(missing_field(error)).map(|(at, field)| replacing(at, field));
            (source, advised.chain(named.into_iter().flatten()).collect())
        }
        Outcome::Held { reason: Objection::ColumnLost { column, .. } } => {
            let source = findings.excerpts.iter().position(|excerpt| {
                let layouts = findings.sources.get(excerpt.export).zip(layout_of(excerpt));
                layouts.is_some_and(|(new, old)| new.layout.lost_since(old).is_some())
            });
            (source, source.map(|source| replacing(source, &column.field)).unwrap_or_default())
        }
        Outcome::Held { .. } => {
            // One at a time: words that are all unknown need not all mean "on sale".
            let unknown = findings.unknown.iter();
            (
                None,
                unknown.map(|one| Idea { source: None, settings: vec![one.setting()] }).collect(),
            )
        }
    };
    ideas.truncate(TRIALS);
    (source, ideas)
}

/// The one whose column the configuration names in vain.
fn missing_field(failure: &Failure) -> Option<&str> {
    let Fault::Column(fault) = &failure.fault else { return None };
    let ColumnFault::NoSuchColumn { field, .. } = &**fault else { return None };
    Some(field)
}

/// The new columns that nothing else reads and whose cells would do. One that was there all along
/// is another thing: the price without tax, or the seats that are sold.
fn replacements(field: &str, excerpt: &Excerpt, served: Option<&Layout>) -> Vec<String> {
    let key = if field == "code" { "ean" } else { field };
    let would_do = |cell: &str| match key {
        "ean" => parse_ean(cell).is_some(),
        "quantity" | "seats" => read::count(cell).is_ok() && parse_ean(cell).is_none(),
        "price" => adapters::parse_tariffs(cell).is_some() && parse_ean(cell).is_none(),
        "start" | "hour" | "valid_until" => cell.contains(|c: char| c.is_ascii_digit()),
        "committed" => false,
        _ => true,
    };
    let is_a_candidate = |&(index, column): &(usize, &ExcerptColumn)| {
        let mut cells = excerpt.cells(index);
        // Only its name told whether a yes meant "on sale" or "sold out".
        let is_ambiguous = key == "status" && cells.clone().any(|cell| read::flag(cell).is_ok());
        column.field.is_none_or(|own| own == key)
            && !served.is_some_and(|old| old.has_label(&column.label))
            && !is_ambiguous
            && cells.any(would_do)
    };
    let columns = excerpt.columns.iter().enumerate().filter(is_a_candidate);
    columns.map(|(_, column)| format!("columns.{key} = {}", column.reference)).collect()
}
