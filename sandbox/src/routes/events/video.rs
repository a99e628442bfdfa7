//! An event's trailer, which pass Culture looks up on YouTube during the request.

use crate::form::Form;

pub(super) fn check(event: &Form) {
    let id = event.typed("videoUrl", "This is not a YouTube video", |url| video_id(url.as_str()?));
    let is_gone = id.is_some_and(|id| id.starts_with("gone"));
    event.check(!is_gone, "videoUrl", "This video cannot be found");
}

/// Eleven characters. A short or a channel has none where it is looked for.
fn video_id(url: &str) -> Option<&str> {
    fn after<'a>(text: &'a str, starts: &[&str]) -> Option<&'a str> {
        starts.iter().find_map(|start| text.strip_prefix(start))
    }
    let host = after(after(url, &["https://", "http://"])?, &["www.", "m.", ""])?;
    let path = after(host, &["youtube.com/", "youtu.be/"])?;
    let rest = after(path, &["watch?v=", "embed/", "v/", "e/", ""])?;
    let id = rest.split(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '-').next()?;
    (id.len() == 11).then_some(id)
}
