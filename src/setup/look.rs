//! How an export reads under the answers so far. Nothing is stored.

use std::io::Seek;
use std::sync::Arc;

use adapters::fault::ColumnFault;
use adapters::{Advice, Delivery, Excerpt, Failure, Fault, Findings, Progress, UnknownValue};
use language::{Message, Say, message};

use super::{Answers, Source};
use crate::background;
use crate::clock::Time;
use crate::config::{FeedConfig, quoted};
use crate::error::Result;
use crate::export::{Export, Sighting};
use crate::feed::{self, Attempt};
use crate::outlook::{EXAMPLES, Foreseen, Outlook};
use crate::snapshot::Step;
use crate::venue::FeedKind;

pub(crate) struct Look {
    pub(crate) source: Message,
    pub(crate) findings: Findings,
    /// What it holds, in a few words, and what of that can be sold.
    pub(crate) reading: Result<(Message, Outlook), Failure>,
    /// What would mend a read that fails; or else put on sale the rows that a word keeps off it.
    pub(crate) advice: Vec<Suggestion>,
}

pub(crate) struct Suggestion {
    /// As lines of the configuration.
    pub(crate) settings: Vec<String>,
    pub(crate) why: Message,
}

impl Look {
    pub(crate) async fn at(answers: &Answers, now: Time) -> Result<Self> {
        let table = answers.table(|_, secret| quoted(secret))?;
        match answers.kind {
            FeedKind::Stocks => {
                Self::through(
                    table.stocks(answers.zone(), answers.siret.unwrap_or_default())?,
                    answers,
                    now,
                )
                .await
            }
            FeedKind::Events => Self::through(table.events(answers.zone())?, answers, now).await,
        }
    }

    /// As a stock, unless it reads only as a programme; `answers` are then told so.
    pub(crate) async fn first(answers: &mut Answers, now: Time) -> Result<Self> {
        let look = Self::at(answers, now).await?;
        if look.reading.is_ok() || answers.kind == FeedKind::Events || look.is_unreached() {
            return Ok(look);
        }
        let programme = Answers { kind: FeedKind::Events, ..answers.clone() };
        match Self::at(&programme, now).await {
            Ok(other) if other.is_of_a_programme() && look.advice.is_empty() => {
                *answers = programme;
                Ok(other)
            }
            _ => Ok(look),
        }
    }

    pub(crate) fn excerpt(&self) -> Option<&Excerpt> {
        self.findings.excerpts.first().filter(|excerpt| !excerpt.columns.is_empty())
    }

    /// Whether it failed before any choice of columns could matter.
    pub(crate) fn is_unreached(&self) -> bool {
        let is_of_the_way = |fault: &Fault| {
            matches!(fault, Fault::File(_) | Fault::Transport(_))
                || !matches!(fault, Fault::Column(_) | Fault::Format(_)) && self.excerpt().is_none()
        };
        self.advice.is_empty() && self.reading.as_ref().is_err_and(|one| is_of_the_way(&one.fault))
    }

    pub(crate) fn lacks_a_category(&self) -> bool {
        let Err(Failure { fault: Fault::Column(fault), .. }) = &self.reading else { return false };
        **fault == ColumnFault::NoCategorySource
    }

    fn is_of_a_programme(&self) -> bool {
        self.reading.is_ok() || self.lacks_a_category() || !self.advice.is_empty()
    }

    async fn through<K: Foreseen>(
        config: FeedConfig<K>,
        answers: &Answers,
        now: Time,
    ) -> Result<Self> {
        if let (Source::Upload { first, .. }, Some(upload)) =
            (&answers.source, config.uploads.first())
        {
            let mut file = first.try_clone()?;
            file.rewind()?;
            upload.inbox.replace(Some(Delivery { file, arrived: now }));
        }
        let (config, venue) = (Arc::new(config), answers.venue());
        let Attempt { mut reading, mut findings, .. } =
            feed::read(&config, None, &Progress::default(), now).await;
        let sighting = Sighting { started: now, digest: "", sources: &findings.sources };
        let export = Export::sighted(&sighting, &[], &config.ageing);
        findings.warnings.splice(..0, export.warnings(&config.ageing, now));
        let advice = match &mut reading {
            Err(failure) => failure.advice.drain(..).map(Suggestion::tried).collect(),
            Ok(_) => findings.unknown.iter().take(EXAMPLES).map(Suggestion::accepting).collect(),
        };
        findings.excerpts.iter_mut().for_each(|excerpt| show_choices(excerpt, answers));
        let source = match answers.source {
            Source::Upload { .. } => message!("setup_dropped_file"),
            _ => config.sources_named(),
        };
        background::run(move || {
            let reading = reading.map(|reading| {
                let first = config.kind.accept(&K::Snapshot::default(), &reading, Step::first(now));
                let snapshot = first.unwrap_or_default();
                (snapshot.message(), K::outlook(&snapshot, &venue, now))
            });
            Ok(Self { source, findings, reading, advice })
        })
        .await
    }
}

impl Suggestion {
    fn tried(Advice { settings, gives, rejected }: Advice) -> Self {
        Self { settings, why: message!("setup_reads_as", summary = gives, rejected) }
    }

    fn accepting(value: &UnknownValue) -> Self {
        Self {
            settings: vec![value.setting()],
            why: message!("setup_unknown_value", warning = value.warning),
        }
    }
}

/// A read that fails early has not come to the columns that were chosen.
fn show_choices(excerpt: &mut Excerpt, answers: &Answers) {
    for &field in answers.fields() {
        let Some(chosen) = answers.settings.column(field) else { continue };
        let columns = excerpt.columns.iter_mut().filter(|one| one.reference.to_string() == chosen);
        columns.for_each(|column| column.field = column.field.or(Some(field)));
    }
}
