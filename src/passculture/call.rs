//! One request, with its retries.

use std::time::Duration;

use anyhow::{Context, anyhow};
use backon::{ExponentialBuilder, Retryable};
use chrono::DateTime;
use reqwest::header::{CONTENT_TYPE, RETRY_AFTER};
use reqwest::{Method, Response, StatusCode, Url};
use secrecy::ExposeSecret;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Client, Error, Refusal, Result};

const REPLY_BYTES: usize = 16 << 20;
/// The wait after a 429 that names none, and the longest that is obeyed.
const RATE_LIMIT_WAITS: [Duration; 2] = [Duration::from_secs(60), Duration::from_secs(900)];
const TILL_TIMEOUT: Duration = Duration::from_secs(12);

#[must_use]
pub(crate) struct Call<'a> {
    client: &'a Client,
    method: Method,
    url: Url,
    body: Option<Vec<u8>>,
    is_repeatable: bool,
    is_for_the_till: bool,
    is_keyless: bool,
}

impl Client {
    /// Only a GET is sent again when its fate is unknown, unless the call is made `repeatable`.
    pub(super) fn call(&self, method: Method, path: &str) -> Call<'_> {
        let mut url = self.settings.url.clone();
        url.set_path(&format!("{}{path}", url.path().trim_end_matches('/')));
        Call {
            client: self,
            is_repeatable: method == Method::GET,
            method,
            url,
            body: None,
            is_for_the_till: false,
            is_keyless: false,
        }
    }

    fn http(&self) -> anyhow::Result<&reqwest::Client> {
        if let Some(http) = self.http.get() {
            return Ok(http);
        }
        let http = adapters::http_client(&self.settings.url).build()?;
        Ok(self.http.get_or_init(|| http))
    }
}

impl Call<'_> {
    pub(super) fn query(mut self, key: &str, value: impl ToString) -> Self {
        self.url.query_pairs_mut().append_pair(key, &value.to_string());
        self
    }

    pub(super) fn json(self, body: &impl Serialize) -> Self {
        Self { body: serde_json::to_vec(body).ok(), ..self }
    }

    /// Doing it twice is the same as doing it once.
    pub(super) fn repeatable(self) -> Self {
        Self { is_repeatable: true, ..self }
    }

    /// Someone is waiting: it skips the queue, and gives up soon.
    pub(super) fn for_the_till(self) -> Self {
        Self { is_for_the_till: true, ..self }
    }

    pub(super) fn keyless(self) -> Self {
        Self { is_keyless: true, ..self }
    }

    pub(super) async fn receive<T: DeserializeOwned>(self) -> Result<T> {
        // Not the parser's own message, which may quote a beneficiary's details.
        let unexpected = |error: serde_json::Error| {
            Error::Unsure(format!("its reply is not as expected, at column {}", error.column()))
        };
        serde_json::from_slice(&self.send().await?).map_err(unexpected)
    }

    pub(super) async fn send(self) -> Result<Vec<u8>> {
        let tries = if self.is_for_the_till { 2 } else { 4 };
        let backoff = ExponentialBuilder::new()
            .with_min_delay(Duration::from_millis(300))
            .with_jitter()
            .with_max_times(tries);
        let clock = self.client.clock.clone();
        (|| self.attempt())
            .retry(backoff)
            .sleep(move |delay| {
                let clock = clock.clone();
                async move { clock.pause(delay).await }
            })
            .when(|error| match error {
                Error::Refused(refusal) => refusal.status == 429,
                Error::Unsent(_) => true,
                Error::Unsure(_) => self.is_repeatable,
                Error::Local(_) => false,
            })
            .await
    }

    async fn attempt(&self) -> Result<Vec<u8>> {
        let (client, settings) = (self.client, &self.client.settings);
        let timeout = settings.timeout.to_std().unwrap_or_default();
        let mut request = client.http()?.request(self.method.clone(), self.url.clone());
        request =
            request.timeout(if self.is_for_the_till { timeout.min(TILL_TIMEOUT) } else { timeout });
        if !self.is_keyless {
            let key = settings
                .api_key
                .as_ref()
                .context("`api_key` is missing. Add it under [passculture]")?;
            request = request.bearer_auth(
                key.reveal().map_err(|why| anyhow!("`api_key` is missing: {why}"))?.expose_secret(),
            );
        }
        if let Some(body) = &self.body {
            request = request.header(CONTENT_TYPE, "application/json").body(body.clone());
        }
        client.await_turn(self.is_for_the_till).await?;
        let mut response = request.send().await.map_err(failure)?;
        let (status, wait, mut body) = (response.status(), self.asked_wait(&response), Vec::new());
        while let Some(chunk) = response.chunk().await.map_err(failure)? {
            body.extend(chunk);
            if body.len() > REPLY_BYTES {
                return Err(Error::Unsure("its reply is past the limit of 16 MiB".into()));
            }
        }
        if status == StatusCode::TOO_MANY_REQUESTS && !self.is_for_the_till {
            client.hold_queue(wait).await;
        }
        match status.as_u16() {
            200..300 => Ok(body),
            408 | 500.. => Err(Error::Unsure(status.to_string())),
            status => Err(Error::Refused(Refusal::new(status, &body))),
        }
    }

    fn asked_wait(&self, response: &Response) -> Duration {
        let asked = response.headers().get(RETRY_AFTER).and_then(|value| value.to_str().ok());
        let until = |date| {
            Some(
                (DateTime::parse_from_rfc2822(date).ok()?.to_utc() - self.client.clock.now())
                    .to_std()
                    .unwrap_or_default(),
            )
        };
        let asked = asked.and_then(|text| {
            text.trim().parse().map(Duration::from_secs).ok().or_else(|| until(text))
        });
        asked.unwrap_or(RATE_LIMIT_WAITS[0]).min(RATE_LIMIT_WAITS[1])
    }
}

fn failure(error: reqwest::Error) -> Error {
    let why = adapters::http_cause(&error);
    if error.is_connect() || error.is_builder() { Error::Unsent(why) } else { Error::Unsure(why) }
}

/// Every item of a list whose cursor is the id, from `first`.
pub(super) async fn pages<'a, T: DeserializeOwned>(
    call: impl Fn() -> Call<'a>,
    list: &str,
    mut first: i64,
    id: impl Fn(&T) -> i64,
) -> Result<Vec<T>> {
    const PAGE: usize = 50;
    let mut all = Vec::new();
    loop {
        let mut reply: std::collections::HashMap<String, serde_json::Value> =
            call().query("limit", PAGE).query("firstIndex", first).receive().await?;
        let page: Option<Vec<T>> =
            reply.remove(list).and_then(|items| serde_json::from_value(items).ok());
        let page =
            page.ok_or_else(|| Error::Unsure(format!("its list of {list} is not as expected")))?;
        let next = page
            .iter()
            .map(&id)
            .max()
            .map(|last| last.saturating_add(1))
            .filter(|_| page.len() >= PAGE);
        all.extend(page);
        match next {
            None => return Ok(all),
            Some(next) if next > first && all.len() < 1_000_000 => first = next,
            Some(_) => return Err(Error::Unsure(format!("its list of {list} has no end"))),
        }
    }
}
