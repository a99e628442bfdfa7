//! Reads one row of a programme.

use chrono::{DateTime, Utc};
use chrono_tz::Tz;
use foldhash::HashSet;

use super::EventField::{Seats, Start, TimingUid, Title};
use super::builder::{EventKey, ProgrammeBuilder};
use super::details::{self, Draft};
use super::event_rows::EventRows;
use super::heading::{Heading, HeadingReader};
use super::layout::{self, EventLayout};
use super::row_error::RowError;
use super::showings::{ShowingCaches, ShowingReader};
use super::terms::{TermsCaches, TermsReader};
use crate::cell::identifier;
use crate::fault::{CellFault, ExportFault, Fault, JoinFault, RowFault};
use crate::findings::SkipReason;
use crate::gate::Gates;
use crate::join::Landmarks;
use crate::profile::ExportKind;
use crate::status::Status;
use crate::table::{Columns, Mapper, Row, Sample};
use crate::{
    Conventions, EventMapping, Failure, Findings, Input, Mark, MarkedRow, Release, Remark, Terms,
    Timing, Traits, Witness, account, limits, own_id,
};

pub(super) struct EventMapper<'a> {
    mapping: &'a EventMapping,
    conventions: &'a Conventions,
    builder: &'a mut ProgrammeBuilder,
    now: DateTime<Utc>,
    layout: EventLayout,
    gates: Gates,
    headings: HeadingReader,
    caches: ShowingCaches,
    terms_caches: TermsCaches,
    accepted: u64,
    /// The fingerprints of the rows whose details have been read.
    described: HashSet<u64>,
    /// Those of the row being read.
    warnings: Vec<CellFault>,
    given_warnings: GivenWarnings,
}

/// So that what is wrong with every row of a film is said once.
#[derive(Default)]
struct GivenWarnings {
    faults: HashSet<CellFault>,
    /// The same text in two columns is two faults, which read alike.
    sentences: HashSet<String>,
}

impl GivenWarnings {
    fn is_new(&mut self, fault: &CellFault) -> bool {
        self.sentences.len() < limits::PROBLEMS
            && self.faults.insert(fault.clone())
            && self.sentences.insert(fault.to_string())
    }
}

impl<'a> EventMapper<'a> {
    pub(super) fn new(
        input: &Input<'a, EventMapping>,
        builder: &'a mut ProgrammeBuilder,
        now: DateTime<Utc>,
    ) -> Self {
        Self {
            mapping: input.mapping,
            conventions: input.conventions,
            builder,
            now,
            gates: Gates::default(),
            layout: EventLayout::default(),
            headings: HeadingReader::default(),
            caches: ShowingCaches::default(),
            terms_caches: TermsCaches::default(),
            accepted: 0,
            described: HashSet::default(),
            warnings: Vec::new(),
            given_warnings: GivenWarnings::default(),
        }
    }

    fn is_dateless(&self, row: &Row) -> bool {
        let mut extras = self.layout.extras.iter().filter_map(|extra| extra.day);
        self.layout.cell(row, Start).is_empty() && extras.all(|column| row.cell(column).is_empty())
    }

    /// A footer, or a row with only an identifier, which stands for an event with no date yet.
    fn is_no_showing(&self, row: &Row, Heading { uid, title, status }: &Heading) -> bool {
        let is_dateless = self.is_dateless(row);
        let is_a_bare_id = title.is_empty() && uid.is_some();
        is_dateless && status.mark().is_none() && (is_a_bare_id || row.is_a_footer())
    }

    fn is_past(&mut self, row: &Row) -> bool {
        let showings = self
            .timings(row, "", Status::Cancelled)
            .map(|(timings, _)| timings)
            .unwrap_or_default();
        !showings.is_empty() && showings.iter().all(|showing| showing.end < self.now)
    }

    /// `status` is what its columns say.
    fn take_as(
        &mut self,
        row: &Row,
        status: Status,
        findings: &mut Findings,
    ) -> Result<(), Failure> {
        let heading = self.headings.read(row, &self.layout, status);
        if heading.status == Status::Unpublished {
            self.gates.count(heading.status, row.line, None);
            findings.skip(SkipReason::NotPublished);
            return Ok(());
        }
        if self.is_no_showing(row, &heading) {
            findings.skip(SkipReason::NoShowing);
            if heading.uid.is_some() {
                self.builder.put_in_doubt(heading.uid);
            }
            return Ok(());
        }
        match self.accept(row, &heading, findings.origin()) {
            Ok(to_come) => {
                self.gates.count(heading.status, row.line, to_come.map(Witness::Showing));
                remark(heading.status).into_iter().for_each(|remark| findings.remark(remark, 1));
                self.accepted += 1;
                findings.accepted += 1;
            }
            Err(RowError::Fatal(fault)) => return Err(Failure::new(fault).at(row.line)),
            Err(RowError::Rejected(fault)) => {
                findings.reject(row.line, fault);
                self.builder.put_in_doubt(heading.uid);
            }
        }
        for warning in self.warnings.drain(..) {
            if self.given_warnings.is_new(&warning) {
                findings.warn(Some(row.line), warning);
            }
        }
        Ok(())
    }

    /// Gives the start of one of its showings that is to come.
    fn accept(
        &mut self,
        row: &Row,
        heading: &Heading,
        origin: &str,
    ) -> Result<Option<DateTime<Utc>>, RowError> {
        let Heading { uid, title, status } = heading;
        let Some(uid) = uid else { return Err(self.empty_title(row)) };
        if title.len().max(uid.len()) > limits::NAME_BYTES {
            return Err(RowFault::TitleOrIdTooLong { limit: limits::NAME_BYTES }.into());
        }
        let (timings, traits) = self.timings(row, uid, *status)?;
        let to_come = timings.iter().map(|timing| timing.start).find(|&start| start > self.now);
        self.builder.timings += timings.len().max(1);
        let is_counted = self.layout.counts_seats_down && !self.layout.cell(row, Seats).is_empty();
        let has_fixed_seats = !is_counted && timings.iter().any(|timing| timing.seats > Some(0));
        let has_blank_seats =
            self.layout.has_seats() && timings.iter().any(|timing| timing.seats.is_none());
        let mark = status.mark();
        let terms = self.terms(row, title, mark)?;
        let marked_rows = mark.map(|mark| self.marked_rows(row, mark, &timings, origin));

        let key = EventKey { uid: uid.clone(), release: self.release(row, uid, title) };
        // A postponed showing may be on sale at its new date, so its event needs describing.
        let event = match mark {
            Some(mark) if mark == Mark::Cancelled || title.is_empty() => {
                self.builder.rows_of(key, row.line, title)
            }
            _ => self.describe(row, key, title)?,
        };
        event.has_fixed_seats |= has_fixed_seats;
        event.has_blank_seats |= has_blank_seats;
        event.note_terms(&timings, &traits, terms);
        match marked_rows {
            Some(rows) => event.marks.extend(rows.into_iter().map(|row| (traits.clone(), row))),
            None => event.add_row(timings, &traits)?,
        }
        Ok(to_come)
    }

    /// A cancelled or postponed row needs no date, and is not worth a warning.
    fn timings(
        &mut self,
        row: &Row,
        uid: &str,
        status: Status,
    ) -> Result<(Vec<Timing>, Traits), RowError> {
        let showings = ShowingReader {
            row,
            layout: &self.layout,
            mapping: self.mapping,
            caches: &self.caches,
            allowance: limits::SHOWINGS.saturating_sub(self.builder.timings),
        };
        let timings = match status.mark() {
            Some(_) if self.is_dateless(row) => Vec::new(),
            Some(_) => showings.timings(uid, status, &mut Vec::new())?,
            None => showings.timings(uid, status, &mut self.warnings)?,
        };
        Ok((timings, showings.traits()))
    }

    /// Nothing in them may keep a row from cancelling or postponing its showing.
    fn terms(&mut self, row: &Row, title: &str, mark: Option<Mark>) -> Result<Terms, CellFault> {
        let reader = TermsReader {
            row,
            layout: &self.layout,
            dates: &self.mapping.dates,
            conventions: self.conventions,
            caches: &self.terms_caches,
        };
        match mark {
            Some(_) => Ok(reader.terms(title, &mut Vec::new()).unwrap_or_default()),
            None => reader.terms(title, &mut self.warnings),
        }
    }

    /// The event of a row, with what the row says of it.
    fn describe(
        &mut self,
        row: &Row,
        key: EventKey,
        title: &str,
    ) -> Result<&mut EventRows, RowError> {
        if title.is_empty() {
            return Err(self.empty_title(row));
        }
        let fingerprint = details::fingerprint(&key, row, &self.layout);
        if self.described.contains(&fingerprint) {
            return Ok(self.builder.rows_of(key, row.line, title));
        }
        let draft = Draft::read(row, title, &self.layout, self.mapping, &mut self.warnings)?;
        self.described.insert(fingerprint);
        let event = self.builder.rows_of(key, row.line, title);
        event.draft.absorb(draft);
        Ok(event)
    }

    fn empty_title(&self, row: &Row) -> RowError {
        CellFault::EmptyTitle { cell: self.layout.quote(row, Title) }.into()
    }

    /// An identifier says all that there is to say of which event a row is.
    fn release(&self, row: &Row, uid: &str, title: &str) -> Release {
        let release = details::release(row, &self.layout);
        if release.is_unknown() || own_id(uid, title).is_none() {
            release
        } else {
            Release::default()
        }
    }

    fn marked_rows(
        &self,
        row: &Row,
        mark: Mark,
        timings: &[Timing],
        origin: &str,
    ) -> Vec<MarkedRow> {
        let marked = |own_id: Option<&str>, timing: Option<&Timing>| MarkedRow {
            mark,
            own_id: own_id.map(Into::into),
            timing: timing.cloned(),
            origin: origin.into(),
            line: row.line,
        };
        if timings.is_empty() {
            let stated = identifier(self.layout.cell(row, TimingUid));
            return vec![marked(Some(&*stated).filter(|id| !id.is_empty()), None)];
        }
        timings.iter().map(|timing| marked(timing.own_id(), Some(timing))).collect()
    }
}

impl Mapper for EventMapper<'_> {
    fn zone(&self) -> Tz {
        self.mapping.dates.zone
    }

    fn fit(&self, columns: &Columns) -> u32 {
        layout::fit(&self.conventions.interpret(ExportKind::Events, columns).0, self.mapping)
    }

    fn fit_nested(&self, record: &str, columns: &Columns) -> u32 {
        layout::fit_nested(
            record,
            &self.conventions.interpret(ExportKind::Events, columns).0,
            self.mapping,
        )
    }

    fn landmarks(&self, columns: &Columns) -> Landmarks {
        layout::landmarks(&self.conventions.interpret(ExportKind::Events, columns).0, self.mapping)
    }

    fn start(
        &mut self,
        columns: &Columns,
        sample: Sample,
        findings: &mut Findings,
    ) -> Result<(), Failure> {
        let (columns, profile) = self.conventions.interpret(ExportKind::Events, columns);
        account::name_the_profile(profile, findings);
        (self.layout, self.gates) = EventLayout::find(
            (&columns, profile),
            sample,
            self.mapping,
            self.conventions,
            findings,
        )?;
        Ok(())
    }

    fn take(&mut self, row: &Row, findings: &mut Findings) -> Result<(), Failure> {
        let status = self.gates.read(row, false);
        self.take_as(row, status, findings)
    }

    fn refuse(&mut self, row: &Row, fault: Fault, findings: &mut Findings) {
        // Lists of films drop the old ones long before lists of showings do.
        if let Fault::Join(lack) = &fault {
            if self.is_past(row) {
                return findings.skip(SkipReason::Past);
            }
            // Its own cells are sound. Rejected, it would stay on sale whatever they say.
            let status = self.gates.read(row, false);
            let is_off_sale =
                matches!(**lack, JoinFault::NoDetails { .. }) || status.mark().is_some();
            if is_off_sale && self.take_as(row, status.and(Status::Closed), findings).is_ok() {
                return findings.warn(Some(row.line), fault);
            }
        }
        findings.reject(row.line, fault);
        // Only a row that its own format has faulted is sure to have its cells in place.
        let uid = row
            .fault
            .as_ref()
            .and_then(|_| self.headings.read(row, &self.layout, Status::OnSale).uid);
        self.builder.put_in_doubt(uid);
    }

    fn report(&self, findings: &mut Findings) {
        self.gates.report(findings);
    }

    fn finish(&mut self, findings: &mut Findings) -> Result<(), Failure> {
        let unusable = self.builder.end_source(self.mapping, &self.layout.other_labels(), findings);
        self.terms_caches.warn_of_unused_places(self.conventions, findings);
        if self.accepted == 0 {
            return Err(ExportFault::NoShowingInExport.into());
        }
        if unusable * 2 > self.accepted {
            return Err(ExportFault::MostEventsWithoutCategory.into());
        }
        Ok(())
    }
}

fn remark(status: Status) -> Option<Remark> {
    match status.mark() {
        Some(Mark::Cancelled) => Some(Remark::Cancelled),
        Some(Mark::Postponed) => Some(Remark::Postponed),
        None => (!status.sells()).then_some(Remark::OffSale),
    }
}
