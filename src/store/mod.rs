//! The state on disk, shared by the daemon and by every command.
//!
//! The store keeps bytes and JSON; what they mean is the business of its callers.

mod copy;
mod feeds;
mod location;
mod lock;
mod records;
mod requests;

use std::fs::DirBuilder;
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};
use chrono::DateTime;
use sqlx::any::AnyPoolOptions;
use sqlx::{Any, AnyPool, Executor, Transaction};

use crate::clock::Time;

pub(crate) use feeds::{Body, FeedWrite, HeldWrite, NewRead, NewSnapshot, Revision, SnapshotEntry};
pub(crate) use location::Location;
pub(crate) use lock::Lock;
pub(crate) use records::OUTBOX;

#[derive(Clone, Debug)]
pub(crate) struct Store {
    folder: PathBuf,
    /// Apart from the writer, so that no request queues behind a publication.
    readers: AnyPool,
    writer: AnyPool,
}

impl Store {
    pub(crate) async fn open(Location::Folder(folder): &Location) -> Result<Self> {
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
        sqlx::any::install_default_drivers();
        let file = std::path::absolute(folder.join("fournisseur.db"))?;
        let file = reqwest::Url::from_file_path(file).ok().context("its path is not valid")?;
        let url = format!("sqlite://{}?mode=rwc", file.path());
        let pool = |size| {
            // Erased names are overwritten, and the log does not stay the size of the largest import.
            let setup =
                "PRAGMA busy_timeout = 60000; PRAGMA journal_mode = WAL; PRAGMA secure_delete = ON;
                         PRAGMA journal_size_limit = 4194304";
            AnyPoolOptions::new()
                .max_connections(size)
                .test_before_acquire(false)
                .acquire_timeout(Duration::from_secs(300))
                .after_connect(move |connection, _| {
                    Box::pin(async move { connection.execute(setup).await.map(drop) })
                })
                .connect_lazy(&url)
        };
        let store = Self { folder: folder.to_owned(), readers: pool(4)?, writer: pool(1)? };
        // SQLite has no lock for migrations, nor does it wait its turn to switch to WAL.
        let _alone = store.lock("migration").await?;
        sqlx::migrate!("src/store/migrations").run(&store.writer).await?;
        Ok(store)
    }

    pub(crate) async fn ping(&self) -> Result<()> {
        sqlx::query("SELECT 1 FROM feeds LIMIT 1").fetch_optional(&self.readers).await?;
        Ok(())
    }

    /// Leaves no copy in the log of what has just been erased.
    pub(crate) async fn scrub(&self) -> Result<()> {
        self.writer.execute("PRAGMA wal_checkpoint(TRUNCATE)").await?;
        Ok(())
    }

    pub(crate) async fn close(&self) {
        self.readers.close().await;
        self.writer.close().await;
    }

    async fn begin_read(&self) -> Result<Transaction<'static, Any>> {
        Ok(self.readers.begin().await?)
    }

    /// Takes the write lock at once: SQLite fails a late upgrade rather than wait for it.
    async fn begin_write(&self, _subject: &str) -> Result<Transaction<'static, Any>> {
        Ok(self.writer.begin_with("BEGIN IMMEDIATE").await?)
    }
}

pub(crate) fn damaged(what: impl std::fmt::Display) -> String {
    format!(
        "the stored state of {what} is damaged. Restore a backup, or move the state away to start afresh"
    )
}

fn time(millis: Option<i64>) -> Option<Time> {
    DateTime::from_timestamp_millis(millis?)
}
