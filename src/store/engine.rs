//! All that differs between SQLite and PostgreSQL, but for locks.

use std::fs::{self, DirBuilder};
use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use language::message;
use reqwest::Url;
use sqlx::any::AnyPoolOptions;
use sqlx::migrate::Migrator;
use sqlx::postgres::{PgConnectOptions, PgListener, PgPoolOptions};
use sqlx::{Any, AnyConnection, AnyPool, ConnectOptions, Connection, Executor, Transaction, query};
use tokio::time::timeout;

use super::lock::Session;
use super::{Error, Result, Store, location};
use crate::clock::Clock;

static MIGRATIONS: Migrator = sqlx::migrate!("src/store/migrations");
const CHANNEL: &str = "fournisseur";
/// The lock that says that someone is waiting for SQLite's one writer.
const WAITING: &str = "waiting";
const LONGEST_COURTESY_MS: u32 = 100;

#[derive(Clone)]
pub(super) enum Engine {
    Sqlite { folder: PathBuf },
    Postgres { server: Arc<PgConnectOptions>, session: Session },
}

fn pool(url: &str, size: u32, setup: &'static str) -> Result<AnyPool> {
    let is_remote = !url.starts_with("sqlite");
    let options = AnyPoolOptions::new()
        .max_connections(size)
        .test_before_acquire(is_remote)
        .acquire_timeout(Duration::from_secs(if is_remote { 30 } else { 300 }))
        .after_connect(move |connection, _| {
            // The pool would hide a fault by trying again. The query that follows meets it, and tells.
            Box::pin(async move { connection.execute(setup).await.map(drop).or(Ok(())) })
        });
    Ok(options.connect_lazy(url)?)
}

/// The state holds minors' names. SQLite gives its other files the mode of this one.
fn make_private(file: &Path, folder: &Path) {
    let made = fs::File::options().write(true).create_new(true).mode(0o600).open(file);
    // A file first made by `sudo fournisseur` must not shut the service out.
    if made.is_ok()
        && rustix::process::geteuid().is_root()
        && let Ok(owner) = fs::metadata(folder)
    {
        let _ = std::os::unix::fs::chown(file, Some(owner.uid()), Some(owner.gid()));
    }
    for extension in ["db", "db-wal", "db-shm"] {
        let path = file.with_extension(extension);
        let Ok(mode) = fs::metadata(&path).map(|metadata| metadata.mode()) else { continue };
        // A group that may write was given the state on purpose.
        let allowed = if mode & 0o020 == 0 { 0o700 } else { 0o770 };
        if mode & 0o777 & !allowed != 0 {
            let _ = fs::set_permissions(&path, fs::Permissions::from_mode(mode & allowed));
        }
    }
}

impl Store {
    pub(super) async fn on_sqlite(folder: &Path) -> Result<Self> {
        DirBuilder::new().recursive(true).mode(0o750).create(folder).map_err(sqlx::Error::Io)?;
        let file = std::path::absolute(folder.join(location::FILE)).map_err(sqlx::Error::Io)?;
        let url =
            Url::from_file_path(&file).map_err(|()| Error::away(message!("state_bad_path")))?;
        let url = format!("sqlite://{}?mode=rwc", url.path());
        make_private(&file, folder);
        // Erased names are overwritten, and the log does not stay the size of the largest import.
        // Bodies are read once, so a page cache would only take memory.
        let setup = "PRAGMA busy_timeout = 60000; PRAGMA secure_delete = ON;
            PRAGMA journal_size_limit = 4194304; PRAGMA cache_size = -512";
        let engine = Engine::Sqlite { folder: folder.to_owned() };
        let store = Self { engine, readers: pool(&url, 4, setup)?, writer: pool(&url, 1, setup)? };
        // SQLite has no lock for migrations, nor does it wait its turn to switch to WAL.
        let _alone = store.lock("migration").await?;
        store.writer.execute("PRAGMA page_size = 16384; PRAGMA journal_mode = WAL").await?;
        MIGRATIONS.run(&store.writer).await?;
        Ok(store)
    }

    pub(super) async fn on_postgres(url: &Url) -> Result<Self> {
        let server = PgConnectOptions::from_url(url)?;
        // Not through a pool, which would try again for a while and then hide the cause.
        let mut first = timeout(Duration::from_secs(10), server.connect()).await??;
        MIGRATIONS.run(&mut first).await?;
        first.close().await?;
        // A node that dies in a transaction must not keep the others waiting for good.
        let setup = "SET idle_in_transaction_session_timeout = '60s'";
        Ok(Self {
            engine: Engine::Postgres {
                session: Session::start(server.clone()),
                server: server.into(),
            },
            readers: pool(url.as_str(), 6, setup)?,
            writer: pool(url.as_str(), 4, setup)?,
        })
    }

    /// Whether the state is on a server, which can be out of reach with nothing amiss here.
    pub(crate) fn is_remote(&self) -> bool {
        matches!(self.engine, Engine::Postgres { .. })
    }

    /// Leaves no copy in SQLite's log of what has just been erased.
    pub(crate) async fn scrub(&self) -> Result<()> {
        if !self.is_remote() {
            self.writer.execute("PRAGMA wal_checkpoint(TRUNCATE)").await?;
        }
        Ok(())
    }

    /// Sees the state as of one instant.
    pub(super) async fn begin_read(&self) -> Result<Transaction<'static, Any>> {
        let begin =
            if self.is_remote() { "BEGIN ISOLATION LEVEL REPEATABLE READ" } else { "BEGIN" };
        Ok(self.readers.begin_with(begin).await?)
    }

    /// Keeps out every other writer of `subject`.
    pub(super) async fn begin_write(&self, subject: &str) -> Result<Transaction<'static, Any>> {
        if !self.is_remote() {
            let _waiting = self.try_lock(WAITING).await;
            // At once: SQLite fails a late upgrade rather than wait for it.
            return Ok(self.writer.begin_with("BEGIN IMMEDIATE").await?);
        }
        let mut tx = self.writer.begin_with("BEGIN ISOLATION LEVEL READ COMMITTED").await?;
        query("SELECT 1 FROM pg_advisory_xact_lock(hashtextextended($1, 1))")
            .bind(subject)
            .execute(&mut *tx)
            .await?;
        Ok(tx)
    }

    /// Between two of many writes. SQLite has no queue: another process looks now and then, and
    /// would never find its turn.
    pub(super) async fn give_way(&self) {
        for _ in 0..LONGEST_COURTESY_MS {
            if self.is_remote() || !matches!(self.try_lock(WAITING).await, Ok(None)) {
                return;
            }
            tokio::time::sleep(Duration::from_millis(1)).await;
        }
    }

    /// Has the other nodes told, once this transaction commits, that a feed has changed.
    pub(super) async fn ring(&self, tx: &mut AnyConnection) -> Result<()> {
        if self.is_remote() {
            query("SELECT 1 FROM pg_notify($1, '')").bind(CHANNEL).execute(tx).await?;
        }
        Ok(())
    }

    pub(crate) fn bell(&self) -> Bell {
        Bell { engine: self.engine.clone(), listener: None }
    }
}

/// Tells when another process may have changed a feed.
pub(crate) struct Bell {
    engine: Engine,
    listener: Option<PgListener>,
}

impl Bell {
    /// It may ring for nothing: SQLite can only be polled, and a broken link loses notifications.
    /// False if it merely gave up waiting.
    pub(crate) async fn rung(&mut self, clock: &Clock) -> bool {
        let Engine::Postgres { server, .. } = &self.engine else {
            clock.pause(Duration::from_secs(2)).await;
            return true;
        };
        let hear = async {
            let Some(listener) = &mut self.listener else {
                let pool = PgPoolOptions::new()
                    .max_connections(1)
                    .connect_lazy_with(PgConnectOptions::clone(server));
                let mut listener = PgListener::connect_with(&pool).await?;
                listener.listen(CHANNEL).await?;
                self.listener = Some(listener);
                return Ok(());
            };
            listener.try_recv().await.map(drop)
        };
        let heard = timeout(Duration::from_secs(30), hear).await;
        if let Ok(Err(_)) = heard {
            self.listener = None;
            tokio::time::sleep(Duration::from_secs(1)).await;
        }
        heard.is_ok()
    }
}
