use std::fs;
use std::process::{Child, Command, ExitStatus};

use rustix::process::{Pid, Signal, kill_process};
use tempfile::NamedTempFile;

use super::{Reply, SIRET, eventually};

/// A running server. It is killed when dropped.
pub(crate) struct Daemon {
    child: Child,
    log: NamedTempFile,
    pub(crate) url: String,
}

impl Daemon {
    /// Waits until it says where it listens.
    pub(crate) fn start(command: Command) -> Self {
        Self::try_start(command).unwrap_or_else(|log| panic!("it has stopped:\n{log}"))
    }

    /// The same, or its log if it stops instead.
    pub(crate) fn try_start(mut command: Command) -> Result<Self, String> {
        let log = NamedTempFile::new().unwrap();
        let child = command.stderr(log.reopen().unwrap()).spawn().unwrap();
        let mut daemon = Self { child, log, url: String::new() };
        eventually("the server listens", || {
            daemon.child.try_wait().unwrap().is_some()
                || daemon.announced("listening on ").is_some()
        });
        daemon.url = daemon.announced("listening on ").ok_or_else(|| daemon.log())?;
        Ok(daemon)
    }

    pub(crate) fn id(&self) -> u32 {
        self.child.id()
    }

    /// The address that follows these words in the log, whether that is text or JSON.
    fn announced(&self, words: &str) -> Option<String> {
        Some(self.log().split_once(words)?.1.split_once(['\n', '"'])?.0.to_owned())
    }

    pub(crate) fn console(&self) -> String {
        self.announced("the console is at ").unwrap()
    }

    pub(crate) fn log(&self) -> String {
        fs::read_to_string(self.log.path()).unwrap()
    }

    #[track_caller]
    pub(crate) fn await_log(&self, words: &str) {
        eventually(words, || self.log().contains(words));
    }

    pub(crate) fn reads(&self) -> usize {
        let log = self.log();
        ["read good:", "read held:", "read failed:"]
            .iter()
            .map(|end| log.matches(end).count())
            .sum()
    }

    #[track_caller]
    pub(crate) fn await_reads(&self, count: usize) {
        eventually(&format!("read {count} ends"), || self.reads() >= count);
    }

    pub(crate) fn get(&self, path: &str) -> Reply {
        self.get_with(path, &[])
    }

    pub(crate) fn get_with(&self, path: &str, headers: &[(&str, &str)]) -> Reply {
        Reply::to("GET", &format!("{}{path}", self.url), headers, "")
    }

    /// The usual venue's stock, with this query.
    pub(crate) fn stocks(&self, query: &str) -> Reply {
        self.get(&format!("/stocks/{SIRET}?{query}"))
    }

    pub(crate) fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    pub(crate) fn stop(&mut self) -> ExitStatus {
        self.signal(Signal::TERM);
        eventually("the server stops", || self.child.try_wait().unwrap().is_some());
        self.child.wait().unwrap()
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
        if std::thread::panicking() {
            let log = self.log();
            let lines: Vec<_> = log.lines().collect();
            eprintln!(
                "--- the end of the server's log ---\n{}",
                lines[lines.len().saturating_sub(20)..].join("\n")
            );
        }
    }
}
