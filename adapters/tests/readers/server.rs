//! A web server on loopback that says whatever a test wants, right or wrong.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

use adapters::{Credentials, Http, Secret};

pub(crate) struct Server {
    pub(crate) url: String,
    requests: Arc<Mutex<Vec<String>>>,
}

pub(crate) fn reply(status: &str, headers: &str, body: impl AsRef<[u8]>) -> Vec<u8> {
    let length = body.as_ref().len();
    let head = format!(
        "HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: {length}\r\n{headers}\r\n"
    );
    [head.as_bytes(), body.as_ref()].concat()
}

pub(crate) fn ok(body: impl AsRef<[u8]>) -> Vec<u8> {
    reply("200 OK", "", body)
}

impl Server {
    /// Gives these replies in turn.
    pub(crate) fn replying(replies: Vec<Vec<u8>>) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self {
            url: format!("http://{}", listener.local_addr().unwrap()),
            requests: Arc::default(),
        };
        let requests = server.requests.clone();
        std::thread::spawn(move || {
            for reply in replies {
                let mut client = listener.accept().unwrap().0;
                let lines = BufReader::new(&client)
                    .lines()
                    .map(Result::unwrap)
                    .take_while(|line| !line.is_empty());
                requests.lock().unwrap().push(lines.collect::<Vec<_>>().join("\n"));
                let _ = client.write_all(&reply);
            }
        });
        server
    }

    pub(crate) fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().clone()
    }

    pub(crate) fn at(&self, path: &str) -> Http {
        Http {
            url: secret(&format!("{}{path}", self.url)),
            credentials: Credentials::default(),
            cache: None,
        }
    }
}

pub(crate) fn secret(text: &str) -> Secret {
    Secret::Inline(text.into())
}
