//! The HTTP side.

use std::io;
use std::sync::mpsc;
use std::time::Duration;

use axum::body::{Body, to_bytes};
use axum::http::{self, header};
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::TokioIo;
use serde_json::Value;
use tokio::net::TcpListener;
use tokio::runtime::Handle;
use tokio::sync::oneshot;

use crate::options::Options;
use crate::wire::{Reply, Request};
use crate::world::World;
use crate::world::faults::{Fault, Injection};
use crate::world::shared::Shared;

const BODY_BYTES: usize = 20 << 20;

/// A running sandbox. It stops when it is dropped.
pub struct Sandbox {
    url: String,
    world: Shared,
    runtime: Handle,
    _stop: oneshot::Sender<()>,
}

impl Sandbox {
    /// Serves on a thread of its own.
    pub fn start(options: Options) -> io::Result<Self> {
        let listener = std::net::TcpListener::bind(options.listen)?;
        listener.set_nonblocking(true)?;
        let url = format!("http://{}", listener.local_addr()?);
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let world = Shared::new(World::new(options));
        let (stop, stopped) = oneshot::channel();
        let listener = {
            let _context = runtime.enter();
            TcpListener::from_std(listener)?
        };
        runtime.spawn(accept(listener, world.clone()));
        let handle = runtime.handle().clone();
        std::thread::spawn(move || runtime.block_on(stopped));
        Ok(Self { url, world, runtime: handle, _stop: stop })
    }

    pub fn url(&self) -> &str {
        &self.url
    }

    /// Looks or acts from the inside: no key, no limit, no fault, and no notification is sent.
    ///
    /// Tickets are asked for and cancelled all the same. That blocks this thread until the provider
    /// answers, which it must therefore do on another.
    pub fn call(&self, method: &str, target: &str, body: Value) -> (u16, Value) {
        let request = Request::new(method, target, body);
        let mut world = self.world.lock();
        world.run_jobs();
        if world.errand(&request).is_none() {
            // What the jobs have to tell is not this call's, and goes with the next HTTP request.
            let waiting = world.outbox.len();
            let Reply { status, body } = world.handle(&request);
            world.run_jobs();
            world.outbox.truncate(waiting);
            return (status, body);
        }
        drop(world);
        let (world, (sender, reply)) = (self.world.clone(), mpsc::channel());
        self.runtime.spawn(async move { sender.send(world.handle(&request).await) });
        reply.recv().map_or((500, Value::Null), |reply| (reply.status, reply.body))
    }

    /// `METHOD /path` for each request to the API since the last call.
    pub fn take_requests(&self) -> Vec<String> {
        std::mem::take(&mut self.world.lock().log)
    }
}

async fn accept(listener: TcpListener, world: Shared) {
    while let Ok((stream, _)) = listener.accept().await {
        let _ = stream.set_nodelay(true);
        let world = world.clone();
        // Spawned, so that what was asked is done even if the client hangs up.
        let service = service_fn(move |request| {
            let task = tokio::spawn(respond(world.clone(), request));
            async { task.await? }
        });
        tokio::spawn(http1::Builder::new().serve_connection(TokioIo::new(stream), service));
    }
}

/// An error closes the connection with no reply.
async fn respond(
    world: Shared,
    request: http::Request<Incoming>,
) -> io::Result<http::Response<Body>> {
    let (head, body) = request.into_parts();
    let bytes = to_bytes(Body::new(body), BODY_BYTES).await.map_err(io::Error::other)?;
    let text = |name| head.headers.get(name).and_then(|value| value.to_str().ok());
    let is_a_control = head.uri.path() == "/" || head.uri.path().starts_with("/sandbox/");
    if head.uri.path() == "/sandbox/poster.png" {
        return http::Response::builder()
            .body(crate::picture::sample().map_err(io::Error::other)?.into())
            .map_err(io::Error::other);
    }
    let is_typed = is_a_control
        || text(header::CONTENT_TYPE).is_some_and(|kind| kind.starts_with("application/json"));
    let parsed = if bytes.is_empty() {
        Some(Value::Null)
    } else {
        serde_json::from_slice(&bytes).ok().filter(|_| is_typed)
    };
    let target = head.uri.path_and_query().map_or("/", |target| target.as_str());
    let request = Request::new(head.method.as_str(), target, parsed.clone().unwrap_or_default());

    let admitted = if is_a_control {
        Ok(())
    } else {
        world.lock().admit(&request, text(header::AUTHORIZATION))
    };
    let injection =
        (!is_a_control && admitted.is_ok()).then(|| world.lock().faults.strike(&request)).flatten();
    if let Some(control) = injection.as_ref().and_then(Injection::meanwhile) {
        world.handle(&control).await;
    }
    let (fault, seconds) =
        injection.map_or((None, None), |injection| (Some(injection.fault), injection.seconds));
    let pause = || {
        tokio::time::sleep(Duration::try_from_secs_f64(seconds.unwrap_or(1.0)).unwrap_or_default())
    };
    let broken =
        || Reply::listed(500, "global", "Il semble que nous ayons des problèmes techniques");
    if fault == Some(Fault::Delay) {
        pause().await;
    }
    let mut reply = match (parsed, admitted, fault) {
        (None, ..) => Reply::bad("global", "Le JSON n'est pas valide"),
        (_, Err(refusal), _) => refusal,
        (.., Some(Fault::TooManyRequests)) => {
            Reply { status: 429, body: "Too many requests".into() }
        }
        (.., Some(Fault::ServerError | Fault::LostRequest)) => broken(),
        (.., Some(Fault::LostJob)) if request.is_queued() => {
            Reply { status: 204, body: Value::Null }
        }
        (.., Some(Fault::OvertakenJob)) if request.is_queued() => {
            world.lock().handle_overtaken(&request)
        }
        _ => world.handle(&request).await,
    };
    world.lock().run_jobs();
    let notifications = std::mem::take(&mut world.lock().outbox);
    let is_verbose = world.lock().options.verbose;
    if is_verbose {
        println!("{} {} {}", reply.status, request.method, request.path);
    }
    for notification in notifications {
        notification.send(is_verbose).await;
    }
    match fault {
        Some(Fault::LostReply | Fault::LostRequest) => return Err(io::Error::other("lost")),
        Some(Fault::LateError) => reply = broken(),
        Some(Fault::SlowReply) => pause().await,
        _ => {}
    }

    let date = world.lock().now().format("%a, %d %b %Y %T GMT").to_string();
    let mut response = http::Response::builder().status(reply.status).header(header::DATE, date);
    if let (429, Some(seconds)) = (reply.status, seconds) {
        response = response.header(header::RETRY_AFTER, seconds.to_string());
    }
    let (kind, body) = match reply.body {
        Value::Null => ("application/json", String::new()),
        Value::String(text) => ("text/plain; charset=utf-8", text),
        json => ("application/json", format!("{json}\n")),
    };
    response.header(header::CONTENT_TYPE, kind).body(body.into()).map_err(io::Error::other)
}
