//! One suite, which each engine must pass.

use chrono::TimeDelta;
use serde_json::{Value, json};
use sqlx::{AssertSqlSafe, Connection, Executor, PgConnection};
use tempfile::TempDir;

use super::*;
use crate::clock::{Clock, at};
use crate::snapshot::{Cause, Number};
use crate::testing::SIRET;
use crate::venue::{FeedId, FeedKind, Siret};

macro_rules! on_both_engines {
    ($($test:ident),* $(,)?) => {
        mod sqlite {
            $(#[tokio::test]
            async fn $test() {
                let folder = tempfile::TempDir::new().unwrap();
                super::$test(super::Location::Folder(folder.path().into())).await;
            })*
        }

        mod postgres {
            $(#[tokio::test]
            #[ignore = "needs PostgreSQL"]
            async fn $test() {
                super::$test(super::new_database(stringify!($test)).await).await;
            })*
        }
    };
}

on_both_engines![
    of_two_writers_that_saw_the_same_revision_one_wins,
    a_snapshot_is_dated_after_it_is_committed,
    seven_snapshots_are_kept_and_upkeep_evicts_none,
    a_held_read_stays_until_it_is_discarded,
    a_hundred_reads_are_kept_and_one_report,
    a_damaged_body_is_an_error,
    a_long_body_is_whole_or_an_error_and_leaves_nothing_behind,
    of_two_long_bodies_at_once_the_winners_is_whole,
    records_come_in_order_and_no_update_is_lost,
    a_lock_has_one_holder,
    processes_share_one_budget_of_requests,
    a_commit_rings_the_others_bell,
    a_copy_there_and_back_is_whole,
];

async fn new_database(test: &str) -> Location {
    let server = std::env::var("TEST_POSTGRES").expect("run this under scripts/with-services");
    let name = format!("store_{}_{test}", std::process::id());
    let mut admin = PgConnection::connect(&format!("{server}/postgres")).await.unwrap();
    let name = &name[..name.len().min(63)];
    admin.execute(AssertSqlSafe(format!("CREATE DATABASE {name}"))).await.unwrap();
    Location::postgres(&format!("{server}/{name}")).unwrap()
}

/// As two processes would have it, started at the same instant.
async fn two(location: &Location) -> (Store, Store) {
    tokio::try_join!(Store::open(location), Store::open(location)).unwrap()
}

fn feed() -> FeedId {
    FeedId { siret: Siret::from_exact(SIRET).unwrap(), kind: FeedKind::Stocks }
}

fn write(state: u32) -> FeedWrite {
    FeedWrite {
        state: state.to_string(),
        snapshot: None,
        held: HeldWrite::Keep,
        read: None,
        notices: Vec::new(),
    }
}

/// Its body is its number. With a `base`, it is upkeep.
fn snapshot(number: u8, base: Option<u32>) -> FeedWrite {
    let snapshot = NewSnapshot {
        number: Number(number.into()),
        cause: base.map_or(Cause::Read, |_| Cause::Booking),
        summary: language::Say::message("l'été"),
        base: base.map(Number),
        body: vec![number],
    };
    FeedWrite { snapshot: Some(snapshot), ..write(number.into()) }
}

fn read(number: u32) -> FeedWrite {
    let read = NewRead { number, record: number.to_string(), report: number.to_string() };
    FeedWrite { read: Some(read), ..write(0) }
}

async fn commit(store: &Store, write: FeedWrite) {
    let (revision, _) = store.head(feed()).await.unwrap();
    assert!(store.commit(feed(), revision, write).await.unwrap());
}

async fn load(store: &Store) -> feeds::StoredFeed<u32> {
    store.load(feed(), None).await.unwrap()
}

async fn kept(store: &Store) -> Vec<u32> {
    store.snapshots(feed()).await.unwrap().iter().map(|entry| entry.number.0).collect()
}

async fn of_two_writers_that_saw_the_same_revision_one_wins(location: Location) {
    let (one, other) = two(&location).await;
    for round in 0..5 {
        let seen = load(&one).await.revision;
        let (first, second) = tokio::try_join!(
            one.commit(feed(), seen, snapshot(2 * round + 1, None)),
            other.commit(feed(), seen, snapshot(2 * round + 2, None))
        )
        .unwrap();
        assert_ne!(first, second);
        let (winner, stored) = (2 * round + if first { 1 } else { 2 }, load(&other).await);
        assert_eq!((stored.state, stored.body.unwrap().whole), (winner.into(), vec![winner]));
    }
    assert_eq!(kept(&one).await.len(), 5);
}

async fn a_snapshot_is_dated_after_it_is_committed(location: Location) {
    let (store, other) = two(&location).await;
    let [early, late] = ["2031-03-14T02:00:00.123Z", "2031-03-14T03:00:00Z"].map(at);
    let dates = async || {
        load(&other).await.timeline.0.into_iter().map(|(_, date)| date).collect::<Vec<_>>()
    };
    for number in 1..=3 {
        commit(&store, snapshot(number, None)).await;
    }
    store.date(feed(), Number(2), early).await.unwrap();
    store.date(feed(), Number(2), late).await.unwrap();
    assert_eq!(dates().await, [Some(early), Some(early), None]);
    store.postdate(feed(), Number(1), late).await.unwrap();
    assert_eq!(dates().await, [Some(early), Some(late), None]);
}

async fn seven_snapshots_are_kept_and_upkeep_evicts_none(location: Location) {
    let store = Store::open(&location).await.unwrap();
    for number in 1..=20 {
        commit(&store, snapshot(number, (number > 9).then_some(9))).await;
    }
    assert_eq!(kept(&store).await, [20, 9, 8, 7, 6, 5, 4, 3]);
    let Body { whole, changes } = load(&store).await.body.unwrap();
    assert_eq!((whole, changes), (vec![9], Some(vec![20])));
    assert!(store.snapshot(feed(), Number(2)).await.unwrap().is_none());
}

async fn a_held_read_stays_until_it_is_discarded(location: Location) {
    let store = Store::open(&location).await.unwrap();
    for (held, expected) in [
        (HeldWrite::Replace(vec![1]), Some(vec![1])),
        (HeldWrite::Replace(vec![0, 255]), Some(vec![0, 255])),
        (HeldWrite::Keep, Some(vec![0, 255])),
        (HeldWrite::Discard, None),
    ] {
        commit(&store, FeedWrite { held, ..write(0) }).await;
        assert_eq!(store.held(feed()).await.unwrap().map(|body| body.whole), expected);
    }
}

async fn a_hundred_reads_are_kept_and_one_report(location: Location) {
    let store = Store::open(&location).await.unwrap();
    for number in 1..=103 {
        commit(&store, read(number)).await;
    }
    assert_eq!(store.reads::<u32>(feed()).await.unwrap(), Vec::from_iter(4..=103));
    assert_eq!(store.last_report(feed()).await.unwrap(), Some(103));
}

async fn a_damaged_body_is_an_error(location: Location) {
    let store = Store::open(&location).await.unwrap();
    commit(&store, snapshot(1, None)).await;
    commit(&store, snapshot(2, Some(1))).await;
    for damage in [
        "UPDATE bodies SET checksum = 0 WHERE number = 1",
        "DELETE FROM bodies WHERE number = 1",
        "DELETE FROM bodies",
    ] {
        store.writer.execute(damage).await.unwrap();
        assert!(
            matches!(store.load::<u32>(feed(), None).await, Err(Error::Damaged { .. })),
            "{damage}"
        );
    }
}

fn held(length: usize) -> (Vec<u8>, FeedWrite) {
    let mut body = vec![0; length];
    fastrand::Rng::with_seed(1).fill(&mut body);
    (body.clone(), FeedWrite { held: HeldWrite::Replace(body), ..write(0) })
}

async fn a_long_body_is_whole_or_an_error_and_leaves_nothing_behind(location: Location) {
    let store = Store::open(&location).await.unwrap();
    for length in [3 << 20, 0, 1 << 20, (1 << 20) + 1] {
        let (body, write) = held(length);
        commit(&store, write).await;
        assert!(store.held(feed()).await.unwrap().unwrap().whole == body, "{length}");
    }
    for damage in [
        "UPDATE body_parts SET checksum = 0",
        "DELETE FROM body_parts WHERE part = 2",
        "UPDATE bodies SET parts = 9000000000000000000",
    ] {
        commit(&store, held(3 << 20).1).await;
        store.writer.execute(damage).await.unwrap();
        assert!(matches!(store.held(feed()).await, Err(Error::Damaged { .. })), "{damage}");
    }

    commit(&store, FeedWrite { held: HeldWrite::Discard, ..write(0) }).await;
    commit(&store, long_snapshot(1, 0)).await;
    assert_eq!(parts(&store).await, 2);
    for number in 2..=9 {
        commit(&store, snapshot(number, None)).await;
    }
    assert_eq!(parts(&store).await, 0);
}

/// In three parts.
fn long_snapshot(number: u8, byte: u8) -> FeedWrite {
    let mut write = snapshot(number, None);
    write.snapshot.as_mut().unwrap().body = vec![byte; 3 << 20];
    write
}

async fn parts(store: &Store) -> i64 {
    sqlx::query_scalar("SELECT count(*) FROM body_parts").fetch_one(&store.readers).await.unwrap()
}

async fn of_two_long_bodies_at_once_the_winners_is_whole(location: Location) {
    let (one, other) = two(&location).await;
    for number in 1..=4 {
        let seen = load(&one).await.revision;
        let (first, second) = tokio::try_join!(
            one.commit(feed(), seen, long_snapshot(number, 1)),
            other.commit(feed(), seen, long_snapshot(number, 2))
        )
        .unwrap();
        assert_ne!(first, second);
        assert!(load(&one).await.body.unwrap().whole == vec![if first { 1 } else { 2 }; 3 << 20]);
        assert_eq!(parts(&one).await, 2 * i64::from(number));
    }
}

async fn records_come_in_order_and_no_update_is_lost(location: Location) {
    let (one, other) = two(&location).await;
    let add = async |store: &Store| {
        for _ in 0..20 {
            let add_one = |count: &mut u32| {
                *count += 1;
                Vec::new()
            };
            store.update("scope", "a", add_one).await.unwrap();
        }
    };
    tokio::join!(add(&one), add(&other));
    for key in ["é", "B", "'; --", "gone"] {
        one.put("scope", key, &1).await.unwrap();
    }
    one.remove("scope", "gone").await.unwrap();
    let expected = [("'; --", 1), ("B", 1), ("a", 40), ("é", 1)].map(|(key, n)| (key.into(), n));
    assert_eq!(other.records::<u32>("scope").await.unwrap(), expected);

    one.replace_scope("scope", "only", vec![0]).await.unwrap();
    assert_eq!(other.raw_records("scope").await.unwrap(), [("only".into(), vec![0])]);
}

async fn a_lock_has_one_holder(location: Location) {
    let (one, other) = two(&location).await;
    let lock = one.lock("push/a").await.unwrap();
    for store in [&one, &other] {
        assert!(store.try_lock("push/a").await.unwrap().is_none());
    }
    assert!(other.try_lock("push/b").await.unwrap().is_some());
    drop(lock);
    let _lock = other.lock("push/a").await.unwrap();
    assert!(one.try_lock("push/a").await.unwrap().is_none());
}

async fn processes_share_one_budget_of_requests(location: Location) {
    let (one, other) = two(&location).await;
    let (now, minute) = (at("2031-03-14T02:00:00Z"), TimeDelta::minutes(1));
    let granted = async |store: &Store, now| {
        let mut granted = 0;
        while store.spend_request("a", now, minute, 15).await.unwrap().is_none() {
            granted += 1;
        }
        granted
    };
    // Then a minute later, then with the clock set back.
    for now in [now, now + minute, now - minute * 60] {
        let (first, second) = tokio::join!(granted(&one, now), granted(&other, now));
        assert_eq!(first + second, 15);
        assert_eq!(one.spend_request("a", now, minute, 15).await.unwrap(), Some(now + minute));
        assert_eq!(one.spend_request("b", now, minute, 15).await.unwrap(), None);
    }
}

async fn a_commit_rings_the_others_bell(location: Location) {
    let (one, other) = two(&location).await;
    let (mut bell, clock) = (other.bell(), Clock::stopped_at(Time::UNIX_EPOCH));
    bell.rung(&clock).await;
    let before = other.pulse().await.unwrap();
    commit(&one, write(1)).await;
    assert!(bell.rung(&clock).await, "it gave up waiting");
    assert_ne!(other.pulse().await.unwrap(), before);
}

/// Every row of every table that the migrations make, as SQLite has them.
async fn dump(store: &Store) -> Value {
    let texts = async |sql: String| -> Vec<String> {
        sqlx::query_scalar(AssertSqlSafe(sql)).fetch_all(&store.readers).await.unwrap()
    };
    let mut all = json!({});
    let tables = "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE '%sqlx%'";
    for table in texts(tables.into()).await {
        let columns =
            texts(format!("SELECT 'quote(' || name || ')' FROM pragma_table_info('{table}')"))
                .await;
        let rows = texts(format!("SELECT {} FROM {table} ORDER BY 1", columns.join(" || "))).await;
        assert!(!rows.is_empty(), "this test leaves {table} empty");
        all[table] = rows.into();
    }
    all
}

async fn a_copy_there_and_back_is_whole(location: Location) {
    let folders = [(); 2].map(|()| TempDir::new().unwrap());
    let open = async |folder: &TempDir| Store::open(&Location::Folder(folder.path().into())).await;
    let (first, last) = tokio::try_join!(open(&folders[0]), open(&folders[1])).unwrap();
    let now = at("2031-03-14T02:00:00Z");
    for write in [snapshot(1, None), snapshot(2, Some(1)), read(1), read(2), held(2 << 20).1] {
        commit(&first, write).await;
    }
    first.date(feed(), Number(1), now).await.unwrap();
    first.record_pull(feed(), now).await.unwrap();
    first.put_raw("scope", "clé", vec![0, 255]).await.unwrap();
    let upload = Upload { file: tempfile::tempfile().unwrap().into(), arrived: now, restores: 1 };
    first.keep_upload("inbox", upload).await.unwrap();
    let ticket = sqlx::query("INSERT INTO tickets VALUES ('BCDE', 'venue', 7, '{}')");
    ticket.execute(&first.writer).await.unwrap();
    for _ in 0..2 {
        first.spend_request("a", now, TimeDelta::minutes(1), 9).await.unwrap();
    }

    let between = Store::open(&location).await.unwrap();
    assert_eq!(first.copy_to(&between).await.unwrap(), 1);
    assert!(first.copy_to(&between).await.is_err());
    between.copy_to(&last).await.unwrap();
    assert_eq!(dump(&last).await, dump(&first).await);
}
