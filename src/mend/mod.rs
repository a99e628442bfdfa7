//! Mends a read that failed or is held, by a change to the configuration.
//!
//! A [`Mender`] reads the feed again, takes its `ideas` from that, and tries each on a copy of the
//! configuration, under the usual guards. A [`Mend`] is one such trial. Its id stands for its
//! settings and its effect together, so what is applied is what was shown.

mod ideas;
mod meaning;

use std::sync::Arc;

use adapters::{Findings, Origin};
use language::{Message, Say, message};
use sha2::{Digest, Sha256};

use crate::app::App;
use crate::background;
use crate::config::{ConfigFile, Target};
use crate::error::Result;
use crate::feed::{Allowance, Feed, Outcome, Rehearsal, Remapping, View};
use crate::outlook::{Foreseen, Shift};
use crate::push::Stakes;
use crate::venue::FeedId;
pub(crate) use ideas::Idea;
pub(crate) use meaning::meaning;

const ID_BYTES: usize = 6;

/// How a feed reads now, and what was tried.
pub(crate) struct Diagnosis {
    pub(crate) outcome: Outcome,
    pub(crate) findings: Findings,
    /// The one at fault, among those that add up.
    pub(crate) source: Option<usize>,
    /// Those that help first.
    pub(crate) mends: Vec<Mend>,
}

#[derive(Clone)]
pub(crate) struct Mend {
    pub(crate) id: String,
    pub(crate) idea: Idea,
    /// The table that it goes to.
    pub(crate) place: Message,
    pub(crate) outcome: Outcome,
    /// `None` if the read fails.
    pub(crate) effect: Option<Effect>,
    /// Whether it gets the read past what stops it.
    pub(crate) helps: bool,
    allowance: Option<Allowance>,
}

#[derive(Clone)]
pub(crate) struct Effect {
    pub(crate) gives: Message,
    pub(crate) shift: Shift,
}

/// The export, or what is served, is no longer what the mend was tried on.
#[derive(Debug, Say)]
#[say(prefix = "mend")]
pub(crate) enum Refusal {
    Overtaken,
}

impl Mend {
    /// What would become of the read.
    pub(crate) fn verdict(&self) -> Message {
        match &self.outcome {
            Outcome::Good => message!("mend_publishes"),
            Outcome::Held { reason } => message!("mend_is_held", reason),
            Outcome::Failed { error } => message!("mend_fails", cause = error.fault),
        }
    }
}

pub(crate) struct Mender<'a, K: Foreseen> {
    app: &'a App,
    feed: &'a Feed<K>,
    file: &'a ConfigFile,
    view: View<K>,
}

impl<'a, K: Foreseen> Mender<'a, K> {
    pub(crate) async fn new(app: &'a App, feed: &'a Feed<K>) -> Result<Self> {
        let file = app.config.file.as_ref().ok_or(message!("mend_needs_a_file"))?;
        Ok(Self { app, feed, file, view: feed.current().await? })
    }

    pub(crate) async fn diagnose(&self) -> Result<Diagnosis> {
        let Rehearsal { outcome, findings, .. } = self.rehearse(self.file.clone(), None).await?;
        let (source, ideas) = ideas::of(&outcome, &findings, self.view.state.export.as_ref());
        let mut mends = Vec::new();
        for idea in ideas {
            let settings = idea.settings.join(", ");
            match self.try_out(idea, &outcome).await {
                Ok(mend) => mends.push(mend),
                Err(error) => {
                    tracing::warn!(feed = %self.feed.id, "{settings} cannot be tried: {error}")
                }
            }
        }
        mends.sort_by_key(|mend| (!mend.helps, mend.outcome != Outcome::Good));
        Ok(Diagnosis { outcome, findings, source, mends })
    }

    /// Tries it once more, as a person may have been slow to answer.
    pub(crate) async fn confirm(&self, shown: &Mend, trouble: &Outcome) -> Result<Mend> {
        let mend = self.try_out(shown.idea.clone(), trouble).await?;
        if mend.id == shown.id { Ok(mend) } else { Err(Refusal::Overtaken.into()) }
    }

    /// Whether the file has it already, as after a double click.
    pub(crate) async fn has_applied(&self, mend: &Mend) -> Result<bool> {
        let amended = self.amended(&mend.idea).await?;
        background::run(move || Ok(!amended.has_changed())).await
    }

    /// Writes it in the file. It publishes nothing: the next read does, if the guards agree.
    pub(crate) async fn apply(&self, mend: &Mend) -> Result<()> {
        let amended = self.amended(&mend.idea).await?;
        if let Some(allowance) = mend.allowance.clone() {
            self.feed.allow(allowance).await?;
        }
        let file = self.file.clone();
        background::run(move || file.replace_by(&amended)).await
    }

    async fn try_out(&self, idea: Idea, trouble: &Outcome) -> Result<Mend> {
        let remapping = idea.source.map(|source| Remapping { source, fields: idea.fields() });
        let Rehearsal { outcome, findings, snapshot, allowance } =
            self.rehearse(self.amended(&idea).await?, remapping).await?;
        let (helps, effect) = match &outcome {
            // It may have got as far as a later source.
            Outcome::Failed { .. } => {
                (idea.source.is_some_and(|source| findings.excerpts.len() > source + 1), None)
            }
            _ => (outcome != *trouble, Some(self.effect(snapshot, findings.rejected).await?)),
        };
        let (id, place) = (id(self.feed.id, &idea, &outcome, effect.as_ref()), self.place(&idea));
        Ok(Mend { id, idea, place, outcome, effect, helps, allowance })
    }

    async fn effect(&self, snapshot: Option<K::Snapshot>, rejected: u64) -> Result<Effect> {
        let stakes = Stakes::of(self.app, self.feed.id.siret).await?;
        let (served, venue) = (self.view.snapshot.clone(), self.feed.venue.clone());
        let now = self.feed.clock.now();
        background::run(move || {
            let next = snapshot.map_or_else(|| served.clone(), Arc::new);
            let example =
                K::outlook(&next, &venue, now).sample.into_iter().next().map(|one| one.line);
            let gives = message!("mend_gives", summary = next, example, rejected);
            Ok(Effect { gives, shift: K::shift(&served, &next, &venue, &stakes, now) })
        })
        .await
    }

    async fn rehearse(
        &self,
        file: ConfigFile,
        remapping: Option<Remapping>,
    ) -> Result<Rehearsal<K>> {
        let config = background::run(move || file.load()).await?;
        let siret = self.feed.id.siret;
        let venue = config.venues.iter().find(|venue| venue.siret == siret);
        let config = venue.and_then(|venue| K::config(venue)).ok_or(message!("no_such_feed"))?;
        self.feed.rehearse(config, &self.view, remapping).await
    }

    async fn amended(&self, idea: &Idea) -> Result<ConfigFile> {
        let (file, target, settings) =
            (self.file.clone(), self.target(idea), idea.settings.clone());
        background::run(move || file.with(&target, &settings)).await
    }

    fn target(&self, idea: &Idea) -> Target {
        let venues = &self.app.config.venues;
        Target {
            venue: venues.iter().take_while(|venue| venue.siret != self.feed.id.siret).count(),
            kind: K::KIND,
            sources: idea.source.map_or(0..0, |source| self.feed.config.tables_of(source)),
        }
    }

    fn place(&self, idea: &Idea) -> Message {
        let (FeedId { siret, kind }, tables) = (self.feed.id, self.target(idea).sources);
        let source = idea.source.and_then(|source| self.feed.config.sources.get(source));
        match source.filter(|_| !tables.is_empty()) {
            None => message!("mend_in_feed", table = format!("[venue.{kind}]"), siret),
            Some(one) => message!(
                "mend_in_source",
                table = format!("[[venue.{kind}.source]]"),
                source = Origin(&one.source.to_string()),
                siret
            ),
        }
    }
}

fn id(feed: FeedId, idea: &Idea, outcome: &Outcome, effect: Option<&Effect>) -> String {
    let shown = effect.map(|Effect { gives, shift }| (gives, shift));
    // Not its reason, which names a file as the path to the configuration does.
    let is_published = *outcome == Outcome::Good;
    let digest = Sha256::digest(format!("{feed} {idea:?} {is_published} {shown:?}"));
    hex::encode(&digest[..ID_BYTES])
}
