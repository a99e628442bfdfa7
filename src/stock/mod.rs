//! The rules of a shop's stock: never sell what may not be there.
//!
//! The snapshot is a [`Shelf`] of [`Line`]s, one for each price of a reference. [`Stocks`] has a
//! feed's settings: it asks the `guard` whether to believe a [`Stocktake`], then makes the next
//! shelf of it. A shelf is cut into pages for a crawl, and gives each reference's [`Standing`] to a person.

mod codec;
mod diff;
mod guard;
pub(crate) mod json;
mod line;
mod lines;
mod page;
mod selection;
mod shelf;
mod standing;
mod stocktake;

use adapters::{Cents, Failure, Findings, Input, Occasion, StockMapping, Titles, Witness};
use chrono::TimeDelta;

use crate::clock::Time;
use crate::objection::Objection;
use crate::snapshot::{Cause, Item, Kind, Step};
use crate::venue::{FeedKind, HIGHEST_PRICE};

pub(crate) use diff::{Difference, differences};
pub(crate) use line::Line;
pub(crate) use lines::Reference;
pub(crate) use page::Start;
pub(crate) use shelf::Shelf;
use shelf::Terms;
pub(crate) use standing::Standing;
use stocktake::Stocktake;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stocks {
    /// Copies of each reference that are kept off sale.
    pub(crate) reserve: u32,
    /// A read is held when over this share of the references in stock would drop to zero…
    pub(crate) hold_percent: u8,
    /// …and at least this many.
    pub(crate) hold_count: usize,
    /// How long the stock is believed after the last good read, or after its export was made.
    pub(crate) zero_after: Option<TimeDelta>,
    /// How long without a pull before pass Culture is taken to have zeroed its own copy.
    pub(crate) resend_after: Option<TimeDelta>,
    /// How long what is pushed stays on sale, unless it is pushed again.
    pub(crate) lease: Option<TimeDelta>,
    /// That of its venue: a dearer line cannot be sold.
    pub(crate) highest_price: Cents,
}

impl Default for Stocks {
    fn default() -> Self {
        let two_days = Some(TimeDelta::hours(48));
        Self {
            reserve: 0,
            hold_percent: 30,
            hold_count: 20,
            zero_after: two_days,
            resend_after: two_days,
            lease: None,
            highest_price: HIGHEST_PRICE,
        }
    }
}

impl Stocks {
    fn resending(&self, shelf: &Shelf, last_pull: Option<Time>) -> Option<Time> {
        let due = last_pull? + self.resend_after?;
        shelf.terms.resent_at.is_none_or(|resent| resent < due).then_some(due)
    }

    /// The terms on which the stock may be served at this step.
    fn terms(&self, shelf: &Shelf, step: Step) -> Terms {
        let has_come = |due: Option<Time>| due.is_some_and(|due| due <= step.now);
        let resends = has_come(self.resending(shelf, step.last_pull));
        Terms {
            zeroed: has_come(step.zeroing) || shelf.terms.zeroed && step.is_stale,
            resent_at: if resends { Some(step.now) } else { shelf.terms.resent_at },
        }
    }

    /// The same, when no new read backs the stock: only a read ends a zeroing.
    fn terms_without_a_read(&self, shelf: &Shelf, step: Step) -> Terms {
        let terms = self.terms(shelf, step);
        Terms { zeroed: terms.zeroed || shelf.terms.zeroed, ..terms }
    }
}

impl Kind for Stocks {
    const KIND: FeedKind = FeedKind::Stocks;
    type Mapping = StockMapping;
    type Reading = Stocktake;
    type Snapshot = Shelf;

    fn read(
        &self,
        inputs: &[Input<StockMapping>],
        occasion: &Occasion,
    ) -> (Result<Self::Reading, Failure>, Findings) {
        let (inventory, findings) = adapters::read::inventory(inputs, occasion);
        (inventory.map(|counted| Stocktake::of(counted, self.reserve, occasion.now)), findings)
    }

    fn take_titles(reading: &mut Stocktake) -> Option<Titles> {
        Some(std::mem::take(&mut reading.titles))
    }

    fn has_row(shelf: &Shelf, row: Witness) -> bool {
        matches!(row, Witness::Article(ean) if shelf.reference(ean).iter().any(|line| line.counted().is_some()))
    }

    fn objection(&self, current: &Shelf, reading: &Self::Reading, now: Time) -> Option<Objection> {
        guard::objection(current, &reading.lines, self, now)
    }

    fn accept(&self, current: &Shelf, reading: &Self::Reading, step: Step) -> Option<Shelf> {
        current.successor(&reading.lines, reading.articles.clone(), self.terms(current, step), step)
    }

    fn renew(&self, current: &Shelf, step: Step) -> Option<Shelf> {
        current.serving_again(current, self.terms(current, step), step)
    }

    fn restore(&self, current: &Shelf, past: &Shelf, step: Step) -> Option<Shelf> {
        current.serving_again(past, self.terms_without_a_read(current, step), step)
    }

    fn upkeep_due(&self, current: &Shelf, step: Step) -> Option<Time> {
        let zeroing = step.zeroing.filter(|_| !current.terms.zeroed);
        let resending = self.resending(current, step.last_pull);
        [zeroing, resending, current.next_expiry()].into_iter().flatten().min()
    }

    fn upkeep(&self, current: &Shelf, step: Step) -> Option<(Cause, Shelf)> {
        let terms = self.terms_without_a_read(current, step);
        let cause = if terms.zeroed != current.terms.zeroed {
            Cause::Zeroing
        } else if terms.resent_at != current.terms.resent_at {
            Cause::NotPulled
        } else {
            Cause::Expiry
        };
        Some((cause, current.serving_again(current, terms, step)?))
    }

    fn zero_after(&self) -> Option<TimeDelta> {
        self.zero_after
    }

    fn has_counts(mapping: &StockMapping) -> bool {
        mapping.fixed_quantity.is_none()
    }

    fn has_recounted(shelf: &Shelf, reading: &Self::Reading, item: Item) -> bool {
        let Item::Product(ean) = item else { return true };
        let copies = |lines: Reference| {
            lines
                .iter()
                .filter_map(Line::counted)
                .map(|line| line.quantity)
                .fold(0, u32::saturating_add)
        };
        copies(shelf.reference(ean)) != copies(reading.lines.reference(ean))
    }

    fn is_zeroed(snapshot: &Shelf) -> bool {
        snapshot.is_zeroed()
    }
}

#[cfg(test)]
mod tests;
