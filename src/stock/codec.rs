//! The stored form of stock: a version byte, then the values in the postcard format, which
//! comes to some 13 bytes a line. The articles come last, and only if there are any.

use adapters::Article;
use language::message;
use serde::{Deserialize, Serialize};

use super::lines::Lines;
use super::{Line, Shelf, Stocktake};
use crate::error::{Error, Result};
use crate::snapshot::{Number, Stored};

const VERSION: u8 = 1;
/// Room is made beforehand: a buffer that doubles as it fills takes twice the memory.
const LINE_BYTES: usize = 16;

impl Stored for Shelf {
    fn encode(&self) -> Result<Vec<u8>> {
        followed_by(&self.articles, encode(&(self.terms, &self.lines), self.lines.len())?)
    }

    fn decode(bytes: &[u8]) -> Result<Self> {
        let (terms, rest) = postcard::take_from_bytes(values(bytes)?).map_err(Error::unforeseen)?;
        let (lines, articles) = lines_and_articles(rest)?;
        Ok(Self::new(lines, articles.into(), terms))
    }

    fn encode_since(&self, base: Number) -> Result<Vec<u8>> {
        let changed: Vec<_> = self.lines.iter().filter(|line| line.changed > base).collect();
        encode(&(self.terms, &changed), changed.len())
    }

    fn overlay(self, bytes: &[u8]) -> Result<Self> {
        let changes = Self::decode(bytes)?;
        let (mut lines, mut changed) =
            (Lines::with_capacity(self.lines.len()), changes.lines.iter().peekable());
        let mut replaced = None;
        for line in self.lines.iter() {
            while let Some(change) = changed.next_if(|change| change.ean <= line.ean) {
                replaced = Some(change.ean);
                lines.push(change);
            }
            if replaced != Some(line.ean) {
                lines.push(line);
            }
        }
        changed.for_each(|change| lines.push(change));
        Ok(Self::new(lines, self.articles, changes.terms))
    }
}

impl Stored for Stocktake {
    fn encode(&self) -> Result<Vec<u8>> {
        followed_by(&self.articles, encode(&self.lines, self.lines.len())?)
    }

    fn decode(bytes: &[u8]) -> Result<Self> {
        let (lines, articles) = lines_and_articles(values(bytes)?)?;
        Ok(Self { lines, articles: articles.into(), ..Self::default() })
    }

    /// A title that is mended has counted no sale.
    fn records(&self) -> Result<Option<Vec<u8>>> {
        encode(&self.lines, self.lines.len()).map(Some)
    }
}

fn followed_by(articles: &[Article], bytes: Vec<u8>) -> Result<Vec<u8>> {
    if articles.is_empty() {
        return Ok(bytes);
    }
    postcard::to_extend(articles, bytes).map_err(Error::unforeseen)
}

fn encode(value: &impl Serialize, lines: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(lines * LINE_BYTES);
    bytes.push(VERSION);
    postcard::to_extend(value, bytes).map_err(Error::unforeseen)
}

fn values(bytes: &[u8]) -> Result<&[u8]> {
    Ok(bytes.strip_prefix(&[VERSION]).ok_or(message!("state_later_encoding"))?)
}

fn lines_and_articles(bytes: &[u8]) -> Result<(Lines, Vec<Article>)> {
    let mut values = postcard::Deserializer::from_bytes(bytes);
    let count = usize::deserialize(&mut values).map_err(Error::unforeseen)?;
    let mut lines = Lines::with_capacity(count.min(bytes.len()));
    for _ in 0..count {
        lines.push(Line::deserialize(&mut values).map_err(Error::unforeseen)?);
    }
    match values.finalize().map_err(Error::unforeseen)? {
        [] => Ok((lines, Vec::new())),
        rest => Ok((lines, postcard::from_bytes(rest).map_err(Error::unforeseen)?)),
    }
}
