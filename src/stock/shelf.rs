//! A snapshot of one shop's stock, and how each follows from the one before.

use std::sync::Arc;

use adapters::{Article, Ean, StockLine};
use language::{Message, Say, message};
use serde::{Deserialize, Serialize};

use super::Line;
use super::lines::{Lines, Reference};
use super::page::Selections;
use crate::clock::Time;
use crate::snapshot::{Item, Step};

/// Every reference that the shop has ever published, in the order in which they are served.
#[derive(Debug, Default)]
pub(crate) struct Shelf {
    pub(super) lines: Lines,
    /// In order of EAN. Only a read changes them.
    pub(super) articles: Arc<[Article]>,
    pub(super) terms: Terms,
    pub(super) selections: Selections,
    census: Census,
}

/// What is asked of a shelf too often to be counted each time.
#[derive(Debug, Default)]
struct Census {
    references: usize,
    in_stock: usize,
    copies: u64,
    next_expiry: Option<Time>,
}

impl Census {
    fn of(lines: &Lines) -> Self {
        let (mut census, mut last_listed, mut last_in_stock) = (Self::default(), None, None);
        for line in lines.iter().filter(|line| !line.is_gone()) {
            census.references += usize::from(last_listed.replace(line.ean) != Some(line.ean));
            if line.available > 0 {
                census.in_stock += usize::from(last_in_stock.replace(line.ean) != Some(line.ean));
                census.copies += u64::from(line.available);
                if let Some(end) = line.valid_until() {
                    census.next_expiry = Some(census.next_expiry.map_or(end, |next| next.min(end)));
                }
            }
        }
        census
    }
}

/// What bears on every line at once. A change of terms is a change of every reference.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Terms {
    pub(super) zeroed: bool,
    /// When everything was last marked as changed, for want of a pull.
    pub(super) resent_at: Option<Time>,
}

impl Shelf {
    pub(super) fn new(mut lines: Lines, articles: Arc<[Article]>, terms: Terms) -> Self {
        lines.shrink_to_fit();
        Self { census: Census::of(&lines), lines, articles, terms, ..Self::default() }
    }

    /// The lines of the full list.
    pub(crate) fn listed(&self) -> impl Iterator<Item = Line> {
        self.lines.iter().filter(|line| !line.is_gone())
    }

    /// The lines of each reference in turn.
    pub(crate) fn references(&self) -> impl Iterator<Item = Reference> {
        self.lines.references()
    }

    pub(crate) fn reference(&self, ean: Ean) -> Reference {
        self.lines.reference(ean)
    }

    /// What the source says of a film, a score or an audio book.
    pub(crate) fn article(&self, ean: Ean) -> Option<&Article> {
        let rank = self.articles.binary_search_by_key(&ean, |article| article.ean).ok()?;
        self.articles.get(rank)
    }

    /// How many references have a copy on offer.
    pub(crate) fn in_stock(&self) -> usize {
        self.census.in_stock
    }

    pub(crate) fn is_zeroed(&self) -> bool {
        self.terms.zeroed
    }

    pub(super) fn next_expiry(&self) -> Option<Time> {
        self.census.next_expiry
    }

    /// The snapshot that serves again what `past` was made from, on `terms`.
    pub(super) fn serving_again(&self, past: &Self, terms: Terms, step: Step) -> Option<Self> {
        self.successor(&past.lines, past.articles.clone(), terms, step)
    }

    /// The snapshot that serves what `reading` has counted, on `terms`.
    pub(super) fn successor(
        &self,
        reading: &Lines,
        articles: Arc<[Article]>,
        terms: Terms,
        step: Step,
    ) -> Option<Self> {
        let mut lines = Lines::with_capacity(self.lines.len().max(reading.len()));
        let held = Item::copies_by_ean(step.held());
        let mut reading = reading.iter().filter_map(|line| line.counted()).peekable();
        let mut references = self.references().peekable();
        let mut after = Vec::new();
        while let Some(ean) =
            first_of(references.peek().map(|r| r[0].ean), reading.peek().map(|l| l.ean))
        {
            let before = references.next_if(|lines| lines[0].ean == ean).unwrap_or_default();
            while let Some(line) = reading.next_if(|line| line.ean == ean) {
                after
                    .push(Line::new(line, if terms.zeroed { 0 } else { on_sale(&line, step.now) }));
            }
            withhold(&mut after, held.get(&ean).copied().unwrap_or(0));
            after.extend(last_price_at_zero(&before, &after));

            after.sort_by_key(Line::rank);
            let looks_the_same = before.len() == after.len()
                && before.iter().zip(&*after).all(|(a, b)| a.looks_like(b));
            let is_resent = terms != self.terms && !after.iter().all(Line::is_gone);
            let changed =
                if looks_the_same && !is_resent { before[0].changed } else { step.number };
            after.drain(..).for_each(|line| lines.push(Line { changed, ..line }));
        }
        let differs = lines != self.lines || articles != self.articles || terms != self.terms;
        differs.then(|| Self::new(lines, articles, terms))
    }
}

pub(super) fn first_of(a: Option<Ean>, b: Option<Ean>) -> Option<Ean> {
    a.into_iter().chain(b).min()
}

/// The copies of a line that may still be sold.
pub(super) fn on_sale(line: &StockLine, now: Time) -> u32 {
    if line.valid_until.is_some_and(|end| end <= now) { 0 } else { line.quantity }
}

/// Takes booked copies off sale, at the dearest price first: that is the one which is sold.
fn withhold(lines: &mut [Line], mut held: u32) {
    while held > 0
        && let Some(line) =
            lines.iter_mut().filter(|line| line.available > 0).max_by_key(|line| line.rank())
    {
        let taken = held.min(line.available);
        (line.available, held) = (line.available - taken, held - taken);
    }
}

/// pass Culture never removes a reference that is merely absent, and ignores a line with no
/// price. So a reference that loses its last priced line leaves that price behind, at 0.
fn last_price_at_zero(before: &[Line], after: &[Line]) -> Option<Line> {
    if after.iter().any(|line| line.price().is_some()) {
        return None;
    }
    let last_priced = before.iter().rfind(|line| line.price().is_some());
    last_priced.or(before.last().filter(|_| after.is_empty())).map(|line| line.gone())
}

impl Say for Shelf {
    fn message(&self) -> Message {
        let Census { references, in_stock, copies, .. } = self.census;
        message!("stock_summary", references, in_stock, copies)
    }
}
