//! What will go on sale and what will not, above the button that starts.

use language::{message, say};
use maud::{Markup, html};

use super::draft::Draft;
use super::frame::Form;
use crate::outlook::EXAMPLES;
use crate::setup::forecast::Group;
use crate::setup::{Forecast, Installation, PRODUCTION};

pub(super) async fn page(
    form: &Form,
    draft: &Draft,
    installation: &Installation,
) -> Option<Markup> {
    let (answers, look) = draft.read.as_ref()?;
    let (_, outlook) = look.reading.as_ref().ok()?;
    let Forecast { on_sale, off_sale, caveats } = Forecast::of(answers, look, outlook).await;
    let (url, warnings) = (answers.link.as_ref().map(|link| link.url()), &look.findings.warnings);
    let is_packaged = installation.is_packaged();
    Some(html! {
        p.quiet {
            @if let Some(name) = &answers.name { (name) " · " }
            "SIRET " (answers.siret?) " · " (form.say(&look.source))
        }
        div.columns {
            section.card #on-sale {
                h2 { (say!(form, "setup_on_sale")) }
                (group(form, &on_sale))
                @for caveat in &caveats { p.notice.warn { (form.prose(caveat)) } }
            }
            section.card #off-sale {
                h2 { (say!(form, "setup_off_sale")) }
                @if off_sale.is_empty() { p { (say!(form, "setup_nothing_left_out")) } }
                @for one in &off_sale { (group(form, one)) }
            }
        }
        @if !warnings.is_empty() {
            section.card {
                h2 { (say!(form, "feed_to_check")) }
                ul { @for one in warnings.iter().take(EXAMPLES) {
                    li { (form.prose(message!("forecast_row", line = one.line, fault = one.fault))) }
                } }
            }
        }
        form.card method="post" {
            h2 { (say!(form, "setup_start")) }
            @for hindrance in installation.hindrances(&answers.source) { p.notice.bad { (form.prose(hindrance)) } }
            p { (form.prose(message!("setup_start_writes", path = installation.path, is_packaged))) }
            p { strong { (say!(form, "setup_start_sends", url, is_real = url == Some(PRODUCTION))) } }
            input type="hidden" name="revision" value=(draft.revision);
            button.large #start { (say!(form, "setup_start")) }
        }
    })
}

fn group(form: &Form, Group { heading, examples, more }: &Group) -> Markup {
    html! {
        h3 { (form.prose(heading)) }
        @if !examples.is_empty() {
            ul {
                @for example in examples { li { (form.prose(example)) } }
                @if *more > 0 { li.quiet { (say!(form, "forecast_more", count = more)) } }
            }
        }
    }
}
