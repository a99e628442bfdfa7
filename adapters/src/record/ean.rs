use std::fmt;

use language::{Message, Say};
use serde::{Deserialize, Serialize};

/// A 13-digit article number. Its order is that of its digits as text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Ean(u64);

static FOUR_DIGITS: [[u8; 4]; 10_000] = {
    let (mut table, mut n) = ([[0; 4]; 10_000], 0);
    while n < 10_000 {
        table[n] = [digit(n / 1000), digit(n / 100), digit(n / 10), digit(n)];
        n += 1;
    }
    table
};

const fn digit(n: usize) -> u8 {
    b'0' + (n % 10) as u8
}

impl Ean {
    /// Takes exactly 13 digits, whatever the last one.
    pub fn from_digits(digits: &str) -> Option<Self> {
        if digits.len() != 13 {
            return None;
        }
        let push = |n: u64, c: u8| c.is_ascii_digit().then(|| n * 10 + u64::from(c - b'0'));
        digits.bytes().try_fold(0, push).map(Self)
    }

    /// Completes the last twelve digits of `body` with their check digit.
    pub fn with_check_digit(body: u64) -> Self {
        let body = body % 1_000_000_000_000;
        let (mut rest, mut sum) = (body, 0);
        while rest > 0 {
            sum += 3 * (rest % 10) + rest / 10 % 10;
            rest /= 100;
        }
        Self(body * 10 + (10 - sum % 10) % 10)
    }

    /// Its digits as a number, which is under 2⁴⁴.
    pub fn number(self) -> u64 {
        self.0
    }

    /// The reverse. A number of over 13 digits gives the last EAN.
    pub fn from_number(number: u64) -> Self {
        Self(number.min(9_999_999_999_999))
    }

    pub(crate) fn has_right_check_digit(self) -> bool {
        self == Self::with_check_digit(self.0 / 10)
    }

    /// Of the ranges that are kept for a shop's own labels.
    pub(crate) fn is_in_store(self) -> bool {
        matches!(self.0 / 100_000_000_000, 2 | 4 | 20..=29)
    }

    /// Of the range that is kept for printed music.
    pub(crate) fn is_an_ismn(self) -> bool {
        self.0 / 1_000_000_000 == 9790
    }

    pub fn is_an_isbn(self) -> bool {
        matches!(self.0 / 10_000_000_000, 978 | 979) && !self.is_an_ismn()
    }

    /// The 13 digits in ASCII, without allocating: pages write a thousand of these.
    pub fn digits(self) -> [u8; 13] {
        let (high, low) = ((self.0 / 100_000_000) as u32, (self.0 % 100_000_000) as u32);
        let mut digits = [digit(high as usize / 10_000); 13];
        for (place, group) in [(1, high % 10_000), (5, low / 10_000), (9, low % 10_000)] {
            digits[place..place + 4].copy_from_slice(&FOUR_DIGITS[group as usize]);
        }
        digits
    }
}

impl fmt::Display for Ean {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:013}", self.0)
    }
}

impl Say for Ean {
    fn message(&self) -> Message {
        self.to_string().message()
    }
}

impl fmt::Debug for Ean {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
