//! Where the export comes from: the first one, and those that follow.

use std::fs::File;
use std::path::Path;
use std::sync::Arc;

use language::{message, say};
use maud::{Markup, html};

use super::draft::{Draft, Step};
use super::frame::Form;
use crate::clock::Clock;
use crate::config::{FeedTable, quoted};
use crate::error::{Result, bail};
use crate::setup::{Answers, Look, Source};

const LOGIN_KEYS: [&str; 3] = ["username", "password", "host_key"];

pub(super) fn page(form: &Form, draft: &Draft) -> Markup {
    let has_a_login = LOGIN_KEYS.iter().any(|key| !form.field(key).is_empty());
    let is_a_url = form.field("source").contains("://");
    html! {
        p { (say!(form, "setup_export_intro")) }
        div.columns {
            form.card method="post" action="/drop" enctype="multipart/form-data" {
                h2 { (say!(form, "setup_drop_title")) }
                div.question {
                    label for="file" { (say!(form, "setup_drop_label")) }
                    input.drop #file name="file" type="file" required;
                }
                button #drop { (say!(form, "setup_read_it")) }
            }
            form.card method="post" action=(Step::Export.path()) {
                h2 { (say!(form, "setup_name_title")) }
                (form.input("source", "text", message!("setup_source_label"), &path_typed(form, "source", draft)))
                details open[has_a_login || is_a_url] {
                    summary { (say!(form, "setup_login_title")) }
                    (form.input("username", "text", message!("setup_username"), form.field("username")))
                    (form.input("password", "password", message!("setup_password"), ""))
                    (form.input("host_key", "text", message!("setup_host_key"), form.field("host_key")))
                }
                button #name { (say!(form, "setup_read_it")) }
            }
        }
    }
}

/// An address that may hold a secret is never sent back.
fn path_typed(form: &Form, field: &str, draft: &Draft) -> String {
    match (form.sent(field), draft.answers().map(|answers| &answers.source)) {
        (Some(typed), _) if !typed.contains("://") || Source::is_plain(typed) => typed.into(),
        (None, Some(Source::File(path))) => path.display().to_string(),
        _ => String::new(),
    }
}

pub(super) async fn take_a_file(file: File, draft: &mut Draft, clock: &Clock) -> Result<Step> {
    let first = Arc::new(file);
    draft.dropped = Some(first.clone());
    begin(Source::Upload { first, is_from_another_machine: false }, draft, clock).await
}

pub(super) async fn take_a_name(form: &Form, draft: &mut Draft, clock: &Clock) -> Result<Step> {
    let mut source = Source::named(Path::new(form.field("source")))?;
    if let Source::Url(_, login) = &mut source {
        **login = login_in(form)?;
    }
    draft.dropped = None;
    begin(source, draft, clock).await
}

fn login_in(form: &Form) -> Result<FeedTable> {
    let mut login = FeedTable::default();
    for key in LOGIN_KEYS.into_iter().filter(|key| !form.field(key).is_empty()) {
        login.set(&format!("{key} = {}", quoted(form.field(key))))?;
    }
    Ok(login)
}

/// What was said of another export is forgotten, and what was said of the venue is kept.
async fn begin(source: Source, draft: &mut Draft, clock: &Clock) -> Result<Step> {
    let mut answers = Answers::new(source, None);
    if let Some((Answers { zone, contact, link, siret, name, .. }, _)) = draft.read.take() {
        answers = Answers { zone, contact, link, siret, name, ..answers };
    }
    let look = Look::first(&mut answers, clock.now()).await?;
    if let (Err(failure), true) = (&look.reading, look.is_unreached()) {
        return Err(failure.clone().into());
    }
    (draft.read, draft.knows_the_way) = (Some((answers, look.into())), false);
    Ok(Step::Columns)
}

pub(super) fn refresh_page(form: &Form, draft: &Draft) -> Markup {
    let source = draft.answers().map(|answers| &answers.source);
    let is_remote = matches!(source, Some(Source::Upload { is_from_another_machine: true, .. }));
    html! {
        p.notice.warn { (say!(form, "setup_refresh_intro")) }
        div.columns {
            form.card method="post" {
                h2 { (say!(form, "setup_saved_title")) }
                p { (say!(form, "setup_saved_text")) }
                (form.input("path", "text", message!("setup_saved_label"), &path_typed(form, "path", draft)))
                button #saved name="way" value="path" { (say!(form, "setup_saved_button")) }
            }
            form.card method="post" {
                h2 { (say!(form, "setup_sent_title")) }
                p { (say!(form, "setup_sent_text")) }
                (form.choice("checkbox", ("remote", "yes"), message!("setup_sent_remote"), is_remote))
                button #sent name="way" value="upload" { (say!(form, "setup_sent_button")) }
            }
        }
    }
}

pub(super) async fn take_a_way(form: &Form, draft: &mut Draft, clock: &Clock) -> Result<Step> {
    let source = match (form.field("way"), draft.dropped.clone()) {
        ("path", _) => Source::named(Path::new(form.field("path")))?,
        ("upload", Some(first)) => {
            Source::Upload { first, is_from_another_machine: form.sent("remote").is_some() }
        }
        _ => bail!("setup_no_such_choice"),
    };
    let (answers, look) = draft.read_mut()?;
    let is_the_same =
        matches!((&source, &answers.source), (Source::Upload { .. }, Source::Upload { .. }));
    answers.source = source;
    // What is to go on sale is what the till has saved, which may not be what was dropped.
    if !is_the_same {
        *look = Look::at(answers, clock.now()).await?.into();
        look.reading.as_ref().map_err(Clone::clone)?;
    }
    draft.knows_the_way = true;
    Ok(Step::Key)
}
