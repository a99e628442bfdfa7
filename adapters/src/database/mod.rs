//! The rows of a query, on PostgreSQL, MySQL, MariaDB or SQLite.
//!
//! The query is first prepared, which proves that it is one statement that returns rows. It is
//! then run in the text protocol, where the server spells every type for us and none needs a
//! cast. A line is a row's rank in the result.

mod mysql;
mod postgres;
mod sqlite;

use std::borrow::Cow;
use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use futures_util::{Stream, TryStreamExt};
use secrecy::ExposeSecret;
use sqlx::{AssertSqlSafe, Column, SqlSafeStr, SqlStr};

use crate::table::{Columns, Row};
use crate::{ReadError, Secret, Source, Table};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(20);

#[derive(Debug)]
pub struct Database {
    pub location: DatabaseLocation,
    /// For a URL that leaves it out.
    pub password: Option<Secret>,
    pub query: String,
    /// Told to the server, so that a query which is given up does not run on there.
    pub time_limit: Duration,
}

#[derive(Debug)]
pub enum DatabaseLocation {
    /// `postgres://…`, `mysql://…` or `mariadb://…`.
    Server(Secret),
    Sqlite(PathBuf),
}

impl Source for Database {
    fn read(&self, table: &mut Table<'_>) -> Result<(), ReadError> {
        let progress = table.progress();
        progress.start(0);
        let url = match &self.location {
            DatabaseLocation::Sqlite(path) => {
                return progress.block_on(sqlite::read(self, path, table));
            }
            DatabaseLocation::Server(url) => url.require("url")?,
        };
        let password =
            self.password.as_ref().map(|secret| secret.require("password")).transpose()?;
        let (url, password) =
            (url.expose_secret().trim(), password.as_ref().map(ExposeSecret::expose_secret));
        match url.split_once("://") {
            Some(("postgres" | "postgresql", _)) => {
                progress.block_on(postgres::read(self, url, password, table))
            }
            Some(("mysql" | "mariadb", _)) => {
                progress.block_on(mysql::read(self, url, password, table))
            }
            _ => Err(bad_url()),
        }
    }
}

impl Database {
    /// The query is the configuration's own, and no outside text is ever put in it.
    fn sql(&self) -> SqlStr {
        AssertSqlSafe(self.query.clone()).into_sql_str()
    }
}

impl fmt::Display for Database {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.location {
            DatabaseLocation::Server(url) => f.write_str(&url.as_place()),
            DatabaseLocation::Sqlite(path) => path.display().fmt(f),
        }
    }
}

/// Feeds a result to the table. `cell` spells one column of a row.
async fn drain<R>(
    engine: &str,
    columns: &[impl Column],
    mut results: impl Stream<Item = sqlx::Result<R>> + Unpin,
    cell: impl Fn(&R, usize) -> sqlx::Result<Cow<'_, str>>,
    table: &mut Table<'_>,
) -> Result<(), ReadError> {
    if columns.is_empty() {
        return Err(ReadError::new("the query returns no column", "Write it as one SELECT"));
    }
    table.report().detect("format", engine);
    table.name_columns(Columns::named(columns.iter().map(Column::name)));
    let mut row = Row::default();
    while let Some(result) = results.try_next().await.map_err(failed)? {
        row.restart(row.line + 1);
        (0..columns.len())
            .try_for_each(|column| row.push(&cell(&result, column).map_err(failed)?))?;
        table.push(&row)?;
    }
    Ok(())
}

/// Text in a column of bytes, or in a database whose encoding is not what it says.
fn text(bytes: Option<&[u8]>) -> Cow<'_, str> {
    let bytes = bytes.unwrap_or_default();
    str::from_utf8(bytes)
        .map_or_else(|_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::from)
}

fn typed_number(digits: Cow<'_, str>) -> Cow<'_, str> {
    match crate::cell::number::typed(&digits) {
        Cow::Owned(respelt) => respelt.into(),
        Cow::Borrowed(_) => digits,
    }
}

async fn connected<C>(connecting: impl Future<Output = sqlx::Result<C>>) -> Result<C, ReadError> {
    let why = match tokio::time::timeout(CONNECT_TIMEOUT, connecting).await {
        Ok(Ok(connection)) => return Ok(connection),
        Ok(Err(error)) => reason(&error),
        Err(_) => "it does not answer".into(),
    };
    Err(ReadError::new(
        format!("the database cannot be opened ({why})"),
        "Check its address, the user and the password, and that it is running",
    ))
}

/// Says nothing of the URL, where the password is.
fn bad_url() -> ReadError {
    ReadError::new(
        "`url` is not the address of a database",
        "Write it as postgres://user@host/name or mysql://user@host/name, with the `password` beside it",
    )
}

fn failed(error: sqlx::Error) -> ReadError {
    match error {
        sqlx::Error::Database(_) => ReadError::new(
            format!("the query failed ({})", reason(&error)),
            "Try it in the database's own client: it must be one SELECT that changes nothing and ends within `timeout`",
        ),
        _ => ReadError::new(
            format!("the connection was lost before the last row ({})", reason(&error)),
            "If this lasts, see to the database and the network",
        ),
    }
}

fn reason(error: &sqlx::Error) -> String {
    let reason = error
        .as_database_error()
        .map_or_else(|| error.to_string(), |error| error.message().to_owned());
    crate::report::shortened(&reason, 300)
}
