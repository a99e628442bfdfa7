//! Start, and the page that follows it.

use std::path::PathBuf;
use std::sync::Arc;

use axum::response::Response;
use language::{Language, Message, message, say};
use maud::{Markup, html};

use super::draft::Step;
use super::frame::{self, prose};
use super::{Desk, Stage};
use crate::config::shell_word;
use crate::error::{Result, ensure};
use crate::setup::{Installation, Manner, Ports, Source, start};
use crate::venue::{FeedId, FeedKind};

/// All that is remembered once the configuration is written. It holds no secret.
pub(super) struct Ending {
    feed: FeedId,
    ports: Ports,
    is_pushed: bool,
    /// Why the service does not run.
    failure: Option<Message>,
    upload: Option<Upload>,
}

struct Upload {
    secret_file: PathBuf,
    is_from_another_machine: bool,
    /// Why the export that was dropped has not been taken.
    failure: Option<Message>,
}

pub(super) async fn start(desk: Arc<Desk>, revision: String, language: Language) -> Result<()> {
    let mut stage = desk.stage.lock().await;
    let Stage::Asking(draft) = &mut *stage else { return Ok(()) };
    draft.expect(&revision)?;
    ensure!(draft.allows(Step::Review), "setup_page_outdated");
    let ((answers, look), ports) = (draft.read_mut()?, desk.ports.free());
    ensure!(desk.installation.hindrances(&answers.source).is_empty(), "setup_service_cannot_read");
    let secrets =
        desk.installation.write(answers, &look.findings, (Manner::Guided, ports), language)?;
    desk.written.notify_one();

    let failure = run(&desk, ports).await.err().map(|error| error.message());
    let feed = FeedId { siret: answers.siret.unwrap_or_default(), kind: answers.kind };
    let mut upload = None;
    if let Source::Upload { first, is_from_another_machine } = &answers.source
        && let Some(kept) = secrets.into_iter().find(|kept| kept.key == "upload")
    {
        let failure = match failure {
            None => start::send(first, ports.api, feed, &kept.secret)
                .await
                .err()
                .map(|error| error.message()),
            Some(_) => Some(message!("setup_first_upload_unsent")),
        };
        let is_from_another_machine = *is_from_another_machine;
        upload = Some(Upload { secret_file: kept.file, is_from_another_machine, failure });
    }
    *stage =
        Stage::Over(Ending { feed, ports, is_pushed: answers.link.is_some(), failure, upload });
    Ok(())
}

async fn run(desk: &Desk, ports: Ports) -> Result<()> {
    if desk.installation.is_packaged() {
        start::packaged_service().await?;
    }
    let mut stopped = desk.stopped.subscribe();
    let stop = async { stopped.wait_for(Option::is_some).await.ok()?.clone() };
    tokio::select! {
        listening = start::until_it_listens(ports.console) => listening,
        Some(why) = stop => Err(why.into()),
    }
}

impl Ending {
    pub(super) fn console(&self) -> Result<String> {
        self.failure.clone().map_or(Ok(self.ports.console_url()), |why| Err(why.into()))
    }

    pub(super) fn page(&self, language: Language, installation: &Installation) -> Response {
        let (path, is_packaged) = (&installation.path, installation.is_packaged());
        let command = match is_packaged {
            true => "sudo systemctl enable --now fournisseur".into(),
            false => format!("fournisseur serve --config {}", shell_word(&path.to_string_lossy())),
        };
        let (console, runs) = (self.ports.console_url(), self.failure.is_none());
        let content = html! {
            @match &self.failure {
                None => p.notice.good role="status" { (say!(language, "setup_runs", is_pushed = self.is_pushed)) },
                Some(cause) => {
                    p.notice.bad role="alert" { (prose(language, message!("setup_does_not_run", cause))) }
                    pre { code { (command) } }
                }
            }
            p { a.button #console href={ (console) "/feeds/" (self.feed) } { (say!(language, "setup_open_console")) } }
            p { (prose(language, message!("setup_console_address", console))) }
            @if let Some(upload) = &self.upload { (self.how_to_send(language, upload, is_packaged)) }
            section.card {
                h2 { (say!(language, "setup_from_now_on")) }
                p { (prose(language, message!("setup_file_written", path))) }
                @if runs && !is_packaged {
                    p { (say!(language, "setup_runs_in_a_terminal")) }
                    pre { code { (command) } }
                }
                p { (prose(language, message!("setup_add_alerts"))) }
            }
        };
        frame::page(language, &say!(language, "setup_over", runs), html! {}, content)
    }

    fn how_to_send(&self, language: Language, upload: &Upload, is_packaged: bool) -> Markup {
        let FeedId { siret, kind } = self.feed;
        let host = match upload.is_from_another_machine {
            true => say!(language, "setup_this_machine"),
            false => "127.0.0.1".into(),
        };
        let url = format!("http://{host}:{}/exports/{siret}/{kind}", self.ports.api);
        let sudo = if is_packaged { "sudo " } else { "" };
        let show_it = format!("{sudo}cat {}", shell_word(&upload.secret_file.to_string_lossy()));
        html! {
            section.card #upload {
                h2 { (say!(language, "setup_send_title")) }
                @if let Some(failure) = &upload.failure { p.notice.bad { (prose(language, failure)) "." } }
                p.notice.warn { (say!(language, "setup_send_why", is_stock = kind == FeedKind::Stocks)) }
                p { (prose(language, message!("setup_send_how", is_remote = upload.is_from_another_machine))) }
                pre { code { "curl --fail --retry 5 -T export.csv -H \"Authorization: Bearer SECRET\" " (url) } }
                p { (prose(language, message!("setup_send_secret"))) }
                pre { code { (show_it) } }
                p { (say!(language, "setup_send_by_hand")) }
            }
        }
    }
}
