//! A scratch folder, made-up data, and a stopwatch.

use std::cmp::Ordering;
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use adapters::{Cents, Ean};
use anyhow::{Context, Result, ensure};
use rustix::process::{Pid, Signal, kill_process};
use tempfile::TempDir;

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_fournisseur");
pub(crate) const SIRET: &str = "12345678901237";

pub(crate) struct Bench(TempDir);

/// Ordered by time.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct Cost {
    pub(crate) seconds: f64,
    pub(crate) peak_mb: f64,
}

pub(crate) struct Book {
    pub(crate) ean: Ean,
    pub(crate) title: String,
    pub(crate) quantity: u64,
    pub(crate) price: Cents,
}

/// Distinct books, in an order that has nothing to do with their EANs.
pub(crate) fn books(count: u64) -> impl Iterator<Item = Book> {
    (0..count).map(|n| Book {
        ean: Ean::with_check_digit(978_000_000_000 + n * 618_033_989 % 1_000_000_000),
        title: format!("Titre de démonstration n° {n}"),
        quantity: n * 7 % 12,
        price: Cents(300 + (n * 37 % 4000) as u32),
    })
}

pub(crate) fn median<T: PartialOrd>(figures: impl Into<Vec<T>>) -> T {
    let mut figures = figures.into();
    figures.sort_by(|a, b| a.partial_cmp(b).unwrap_or(Ordering::Equal));
    figures.swap_remove(figures.len() / 2)
}

pub(crate) fn report(what: impl Display, figure: impl Display) {
    println!("  {:<52} {figure}", what.to_string());
}

impl Display for Cost {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:.2} s, peak {:.0} MB", self.seconds, self.peak_mb)
    }
}

impl Bench {
    pub(crate) fn new() -> Result<Self> {
        Ok(Self(TempDir::new()?))
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Gives the size in MB.
    pub(crate) fn write(
        &self,
        name: &str,
        head: &str,
        rows: impl Iterator<Item = String>,
        tail: &str,
    ) -> Result<u64> {
        let mut file = BufWriter::new(File::create(self.path(name))?);
        let mut lines = std::iter::once(head.to_owned()).chain(rows);
        lines.try_for_each(|line| writeln!(file, "{line}"))?;
        write!(file, "{tail}")?;
        let file = file.into_inner()?;
        file.sync_all()?;
        Ok(file.metadata()?.len() / 1_000_000)
    }

    pub(crate) fn write_csv(&self, name: &str, books: impl Iterator<Item = Book>) -> Result<u64> {
        let row =
            |book: Book| format!("{};{};{};{}", book.ean, book.title, book.quantity, book.price);
        self.write(name, "EAN;Titre;Quantité;Prix TTC", books.map(row), "")
    }

    /// In one step, for a file that is being watched.
    pub(crate) fn replace_csv(&self, name: &str, books: impl Iterator<Item = Book>) -> Result<()> {
        self.write_csv("next.csv", books)?;
        Ok(fs::rename(self.path("next.csv"), self.path(name))?)
    }

    /// One venue, with this table.
    pub(crate) fn configure(&self, feed: &str) -> Result<()> {
        Ok(fs::write(
            self.path("fournisseur.toml"),
            format!("[[venue]]\nsiret = '{SIRET}'\n{feed}\n"),
        )?)
    }

    pub(crate) fn run(&self, line: &[&str]) -> Result<Cost> {
        let mut command = Command::new("time");
        command.args(["-f", "%M", "-o", "peak"]).args(line).current_dir(&self.0);
        let start = Instant::now();
        let output = command.output().context("GNU time is needed")?;
        let seconds = start.elapsed().as_secs_f64();
        let said = [output.stdout, output.stderr].concat();
        ensure!(output.status.success(), "{line:?}: {}", String::from_utf8_lossy(&said));
        let kib: f64 = fs::read_to_string(self.path("peak"))?.trim().parse()?;
        Ok(Cost { seconds, peak_mb: kib * 1024.0 / 1e6 })
    }

    /// The median of five runs of each command, each after removing the folder `state`. The
    /// commands take turns, so that all meet the same noise.
    pub(crate) fn afresh<const N: usize>(&self, lines: [&[&str]; N]) -> Result<[Cost; N]> {
        let mut costs = [(); N].map(|()| Vec::new());
        for _ in 0..5 {
            for (costs, line) in costs.iter_mut().zip(lines) {
                let _ = fs::remove_dir_all(self.path("state"));
                fs::create_dir(self.path("state"))?;
                costs.push(self.run(line)?);
            }
        }
        Ok(costs.map(median))
    }

    pub(crate) fn first_sync(&self) -> Result<Cost> {
        self.afresh([&[BINARY, "sync"]]).map(|[cost]| cost)
    }

    /// How many reads of the last service have ended well.
    pub(crate) fn reads(&self) -> usize {
        fs::read_to_string(self.path("log")).unwrap_or_default().matches("read good").count()
    }

    /// Starts the service, and waits for `reads` reads to end well.
    pub(crate) fn serve(&self, reads: usize) -> Result<Server> {
        let mut command = Command::new(BINARY);
        command.args(["serve", "--listen", "127.0.0.1:0"]).current_dir(&self.0);
        let mut server = Server::start(command.stderr(File::create(self.path("log"))?))?;
        let log = || fs::read_to_string(self.path("log")).unwrap_or_default();
        wait_until(|| log().contains("listening on") && self.reads() >= reads).with_context(log)?;
        server.url = self.logged("listening on ")?;
        Ok(server)
    }

    /// The rest of the line of the service's log that has these words.
    pub(crate) fn logged(&self, words: &str) -> Result<String> {
        let log = fs::read_to_string(self.path("log"))?;
        let rest = log.split_once(words).and_then(|(_, rest)| rest.lines().next());
        Ok(rest.context("it is not in the log")?.into())
    }
}

pub(crate) fn wait_until(mut holds: impl FnMut() -> bool) -> Result<()> {
    let start = Instant::now();
    while !holds() {
        ensure!(start.elapsed() < Duration::from_secs(600), "gave up waiting");
        std::thread::sleep(Duration::from_millis(50));
    }
    Ok(())
}

/// A process that is stopped when dropped.
pub(crate) struct Server {
    child: Child,
    pub(crate) url: String,
}

impl Server {
    pub(crate) fn start(command: &mut Command) -> Result<Self> {
        let child = command.stdout(Stdio::null()).spawn();
        let child =
            child.with_context(|| format!("{} is needed", command.get_program().display()))?;
        Ok(Self { child, url: String::new() })
    }
}

impl Server {
    /// `VmRSS` or `VmHWM`, in MB.
    pub(crate) fn memory(&self, field: &str) -> Result<f64> {
        let status = fs::read_to_string(format!("/proc/{}/status", self.child.id()))?;
        let kib = status.split_once(field).and_then(|(_, rest)| rest.split_whitespace().nth(1));
        Ok(kib.context("no such field")?.parse::<f64>()? * 1024.0 / 1e6)
    }

    /// The share of one core that it takes over `span`, in percent.
    pub(crate) fn cpu_over(&self, span: Duration) -> Result<f64> {
        let ticks = || -> Result<f64> {
            let stat = fs::read_to_string(format!("/proc/{}/stat", self.child.id()))?;
            stat.split(' ').skip(13).take(2).map(|ticks| Ok(ticks.parse::<f64>()?)).sum()
        };
        let before = ticks()?;
        std::thread::sleep(span);
        Ok((ticks()? - before) / span.as_secs_f64())
    }
}

pub(crate) fn get(url: &str) -> Result<Vec<u8>> {
    Ok(ureq::Agent::config_builder()
        .proxy(None)
        .build()
        .new_agent()
        .get(url)
        .call()?
        .body_mut()
        .read_to_vec()?)
}

/// The median of five.
pub(crate) fn time_to_get(url: &str) -> Result<String> {
    let once = |_| {
        let start = Instant::now();
        get(url).map(|_| start.elapsed())
    };
    Ok(format!("{} ms", median((0..5).map(once).collect::<Result<Vec<_>>>()?).as_millis()))
}

impl Drop for Server {
    fn drop(&mut self) {
        // Not SIGKILL, which would leave nginx's workers behind.
        let _ = kill_process(Pid::from_child(&self.child), Signal::TERM);
        let _ = self.child.wait();
    }
}
