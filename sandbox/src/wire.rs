//! Requests and replies, apart from HTTP.

use std::collections::BTreeMap;

use chrono::{DateTime, SecondsFormat, Utc};
use serde_json::{Value, json};

pub(crate) type Time = DateTime<Utc>;

pub(crate) struct Request {
    pub(crate) method: String,
    pub(crate) path: String,
    pub(crate) query: BTreeMap<String, String>,
    pub(crate) body: Value,
}

impl Request {
    pub(crate) fn new(method: &str, target: &str, body: Value) -> Self {
        let (path, query) = target.split_once('?').unwrap_or((target, ""));
        Self {
            method: method.into(),
            path: path.into(),
            query: form_urlencoded::parse(query.as_bytes()).into_owned().collect(),
            body,
        }
    }

    /// Whether it is done in the background.
    pub(crate) fn is_queued(&self) -> bool {
        let route = (&*self.method, self.path.trim_start_matches("/public/offers/v1/"));
        matches!(route, ("POST", "products/ean") | ("PUT", "events/cinema_sessions"))
    }

    pub(crate) fn integer(&self, key: &str) -> Result<Option<i64>, Reply> {
        self.query
            .get(key)
            .map(|text| text.parse().map_err(|_| Reply::bad(key, "value is not a valid integer")))
            .transpose()
    }

    /// The items from `firstIndex`, which is an id, up to `limit`.
    pub(crate) fn page<T>(&self, items: impl Iterator<Item = (i64, T)>) -> Result<Vec<T>, Reply> {
        let (limit, first) =
            (self.integer("limit")?.unwrap_or(50), self.integer("firstIndex")?.unwrap_or(1));
        require((1..=50).contains(&limit), "limit", "ensure this value is between 1 and 50")?;
        require(first >= 1, "firstIndex", "ensure this value is greater than or equal to 1")?;
        Ok(items
            .filter(|(id, _)| *id >= first)
            .take(limit as usize)
            .map(|(_, item)| item)
            .collect())
    }

    /// Whether `id` passes the `idsAtProvider` filter, of which an empty one is none.
    pub(crate) fn wants(&self, id: Option<&str>) -> bool {
        let filter = self.query.get("idsAtProvider").filter(|ids| !ids.is_empty());
        filter.is_none_or(|ids| ids.split(',').any(|wanted| Some(wanted) == id))
    }
}

#[derive(Debug)]
pub(crate) struct Reply {
    pub(crate) status: u16,
    pub(crate) body: Value,
}

/// `Err` is a refusal, which changes nothing.
pub(crate) type Outcome = Result<Reply, Reply>;

impl Reply {
    pub(crate) fn ok(body: Value) -> Outcome {
        Ok(Self { status: 200, body })
    }

    pub(crate) fn done() -> Outcome {
        Ok(Self { status: 204, body: Value::Null })
    }

    /// An error whose value is a list.
    pub(crate) fn listed(status: u16, key: &str, text: &str) -> Self {
        Self { status, body: json!({ key: [text] }) }
    }

    /// An error whose value is a bare string.
    pub(crate) fn bare(status: u16, key: &str, text: &str) -> Self {
        Self { status, body: json!({ key: text }) }
    }

    pub(crate) fn bad(key: &str, text: &str) -> Self {
        Self::listed(400, key, text)
    }

    pub(crate) fn no_route() -> Self {
        Self { status: 404, body: json!({}) }
    }
}

pub(crate) fn require(holds: bool, key: &str, text: &str) -> Result<(), Reply> {
    if holds { Ok(()) } else { Err(Reply::bad(key, text)) }
}

/// An id in a path.
pub(crate) fn id(text: &str) -> Result<i64, Reply> {
    text.parse().map_err(|_| Reply::no_route())
}

pub(crate) fn zulu(time: Time) -> String {
    time.to_rfc3339_opts(
        if time.timestamp_subsec_micros() == 0 {
            SecondsFormat::Secs
        } else {
            SecondsFormat::Micros
        },
        true,
    )
}

/// UTC, with nothing to say so.
pub(crate) fn naive(time: Time) -> String {
    zulu(time).trim_end_matches('Z').to_owned()
}
