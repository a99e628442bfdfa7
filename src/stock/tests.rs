use adapters::{Cents, Ean, Inventory, StockLine};

use super::*;
use crate::clock::at;
use crate::snapshot::{Hold, Item, Number, Stored};

const NOON: &str = "2031-03-14T12:00:00Z";

fn ean(n: u64) -> Ean {
    Ean::with_check_digit(978_200_000_000 + n)
}

/// Price 0 is no price.
fn line(n: u64, cents: u32, quantity: u32) -> StockLine {
    StockLine {
        ean: ean(n),
        price: (cents > 0).then_some(Cents(cents)),
        quantity,
        valid_until: None,
    }
}

fn step(number: u32, hours_later: i64) -> Step<'static> {
    let now = at(NOON) + TimeDelta::hours(hours_later);
    let zeroing = Some(at(NOON) + TimeDelta::hours(48));
    Step { number: Number(number), zeroing, ..Step::first(now) }
}

fn counted(lines: &[StockLine]) -> Stocktake {
    Stocktake::of(Inventory { lines: lines.to_vec(), ..Inventory::default() }, 0, at(NOON))
}

/// The shelf after each of these readings in turn.
fn shelf(readings: &[&[StockLine]]) -> Shelf {
    (1..).zip(readings).fold(Shelf::default(), |shelf, (number, reading)| {
        Stocks::default().accept(&shelf, &counted(reading), step(number, 0)).unwrap()
    })
}

/// `(book, cents, available)` for each line of a page.
fn page(shelf: &Shelf, since: Option<u32>, start: Start, limit: usize) -> Vec<(u64, u32, u32)> {
    let book = |line: &Line| (0..).find(|&n| ean(n) == line.ean).unwrap();
    let page = shelf.page(since.map(Number), start, limit);
    page.lines().map(|l| (book(&l), l.price().map_or(0, |price| price.0), l.available)).collect()
}

fn all(shelf: &Shelf, since: Option<u32>) -> Vec<(u64, u32, u32)> {
    page(shelf, since, Start::Offset(0), 1000)
}

#[test]
fn a_read_that_changes_nothing_makes_no_snapshot() {
    let reading = vec![line(1, 500, 2)];
    assert!(
        Stocks::default().accept(&shelf(&[&reading]), &counted(&reading), step(2, 1)).is_none()
    );
}

#[test]
fn a_removed_reference_is_a_change_at_its_last_price() {
    let shelf = shelf(&[&[line(1, 500, 2), line(1, 900, 0), line(2, 700, 1)], &[line(2, 700, 1)]]);
    assert_eq!(all(&shelf, None), [(2, 700, 1)]);
    assert_eq!(all(&shelf, Some(1)), [(1, 500, 0)]);
    assert_eq!(all(&shelf, Some(2)), []);
}

#[test]
fn a_reference_that_loses_its_price_is_zeroed_for_clients_that_need_one() {
    let shelf = shelf(&[&[line(1, 500, 2)], &[line(1, 0, 1)]]);
    assert_eq!(all(&shelf, None), [(1, 0, 1)]);
    assert_eq!(all(&shelf, Some(1)), [(1, 500, 0), (1, 0, 1)]);
}

#[test]
fn prices_go_sold_out_first_and_all_together() {
    let prices = |n| [line(1, 500, n), line(1, 700, 1), line(1, 900, 0), line(2, 100, 1)];
    assert_eq!(
        all(&shelf(&[&prices(1), &prices(2)]), Some(1)),
        [(1, 900, 0), (1, 500, 2), (1, 700, 1)]
    );
}

#[test]
fn a_page_never_splits_a_reference() {
    let shelf =
        shelf(&[&[line(1, 1, 1), line(2, 1, 1), line(2, 2, 1), line(2, 3, 1), line(3, 1, 1)]]);
    let second = [(2, 1, 1), (2, 2, 1), (2, 3, 1)];
    assert_eq!(page(&shelf, None, Start::Offset(0), 3), [(1, 1, 1)]);
    assert_eq!(page(&shelf, None, Start::After(ean(1)), 2), second);
    assert_eq!(page(&shelf, None, Start::Offset(2), 3), second);
    assert_eq!(page(&shelf, None, Start::After(ean(3)), 3), []);
    assert_eq!(page(&shelf, None, Start::Offset(usize::MAX), 3), []);
}

#[test]
fn the_guard_needs_both_the_share_and_the_count() {
    let books = |count| (0..count).map(|n| line(n, 500, 1)).collect::<Vec<_>>();
    let is_held = |before, after| {
        Stocks::default()
            .objection(&shelf(&[&books(before)]), &counted(&books(after)), at(NOON))
            .is_some()
    };
    assert!(!is_held(100, 70));
    assert!(is_held(100, 69));
    assert!(!is_held(20, 1));
    assert!(is_held(21, 1));
}

#[test]
fn zeroing_keeps_the_last_count_for_the_guard_and_survives_a_rollback() {
    let stocks = Stocks::default();
    let reading: Vec<_> = (0..30).map(|n| line(n, 500, 1)).collect();
    let first = shelf(&[&reading]);
    assert_eq!(stocks.upkeep_due(&first, step(2, 0)), Some(step(2, 48).now));

    let (cause, zeroed) = stocks.upkeep(&first, step(2, 48)).unwrap();
    assert_eq!(cause, Cause::Zeroing);
    assert_eq!(all(&zeroed, Some(1)), (0..30).map(|n| (n, 500, 0)).collect::<Vec<_>>());
    assert_eq!(stocks.upkeep_due(&zeroed, step(3, 49)), None);
    assert!(stocks.objection(&zeroed, &counted(&reading[..5]), step(3, 49).now).is_some());
    assert!(stocks.restore(&zeroed, &first, step(3, 0)).is_none());
}

#[test]
fn the_end_of_validity_is_a_change() {
    let ending = StockLine { valid_until: Some(step(0, 5).now), ..line(1, 500, 2) };
    let first = shelf(&[&[ending, line(2, 700, 1)]]);
    assert_eq!(Stocks::default().upkeep_due(&first, step(2, 0)), ending.valid_until);
    let (cause, ended) = Stocks::default().upkeep(&first, step(2, 5)).unwrap();
    assert_eq!((cause, all(&ended, Some(1))), (Cause::Expiry, vec![(1, 500, 0)]));
}

#[test]
fn a_hold_is_stored_as_a_few_bytes_over_the_last_read() {
    let reading: Vec<_> = (0..1000).flat_map(|n| [line(n, 500, 2), line(n, 900, 1)]).collect();
    let holds =
        [Hold { item: Item::Product(ean(7)), quantity: 2, collected_at: None, booked_at: None }];
    let (_, held) = Stocks::default()
        .upkeep(&shelf(&[&reading]), Step { holds: &holds, ..step(2, 1) })
        .unwrap();
    assert_eq!(all(&held, Some(1)), [(7, 900, 0), (7, 500, 1)]);
    let stored = held.encode_since(Number(1)).unwrap();
    assert!(stored.len() < 50);
    assert_eq!(shelf(&[&reading]).overlay(&stored).unwrap().lines, held.lines);
}

#[test]
fn stored_bytes_keep_their_meaning() {
    let ending = StockLine { valid_until: Some(step(0, 5).now), ..line(2, 0, 300) };
    let shelf = shelf(&[&[line(1, 1890, 3)], &[ending]]);
    let stored =
        "010000028db88ae5d89c02e20e00ffffffff0f000294b88ae5d89c0200ffa5cbf1ca8fffffff01ac02ac0202";
    let hex: String = shelf.encode().unwrap().iter().map(|byte| format!("{byte:02x}")).collect();
    assert_eq!(hex, stored);
    assert_eq!(Shelf::decode(&shelf.encode().unwrap()).unwrap().lines, shelf.lines);
    let held = Stocktake::decode(&counted(&[ending]).encode().unwrap()).unwrap();
    assert_eq!(held.lines.at(0).counted(), Some(ending));
}
