//! The door: a ticket is scanned or typed, and gets a yes or a no. Each showing has its list.
//!
//! A barcode is posted, so that none lands in a browser's history or a proxy's log.

use axum::body::Body;
use axum::http::StatusCode;
use language::{message, say};
use maud::{Markup, html};

use super::ROWS_SHOWN;
use super::page::{Reply, Trouble, Visit, csv_file};
use crate::error::Error;
use crate::push::House;
use crate::ticketing::{self, Guest, Verdict};

/// A showing, and those who are expected.
struct List {
    house: House,
    guests: Vec<Guest>,
}

pub(super) async fn show(visit: Visit) -> Reply {
    page(&visit, None).await
}

pub(super) async fn submit(visit: Visit, form: Body) -> Reply {
    let visit = visit.with_form(form).await?;
    let (app, typed) = (visit.app.clone(), visit.field("barcode").to_owned());
    let door = Some(visit.field("showing").to_owned()).filter(|id| !id.is_empty());
    let venue = visit.access.only();
    let check =
        tokio::spawn(async move { ticketing::check(&app, &typed, venue, door.as_deref()).await });
    let checked = check.await.map_err(Error::unforeseen).flatten();
    let (verdict, guest) = checked.map_err(|error| visit.fault(error))?;
    page(&visit, Some(answer(&visit, verdict, guest))).await
}

pub(super) async fn list(visit: Visit) -> Reply {
    let list = chosen_list(&visit).await?;
    let title = list.title(&visit);
    let labels = [
        message!("guest_name"),
        message!("guest_tariff"),
        message!("guest_ticket"),
        message!("guest_in"),
    ];
    let content = html! {
        div.heading {
            h1 { (title) }
            a.button.screen-only href={ "/door/list.csv?showing=" (list.house.id) } { (say!(visit, "guests_download")) }
        }
        p.quiet { (list.house.venue.label()) " · " (list.tally(&visit)) }
        section.card { table #guests {
            (visit.columns(&labels))
            tbody { @for guest in &list.guests { tr {
                td { (guest.name.clone().unwrap_or_else(|| say!(visit, "guest_unnamed"))) }
                td { (guest.tariff.as_deref().unwrap_or_default()) }
                td.message { @match &guest.barcode {
                    Some(barcode) => code { (barcode) },
                    None => (say!(visit, "seats_without_a_ticket", seats = guest.seats)),
                } }
                td { @if guest.admitted_at.is_some() { "☑" } @else { "☐" } }
            } } }
        } }
    };
    Ok(visit.page(&title, content))
}

pub(super) async fn download(visit: Visit) -> Reply {
    let List { house, guests } = chosen_list(&visit).await?;
    let mut file = Vec::new();
    Guest::write_csv(&guests, &mut file).map_err(|error| visit.fault(Error::unforeseen(error)))?;
    let start = house.start.with_timezone(&house.venue.zone).format("%Y-%m-%d-%Hh%M");
    Ok(csv_file(&start.to_string(), file))
}

/// In order of start.
async fn lists(visit: &Visit) -> Result<Vec<List>, Trouble> {
    let mut lists = Vec::new();
    for venue in visit.venues() {
        let own = ticketing::guest_lists(&visit.app, venue).await;
        for (house, mut guests) in own.map_err(|error| visit.fault(error))? {
            guests.retain(Guest::is_expected);
            lists.push(List { house, guests });
        }
    }
    lists.sort_by_key(|list| list.house.start);
    Ok(lists)
}

async fn chosen_list(visit: &Visit) -> Result<List, Trouble> {
    let chosen =
        lists(visit).await?.into_iter().find(|list| list.house.id == visit.field("showing"));
    chosen.ok_or_else(|| visit.refusal(StatusCode::NOT_FOUND))
}

async fn page(visit: &Visit, answer: Option<Markup>) -> Reply {
    let mut lists = lists(visit).await?;
    let is_chosen = |list: &List| list.house.id == visit.field("showing");
    lists.retain(|list| {
        is_chosen(list) || !list.guests.is_empty() && !ticketing::is_over(&list.house, visit.now)
    });
    let title = say!(visit, "door_title");
    let content = html! {
        h1 { (title) }
        div.columns {
            section.card {
                @if let Some(answer) = answer { (answer) }
                form.inline method="post" action="/door" {
                    label for="barcode" { (say!(visit, "door_field")) }
                    input.large #barcode name="barcode" required autofocus autocomplete="off" autocapitalize="characters" spellcheck="false" maxlength="200";
                    button #check { (say!(visit, "door_check")) }
                    label for="showing" { (say!(visit, "door_kept_for")) }
                    select #showing name="showing" {
                        option value="" { (say!(visit, "door_any_showing")) }
                        @for list in lists.iter().take(ROWS_SHOWN) {
                            option value=(list.house.id) selected[is_chosen(list)] { (list.title(visit)) }
                        }
                    }
                }
            }
            section.card #showings {
                h2 { (say!(visit, "door_lists")) }
                @if lists.is_empty() { p.quiet { (say!(visit, "door_nobody")) } }
                ul.picking { @for list in lists.iter().take(ROWS_SHOWN) { li {
                    p { a href={ "/door/list?showing=" (list.house.id) } { (list.title(visit)) } }
                    p.quiet {
                        @if visit.venues().len() > 1 { (list.house.venue.label()) " · " }
                        (list.tally(visit))
                    }
                } } }
                (visit.more(lists.len(), ROWS_SHOWN, "fournisseur ticket list"))
            }
        }
    };
    Ok(visit.page(&title, content))
}

fn answer(visit: &Visit, verdict: Verdict, guest: Option<Guest>) -> Markup {
    let lets_in = verdict == Verdict::Enter;
    html! {
        div #verdict .verdict.good[lets_in].bad[!lets_in] role=(if lets_in { "status" } else { "alert" }) {
            strong { @if lets_in { (say!(visit, "door_yes")) } @else { (say!(visit, "door_no")) } }
            p.large { (visit.say(verdict)) }
            @if let Some(Guest { title, start, name, tariff, .. }) = guest {
                p { (say!(visit, "showing_at", title, start)) }
                p { (Vec::from_iter([name, tariff].into_iter().flatten()).join(" · ")) }
            }
        }
    }
}

impl List {
    fn title(&self, visit: &Visit) -> String {
        let House { title, start, room, venue, called_off, .. } = &self.house;
        let showing = say!(visit, "showing_at", title, start = start.with_timezone(&venue.zone));
        let notes = room.clone().into_iter().chain(called_off.map(|how| visit.say(how)));
        notes.fold(showing, |showing, note| format!("{showing} ({note})"))
    }

    fn tally(&self, visit: &Visit) -> String {
        let seats: u32 = self.guests.iter().map(|guest| guest.seats).sum();
        let admitted = self.guests.iter().filter(|guest| guest.admitted_at.is_some()).count();
        say!(visit, "guests_tally", seats, admitted)
    }
}
