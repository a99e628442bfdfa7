//! Cuts a shelf into pages.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use adapters::Ean;

use super::{Line, Shelf};
use crate::snapshot::Number;

/// Where a page begins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Start {
    Offset(usize),
    After(Ean),
}

pub(crate) struct Page<'a> {
    lines: &'a [Line],
    selection: Selection,
    range: Range<usize>,
}

/// The positions of the lines that match one `modifiedSince`.
type Selection = Arc<[u32]>;

/// The selections last asked for. A crawl pays for one on its first page, and from then on a
/// page costs a binary search wherever it is.
#[derive(Debug, Default)]
pub(super) struct Selections(Mutex<Vec<(Option<Number>, Selection)>>);

const SELECTIONS_KEPT: usize = 4;

impl Shelf {
    /// A page of the full list, or of what changed after snapshot `since`.
    pub(crate) fn page(&self, since: Option<Number>, start: Start, limit: usize) -> Page<'_> {
        let selection = self.select(since);
        let ean = |position: &u32| self.lines[*position as usize].ean;
        let past = |key: Ean| selection.partition_point(|position| ean(position) <= key);
        // The cursor is the reference, so a page never begins or ends among the prices of one.
        let boundary = |index: usize| match selection.get(index).map(ean) {
            Some(key) => selection.partition_point(|position| ean(position) < key),
            None => selection.len(),
        };
        let first = match start {
            Start::After(key) => past(key),
            Start::Offset(offset) => boundary(offset),
        };
        let shortest = selection.get(first).map_or(first, |position| past(ean(position)));
        let range = first..boundary(first.saturating_add(limit)).max(shortest);
        Page { lines: &self.lines, selection, range }
    }

    fn select(&self, since: Option<Number>) -> Selection {
        let mut kept = self.selections.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, selection)) = kept.iter().find(|(key, _)| *key == since) {
            return selection.clone();
        }
        let matches = |line: &Line| since.map_or(!line.is_gone(), |seen| line.changed > seen);
        let positions = (0..).zip(&self.lines).filter(|(_, line)| matches(line));
        let selection: Selection = positions.map(|(position, _)| position).collect();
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

    pub(crate) fn lines(&self) -> impl ExactSizeIterator<Item = &Line> {
        self.selection[self.range.clone()].iter().map(|&position| &self.lines[position as usize])
    }
}
