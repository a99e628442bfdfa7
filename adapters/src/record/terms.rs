//! What only a push makes use of: an event's [`Billing`], and the [`Terms`] of each showing. These
//! types are stored as JSON, so their field names are a format.

use std::fmt;
use std::sync::Arc;

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

/// How an event is announced, beyond its [`Details`](crate::Details).
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Billing {
    /// In the source's words.
    pub genre: Option<String>,
    pub trailer: Option<String>,
    pub visa: Option<u32>,
}

/// What is shown, where, and when it is sold.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(default)]
pub struct Terms {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub screening: Option<Screening>,
    /// `None` at the venue.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub address: Option<Arc<Address>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sales_open: Option<DateTime<Utc>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sales_close: Option<DateTime<Utc>>,
}

/// A showing of a film that has a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Screening {
    pub film: Film,
    pub version: Version,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Film {
    /// The CNC's.
    Visa(u32),
    Allocine(u32),
}

/// The default is in French, and flat.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Version {
    pub is_original: bool,
    pub is_3d: bool,
    /// CGR's immersive rooms.
    pub is_ice: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Address {
    /// What people call the place.
    pub name: Option<String>,
    pub street: String,
    pub postal_code: String,
    pub city: String,
    pub position: Option<Position>,
}

/// In millionths of a degree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Position {
    latitude: i32,
    longitude: i32,
}

impl Billing {
    pub fn is_blank(&self) -> bool {
        *self == Self::default()
    }
}

impl Terms {
    pub const BLANK: &Self =
        &Self { screening: None, address: None, sales_open: None, sales_close: None };

    /// Of two rows for one showing. Sales are open only while both say so.
    pub(crate) fn and(self, other: Self) -> Self {
        Self {
            screening: self.screening.max(other.screening),
            address: self.address.max(other.address),
            sales_open: self.sales_open.max(other.sales_open),
            sales_close: self.sales_close.into_iter().chain(other.sales_close).min(),
        }
    }
}

impl Address {
    /// Reads `3 rue Haute, 21000 Dijon`: the last five digits that stand alone are the postal code.
    pub fn parse(text: &str) -> Option<Self> {
        const LONGEST: usize = 200;
        let is_a_gap = |c: char| c.is_whitespace() || ",;–".contains(c);
        let words: Vec<_> = text.split_inclusive(is_a_gap).collect();
        let bare = |word: &str| word.trim_matches(is_a_gap).trim_start_matches("F-").to_owned();
        let is_a_code = |word: &str| word.len() == 5 && word.bytes().all(|c| c.is_ascii_digit());
        let code = words.iter().rposition(|word| is_a_code(&bare(word)))?;
        let tidy = |text: &str| {
            let text = text.trim_matches(|c| is_a_gap(c) || c == '-');
            let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
            Some(text).filter(|text| (1..=LONGEST).contains(&text.chars().count()))
        };
        // What follows the city is the country.
        let city = words[code + 1..].concat().split([',', '\n']).find_map(tidy)?;
        let street = tidy(&words[..code].concat())?;
        Some(Self { name: None, street, postal_code: bare(words[code]), city, position: None })
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {} {}", self.street, self.postal_code, self.city)
    }
}

impl Position {
    const SCALE: f64 = 1e6;

    pub fn from_degrees(latitude: f64, longitude: f64) -> Option<Self> {
        let scaled = |degrees: f64| (degrees * Self::SCALE).round() as i32;
        (latitude.abs() <= 90.0 && longitude.abs() <= 180.0)
            .then(|| Self { latitude: scaled(latitude), longitude: scaled(longitude) })
    }

    /// The latitude, then the longitude.
    pub fn degrees(self) -> [f64; 2] {
        [self.latitude, self.longitude].map(|part| f64::from(part) / Self::SCALE)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_is_cut_at_its_postal_code() {
        for text in [
            "3 rue Haute, 21000 Saint-Apollinaire",
            "3  rue Haute 21000 Saint-Apollinaire",
            "3 rue Haute - 21000 Saint-Apollinaire, France",
            "3 rue Haute\nF-21000 Saint-Apollinaire\nFrance",
        ] {
            let address = Address::parse(text).unwrap();
            assert_eq!(address.to_string(), "3 rue Haute, 21000 Saint-Apollinaire", "{text}");
        }
        let far = Address::parse("12500 route du Col, 04200 Sisteron").unwrap();
        assert_eq!((&*far.street, &*far.postal_code), ("12500 route du Col", "04200"));
        for text in ["", "Salle des fêtes, Dijon", "21000 Dijon", "3 rue Haute 21000"] {
            assert_eq!(Address::parse(text), None, "{text}");
        }
    }
}
