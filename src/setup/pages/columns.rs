//! The first rows, under a list for each column.

use adapters::{Excerpt, ExcerptColumn};
use chrono_tz::Tz;
use language::{message, say};
use maud::{Markup, html};

use super::draft::{Draft, Step};
use super::frame::Form;
use crate::clock::Clock;
use crate::config::FeedTable;
use crate::console::excerpt;
use crate::error::{Result, ensure};
use crate::mend::meaning;
use crate::outlook::EXAMPLES;
use crate::setup::{Answers, CATEGORIES, Fallback, Look};
use crate::venue::FeedKind;

/// Those where pass Culture is.
const ZONES: [Tz; 10] = [
    Tz::Europe__Paris,
    Tz::America__Guadeloupe,
    Tz::America__Martinique,
    Tz::America__Cayenne,
    Tz::America__Miquelon,
    Tz::Indian__Reunion,
    Tz::Indian__Mayotte,
    Tz::Pacific__Noumea,
    Tz::Pacific__Wallis,
    Tz::Pacific__Tahiti,
];

pub(super) fn page(form: &Form, draft: &Draft) -> Option<Markup> {
    let (answers, look) = draft.read.as_ref()?;
    let revision = html! { input type="hidden" name="revision" value=(draft.revision); };
    let (problems, warnings) = (&look.findings.problems, &look.findings.warnings);
    Some(html! {
        p.quiet { (say!(form, "labelled", label = message!("setup_step_export"), text = look.source)) }
        @match &look.reading {
            Ok((summary, _)) => p.notice.good role="status" { (say!(form, "setup_reads_as", summary, rejected = look.findings.rejected)) },
            Err(_) if look.lacks_a_category() => p.notice.warn role="status" { (say!(form, "setup_needs_a_category")) },
            Err(failure) => p.notice.bad role="status" { strong { (say!(form, "setup_does_not_read")) } " " (form.prose(&failure.fault)) "." },
        }
        @if !look.advice.is_empty() && !look.lacks_a_category() {
            form.card method="post" {
                (revision)
                h2 { (say!(form, "setup_suggestions")) }
                @for (rank, advice) in look.advice.iter().enumerate() {
                    h3 id={ "advice" (rank) } { (form.say(meaning(&advice.settings))) }
                    p { (form.prose(&advice.why)) }
                    button.plain[look.reading.is_ok()] name="advice" value=(rank) aria-describedby={ "advice" (rank) } { (say!(form, "mend_apply")) }
                }
            }
        }
        form method="post" {
            (revision)
            section.card { h2 { (say!(form, "setup_about_title")) } div.questions { (about(form, answers)) } }
            @if let Some(excerpt) = look.excerpt().filter(|_| !look.lacks_a_category()) {
                section.card {
                    h2 { (say!(form, "setup_first_rows")) }
                    p { (say!(form, "setup_columns_intro", is_stock = answers.kind == FeedKind::Stocks)) }
                    (rows(form, answers, excerpt))
                }
            }
            @if answers.kind == FeedKind::Events && look.reading.is_ok() {
                section.card {
                    h2 { (say!(form, "setup_fallbacks")) }
                    div.questions { @for one in Fallback::ALL {
                        (form.input(one.key(), "text", one.question(), form.sent(one.key()).unwrap_or(&answers.fallback(one))))
                    } }
                }
            }
            p.answers {
                button.plain[look.reading.is_ok()] #again { (say!(form, "setup_read_again")) }
                @if look.reading.is_ok() { button #next name="next" value="yes" { (say!(form, "setup_continue")) } }
            }
        }
        @if !problems.is_empty() || !warnings.is_empty() {
            section.card {
                h2 { (say!(form, "feed_to_check")) }
                ul { @for one in warnings.iter().take(EXAMPLES).chain(problems.iter().take(EXAMPLES)) {
                    li { (form.prose(message!("forecast_row", line = one.line, fault = one.fault))) }
                } }
            }
        }
    })
}

fn about(form: &Form, answers: &Answers) -> Markup {
    let kinds = html! {
        @for kind in [FeedKind::Stocks, FeedKind::Events] {
            option value=(kind) selected[kind == answers.kind] { (say!(form, "setup_kind", is_stock = kind == FeedKind::Stocks)) }
        }
    };
    let zones = html! {
        @for zone in ZONES { option value=(zone) selected[zone == answers.zone()] { (say!(form, "setup_zone", zone = zone.name().replace('/', "_"))) } }
    };
    let categories = html! {
        option value="" { (say!(form, "setup_category", category = "none")) }
        @for category in CATEGORIES {
            option value=(category) selected[answers.category() == Some(category)] { (say!(form, "setup_category", category)) }
        }
    };
    let contact = answers.contact.as_ref().map_or("", AsRef::as_ref);
    html! {
        (form.select("kind", message!("setup_kind_label"), kinds))
        (form.select("zone", message!("setup_zone_label"), zones))
        @if answers.kind == FeedKind::Events {
            (form.select("category", message!("setup_category_label"), categories))
            (form.input("contact", "email", message!("setup_contact_label"), form.sent("contact").unwrap_or(contact)))
        }
    }
}

fn rows(form: &Form, answers: &Answers, excerpt: &Excerpt) -> Markup {
    let heading = |index: usize, column: &ExcerptColumn| {
        let unlisted = column.field.filter(|field| !answers.fields().contains(field));
        let fields = answers.fields().iter().copied().chain(unlisted).map(Some);
        html! {
            label for={ "column" (index) } { (form.say(excerpt::label(index, column))) }
            select id={ "column" (index) } name={ "column" (index) } {
                @for field in [None].into_iter().chain(fields) {
                    option value=(field.unwrap_or_default()) selected[field == column.field] { (form.say(excerpt::field(field))) }
                }
            }
        }
    };
    excerpt::table(
        form.language,
        &say!(form, "setup_first_rows"),
        excerpt,
        &excerpt.first_rows,
        heading,
    )
}

/// A change is shown before the next step can be reached, whichever button was pressed.
pub(super) async fn take(form: &Form, draft: &mut Draft, clock: &Clock) -> Result<Step> {
    draft.expect(form.field("revision"))?;
    let next = if draft.has(Step::Refresh) { Step::Refresh } else { Step::Key };
    let (answers, look) = draft.read_mut()?;
    let how_it_reads =
        |answers: &Answers| (answers.kind, answers.zone, answers.settings.to_string());
    let (before, contact) = (how_it_reads(answers), answers.contact.clone());
    match form.sent("advice") {
        Some(rank) => {
            let advice = rank.parse().ok().and_then(|rank: usize| look.advice.get(rank));
            answers
                .settings
                .set(&advice.ok_or(message!("setup_no_such_choice"))?.settings.join("\n"))?;
        }
        None => take_choices(form, answers, look)?,
    }
    let is_accepted = form.sent("next").is_some() && how_it_reads(answers) == before;
    if !is_accepted || answers.contact != contact {
        *look = Look::at(answers, clock.now()).await?.into();
    }
    Ok(if is_accepted { next } else { Step::Columns })
}

fn take_choices(form: &Form, answers: &mut Answers, look: &Look) -> Result<()> {
    let zone = ZONES.into_iter().find(|zone| zone.name() == form.field("zone"));
    answers.zone = zone.filter(|&zone| zone != answers.zone()).or(answers.zone);
    let mut kinds = [FeedKind::Stocks, FeedKind::Events].into_iter();
    let kind = kinds.find(|kind| kind.to_string() == form.field("kind")).unwrap_or(answers.kind);
    if kind != answers.kind {
        (answers.kind, answers.settings) = (kind, FeedTable::default());
        return Ok(());
    }
    if let Some(category) = form.sent("category").filter(|_| kind == FeedKind::Events) {
        ensure!(category.is_empty() || CATEGORIES.contains(&category), "setup_no_such_choice");
        answers.set_category(Some(category).filter(|category| !category.is_empty()))?;
        answers.set_contact(form.field("contact"))?;
        for fallback in Fallback::ALL {
            form.sent(fallback.key())
                .map_or(Ok(()), |typed| answers.set_fallback(fallback, typed))?;
        }
    }
    let Some(excerpt) = look.excerpt() else { return Ok(()) };
    let mut changes = Vec::new();
    for (index, column) in excerpt.columns.iter().enumerate() {
        let chosen = form.sent(&format!("column{index}"));
        let Some(chosen) = chosen.filter(|&chosen| chosen != column.field.unwrap_or_default())
        else {
            continue;
        };
        let field = answers.fields().iter().copied().find(|&field| field == chosen);
        ensure!(field.is_some() || chosen.is_empty(), "setup_no_such_choice");
        changes.push((index, field));
    }
    answers.assign(excerpt, &changes)
}
