//! How to read a file that is named on the command line.

use std::path::Path;
use std::sync::Arc;

use chrono_tz::Tz;

use super::help::STANDALONE;
use crate::config::{FeedConfig, Flags};
use crate::error::Result;
use crate::programme::Events;
use crate::stock::Stocks;
use crate::venue::{FeedKind, Siret};

#[derive(clap::Args)]
#[command(next_help_heading = STANDALONE)]
pub(super) struct FileOptions {
    #[arg(long = "set", value_name = "SETTING", requires = "file")]
    settings: Vec<String>,
    #[arg(long, requires = "events")]
    category: Option<String>,
    #[arg(long, value_name = "ZONE", requires = "file")]
    pub(super) timezone: Option<Tz>,
    /// Whose file it is, where the command says.
    #[arg(skip)]
    pub(super) venue: Siret,
}

impl FileOptions {
    pub(super) fn zone(&self) -> Tz {
        self.timezone.unwrap_or(self.venue.usual_zone())
    }

    pub(super) fn flags<'a>(&self, file: &'a Path, kind: FeedKind) -> Flags<'a> {
        let category = self.category.iter().filter(|_| kind == FeedKind::Events);
        let category = category.map(|category| format!("category={category}"));
        let settings = category.chain(self.settings.clone()).collect();
        Flags { file, settings, siret: self.venue, zone: self.zone() }
    }

    pub(super) fn stocks(&self, file: &Path) -> Result<Arc<FeedConfig<Stocks>>> {
        self.flags(file, FeedKind::Stocks).stocks().map(Arc::new)
    }

    pub(super) fn events(&self, file: &Path) -> Result<Arc<FeedConfig<Events>>> {
        self.flags(file, FeedKind::Events).events().map(Arc::new)
    }
}
