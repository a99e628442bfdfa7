//! Mishaps, on demand.

use serde::Deserialize;
use serde_json::Value;

use crate::wire::Request;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Fault {
    /// 429, with `Retry-After` if `seconds` is given.
    TooManyRequests,
    /// 500, and nothing is done.
    ServerError,
    /// It is done, and the reply is a 500 all the same.
    LateError,
    /// It is done, and the connection closes with no reply.
    LostReply,
    /// The connection closes, and nothing is done.
    LostRequest,
    /// It is done after `seconds`.
    Delay,
    /// It is done at once, and the reply takes `seconds`.
    SlowReply,
    /// A request that is done in the background gets its 204, and its job never runs.
    LostJob,
    /// Its job waits for that of the next such request, and runs after it.
    OvertakenJob,
    /// No mishap: `control` is done just before the request, as a beneficiary might.
    Meanwhile,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Injection {
    pub(crate) fault: Fault,
    /// Strikes the requests whose `METHOD /path` contains this.
    #[serde(default)]
    on: String,
    /// Lets this many pass first.
    #[serde(default)]
    after: u32,
    #[serde(default = "once")]
    times: u32,
    pub(crate) seconds: Option<f64>,
    /// A route under `/sandbox`, and what is posted to it.
    control: Option<String>,
    #[serde(default)]
    body: Value,
}

impl Injection {
    pub(crate) fn meanwhile(&self) -> Option<Request> {
        let path = format!("/sandbox/{}", self.control.as_ref()?);
        Some(Request::new("POST", &path, self.body.clone()))
    }
}

fn once() -> u32 {
    1
}

#[derive(Default)]
pub(crate) struct Faults(pub(crate) Vec<Injection>);

impl Faults {
    /// The first injection that is waiting for such a request.
    pub(crate) fn strike(&mut self, request: &Request) -> Option<Injection> {
        let line = format!("{} {}", request.method, request.path);
        let injection = self
            .0
            .iter_mut()
            .find(|injection| injection.times > 0 && line.contains(&injection.on))?;
        if injection.after > 0 {
            injection.after -= 1;
            return None;
        }
        injection.times -= 1;
        Some(injection.clone())
    }
}
