//! Cuts a shelf into pages.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use adapters::Ean;

use super::lines::Lines;
use super::selection::Selection;
use super::{Line, Shelf};
use crate::snapshot::Number;

/// Where a page begins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Start {
    Offset(usize),
    After(Ean),
}

pub(crate) struct Page<'a> {
    lines: &'a Lines,
    selection: Arc<Selection>,
    range: Range<usize>,
}

/// The lines that match each `modifiedSince` last asked for. A crawl pays for them on its first
/// page, and from then on a page costs a binary search wherever it is.
#[derive(Debug, Default)]
pub(super) struct Selections(Mutex<Vec<(Option<Number>, Arc<Selection>)>>);

const SELECTIONS_KEPT: usize = 4;

impl Shelf {
    /// A page of the full list, or of what changed after snapshot `since`.
    pub(crate) fn page(&self, since: Option<Number>, start: Start, limit: usize) -> Page<'_> {
        let selection = self.select(since);
        let ean =
            |rank| selection.positions(rank).next().map(|position| self.lines.at(position).ean);
        let past = |key: Ean| selection.rank(self.lines.partition_point(|ean| ean <= key));
        // The cursor is the reference, so a page never begins or ends among the prices of one.
        let boundary = |rank: usize| match ean(rank) {
            Some(key) => selection.rank(self.lines.partition_point(|ean| ean < key)),
            None => selection.len(),
        };
        let first = match start {
            Start::After(key) => past(key),
            Start::Offset(offset) => boundary(offset),
        };
        let shortest = ean(first).map_or(first, past);
        let range = first..boundary(first.saturating_add(limit)).max(shortest);
        Page { lines: &self.lines, selection, range }
    }

    fn select(&self, since: Option<Number>) -> Arc<Selection> {
        let mut kept = self.selections.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, selection)) = kept.iter().find(|(key, _)| *key == since) {
            return selection.clone();
        }
        let matches = |line: Line| since.map_or(!line.is_gone(), |seen| line.changed > seen);
        let selection = Arc::new(Selection::of(self.lines.iter().map(matches)));
        kept.truncate(SELECTIONS_KEPT - 1);
        kept.insert(0, (since, selection.clone()));
        selection
    }
}

impl Page<'_> {
    pub(crate) fn total(&self) -> usize {
        self.selection.len()
    }

    pub(crate) fn offset(&self) -> usize {
        self.range.start
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = Line> {
        let positions = self.selection.positions(self.range.start).take(self.range.len());
        positions.map(|position| self.lines.at(position))
    }
}
