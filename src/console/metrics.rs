//! `GET /metrics`. The names are a promise; `config/prometheus-rules.yml` uses them.

use axum::http::header;
use axum::response::IntoResponse;
use prometheus_client::encoding::text::encode;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::registry::Registry;

use super::access::Access;
use super::glance::{self, Entry, Glance};
use super::page::{Reply, Visit};
use crate::clock::Time;
use crate::courier;
use crate::error::Error;
use crate::feed::Health;

type Measure = fn(&Glance) -> Option<i64>;

const OF_A_FEED: [(&str, &str, Measure); 16] = [
    ("up_to_date", "Whether the export is fresh, bookings are heard and no push waits", |feed| {
        Some(feed.lag.is_none().into())
    }),
    ("export_timestamp_seconds", "When the export that is served was made", |feed| {
        seconds(feed.export_made_at)
    }),
    ("snapshot", "The number of the snapshot that is served", |feed| Some(feed.snapshot.into())),
    ("on_sale", "References in stock, or showings to come", |feed| feed.on_sale.try_into().ok()),
    ("rejected_rows", "Rows rejected at the last read", |feed| feed.rejected.try_into().ok()),
    ("bad_reads", "Reads in a row that failed or were held", |feed| Some(feed.bad_reads.into())),
    ("held", "Whether a read awaits approval", |feed| Some(feed.is_held.into())),
    ("zeroed", "Whether the stock is served at 0", |feed| {
        Some((feed.health == Health::Zeroed).into())
    }),
    ("last_good_read_timestamp_seconds", "When the last good read began", |feed| {
        seconds(feed.last_good_read)
    }),
    ("next_read_timestamp_seconds", "When the next read is scheduled", |feed| {
        seconds(feed.next_read)
    }),
    ("zeroing_timestamp_seconds", "When the stock is zeroed if no read is good", |feed| {
        seconds(feed.zeroing_at)
    }),
    ("last_pull_timestamp_seconds", "When it was last pulled, to a minute", |feed| {
        seconds(feed.last_pull)
    }),
    ("last_poll_timestamp_seconds", "When its bookings were last polled", |feed| {
        seconds(feed.polled_at)
    }),
    ("last_push_timestamp_seconds", "When a push last went through", |feed| {
        seconds(feed.push.as_ref()?.pushed_at)
    }),
    ("push_backlog", "Entries that wait to be pushed", |feed| {
        feed.push.as_ref()?.waiting.try_into().ok()
    }),
    ("push_failing", "Whether the last push failed", |feed| {
        Some(feed.push.as_ref()?.error.is_some().into())
    }),
];

fn seconds(time: Option<Time>) -> Option<i64> {
    time.map(|time| time.timestamp())
}

/// Made afresh from the state at each scrape, so every node tells the same.
pub(super) async fn show(visit: Visit) -> Reply {
    let (entries, mut registry) =
        (glance::at(&visit, visit.venues()).await, Registry::with_prefix("fournisseur"));
    let mut add = |name, help, measure: &dyn Fn(Option<&Glance>) -> Option<i64>| {
        let family = Family::<[(&str, String); 2], Gauge>::default();
        for entry in &entries {
            if let Some(value) = measure(entry.glance.as_ref().ok()) {
                family
                    .get_or_create(&[
                        ("siret", entry.id.siret.to_string()),
                        ("feed", entry.id.kind.to_string()),
                    ])
                    .set(value);
            }
        }
        registry.register(name, help, family);
    };
    add("state_readable", "Whether the feed's stored state can be read", &|glance| {
        Some(glance.is_some().into())
    });
    for (name, help, measure) in OF_A_FEED {
        add(name, help, &|glance| measure(glance?));
    }
    registry.register(
        "incident",
        "1 for each incident that stands",
        incidents(&visit, &entries).await,
    );
    if visit.access == Access::Everything
        && let Ok(waiting) = courier::waiting(&visit.app).await
    {
        let gauge = Gauge::<i64>::default();
        gauge.set(waiting.try_into().unwrap_or(i64::MAX));
        registry.register("alerts_waiting", "Alerts that are not yet delivered", gauge);
    }
    let mut text = String::new();
    encode(&mut text, &registry).map_err(|error| visit.fault(Error::unforeseen(error)))?;
    Ok((
        [(header::CONTENT_TYPE, "application/openmetrics-text; version=1.0.0; charset=utf-8")],
        text,
    )
        .into_response())
}

async fn incidents(visit: &Visit, entries: &[Entry]) -> Family<[(&'static str, String); 3], Gauge> {
    let mut standing = glance::untended(visit).await;
    for Entry { id, glance, .. } in entries {
        let incidents = glance.iter().flat_map(|glance| &glance.incidents);
        standing.extend(incidents.map(|incident| (*id, incident.alert.clone())));
    }
    let family = Family::<_, Gauge>::default();
    for (feed, alert) in standing {
        let (siret, kind) = (feed.siret.to_string(), feed.kind.to_string());
        family.get_or_create(&[("siret", siret), ("feed", kind), ("code", alert.code())]).set(1);
    }
    family
}
