//! How a venue and its feeds are named.

use std::fmt;
use std::str::FromStr;

use adapters::Cents;
use chrono_tz::Tz;
use language::{Message, Say, message};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// pass Culture sells nothing dearer.
pub(crate) const HIGHEST_PRICE: Cents = Cents(30_000);
/// The most that converts to 23,865 francs CFP or less, however that is rounded.
const HIGHEST_CALEDONIAN_PRICE: Cents = Cents(19_998);

/// The number of an establishment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Siret {
    /// Of 14 digits.
    National(u64),
    /// Of 10 digits. New Caledonia has its own register.
    Ridet(u64),
}

impl Default for Siret {
    fn default() -> Self {
        Self::National(0)
    }
}

impl Siret {
    /// Takes only what it displays as, which is what routes and stored keys have.
    pub(crate) fn from_exact(text: &str) -> Option<Self> {
        match text.strip_prefix("NC") {
            Some(rest) => number(rest.strip_suffix("XX")?, 10).map(Self::Ridet),
            None => number(text, 14).map(Self::National),
        }
    }

    /// `0 123 456.001` or `123456.001`. Only its grouping tells it from a SIREN, or from a SIRET
    /// that is cut short.
    fn from_printed_ridet(text: &str) -> Option<Self> {
        let groups = text.split(|c: char| c == '.' || c.is_whitespace());
        let groups: Vec<_> = groups.filter(|group| !group.is_empty()).collect();
        let has_a_last_dot = text.split_once('.').is_some_and(|(_, last)| last.trim().len() == 3);
        let digits = match groups.iter().map(|group| group.len()).collect::<Vec<_>>()[..] {
            [7, 3] | [1, 3, 3, 3] => 10,
            [6, 3] | [3, 3, 3] if has_a_last_dot => 9,
            _ => return None,
        };
        number(&groups.concat(), digits).map(Self::Ridet)
    }

    /// Some real SIRETs fail Luhn's test, La Poste's among them, so it only ever earns a warning.
    pub(crate) fn has_a_wrong_key(self) -> bool {
        let Self::National(number) = self else { return false };
        let digit = |rank: u32| number / 10_u64.pow(rank) % 10;
        let weighted =
            |rank| if rank % 2 == 0 { digit(rank) } else { digit(rank) * 2 % 10 + digit(rank) / 5 };
        !(0..14).map(weighted).sum::<u64>().is_multiple_of(10)
    }

    /// That of a venue which sets none.
    pub(crate) fn usual_zone(self) -> Tz {
        match self {
            Self::National(_) => Tz::Europe__Paris,
            Self::Ridet(_) => Tz::Pacific__Noumea,
        }
    }

    /// pass Culture takes nothing dearer from this venue.
    pub(crate) fn highest_price(self) -> Cents {
        match self {
            Self::National(_) => HIGHEST_PRICE,
            Self::Ridet(_) => HIGHEST_CALEDONIAN_PRICE,
        }
    }
}

fn number(digits: &str, length: usize) -> Option<u64> {
    let is_well_formed = digits.len() == length && digits.bytes().all(|c| c.is_ascii_digit());
    digits.parse().ok().filter(|_| is_well_formed)
}

/// Also takes the spaces and the dots that official papers print.
impl FromStr for Siret {
    type Err = Message;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let unspaced = text.replace(char::is_whitespace, "").to_ascii_uppercase();
        let siret = Self::from_exact(&unspaced).or_else(|| Self::from_printed_ridet(text));
        siret.ok_or(message!("not_a_siret"))
    }
}

impl fmt::Display for Siret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::National(number) => write!(f, "{number:014}"),
            Self::Ridet(number) => write!(f, "NC{number:010}XX"),
        }
    }
}

impl Say for Siret {
    fn message(&self) -> Message {
        self.to_string().message()
    }
}

impl Serialize for Siret {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Siret {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum FeedKind {
    Stocks,
    Events,
}

impl fmt::Display for FeedKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Stocks => "stocks",
            Self::Events => "events",
        })
    }
}

/// One venue's stock or programme. It displays as its route does: `stocks/12345678901234`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FeedId {
    pub(crate) siret: Siret,
    pub(crate) kind: FeedKind,
}

impl FeedId {
    pub(crate) fn parse(name: &str) -> Option<Self> {
        let (kind, siret) = name.split_once('/')?;
        let kind =
            [FeedKind::Stocks, FeedKind::Events].into_iter().find(|k| k.to_string() == kind)?;
        Some(Self { siret: Siret::from_exact(siret)?, kind })
    }
}

impl fmt::Display for FeedId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.kind, self.siret)
    }
}

impl Say for FeedId {
    fn message(&self) -> Message {
        self.to_string().message()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_siret_keeps_its_leading_zeros_and_knows_its_key() {
        let siret: Siret = "001 234 567 00019".parse().unwrap();
        assert_eq!(siret.to_string(), "00123456700019");
        assert!(!"12345678901237".parse::<Siret>().unwrap().has_a_wrong_key());
        assert!("12345678901234".parse::<Siret>().unwrap().has_a_wrong_key());
        assert_eq!(Siret::from_exact("+1234567890123"), None);
    }

    #[test]
    fn a_ridet_is_known_by_its_grouping() {
        let read = |text: &str| text.parse().ok().map(|siret: Siret| siret.to_string());
        let dotted = ["0 123 456.001", "123456.001", "123 456.001", "0123456.001", "0.123.456.001"];
        let others = ["0 123 456 001", "0123456 001", "NC0123456001XX", "nc 0123456001 xx"];
        for ridet in dotted.into_iter().chain(others) {
            assert_eq!(read(ridet).as_deref(), Some("NC0123456001XX"), "{ridet}");
        }
        let cut_short = ["1234567890", "123 456 789 0", "123 456 789", "123.456.789", "123456789"];
        let mangled = ["123456 789", "NC123456001XX", "NC0123456001", "12345é.001", "+123456.001"];
        for mistake in cut_short.into_iter().chain(mangled) {
            assert_eq!(read(mistake), None, "{mistake}");
        }
    }
}
