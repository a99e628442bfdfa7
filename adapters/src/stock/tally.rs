//! Adds up the rows that speak of the same article at the same price.

use std::hash::{BuildHasher, Hash, Hasher};
use std::num::NonZeroU32;
use std::thread;

use chrono::{DateTime, Utc};

use super::layout::Joins;
use crate::fault::RowFault;
use crate::table::Row;
use crate::{
    Article, Cents, Ean, Findings, Inventory, Progress, Remark, SkipReason, StockLine, Titles,
    limits,
};

/// One accepted row. There may be millions, so it is kept to 40 bytes.
#[derive(Clone, Copy)]
pub(super) struct CountedRow {
    ean: Ean,
    /// In cents, or 0.
    price: u32,
    /// In Unix milliseconds, or `i64::MAX`.
    valid_until: i64,
    /// Signed, so that a sale rung up on a duplicate record still counts against the stock.
    quantity: i32,
    line: u32,
    /// A checksum of the title's letters, or 0.
    title: u32,
    kinship: Kinship,
}

/// What tells whether two rows are one record, as checksums.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Kinship {
    record: u32,
    /// Of what it is joined with. `None` if it has an identifier, and so is repeated whatever differs.
    partner: Option<NonZeroU32>,
}

impl Kinship {
    pub(super) fn of(row: &Row, joins: &Joins) -> Self {
        let checksum = |columns: &[usize]| {
            let mut hasher = foldhash::quality::FixedState::default().build_hasher();
            columns.iter().for_each(|&column| row.cell(column).hash(&mut hasher));
            hasher.finish() as u32
        };
        let has_an_id = joins.id.is_some_and(|column| !row.cell(column).is_empty());
        Self {
            record: checksum(&joins.apart),
            partner: NonZeroU32::new(checksum(&joins.joined) | 1).filter(|_| !has_an_id),
        }
    }
}

impl CountedRow {
    pub(super) fn new(
        ean: Ean,
        price: Option<Cents>,
        valid_until: Option<DateTime<Utc>>,
        quantity: i32,
    ) -> Self {
        Self {
            ean,
            price: price.map_or(0, |price| price.0),
            valid_until: valid_until.map_or(i64::MAX, |instant| instant.timestamp_millis()),
            quantity,
            line: 0,
            title: 0,
            kinship: Kinship::default(),
        }
    }

    /// Notes what it takes to compare it with the other rows of its article.
    pub(super) fn with(self, line: u64, title: &str, kinship: Kinship) -> Self {
        let letters = title.bytes().filter(u8::is_ascii_alphanumeric);
        let title = letters.fold(0, |sum: u32, c| {
            sum.wrapping_mul(31).wrapping_add(c.to_ascii_lowercase().into())
        });
        Self { line: u32::try_from(line).unwrap_or(u32::MAX), title, kinship, ..self }
    }

    fn key(&self) -> (Ean, u32, i64) {
        (self.ean, self.price, self.valid_until)
    }

    /// The same for rows that may be one record.
    fn record(&self) -> impl Ord + use<> {
        (self.key(), self.quantity, self.kinship.record)
    }
}

/// Fewer are not worth foreseeing, nor a second thread.
const MANY_ROWS: usize = 1 << 15;

#[derive(Default)]
pub(super) struct Tally {
    progress: Progress,
    counts: Vec<CountedRow>,
    articles: Vec<Article>,
    pub(super) titles: Titles,
    /// Where the rows of the source being read begin.
    source_start: usize,
}

impl Tally {
    pub(super) fn new(progress: &Progress) -> Self {
        Self { progress: progress.clone(), ..Self::default() }
    }

    pub(super) fn add(&mut self, count: CountedRow) {
        if self.counts.len() == self.counts.capacity() && self.counts.len() >= MANY_ROWS {
            self.make_room();
        }
        self.counts.push(count);
    }

    /// For twice the rows that the document's length foretells. Room that is never written to takes
    /// no memory, where a list that doubles leaves its former selves behind.
    #[cold]
    fn make_room(&mut self) {
        let (rows, (read, total)) = (self.counts.len(), self.progress.bytes());
        let times = total.checked_div(read).unwrap_or(0).saturating_mul(2).clamp(1, 64);
        // If it is refused, the list grows in the usual way.
        let _ = self.counts.try_reserve_exact(rows * times as usize);
    }

    pub(super) fn describe(&mut self, article: Article) {
        self.articles.push(article);
    }

    pub(super) fn end_source(&mut self, findings: &mut Findings) {
        let counts = &mut self.counts[self.source_start..];
        sort(counts);
        let mut repeats = Vec::new();
        let mut start = self.source_start;
        for reference in counts.chunk_by_mut(|a, b| a.ean == b.ean) {
            if reference.len() > 1 {
                let ranks = repeated(reference);
                if ranks.is_empty() {
                    warn_of_two_titles(reference, findings);
                }
                repeats.extend(ranks.into_iter().map(|rank| start + rank));
            }
            start += reference.len();
        }
        self.drop_repeats(&repeats, findings);
        self.source_start = self.counts.len();
    }

    /// `repeats` are in ascending order.
    fn drop_repeats(&mut self, repeats: &[usize], findings: &mut Findings) {
        let Some(first) = repeats.iter().map(|&rank| self.counts[rank]).min_by_key(|row| row.line)
        else {
            return;
        };
        let rows = repeats.len() as u64;
        findings.skip_after_all(rows, SkipReason::Repeated);
        findings
            .warn(Some(first.line.into()), RowFault::RecordRepeated { article: first.ean, rows });
        let (mut ranks, mut repeats) = (0.., repeats.iter().copied().peekable());
        self.counts.retain(|_| {
            let rank = ranks.next();
            repeats.next_if(|&repeat| Some(repeat) == rank).is_none()
        });
    }

    pub(super) fn into_inventory(mut self, findings: &mut Findings) -> Inventory {
        sort(&mut self.counts);
        let rows = self.counts.len();
        for same in self.counts.chunk_by_mut(|a, b| a.key() == b.key()) {
            let sum: i64 = same.iter().map(|count| i64::from(count.quantity)).sum();
            same[0].quantity = sum.clamp(0, limits::QUANTITY.into()) as i32;
        }
        self.counts.dedup_by_key(|count| count.key());
        let line = |CountedRow { ean, price, quantity, valid_until, .. }| StockLine {
            ean,
            price: (price > 0).then_some(Cents(price)),
            quantity: quantity.unsigned_abs(),
            valid_until: DateTime::from_timestamp_millis(valid_until),
        };
        // Collected in place: the rows and the lines are never both in memory.
        let lines: Vec<_> = self.counts.into_iter().map(line).collect();
        findings.remark(Remark::AddedUp, (rows - lines.len()) as u64);
        // By title too, so that the order of the rows changes nothing.
        self.articles.sort_unstable();
        self.articles.dedup_by_key(|article| article.ean);
        Inventory { lines, articles: self.articles, titles: self.titles }
    }
}

/// A long list is sorted half on each core.
fn sort(rows: &mut [CountedRow]) {
    let in_one_piece = |rows: &mut [CountedRow]| rows.sort_unstable_by_key(CountedRow::key);
    if rows.is_sorted_by_key(CountedRow::key) {
        return;
    }
    if rows.len() >= MANY_ROWS {
        let (low, _, high) = rows.select_nth_unstable_by_key(rows.len() / 2, CountedRow::key);
        thread::scope(|scope| {
            let _ = thread::Builder::new().spawn_scoped(scope, || in_one_piece(low));
            in_one_piece(high);
        });
    }
    // It has nothing left to do, unless the list is short or no thread could be had.
    in_one_piece(rows);
}

/// One of the two codes is mistyped.
fn warn_of_two_titles(reference: &[CountedRow], findings: &mut Findings) {
    let titled = reference.iter().filter(|count| count.title != 0);
    let Some(first) = titled.clone().min_by_key(|count| count.line) else { return };
    if let Some(other) = titled.filter(|c| c.title != first.title).min_by_key(|c| c.line) {
        let fault = RowFault::EanOnTwoTitles { article: first.ean, first_line: first.line.into() };
        findings.warn(Some(other.line.into()), fault);
    }
}

/// Sorts the rows of one article, and gives the ranks of those that only repeat a record. With no
/// identifier, rows that are the same in everything are a copy each: those of one partner count.
fn repeated(reference: &mut [CountedRow]) -> Vec<usize> {
    reference.sort_unstable_by_key(|row| (row.record(), row.kinship.partner, row.line));
    let (mut ranks, mut start) = (Vec::new(), 0);
    for record in reference.chunk_by(|a, b| a.record() == b.record()) {
        let partners =
            record.chunk_by(|a, b| a.kinship.partner.is_some() && a.kinship == b.kinship);
        let counted = partners.map(<[_]>::len).max().unwrap_or(0);
        ranks.extend(start + counted..start + record.len());
        start += record.len();
    }
    ranks
}
