//! What a row says of its showings' [`Terms`]: the film and its version, the address, the sales.

use std::sync::Arc;

use chrono::{DateTime, Utc};

use super::EventField::Room;
use super::cell_cache::CellCache;
use super::details::number;
use super::layout::EventLayout;
use crate::cell::html::plain_line;
use crate::cell::is_void;
use crate::fault::{CellFault, ColumnFault, Quoted};
use crate::table::{Columns, Row};
use crate::vocabulary::{Field, Names, events, flag, words};
use crate::words::{fold, split};
use crate::{
    Address, Conventions, DateStyle, Failure, Film, Findings, Position, Screening, Terms, Version,
};

#[derive(Debug, Default)]
pub(super) struct TermsLayout {
    pub(super) allocine: Option<usize>,
    /// Each with its label, which says what a plain yes means.
    pub(super) versions: Vec<(usize, String)>,
    pub(super) places: Vec<usize>,
    /// The whole address, or its street.
    pub(super) address: Option<usize>,
    postal_code: Option<usize>,
    city: Option<usize>,
    latitude: Option<usize>,
    longitude: Option<usize>,
    pub(super) sales_open: Option<usize>,
    sales_close: Option<usize>,
}

/// Finds the columns of fields that a read can do without, so a tie is no fault.
pub(super) struct Finder<'a> {
    pub(super) all: &'a Columns,
    pub(super) within: &'a Columns,
    pub(super) conventions: &'a Conventions,
    pub(super) findings: &'a mut Findings,
}

impl Finder<'_> {
    pub(super) fn column(&mut self, field: &Field) -> Result<Option<usize>, Failure> {
        let detected = Vec::from_iter(self.within.first(field));
        let found = self.all.find_all(field, &self.conventions.wanted(field), detected)?;
        let column = found.first().copied();
        self.findings.use_columns(field.key, self.all, column.as_slice());
        Ok(column)
    }
}

impl TermsLayout {
    pub(super) fn find_the_rest(&mut self, finder: &mut Finder) -> Result<(), Failure> {
        let fields = events();
        self.allocine = finder.column(&fields.allocine)?;
        self.sales_open = finder.column(&fields.sales_open)?;
        self.sales_close = finder.column(&fields.sales_close)?;
        // Many exports give the venue's own address, or its office's, on every row.
        if finder.conventions.columns.contains_key(fields.address.key) {
            self.address = finder.column(&fields.address)?;
        }
        if self.address.is_some() {
            self.postal_code = finder.column(&fields.postal_code)?;
            self.city = finder.column(&fields.city)?;
            self.latitude = finder.column(&fields.latitude)?;
            self.longitude = finder.column(&fields.longitude)?;
        }
        Ok(())
    }
}

/// What the cells already met were read as.
#[derive(Default)]
pub(super) struct TermsCaches {
    versions: CellCache<Version>,
    places: CellCache<Option<Arc<Address>>>,
}

impl TermsCaches {
    /// A place that no row names may be mistyped, and its showings would then be sold at the venue.
    pub(super) fn warn_of_unused_places(&self, conventions: &Conventions, findings: &mut Findings) {
        for address in conventions.places.values() {
            if !self.places.has(|known| known.as_ref() == Some(address)) {
                let place = Quoted::new(address.name.as_deref().unwrap_or_default());
                findings.warn(None, ColumnFault::PlaceOnNoRow { place });
            }
        }
    }
}

pub(super) struct TermsReader<'a> {
    pub(super) row: &'a Row,
    pub(super) layout: &'a EventLayout,
    pub(super) dates: &'a DateStyle,
    pub(super) conventions: &'a Conventions,
    pub(super) caches: &'a TermsCaches,
}

impl TermsReader<'_> {
    pub(super) fn terms(
        &self,
        title: &str,
        warnings: &mut Vec<CellFault>,
    ) -> Result<Terms, CellFault> {
        let mut date = |column: Option<usize>| {
            let column = column.filter(|&column| !is_void(self.row.cell(column)))?;
            let cell = || self.layout.quote_column(self.row, column);
            let ignored = |_: &_| warnings.push(CellFault::IgnoredSalesDate { cell: cell() });
            self.dates.parse(self.row.cell(column)).inspect_err(ignored).ok()
        };
        let whole_seconds = |time: DateTime<Utc>| DateTime::from_timestamp(time.timestamp(), 0);
        let TermsLayout { sales_open, sales_close, .. } = self.layout.terms;
        Ok(Terms {
            screening: self.film().map(|film| Screening { film, version: self.version(title) }),
            address: self.address()?,
            sales_open: date(sales_open).and_then(|day| whole_seconds(self.dates.opening(day))),
            sales_close: date(sales_close).and_then(|day| whole_seconds(self.dates.deadline(day))),
        })
    }

    fn cell(&self, column: Option<usize>) -> &str {
        column.map(|column| self.row.cell(column)).filter(|cell| !is_void(cell)).unwrap_or_default()
    }

    /// pass Culture's catalogue comes from AlloCiné, and lacks some visas.
    fn film(&self) -> Option<Film> {
        // `n° 990 001 (TP)`.
        let among_words = |column| {
            let cell = self.cell(column).trim_start_matches(|c: char| !c.is_ascii_digit());
            number(cell.split_once('(').map_or(cell, |(number, _)| number))
        };
        let allocine = among_words(self.layout.terms.allocine).map(Film::Allocine);
        allocine.or_else(|| among_words(self.layout.visa).map(Film::Visa))
    }

    fn version(&self, title: &str) -> Version {
        let mut said = String::new();
        for (column, label) in &self.layout.terms.versions {
            let cell = self.row.cell(*column);
            said.push_str(match flag(cell) {
                Some(true) => label,
                Some(false) => "",
                None => cell,
            });
            said.push(' ');
        }
        said.push('\n');
        said.push_str(title);
        self.caches.versions.get_or_read(&said, |said| {
            let (in_columns, title) = said.rsplit_once('\n').unwrap_or_default();
            version(&split(&in_columns.replace('.', "")), split(&title.replace('.', "")))
        })
    }

    /// What the configuration says of a place outweighs the row.
    fn address(&self) -> Result<Option<Arc<Address>>, CellFault> {
        let layout = &self.layout.terms;
        let places = layout.places.iter().filter(|&&column| Some(column) != layout.city);
        let places = places.map(|&column| self.cell(Some(column))).filter(|cell| !cell.is_empty());
        let names = self.layout.cells(self.row, Room).chain(places.clone());
        let mut names = names.chain([self.cell(layout.address)]);
        if !self.conventions.places.is_empty()
            && let Some(address) = names.find_map(|name| self.configured(name))
        {
            return Ok(Some(address));
        }
        let Some(column) = layout.address.filter(|_| !self.cell(layout.address).is_empty()) else {
            return Ok(None);
        };
        let (street, city) = (self.row.cell(column), self.cell(layout.city));
        // A spreadsheet drops the zero of 04200.
        let code = number(self.cell(layout.postal_code)).map(|code| format!("{code:05}"));
        let address = Address::parse(street)
            .or_else(|| Address::parse(&format!("{street}, {} {city}", code?)))
            .ok_or_else(|| CellFault::BadAddress {
                cell: self.layout.quote_column(self.row, column),
            })?;
        let name = places.map(plain_line).next();
        Ok(Some(Address { name, position: self.position(), ..address }.into()))
    }

    fn configured(&self, name: &str) -> Option<Arc<Address>> {
        self.caches
            .places
            .get_or_read(name, |name| self.conventions.places.get(&fold(name)).cloned())
    }

    fn position(&self) -> Option<Position> {
        let degrees = |column| self.cell(column).replace(',', ".").parse().ok();
        let TermsLayout { latitude, longitude, .. } = self.layout.terms;
        Position::from_degrees(degrees(latitude)?, degrees(longitude)?)
    }
}

/// Where the columns and the title differ, the columns are of this very showing.
fn version(in_columns: &[String], mut in_title: Vec<String>) -> Version {
    let words = words();
    // `The Original` is a title, and `(VOST)` is not.
    in_title.retain(|word| words.version_in_title.has(word));
    let has = |names: &Names| names.has_any(in_columns) || names.has_any(&in_title);
    Version {
        is_original: has(&words.original_version) && !words.french_version.has_any(in_columns),
        is_3d: has(&words.in_3d),
        is_ice: has(&words.in_ice),
    }
}
