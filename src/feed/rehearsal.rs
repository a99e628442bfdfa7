//! A read under other settings, judged as any other and then forgotten.

use std::sync::Arc;

use adapters::{Findings, Layout, Progress};

use super::change::Change;
use super::state::State;
use super::{Feed, Outcome, View};
use crate::background;
use crate::config::FeedConfig;
use crate::error::{Error, Result};
use crate::snapshot::Kind;

pub(crate) struct Rehearsal<K: Kind> {
    pub(crate) outcome: Outcome,
    pub(crate) findings: Findings,
    /// What it would serve, were it not held; `None` if it fails, or changes nothing.
    pub(crate) snapshot: Option<K::Snapshot>,
    pub(crate) allowance: Option<Allowance>,
}

/// The fields of one source that a person gives other columns.
#[derive(Clone)]
pub(crate) struct Remapping {
    /// Among those that add up.
    pub(crate) source: usize,
    pub(crate) fields: Vec<String>,
}

/// A change of the mapping accepts any new layout. A mend must accept only what it mends, so the
/// state is told of it beforehand.
#[derive(Clone)]
pub(crate) struct Allowance {
    export: usize,
    layout: Layout,
    fields: Vec<String>,
}

impl Allowance {
    fn of(Remapping { source, fields }: Remapping, findings: &Findings) -> Option<Self> {
        let export = findings.excerpts.get(source)?.export;
        Some(Self { export, layout: findings.sources.get(export)?.layout.clone(), fields })
    }

    fn note_in(&self, state: &mut State) {
        if let Some(served) = state.export.as_mut().and_then(|last| last.layout_mut(self.export)) {
            served.allow(&self.layout, self.fields.clone());
        }
    }
}

impl<K: Kind> Feed<K> {
    /// `config` must not be the one in use, whose uploads it would take from under a read.
    pub(crate) async fn rehearse(
        &self,
        config: &Arc<FeedConfig<K>>,
        view: &View<K>,
        remapping: Option<Remapping>,
    ) -> Result<Rehearsal<K>> {
        let (stand_in, started) =
            (Self::new(&self.venue, config, &self.store, &self.clock), self.clock.now());
        stand_in.fill_inboxes(view).await?;
        let attempt = super::read(config, Some(view), &Progress::default(), started).await;
        let mut change = Change::to(&stand_in, view.clone());
        background::run(move || {
            let allowance = remapping.and_then(|one| Allowance::of(one, &attempt.findings));
            allowance.iter().for_each(|allowance| allowance.note_in(&mut change.state));
            change.judge(started, &attempt)?;
            let read = change.state.last_read.as_ref();
            let outcome = read.ok_or_else(|| Error::unforeseen("no read"))?.outcome.clone();
            let snapshot = match (&outcome, &attempt.reading) {
                (Outcome::Held { .. }, Ok(reading)) => {
                    change.config.kind.accept(&change.view.snapshot, reading, change.step())
                }
                _ => change.snapshot.map(|(_, snapshot)| snapshot),
            };
            Ok(Rehearsal { outcome, findings: attempt.findings, snapshot, allowance })
        })
        .await
    }

    pub(crate) async fn allow(&self, allowance: Allowance) -> Result<()> {
        let note = move |change: &mut Change<K>| {
            allowance.note_in(&mut change.state);
            Ok(())
        };
        self.change(note).await.map(drop)
    }
}
