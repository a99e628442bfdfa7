//! Locks between processes and between nodes. They are released when their holder dies.
//!
//! A [`Lock`] is on a file beside a SQLite state, or is one of the advisory locks that this
//! process's [`Session`] holds on PostgreSQL.

mod advisory;
mod file;

use std::time::Duration;

use language::message;

use super::{Engine, Error, Result, Store};

pub(super) use advisory::Session;

/// Held until it is dropped, or lost.
pub(crate) struct Lock(Held);

enum Held {
    File { _lock: file::FileLock },
    Advisory(advisory::AdvisoryLock),
}

impl Lock {
    /// Ends if the lock is taken away, as it is when PostgreSQL restarts.
    async fn lost(&mut self) {
        match &mut self.0 {
            Held::File { .. } => std::future::pending().await,
            Held::Advisory(lock) => lock.lost().await,
        }
    }

    /// Does `work` for as long as the lock is held.
    pub(crate) async fn during<T>(mut self, work: impl Future<Output = T>) -> Result<T> {
        tokio::select! {
            done = work => Ok(done),
            () = self.lost() => Err(Error::away(message!("state_link_lost"))),
        }
    }
}

impl Store {
    pub(crate) async fn lock(&self, name: &str) -> Result<Lock> {
        loop {
            if let Some(lock) = self.try_lock(name).await? {
                return Ok(lock);
            }
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
    }

    /// Which of these any process holds, by their ranks. Only PostgreSQL can tell.
    pub(crate) async fn held_locks(&self, names: &[String]) -> Result<Vec<usize>> {
        let held = sqlx::query_scalar::<_, i64>(
            "SELECT rank - 1 FROM unnest(string_to_array($1, ' ')) WITH ORDINALITY AS names (name, rank)
             WHERE hashtextextended(name, 0) IN (
                 SELECT classid::bigint << 32 | objid::bigint FROM pg_locks
                 WHERE locktype = 'advisory' AND objsubid = 1 AND granted
                 AND database = (SELECT oid FROM pg_database WHERE datname = current_database()))
             ORDER BY rank",
        );
        let ranks = held.bind(names.join(" ")).fetch_all(&self.readers).await?;
        Ok(ranks.into_iter().filter_map(|rank| rank.try_into().ok()).collect())
    }

    pub(crate) async fn try_lock(&self, name: &str) -> Result<Option<Lock>> {
        let held = match &self.engine {
            Engine::Sqlite { folder } => {
                file::try_lock(folder, name)?.map(|_lock| Held::File { _lock })
            }
            Engine::Postgres { session, .. } => session.try_lock(name).await?.map(Held::Advisory),
        };
        Ok(held.map(Lock))
    }
}
