//! Checks an `Authorization` header.

use axum::http::HeaderValue;
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use secrecy::{ExposeSecret, SecretString};
use sha2::{Digest, Sha256};
use subtle::{Choice, ConstantTimeEq};

/// A token or a password. It is compared by its hash, so not even its length shows in the timing.
pub(crate) struct Password([u8; 32]);

impl Password {
    pub(crate) fn new(secret: &SecretString) -> Self {
        Self::of(secret.expose_secret().trim().as_bytes())
    }

    fn of(bytes: &[u8]) -> Self {
        Self(Sha256::digest(bytes).into())
    }

    /// What a header may be offering. pass Culture sends `Basic <token>`, with no encoding.
    /// Others send Bearer, or real Basic.
    pub(crate) fn offered(header: Option<&HeaderValue>) -> Vec<Self> {
        let header = header.map_or(&[][..], HeaderValue::as_bytes);
        let Some(space) = header.iter().position(|&c| c == b' ') else { return Vec::new() };
        let (scheme, credentials) = (&header[..space], header[space..].trim_ascii());
        if scheme.eq_ignore_ascii_case(b"bearer") {
            return vec![Self::of(credentials)];
        }
        if !scheme.eq_ignore_ascii_case(b"basic") {
            return Vec::new();
        }
        let pair = BASE64_STANDARD.decode(credentials).unwrap_or_default();
        let password = pair.splitn(2, |&c| c == b':').nth(1);
        std::iter::once(credentials).chain(password).map(Self::of).collect()
    }

    pub(crate) fn is_among(&self, offered: &[Self]) -> bool {
        offered.iter().fold(Choice::from(0), |any, one| any | one.0.ct_eq(&self.0)).into()
    }
}
