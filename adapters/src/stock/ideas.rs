//! The settings that may mend the read of a stock. `advice` tries each before it is suggested.

use std::collections::{BTreeMap, BTreeSet};

use language::{Message, message};

use super::counts::{availability, holds_numbers};
use super::statuses::copies_in;
use super::tally::Tally;
use super::{StockColumns, read_one};
use crate::account::{Look, is_understood};
use crate::advice::{ALTERNATIVES, Advised, Idea};
use crate::cell::{code, number};
use crate::fault::{
    CellFault, CodeError, ColumnFault, DateError, ExportFault, Fault, NumberError, as_setting,
};
use crate::profile::ExportKind;
use crate::source::Setback;
use crate::table::{Columns, Sample};
use crate::vocabulary::stocks;
use crate::{ColumnRef, DecimalMark, Findings, Input, Occasion, SkipReason, StockMapping};

/// More words than this are not those of an availability.
const WORDS: usize = 12;

type Ideas = Vec<Idea<StockMapping>>;

impl Advised for StockMapping {
    fn rehearse(
        input: &Input<Self>,
        findings: &mut Findings,
        occasion: &Occasion,
    ) -> Result<Message, Box<Setback>> {
        let mut tally = Tally::default();
        read_one(input, &mut tally, findings, occasion)?;
        let lines = tally.into_inventory(findings).lines;
        let in_stock = lines.iter().filter(|line| line.quantity > 0);
        let example = in_stock.clone().next().map(|line| {
            message!(
                "advice_stock_line",
                ean = line.ean,
                copies = line.quantity,
                price = line.price
            )
        });
        let references = lines.chunk_by(|a, b| a.ean == b.ean).count();
        let copies: u64 = in_stock.map(|line| u64::from(line.quantity)).sum();
        Ok(message!("advice_gives_stock", references, copies, example))
    }

    fn ideas(&self, setback: &Setback, findings: &Findings) -> Ideas {
        let seen =
            Seen { columns: &setback.glimpse.columns, sample: Sample(&setback.glimpse.sample) };
        if let Some((key, candidates)) = setback.tie() {
            return seen.columns_for(key, candidates);
        }
        match &setback.failure.fault {
            Fault::Column(fault) => match **fault {
                ColumnFault::NoEanColumn { .. } => seen.other_codes(None),
                ColumnFault::NoQuantityColumn { .. } => seen.other_counts(None),
                _ => Vec::new(),
            },
            Fault::Export(fault) => match &**fault {
                ExportFault::MostRowsRejected { first: Some(Fault::Cell(first)), .. }
                | ExportFault::UntrustedDates { first: Fault::Cell(first) } => {
                    seen.mending(first, self)
                }
                ExportFault::NoArticleInExport => including(findings),
                _ => Vec::new(),
            },
            _ => Vec::new(),
        }
    }
}

fn including(findings: &Findings) -> Ideas {
    let drafts =
        Idea::<StockMapping>::new("include_drafts = true", |all| all.mapping.include_drafts = true);
    let used = Idea::<StockMapping>::new("include_second_hand = true", |all| {
        all.mapping.include_second_hand = true
    });
    let ideas = [(SkipReason::DraftOrArchived, drafts), (SkipReason::SecondHand, used)].into_iter();
    ideas
        .filter(|(reason, _)| findings.skipped.contains_key(reason))
        .map(|(_, idea)| idea)
        .collect()
}

/// What the failed read saw.
struct Seen<'a> {
    columns: &'a Columns,
    sample: Sample<'a>,
}

impl Seen<'_> {
    fn mending(&self, first: &CellFault, mapping: &StockMapping) -> Ideas {
        match first {
            CellFault::BadEan { error: CodeError::CheckDigit, cell } => {
                let waiver = Idea::<StockMapping>::new("check_digit = false", |all| {
                    all.mapping.check_digit = false
                });
                self.other_codes(Some(cell.index())).into_iter().chain([waiver]).collect()
            }
            CellFault::BadEan { cell, .. } => self.other_codes(Some(cell.index())),
            CellFault::BadQuantity { error: NumberError::Ambiguous, cell, .. }
            | CellFault::BadPrice { error: NumberError::Ambiguous, cell, .. } => {
                let mark = if cell.text.as_str().contains(',') {
                    DecimalMark::Comma
                } else {
                    DecimalMark::Point
                };
                let written = format!("decimal = \"{}\"", mark.sign());
                vec![Idea::<StockMapping>::new(written, move |all| {
                    all.mapping.decimal = Some(mark)
                })]
            }
            CellFault::BadQuantity { cell, .. } => self
                .words_of(cell.index())
                .map_or_else(|| self.other_counts(Some(cell.index())), |idea| vec![idea]),
            CellFault::EmptyQuantity { cell, .. } => self.other_counts(Some(cell.index())),
            CellFault::BadValidUntil { error: DateError::Swapped, .. } => {
                let order = mapping.dates.order.other();
                vec![Idea::<StockMapping>::new(order.as_setting(), move |all| {
                    all.mapping.dates.order = order
                })]
            }
            _ => Vec::new(),
        }
    }

    fn columns_for(&self, key: &str, candidates: Vec<usize>) -> Ideas {
        let member: fn(&mut StockColumns) -> &mut ColumnRef = match key {
            "ean" => |columns| &mut columns.ean,
            "quantity" => |columns| &mut columns.quantity,
            "price" => |columns| &mut columns.price,
            "valid_until" => |columns| &mut columns.valid_until,
            _ => return Vec::new(),
        };
        let idea = |index| {
            Idea::column(key, self.columns.reference(index), move |all: &mut StockMapping, to| {
                *member(&mut all.columns) = to
            })
        };
        candidates.into_iter().take(ALTERNATIVES).map(idea).collect()
    }

    fn all_but(&self, tried: Option<usize>) -> impl Iterator<Item = usize> {
        let own = self.columns.such_that(|column| !column.nesting.is_shared);
        own.into_iter().filter(move |&index| Some(index) != tried)
    }

    fn other_codes(&self, tried: Option<usize>) -> Ideas {
        let is_a_book = |cell: &str| code::is_valid(cell) && code::begins_as_a_book(cell);
        self.columns_for(
            "ean",
            self.all_but(tried).filter(|&index| self.sample.any(index, is_a_book)).collect(),
        )
    }

    /// Another column if one may be a count; or else the file's words, or one copy of each.
    fn other_counts(&self, tried: Option<usize>) -> Ideas {
        let (fields, columns) = (stocks(), self.columns);
        let known = [
            &fields.record_id,
            &fields.own_reference,
            &fields.price,
            &fields.status,
            &fields.in_stock,
            &fields.minor_unit,
            &fields.committed,
        ];
        let known: BTreeSet<_> = known.into_iter().flat_map(|field| columns.each(field)).collect();
        let may_count = |&index: &usize| {
            let is_plain = |cell: &str| number::count(cell, None).is_ok_and(|count| count < 1900);
            !known.contains(&index)
                && !fields.place.names.has_any(&columns.0[index].words())
                && !is_understood(&columns.0[index], ExportKind::Stocks)
                && self.sample.all(index, is_plain)
        };
        let look = |index: &usize| Look::by_name(&columns.0[*index], ExportKind::Stocks);
        let (mut counts, others): (Vec<_>, Vec<_>) = self
            .all_but(tried)
            .filter(may_count)
            .partition(|index| look(index) == Some(Look::Count));
        let words = availability(columns).filter(|&index| !holds_numbers(self.sample, index));
        let words = words.and_then(|index| self.words_of(index)).filter(|_| tried.is_none());
        if counts.is_empty() && words.is_none() && tried.is_none() {
            counts = others.into_iter().filter(|index| look(index).is_none()).collect();
        }
        let one_each = Idea::<StockMapping>::new("fixed_quantity = 1", |all| {
            all.mapping.fixed_quantity = Some(1)
        });
        // Where some rows are counted, one copy of each would sell those that are counted at 0.
        let is_uncounted = counts.is_empty()
            && tried.is_none_or(|index| {
                !self.sample.any(index, |cell| cell == "0") || availability(columns).is_some()
            });
        let one_each = Some(one_each).filter(|_| is_uncounted);
        self.columns_for("quantity", counts).into_iter().chain(words).chain(one_each).collect()
    }

    /// A word that is not known is worth no copy.
    fn words_of(&self, column: usize) -> Option<Idea<StockMapping>> {
        let cells = self.sample.distinct(column, usize::MAX).into_iter();
        let words = cells.filter(|cell| number::count(cell, None).is_err());
        let words: BTreeMap<_, _> =
            words.map(|word| (word.to_owned(), copies_in(word).unwrap_or(0))).collect();
        if !(1..=WORDS).contains(&words.len()) {
            return None;
        }
        let entries: Vec<_> =
            words.iter().map(|(word, copies)| format!("{} = {copies}", as_setting(word))).collect();
        let written = format!("quantity_words = {{ {} }}", entries.join(", "));
        Some(Idea::<StockMapping>::new(written, move |all| {
            all.mapping.quantity_words = words.clone()
        }))
    }
}
