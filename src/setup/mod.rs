//! From an export to a configuration.
//!
//! [`Answers`] are all that a person is asked, by `pages` in a browser or by `init` at a terminal. A
//! [`Look`] is how the export reads under them, a [`Forecast`] what would go on sale, and an
//! [`Installation`] writes them. Nothing here sends anything to pass Culture but questions.

mod answers;
mod forecast;
mod installation;
mod link;
mod look;
mod pages;
mod start;

pub(crate) use answers::{Answers, CATEGORIES, Fallback, Source};
pub(crate) use forecast::Forecast;
pub(crate) use installation::{Installation, Manner, Ports};
pub(crate) use link::{INTEGRATION, Link, PRODUCTION};
pub(crate) use look::Look;
pub(crate) use pages::Pages;

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use secrecy::SecretString;

use crate::error::{Error, Result};

fn fresh_secret() -> Result<SecretString> {
    let mut bytes = [0; 24];
    getrandom::fill(&mut bytes).map_err(Error::unforeseen)?;
    Ok(BASE64_URL_SAFE_NO_PAD.encode(bytes).into())
}
