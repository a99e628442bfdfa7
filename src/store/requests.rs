//! The count of requests to pass Culture, which every process and every node shares.

use chrono::TimeDelta;
use sqlx::{query, query_as};

use super::{Result, Store, time};
use crate::clock::Time;

impl Store {
    /// Counts one request, unless `budget` have been made on this allowance within `window`: then
    /// says when the oldest of them will have left it.
    pub(crate) async fn spend_request(
        &self,
        allowance: &str,
        now: Time,
        window: TimeDelta,
        budget: u32,
    ) -> Result<Option<Time>> {
        let mut tx = self.begin_write("requests").await?;
        // Those in the future were made before the clock was set back.
        let forget = query("DELETE FROM requests WHERE at <= $1 OR at > $2");
        forget
            .bind((now - window).timestamp_millis())
            .bind((now + window).timestamp_millis())
            .execute(&mut *tx)
            .await?;
        let (spent, oldest): (i64, Option<i64>) =
            query_as("SELECT count(*), min(at) FROM requests WHERE allowance = $1")
                .bind(allowance)
                .fetch_one(&mut *tx)
                .await?;
        let is_spent = spent >= i64::from(budget);
        if !is_spent {
            query("INSERT INTO requests (at, allowance) VALUES ($1, $2)")
                .bind(now.timestamp_millis())
                .bind(allowance)
                .execute(&mut *tx)
                .await?;
        }
        tx.commit().await?;
        Ok(is_spent.then(|| time(oldest).unwrap_or(now) + window))
    }
}
