use std::io::{self, Write};

use adapters::Timing;
use chrono_tz::Tz;

use super::{Changes, Present};
use crate::clock::Time;
use crate::config::Venue;
use crate::programme::{ApiEvent, Bill, Change, Events, Listed, changes};
use crate::words::{counted, inert, local};

/// How many of the latest cancellations `status` lists.
const RECALLED: usize = 10;

impl Present for Events {
    fn write_json(bill: &Bill, _: &Venue, out: &mut impl Write) -> io::Result<()> {
        let events: Vec<_> =
            bill.events.iter().map(|event| ApiEvent::new(event, Time::MIN_UTC)).collect();
        Ok(serde_json::to_writer(out, &events)?)
    }

    fn write_csv(bill: &Bill, out: &mut csv::Writer<impl Write>) -> csv::Result<()> {
        let header = [
            "uid",
            "timing_uid",
            "title",
            "category",
            "start",
            "end",
            "room",
            "price",
            "seats",
            "description",
            "image",
        ];
        out.write_record(header)?;
        for Listed { uid, details, showings, .. } in &bill.events {
            let category = serde_json::to_value(details.category).unwrap_or_default();
            for timing in showings.iter().map(|showing| &showing.timing) {
                let tariffs: Vec<_> = timing
                    .tariffs
                    .iter()
                    .map(|tariff| format!("{}: {}", tariff.label, tariff.price))
                    .collect();
                let cells = [
                    uid.as_str(),
                    &timing.uid,
                    details.french_title(),
                    category.as_str().unwrap_or_default(),
                    &timing.start.to_rfc3339(),
                    &timing.end.to_rfc3339(),
                    timing.room.as_deref().unwrap_or_default(),
                    &tariffs.join(" | "),
                    &timing.seats.map(|seats| seats.to_string()).unwrap_or_default(),
                    details.description.get("fr").map_or("", String::as_str),
                    details.image.as_deref().unwrap_or_default(),
                ];
                out.write_record(cells.map(inert))?;
            }
        }
        Ok(())
    }

    fn preview(bill: &Bill, zone: Tz) -> impl Iterator<Item = String> {
        bill.events.iter().filter_map(move |event| {
            let first = &event.showings.first()?.timing;
            let (count, end) = (
                counted(event.showings.len(), "showing"),
                first.end.with_timezone(&zone).format("%H:%M"),
            );
            Some(format!(
                "{}: {count}, from {} to {end}",
                event.details.french_title(),
                local(first.start, zone)
            ))
        })
    }

    fn changes(from: &Bill, to: &Bill, zone: Tz, since: Time) -> Changes {
        let all = changes(from, to, since);
        let cancelled =
            all.iter().filter(|(_, change)| matches!(change, Change::Cancelled(..))).count();
        let added = all.iter().filter(|(_, change)| matches!(change, Change::Added(_))).count();
        let line = |(event, change): &(&Listed, Change)| {
            let title = event.details.french_title();
            match change {
                Change::Cancelled(timing, ground) => {
                    let ground = ground.map(|ground| format!(": {ground}")).unwrap_or_default();
                    format!("CANCELS  {}{ground}", showing(title, timing, zone))
                }
                Change::Moved { from, to } => {
                    format!("moves    {} to {}", showing(title, from, zone), local(to.start, zone))
                }
                Change::Added(timing) => format!("adds     {}", showing(title, timing, zone)),
                Change::Amended(timing) => format!(
                    "amends   {}: its end, room, price or seats",
                    showing(title, timing, zone)
                ),
                Change::Redescribed => format!("amends   {title}: its description"),
            }
        };
        let consequence = if cancelled > 0 { ", with any bookings" } else { "" };
        let others = counted(all.len() - cancelled - added, "other change");
        Changes {
            summary: format!(
                "{} cancelled{consequence}; {added} added; {others}",
                counted(cancelled, "showing")
            ),
            lines: all.iter().map(line).collect(),
            grave: cancelled,
        }
    }

    fn notes(bill: &Bill, zone: Tz, now: Time) -> Vec<(&'static str, String)> {
        let kept = bill.kept(now).take(RECALLED).map(|(event, timing, _)| {
            ("kept", showing(event.details.french_title(), timing, zone))
        });
        let cancelled = bill.cancellations.iter().rev().take(RECALLED).map(|one| {
            (
                "cancelled",
                format!(
                    "{}: {}, on {}",
                    showing(&one.title, &one.timing, zone),
                    one.ground,
                    local(one.at, zone)
                ),
            )
        });
        let more = bill.cancellations.len().checked_sub(RECALLED + 1).map(|more| {
            (
                "cancelled",
                format!("… and {} more: `fournisseur status --json` lists them.", more + 1),
            )
        });
        kept.chain(cancelled).chain(more).collect()
    }
}

/// `Le Môle, Fri 14 Mar 2031 20:30 (Salle 2)`.
fn showing(title: &str, timing: &Timing, zone: Tz) -> String {
    let room = timing.room.as_ref().map(|room| format!(" ({room})")).unwrap_or_default();
    format!("{title}, {}{room}", local(timing.start, zone))
}
