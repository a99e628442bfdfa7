use std::time::Duration;

use adapters::{Secret, http_cause, http_client};
use reqwest::header::CONTENT_TYPE;
use reqwest::{StatusCode, Url};
use secrecy::ExposeSecret;
use serde_json::json;

use super::{Failure, Letter};
use crate::alert::Notice;

const PATIENCE: Duration = Duration::from_secs(15);

/// The body's keys are a promise. `text` is what chat services show.
pub(super) async fn send(
    url: &Secret,
    id: &str,
    notice: &Notice,
    letter: &Letter,
) -> Result<(), Failure> {
    let url = url.reveal().map_err(|why| Failure::Down(format!("`webhook` is missing: {why}")))?;
    let url =
        Url::parse(url.expose_secret().trim()).ok().filter(|url| url.scheme().starts_with("http"));
    let url =
        url.ok_or(Failure::Down("`webhook` is not a web address. Start it with https://".into()))?;
    let mut body = json!(notice);
    body["id"] = json!(id);
    body["needs_action"] = json!(notice.alert.needs_action());
    // To a chat service, `<!channel>` in a title would be an order.
    body["text"] =
        json!(format!("{}\n{}", letter.subject, letter.body).replace('<', "‹").replace('>', "›"));
    let post = async {
        let client = http_client(&url).timeout(PATIENCE).build()?;
        client
            .post(url.clone())
            .header(CONTENT_TYPE, "application/json")
            .body(body.to_string())
            .send()
            .await
    };
    let host = url.host_str().unwrap_or_default();
    let reply = post.await.map_err(|error| {
        Failure::Down(format!("{host} cannot be reached ({}). Check `webhook`", http_cause(&error)))
    })?;
    let refusal = || format!("{host} answers {}. Check `webhook`", reply.status());
    match reply.status() {
        status if status.is_success() => Ok(()),
        StatusCode::BAD_REQUEST
        | StatusCode::PAYLOAD_TOO_LARGE
        | StatusCode::UNPROCESSABLE_ENTITY => Err(Failure::Refused(refusal())),
        _ => Err(Failure::Down(refusal())),
    }
}
