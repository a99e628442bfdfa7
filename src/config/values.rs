//! Values as they are written in the file.

use std::net::SocketAddr;
use std::str::FromStr;

use chrono::TimeDelta;
use chrono_tz::Tz;
use serde::Deserialize;

/// Where to listen.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Address(pub(crate) SocketAddr);

impl From<Address> for SocketAddr {
    fn from(address: Address) -> Self {
        address.0
    }
}

impl FromStr for Address {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let address = text.trim().replace("localhost:", "127.0.0.1:").parse();
        address.map(Self).map_err(|_| "write an address and a port, as in \"127.0.0.1:8080\"")
    }
}

impl TryFrom<String> for Address {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

#[derive(Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Zone(pub(super) Tz);

impl TryFrom<String> for Zone {
    type Error = &'static str;

    fn try_from(name: String) -> Result<Self, Self::Error> {
        let known = chrono_tz::TZ_VARIANTS
            .into_iter()
            .find(|zone| zone.name().eq_ignore_ascii_case(name.trim()));
        known
            .map(Self)
            .ok_or("this is not a known time zone; try \"Europe/Paris\" or \"Indian/Reunion\"")
    }
}

/// A length of time: `"90s"`, `"48h"`, `"2d"`.
#[derive(Deserialize)]
#[serde(try_from = "Switched")]
pub(super) struct Span(TimeDelta);

/// The same, or `false` for never.
#[derive(Deserialize)]
#[serde(try_from = "Switched")]
pub(super) struct SpanOrNever(Option<TimeDelta>);

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "write a length of time with its unit, as in \"90s\", \"48h\" or \"2d\""
)]
enum Switched {
    Text(String),
    Switch(bool),
}

impl TryFrom<Switched> for Span {
    type Error = &'static str;

    fn try_from(written: Switched) -> Result<Self, Self::Error> {
        let span = match written {
            Switched::Text(text) => humantime::parse_duration(text.trim()).ok(),
            Switched::Switch(_) => None,
        };
        (span.and_then(|span| TimeDelta::from_std(span).ok()))
            .filter(|span| (TimeDelta::milliseconds(1)..=TimeDelta::days(3653)).contains(span))
            .map(Self)
            .ok_or("write a length of time between 1 ms and 10 years, as in \"90s\", \"48h\" or \"2d\"")
    }
}

impl TryFrom<Switched> for SpanOrNever {
    type Error = &'static str;

    fn try_from(written: Switched) -> Result<Self, Self::Error> {
        match written {
            Switched::Switch(false) => Ok(Self(None)),
            other => Span::try_from(other).map(|span| Self(Some(span.0))),
        }
    }
}

impl From<Span> for TimeDelta {
    fn from(span: Span) -> Self {
        span.0
    }
}

impl From<SpanOrNever> for Option<TimeDelta> {
    fn from(span: SpanOrNever) -> Self {
        span.0
    }
}

#[derive(Deserialize)]
#[serde(try_from = "i64")]
pub(super) struct Percent(u8);

impl TryFrom<i64> for Percent {
    type Error = &'static str;

    fn try_from(value: i64) -> Result<Self, Self::Error> {
        u8::try_from(value)
            .ok()
            .filter(|&value| value <= 100)
            .map(Self)
            .ok_or("write a whole number from 0 to 100")
    }
}

impl From<Percent> for u8 {
    fn from(percent: Percent) -> Self {
        percent.0
    }
}
