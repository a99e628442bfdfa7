//! A venue's bookings and takings by week: a chart, and a file for its accountant.

use chrono::{Days, NaiveDate};
use language::{Language, message, say};
use maud::{Markup, html};

use super::page::{Reply, Visit, csv_file};
use crate::booking::{self, Sum, Week};
use crate::error::{Error, Result};
use crate::feed::Feeds;

const CHARTED: usize = 13;
const HEIGHT: u64 = 100;

async fn weeks(visit: &Visit, feeds: &Feeds, at_least: usize) -> Result<Vec<(NaiveDate, Week)>> {
    let (ledger, zone) = (booking::followed(&visit.app, feeds).await?, feeds.venue.zone);
    Ok(ledger.takings(zone).weeks(at_least as u64, visit.now, zone))
}

pub(super) async fn card(visit: &Visit, feeds: &Feeds) -> Result<Markup> {
    let weeks = weeks(visit, feeds, CHARTED).await?;
    let weeks = &weeks[weeks.len().saturating_sub(CHARTED)..];
    let labels = [
        message!("takings_week"),
        message!("takings_booked"),
        message!("takings_collected"),
        message!("takings_cancelled"),
    ];
    let sum = |sum: Sum| say!(visit, "takings_sum", count = sum.bookings(), price = sum.amount());
    Ok(html! {
        section.card #takings {
            div.heading {
                h2 { (say!(visit, "takings_title")) }
                a href={ "/venues/" (feeds.venue.siret) "/takings.csv" } { (say!(visit, "takings_download")) }
            }
            @if let Some((_, week)) = weeks.last() {
                dl.facts {
                    div { dt { (say!(visit, "takings_booked_this_week")) } dd { (sum(week.booked)) } }
                    div { dt { (say!(visit, "takings_collected_this_week")) } dd { (sum(week.collected)) } }
                }
            }
            (chart(visit, weeks))
            details {
                summary { (say!(visit, "chart_figures")) }
                div.scroll tabindex="0" { table {
                    (visit.columns(&labels))
                    tbody { @for (monday, week) in weeks.iter().rev() { tr {
                        td { (visit.say(monday)) }
                        @for one in [week.booked, week.collected, week.cancelled] { td.figure { (sum(one)) } }
                    } } }
                } }
            }
        }
    })
}

fn chart(visit: &Visit, weeks: &[(NaiveDate, Week)]) -> Markup {
    let bars = |week: &Week| {
        [
            ("accent", message!("takings_booked"), week.booked.amount()),
            ("good", message!("takings_collected"), week.collected.amount()),
        ]
    };
    let most = weeks.iter().flat_map(|(_, week)| bars(week)).map(|(.., amount)| amount).max();
    let Some(price) = most.filter(|most| most.0 > 0) else {
        return html! { p.quiet { (say!(visit, "takings_none")) } };
    };
    let caption = say!(visit, "takings_caption", count = weeks.len(), price);
    html! {
        p.quiet { (caption) }
        svg.chart viewBox={ "0 0 " (weeks.len() * 10) " " (HEIGHT) } preserveAspectRatio="none" role="img" aria-label=(caption) {
            @for (rank, (monday, week)) in weeks.iter().enumerate() {
                @for (side, (tone, label, amount)) in bars(week).into_iter().enumerate() {
                    @let height = (u64::from(amount.0) * HEIGHT).div_ceil(price.0.into());
                    rect.(tone) x=(rank * 10 + 1 + side * 4) y=(HEIGHT - height) width="4" height=(height) {
                        title { (visit.say(monday)) ", " (visit.say(label)) ", " (say!(visit, "price_in_euros", price = amount)) }
                    }
                }
            }
        }
        p.axis.quiet { @for (monday, _) in weeks.first().into_iter().chain(weeks.last()) { span { (visit.say(monday)) } } }
        p.legend { @for (tone, label, _) in bars(&Week::default()) { span.badge.(tone) { (visit.say(label)) } " " } }
    }
}

pub(super) async fn download(visit: Visit) -> Reply {
    let feeds = visit.venue()?;
    let weeks = weeks(&visit, feeds, 1).await.map_err(|error| visit.fault(error))?;
    let rows = rows(&weeks, visit.language).map_err(|error| visit.fault(error))?;
    Ok(csv_file(&feeds.venue.siret.to_string(), rows))
}

/// As a spreadsheet in that language reads it.
fn rows(weeks: &[(NaiveDate, Week)], language: Language) -> Result<Vec<u8>> {
    let (separator, decimal) = if language == Language::French { (b';', ",") } else { (b',', ".") };
    let mut table = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
    let header = say!(language, "takings_columns");
    table.write_record(header.split('|').map(str::trim)).map_err(Error::unforeseen)?;
    for (monday, week) in weeks {
        let days = [*monday, *monday + Days::new(6)].map(|day| day.to_string());
        let figures = [week.booked, week.collected, week.cancelled].into_iter().flat_map(|sum| {
            [sum.bookings().to_string(), sum.amount().to_string().replace('.', decimal)]
        });
        table.write_record(days.into_iter().chain(figures)).map_err(Error::unforeseen)?;
    }
    table.into_inner().map_err(Error::unforeseen)
}
