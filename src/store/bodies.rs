//! The bytes of snapshots and of held reads, in parts that each have a checksum.

use sqlx::{AnyConnection, query, query_as};

use super::{Error, Result};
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
    let first: Option<(Option<i64>, i64, i64, Vec<u8>)> =
        query_as("SELECT base, parts, checksum, body FROM bodies WHERE feed = $1 AND number = $2")
            .bind(feed.to_string())
            .bind(number)
            .fetch_optional(&mut *db)
            .await?;
    let Some((base, parts, sum, first)) = first else { return Ok(None) };
    let mut all = sound(Some((sum, first)))?;
    let room = usize::try_from(parts).unwrap_or(usize::MAX).saturating_mul(PART_BYTES);
    all.try_reserve_exact(room).map_err(|_| Error::damaged(feed))?;
    for part in 1..=parts {
        let select = query_as(
            "SELECT checksum, body FROM body_parts WHERE feed = $1 AND number = $2 AND part = $3",
        );
        let select = select.bind(feed.to_string()).bind(number).bind(part);
        all.extend(sound(select.fetch_optional(&mut *db).await?)?);
    }
    Ok(Some((base, all)))
}

pub(super) async fn add_body(
    db: &mut AnyConnection,
    feed: &str,
    number: Number,
    base: Option<Number>,
    body: &[u8],
) -> Result<()> {
    let mut parts = body.chunks(PART_BYTES);
    let first = parts.next().unwrap_or_default();
    query("INSERT INTO bodies VALUES ($1, $2, $3, $4, $5, $6)")
        .bind(feed)
        .bind(i64::from(number.0))
        .bind(base.map(|base| i64::from(base.0)))
        .bind(checksum(first))
        .bind(first)
        .bind(parts.len() as i64)
        .execute(&mut *db)
        .await?;
    for (part, bytes) in (1_i64..).zip(parts) {
        query("INSERT INTO body_parts VALUES ($1, $2, $3, $4, $5)")
            .bind(feed)
            .bind(i64::from(number.0))
            .bind(part)
            .bind(checksum(bytes))
            .bind(bytes)
            .execute(&mut *db)
            .await?;
    }
    Ok(())
}

/// To follow every deletion from `bodies`.
pub(super) async fn forget_loose_parts(db: &mut AnyConnection, feed: &str) -> Result<()> {
    let delete = "DELETE FROM body_parts WHERE feed = $1
        AND number NOT IN (SELECT number FROM bodies WHERE feed = $1)";
    query(delete).bind(feed).execute(db).await?;
    Ok(())
}

fn checksum(bytes: &[u8]) -> i64 {
    crc32fast::hash(bytes).into()
}
