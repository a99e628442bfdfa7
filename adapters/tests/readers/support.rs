use adapters::{
    ColumnRef, DocumentSource, FormatOptions, Progress, ReadError, Report, Source, StockLine,
    StockMapping, Transport,
};

/// What most fixtures hold, however they spell it.
pub(crate) const TWO_BOOKS: [&str; 2] = ["9782000000013 x3 18.90", "9791000000039 x12 7.50"];

pub(crate) struct Read {
    outcome: Result<Vec<StockLine>, ReadError>,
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
    read_sources(&[Box::new(DocumentSource::new(Transport::File(path), options))], mapping)
}

pub(crate) fn read_sources(sources: &[Box<dyn Source>], mapping: &StockMapping) -> Read {
    let (outcome, report) = mapping.read(sources, &Progress::default());
    Read { outcome, report }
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

    #[track_caller]
    pub(crate) fn warns(&self, words: &str) -> &Self {
        let warnings = &self.report.warnings;
        assert!(warnings.iter().any(|warning| warning.message.contains(words)), "{warnings:?}");
        self
    }
}
