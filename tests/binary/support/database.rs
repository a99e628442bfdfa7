use std::sync::atomic::{AtomicU32, Ordering};

use sqlx::{AssertSqlSafe, Connection, MySqlConnection, PgConnection, SqliteConnection};

/// A database of a test's own.
pub(crate) struct Database {
    pub(crate) url: String,
}

impl Database {
    pub(crate) fn postgres() -> Self {
        Self::create("TEST_POSTGRES", "postgres")
    }

    pub(crate) fn mariadb() -> Self {
        Self::create("TEST_MARIADB", "mysql")
    }

    pub(crate) fn sqlite(path: &std::path::Path) -> Self {
        Self { url: format!("sqlite:{}?mode=rwc", path.display()) }
    }

    fn create(variable: &str, default: &str) -> Self {
        static CREATED: AtomicU32 = AtomicU32::new(0);
        let server = std::env::var(variable).expect("run this test under scripts/with-services");
        let name =
            format!("test_{}_{}", std::process::id(), CREATED.fetch_add(1, Ordering::Relaxed));
        Self { url: format!("{server}/{default}") }.execute(&format!("CREATE DATABASE {name}"));
        Self { url: format!("{server}/{name}") }
    }

    /// Gives the number of rows returned or changed.
    #[track_caller]
    pub(crate) fn execute(&self, sql: &str) -> u64 {
        let (url, sql) = (&self.url, sqlx::raw_sql(AssertSqlSafe(sql)));
        let run = async {
            Ok::<_, sqlx::Error>(match url.split(':').next() {
                Some("postgres") => {
                    sql.execute(&mut PgConnection::connect(url).await?).await?.rows_affected()
                }
                Some("mysql") => {
                    sql.execute(&mut MySqlConnection::connect(url).await?).await?.rows_affected()
                }
                _ => sql.execute(&mut SqliteConnection::connect(url).await?).await?.rows_affected(),
            })
        };
        block_on(run).unwrap()
    }

    /// The one value that a query gives, in SQLite.
    pub(crate) fn number(&self, sql: &str) -> u64 {
        let query = sqlx::query_scalar(AssertSqlSafe(sql));
        block_on(async { query.fetch_one(&mut SqliteConnection::connect(&self.url).await?).await })
            .unwrap()
    }
}

fn block_on<T>(work: impl Future<Output = T>) -> T {
    tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap().block_on(work)
}
