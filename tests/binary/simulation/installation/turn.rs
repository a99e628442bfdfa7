//! One turn of the product: it reads and pushes, as commands or as a service, and may be killed.

use std::process::Stdio;
use std::time::{Duration, Instant};

use super::{Installation, Outage, PATIENCE, Trade, Verdict};
use crate::support::*;

fn asks_for_a_page(requests: &[String]) -> bool {
    requests.iter().any(|request| request.starts_with("PUT"))
}

impl Installation {
    pub(super) fn act(&mut self, trade: &mut impl Trade) -> Result<(), String> {
        if let Some(requests) = self.kill_after.take() {
            self.kill(requests);
        }
        if std::mem::take(&mut self.is_read_due) {
            let verdict = self.read();
            self.has_read_well |= verdict == Verdict::Good;
            trade.see_read(verdict, self);
        }
        match &self.daemon {
            Some(daemon) => {
                let requests = self.await_the_poll(daemon);
                self.has_asked_for_a_page |= asks_for_a_page(&requests);
                self.requests.extend(requests);
            }
            None => {
                let push = self.run("push");
                if !matches!(push.code, Some(0 | 1)) {
                    return Err(format!("push crashed: {}", push.stderr));
                }
            }
        }
        let now = self.now();
        self.outage.iter_mut().for_each(|(.., last)| *last = now);
        Ok(())
    }

    fn read(&mut self) -> Verdict {
        let Some(daemon) = &self.daemon else {
            return match self.run("sync").code {
                Some(0) => Verdict::Good,
                Some(3) => Verdict::Held,
                _ => Verdict::Failed,
            };
        };
        daemon.await_reads(self.reads_seen + 1);
        self.reads_seen = daemon.reads();
        let (log, verdicts) = (daemon.log(), [Verdict::Good, Verdict::Held, Verdict::Failed]);
        let ends = ["read good:", "read held:", "read failed:"].map(|end| log.rfind(end));
        verdicts.into_iter().zip(ends).max_by_key(|&(_, end)| end).unwrap().0
    }

    /// Until the service has heard the bookings as of now and has sent what it has to; or, where a
    /// fault may prevent that, until it has fallen quiet. Gives its requests.
    fn await_the_poll(&self, daemon: &Daemon) -> Vec<String> {
        let mut requests = Vec::new();
        let is_hindered = self.is_shaken || self.outage.is_some() || !self.has_read_well;
        // Under a clock that is behind, a poll is dated by pass Culture's.
        let polled = format!(" {}", self.site.now().max(self.now()).timestamp());
        let (started, mut last_change) = (Instant::now(), (daemon.log().len(), Instant::now()));
        while started.elapsed() < PATIENCE {
            let metrics = Reply::to("GET", &format!("{}/metrics", daemon.console()), &[], "");
            let has = |name: &str, value: &str| {
                metrics.text().lines().any(|line| line.starts_with(name) && line.ends_with(value))
            };
            if daemon.log().len() != last_change.0 {
                last_change = (daemon.log().len(), Instant::now());
            }
            // A poll of the step before may have ended since, and be dated now.
            requests.extend(self.platform.requests());
            let has_asked = requests.iter().any(|request| request.ends_with("/bookings"));
            let is_done = has_asked
                && has("fournisseur_last_poll", &polled)
                && has("fournisseur_push_backlog", " 0");
            // Nothing shows that a read-back is about to be tried.
            let reads_back = self.outage() == Some(Outage::ReadBack);
            let quiet = Duration::from_millis(if reads_back { 1500 } else { 400 });
            let is_hindered = is_hindered || asks_for_a_page(&requests);
            if is_done && !reads_back || is_hindered && last_change.1.elapsed() > quiet {
                break;
            }
            std::thread::sleep(Duration::from_millis(25));
        }
        requests
    }

    fn kill(&mut self, after_requests: usize) {
        let mut push = self.daemon.is_none().then(|| {
            self.site
                .command(&["push"])
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()
                .unwrap()
        });
        let (started, mut seen) = (Instant::now(), 0);
        while seen < after_requests
            && started.elapsed() < Duration::from_millis(300)
            && push.as_mut().is_none_or(|push| push.try_wait().unwrap().is_none())
        {
            std::thread::sleep(Duration::from_micros(300));
            seen += self.platform.requests().len();
        }
        match &mut push {
            Some(push) => drop((push.kill(), push.wait())),
            None => self.start(),
        }
    }
}
