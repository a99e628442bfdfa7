//! Feeds, their snapshots and their reads.

use std::collections::HashMap;

use language::{Message, Say};
use serde::Serialize;
use serde::de::DeserializeOwned;
use sqlx::{AnyConnection, query, query_as, query_scalar};

use super::bodies::{Batch, Body, body};
use super::{Error, Result, Store, json, parse, records, time};
use crate::alert::Notice;
use crate::clock::Time;
use crate::snapshot::{Cause, Number, Timeline};
use crate::venue::FeedId;

/// Snapshots kept whole, beside the current one. Those made by upkeep do not count.
const BODIES_KEPT: i64 = 7;
/// A client further behind than this many snapshots is sent everything.
const DATES_KEPT: i64 = 1000;
const READS_KEPT: i64 = 100;
const HELD: Number = Number(0);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Revision(i64);

/// A feed as it stood at one instant.
#[derive(Default)]
pub(crate) struct StoredFeed<S> {
    pub(crate) revision: Revision,
    pub(crate) state: S,
    pub(crate) timeline: Timeline,
    /// The current snapshot, unless the caller has it already.
    pub(crate) body: Option<Body>,
}

/// Everything that one transaction writes to a feed.
pub(crate) struct FeedWrite {
    pub(crate) state: String,
    pub(crate) snapshot: Option<NewSnapshot>,
    pub(crate) held: HeldWrite,
    pub(crate) read: Option<NewRead>,
    pub(crate) notices: Vec<Notice>,
}

pub(crate) struct NewSnapshot {
    pub(crate) number: Number,
    pub(crate) cause: Cause,
    pub(crate) summary: Message,
    /// If set, `body` has only what has changed since that snapshot.
    pub(crate) base: Option<Number>,
    pub(crate) body: Vec<u8>,
}

#[derive(Default)]
pub(crate) enum HeldWrite {
    #[default]
    Keep,
    Discard,
    Replace(Vec<u8>),
}

pub(crate) struct NewRead {
    pub(crate) number: u32,
    pub(crate) record: String,
    pub(crate) report: String,
}

/// A snapshot that is still kept whole.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct SnapshotEntry {
    pub(crate) number: Number,
    pub(crate) cause: Cause,
    pub(crate) summary: Message,
    pub(crate) published_at: Option<Time>,
}

impl Store {
    /// The feed's revision and its last pull: what a request checks before it trusts memory.
    pub(crate) async fn head(&self, feed: FeedId) -> Result<(Revision, Option<Time>)> {
        let row = query_as("SELECT revision, pulled_at FROM feeds WHERE feed = $1")
            .bind(feed.to_string())
            .fetch_optional(&self.readers);
        let (revision, pulled_at) = self.promptly(row).await?.unwrap_or_default();
        Ok((Revision(revision), time(pulled_at)))
    }

    /// The revision of every feed, by name.
    pub(crate) async fn revisions(&self) -> Result<HashMap<String, Revision>> {
        let all: Vec<(String, i64)> =
            query_as("SELECT feed, revision FROM feeds").fetch_all(&self.readers).await?;
        Ok(all.into_iter().map(|(feed, revision)| (feed, Revision(revision))).collect())
    }

    /// Moves on whenever any feed's revision does.
    pub(crate) async fn pulse(&self) -> Result<i64> {
        Ok(query_scalar("SELECT CAST(coalesce(sum(revision), 0) AS BIGINT) FROM feeds")
            .fetch_one(&self.readers)
            .await?)
    }

    pub(crate) async fn load<S: DeserializeOwned + Default>(
        &self,
        feed: FeedId,
        in_memory: Option<Number>,
    ) -> Result<StoredFeed<S>> {
        let mut tx = self.begin_read().await?;
        let row: Option<(i64, String)> =
            query_as("SELECT revision, state FROM feeds WHERE feed = $1")
                .bind(feed.to_string())
                .fetch_optional(&mut *tx)
                .await?;
        let Some((revision, state)) = row else { return Ok(StoredFeed::default()) };
        let dates: Vec<(i64, Option<i64>)> =
            query_as("SELECT number, visible_at FROM snapshots WHERE feed = $1 ORDER BY number")
                .bind(feed.to_string())
                .fetch_all(&mut *tx)
                .await?;
        let dated = |(number, date)| Ok((numbered(feed, number)?, time(date)));
        let timeline = Timeline(dates.into_iter().map(dated).collect::<Result<_>>()?);
        let body = match timeline.current().filter(|&number| Some(number) != in_memory) {
            Some(number) => {
                Some(body(&mut tx, feed, number).await?.ok_or_else(|| Error::damaged(feed))?)
            }
            None => None,
        };
        tx.commit().await?;
        let state = parse(feed, state)?;
        Ok(StoredFeed { revision: Revision(revision), state, timeline, body })
    }

    pub(crate) async fn snapshot(&self, feed: FeedId, number: Number) -> Result<Option<Body>> {
        if number == HELD { Ok(None) } else { self.body(feed, number).await }
    }

    pub(crate) async fn held(&self, feed: FeedId) -> Result<Option<Body>> {
        self.body(feed, HELD).await
    }

    async fn body(&self, feed: FeedId, number: Number) -> Result<Option<Body>> {
        let mut tx = self.begin_read().await?;
        let body = body(&mut tx, feed, number).await?;
        tx.commit().await?;
        Ok(body)
    }

    /// The snapshots that are kept whole, newest first.
    pub(crate) async fn snapshots(&self, feed: FeedId) -> Result<Vec<SnapshotEntry>> {
        let rows: Vec<(i64, String, String, Option<i64>)> = query_as(
            "SELECT number, cause, summary, visible_at FROM snapshots JOIN bodies USING (feed, number)
             WHERE feed = $1 ORDER BY number DESC",
        )
        .bind(feed.to_string())
        .fetch_all(&self.readers)
        .await?;
        let entry = |(number, cause, summary, date): (i64, String, String, _)| {
            // Format 1 stored a sentence.
            let summary = serde_json::from_str(&summary).unwrap_or_else(|_| summary.message());
            let (number, cause) = (numbered(feed, number)?, parse(feed, cause)?);
            Ok(SnapshotEntry { number, cause, summary, published_at: time(date) })
        };
        rows.into_iter().map(entry).collect()
    }

    pub(crate) async fn reads<R: DeserializeOwned>(&self, feed: FeedId) -> Result<Vec<R>> {
        let select = query_scalar("SELECT record FROM reads WHERE feed = $1 ORDER BY number");
        let records: Vec<String> = select.bind(feed.to_string()).fetch_all(&self.readers).await?;
        records.iter().map(|record| parse(feed, record)).collect()
    }

    pub(crate) async fn last_report<R: DeserializeOwned>(&self, feed: FeedId) -> Result<Option<R>> {
        let report: Option<String> =
            query_scalar("SELECT report FROM reads WHERE feed = $1 AND report IS NOT NULL")
                .bind(feed.to_string())
                .fetch_optional(&self.readers)
                .await?;
        report.map(|report| parse(feed, report)).transpose()
    }

    /// Writes all of `write`, or nothing if the feed has moved on from `seen`: then false.
    pub(crate) async fn commit(
        &self,
        feed: FeedId,
        seen: Revision,
        write: FeedWrite,
    ) -> Result<bool> {
        let mut batch = Batch::new(self, feed, seen.0)?;
        let outcome = self.commit_batch(&mut batch, write).await;
        if !matches!(outcome, Ok(true)) {
            batch.give_up().await;
        }
        outcome
    }

    async fn commit_batch(&self, batch: &mut Batch<'_>, write: FeedWrite) -> Result<bool> {
        if let Some(snapshot) = &write.snapshot {
            batch.store_ahead(snapshot.number, &snapshot.body).await?;
        }
        if let HeldWrite::Replace(reading) = &write.held {
            batch.store_ahead(HELD, reading).await?;
        }
        let name = &batch.feed;
        let mut tx = self.begin_write(name).await?;
        let updated = query(
            "INSERT INTO feeds (feed, revision, state) VALUES ($1, $2 + 1, $3)
             ON CONFLICT (feed) DO UPDATE SET revision = $2 + 1, state = $3 WHERE feeds.revision = $2",
        );
        if updated
            .bind(name)
            .bind(batch.revision)
            .bind(write.state)
            .execute(&mut *tx)
            .await?
            .rows_affected()
            == 0
        {
            return Ok(false);
        }
        if let Some(snapshot) = write.snapshot {
            add_snapshot(&mut tx, batch, snapshot).await?;
        }
        if !matches!(write.held, HeldWrite::Keep) {
            query("DELETE FROM bodies WHERE feed = $1 AND number = 0")
                .bind(name)
                .execute(&mut *tx)
                .await?;
        }
        if let HeldWrite::Replace(reading) = write.held {
            batch.add(&mut tx, HELD, None, &reading).await?;
        }
        if let Some(read) = write.read {
            add_read(&mut tx, name, read).await?;
        }
        records::raise(&mut tx, &write.notices).await?;
        self.ring(&mut tx).await?;
        tx.commit().await?;
        write.notices.iter().for_each(Notice::log);
        Ok(true)
    }

    /// Dates the undated snapshots up to `number`, which the caller saw committed before `date`.
    pub(crate) async fn date(&self, feed: FeedId, number: Number, date: Time) -> Result<()> {
        let update = "UPDATE snapshots SET visible_at = $3 WHERE feed = $1 AND number <= $2 AND visible_at IS NULL";
        self.set_dates(update, feed, number, date).await
    }

    /// Dates the snapshots after `number` no earlier than `date`.
    pub(crate) async fn postdate(&self, feed: FeedId, number: Number, date: Time) -> Result<()> {
        let update = "UPDATE snapshots SET visible_at = $3 WHERE feed = $1 AND number > $2 AND visible_at < $3";
        self.set_dates(update, feed, number, date).await
    }

    async fn set_dates(
        &self,
        update: &'static str,
        feed: FeedId,
        number: Number,
        date: Time,
    ) -> Result<()> {
        let name = feed.to_string();
        let mut tx = self.begin_write(&name).await?;
        query(update)
            .bind(&name)
            .bind(i64::from(number.0))
            .bind(date.timestamp_millis())
            .execute(&mut *tx)
            .await?;
        query("UPDATE feeds SET revision = revision + 1 WHERE feed = $1")
            .bind(&name)
            .execute(&mut *tx)
            .await?;
        self.ring(&mut tx).await?;
        Ok(tx.commit().await?)
    }

    pub(crate) async fn record_pull(&self, feed: FeedId, at: Time) -> Result<()> {
        let update = query("UPDATE feeds SET pulled_at = $2 WHERE feed = $1");
        update.bind(feed.to_string()).bind(at.timestamp_millis()).execute(&self.writer).await?;
        Ok(())
    }
}

fn numbered(feed: FeedId, number: i64) -> Result<Number> {
    number.try_into().map(Number).map_err(|_| Error::damaged(feed))
}

async fn add_snapshot(
    db: &mut AnyConnection,
    batch: &Batch<'_>,
    snapshot: NewSnapshot,
) -> Result<()> {
    let (feed, number) = (&batch.feed, i64::from(snapshot.number.0));
    query("INSERT INTO snapshots (feed, number, cause, is_upkeep, summary) VALUES ($1, $2, $3, $4, $5)")
        .bind(feed)
        .bind(number)
        .bind(json(&snapshot.cause)?)
        .bind(i64::from(snapshot.cause.is_upkeep()))
        .bind(json(&snapshot.summary)?)
        .execute(&mut *db)
        .await?;
    query(
        "DELETE FROM bodies WHERE feed = $1 AND number > 0 AND number NOT IN
         (SELECT number FROM snapshots WHERE feed = $1 AND is_upkeep = 0 ORDER BY number DESC LIMIT $2)",
    )
    .bind(feed)
    .bind(BODIES_KEPT)
    .execute(&mut *db)
    .await?;
    batch.add(db, snapshot.number, snapshot.base, &snapshot.body).await?;
    query(
        "DELETE FROM snapshots WHERE feed = $1 AND number <= $2
         AND number NOT IN (SELECT number FROM bodies WHERE feed = $1)",
    )
    .bind(feed)
    .bind(number - DATES_KEPT)
    .execute(db)
    .await?;
    Ok(())
}

async fn add_read(db: &mut AnyConnection, feed: &str, read: NewRead) -> Result<()> {
    let number = i64::from(read.number);
    let forget = query("DELETE FROM reads WHERE feed = $1 AND number <= $2");
    forget.bind(feed).bind(number - READS_KEPT).execute(&mut *db).await?;
    let outdate = query("UPDATE reads SET report = NULL WHERE feed = $1 AND report IS NOT NULL");
    outdate.bind(feed).execute(&mut *db).await?;
    query("INSERT INTO reads (feed, number, record, report) VALUES ($1, $2, $3, $4)")
        .bind(feed)
        .bind(number)
        .bind(read.record)
        .bind(read.report)
        .execute(db)
        .await?;
    Ok(())
}
