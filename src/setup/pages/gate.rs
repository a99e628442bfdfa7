//! Who may use the set-up pages: whoever opened the link first, from this machine.

use std::net::IpAddr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderValue, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Redirect, Response};
use language::message;
use secrecy::{ExposeSecret, SecretString};

use super::frame;
use crate::console::{HEADERS, is_from_our_own_page};
use crate::error::Result;
use crate::http::Password;

/// A refusal needs them too.
pub(super) const STYLE: &str = "/style.css";
pub(super) const ICON: &str = "/icon.svg";

pub(super) struct Gate {
    link: Password,
    is_spent: AtomicBool,
    /// What the link is exchanged for.
    session: SecretString,
}

pub(super) async fn screen(
    State(gate): State<Arc<Gate>>,
    request: Request,
    next: Next,
) -> Response {
    let mut response = match gate.own_answer(&request) {
        Some(response) => response,
        None => next.run(request).await,
    };
    for (name, value) in HEADERS {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

impl Gate {
    pub(super) fn new(link: &SecretString) -> Result<Self> {
        let session = crate::setup::fresh_secret()?;
        Ok(Self { link: Password::new(link), is_spent: AtomicBool::new(false), session })
    }

    /// `None` lets the request through.
    fn own_answer(&self, request: &Request) -> Option<Response> {
        let headers = request.headers();
        let refuse = |status, why| Some(frame::refusal(frame::language(headers), status, why));
        let Some(host) = loopback_host(headers) else {
            return refuse(StatusCode::MISDIRECTED_REQUEST, message!("setup_wrong_host"));
        };
        if !request.method().is_safe() && !is_from_our_own_page(headers) {
            return refuse(StatusCode::FORBIDDEN, message!("page_foreign_action"));
        }
        // Cookies are shared between ports, and two set-ups may run at once.
        let name = format!("fournisseur-setup-{}", host.port_u16().unwrap_or_default());
        if [STYLE, ICON].contains(&request.uri().path()) || self.has_its_cookie(headers, &name) {
            return None;
        }
        let link = request.uri().query().and_then(|query| query.strip_prefix("link="));
        let is_the_link =
            link.is_some_and(|link| self.link.is_among(&[Password::new(&link.into())]));
        if request.method() != Method::GET || !is_the_link || self.is_spent.swap(true, SeqCst) {
            return refuse(
                StatusCode::FORBIDDEN,
                message!("setup_needs_the_link", is_spent = is_the_link),
            );
        }
        // Not `Strict`, which would be withheld after a link that is followed from a web terminal.
        let cookie =
            format!("{name}={}; Path=/; HttpOnly; SameSite=Lax", self.session.expose_secret());
        Some(([(header::SET_COOKIE, cookie)], Redirect::to("/")).into_response())
    }

    fn has_its_cookie(&self, headers: &HeaderMap, name: &str) -> bool {
        let lines = headers.get_all(header::COOKIE).iter().filter_map(|line| line.to_str().ok());
        let cookies =
            lines.flat_map(|line| line.split(';')).filter_map(|one| one.trim().split_once('='));
        let offered =
            cookies.filter(|(key, _)| *key == name).map(|(_, value)| Password::new(&value.into()));
        Password::new(&self.session).is_among(&Vec::from_iter(offered))
    }
}

/// Any other name could be one that a stranger has pointed at this machine.
fn loopback_host(headers: &HeaderMap) -> Option<Authority> {
    let host: Authority = headers.get(header::HOST)?.to_str().ok()?.parse().ok()?;
    let name = host.host().trim_matches(['[', ']']);
    let is_ours = name == "localhost" || name.parse::<IpAddr>().is_ok_and(|ip| ip.is_loopback());
    is_ours.then_some(host)
}
