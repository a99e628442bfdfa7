//! Who may use the console: the `Host`, the password, and where an action comes from.

use std::collections::HashMap;
use std::net::IpAddr;
use std::sync::{Arc, Mutex, PoisonError};

use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use chrono::TimeDelta;

use super::access::{Access, Passwords};
use super::page;
use crate::clock::{Clock, Time};
use crate::http::{Password, Peer};

const FREE_GUESSES: u32 = 5;
/// Short, since behind a proxy everyone has one address and a stranger could shut the till.
const LONGEST_WAIT: TimeDelta = TimeDelta::seconds(60);
const GUESSERS_KEPT: usize = 10_000;

pub(crate) const HEADERS: [(&str, &str); 4] = [
    (
        "content-security-policy",
        "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; frame-ancestors 'none'; base-uri 'none'",
    ),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "same-origin"),
    ("cache-control", "no-store"),
];

pub(super) struct Guard {
    passwords: Passwords,
    hosts: Vec<String>,
    clock: Clock,
    guesses: Mutex<Guesses>,
}

/// How many wrong passwords each address has sent, and when the last was.
#[derive(Default)]
struct Guesses(HashMap<IpAddr, (u32, Time)>);

pub(super) async fn screen(
    State(guard): State<Arc<Guard>>,
    mut request: Request,
    next: Next,
) -> Response {
    let mut response = match guard.admit(&request) {
        Ok(access) => {
            request.extensions_mut().insert(access);
            next.run(request).await
        }
        Err(status) => page::refusal(page::language(request.headers()), status).into_response(),
    };
    let challenge = match response.status() {
        StatusCode::UNAUTHORIZED => {
            Some(("www-authenticate", r#"Basic realm="fournisseur", charset="UTF-8""#))
        }
        StatusCode::TOO_MANY_REQUESTS => Some(("retry-after", "60")),
        _ => None,
    };
    for (name, value) in HEADERS.into_iter().chain(challenge) {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

impl Guard {
    pub(super) fn new(passwords: Passwords, hosts: Vec<String>, clock: Clock) -> Self {
        Self { passwords, hosts, clock, guesses: Mutex::default() }
    }

    fn admit(&self, request: &Request) -> Result<Access, StatusCode> {
        let headers = request.headers();
        if !self.answers_to(text(headers, "host")) {
            return Err(StatusCode::MISDIRECTED_REQUEST);
        }
        if !request.method().is_safe() && !is_from_our_own_page(headers) {
            return Err(StatusCode::FORBIDDEN);
        }
        if !self.passwords.are_needed() {
            return Ok(Access::Everything);
        }
        let (Some(&Peer(peer)), Some(offer)) =
            (request.extensions().get(), headers.get(header::AUTHORIZATION))
        else {
            return Err(StatusCode::UNAUTHORIZED);
        };
        let (mut guesses, now) =
            (self.guesses.lock().unwrap_or_else(PoisonError::into_inner), self.clock.now());
        // Even the right password waits, or the wait would tell a guesser which it is.
        if guesses.must_wait(network(peer), now) {
            return Err(StatusCode::TOO_MANY_REQUESTS);
        }
        if let Some(access) = self.passwords.access(&Password::offered(Some(offer))) {
            return Ok(access);
        }
        tracing::warn!("a wrong console password came from {peer}");
        guesses.count(network(peer), now);
        Err(StatusCode::UNAUTHORIZED)
    }

    /// Any other name could be one that a stranger has pointed at this machine.
    fn answers_to(&self, host: &str) -> bool {
        let Ok(authority) = host.parse::<Authority>() else { return false };
        let name = authority.host().trim_matches(['[', ']']);
        let mut known = self.hosts.iter().map(String::as_str).chain(["localhost"]);
        name.parse::<IpAddr>().is_ok() || known.any(|known| known.eq_ignore_ascii_case(name))
    }
}

impl Guesses {
    fn must_wait(&self, peer: IpAddr, now: Time) -> bool {
        let Some(&(count, last)) = self.0.get(&peer) else { return self.is_full(now) };
        let wait = count.checked_sub(FREE_GUESSES).map(|over| TimeDelta::seconds(2 << over.min(6)));
        wait.is_some_and(|wait| (now - last).abs() < wait.min(LONGEST_WAIT))
    }

    /// Guesses from too many addresses to follow: then all who are not known wait.
    fn is_full(&self, now: Time) -> bool {
        self.0.len() >= GUESSERS_KEPT && self.0.values().all(|&(_, last)| is_recent(last, now))
    }

    fn count(&mut self, peer: IpAddr, now: Time) {
        self.0.retain(|_, &mut (_, last)| is_recent(last, now));
        let (count, last) = self.0.entry(peer).or_insert((0, now));
        (*count, *last) = (count.saturating_add(1), now);
    }
}

fn is_recent(guess: Time, now: Time) -> bool {
    (now - guess).abs() < TimeDelta::minutes(15)
}

/// One IPv6 subscriber has a whole /64.
fn network(peer: IpAddr) -> IpAddr {
    match peer {
        IpAddr::V6(address) => std::net::Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
        v4 => v4,
    }
}

/// Browsers send at least one of these two with every form, and no page can forge them.
pub(crate) fn is_from_our_own_page(headers: &HeaderMap) -> bool {
    match text(headers, "sec-fetch-site") {
        "" => text(headers, "origin")
            .split_once("://")
            .is_some_and(|(_, host)| host == text(headers, "host")),
        site => site == "same-origin",
    }
}

fn text<'a>(headers: &'a HeaderMap, name: &str) -> &'a str {
    headers.get(name).and_then(|value| value.to_str().ok()).unwrap_or_default()
}
