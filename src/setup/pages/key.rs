//! The key, and the venue. The key is never sent back.

use language::{message, say};
use maud::{Markup, html};

use super::draft::{Draft, Step};
use super::frame::Form;
use crate::clock::Clock;
use crate::error::{Result, bail, ensure};
use crate::setup::{INTEGRATION, Link, Look, PRODUCTION, Source};
use crate::venue::Siret;

pub(super) fn page(form: &Form, draft: &Draft) -> Markup {
    let link = draft.answers().and_then(|answers| answers.link.as_ref());
    let known = match link.map(Link::url) {
        Some(PRODUCTION) => "production",
        Some(INTEGRATION) | None => "integration",
        Some(_) => "other",
    };
    let chosen = form.sent("service").unwrap_or(known);
    let url = form.sent("url").or(link.map(Link::url).filter(|_| known == "other"));
    let url = url.filter(|url| Source::is_plain(url)).unwrap_or_default();
    html! {
        p { (say!(form, "setup_key_intro")) }
        @if link.is_some() {
            p.notice.good { (say!(form, "setup_key_known")) " " a href=(Step::Venue.path()) { (say!(form, "setup_continue")) } }
        }
        form.card method="post" {
            fieldset {
                legend { (say!(form, "setup_service_label")) }
                @for service in ["integration", "production", "other"] {
                    (form.choice("radio", ("service", service), message!("setup_service", service), service == chosen))
                }
                div.other { (form.input("url", "url", message!("setup_service_url"), url)) }
            }
            (form.input("key", "password", message!("setup_key_label"), ""))
            button #link { (say!(form, "setup_key_button")) }
        }
        form method="post" {
            p { (say!(form, "setup_no_key_text")) }
            button.plain #later name="service" value="none" { (say!(form, "setup_no_key_button")) }
        }
    }
}

pub(super) async fn take(form: &Form, draft: &mut Draft, clock: &Clock) -> Result<Step> {
    let url = match form.field("service") {
        "none" => None,
        "other" => Some(form.field("url")),
        // The key is not to go to one address while another is in view.
        _ if !form.field("url").is_empty() => bail!("setup_two_services"),
        "production" => Some(PRODUCTION),
        "integration" => Some(INTEGRATION),
        _ => bail!("setup_no_such_choice"),
    };
    let (answers, _) = draft.read_mut()?;
    answers.link = match url {
        Some(url) => Some(Link::open(url, form.field("key"), clock).await?),
        None => None,
    };
    (answers.siret, answers.name) = (None, None);
    draft.is_past_the_key = true;
    Ok(Step::Venue)
}

pub(super) fn venue_page(form: &Form, draft: &Draft) -> Option<Markup> {
    let answers = draft.answers()?;
    let known = answers.siret.map(|siret| siret.to_string()).unwrap_or_default();
    Some(html! {
        form.card method="post" {
            @if let Some(link) = &answers.link {
                p { (say!(form, "setup_venues_linked", count = link.venues.len(), unnumbered = link.unnumbered)) }
                (form.select("siret", message!("setup_venue_label"), html! {
                    // Or a stock would go to the first in the list, unless someone noticed.
                    @if link.venues.len() > 1 { option value="" { (say!(form, "setup_choose")) } }
                    @for (name, siret) in link.venues.iter() {
                        option value=(siret) selected[answers.siret == Some(*siret)] { (name) " · " (siret) }
                    }
                }))
            } @else {
                (form.input("siret", "text", message!("setup_siret_label"), form.sent("siret").unwrap_or(&known)))
                (form.input("name", "text", message!("setup_name_label"), form.sent("name").or(answers.name.as_deref()).unwrap_or_default()))
            }
            button #next { (say!(form, "setup_venue_button")) }
        }
    })
}

pub(super) async fn take_a_venue(form: &Form, draft: &mut Draft, clock: &Clock) -> Result<Step> {
    let (answers, look) = draft.read_mut()?;
    let (name, siret) = match &answers.link {
        Some(link) => {
            let chosen =
                link.venues.iter().find(|(_, siret)| siret.to_string() == form.field("siret"));
            chosen.cloned().ok_or(message!("setup_no_venue_chosen"))?
        }
        None => (form.field("name").into(), form.field("siret").parse()?),
    };
    ensure!(siret != Siret::default(), "not_a_siret");
    let before = answers.zone();
    answers.siret = Some(siret);
    answers.set_name(&name);
    if answers.zone() != before {
        *look = Look::at(answers, clock.now()).await?.into();
    }
    Ok(Step::Review)
}
