//! Proves that a message is pass Culture's. Pure.

use std::borrow::Cow;

use ed25519_dalek::{Signature, VerifyingKey};
use hmac::{Hmac, KeyInit, Mac};
use secrecy::{ExposeSecret, SecretString};
use serde::de::DeserializeOwned;
use sha2::Sha256;

use crate::config::KeyRank;

#[derive(Default)]
pub(crate) struct Keys {
    /// By the rank of their key.
    pub(crate) hmac: Vec<Option<SecretString>>,
    pub(crate) ed25519: Option<VerifyingKey>,
}

/// Whom a signature vouches for. Whoever has one venue's secret must not speak for another.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Signer {
    PassCulture,
    HolderOf(Vec<KeyRank>),
}

impl Signer {
    pub(crate) fn speaks_for(&self, key: KeyRank) -> bool {
        match self {
            Self::PassCulture => true,
            Self::HolderOf(keys) => keys.contains(&key),
        }
    }
}

/// The two signature headers, in hexadecimal.
#[derive(Default)]
pub(crate) struct Signatures<'a> {
    pub(crate) hmac: &'a [u8],
    pub(crate) ed25519: &'a [u8],
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    NoKey,
    Forged,
    Malformed,
}

/// Nothing in the body is looked at before one of the signatures has proved right.
pub(crate) fn open<T: DeserializeOwned>(
    body: &[u8],
    signatures: &Signatures,
    keys: &Keys,
) -> Result<(T, Signer), Fault> {
    let signed = signed_part(body);
    let signer = signer(&signed, signatures, keys)?;
    Ok((serde_json::from_slice(&signed).map_err(|_| Fault::Malformed)?, signer))
}

/// What a message whose signature is wrong claims. Anyone may have sent it.
pub(crate) fn claim<T: DeserializeOwned>(body: &[u8]) -> Option<T> {
    serde_json::from_slice(&signed_part(body)).ok()
}

/// What is really sent is a JSON string that holds JSON, and it is the text inside that is signed;
/// the documentation shows a plain object, signed as it stands.
fn signed_part(body: &[u8]) -> Cow<'_, [u8]> {
    serde_json::from_slice::<String>(body).map_or(body.into(), |inner| inner.into_bytes().into())
}

fn signer(signed: &[u8], signatures: &Signatures, keys: &Keys) -> Result<Signer, Fault> {
    if keys.hmac.iter().all(Option::is_none) && keys.ed25519.is_none() {
        return Err(Fault::NoKey);
    }
    let by_ed25519 = || {
        let signature = Signature::from_slice(&hex::decode(signatures.ed25519).ok()?).ok()?;
        keys.ed25519?.verify_strict(signed, &signature).ok().map(|()| Signer::PassCulture)
    };
    let by_hmac = |(rank, key): (usize, &Option<SecretString>)| {
        let mac = Hmac::<Sha256>::new_from_slice(key.as_ref()?.expose_secret().as_bytes()).ok()?;
        mac.chain_update(signed).verify_slice(&hex::decode(signatures.hmac).ok()?).ok()?;
        Some(KeyRank(rank))
    };
    let holders = || {
        let ranks = Vec::from_iter(keys.hmac.iter().enumerate().filter_map(by_hmac));
        (!ranks.is_empty()).then_some(Signer::HolderOf(ranks))
    };
    by_ed25519().or_else(holders).ok_or(Fault::Forged)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The signatures were computed apart, with Python's `hmac` and with OpenSSL.
    #[test]
    fn the_inner_text_is_what_is_signed() {
        let key = hex::decode("e51c6fe50ec11ec63bfccd173ff5874e6929df554bd134fbb2d0957e610cc232")
            .unwrap()
            .try_into()
            .unwrap();
        let keys =
            Keys { hmac: vec![Some("clé".into())], ed25519: VerifyingKey::from_bytes(&key).ok() };
        let opens = |body: &str, hmac: &str, ed25519: &str| {
            signer(
                &signed_part(body.as_bytes()),
                &Signatures { hmac: hmac.as_bytes(), ed25519: ed25519.as_bytes() },
                &keys,
            )
            .is_ok()
        };
        let (compact, spaced) = (r#""{\"a\":\"M\u00f4le\"}""#, r#""{\"a\": \"M\\u00f4le\"}""#);
        let of_compact = "b2192d4a745fd8b52c05dd3e081a05856f0b4aed575b8fecd15c27438e548a5d";
        assert!(opens(compact, of_compact, ""));
        assert!(opens(r#"{"a":"Môle"}"#, of_compact, ""));
        assert!(opens(
            spaced,
            "af7b74bb25705930eb45d8d2af32f2f9b085c1557eaad0a78daf582621b03841",
            ""
        ));
        assert!(opens(
            compact,
            "",
            "e9c537810de2f4d5635e0079e6121fa4175a9626a6910741f49fcf17c6e07cdfed04f5b3585a1669a678f75e80b140f388971074f6727f74ac1602444a7c2704"
        ));
        assert!(
            !opens(compact, "3a8884e5f8677849bff633f290b28f0692530911cfba63fec0c5a4a1382f49e3", ""),
            "that of the bytes on the wire"
        );
        assert!(
            !opens(spaced, of_compact, "")
                && !opens(compact, &of_compact[..8], "")
                && !opens(compact, "", "")
        );
        assert_eq!(signer(b"{}", &Signatures::default(), &Keys::default()), Err(Fault::NoKey));
    }
}
