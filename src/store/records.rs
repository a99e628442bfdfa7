//! Small documents by scope and key.

use serde::Serialize;
use serde::de::DeserializeOwned;
use sqlx::{AnyConnection, query, query_as, query_scalar};

use super::{Result, Store, json, parse};
use crate::alert::Notice;

/// The scope of the alerts that await delivery.
pub(crate) const OUTBOX: &str = "alerts";

impl Store {
    pub(crate) async fn record<T: DeserializeOwned>(
        &self,
        scope: &str,
        key: &str,
    ) -> Result<Option<T>> {
        get(&mut *self.readers.acquire().await?, scope, key).await
    }

    pub(crate) async fn raw_record(&self, scope: &str, key: &str) -> Result<Option<Vec<u8>>> {
        get_raw(&mut *self.readers.acquire().await?, scope, key).await
    }

    /// In order of key.
    pub(crate) async fn records<T: DeserializeOwned>(
        &self,
        scope: &str,
    ) -> Result<Vec<(String, T)>> {
        let all = self.raw_records(scope).await?.into_iter();
        all.map(|(key, value)| Ok((key, parse(scope, &value)?))).collect()
    }

    pub(crate) async fn raw_records(&self, scope: &str) -> Result<Vec<(String, Vec<u8>)>> {
        let mut all: Vec<(String, Vec<u8>)> =
            query_as("SELECT key, value FROM records WHERE scope = $1")
                .bind(scope)
                .fetch_all(&self.readers)
                .await?;
        // Here, since the two engines do not collate alike.
        all.sort_by(|a, b| a.0.cmp(&b.0));
        Ok(all)
    }

    /// Those that have a record, in order.
    pub(crate) async fn scopes(&self) -> Result<Vec<String>> {
        let all = query_scalar("SELECT DISTINCT scope FROM records").fetch_all(&self.readers);
        let mut scopes: Vec<String> = all.await?;
        scopes.sort();
        Ok(scopes)
    }

    pub(crate) async fn put(&self, scope: &str, key: &str, value: &impl Serialize) -> Result<()> {
        self.put_raw(scope, key, json(value)?.into()).await
    }

    pub(crate) async fn put_raw(&self, scope: &str, key: &str, value: Vec<u8>) -> Result<()> {
        put(&mut *self.writer.acquire().await?, scope, key, value).await
    }

    /// Makes this the only record of its scope, in one step.
    pub(crate) async fn replace_scope(&self, scope: &str, key: &str, value: Vec<u8>) -> Result<()> {
        let mut tx = self.begin_write(scope).await?;
        query("DELETE FROM records WHERE scope = $1").bind(scope).execute(&mut *tx).await?;
        put(&mut tx, scope, key, value).await?;
        Ok(tx.commit().await?)
    }

    pub(crate) async fn remove(&self, scope: &str, key: &str) -> Result<()> {
        query("DELETE FROM records WHERE scope = $1 AND key = $2")
            .bind(scope)
            .bind(key)
            .execute(&self.writer)
            .await?;
        Ok(())
    }

    /// Amends a record with no other writer in between, and raises in the same step the alerts
    /// that `amend` gives, so that each is raised exactly once. Gives the record as amended.
    pub(crate) async fn update<T: Default + Serialize + DeserializeOwned>(
        &self,
        scope: &str,
        key: &str,
        amend: impl FnOnce(&mut T) -> Vec<Notice>,
    ) -> Result<T> {
        let mut tx = self.begin_write(&format!("{scope}/{key}")).await?;
        let mut value: T = get(&mut tx, scope, key).await?.unwrap_or_default();
        let before = json(&value)?;
        let notices = amend(&mut value);
        let after = json(&value)?;
        if after != before {
            put(&mut tx, scope, key, after.into()).await?;
        }
        raise(&mut tx, &notices).await?;
        tx.commit().await?;
        notices.iter().for_each(Notice::log);
        Ok(value)
    }
}

pub(super) async fn raise(db: &mut AnyConnection, notices: &[Notice]) -> Result<()> {
    for (rank, notice) in notices.iter().enumerate() {
        let key = format!(
            "{:016}-{rank:04}-{:016x}",
            notice.at.timestamp_millis(),
            getrandom::u64().map_err(crate::error::Error::unforeseen)?
        );
        put(db, OUTBOX, &key, json(notice)?.into()).await?;
    }
    Ok(())
}

async fn get<T: DeserializeOwned>(
    db: &mut AnyConnection,
    scope: &str,
    key: &str,
) -> Result<Option<T>> {
    get_raw(db, scope, key).await?.map(|value| parse(scope, &value)).transpose()
}

async fn get_raw(db: &mut AnyConnection, scope: &str, key: &str) -> Result<Option<Vec<u8>>> {
    let select = query_scalar("SELECT value FROM records WHERE scope = $1 AND key = $2");
    Ok(select.bind(scope).bind(key).fetch_optional(db).await?)
}

async fn put(db: &mut AnyConnection, scope: &str, key: &str, value: Vec<u8>) -> Result<()> {
    let upsert = query(
        "INSERT INTO records (scope, key, value) VALUES ($1, $2, $3) ON CONFLICT (scope, key) DO UPDATE SET value = $3",
    );
    upsert.bind(scope).bind(key).bind(value).execute(db).await?;
    Ok(())
}
