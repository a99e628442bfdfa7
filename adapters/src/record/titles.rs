//! A shop's titles and authors, which only a person's search needs. They come in compressed blocks,
//! to be stored apart from the stock and searched one at a time. A block is a stored format.

use foldhash::HashMap;

use super::Ean;
use crate::cell::html::plain_line;
use crate::{fold, limits};

/// Before compression.
const BLOCK_BYTES: usize = 1 << 20;
/// Of a title, or of its authors.
const TEXT_BYTES: usize = 2 * limits::TITLE;

/// Each block has a line for each row: its EAN, its title and its author, apart by tabs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Titles {
    blocks: Vec<Vec<u8>>,
    open: Vec<u8>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Book {
    pub ean: Ean,
    pub title: String,
    pub author: String,
}

/// What a person has typed: a code, or words that must all be found, whatever their case and accents.
pub struct Search {
    code: Option<String>,
    words: Vec<String>,
    /// What each letter that is not ASCII folds to.
    letters: HashMap<char, String>,
}

impl Titles {
    pub(crate) fn add(&mut self, ean: Ean, title: &str, author: &str) {
        if title.is_empty() && author.is_empty() {
            return;
        }
        self.open.extend(ean.digits());
        for text in [title, author] {
            let text = &text.as_bytes()[..text.floor_char_boundary(TEXT_BYTES)];
            self.open.push(b'\t');
            self.open.extend(text.iter().map(|&byte| byte.max(b' ')));
        }
        self.open.push(b'\n');
        if self.open.len() >= BLOCK_BYTES {
            self.close_block();
        }
    }

    fn close_block(&mut self) {
        let mut block = lz4_flex::compress_prepend_size(&self.open);
        block.shrink_to_fit();
        self.blocks.push(block);
        self.open.clear();
    }

    pub fn into_blocks(mut self) -> Vec<Vec<u8>> {
        if !self.open.is_empty() {
            self.close_block();
        }
        self.blocks
    }
}

impl Search {
    pub fn new(query: &str) -> Self {
        let query_in_full = query.replace(['œ', 'Œ'], "oe");
        let words = query_in_full.split(|c: char| !c.is_alphanumeric()).map(fold);
        Self {
            code: crate::parse_ean(query).map(|ean| ean.to_string()),
            words: words.filter(|word| !word.is_empty()).collect(),
            letters: HashMap::default(),
        }
    }

    /// The first `most` of a block that match. One that is damaged has none.
    pub fn in_block(&mut self, block: &[u8], most: usize) -> Vec<Book> {
        let Some((size, compressed)) = block.split_first_chunk() else { return Vec::new() };
        let size = (u32::from_le_bytes(*size) as usize).min(2 * BLOCK_BYTES);
        let text = lz4_flex::decompress(compressed, size).unwrap_or_default();
        let mut folded = String::new();
        let lines = str::from_utf8(&text).unwrap_or_default().lines();
        lines.filter(|line| self.matches(line, &mut folded)).filter_map(book).take(most).collect()
    }

    fn matches(&mut self, line: &str, folded: &mut String) -> bool {
        let Some((code, text)) = line.split_once('\t') else { return false };
        if let Some(wanted) = &self.code {
            return code == wanted;
        }
        folded.clear();
        for letter in text.chars() {
            match letter {
                'œ' | 'Œ' => folded.push_str("oe"),
                _ if letter.is_ascii() => folded.push(letter.to_ascii_lowercase()),
                _ => folded.push_str(
                    self.letters.entry(letter).or_insert_with(|| fold(&letter.to_string())),
                ),
            }
        }
        !self.words.is_empty() && self.words.iter().all(|word| folded.contains(word))
    }
}

fn book(line: &str) -> Option<Book> {
    let mut cells = line.split('\t');
    let ean = Ean::from_digits(cells.next()?)?;
    Some(Book { ean, title: plain_line(cells.next()?), author: plain_line(cells.next()?) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_book_is_found_by_any_spelling_in_any_block() {
        let (mut titles, ean) =
            (Titles::default(), |n: u64| Ean::with_check_digit(978_200_000_000 + n));
        (1..40_000).for_each(|n| titles.add(ean(n), "Un titre tout à fait ordinaire", "Collectif"));
        titles.add(ean(0), "L'Œil du\tcyclone d’été", "Atelier Écume");
        let blocks = titles.into_blocks();
        assert!(blocks.len() > 1);
        let found = |query: &str| {
            let mut search = Search::new(query);
            Vec::from_iter(
                blocks.iter().flat_map(|block| search.in_block(block, 5)).map(|book| book.title),
            )
        };
        for query in
            ["oeil CYCLONE", "l'œil", "ecume ete", "d’été", "978-2-00-000000-6", "2000000002"]
        {
            assert_eq!(found(query), ["L'Œil du cyclone d’été"], "{query}");
        }
        assert!(found("cyclone collectif").is_empty() && found("?!").is_empty());
        assert!(Search::new("titre").in_block(&blocks[0][..blocks[0].len() / 2], 5).is_empty());
    }
}
