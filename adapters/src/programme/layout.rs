//! Which column of a programme is which.

use std::collections::BTreeSet;
use std::num::NonZeroU32;

use super::date_columns::{DateColumns, DateJudge, Extra};
use super::scopes::{Scopes, first_of, wanted};
use super::terms::{Finder, TermsLayout};
use super::{EventField, statuses};
use crate::account::{self, Look};
use crate::cell::is_void;
use crate::fault::{Cell, ColumnFault, Quoted};
use crate::gate::{GateBuilder, Gates, Several};
use crate::join::Landmarks;
use crate::profile::{ExportKind, Profile};
use crate::table::{Column, Columns, Row, Sample};
use crate::vocabulary::{Field, Rank, events, flag, names_francs, words};
use crate::words::fold;
use crate::{ColumnRef, Conventions, EventMapping, Failure, Findings, Impairment, Layout};

#[derive(Debug, Default)]
pub(super) struct EventLayout {
    all: Columns,
    /// By field, in order of preference.
    columns: Vec<Vec<usize>>,
    pub(super) extras: Vec<Extra>,
    /// The start and the end are its first and its last day: `Du`, `Au`.
    pub(super) has_runs: bool,
    pub(super) all_day: Option<usize>,
    /// For times that carry no offset: a column that names their zone, or a name that says UTC.
    pub(super) zone: Option<usize>,
    pub(super) is_in_utc: bool,
    /// `AM` or `PM`.
    pub(super) half_day: Option<usize>,
    /// Its rule, or its days off, are not followed.
    pub(super) recurrence: Option<usize>,
    pub(super) duration_in_seconds: Option<usize>,
    /// `(language, column)`, beside French.
    pub(super) titles: Vec<(&'static str, usize)>,
    pub(super) descriptions: Vec<(&'static str, usize)>,
    pub(super) impairments: Vec<(Impairment, usize)>,
    pub(super) people: Vec<(&'static str, usize)>,
    /// One column for each tariff, with its label.
    pub(super) tariffs: Vec<(String, usize)>,
    /// 100 for prices in cents.
    pub(super) price_scale: Option<NonZeroU32>,
    pub(super) counts_seats_down: bool,
    /// The size of the room, for want of any other count.
    pub(super) capacity: Option<usize>,
    pub(super) year: Option<usize>,
    pub(super) visa: Option<usize>,
    pub(super) genre: Option<usize>,
    pub(super) trailer: Option<usize>,
    pub(super) terms: TermsLayout,
    /// OpenAgenda's folder and file name.
    pub(super) image_parts: Vec<usize>,
    /// Two rows that differ in one of these are two showings…
    pub(super) versions: Vec<usize>,
    /// …and so may be two that differ in one of these, which nothing reads.
    pub(super) others: Vec<usize>,
}

pub(super) fn fit(columns: &Columns, mapping: &EventMapping) -> u32 {
    use EventField::*;
    let is_held = |field: &EventField| columns.holds(field.field(), &wanted(mapping, *field));
    [Title, Start, Hour, Uid, Description, Duration].iter().filter(|field| is_held(field)).count()
        as u32
}

/// A showing holds its own start. A film may hold a date too, which is that of its release.
pub(super) fn fit_nested(record: &str, columns: &Columns, mapping: &EventMapping) -> u32 {
    let (start, record) = (EventField::Start, fold(record));
    let own = columns.among(|nesting| nesting.up == 0);
    if !own.holds(start.field(), &wanted(mapping, start)) || words().summary_of_dates.has(&record) {
        return 0;
    }
    let has_title = columns.holds(EventField::Title.field(), &wanted(mapping, EventField::Title));
    let is_a_showing = words().showing.has(record.trim_end_matches('s'));
    let best = own.first(start.field()).and_then(|column| own.rank(column, start.field()));
    let is_explicit = best.is_some_and(|rank| rank <= Rank::Stated(2));
    1 + 4 * u32::from(has_title) + 2 * u32::from(is_a_showing) + u32::from(is_explicit)
}

pub(super) fn landmarks(columns: &Columns, mapping: &EventMapping) -> Landmarks {
    let (start, title) = (EventField::Start, EventField::Title);
    let own = columns.among(|nesting| nesting.up == 0);
    Landmarks {
        is_of_a_programme: true,
        has_record: own.holds(start.field(), &wanted(mapping, start)),
        titles: match wanted(mapping, title) {
            ColumnRef::Name(name) => columns.labelled(&name),
            _ => columns.among(|nesting| !nesting.is_shared).best(title.field()),
        },
    }
}

impl EventLayout {
    pub(super) fn find(
        (all, profile): (&Columns, Option<&Profile>),
        sample: Sample,
        mapping: &EventMapping,
        conventions: &Conventions,
        findings: &mut Findings,
    ) -> Result<(Self, Gates), Failure> {
        let scopes = Scopes::around_the_title(all, sample, mapping)?;
        let mut layout = Self::of_fields(all, &scopes, sample, mapping, findings)?;

        let mut prices = layout
            .of(EventField::Price)
            .iter()
            .chain(layout.tariffs.iter().map(|(_, column)| column));
        if let Some(&column) = prices.find(|&&column| names_francs(all.label(column))) {
            return Err(ColumnFault::PriceColumnInFrancs { column: all.name(column) }.into());
        }
        layout.price_scale = conventions.price_scale.filter(|scale| scale.get() > 1);

        let builder = GateBuilder {
            columns: &scopes.within,
            profile,
            conventions,
            waived: Vec::new(),
            several: Several::Mildest,
            gates: Gates::default(),
        };
        let used: Vec<_> = findings.uses.keys().copied().collect();
        let prose = {
            use EventField::*;
            [Room, Registration, Category, Tags, Description, Price]
                .map(|field| layout.of(field))
                .concat()
        };
        let named = (layout.of(EventField::Status), layout.of(EventField::Title), &prose[..]);
        let (gates, statuses) = statuses::find(builder, sample, named, &used);
        for (field, column) in gates.columns().filter(|(_, column)| !used.contains(column)) {
            findings.use_columns(field, all, &[column]);
        }

        let mut finder = Finder { all, within: &scopes.within, conventions, findings };
        layout.visa = finder.column(&events().visa)?;
        layout.tell_showings_apart(&scopes.within, sample, conventions, finder.findings)?;
        // Found last, so that they tell showings apart as any unread column does.
        layout.genre = finder.column(&events().genre)?;
        layout.trailer = finder.column(&events().trailer)?;
        layout.terms.find_the_rest(&mut finder)?;
        if let Some(column) = layout
            .recurrence
            .filter(|&column| sample.any(column, |cell| flag(cell).is_none_or(|is| is)))
        {
            findings.warn(None, ColumnFault::RecurrenceNotFollowed { column: all.name(column) });
        }
        findings.note_layout(layout.to_remember(mapping, conventions, statuses));
        account::settle(ExportKind::Events, all, sample, &unwanted(mapping, conventions), findings);
        Ok((layout, gates))
    }

    fn of_fields(
        all: &Columns,
        scopes: &Scopes,
        sample: Sample,
        mapping: &EventMapping,
        findings: &mut Findings,
    ) -> Result<Self, Failure> {
        use EventField::*;
        let (fields, within) = (events(), &scopes.within);
        let judge = DateJudge { sample, style: &mapping.dates };
        let dates = DateColumns::find((all, &scopes.of_showing), judge, mapping, findings)?;
        let found = scopes.fields(&dates, mapping)?;
        for (field, columns) in &found {
            findings.use_columns(field.key(), all, columns);
        }
        for Extra { day, hour } in &dates.extras {
            findings.use_columns(Start.key(), all, day.as_slice());
            findings.use_columns(Hour.key(), all, hour.as_slice());
        }

        let is_detected = |field| wanted(mapping, field) == ColumnRef::default();
        let has_one_price = !found[&Price].is_empty() || !is_detected(Price);
        let mut detect = |field: &Field, is_wanted: bool| {
            let column = within.first(field).filter(|_| is_wanted);
            findings.use_columns(field.key, all, column.as_slice());
            column
        };
        let layout = Self {
            counts_seats_down: found[&Seats]
                .iter()
                .any(|&column| words().left.has(all.0[column].name())),
            capacity: detect(&fields.capacity, mapping.seats.is_none() && is_detected(Seats)),
            year: detect(&fields.year, true),
            all_day: detect(&fields.all_day, true),
            zone: detect(&fields.zone, !mapping.dates.ignore_offsets),
            is_in_utc: dates.start.first().is_some_and(|&column| {
                all.0[column].words().iter().any(|word| word == "utc" || word == "gmt")
            }),
            half_day: detect(&fields.half_day, true),
            duration_in_seconds: detect(&fields.duration_in_seconds, is_detected(Duration)),
            image_parts: [&fields.image_folder, &fields.image_file]
                .into_iter()
                .filter_map(|part| detect(part, true))
                .collect(),
            recurrence: within.first(&fields.recurrence),
            titles: scopes.translations(&words().title_in),
            descriptions: scopes.translations(&words().description_in),
            impairments: scopes.impairments(),
            people: scopes.people(),
            tariffs: if has_one_price { Vec::new() } else { tariff_columns(within, findings) },
            has_runs: scopes.begins_a_run(&dates.start),
            extras: dates.extras,
            all: all.clone(),
            columns: found.into_values().collect(),
            ..Self::default()
        };
        let translations =
            [(Title, &layout.titles), (Description, &layout.descriptions)].into_iter();
        let translations = translations
            .flat_map(|(field, all)| all.iter().map(move |&(_, column)| (field.key(), column)));
        let impairments =
            layout.impairments.iter().map(|&(_, column)| (Accessibility.key(), column));
        for (key, column) in translations.chain(impairments).chain(layout.people.iter().copied()) {
            findings.use_columns(key, all, &[column]);
        }
        Ok(layout)
    }

    fn tell_showings_apart(
        &mut self,
        within: &Columns,
        sample: Sample,
        conventions: &Conventions,
        findings: &mut Findings,
    ) -> Result<(), Failure> {
        let fields = events();
        let mut by_cells = within.such_that(Column::is_free);
        by_cells.retain(|&column| {
            sample.mostly(column, |cell| cell.len() < 12 && words().version.has(&fold(cell)))
        });
        let mut find = |field: &Field, by_cells: Vec<usize>| {
            let mut named =
                Vec::from_iter(BTreeSet::from_iter([within.each(field), by_cells].concat()));
            named.retain(|column| {
                !self.of(EventField::Room).contains(column)
                    && !self.of(EventField::Title).contains(column)
            });
            let columns = self.all.find_all(field, &conventions.wanted(field), named)?;
            columns
                .iter()
                .for_each(|&column| findings.use_columns(field.key, &self.all, &[column]));
            Ok::<_, Failure>(columns)
        };
        let (versions, places) =
            (find(&fields.version, by_cells)?, find(&fields.place, Vec::new())?);
        self.versions = [&versions[..], &places].concat();
        let labelled = |column| (column, self.all.label(column).to_owned());
        self.terms.versions = versions.into_iter().map(labelled).collect();
        self.terms.places = places;
        let may_tell = |column: &Column| {
            let is_of_a_tariff = [&words().like_price, &words().like_count]
                .iter()
                .any(|names| names.has_any(&column.words()));
            let is_an_aside = [&fields.aside, &fields.version, &fields.place]
                .iter()
                .any(|field| field.names.has(column.name()));
            column.is_free() && !is_of_a_tariff && !is_an_aside
        };
        self.others = within.such_that(may_tell);
        self.others.retain(|column| {
            findings.uses.get(column).is_none_or(|key| *key == fields.registration.key)
        });
        Ok(())
    }

    /// `statuses` are the columns that close or cancel showings.
    fn to_remember(
        &self,
        mapping: &EventMapping,
        conventions: &Conventions,
        statuses: Vec<usize>,
    ) -> Layout {
        use EventField::*;
        let (columns, of) = (&self.all, |field| self.of(field).iter().copied());
        let settings = (&mapping.columns, mapping.seats, &mapping.tariffs);
        let settings = (settings, &conventions.columns, conventions.places.is_empty());
        let mut layout = Layout::new(columns.labels(0..columns.len()), settings);
        let mut uses_in_turn = |field: EventField, all: Vec<usize>| {
            layout.uses(field.key(), columns.labels(all.iter().copied().take(1)));
            layout.uses(field.key(), columns.lasting_labels(all.into_iter().skip(1)));
        };
        for field in [Uid, TimingUid, Start, Hour, Seats] {
            uses_in_turn(field, of(field).collect());
        }
        uses_in_turn(Seats, Vec::from_iter(self.capacity.filter(|_| self.of(Seats).is_empty())));
        uses_in_turn(
            Price,
            of(Price).chain(self.tariffs.iter().map(|&(_, column)| column)).collect(),
        );
        let (days, hours) =
            (self.extras.iter().map(|one| one.day), self.extras.iter().map(|one| one.hour));
        layout.uses(Start.key(), columns.lasting_labels(days.flatten()));
        layout.uses(Hour.key(), columns.lasting_labels(hours.flatten().chain(self.zone)));
        layout.uses(Status.key(), columns.lasting_labels(statuses));
        // Without these, showings would move to the venue, turn to VF, or go on sale too soon.
        let (fields, terms) = (events(), &self.terms);
        let places = of(Room).chain(terms.places.iter().copied());
        let has_films = self.visa.or(terms.allocine).is_some();
        let versions = terms.versions.iter().map(|&(column, _)| column);
        let versions =
            versions.filter(|&column| has_films && columns.rank(column, &fields.version).is_some());
        layout.uses(
            fields.place.key,
            columns.lasting_labels(places.filter(|_| !conventions.places.is_empty())),
        );
        layout.uses(fields.address.key, columns.lasting_labels(terms.address));
        layout.uses(fields.version.key, columns.lasting_labels(versions));
        layout.uses(fields.sales_open.key, columns.lasting_labels(terms.sales_open));
        layout
    }

    pub(super) fn of(&self, field: EventField) -> &[usize] {
        self.columns.get(field as usize).map_or(&[], Vec::as_slice)
    }

    pub(super) fn other_labels(&self) -> Vec<Quoted> {
        self.all.labels(self.others.iter().copied().take(10)).map(Quoted::new).collect()
    }

    pub(super) fn has_seats(&self) -> bool {
        self.capacity.is_some() || !self.columns[EventField::Seats as usize].is_empty()
    }

    /// The cells of a field that are not empty.
    pub(super) fn cells<'r>(
        &self,
        row: &'r Row,
        field: EventField,
    ) -> impl Iterator<Item = &'r str> {
        self.of(field).iter().map(|&column| row.cell(column)).filter(|cell| !is_void(cell))
    }

    pub(super) fn cell<'r>(&self, row: &'r Row, field: EventField) -> &'r str {
        self.cells(row, field).next().unwrap_or_default()
    }

    /// The same cell, for a fault.
    pub(super) fn quote(&self, row: &Row, field: EventField) -> Cell {
        let columns = &self.columns[field as usize];
        let filled = columns.iter().find(|&&column| !is_void(row.cell(column)));
        match filled.or(columns.first()) {
            Some(&column) => self.all.quote(column, self.cell(row, field)),
            None => Cell::default(),
        }
    }

    pub(super) fn quote_column(&self, row: &Row, column: usize) -> Cell {
        self.all.quote(column, row.cell(column))
    }
}

/// What an ignored column may look like, and earn no warning.
fn unwanted(mapping: &EventMapping, conventions: &Conventions) -> Vec<Look> {
    use EventField::*;
    let turned_down =
        [(Look::Price, Price), (Look::Count, Seats), (Look::Room, Room), (Look::Status, Status)];
    let turned_down = turned_down.map(|(look, field)| (look, wanted(mapping, field)));
    let turned_down =
        turned_down.into_iter().chain([(Look::Version, conventions.wanted(&events().version))]);
    turned_down
        .filter(|(_, wanted)| *wanted == ColumnRef::Wanted(false))
        .map(|(look, _)| look)
        .collect()
}

/// `Tarif plein`, `Prix réduit`, `Plein tarif`.
fn tariff_columns(columns: &Columns, findings: &mut Findings) -> Vec<(String, usize)> {
    let mut tariffs = Vec::new();
    for kind in words().tariff_kind.entries() {
        let names = words()
            .tariff
            .entries()
            .iter()
            .flat_map(|word| [format!("{word}{kind}"), format!("{kind}{word}")]);
        let Some(column) = first_of(columns, names) else { continue };
        findings.use_columns(EventField::Price.key(), columns, &[column]);
        tariffs.push((tariff_label(columns.label(column)), column));
    }
    tariffs
}

/// `prices/tarif[plein]` is `tarif plein`.
fn tariff_label(column: &str) -> String {
    let last = column.rsplit('/').next().unwrap_or_default();
    last.replace(['_', '['], " ").replace([']', '@'], "")
}
