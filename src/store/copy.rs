//! Copies a whole state, from either engine to either.

use sqlx::{AssertSqlSafe, Row, query, query_as, query_scalar};

use super::{Error, Result, Store};
use Column::{Bytes, Integer, Text};

#[derive(Clone, Copy)]
enum Column {
    Text,
    Integer,
    Bytes,
}

/// Every table, with its columns in the order of the migrations. A table is copied by values of
/// the expression beside its name, which bounds the memory taken.
const TABLES: [(&str, &str, &[Column]); 9] = [
    ("feeds", "feed", &[Text, Integer, Text, Integer]),
    ("snapshots", "feed", &[Text, Integer, Text, Integer, Text, Integer]),
    ("bodies", "feed", &[Text, Integer, Integer, Integer, Bytes, Integer, Integer]),
    ("body_parts", "feed", &[Text, Integer, Integer, Integer, Integer, Integer, Bytes]),
    ("reads", "feed", &[Text, Integer, Text, Text]),
    ("records", "scope", &[Text, Text, Bytes]),
    ("tickets", "venue", &[Text, Text, Integer, Text]),
    ("requests", "CAST(at AS TEXT)", &[Integer, Text]),
    (
        "uploads",
        "inbox || '/' || CAST(part AS TEXT)",
        &[Text, Integer, Integer, Integer, Integer, Bytes],
    ),
];

impl Store {
    pub(crate) async fn copy_to(&self, target: &Self) -> Result<usize> {
        self.copy_amended_to(target, |state| Ok(state.to_owned())).await
    }

    /// All of it as of one instant, or nothing, with each feed's state passed through `amend`.
    /// Gives the number of feeds.
    pub(crate) async fn copy_amended_to(
        &self,
        target: &Self,
        amend: impl Fn(&str) -> crate::error::Result<String>,
    ) -> Result<usize> {
        let (mut from, mut to) = (self.begin_read().await?, target.begin_write("copy").await?);
        let taken: i64 =
            query_scalar("SELECT (SELECT count(*) FROM feeds) + (SELECT count(*) FROM records)")
                .fetch_one(&mut *to)
                .await?;
        if taken > 0 {
            return Err(Error::NotEmpty);
        }

        for (table, part, columns) in TABLES {
            let places: Vec<_> = (1..=columns.len()).map(|rank| format!("${rank}")).collect();
            let insert = format!("INSERT INTO {table} VALUES ({})", places.join(", "));
            let parts = query_scalar::<_, String>(AssertSqlSafe(format!(
                "SELECT DISTINCT {part} FROM {table}"
            )));
            for name in parts.fetch_all(&mut *from).await? {
                let rows = query(AssertSqlSafe(format!("SELECT * FROM {table} WHERE {part} = $1")));
                for row in rows.bind(&name).fetch_all(&mut *from).await? {
                    if matches!(table, "bodies" | "body_parts" | "uploads") {
                        let (body, checksum): (Vec<u8>, i64) =
                            (row.try_get("body")?, row.try_get("checksum")?);
                        if checksum != i64::from(crc32fast::hash(&body)) {
                            return Err(Error::damaged(name));
                        }
                    }
                    let mut insert = query(AssertSqlSafe(&*insert));
                    for (index, column) in columns.iter().enumerate() {
                        insert = match column {
                            Text => insert.bind(row.try_get::<Option<String>, _>(index)?),
                            Integer => insert.bind(row.try_get::<Option<i64>, _>(index)?),
                            Bytes => insert.bind(row.try_get::<Vec<u8>, _>(index)?),
                        };
                    }
                    insert.execute(&mut *to).await?;
                }
            }
        }
        let feeds: Vec<(String, String)> =
            query_as("SELECT feed, state FROM feeds").fetch_all(&mut *to).await?;
        for (feed, state) in &feeds {
            let amended = amend(state).map_err(|_| Error::damaged(feed))?;
            let update = query("UPDATE feeds SET state = $2 WHERE feed = $1");
            update.bind(feed).bind(amended).execute(&mut *to).await?;
        }
        to.commit().await?;
        Ok(feeds.len())
    }
}
