//! How a programme is shown.

use adapters::{Timing, fold};
use language::{Message, Say, message, say};
use maud::{Markup, html};

use super::feed::Facts;
use super::{ROWS_SHOWN, Shown, Visit};
use crate::clock::Time;
use crate::error::Result;
use crate::feed::{Feed, View};
use crate::programme::{Change, Entry, Events, Programme, ServedEvent, changes};
use crate::push::Stakes;

/// A showing in a table, and how it stands.
struct Row<'a> {
    title: &'a str,
    timing: &'a Timing,
    standing: Message,
}

impl Shown for Events {
    fn summary(count: usize) -> Message {
        message!("showings_to_come", count)
    }

    fn on_sale(view: &View<Self>, now: Time) -> usize {
        view.snapshot.events.iter().map(|event| event.future(now).count()).sum()
    }

    async fn explain(
        visit: &Visit,
        feed: &Feed<Self>,
        facts: &Facts<Self>,
        query: &str,
    ) -> Result<Markup> {
        let (programme, wanted) = (&facts.view.snapshot, fold(query));
        let is_wanted = |title: &str| fold(title).contains(&wanted);
        let events =
            programme.events.iter().filter(|event| is_wanted(event.details.french_title()));
        let mut rows: Vec<_> = events.flat_map(|event| listed(event, visit.now)).collect();
        for one in programme.cancellations.iter().filter(|one| is_wanted(&one.title)) {
            let standing = match one.proof.is_none() && feed.venue.push {
                true => message!("showing_closed_as", ground = one.ground),
                false => message!("showing_cancelled_as", ground = one.ground),
            };
            rows.push(Row { title: &one.title, timing: &one.showing.timing, standing });
        }
        rows.sort_by_key(|row| (row.title, row.timing.start));
        let refused = facts.glance.push.iter().flat_map(|push| &push.refused);
        Ok(html! {
            @for one in refused.filter(|one| is_wanted(&one.what.to_string())).take(ROWS_SHOWN) {
                p.notice.bad { (say!(visit, "event_not_taken", title = one.what, why = one.why)) }
            }
            @if rows.is_empty() {
                p.notice.warn { (say!(visit, "no_event_has_this_title")) }
            } @else {
                (table(visit, feed, &rows, "fournisseur export"))
            }
        })
    }

    fn changes(
        visit: &Visit,
        feed: &Feed<Self>,
        from: &Programme,
        to: &Programme,
        stakes: &Stakes,
    ) -> Markup {
        let (mut cancelled, mut others) = (Vec::new(), Vec::new());
        for (entry, change) in changes(from, to, visit.now, stakes.is_pushed()) {
            let (title, timing) = (entry.title, &entry.showing.timing);
            let row = |standing| Row { title, timing, standing };
            match change {
                Change::Cancelled => {
                    cancelled.push(with_its_stake(
                        entry,
                        message!("showing_to_cancel"),
                        to,
                        stakes,
                    ));
                }
                Change::Closed | Change::Confirmed => {
                    others.push(with_its_stake(entry, message!("showing_closed"), to, stakes));
                }
                Change::Moved { from } => {
                    let date = timing.start.with_timezone(&feed.venue.zone);
                    others.push(Row { timing: from, ..row(message!("showing_moved", date)) });
                }
                Change::Added => others.push(row(message!("showing_added"))),
                Change::Amended { from } if from.seats.is_some() && timing.seats.is_none() => {
                    others.push(row(message!("showing_now_unlimited")));
                }
                Change::Amended { .. } => others.push(row(message!("showing_amended"))),
                Change::Redescribed => {}
            }
        }
        let spared = to.kept(visit.now).filter(|(_, absence)| absence.is_spared());
        let spared: Vec<_> = spared
            .map(|(entry, _)| with_its_stake(entry, message!("showing_stays"), to, stakes))
            .collect();
        html! {
            @if !cancelled.is_empty() {
                h2 { (say!(visit, "changes_cancelled", count = cancelled.len())) }
                @if !stakes.keeps_bookings { p.notice.bad { (say!(visit, "changes_cancel_bookings")) } }
                (table(visit, feed, &cancelled, "fournisseur diff --all"))
            }
            @if !spared.is_empty() {
                h2 { (say!(visit, "changes_spared", count = spared.len())) }
                p { (say!(visit, "changes_why_spared")) }
                (table(visit, feed, &spared, "fournisseur status --json"))
            }
            @if !others.is_empty() || cancelled.is_empty() { h2 { (say!(visit, "changes_others", count = others.len())) } }
            @if !others.is_empty() { (table(visit, feed, &others, "fournisseur diff --all")) }
        }
    }
}

/// Its showings to come; or its last one, if they have all passed.
fn listed(event: &ServedEvent, now: Time) -> Vec<Row<'_>> {
    let title = event.details.french_title();
    if let Some(last) = event.showings.last().filter(|last| last.timing.start <= now) {
        return vec![Row { title, timing: &last.timing, standing: message!("showing_past") }];
    }
    let rows = event.future(now).map(|showing| {
        let standing = match showing.kept {
            Some(absence) => absence.message(),
            None if showing.timing.seats == Some(0) => message!("showing_full"),
            None => message!("showing_offered"),
        };
        Row { title, timing: &showing.timing, standing }
    });
    rows.collect()
}

/// With its bookings, and the title that has taken its slot.
fn with_its_stake<'a>(
    entry: Entry<'a>,
    fate: Message,
    programme: &Programme,
    stakes: &Stakes,
) -> Row<'a> {
    let replacement = entry
        .showing
        .replacement
        .as_ref()
        .and_then(|replacement| programme.event(&replacement.event));
    let new_title = replacement.map(|replacement| replacement.details.french_title());
    let bookings = stakes.in_showing(entry).map(|stake| stake.bookings);
    let standing = message!("showing_with_its_stake", fate, bookings, new_title);
    Row { title: entry.title, timing: &entry.showing.timing, standing }
}

fn table(visit: &Visit, feed: &Feed<Events>, rows: &[Row], command: &str) -> Markup {
    html! {
        div.scroll tabindex="0" { table {
            (visit.columns(&[message!("showings_title"), message!("showings_date"), message!("showings_standing")]))
            tbody { @for Row { title, timing, standing } in rows.iter().take(ROWS_SHOWN) { tr {
                td { (title) }
                td { (visit.date(timing.start, feed.venue.zone)) @if let Some(room) = &timing.room { ", " (room) } }
                td { (visit.say(standing)) }
            } } }
        } }
        (visit.more(rows.len(), ROWS_SHOWN, command))
    }
}
