//! Lines in order of EAN, at 12 bytes each: a network of shops has tens of millions in memory.

use adapters::Ean;
use serde::{Serialize, Serializer};
use smallvec::SmallVec;

use super::line::{GONE, Line, NO_END};
use crate::snapshot::Number;

/// The lines of one EAN. Most have one.
pub(crate) type Reference = SmallVec<[Line; 1]>;

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Lines {
    slots: Vec<Slot>,
    /// Those that fit no slot: with a date, over 655.35 €, or with thousands of copies.
    wide: Vec<Line>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, packed(4))]
struct Slot {
    /// The EAN, above the 20 bits of `changed`; or `WIDE`.
    head: u64,
    /// 16 bits of price, 12 of copies counted and 4 of copies withheld; or the rank of a wide line.
    tail: u32,
}

const WIDE: u64 = u64::MAX;
const CHANGED: u64 = (1 << 20) - 1;
/// With all its bits set, the line is gone.
const COUNTED: u32 = (1 << 12) - 1;
/// With all its bits set, no copy is offered.
const WITHHELD: u32 = (1 << 4) - 1;

impl Slot {
    /// `None` if it would not give the line back.
    #[inline]
    fn of(line: Line) -> Option<Self> {
        let withheld = line.counted.saturating_sub(line.available).min(WITHHELD);
        let slot = Self {
            head: line.ean.number() << 20 | u64::from(line.changed.0) & CHANGED,
            tail: line.price << 16 | (line.counted & COUNTED) << 4 | withheld,
        };
        (slot.line() == line).then_some(slot)
    }

    #[inline]
    fn line(self) -> Line {
        let (counted, withheld) = (self.tail >> 4 & COUNTED, self.tail & WITHHELD);
        Line {
            ean: Ean::from_number(self.head >> 20),
            price: self.tail >> 16,
            valid_until: NO_END,
            counted: if counted == COUNTED { GONE } else { counted },
            available: if withheld == WITHHELD { 0 } else { counted.saturating_sub(withheld) },
            changed: Number((self.head & CHANGED) as u32),
        }
    }
}

impl Lines {
    pub(super) fn with_capacity(count: usize) -> Self {
        Self { slots: Vec::with_capacity(count), wide: Vec::new() }
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.slots.shrink_to_fit();
        self.wide.shrink_to_fit();
    }

    pub(super) fn len(&self) -> usize {
        self.slots.len()
    }

    #[inline]
    pub(super) fn push(&mut self, line: Line) {
        self.slots.push(Slot::of(line).unwrap_or_else(|| {
            self.wide.push(line);
            Slot { head: WIDE, tail: self.wide.len() as u32 - 1 }
        }));
    }

    #[inline]
    fn open(&self, slot: Slot) -> Line {
        if slot.head == WIDE { self.wide[slot.tail as usize] } else { slot.line() }
    }

    #[inline]
    pub(super) fn at(&self, position: usize) -> Line {
        self.open(self.slots[position])
    }

    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = Line> {
        self.slots.iter().map(|&slot| self.open(slot))
    }

    /// How many lines have an EAN that `is_before`.
    pub(super) fn partition_point(&self, is_before: impl Fn(Ean) -> bool) -> usize {
        self.slots.partition_point(|&slot| is_before(self.open(slot).ean))
    }

    pub(super) fn reference(&self, ean: Ean) -> Reference {
        let from = self.slots[self.partition_point(|other| other < ean)..].iter();
        from.map(|&slot| self.open(slot)).take_while(|line| line.ean == ean).collect()
    }

    pub(super) fn references(&self) -> impl Iterator<Item = Reference> {
        let runs = self.slots.chunk_by(|&a, &b| self.open(a).ean == self.open(b).ean);
        runs.map(|run| match run {
            &[only] => SmallVec::from_buf([self.open(only)]),
            several => several.iter().map(|&slot| self.open(slot)).collect(),
        })
    }
}

impl FromIterator<Line> for Lines {
    fn from_iter<I: IntoIterator<Item = Line>>(lines: I) -> Self {
        let lines = lines.into_iter();
        let mut all = Self::with_capacity(lines.size_hint().0);
        lines.for_each(|line| all.push(line));
        all
    }
}

/// As a list of whole lines: the slots are no stored format.
impl Serialize for Lines {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_comes_back_as_it_was_on_both_sides_of_every_edge() {
        let counts = [0, 1, 14, 15, 16, 4094, 4095, 4096, GONE];
        let mut all = Vec::new();
        for ean in [0, 9_999_999_999_999].map(Ean::from_number) {
            for (price, valid_until) in [(0, NO_END), (65_535, NO_END), (65_536, NO_END), (1, 0)] {
                for changed in [0, (1 << 20) - 1, 1 << 20].map(Number) {
                    let line = |counted, available| Line {
                        ean,
                        price,
                        valid_until,
                        counted,
                        available,
                        changed,
                    };
                    all.extend(counts.into_iter().flat_map(|a| counts.map(|b| line(a, b))));
                }
            }
        }
        assert_eq!(Vec::from_iter(Lines::from_iter(all.clone()).iter()), all);
    }

    #[test]
    fn a_line_that_is_on_sale_booked_zeroed_or_gone_takes_twelve_bytes() {
        let (ean, changed) = (Ean::with_check_digit(979_999_999_999), Number(100_000));
        let line = |(counted, available)| Line {
            ean,
            price: 30_000,
            valid_until: NO_END,
            counted,
            available,
            changed,
        };
        let lines = Lines::from_iter([(999, 999), (999, 990), (999, 0), (GONE, 0)].map(line));
        assert_eq!((size_of::<Slot>(), lines.wide.len()), (12, 0));
    }
}
