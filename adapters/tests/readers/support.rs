use std::io::{Cursor, Write};

use adapters::*;
use proptest::test_runner::{Config, RngSeed};

/// What most fixtures hold, however they spell it.
pub(crate) const TWO_BOOKS: [&str; 2] = ["9782000000013 x3 18.90", "9791000000039 x12 7.50"];

pub(crate) const TWO_BOOKS_CSV: &str =
    "EAN;Stock;Prix\n9782000000013;3;18,90\n9791000000039;12;7,50\n";

pub(crate) struct Read<T = Vec<StockLine>> {
    pub(crate) outcome: Result<T, ReadError>,
    pub(crate) report: Report,
}

pub(crate) fn read(file: impl AsRef<[u8]>) -> Read {
    read_with(file, FormatOptions::default(), &StockMapping::default())
}

pub(crate) fn read_with(
    file: impl AsRef<[u8]>,
    options: FormatOptions,
    mapping: &StockMapping,
) -> Read {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("export");
    std::fs::write(&path, file).unwrap();
    read_source(DocumentSource::new(Transport::File(path), options), mapping)
}

pub(crate) fn read_mapped(file: impl AsRef<[u8]>, amend: impl FnOnce(&mut StockMapping)) -> Read {
    let mut mapping = StockMapping::default();
    amend(&mut mapping);
    read_with(file, FormatOptions::default(), &mapping)
}

pub(crate) fn read_as(file: impl AsRef<[u8]>, amend: impl FnOnce(&mut FormatOptions)) -> Read {
    let mut options = FormatOptions::default();
    amend(&mut options);
    read_with(file, options, &StockMapping::default())
}

pub(crate) fn fetch(transport: Transport) -> Read {
    read_source(DocumentSource::new(transport, FormatOptions::default()), &StockMapping::default())
}

pub(crate) fn read_source(source: impl Source + 'static, mapping: &StockMapping) -> Read {
    let (outcome, report) =
        read_stock(&[Mapped { source: Box::new(source), mapping: mapping.clone() }], &occasion());
    Read { outcome, report }
}

/// A stock, and what only the typed findings tell of it.
pub(crate) fn read_by(file: impl AsRef<[u8]>, conventions: &Conventions) -> (Read, Findings) {
    let saved = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&saved, file).unwrap();
    let source =
        DocumentSource::new(Transport::File(saved.path().into()), FormatOptions::default());
    let input = Input { source: &source, mapping: &StockMapping::default(), conventions };
    let (outcome, findings) = read::stock(&[input], &occasion());
    (Read { outcome: outcome.map_err(Into::into), report: Report::from(&findings) }, findings)
}

pub(crate) fn occasion() -> Occasion {
    Occasion { now: "2031-03-01T10:00:00Z".parse().unwrap(), progress: Progress::default() }
}

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2031), failure_persistence: None, ..Config::default() }
}

pub(crate) fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub(crate) fn position(from_one: usize) -> ColumnRef {
    ColumnRef::Position(from_one.try_into().unwrap())
}

impl Read {
    /// `9782000000013 x3 18.90` for each line.
    #[track_caller]
    pub(crate) fn lines(&self) -> Vec<String> {
        let line = |line: &StockLine| {
            let price = line.price.map(|price| format!(" {price}")).unwrap_or_default();
            format!("{} x{}{price}", line.ean, line.quantity)
        };
        self.outcome.as_ref().unwrap().iter().map(line).collect()
    }

    /// The lines, when no row was rejected.
    #[track_caller]
    pub(crate) fn clean(&self) -> Vec<String> {
        assert_eq!(self.report.problems, []);
        self.lines()
    }
}

/// Reads a cinema's programme.
pub(crate) fn programme(file: impl AsRef<[u8]>) -> Read<Listing> {
    programme_mapped(file, |_| ())
}

pub(crate) fn programme_mapped(
    file: impl AsRef<[u8]>,
    amend: impl FnOnce(&mut EventMapping),
) -> Read<Listing> {
    let saved = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&saved, file).unwrap();
    programme_by(Transport::File(saved.path().into()), amend)
}

pub(crate) fn programme_by(
    transport: Transport,
    amend: impl FnOnce(&mut EventMapping),
) -> Read<Listing> {
    let mut mapping =
        EventMapping { category: Some(Category::MovieScreening), ..EventMapping::default() };
    amend(&mut mapping);
    let source = Box::new(DocumentSource::new(transport, FormatOptions::default()));
    let (outcome, report) = read_programme(&[Mapped { source, mapping }], &occasion());
    Read { outcome, report }
}

/// With its notes.
pub(crate) fn whole_programme(file: &str) -> adapters::Programme {
    let saved = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&saved, file).unwrap();
    let source =
        DocumentSource::new(Transport::File(saved.path().into()), FormatOptions::default());
    let mapping =
        EventMapping { category: Some(Category::MovieScreening), ..EventMapping::default() };
    let input = adapters::Input {
        source: &source,
        mapping: &mapping,
        conventions: &Conventions::default(),
    };
    adapters::read::programme(&[input], &occasion()).0.unwrap()
}

impl Read<Listing> {
    #[track_caller]
    pub(crate) fn listing(&self) -> &Listing {
        self.outcome.as_ref().unwrap()
    }

    /// `Le Môle 03-14 19:30 90` for each showing: its start in UTC, and its minutes.
    #[track_caller]
    pub(crate) fn showings(&self) -> Vec<String> {
        let of_event = |event: &Event| -> Vec<_> {
            let title = event.details.french_title();
            let showing = |t: &Timing| {
                format!(
                    "{title} {} {}",
                    t.start.format("%m-%d %H:%M"),
                    (t.end - t.start).num_minutes()
                )
            };
            event.timings.iter().map(showing).collect()
        };
        let mut all: Vec<_> = self.listing().events.iter().flat_map(of_event).collect();
        all.sort();
        all
    }

    /// `Le Môle x0` for each showing, with its seats if they are counted.
    #[track_caller]
    pub(crate) fn seats(&self) -> Vec<String> {
        let events = self.listing().events.iter();
        let showings =
            events.flat_map(|event| event.timings.iter().map(move |timing| (event, timing.seats)));
        let line = |(event, seats): (&Event, Option<u32>)| {
            event.details.french_title().to_owned()
                + &seats.map(|seats| format!(" x{seats}")).unwrap_or_default()
        };
        let mut all: Vec<_> = showings.map(line).collect();
        all.sort();
        all
    }

    /// The showings, when no row was rejected.
    #[track_caller]
    pub(crate) fn clean(&self) -> Vec<String> {
        assert_eq!(self.report.problems, []);
        self.showings()
    }
}

impl<T: std::fmt::Debug> Read<T> {
    #[track_caller]
    pub(crate) fn fails(&self, words: &str) -> &Self {
        let error = self.outcome.as_ref().unwrap_err().to_string();
        assert!(error.contains(words), "expected {words:?} in: {error}");
        self
    }

    #[track_caller]
    pub(crate) fn rejects(&self, line: u64, words: &str) -> &Self {
        let problems = &self.report.problems;
        assert!(
            problems.iter().any(|p| p.line == Some(line) && p.message.contains(words)),
            "{problems:?}"
        );
        self
    }

    /// But for the lack of an image, which most fixtures have.
    #[track_caller]
    pub(crate) fn warns_of_nothing(&self) -> &Self {
        let warnings = self.report.warnings.iter().filter(|one| !one.message.contains("no image"));
        assert_eq!(Vec::from_iter(warnings.map(|one| &one.message)), [""; 0]);
        self
    }

    #[track_caller]
    pub(crate) fn warns(&self, words: &str) -> &Self {
        let warnings = &self.report.warnings;
        assert!(warnings.iter().any(|warning| warning.message.contains(words)), "{warnings:?}");
        self
    }
}
