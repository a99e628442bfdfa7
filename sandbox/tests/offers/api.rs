//! A sandbox whose clock stands still. Venue 41 is in Brittany, and 42 in New Caledonia.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::sync::Arc;

use sandbox::{API_KEY, Options, Sandbox};
use serde_json::{Value, json};

use crate::box_office::BoxOffice;

pub(crate) struct Api(Sandbox);

impl Api {
    pub(crate) fn new() -> Self {
        let clock = Arc::new(|| "2031-03-01T10:00:00Z".parse().unwrap());
        let sirets = vec!["12345678901237".into(), "NC0123456001XX".into()];
        Self(Sandbox::start(Options { clock, sirets, ..Options::default() }).unwrap())
    }

    /// Over HTTP, for faults and notifications. A relative path is under the offers' API.
    pub(crate) fn send(&self, method: &str, path: &str, body: Value) -> (u16, Value) {
        let base = if path.starts_with('/') { "" } else { "/public/offers/v1/" };
        let mut stream = TcpStream::connect(&self.0.url()["http://".len()..]).unwrap();
        let (body, mut reply) = (body.to_string(), String::new());
        let head = format!(
            "{method} {base}{path} HTTP/1.1\r\nConnection: close\r\nAuthorization: Bearer {API_KEY}\r\nContent-Type: application/json"
        );
        write!(stream, "{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len()).unwrap();
        stream.read_to_string(&mut reply).unwrap();
        let body = serde_json::from_str(reply.split_once("\r\n\r\n").unwrap().1);
        (reply[9..12].parse().unwrap(), body.unwrap_or_default())
    }

    #[track_caller]
    pub(crate) fn ok(&self, method: &str, path: &str, body: Value) -> Value {
        let (status, reply) = self.send(method, path, body);
        assert!(status < 300, "{status} {reply}");
        reply
    }

    /// The status and the keys, as in `400 name`.
    #[track_caller]
    pub(crate) fn refusal(&self, method: &str, path: &str, body: Value) -> String {
        let (status, reply) = self.send(method, path, body);
        assert!(status >= 400, "{status} {reply}");
        let keys: Vec<_> = reply.as_object().unwrap().keys().cloned().collect();
        format!("{status} {}", keys.join(" "))
    }

    #[track_caller]
    pub(crate) fn get(&self, path: &str) -> Value {
        self.ok("GET", path, Value::Null)
    }

    #[track_caller]
    pub(crate) fn control(&self, name: &str, body: Value) -> Value {
        self.ok("POST", &format!("/sandbox/{name}"), body)
    }

    pub(crate) fn bookings(&self) -> Value {
        self.get("/public/bookings/v1/bookings?venueId=41")["bookings"].take()
    }

    /// Sets these URLs of the provider's.
    pub(crate) fn listen(&self, keys: &[&str]) -> BoxOffice {
        let office = BoxOffice::start();
        let urls = keys.iter().map(|&key| (key, format!("{}/{key}", office.url))).collect();
        self.ok("PATCH", "/public/providers/v1/provider", urls);
        office
    }
}

pub(crate) fn at(venue: i64) -> Value {
    json!({ "type": "physical", "venueId": venue })
}

pub(crate) fn accessibility(flag: bool) -> Value {
    json!({
        "audioDisabilityCompliant": flag, "mentalDisabilityCompliant": flag,
        "motorDisabilityCompliant": flag, "visualDisabilityCompliant": flag,
    })
}

pub(crate) fn with(mut body: Value, changes: Value) -> Value {
    body.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    body
}
