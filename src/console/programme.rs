//! How a programme is shown.

use adapters::{Timing, fold};
use maud::{Markup, html};

use super::feed::Facts;
use super::{ROWS_SHOWN, Shown, Visit};
use crate::clock::Time;
use crate::feed::{Feed, View};
use crate::programme::{Bill, Change, Events, changes};

impl Shown for Events {
    fn summary(visit: &Visit, view: &View<Self>) -> String {
        let (t, count) = (visit.t, Self::on_sale(view, visit.now));
        format!(
            "{} {}",
            t.say(crate::words::counted(count, "showing")),
            t.pick("à venir", "to come")
        )
    }

    fn on_sale(view: &View<Self>, now: Time) -> usize {
        view.snapshot.events.iter().map(|event| event.future(now).count()).sum()
    }

    fn explain(visit: &Visit, feed: &Feed<Self>, facts: &Facts<Self>, query: &str) -> Markup {
        let (t, bill, wanted) = (visit.t, &facts.view.snapshot, fold(query));
        let is_wanted = |title: &str| fold(title).contains(&wanted);
        let mut rows: Vec<(&str, &Timing, String)> = Vec::new();
        for event in bill.events.iter().filter(|event| is_wanted(event.details.french_title())) {
            let title = event.details.french_title();
            let future = event.future(visit.now).map(|showing| {
                let standing = match showing.kept {
                    Some(absence) => t.say(absence),
                    None if showing.timing.seats == Some(0) => t.pick("complète", "full").into(),
                    None => t.pick("proposée", "offered").into(),
                };
                (title, &showing.timing, standing)
            });
            let past = event.showings.last().filter(|last| last.timing.start <= visit.now);
            rows.extend(
                future
                    .chain(past.map(|last| (title, &last.timing, t.pick("passée", "past").into()))),
            );
        }
        let cancelled = bill.cancellations.iter().filter(|one| is_wanted(&one.title));
        rows.extend(cancelled.map(|one| {
            (
                &*one.title,
                &one.timing,
                format!("{} {}", t.pick("annulée :", "cancelled:"), t.say(one.ground)),
            )
        }));
        rows.sort_by_key(|&(title, timing, _)| (title, timing.start));
        let refused = facts
            .glance
            .push
            .iter()
            .flat_map(|push| &push.refused)
            .filter(|one| is_wanted(&one.what));
        html! {
            @for one in refused.take(ROWS_SHOWN) {
                p.notice.bad { (t.pick("Non pris par le pass Culture : ", "Not taken by pass Culture: ")) (one.what) ", " (t.say(&one.why)) }
            }
            @if rows.is_empty() {
                p.notice.warn { (t.pick(
                    "Aucun événement publié n'a ce titre. Voyez les lignes rejetées, et la lecture en attente s'il y en a une.",
                    "No published event has this title. See the rejected rows, and the held read if there is one.",
                )) }
            } @else {
                (showings(visit, feed, &rows, "fournisseur export"))
            }
        }
    }

    fn changes(visit: &Visit, feed: &Feed<Self>, from: &Bill, to: &Bill) -> Markup {
        let (t, mut cancelled, mut others) = (visit.t, Vec::new(), Vec::new());
        for (event, change) in changes(from, to, visit.now) {
            let (list, timing, what) = match change {
                Change::Cancelled(timing, _) => {
                    (&mut cancelled, timing, t.pick("annulée", "cancelled").into())
                }
                Change::Moved { from, to } => (
                    &mut others,
                    from,
                    format!(
                        "{} {}",
                        t.pick("déplacée au", "moved to"),
                        t.date(to.start, feed.venue.zone)
                    ),
                ),
                Change::Added(timing) => (&mut others, timing, t.pick("ajoutée", "added").into()),
                Change::Amended(timing) => {
                    (&mut others, timing, t.pick("modifiée", "amended").into())
                }
                Change::Redescribed => continue,
            };
            list.push((event.details.french_title(), timing, what));
        }
        html! {
            @if !cancelled.is_empty() {
                h2 { (t.pick("Séances annulées", "Showings cancelled")) " (" (t.figure(cancelled.len())) ")" }
                p.notice.bad { (t.pick("Leurs réservations seront annulées, définitivement.", "Their bookings will be cancelled, for good.")) }
                (showings(visit, feed, &cancelled, "fournisseur diff --all"))
            }
            h2 { (t.pick("Autres changements", "Other changes")) " (" (t.figure(others.len())) ")" }
            @if !others.is_empty() { (showings(visit, feed, &others, "fournisseur diff --all")) }
        }
    }
}

fn showings(
    visit: &Visit,
    feed: &Feed<Events>,
    rows: &[(&str, &Timing, String)],
    command: &str,
) -> Markup {
    let t = visit.t;
    html! {
        div.scroll tabindex="0" { table {
            thead { tr { @for label in [t.pick("Titre", "Title"), t.pick("Séance", "Showing"), t.pick("État", "Standing")] { th scope="col" { (label) } } } }
            tbody { @for (title, timing, standing) in rows.iter().take(ROWS_SHOWN) { tr {
                td { (title) }
                td { (t.date(timing.start, feed.venue.zone)) @if let Some(room) = &timing.room { ", " (room) } }
                td { (standing) }
            } } }
        } }
        (visit.more(rows.len(), ROWS_SHOWN, command))
    }
}
