//! One GET, with its credentials, its redirects and its retries.

use std::io::Write;
use std::time::Duration;

use backon::{ExponentialBuilder, Retryable};
use reqwest::header::{self, HeaderMap, HeaderName, HeaderValue};
use reqwest::{Client, Response, StatusCode, Url};
use secrecy::ExposeSecret;

use super::cache::Validators;
use super::{Credentials, http_cause, http_client};
use crate::transport::Document;
use crate::transport::document::{scratch_file, within_size_limit};
use crate::{Progress, ReadError};

const REDIRECTS: usize = 5;
/// A longer Retry-After is left to the feed's own back-off.
const LONGEST_WAIT: Duration = Duration::from_secs(30);

pub(super) struct Download<'a> {
    client: Client,
    home: Url,
    /// Sent to the configured server only, wherever it redirects or links to.
    credentials: HeaderMap,
    pub(super) progress: &'a Progress,
}

pub(super) struct Page {
    pub(super) document: Document,
    pub(super) validators: Validators,
    /// From a `Link` header.
    pub(super) next: Option<String>,
}

enum Failure {
    /// With the wait that the server asked for.
    Passing(ReadError, Option<Duration>),
    Lasting(ReadError),
}

impl<E: Into<ReadError>> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Lasting(error.into())
    }
}

impl<'a> Download<'a> {
    pub(super) fn new(
        home: &Url,
        credentials: &Credentials,
        progress: &'a Progress,
    ) -> Result<Self, ReadError> {
        let client = http_client(home).build().map_err(|error| unreachable(&error))?;
        let mut request = client.get(home.clone());
        if let Some(username) = &credentials.username {
            let password = credentials
                .password
                .as_ref()
                .map(|secret| secret.require("password"))
                .transpose()?;
            request =
                request.basic_auth(username, password.as_ref().map(ExposeSecret::expose_secret));
        }
        if let Some(token) = &credentials.bearer {
            request = request.bearer_auth(token.require("bearer")?.expose_secret());
        }
        let unsendable =
            || ReadError::new("a credential holds a character that a header cannot", "Correct it");
        let request = request.build().map_err(|_| unsendable())?;
        let mut headers = request.headers().clone();
        for (name, value) in &credentials.headers {
            let mut value = HeaderValue::from_str(value.require(name)?.expose_secret())
                .map_err(|_| unsendable())?;
            value.set_sensitive(true);
            headers.insert(HeaderName::try_from(name).map_err(|_| unsendable())?, value);
        }
        Ok(Self { client, home: request.url().clone(), credentials: headers, progress })
    }

    /// Differs between two accounts at one address.
    pub(super) fn identity(&self) -> Vec<u8> {
        self.credentials.values().flat_map(HeaderValue::as_bytes).copied().collect()
    }

    /// `None` if it has not been modified.
    pub(super) async fn get(
        &self,
        url: &Url,
        known: Option<&Validators>,
    ) -> Result<Option<Page>, ReadError> {
        let backoff = ExponentialBuilder::new()
            .with_min_delay(Duration::from_millis(250))
            .with_jitter()
            .with_max_times(3);
        let outcome =
            (|| self.try_once(url, known)).retry(backoff).adjust(
                |failure, planned| match failure {
                    Failure::Passing(_, None) => planned,
                    Failure::Passing(_, Some(asked)) => planned
                        .map(|planned| planned.max(*asked))
                        .filter(|&wait| wait <= LONGEST_WAIT),
                    Failure::Lasting(_) => None,
                },
            );
        outcome.await.map_err(|(Failure::Passing(error, _) | Failure::Lasting(error))| error)
    }

    async fn try_once(
        &self,
        url: &Url,
        known: Option<&Validators>,
    ) -> Result<Option<Page>, Failure> {
        let mut response = self.follow(url.clone(), known).await?;
        match response.status() {
            StatusCode::OK => {}
            StatusCode::NOT_MODIFIED => return Ok(None),
            _ => return Err(refusal(&response)),
        }
        let (length, mut received) = (response.content_length().unwrap_or(0), 0);
        within_size_limit(length)?;
        self.progress.start(length);
        let mut file = scratch_file()?;
        let cut = |error| {
            Failure::Passing(
                ReadError::cut_short(format_args!(
                    "the download broke off ({})",
                    http_cause(&error)
                )),
                None,
            )
        };
        while let Some(chunk) = response.chunk().await.map_err(cut)? {
            received += chunk.len() as u64;
            within_size_limit(received)?;
            self.progress.add_bytes(chunk.len())?;
            file.write_all(&chunk)?;
        }
        let links =
            response.headers().get_all(header::LINK).iter().filter_map(|value| value.to_str().ok());
        let next = links
            .flat_map(|links| links.split('<'))
            .filter_map(|link| link.split_once('>'))
            .find(|(_, about)| about.replace('"', "").contains("rel=next"));
        Ok(Some(Page {
            document: Document::new(file, self.progress)?,
            validators: Validators::of(response.headers()),
            next: next.map(|(link, _)| link.to_owned()),
        }))
    }

    async fn follow(&self, mut url: Url, known: Option<&Validators>) -> Result<Response, Failure> {
        for _ in 0..=REDIRECTS {
            if self.home.scheme() == "https" && url.scheme() != "https" {
                return Err(ReadError::new(
                    "the server leads to an address that is not encrypted",
                    "Correct `url`",
                )
                .into());
            }
            let is_home = url.origin() == self.home.origin();
            let _ = (url.set_username(""), url.set_password(None));
            let request = self
                .client
                .get(url.clone())
                .headers(known.map(Validators::conditions).unwrap_or_default());
            let request = if is_home { request.headers(self.credentials.clone()) } else { request };
            let response = request
                .send()
                .await
                .map_err(|error| Failure::Passing(unreachable(&error), None))?;
            let location = response
                .headers()
                .get(header::LOCATION)
                .filter(|_| response.status().is_redirection());
            match location.and_then(|location| url.join(location.to_str().ok()?).ok()) {
                Some(next) => url = next,
                None => return Ok(response),
            }
        }
        Err(ReadError::past_limit("the number of redirects", REDIRECTS).into())
    }
}

fn refusal(response: &Response) -> Failure {
    let status = response.status();
    let error = |mend: &str| ReadError::new(format!("the server answers {status}"), mend);
    match status.as_u16() {
        401 | 403 => error("Check `username` and `password`, `bearer` or `headers`").into(),
        408 | 429 | 500.. => {
            let asked = response
                .headers()
                .get(header::RETRY_AFTER)
                .and_then(|value| value.to_str().ok()?.parse().ok());
            Failure::Passing(
                error("If this lasts, see to the server"),
                asked.map(Duration::from_secs),
            )
        }
        _ => error("Check `url`").into(),
    }
}

pub(super) fn unasked_not_modified() -> ReadError {
    ReadError::new("the server answers 304 Not Modified, unasked", "See to the server")
}

fn unreachable(error: &reqwest::Error) -> ReadError {
    ReadError::new(
        format!("the server cannot be reached ({})", http_cause(error)),
        "Check `url` and the network",
    )
}
