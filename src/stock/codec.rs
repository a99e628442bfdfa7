//! The stored form of stock: a version byte, then the values in the postcard format, which
//! comes to some 13 bytes a line.

use adapters::StockLine;
use anyhow::{Result, bail};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Line, Shelf};
use crate::snapshot::{Number, Stored};

const VERSION: u8 = 1;

impl Stored for Shelf {
    fn encode(&self) -> Result<Vec<u8>> {
        encode(&(self.terms, &self.lines))
    }

    fn decode(bytes: &[u8]) -> Result<Self> {
        let (terms, lines) = decode(bytes)?;
        Ok(Self::new(lines, terms))
    }

    fn encode_since(&self, base: Number) -> Result<Vec<u8>> {
        encode(&(
            self.terms,
            self.lines.iter().filter(|line| line.changed > base).collect::<Vec<_>>(),
        ))
    }

    fn overlay(mut self, bytes: &[u8]) -> Result<Self> {
        let changes = Self::decode(bytes)?;
        self.lines.retain(|line| changes.reference(line.ean).is_empty());
        self.lines.extend(changes.lines);
        // Stable, so each reference keeps its order; and quick, on two runs that are in order.
        self.lines.sort_by_key(|line| line.ean);
        Ok(Self::new(self.lines, changes.terms))
    }
}

impl Stored for Vec<StockLine> {
    fn encode(&self) -> Result<Vec<u8>> {
        let mut bytes = encode(&self.len())?;
        for &line in self {
            bytes = postcard::to_extend(&Line::new(line, 0), bytes)?;
        }
        Ok(bytes)
    }

    fn decode(bytes: &[u8]) -> Result<Self> {
        Ok(decode::<Vec<Line>>(bytes)?.iter().filter_map(Line::counted).collect())
    }
}

fn encode(value: &impl Serialize) -> Result<Vec<u8>> {
    Ok(postcard::to_extend(value, vec![VERSION])?)
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    let Some((&VERSION, values)) = bytes.split_first() else {
        bail!("it was written by a later release of fournisseur");
    };
    Ok(postcard::from_bytes(values)?)
}
