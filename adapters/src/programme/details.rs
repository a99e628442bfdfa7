//! What a row says of its event, as opposed to its showings.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, Hash, Hasher};

use chrono::{DateTime, Utc};

use super::EventField::{
    self, Accessibility, Description, EddCode, Image, ImageCredits, Tags, Title, UpdatedAt,
};
use super::descriptors;
use super::layout::EventLayout;
use crate::cell::html::{plain_line, plain_text};
use crate::fault::{CellFault, RowFault};
use crate::table::Row;
use crate::words::normalized;
use crate::{
    Billing, Category, Details, EventMapping, Impairment, Registration, Release, Translated, limits,
};

/// Details in the making: the rows of one event may each give a part.
#[derive(Debug, Default)]
pub(super) struct Draft {
    title: Translated,
    description: Translated,
    category: Option<Category>,
    image: Option<String>,
    image_credits: Option<String>,
    accessibility: BTreeMap<Impairment, String>,
    tags: Vec<String>,
    edd_code: Option<String>,
    registration: Vec<Registration>,
    pub(super) updated_at: Option<DateTime<Utc>>,
    pub(super) billing: Billing,
}

/// The same for two rows that say the same of their event, as nearly all do: only one is read.
pub(super) fn fingerprint(event: impl Hash, row: &Row, layout: &EventLayout) -> u64 {
    let mut hasher = foldhash::quality::FixedState::default().build_hasher();
    event.hash(&mut hasher);
    for &field in
        EventField::ALL.iter().filter(|&&field| field == Title || field >= EventField::Category)
    {
        layout.cells(row, field).for_each(|cell| (field as u8, cell).hash(&mut hasher));
    }
    let named = [&layout.titles, &layout.descriptions, &layout.people].into_iter().flatten();
    let named = named.map(|&(_, column)| column);
    let impairments = layout.impairments.iter().map(|&(_, column)| column);
    let billing = [layout.genre, layout.trailer, layout.visa].into_iter().flatten();
    for column in named.chain(impairments).chain(layout.image_parts.iter().copied()).chain(billing)
    {
        row.cell(column).hash(&mut hasher);
    }
    hasher.finish()
}

/// A cell that is not plainly a number tells nothing.
pub(super) fn number(cell: &str) -> Option<u32> {
    let whole = cell.strip_suffix(".0").unwrap_or(cell);
    let digits = whole.replace(|c: char| c.is_whitespace() || ".,'".contains(c), "");
    digits.parse().ok().filter(|&number| number > 0)
}

pub(super) fn release(row: &Row, layout: &EventLayout) -> Release {
    let number = |column: Option<usize>| number(row.cell(column?));
    let year = number(layout.year).and_then(|year| year.try_into().ok());
    Release { year: year.filter(|year| (1880..3000).contains(year)), visa: number(layout.visa) }
}

impl Draft {
    pub(super) fn read(
        row: &Row,
        title: &str,
        layout: &EventLayout,
        mapping: &EventMapping,
        warnings: &mut Vec<CellFault>,
    ) -> Result<Self, RowFault> {
        let cell = |field| layout.cell(row, field);
        let line = |field| Some(plain_line(cell(field))).filter(|text| !text.is_empty());
        let translations = layout.descriptions.iter().map(|&(_, column)| row.cell(column));
        let mut descriptions = layout.cells(row, Description).chain(translations);
        if descriptions.any(|text| text.len() > limits::DESCRIPTION_BYTES) {
            return Err(RowFault::DescriptionTooLong { limit: limits::DESCRIPTION_BYTES });
        }
        let description = plain_text(cell(Description));
        let registrations = cell(EventField::Registration).split(['\n', ';', '|']);
        let updated_at = mapping.dates.slots(cell(UpdatedAt), None).unwrap_or_default();
        Ok(Self {
            title: translated(title.to_owned(), row, &layout.titles, plain_line),
            description: translated(description, row, &layout.descriptions, plain_text),
            category: category(row, layout, mapping, warnings),
            image: image(row, layout),
            image_credits: line(ImageCredits),
            accessibility: accessibility(row, layout),
            tags: tags(row, layout),
            edd_code: line(EddCode),
            registration: registrations.filter_map(registration).take(100).collect(),
            updated_at: updated_at.first().map(|slot| mapping.dates.opening(slot.start)),
            billing: billing(row, layout),
        })
    }

    /// Where two rows differ the fuller wins, then the later in the alphabet, so that their order
    /// does not matter.
    pub(super) fn absorb(&mut self, other: Self) {
        fn fuller<K: Ord>(texts: &mut BTreeMap<K, String>, others: BTreeMap<K, String>) {
            for (key, other) in others {
                let text = texts.entry(key).or_default();
                if (other.len(), &other) > (text.len(), text) {
                    *text = other;
                }
            }
        }
        fn greater<T: Ord>(value: &mut T, other: T) {
            if other > *value {
                *value = other;
            }
        }
        fuller(&mut self.title, other.title);
        fuller(&mut self.description, other.description);
        fuller(&mut self.accessibility, other.accessibility);
        greater(&mut self.category, other.category);
        greater(&mut self.image, other.image);
        greater(&mut self.image_credits, other.image_credits);
        greater(&mut self.tags, other.tags);
        greater(&mut self.edd_code, other.edd_code);
        greater(&mut self.registration, other.registration);
        greater(&mut self.updated_at, other.updated_at);
        greater(&mut self.billing.genre, other.billing.genre);
        greater(&mut self.billing.trailer, other.billing.trailer);
        greater(&mut self.billing.visa, other.billing.visa);
    }

    pub(super) fn title(&self) -> &str {
        self.title.get("fr").map_or("", String::as_str)
    }

    /// Fills the gaps from the feed's defaults. `None` if there is still no category.
    pub(super) fn complete(&self, defaults: &EventMapping) -> Option<Details> {
        let mut description = self.description.clone();
        description.entry("fr".into()).or_insert_with(|| self.title().to_owned());
        let accessibility = if self.accessibility.is_empty() {
            &defaults.accessibility
        } else {
            &self.accessibility
        };
        Some(Details {
            title: self.title.clone(),
            description,
            category: self.category.or(defaults.category)?,
            image: self.image.clone().or_else(|| defaults.image.clone()),
            image_credits: self.image_credits.clone(),
            accessibility: accessibility.clone(),
            tags: self.tags.clone(),
            edd_code: self.edd_code.clone(),
            registration: self.registration.clone(),
        })
    }
}

/// `others` are the columns of the other languages, whose cells go through `clean`.
fn translated(
    french: String,
    row: &Row,
    others: &[(&str, usize)],
    clean: fn(&str) -> String,
) -> Translated {
    let others = others.iter().map(|&(language, column)| (language, clean(row.cell(column))));
    let filled = others.chain([("fr", french)]).filter(|(_, text)| !text.is_empty());
    filled.map(|(language, text)| (language.to_owned(), text)).collect()
}

/// A category may be all that there is of a genre: `Danse`.
fn billing(row: &Row, layout: &EventLayout) -> Billing {
    let cell = |column: Option<usize>| column.map_or("", |column| row.cell(column));
    let mut genres = [cell(layout.genre), layout.cell(row, EventField::Category)].into_iter();
    let genre = genres.find(|genre| (1..=limits::NAME_BYTES).contains(&genre.len()));
    Billing {
        genre: genre.map(plain_line),
        trailer: cell(layout.trailer).lines().find(|cell| is_a_link(cell)).map(Into::into),
        visa: number(cell(layout.visa)),
    }
}

fn image(row: &Row, layout: &EventLayout) -> Option<String> {
    let joined: String = layout.image_parts.iter().map(|&column| row.cell(column)).collect();
    let mut candidates = layout.cells(row, Image).flat_map(str::lines).chain([&*joined]);
    candidates.find(|cell| is_a_link(cell)).map(|link| link.replace(' ', "%20"))
}

/// An impairment's own column wins over a list of them all.
fn accessibility(row: &Row, layout: &EventLayout) -> BTreeMap<Impairment, String> {
    let mut provided: BTreeMap<_, _> =
        layout.cells(row, Accessibility).flat_map(descriptors::accessibility).collect();
    for &(impairment, column) in &layout.impairments {
        let cell = row.cell(column);
        if !cell.is_empty()
            && let Some(provision) = descriptors::provision(impairment, cell)
        {
            provided.insert(impairment, provision);
        }
    }
    provided
}

fn tags(row: &Row, layout: &EventLayout) -> Vec<String> {
    let mut tags: Vec<_> = list(layout.cell(row, Tags)).collect();
    for &(role, column) in &layout.people {
        tags.extend(list(row.cell(column)).map(|name| format!("{role}:{name}")));
    }
    tags
}

fn category(
    row: &Row,
    layout: &EventLayout,
    mapping: &EventMapping,
    warnings: &mut Vec<CellFault>,
) -> Option<Category> {
    let own = |cell: &str| {
        let mut words = mapping.category_words.iter();
        words.find(|(word, _)| normalized(word) == normalized(cell)).map(|(_, category)| *category)
    };
    let found = layout
        .cells(row, EventField::Category)
        .find_map(|cell| own(cell).or_else(|| descriptors::category(cell)));
    let cell = layout.cell(row, EventField::Category);
    if found.is_none() && !cell.is_empty() {
        warnings.push(CellFault::IgnoredCategory { cell: layout.quote(row, EventField::Category) });
    }
    found
}

fn list(cell: &str) -> impl Iterator<Item = String> {
    cell.split([',', ';', '\n', '|']).take(100).map(plain_line).filter(|item| !item.is_empty())
}

fn is_a_link(cell: &str) -> bool {
    ["https://", "http://"]
        .iter()
        .any(|scheme| cell.strip_prefix(scheme).is_some_and(|rest| (3..2048).contains(&rest.len())))
}

fn registration(item: &str) -> Option<Registration> {
    let item = item.trim();
    let is_a_number = item.chars().all(|c| c.is_ascii_digit() || "+ .-()".contains(c));
    match item {
        _ if is_a_link(item) => Some(Registration::Link(item.into())),
        _ if item.contains('@') && !item.contains(' ') => Some(Registration::Email(item.into())),
        _ => (is_a_number && item.len() >= 10).then(|| Registration::Phone(item.into())),
    }
}
