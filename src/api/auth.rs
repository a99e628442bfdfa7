//! Who may pull which venue.

use std::collections::HashMap;

use anyhow::Result;
use axum::http::HeaderValue;
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use secrecy::ExposeSecret;
use sha2::{Digest, Sha256};
use subtle::{Choice, ConstantTimeEq};

use crate::config::Venue;
use crate::venue::Siret;

/// Tokens are compared by their hashes, so that not even their length shows in the timing.
type Hash = [u8; 32];

/// Each venue's token, or `None` for one that is open.
pub(super) struct Tokens(HashMap<Siret, Option<Hash>>);

impl Tokens {
    pub(super) fn new<'a>(venues: impl Iterator<Item = &'a Venue>) -> Result<Self> {
        let hashed = |venue: &Venue| {
            let token = venue.reveal_token()?;
            Ok((venue.siret, token.map(|token| hash(token.expose_secret().trim().as_bytes()))))
        };
        venues.map(hashed).collect::<Result<_>>().map(Self)
    }

    /// Only the holder of some token may learn that a SIRET is not served here.
    pub(super) fn admit(&self, siret: Option<Siret>, authorization: Option<&HeaderValue>) -> bool {
        let offered = authorization.map(|header| offered(header.as_bytes())).unwrap_or_default();
        let opens = |token: &Option<Hash>| match token {
            None => true,
            Some(token) => {
                offered.iter().fold(Choice::from(0), |any, one| any | one.ct_eq(token)).into()
            }
        };
        match siret.and_then(|siret| self.0.get(&siret)) {
            Some(token) => opens(token),
            None => self.0.values().any(opens),
        }
    }
}

/// pass Culture sends `Basic <token>`, with no encoding. Others send Bearer, or real Basic.
fn offered(header: &[u8]) -> Vec<Hash> {
    let Some(space) = header.iter().position(|&c| c == b' ') else { return Vec::new() };
    let (scheme, credentials) = (&header[..space], header[space..].trim_ascii());
    if scheme.eq_ignore_ascii_case(b"bearer") {
        return vec![hash(credentials)];
    }
    if !scheme.eq_ignore_ascii_case(b"basic") {
        return Vec::new();
    }
    let pair = BASE64_STANDARD.decode(credentials).unwrap_or_default();
    let password = pair.splitn(2, |&c| c == b':').nth(1);
    std::iter::once(credentials).chain(password).map(hash).collect()
}

fn hash(token: &[u8]) -> Hash {
    Sha256::digest(token).into()
}
