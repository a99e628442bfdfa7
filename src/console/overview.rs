//! Every venue at a glance: what needs a person, then the list. With one venue, it is that one's day.

use adapters::fold;
use language::{message, say};
use maud::{Markup, html};

use super::day;
use super::glance::{self, Entry};
use super::needs::{self, Need};
use super::page::{Reply, Visit};
use crate::config::Venue;
use crate::error::Result;
use crate::push::{self, withdrawal};

/// Venues whose needs are shown, and venues in the list. A search finds the others.
const NEEDS_SHOWN: usize = 20;
const VENUES_SHOWN: usize = 100;

/// How one venue stands.
struct Row<'a> {
    venue: &'a Venue,
    entries: Vec<Entry>,
    is_school_troubled: bool,
}

pub(super) async fn show(visit: Visit) -> Reply {
    match visit.venues() {
        [only] => day::page(&visit, only).await,
        _ => page(&visit).await.map(|content| visit.page(&say!(visit, "venues_title"), content)),
    }
    .map_err(|error| visit.fault(error))
}

async fn rows(visit: &Visit) -> Result<Vec<Row<'_>>> {
    let wanted = fold(visit.field("q"));
    let mut rows = Vec::new();
    for feeds in visit.venues() {
        let venue = &*feeds.venue;
        if !fold(&format!("{} {}", venue.label(), venue.siret)).contains(&wanted) {
            continue;
        }
        let is_school_troubled = venue.school.is_some() && {
            let record = push::record(&visit.app, venue.siret, push::Subject::School).await?;
            record.error.is_some() || !record.refused.is_empty()
        };
        let entries = glance::at(visit, std::slice::from_ref(feeds)).await;
        rows.push(Row { venue, entries, is_school_troubled });
    }
    rows.sort_by_key(|row| !row.is_troubled());
    Ok(rows)
}

async fn page(visit: &Visit) -> Result<Markup> {
    let (rows, untended) = (rows(visit).await?, glance::untended(visit).await);
    let troubled = untended.len() + rows.iter().filter(|row| row.is_troubled()).count();
    let needs = rows.iter().map(|row| {
        (row.venue, Vec::from_iter(row.entries.iter().flat_map(|entry| needs::of(visit, entry))))
    });
    let needs = needs.filter(|(_, needs)| !needs.is_empty()).take(NEEDS_SHOWN);
    let labels = [message!("venues_venue"), message!("venues_standing")];
    Ok(html! {
        h1 { (say!(visit, "venues_title")) }
        p.quiet { (say!(visit, "venues_troubled", count = troubled)) }
        @for (feed, alert) in &untended {
            section.card {
                h2 { (glance::title(visit, &withdrawal::venue(&visit.app, feed.siret).venue, feed.kind)) }
                (Need::of_alert(visit, alert, *feed, feed.siret.usual_zone()).show())
            }
        }
        @for (venue, needs) in needs {
            section.card { h2 { (link(venue)) } @for need in needs { (need.show()) } }
        }
        section.card #venues {
            @if visit.venues().len() > NEEDS_SHOWN {
                form.inline role="search" {
                    label for="q" { (say!(visit, "venues_search")) }
                    input #q name="q" type="search" value=(visit.field("q")) maxlength="200";
                    button { (say!(visit, "search_button")) }
                }
            }
            table {
                (visit.columns(&labels))
                tbody { @for row in rows.iter().take(VENUES_SHOWN) { (row.show(visit)) } }
            }
            (visit.more(rows.len(), VENUES_SHOWN, "fournisseur status"))
        }
    })
}

fn link(venue: &Venue) -> Markup {
    html! { a href={ "/venues/" (venue.siret) } { (venue.label()) } }
}

impl Row<'_> {
    fn is_troubled(&self) -> bool {
        self.is_school_troubled || self.entries.iter().any(needs::is_troubled)
    }

    fn show(&self, visit: &Visit) -> Markup {
        html! {
            tr {
                td { strong { (link(self.venue)) } }
                td {
                    @for glance in self.entries.iter().filter_map(|entry| entry.glance.as_ref().ok()) {
                        div { (glance.badge(visit)) " " (visit.say(&glance.summary)) }
                    }
                    @if self.is_school_troubled {
                        div { span.badge.warn { (say!(visit, "badge_to_check")) } " " (say!(visit, "school_title")) }
                    }
                }
            }
        }
    }
}
