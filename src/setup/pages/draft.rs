//! The answers so far, and the steps that they open. Pure.

use std::fs::File;
use std::sync::Arc;

use language::{Message, message};

use crate::error::{Result, ensure};
use crate::setup::{Answers, Look};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Step {
    Export,
    Columns,
    /// How the next exports come, if the first was dropped.
    Refresh,
    Key,
    Venue,
    Review,
}

impl Step {
    pub(super) const ALL: [Self; 6] =
        [Self::Export, Self::Columns, Self::Refresh, Self::Key, Self::Venue, Self::Review];

    pub(super) fn path(self) -> &'static str {
        match self {
            Self::Export => "/export",
            Self::Columns => "/columns",
            Self::Refresh => "/refresh",
            Self::Key => "/key",
            Self::Venue => "/venue",
            Self::Review => "/review",
        }
    }

    /// Its `title` is an attribute.
    pub(super) fn name(self) -> Message {
        match self {
            Self::Export => message!("setup_step_export"),
            Self::Columns => message!("setup_step_columns"),
            Self::Refresh => message!("setup_step_refresh"),
            Self::Key => message!("setup_step_key"),
            Self::Venue => message!("setup_step_venue"),
            Self::Review => message!("setup_step_review"),
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Draft {
    /// Counts the changes, so that a form from an earlier page is not taken for one of this.
    pub(super) revision: u64,
    pub(super) read: Option<(Answers, Arc<Look>)>,
    pub(super) dropped: Option<Arc<File>>,
    pub(super) knows_the_way: bool,
    /// Whether a key was given, or put off.
    pub(super) is_past_the_key: bool,
}

impl Draft {
    pub(super) fn answers(&self) -> Option<&Answers> {
        self.read.as_ref().map(|(answers, _)| answers)
    }

    pub(super) fn read_mut(&mut self) -> Result<&mut (Answers, Arc<Look>)> {
        Ok(self.read.as_mut().ok_or(message!("setup_page_outdated"))?)
    }

    pub(super) fn expect(&self, revision: &str) -> Result<()> {
        ensure!(revision == self.revision.to_string(), "setup_page_outdated");
        Ok(())
    }

    pub(super) fn has(&self, step: Step) -> bool {
        step != Step::Refresh || self.dropped.is_some()
    }

    pub(super) fn allows(&self, step: Step) -> bool {
        self.has(step) && step <= self.furthest()
    }

    pub(super) fn furthest(&self) -> Step {
        match &self.read {
            None => Step::Export,
            Some((_, look)) if look.reading.is_err() => Step::Columns,
            _ if self.dropped.is_some() && !self.knows_the_way => Step::Refresh,
            _ if !self.is_past_the_key => Step::Key,
            Some((answers, _)) if answers.siret.is_none() => Step::Venue,
            _ => Step::Review,
        }
    }
}
