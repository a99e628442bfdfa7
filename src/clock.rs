//! The only source of the time of day.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::SeqCst};
use std::time::Duration;
use std::{env, fs};

use chrono::{DateTime, SubsecRound, Utc};

pub(crate) type Time = DateTime<Utc>;

#[derive(Clone, Debug)]
pub(crate) enum Clock {
    System,
    /// Moves only when a test moves it, in memory or by writing a date in a file.
    Manual {
        millis: Arc<AtomicI64>,
        file: Option<PathBuf>,
    },
}

impl Clock {
    pub(crate) fn from_env() -> Self {
        let Some(file) = env::var_os("FOURNISSEUR_CLOCK_FILE") else { return Self::System };
        Self::Manual { millis: Arc::default(), file: Some(file.into()) }
    }

    /// To the millisecond, as times are stored and served.
    pub(crate) fn now(&self) -> Time {
        let Self::Manual { millis, file } = self else { return Utc::now().trunc_subsecs(3) };
        let written = file.as_ref().and_then(|file| fs::read_to_string(file).ok());
        if let Some(time) = written.and_then(|text| text.trim().parse::<Time>().ok()) {
            millis.store(time.timestamp_millis(), SeqCst);
        }
        DateTime::from_timestamp_millis(millis.load(SeqCst)).unwrap_or_default()
    }

    /// Waits for `longest` at most. The time of day can leap, so callers look at it again after.
    pub(crate) async fn pause(&self, longest: Duration) {
        let glance = Duration::from_millis(20);
        let is_system = matches!(self, Self::System);
        tokio::time::sleep(if is_system { longest } else { longest.min(glance) }).await;
    }

    /// Waits until `due`, or until the clock is found to have been set back before `since`.
    pub(crate) async fn wait(&self, since: Time, due: Option<Time>) {
        let is_over = |now| now < since || due.is_some_and(|due| now >= due);
        while !is_over(self.now()) {
            self.pause_towards(due).await;
        }
    }

    /// Waits towards `deadline`, for a minute at most.
    pub(crate) async fn pause_towards(&self, deadline: Option<Time>) {
        let minute = Duration::from_secs(60);
        let left = deadline.map(|deadline| (deadline - self.now()).to_std().unwrap_or_default());
        self.pause(left.unwrap_or(minute).min(minute)).await;
    }
}

#[cfg(test)]
impl Clock {
    pub(crate) fn stopped_at(time: Time) -> Self {
        Self::Manual { millis: Arc::new(time.timestamp_millis().into()), file: None }
    }

    pub(crate) fn advance(&self, by: chrono::TimeDelta) {
        let Self::Manual { millis, .. } = self else {
            panic!("the system's clock cannot be moved")
        };
        millis.fetch_add(by.num_milliseconds(), SeqCst);
    }
}

#[cfg(test)]
pub(crate) fn at(time: &str) -> Time {
    time.parse().unwrap()
}
