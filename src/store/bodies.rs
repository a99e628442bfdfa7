//! The bytes of snapshots and of held reads, in parts that each have a checksum.
//!
//! SQLite has one writer, which a ticket must not wait long for. So all but the first part are stored
//! ahead of the commit, one to a transaction. They count for nothing until the commit names them.

use sqlx::{AnyConnection, query, query_as};

use super::{Error, Result, Store};
use crate::snapshot::Number;
use crate::venue::FeedId;

const PART_BYTES: usize = 1 << 20;

/// A stored snapshot or reading.
pub(crate) struct Body {
    pub(crate) whole: Vec<u8>,
    /// What is to be laid over it.
    pub(crate) changes: Option<Vec<u8>>,
}

/// `db` must see the state as of one instant.
pub(super) async fn body(
    db: &mut AnyConnection,
    feed: FeedId,
    number: Number,
) -> Result<Option<Body>> {
    match bytes(db, feed, number.0.into()).await? {
        None => Ok(None),
        Some((None, whole)) => Ok(Some(Body { whole, changes: None })),
        Some((Some(base), changes)) => match bytes(db, feed, base).await? {
            Some((None, whole)) => Ok(Some(Body { whole, changes: Some(changes) })),
            _ => Err(Error::damaged(feed)),
        },
    }
}

/// With the number of the body that they are laid over.
async fn bytes(
    db: &mut AnyConnection,
    feed: FeedId,
    number: i64,
) -> Result<Option<(Option<i64>, Vec<u8>)>> {
    let sound = |part: Option<(i64, Vec<u8>)>| match part {
        Some((sum, bytes)) if sum == checksum(&bytes) => Ok(bytes),
        _ => Err(Error::damaged(feed)),
    };
    let first = query_as::<_, (Option<i64>, i64, i64, i64, Vec<u8>)>(
        "SELECT base, batch, parts, checksum, body FROM bodies WHERE feed = $1 AND number = $2",
    )
    .bind(feed.to_string())
    .bind(number)
    .fetch_optional(&mut *db)
    .await?;
    let Some((base, batch, parts, sum, first)) = first else { return Ok(None) };
    let mut all = sound(Some((sum, first)))?;
    let room = usize::try_from(parts).unwrap_or(usize::MAX).saturating_mul(PART_BYTES);
    all.try_reserve_exact(room).map_err(|_| Error::damaged(feed))?;
    for part in 1..=parts {
        let select = query_as(
            "SELECT checksum, body FROM body_parts
             WHERE feed = $1 AND batch = $2 AND number = $3 AND part = $4",
        );
        let select = select.bind(feed.to_string()).bind(batch).bind(number).bind(part);
        all.extend(sound(select.fetch_optional(&mut *db).await?)?);
    }
    Ok(Some((base, all)))
}

/// The bodies of one try at a commit.
pub(super) struct Batch<'a> {
    store: &'a Store,
    pub(super) feed: String,
    /// The commit fails unless the feed is still at this one.
    pub(super) revision: i64,
    name: i64,
    has_parts: bool,
}

impl<'a> Batch<'a> {
    pub(super) fn new(store: &'a Store, feed: FeedId, revision: i64) -> Result<Self> {
        let name = getrandom::u64().map_err(crate::error::Error::unforeseen)?;
        Ok(Self {
            store,
            feed: feed.to_string(),
            revision,
            name: name.cast_signed(),
            has_parts: false,
        })
    }

    /// Before the commit. Each part takes the room of a loose one.
    pub(super) async fn store_ahead(&mut self, number: Number, body: &[u8]) -> Result<()> {
        for (part, bytes) in (0_i64..).zip(body.chunks(PART_BYTES)).skip(1) {
            self.has_parts = true;
            let insert = query("INSERT INTO body_parts VALUES ($1, $2, $3, $4, $5, $6, $7)")
                .bind(&self.feed)
                .bind(self.name)
                .bind(i64::from(number.0))
                .bind(part)
                .bind(self.revision)
                .bind(checksum(bytes))
                .bind(bytes);
            let mut tx = self.store.begin_write(&self.feed).await?;
            self.forget_a_loose_part(&mut tx, None).await?;
            insert.execute(&mut *tx).await?;
            tx.commit().await?;
            self.store.give_way().await;
        }
        self.sweep(None).await
    }

    /// In the commit.
    pub(super) async fn add(
        &self,
        db: &mut AnyConnection,
        number: Number,
        base: Option<Number>,
        body: &[u8],
    ) -> Result<()> {
        let mut parts = body.chunks(PART_BYTES);
        let first = parts.next().unwrap_or_default();
        query("INSERT INTO bodies VALUES ($1, $2, $3, $4, $5, $6, $7)")
            .bind(&self.feed)
            .bind(i64::from(number.0))
            .bind(base.map(|base| i64::from(base.0)))
            .bind(checksum(first))
            .bind(first)
            .bind(self.name)
            .bind(parts.len() as i64)
            .execute(db)
            .await?;
        Ok(())
    }

    /// After a commit that has failed, perhaps for want of room. A later one does what this cannot.
    pub(super) async fn give_up(self) {
        if self.has_parts {
            let _ = self.sweep(Some(self.name)).await;
        }
    }

    async fn sweep(&self, given_up: Option<i64>) -> Result<()> {
        loop {
            let mut tx = self.store.begin_write(&self.feed).await?;
            let found_one = self.forget_a_loose_part(&mut tx, given_up).await?;
            tx.commit().await?;
            if !found_one {
                return Ok(());
            }
            self.store.give_way().await;
        }
    }

    /// One that no body names, and that no commit still can.
    async fn forget_a_loose_part(
        &self,
        db: &mut AnyConnection,
        given_up: Option<i64>,
    ) -> Result<bool> {
        let delete = query(
            "DELETE FROM body_parts WHERE feed = $1 AND (batch, number, part) IN (
               SELECT batch, number, part FROM body_parts WHERE feed = $1 AND (revision < $2 OR batch = $3)
               AND (batch, number) NOT IN (SELECT batch, number FROM bodies WHERE feed = $1) LIMIT 1)",
        );
        let deleted =
            delete.bind(&self.feed).bind(self.revision).bind(given_up).execute(db).await?;
        Ok(deleted.rows_affected() > 0)
    }
}

fn checksum(bytes: &[u8]) -> i64 {
    crc32fast::hash(bytes).into()
}
