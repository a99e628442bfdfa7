//! `[venue.school]`.

use std::path::PathBuf;

use adapters::Source;
use chrono::TimeDelta;

use super::section::{Result, Section};
use super::source::{self, Surroundings};
use crate::schedule::Schedule;

pub(crate) struct SchoolConfig {
    pub(crate) source: Box<dyn Source>,
    /// The source's path, if it is a TOML file and not a table.
    pub(crate) toml: Option<PathBuf>,
    /// Where the paths of pictures start.
    pub(crate) folder: PathBuf,
    pub(crate) schedule: Schedule,
    pub(crate) watch: bool,
}

pub(super) fn read(section: &mut Section, around: Surroundings) -> Result<SchoolConfig> {
    let (schedule, watch) =
        (super::feed::schedule(section, around)?, section.take("watch")?.unwrap_or(true));
    let path = section.path("path")?;
    Ok(SchoolConfig {
        source: source::read(section, around, TimeDelta::minutes(1))?
            .ok_or_else(|| source::missing(section))?,
        folder: path
            .as_deref()
            .and_then(|path| path.parent())
            .unwrap_or(section.folder())
            .to_owned(),
        toml: path.filter(|path| {
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
        }),
        schedule,
        watch,
    })
}
