//! Reads a feed's sources, within its limits of time and age.

use std::sync::Arc;
use std::time::Duration;

use adapters::{Mapped, Occasion, Problem, Progress, ReadError, Report};
use chrono::TimeDelta;
use tokio::time::timeout;

use crate::clock::Time;
use crate::config::FeedConfig;
use crate::snapshot::Kind;
use crate::words;

pub(crate) async fn read<K: Kind>(
    config: &Arc<FeedConfig<K>>,
    progress: &Progress,
    now: Time,
) -> (Result<K::Reading, ReadError>, Report) {
    let work = {
        let (config, progress) = (config.clone(), progress.clone());
        move || read_here(&config, &progress, now)
    };
    let abandon = AbandonOnDrop(progress);
    let error = match crate::background::spawn(work) {
        Err(error) => {
            ReadError::new(format!("the read could not start ({error})"), "Free some memory")
        }
        Ok(mut receiver) => {
            match timeout(config.timeout.to_std().unwrap_or_default(), &mut receiver).await {
                Ok(Ok(outcome)) => return outcome,
                Ok(Err(_)) => ReadError::new(
                    "the reader crashed",
                    "Report this fault, with the file if you can",
                ),
                Err(_) => {
                    drop(abandon);
                    // Time for it to kill the command that it may have started.
                    let _ = timeout(Duration::from_millis(300), receiver).await;
                    let cause =
                        format!("the read had not ended after {}", words::span(config.timeout));
                    ReadError::new(cause, "Check that the source answers, or raise `timeout`")
                }
            }
        }
    };
    (Err(error.of(config.source_names())), Report::default())
}

struct AbandonOnDrop<'a>(&'a Progress);

impl Drop for AbandonOnDrop<'_> {
    fn drop(&mut self) {
        self.0.abandon();
    }
}

fn read_here<K: Kind>(
    config: &FeedConfig<K>,
    progress: &Progress,
    now: Time,
) -> (Result<K::Reading, ReadError>, Report) {
    if let Some(error) = too_old(&config.sources, config.max_age, now).next() {
        return (Err(error), Report::default());
    }
    let (reading, mut report) =
        config.kind.read(&config.sources, &Occasion { now, progress: progress.clone() });
    let stale =
        too_old(&config.sources, config.stale_after, now).map(|error| Problem::from(&error));
    report.warnings.splice(..0, stale);
    (reading, report)
}

/// A file that is no longer rewritten still reads well, but its export has probably stopped.
fn too_old<M>(
    sources: &[Mapped<M>],
    limit: Option<TimeDelta>,
    now: Time,
) -> impl Iterator<Item = ReadError> {
    sources.iter().filter_map(move |Mapped { source, .. }| {
        let (limit, stamp) = (limit?, source.stamp()?);
        let age = now - stamp.modified;
        (age > limit).then(|| {
            let cause = format!("the file has not been modified for {}", words::span(age));
            ReadError::new(cause, "Check that the export still runs").of(stamp.path.display())
        })
    })
}
