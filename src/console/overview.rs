//! Every venue at a glance, those that need attention first.

use language::say;
use maud::{Markup, html};

use super::glance::{self, Entry, Glance};
use super::page::{Reply, Visit};
use crate::config::Venue;
use crate::push::{self, Record, withdrawal};

const REFUSALS_SHOWN: usize = 5;

pub(super) async fn show(visit: Visit) -> Reply {
    let mut entries = glance::at_all(&visit).await;
    entries.sort_by_key(is_well);
    let mut schools = Vec::new();
    for venue in visit.app.config.venues.iter().filter(|venue| venue.school.is_some()) {
        let record = push::record(&visit.app, venue.siret, push::Subject::School).await;
        schools.push((venue, record.map_err(|error| visit.fault(error))?));
    }
    let untended = withdrawal::untended(&visit.app).await.unwrap_or_default();
    let troubled = untended.len()
        + entries.iter().filter(|entry| !is_well(entry)).count()
        + schools.iter().filter(|(_, record)| !is_in_step(record)).count();

    let title = say!(visit, "venues_title");
    let content = html! {
        h1 { (title) }
        p.quiet { (say!(visit, "venues_troubled", count = troubled)) }
        @for (feed, alert) in &untended {
            section.card {
                h2 { (glance::title(&visit, &withdrawal::venue(&visit.app, feed.siret).venue, feed.kind)) }
                (glance::notice(&visit, alert, feed.siret, feed.siret.usual_zone()))
            }
        }
        @for entry in &entries { (feed_card(&visit, entry)) }
        @for (venue, record) in &schools { (school_card(&visit, venue, record)) }
    };
    Ok(visit.page(&title, content))
}

fn is_well(entry: &Entry) -> bool {
    !entry.glance.as_ref().map_or(true, Glance::needs_attention)
}

fn is_in_step(record: &Record) -> bool {
    record.error.is_none() && record.refused.is_empty()
}

fn feed_card(visit: &Visit, Entry { id, venue, glance }: &Entry) -> Markup {
    html! {
        section.card {
            div.heading {
                h2 { a href={ "/feeds/" (id) } { (glance::title(visit, venue, id.kind)) } }
                @if let Ok(glance) = glance { (glance.badge(visit)) }
            }
            @match glance {
                Ok(glance) => {
                    p.quiet { (visit.say(&glance.summary)) }
                    @for incident in &glance.incidents { (glance::notice(visit, &incident.alert, id.siret, venue.zone)) }
                    (glance.facts(visit, venue))
                    @if glance.is_held { p { a.button href={ "/feeds/" (id) "/held" } { (say!(visit, "venues_see_held_read")) } } }
                }
                Err(error) => p.notice.bad { (visit.say(error.message())) },
            }
        }
    }
}

fn school_card(visit: &Visit, venue: &Venue, record: &Record) -> Markup {
    html! {
        section.card {
            h2 { (say!(visit, "title_of_school_offers", venue = venue.label())) }
            p.quiet { (say!(visit, "venues_last_push")) " " (visit.when(record.pushed_at, venue.zone)) }
            @if let Some(error) = &record.error { p.notice.bad { (visit.say(error)) } }
            @for refused in record.refused.iter().take(REFUSALS_SHOWN) {
                p.notice.warn { (visit.say(refused)) }
            }
        }
    }
}
