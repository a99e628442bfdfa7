//! The bytes of snapshots and of held reads, under a checksum.

use sqlx::{AnyConnection, query, query_as};

use super::{Error, Result};
use crate::snapshot::Number;
use crate::venue::FeedId;

/// A stored snapshot or reading.
pub(crate) struct Body {
    pub(crate) whole: Vec<u8>,
    /// What is to be laid over it.
    pub(crate) changes: Option<Vec<u8>>,
}

pub(super) async fn body(
    db: &mut AnyConnection,
    feed: FeedId,
    number: Number,
) -> Result<Option<Body>> {
    let rows: Vec<(Option<i64>, i64, Vec<u8>)> = query_as(
        "SELECT base, checksum, body FROM bodies WHERE feed = $1
         AND number IN ($2, (SELECT base FROM bodies WHERE feed = $1 AND number = $2)) ORDER BY number",
    )
    .bind(feed.to_string())
    .bind(i64::from(number.0))
    .fetch_all(db)
    .await?;
    let is_sound =
        rows.iter().all(|(_, checksum, body)| *checksum == i64::from(crc32fast::hash(body)));
    if !is_sound || rows.first().is_some_and(|(base, ..)| base.is_some()) {
        return Err(Error::damaged(feed));
    }
    let mut bodies = rows.into_iter().map(|(.., body)| body);
    Ok(bodies.next().map(|whole| Body { whole, changes: bodies.next() }))
}

pub(super) async fn add_body(
    db: &mut AnyConnection,
    feed: &str,
    number: Number,
    base: Option<Number>,
    body: Vec<u8>,
) -> Result<()> {
    query("INSERT INTO bodies (feed, number, base, checksum, body) VALUES ($1, $2, $3, $4, $5)")
        .bind(feed)
        .bind(i64::from(number.0))
        .bind(base.map(|base| i64::from(base.0)))
        .bind(i64::from(crc32fast::hash(&body)))
        .bind(body)
        .execute(db)
        .await?;
    Ok(())
}
