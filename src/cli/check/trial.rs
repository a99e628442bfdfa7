//! A read that is shown and not published.

use std::io::Write;
use std::sync::Arc;

use adapters::{Failure, Finding, Findings, Progress};
use language::{Message, message, say};
use serde_json::json;

use crate::cli::present::{self, Present};
use crate::cli::{Context, Exit, Out, progress};
use crate::config::{FeedConfig, Venue};
use crate::english;
use crate::error::Result;
use crate::export::{Export, Sighting};
use crate::feed::{Attempt, View};
use crate::snapshot::Step;
use crate::venue::Siret;

const PREVIEWED: usize = 5;

pub(in crate::cli) struct Trial<'a, K: Present> {
    venue: &'a Venue,
    snapshot: Result<K::Snapshot, Failure>,
    pub(super) findings: Findings,
}

impl<'a, K: Present> Trial<'a, K> {
    pub(in crate::cli) async fn of(
        config: &Arc<FeedConfig<K>>,
        venue: &'a Venue,
        past: Option<&View<K>>,
        context: &Context,
    ) -> Self {
        let now = context.clock.now();
        let progress = Progress::default();
        let read = crate::feed::read(config, past, &progress, now);
        let gauge = progress::of_a_read(&progress);
        let label = context.out.language.say(config.sources_named());
        let Attempt { reading, mut findings, .. } =
            progress::shown(context.out.language, &label, gauge, read).await;
        let sighting = Sighting { started: now, digest: "", sources: &findings.sources };
        let export = Export::sighted(&sighting, &[], &config.ageing);
        findings.warnings.splice(..0, export.warnings(&config.ageing, now));
        let first =
            |reading| config.kind.accept(&K::Snapshot::default(), &reading, Step::first(now));
        Self {
            venue,
            snapshot: reading.map(|reading| first(reading).unwrap_or_default()),
            findings,
        }
    }

    pub(in crate::cli) fn good_findings(self) -> Option<Findings> {
        self.snapshot.is_ok().then_some(self.findings)
    }

    pub(super) fn snapshot(&self) -> Option<&K::Snapshot> {
        self.snapshot.as_ref().ok()
    }

    pub(in crate::cli) fn exit(&self) -> Exit {
        if self.snapshot.is_ok() { Exit::Done } else { Exit::Failed }
    }

    pub(in crate::cli) fn write(&self, out: &mut Out, title: &Message) -> Result<()> {
        out.say(title)?;
        for detection in self.findings.detected.iter().filter(|one| one.found() != *title) {
            out.field(detection.label(), detection.found())?;
        }
        let Findings { rows, among_accepted, off_sale, .. } = &self.findings;
        if *rows > 0 {
            out.field(message!("label_rows"), present::tally(&self.findings))?;
        }
        if !among_accepted.is_empty() {
            let remarks = among_accepted.iter().map(|(remark, &rows)| remark.of_rows(rows));
            out.field(message!("label_of_those_read"), Message::list(remarks))?;
        }
        out.fields(message!("label_off_sale"), off_sale)?;
        if let Ok(snapshot) = &self.snapshot {
            let mut label = Some(message!("label_preview"));
            for entry in K::preview(snapshot, self.venue.zone).take(PREVIEWED) {
                out.field(label.take(), entry)?;
            }
        }
        present::problems(out, &self.findings, usize::MAX)?;
        match &self.snapshot {
            Ok(summary) => say!(out, "check_good", summary)?,
            Err(error) => say!(out, "failed", cause = error)?,
        }
        Ok(())
    }

    pub(super) fn write_json(&self, out: &mut Out, siret: Option<Siret>) -> Result<()> {
        write!(out, r#"{{"{}":"#, K::KIND)?;
        match &self.snapshot {
            Ok(snapshot) => K::write_json(snapshot, self.venue, out)?,
            Err(_) => write!(out, "[]")?,
        }
        let report = present::json::report(&self.findings);
        let failure = self.snapshot.as_ref().err().map(Finding::from);
        let mut rest = json!({
            "ok": failure.is_none(),
            "problems": english::problems(failure.iter().chain(&self.findings.problems)),
            "warnings": report["warnings"],
            "detected": report["detected"],
            "columns": self.findings.columns,
            "off_sale": self.findings.off_sale,
            "rows": {
                "total": self.findings.rows,
                "accepted": report["accepted"],
                "among_accepted": self.findings.among_accepted,
                "rejected": report["rejected"],
                "skipped": report["skipped"],
            },
        });
        if let Some(siret) = siret {
            rest["siret"] = json!(siret);
        }
        // The list is streamed, as it may be long; the other keys join the same object.
        Ok(write!(out, ",{}", &rest.to_string()[1..])?)
    }
}
