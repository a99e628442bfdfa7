//! The state on disk, shared by the daemon and by every command.
//!
//! The store keeps bytes and JSON; what they mean is the business of its callers.

mod feeds;
mod lock;

use std::fs::DirBuilder;
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};
use chrono::DateTime;
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions};
use sqlx::{Sqlite, SqlitePool, Transaction};

use crate::clock::Time;

pub(crate) use feeds::{FeedWrite, HeldWrite, NewRead, NewSnapshot, Revision, SnapshotEntry};
pub(crate) use lock::Lock;

#[derive(Clone, Debug)]
pub(crate) struct Store {
    folder: PathBuf,
    /// Apart from the writer, so that no request queues behind a publication.
    readers: SqlitePool,
    writer: SqlitePool,
}

impl Store {
    pub(crate) async fn open(folder: &Path) -> Result<Self> {
        Self::connect(folder).await.with_context(|| {
            format!(
                "the state in {} cannot be opened. Check that this user may write there, and that \
                 the disk is not full; if the file is damaged, restore a backup or move it away",
                folder.display()
            )
        })
    }

    async fn connect(folder: &Path) -> Result<Self> {
        DirBuilder::new().recursive(true).mode(0o750).create(folder)?;
        let options = SqliteConnectOptions::new()
            .filename(folder.join("fournisseur.db"))
            .create_if_missing(true)
            .journal_mode(SqliteJournalMode::Wal)
            .pragma("journal_size_limit", "4194304")
            .busy_timeout(Duration::from_secs(60));
        let pool = |size| {
            SqlitePoolOptions::new()
                .max_connections(size)
                .test_before_acquire(false)
                .acquire_timeout(Duration::from_secs(300))
                .connect_lazy_with(options.clone())
        };
        let store = Self { folder: folder.to_owned(), readers: pool(4), writer: pool(1) };
        // SQLite has no lock for migrations, nor does it wait its turn to switch to WAL.
        let _alone = store.lock("migration").await?;
        sqlx::migrate!("src/store/migrations").run(&store.writer).await?;
        Ok(store)
    }

    pub(crate) async fn ping(&self) -> Result<()> {
        sqlx::query("SELECT 1 FROM feeds LIMIT 1").fetch_optional(&self.readers).await?;
        Ok(())
    }

    pub(crate) async fn close(&self) {
        self.readers.close().await;
        self.writer.close().await;
    }

    /// Takes the write lock at once: SQLite fails a late upgrade rather than wait for it.
    async fn begin_write(&self) -> Result<Transaction<'static, Sqlite>> {
        Ok(self.writer.begin_with("BEGIN IMMEDIATE").await?)
    }
}

fn time(millis: Option<i64>) -> Option<Time> {
    DateTime::from_timestamp_millis(millis?)
}
