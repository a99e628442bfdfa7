use std::io::{self, Write};

use chrono_tz::Tz;
use language::{Message, message};

use super::{Around, Changes, Note, Present};
use crate::clock::Time;
use crate::config::Venue;
use crate::programme::{
    Absence, ApiEvent, Change, Entry, Events, Fate, Programme, Proof, ServedEvent, changes,
};
use crate::push::{Deletion, Stake, is_a_screening};
use crate::sheet::inert;

impl Present for Events {
    fn cautions(programme: &Programme, venue: &Venue) -> Vec<Message> {
        let has_a_number = |entry: Entry| entry.showing.terms().screening.is_some();
        let has_screenings = programme.events.iter().any(|one| is_a_screening(one, &venue.offers));
        let film_pages = venue.offers.film_pages;
        let cautions = [
            (has_screenings, message!("caution_cinema_system")),
            (film_pages, message!("caution_film_pages_in_beta")),
            (
                film_pages && !programme.entries().any(has_a_number),
                message!("caution_no_film_number"),
            ),
        ];
        cautions.into_iter().filter_map(|(applies, caution)| applies.then_some(caution)).collect()
    }

    fn write_json(programme: &Programme, _: &Venue, out: &mut impl Write) -> io::Result<()> {
        let events: Vec<_> =
            programme.events.iter().map(|event| ApiEvent::new(event, Time::MIN_UTC)).collect();
        Ok(serde_json::to_writer(out, &events)?)
    }

    fn write_csv(programme: &Programme, out: &mut csv::Writer<impl Write>) -> csv::Result<()> {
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
        for ServedEvent { uid, details, showings, .. } in &programme.events {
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

    fn preview(programme: &Programme, zone: Tz) -> impl Iterator<Item = Message> {
        programme.events.iter().filter_map(move |event| {
            let first = &event.showings.first()?.timing;
            Some(message!(
                "event_preview",
                title = event.details.french_title(),
                count = event.showings.len(),
                start = first.start.with_timezone(&zone),
                end = first.end.with_timezone(&zone).format("%H:%M").to_string(),
            ))
        })
    }

    fn changes(from: &Programme, to: &Programme, around: &Around) -> Changes {
        let stakes = &around.stakes;
        let all = changes(from, to, around.now, stakes.is_pushed());
        let of_kind =
            |is_it: fn(&Change) -> bool| all.iter().filter(move |(_, change)| is_it(change));
        let cancellations = of_kind(|change| matches!(change, Change::Cancelled));
        let cost: Option<Stake> =
            cancellations.clone().map(|&(entry, _)| stakes.in_showing(entry)).sum();
        let cancelled = cancellations.count();
        let closed = of_kind(|change| matches!(change, Change::Closed)).count();
        let confirmed = of_kind(|change| matches!(change, Change::Confirmed)).count();
        let added = of_kind(|change| matches!(change, Change::Added)).count();
        let consequence = match cost {
            _ if cancelled == 0 => None,
            _ if stakes.keeps_bookings => Some(message!("cost_left_to_you")),
            Some(cost) => Some(message!("cost_known", cost)),
            None => Some(message!("cost_unknown")),
        };
        let others = all.len() - cancelled - closed - added;
        Changes {
            summary: message!("programme_changes", cancelled, consequence, closed, added, others),
            lines: all.iter().map(|&(entry, change)| line(entry, change, around)).collect(),
            grave: cancelled + closed + confirmed,
        }
    }

    fn notes(programme: &Programme, around: &Around) -> Vec<Note> {
        let (mut kept, mut closed, mut cancelled) = (Vec::new(), Vec::new(), Vec::new());
        for (entry, fate) in programme.fates().filter(|(_, fate)| *fate != Fate::Closed(None, None))
        {
            let is_closed = matches!(fate, Fate::Closed(..)) && around.stakes.is_pushed();
            match entry.cancellation.filter(|_| !is_closed) {
                Some(one) => cancelled.push(message!(
                    "showing_cancelled_on",
                    showing = showing(entry, around.zone),
                    ground = one.ground,
                    date = one.at.with_timezone(&around.zone),
                )),
                None if !entry.is_to_come(around.now) => {}
                None if is_closed => closed.push(with_its_stake(entry, around)),
                None if entry.showing.kept.is_some() => kept.push(with_its_stake(entry, around)),
                None => {}
            }
        }
        cancelled.reverse();
        vec![
            Note { label: message!("label_kept"), lines: kept },
            Note { label: message!("label_closed"), lines: closed },
            Note { label: message!("label_cancelled"), lines: cancelled },
        ]
    }

    fn spared(programme: &Programme, around: &Around) -> Vec<Message> {
        let is_spared = |(entry, fate): &(Entry, Fate)| {
            let is_closed = matches!(fate, Fate::Closed(Some(_), _)) && around.stakes.is_pushed();
            entry.is_to_come(around.now)
                && (is_closed || entry.showing.kept.is_some_and(Absence::is_spared))
        };
        programme
            .fates()
            .filter(is_spared)
            .map(|(entry, _)| with_its_stake(entry, around))
            .collect()
    }
}

fn line(entry: Entry, change: Change, around: &Around) -> Message {
    let (timing, zone) = (&entry.showing.timing, around.zone);
    match change {
        Change::Cancelled => message!("change_cancels", showing = with_its_stake(entry, around)),
        Change::Closed => message!("change_closes", showing = with_its_stake(entry, around)),
        Change::Confirmed => message!("change_keeps", showing = with_its_stake(entry, around)),
        Change::Moved { from } => message!(
            "change_moves",
            title = entry.title,
            from = from.start.with_timezone(&zone),
            start = timing.start.with_timezone(&zone),
            room = timing.room,
        ),
        Change::Added => message!("change_adds", showing = showing(entry, zone)),
        Change::Amended { from } if from.seats.is_some() && timing.seats.is_none() => {
            message!("change_unlimits", showing = showing(entry, zone))
        }
        Change::Amended { .. } => message!("change_amends", showing = showing(entry, zone)),
        Change::Redescribed => message!("change_redescribes", title = entry.title),
    }
}

fn with_its_stake(entry: Entry, around: &Around) -> Message {
    let ground = entry.cancellation.map(|one| one.ground);
    let stake = around.stakes.in_showing(entry);
    message!("showing_and_its_stake", showing = showing(entry, around.zone), ground, stake)
}

/// `Le Môle, Fri 14 Mar 2031 20:30 (Salle 2)`.
fn showing(Entry { title, showing, .. }: Entry, zone: Tz) -> Message {
    let start = showing.timing.start.with_timezone(&zone);
    message!("showing_named", title, start, room = showing.timing.room)
}

pub(in crate::cli) fn deletion(deletion: &Deletion, zone: Tz) -> Message {
    let Deletion { title, start, tariff, at, proof, cost, .. } = deletion;
    let date = |time: &Time| time.with_timezone(&zone);
    let proof = match proof {
        Proof::Marked { export_made_at, source, line } => {
            message!("proof_marked", source, line, made = date(export_made_at))
        }
        Proof::Absent { dropped_by, confirmed_by } => {
            message!("proof_absent", first = date(dropped_by), second = date(confirmed_by))
        }
        Proof::Approved { at, command } => message!("proof_approved", command, date = date(at)),
    };
    message!("showing_deleted_on", title, start = date(start), tariff, date = date(at), cost, proof)
}
