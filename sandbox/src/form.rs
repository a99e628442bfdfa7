//! Checks a JSON body against its schema, and gathers every fault before it refuses.

use std::cell::RefCell;
use std::ops::RangeInclusive;
use std::rc::Rc;

use chrono::DateTime;
use reqwest::Url;
use serde_json::{Map, Value, json};

use crate::wire::{Reply, Time};

/// One object of a body. A getter gives `None` for a field that is absent, null or faulty.
pub(crate) struct Form<'a> {
    value: &'a Value,
    path: String,
    faults: Rc<RefCell<Map<String, Value>>>,
}

impl<'a> Form<'a> {
    pub(crate) fn new(body: &'a Value) -> Self {
        let form = Self { value: body, path: String::new(), faults: Rc::default() };
        form.check(body.is_object(), "global", "The body must be a JSON object");
        form
    }

    pub(crate) fn finish(&self) -> Result<(), Reply> {
        let faults = self.faults.take();
        if faults.is_empty() { Ok(()) } else { Err(Reply { status: 400, body: faults.into() }) }
    }

    pub(crate) fn check(&self, holds: bool, key: &str, text: &str) {
        if !holds {
            self.faults.borrow_mut().entry(format!("{}{key}", self.path)).or_insert(json!([text]));
        }
    }

    /// A fault of the object itself, under its own path.
    pub(crate) fn check_whole(&self, holds: bool, text: &str) {
        if !holds {
            self.faults
                .borrow_mut()
                .entry(self.path.trim_end_matches('.'))
                .or_insert(json!([text]));
        }
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        self.value.get(key).is_some()
    }

    pub(crate) fn get(&self, key: &str) -> Option<&'a Value> {
        self.value.get(key).filter(|value| !value.is_null())
    }

    pub(crate) fn keys(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.value.as_object().into_iter().flatten().map(|(key, _)| key.as_str())
    }

    pub(crate) fn strict(&self, known: &[&str]) -> &Self {
        self.keys()
            .for_each(|key| self.check(known.contains(&key), key, "extra fields not permitted"));
        self
    }

    pub(crate) fn required(&self, keys: &[&str]) -> &Self {
        keys.iter().for_each(|key| self.check(self.get(key).is_some(), key, "field required"));
        self
    }

    pub(crate) fn typed<T>(
        &self,
        key: &str,
        text: &str,
        read: impl FnOnce(&'a Value) -> Option<T>,
    ) -> Option<T> {
        let read = read(self.get(key)?);
        self.check(read.is_some(), key, text);
        read
    }

    /// Its length is in characters.
    pub(crate) fn text(&self, key: &str, length: RangeInclusive<usize>) -> Option<&'a str> {
        let text =
            format!("ensure this is text of {} to {} characters", length.start(), length.end());
        self.typed(key, &text, |value| {
            value.as_str().filter(|text| length.contains(&text.chars().count()))
        })
    }

    /// The same, once the spaces around it are gone.
    pub(crate) fn trimmed(&self, key: &str, length: RangeInclusive<usize>) -> Option<&'a str> {
        let text =
            format!("ensure this is text of {} to {} characters", length.start(), length.end());
        self.typed(key, &text, |value| {
            value.as_str().map(str::trim).filter(|text| length.contains(&text.chars().count()))
        })
    }

    /// One that is shown to the public.
    pub(crate) fn link(&self, key: &str) -> Option<&'a str> {
        self.typed(key, "invalid URL", |value| value.as_str().filter(|text| is_a_link(text)))
    }

    pub(crate) fn integer(&self, key: &str, range: RangeInclusive<i64>) -> Option<i64> {
        let text =
            format!("ensure this value is an integer from {} to {}", range.start(), range.end());
        self.typed(key, &text, |value| value.as_i64().filter(|integer| range.contains(integer)))
    }

    pub(crate) fn id(&self, key: &str) -> Option<i64> {
        self.integer(key, 0..=i64::MAX)
    }

    pub(crate) fn flag(&self, key: &str) -> Option<bool> {
        self.typed(key, "value is not a valid boolean", Value::as_bool)
    }

    pub(crate) fn email(&self, key: &str) -> Option<&'a str> {
        self.typed(key, "value is not a valid email address", |value| {
            value.as_str().filter(|text| is_an_email(text))
        })
    }

    /// `None` is unlimited.
    pub(crate) fn quantity(&self, key: &str) -> Option<i64> {
        self.get(key)
            .filter(|value| *value != "unlimited")
            .and_then(|_| self.integer(key, 0..=1_000_000))
    }

    pub(crate) fn future(&self, key: &str, now: Time) -> Option<Time> {
        let parse = |value: &Value| DateTime::parse_from_rfc3339(value.as_str()?).ok();
        let time = self.typed(key, "The datetime must be timezone-aware.", parse)?.to_utc();
        self.check(time >= now, key, "The datetime must be in the future.");
        Some(time)
    }

    pub(crate) fn object(&self, key: &str) -> Option<Self> {
        let value = self
            .typed(key, "value is not a valid dict", |value| value.is_object().then_some(value))?;
        Some(Self { value, path: format!("{}{key}.", self.path), faults: self.faults.clone() })
    }

    pub(crate) fn objects(&self, key: &str, most: usize) -> Vec<Self> {
        let text = format!("ensure this is a list of at most {most} items");
        let items =
            self.typed(key, &text, |value| value.as_array().filter(|items| items.len() <= most));
        let form = |(index, value)| Self {
            value,
            path: format!("{}{key}.{index}.", self.path),
            faults: self.faults.clone(),
        };
        items.into_iter().flatten().enumerate().map(form).collect()
    }

    /// The same object, with the name of its variant in the path of its faults.
    pub(crate) fn variant(&self, name: &str) -> Self {
        Self {
            value: self.value,
            path: format!("{}{name}.", self.path),
            faults: self.faults.clone(),
        }
    }
}

fn is_a_link(text: &str) -> bool {
    let Ok(url) = Url::parse(text) else { return false };
    // Parsing resolves `..`, so it is looked for in the text.
    let path = text.split(['?', '#']).next().unwrap_or_default();
    text.chars().count() <= 2083
        && ["http://", "https://"].iter().any(|start| text.to_lowercase().starts_with(start))
        && !text.trim().contains(char::is_whitespace)
        && url.domain().is_some_and(|domain| domain.contains('.'))
        && (url.username(), url.password()) == ("", None)
        && !path.split('/').any(|segment| segment == "..")
}

pub(crate) fn is_an_email(text: &str) -> bool {
    text.split_once('@')
        .is_some_and(|(user, host)| !user.is_empty() && host.contains('.') && !text.contains(' '))
}
