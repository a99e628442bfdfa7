//! Tells the films, the scores and the audio books from the rest of a stock.

use foldhash::HashMap;

use crate::cell::{html, is_void};
use crate::table::{Columns, Row};
use crate::vocabulary::{stocks, words};
use crate::words::split;
use crate::{Article, ColumnRef, Conventions, Ean, Failure, Medium, limits};

/// Columns that are asked in turn, and distinct cells whose meaning is remembered.
const COLUMNS: usize = 4;
const REMEMBERED: usize = 20_000;
/// A longer cell is prose.
const CELL_BYTES: usize = 200;

#[derive(Default)]
pub(super) struct Kinds {
    /// The most exact first: `Support` says more than `Rayon`.
    pub(super) columns: Vec<usize>,
    meanings: HashMap<Box<str>, Meaning>,
}

/// What one cell says.
#[derive(Clone, Copy, Default)]
struct Meaning {
    medium: Option<Medium>,
    is_a_download: bool,
    /// A book about films, a blank disc, a player.
    is_other_goods: bool,
    /// A CD may be an audio book, but is no film.
    is_a_record: bool,
}

impl Kinds {
    pub(super) fn find(columns: &Columns, conventions: &Conventions) -> Result<Self, Failure> {
        let field = &stocks().kind;
        let columns = match conventions.wanted(field) {
            ColumnRef::Wanted(true) => columns.every(field).into_iter().take(COLUMNS).collect(),
            wanted => Vec::from_iter(columns.find(field, &wanted)?),
        };
        Ok(Self { columns, ..Self::default() })
    }

    pub(super) fn article(&mut self, row: &Row, ean: Ean, title: &str) -> Option<Article> {
        let medium = self.medium(row, ean)?;
        let title = html::plain_line(title).replace(char::is_control, " ");
        let title: String = title.chars().take(limits::TITLE).collect();
        (!is_void(title.trim())).then(|| Article { ean, medium, title: title.trim().into() })
    }

    /// The first column to name a medium decides, unless one before it has said otherwise.
    fn medium(&mut self, row: &Row, ean: Ean) -> Option<Medium> {
        let mut all = Meaning::default();
        for rank in 0..self.columns.len() {
            let one = self.meaning(row.cell(self.columns[rank]));
            all.is_a_download |= one.is_a_download;
            // A game or a program may come on a DVD too.
            all.is_other_goods |= one.is_other_goods && all.medium == Some(Medium::Film);
            if all.medium.is_none() {
                all.medium = one.medium;
                all.is_other_goods |= one.is_other_goods;
                all.is_a_record |= one.is_a_record;
            }
        }
        match all {
            Meaning { is_a_download: true, .. } => None,
            _ if ean.is_an_ismn() => Some(Medium::Score),
            Meaning { is_other_goods: true, .. } => None,
            _ => all.medium.filter(|&medium| medium == Medium::AudioBook || !all.is_a_record),
        }
    }

    /// A shop has a few kinds, and may have a million rows.
    fn meaning(&mut self, cell: &str) -> Meaning {
        if cell.is_empty() || cell.len() > CELL_BYTES {
            return Meaning::default();
        }
        if let Some(&known) = self.meanings.get(cell) {
            return known;
        }
        let meaning = Meaning::of(cell);
        if self.meanings.len() < REMEMBERED {
            self.meanings.insert(cell.into(), meaning);
        }
        meaning
    }
}

impl Meaning {
    /// A medium must begin the cell, or a step of a path such as `Boutique > DVD > Comédie`.
    fn of(cell: &str) -> Self {
        let words = words();
        let media = [
            (Medium::AudioBook, &words.audio_book),
            (Medium::Film, &words.film_disc),
            (Medium::Score, &words.score),
        ];
        let mut meaning = Self::default();
        for step in cell.split('>') {
            let mut said = split(step);
            said.retain(|word| !word.bytes().all(|c| c.is_ascii_digit()));
            let named =
                media.iter().find_map(|(medium, names)| Some((*medium, names.after(&said)?)));
            let rest = named.map_or(&said[..], |(_, rest)| rest);
            // Audio books and scores are often filed under books.
            if let Some((medium, _)) = named.filter(|_| meaning.medium.is_none()) {
                meaning.medium = Some(medium);
                meaning.is_other_goods &= medium == Medium::Film;
            }
            meaning.is_a_download |= words.download.has_any(&said);
            meaning.is_other_goods |= words.other_goods.has_any(rest);
            meaning.is_a_record |= words.record.has_any(rest);
        }
        meaning
    }
}
