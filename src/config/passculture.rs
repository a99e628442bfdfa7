//! `[passculture]`.

use adapters::Secret;
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use chrono::TimeDelta;
use ed25519_dalek::VerifyingKey;
use reqwest::Url;
use secrecy::SecretString;
use serde::Deserialize;

use super::mistake::Mistake;
use super::section::{Result, Section};
use super::setting::{Setting, Written};
use super::values::SpanOrNever;

#[derive(Clone, Debug)]
pub(crate) struct PassCulture {
    pub(crate) url: Url,
    pub(crate) api_key: Option<Secret>,
    /// The two ways in which a notification may be signed.
    pub(crate) hmac_key: Option<Secret>,
    pub(crate) ed25519_key: Option<VerifyingKey>,
    pub(crate) countermarks: Dialect,
    /// How often bookings and school offers are asked about.
    pub(crate) poll: TimeDelta,
    /// How long after a booking has ended its beneficiary's name is erased.
    pub(crate) erase_after: TimeDelta,
    pub(crate) requests_per_minute: u32,
    pub(crate) timeout: TimeDelta,
    /// How often what was pushed is compared with what pass Culture has.
    pub(crate) read_back: Option<TimeDelta>,
    /// Whether a picture may be fetched from an address that is not on the Internet.
    pub(crate) private_images: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Dialect {
    Current,
    /// With no key. pass Culture has retired it.
    Legacy,
}

/// In hexadecimal, or as pass Culture publishes it: PEM, with or without its first and last lines.
struct PublicKey(VerifyingKey);

impl Setting for PublicKey {
    fn read(written: &Written) -> std::result::Result<Self, Mistake> {
        let text = written.get_ref().as_str().unwrap_or_default();
        let text: String =
            text.lines().map(str::trim).filter(|line| !line.starts_with("-----")).collect();
        let bytes = hex::decode(&text)
            .ok()
            .or_else(|| BASE64_STANDARD.decode(&text).ok())
            .filter(|bytes| [32, 44].contains(&bytes.len()));
        let key = bytes.and_then(|bytes| VerifyingKey::from_bytes(bytes.last_chunk()?).ok());
        key.map(Self).ok_or(Mistake::NotAPublicKey)
    }
}

impl PassCulture {
    /// What `[passculture]` gives with only these two keys.
    pub(crate) fn of(url: &str, api_key: SecretString) -> crate::error::Result<Self> {
        let url = guarded(url).ok_or(Mistake::KeyInTheClear)?;
        Ok(Self { api_key: Some(Secret::Inline(api_key)), ..Self::at(url) })
    }

    fn at(url: Url) -> Self {
        Self {
            api_key: None,
            hmac_key: None,
            ed25519_key: None,
            countermarks: Dialect::Current,
            poll: TimeDelta::minutes(10),
            erase_after: TimeDelta::days(7),
            requests_per_minute: 200,
            timeout: TimeDelta::seconds(30),
            read_back: Some(TimeDelta::hours(24)),
            private_images: adapters::is_loopback(&url),
            url,
        }
    }

    pub(crate) fn reveal_hmac_key(&self) -> crate::error::Result<Option<SecretString>> {
        self.hmac_key.as_ref().map(|key| super::reveal(key, "hmac_key")).transpose()
    }
}

/// An address that a key can be sent to.
fn guarded(url: &str) -> Option<Url> {
    Url::parse(url.trim()).ok().filter(|url| {
        url.scheme() == "https" || url.scheme() == "http" && adapters::is_loopback(url)
    })
}

pub(super) fn read(section: &mut Section) -> Result<PassCulture> {
    let url = section.take::<String>("url")?;
    let url = url.ok_or_else(|| section.lacks(Mistake::NoPassCultureUrl))?;
    let url = guarded(&url).ok_or_else(|| section.fault("url", Mistake::KeyInTheClear))?;
    let mut settings = PassCulture {
        api_key: section.secret("api_key")?,
        hmac_key: section.secret("hmac_key")?,
        ed25519_key: section.take::<PublicKey>("ed25519_key")?.map(|key| key.0),
        countermarks: section.take("countermarks")?.unwrap_or(Dialect::Current),
        ..PassCulture::at(url)
    };
    section.set_as::<std::num::NonZeroU32, _>(
        "requests_per_minute",
        &mut settings.requests_per_minute,
    )?;
    section.set("poll", &mut settings.poll)?;
    section.set("erase_after", &mut settings.erase_after)?;
    section.set("timeout", &mut settings.timeout)?;
    section.set_as::<SpanOrNever, _>("read_back", &mut settings.read_back)?;
    section.set("private_images", &mut settings.private_images)?;
    Ok(settings)
}
