use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use super::{Run, free_port};

const NOBODY: u32 = 65_534;

/// A PostgreSQL server of a test's own, which it may stop.
pub(crate) struct Cluster {
    folder: TempDir,
    port: u16,
}

impl Cluster {
    pub(crate) fn new() -> Self {
        let cluster = Self { folder: TempDir::new().unwrap(), port: free_port() };
        if rustix::process::geteuid().is_root() {
            std::os::unix::fs::chown(&cluster.folder, Some(NOBODY), None).unwrap();
        }
        cluster.run("initdb", &["-U", "tester", "--auth", "trust", "--no-sync"]).exits(0);
        cluster.start();
        cluster
    }

    pub(crate) fn url(&self) -> String {
        format!("postgres://tester@127.0.0.1:{}/postgres", self.port)
    }

    pub(crate) fn start(&self) {
        let options = format!("-h 127.0.0.1 -p {} -k ''", self.port);
        self.run("pg_ctl", &["start", "-l", "log", "-o", &options]).exits(0);
    }

    pub(crate) fn crash(&self) -> Run {
        self.run("pg_ctl", &["stop", "-m", "immediate"])
    }

    fn run(&self, program: &str, args: &[&str]) -> Run {
        let programs =
            std::env::var("TEST_POSTGRES_BIN").expect("run this test under scripts/with-services");
        let mut command = Command::new(Path::new(&programs).join(program));
        command.args(args).env("PGDATA", "data").current_dir(&self.folder);
        // PostgreSQL will not run as root.
        if rustix::process::geteuid().is_root() {
            command.uid(NOBODY).gid(NOBODY);
        }
        Run::of(command)
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        self.crash();
    }
}
