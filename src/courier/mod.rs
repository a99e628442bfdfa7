//! Takes alerts from the store's outbox to people, by e-mail and by webhook.
//!
//! An alert leaves the outbox only once every channel has taken it. So none is lost, and one is
//! repeated only if the process dies between a channel's reply and the note of it.

mod letter;
mod mail;
mod webhook;

use std::fmt;

use anyhow::Result;
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use crate::alert::{Alert, Notice};
use crate::app::App;
use crate::store::OUTBOX;
use letter::Letter;

/// An alert that nobody could be told of for this long is dropped.
const KEPT: TimeDelta = TimeDelta::days(7);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Channel {
    Email,
    Webhook,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    /// No other alert would get through either.
    #[error("{0}")]
    Down(String),
    /// This one alert was turned away.
    #[error("{0}")]
    Refused(String),
}

#[derive(Serialize, Deserialize)]
struct Waiting {
    #[serde(flatten)]
    notice: Notice,
    #[serde(default)]
    delivered: Vec<Channel>,
}

pub(crate) fn channels(app: &App) -> Vec<Channel> {
    let alerts = &app.config.alerts;
    let set = [
        alerts.email.as_ref().map(|_| Channel::Email),
        alerts.webhook.as_ref().map(|_| Channel::Webhook),
    ];
    set.into_iter().flatten().collect()
}

pub(crate) async fn waiting(app: &App) -> Result<usize> {
    Ok(app.store.raw_records(OUTBOX).await?.len())
}

/// Sends what waits, oldest first. False if something is left for another try.
pub(crate) async fn deliver(app: &App) -> Result<bool> {
    if waiting(app).await? == 0 {
        return Ok(true);
    }
    app.store.lock(OUTBOX).await?.during(empty_outbox(app)).await?
}

async fn empty_outbox(app: &App) -> Result<bool> {
    let (channels, mut down, mut is_empty) = (channels(app), Vec::new(), true);
    for (key, mut waiting) in app.store.records::<Waiting>(OUTBOX).await? {
        let is_wanted = app.config.alerts.new_bookings
            || !matches!(waiting.notice.alert, Alert::NewBooking { .. });
        let mut owed = channels.clone();
        owed.retain(|channel| is_wanted && !waiting.delivered.contains(channel));
        for channel in owed.clone() {
            if down.contains(&channel) {
                continue;
            }
            match send(app, channel, &key, &waiting.notice).await {
                Ok(()) => {
                    owed.retain(|&other| other != channel);
                    waiting.delivered.push(channel);
                    app.store.put(OUTBOX, &key, &waiting).await?;
                }
                Err(failure) => {
                    tracing::warn!("an alert could not be sent by {channel}: {failure}");
                    down.extend(matches!(failure, Failure::Down(_)).then_some(channel));
                }
            }
        }
        if owed.is_empty() || app.clock.now() - waiting.notice.at > KEPT {
            app.store.remove(OUTBOX, &key).await?;
        } else {
            is_empty = false;
        }
    }
    Ok(is_empty)
}

/// `id` is the same on every try, so that a receiver can tell a repeat.
pub(crate) async fn send(
    app: &App,
    channel: Channel,
    id: &str,
    notice: &Notice,
) -> Result<(), Failure> {
    let (alerts, venue) = (&app.config.alerts, app.venue(notice.siret).map(|feeds| &*feeds.venue));
    let letter = Letter::new(notice, venue, alerts.language);
    match (channel, &alerts.email, &alerts.webhook) {
        (Channel::Email, Some(email), _) => {
            mail::send(email, venue.map_or(&[], |venue| &venue.alert_to), id, &letter).await
        }
        (Channel::Webhook, _, Some(url)) => webhook::send(url, id, notice, &letter).await,
        _ => Ok(()),
    }
}

impl fmt::Display for Channel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Email => "e-mail",
            Self::Webhook => "webhook",
        })
    }
}
