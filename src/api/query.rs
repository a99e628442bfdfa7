//! The parameters of a request.

use chrono::DateTime;

use super::refusal::Faults;
use crate::clock::Time;

const DEFAULT_LIMIT: usize = 1000;
const MAX_LIMIT: usize = 10_000;

#[derive(Debug, utoipa::IntoParams)]
#[into_params(parameter_in = Query, rename_all = "camelCase")]
pub(super) struct Query {
    /// The last `ref` or `uid` of the page before. It wins over `offset`.
    pub(super) after: Option<String>,
    /// More than 10,000 is taken as 10,000.
    #[param(required = false, minimum = 1, default = 1000)]
    pub(super) limit: usize,
    #[param(required = false)]
    pub(super) offset: usize,
    /// The start of the previous crawl.
    #[param(value_type = Option<String>, format = DateTime)]
    pub(super) modified_since: Option<Time>,
}

impl Query {
    /// An empty parameter is an absent one, and an unknown one is ignored.
    pub(super) fn parse(text: &str) -> (Self, Faults) {
        let mut query = Self { after: None, limit: DEFAULT_LIMIT, offset: 0, modified_since: None };
        let mut faults = Faults::default();
        for (name, value) in
            form_urlencoded::parse(text.as_bytes()).filter(|(_, value)| !value.is_empty())
        {
            match &*name {
                "after" => query.after = Some(value.into_owned()),
                "limit" => match natural(&value) {
                    Some(limit @ 1..) => query.limit = limit.min(MAX_LIMIT),
                    _ => faults.add("limit", "Doit être un entier supérieur à 0"),
                },
                "offset" => match natural(&value) {
                    Some(offset) => query.offset = offset,
                    None => faults.add("offset", "Doit être un entier positif ou nul"),
                },
                "modifiedSince" => match instant(&value) {
                    None => faults
                        .add("modifiedSince", "Date invalide, attendue comme 2031-03-14T02:00:00Z"),
                    time => query.modified_since = time,
                },
                _ => {}
            }
        }
        (query, faults)
    }

    pub(super) fn is_first_page(&self) -> bool {
        self.after.is_none() && self.offset == 0
    }
}

/// Digits only; too many of them are just a very large number.
fn natural(text: &str) -> Option<usize> {
    text.bytes().all(|c| c.is_ascii_digit()).then(|| text.parse().unwrap_or(usize::MAX))
}

/// The offset is required, since guessing it could skip changes. An unescaped `+` arrives as a space.
fn instant(text: &str) -> Option<Time> {
    let parse = |text: &str| DateTime::parse_from_rfc3339(text).ok().map(|time| time.to_utc());
    parse(text).or_else(|| {
        text.rsplit_once(' ').and_then(|(time, offset)| parse(&format!("{time}+{offset}")))
    })
}
