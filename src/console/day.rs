//! One venue's day: what needs a person, what to set aside, how it sells, and what is on sale.

use axum::response::Response;
use language::{message, say};
use maud::{Markup, html};

use super::glance::{self, Entry};
use super::needs::{self, Need};
use super::page::{Reply, Visit};
use super::picking::Picking;
use super::{school, takings};
use crate::error::Result;
use crate::feed::Feeds;
use crate::push;
use crate::venue::FeedKind;

/// The till's page has the others.
const BOOKINGS_SHOWN: usize = 8;

pub(super) async fn show(visit: Visit) -> Reply {
    page(&visit, visit.venue()?).await.map_err(|error| visit.fault(error))
}

pub(super) async fn page(visit: &Visit, feeds: &Feeds) -> Result<Response> {
    let (app, venue) = (&visit.app, &feeds.venue);
    let entries = glance::at(visit, std::slice::from_ref(feeds)).await;
    let mut needs: Vec<_> = entries.iter().flat_map(|entry| needs::of(visit, entry)).collect();
    // With one venue there is no other page to tell of those that have left the configuration.
    let is_alone = visit.venues().len() == 1;
    for (feed, alert) in glance::untended(visit).await {
        let is_to_tell = is_alone || feed.siret == venue.siret;
        needs.extend(is_to_tell.then(|| Need::of_alert(visit, &alert, feed, venue.zone)));
    }
    let is_withdrawn = venue.push && push::withdrawn_at(app, venue.siret).await?.is_some();
    let mut pushes = entries.iter().filter_map(|entry| entry.glance.as_ref().ok()?.push.as_ref());
    let is_sending = pushes.any(|push| push.waiting > 0);
    let errand = |name: &str| format!("/venues/{}/{name}", venue.siret);
    let content = html! {
        h1 { (venue.label()) }
        @match visit.field("done") {
            "sent" => p.notice.good role="status" { (say!(visit, "errand_done")) },
            "sending" => p.notice.warn role="status" { (say!(visit, "errand_under_way")) },
            _ => {}
        }
        section #needs aria-label=(say!(visit, "needs_title")) {
            @if is_withdrawn {
                div.need {
                    @if is_sending { p.notice.bad { (say!(visit, "feed_being_withdrawn")) } }
                    @else { p.notice.warn { (say!(visit, "feed_withdrawn")) } }
                    (visit.button(&errand("resume"), message!("errand_resume")))
                }
            } @else if needs.is_empty() {
                (needs::all_is_well(visit))
            }
            @for need in &needs { (need.show()) }
        }
        @if app.hears_bookings(feeds) {
            div.columns {
                @if feeds.stocks.is_some() { (set_aside(visit, Picking::of(visit, feeds).await?.of_goods())) }
                (takings::card(visit, feeds).await?)
            }
        }
        @for entry in &entries { (feed_card(visit, entry)) }
        @if venue.school.is_some() { (school::card(visit, venue).await?) }
        @if venue.push && !is_withdrawn {
            p { a #withdraw href=(errand("withdraw")) { (say!(visit, "errand_withdraw")) } }
        }
    };
    Ok(visit.page(&venue.label(), content))
}

fn set_aside(visit: &Visit, list: Picking) -> Markup {
    html! {
        section.card #picking {
            div.heading {
                h2 { (say!(visit, "picking_title")) }
                @if !list.bookings.is_empty() {
                    a #slips href={ "/venues/" (list.venue.siret) "/slips" } { (say!(visit, "slips_title")) }
                }
            }
            @if list.bookings.is_empty() { p.quiet { (say!(visit, "picking_nothing")) } }
            (list.show(visit, BOOKINGS_SHOWN))
        }
    }
}

fn feed_card(visit: &Visit, Entry { id, venue, glance }: &Entry) -> Markup {
    let Ok(glance) = glance else { return Markup::default() };
    html! {
        section.card {
            div.heading {
                h2 { a href={ "/feeds/" (id) } { (visit.say(&glance.summary)) } }
                (glance.badge(visit))
            }
            @match id.kind {
                FeedKind::Stocks => form.inline role="search" action={ "/feeds/" (id) "#search" } {
                    label for="q" { (say!(visit, "search_for_a_book")) }
                    input #q name="q" type="search" maxlength="200" required placeholder=(say!(visit, "search_by_code"));
                    button { (say!(visit, "search_button")) }
                },
                FeedKind::Events => p { a.button #week href={ "/feeds/" (id) "/week" } { (say!(visit, "week_link")) } },
            }
            (glance.facts(visit, venue))
        }
    }
}
