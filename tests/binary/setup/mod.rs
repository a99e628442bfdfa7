//! `setup` over plain HTTP and in a browser, and `init` at a terminal.

mod browser;
mod pages;
mod terminal;

use std::fs::{self, File};
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command, Stdio};

use crate::support::*;

/// Its `Étiquette` is the price, and its `Prix` what the shop paid.
fn shop_export() -> String {
    let rows = [
        format!("{};L'Étranger;3;4,10;7,60;Neuf", ean(1)),
        format!("{};Germinal <b>;1;2,00;4,90;Neuf", ean(2)),
        format!("{};Nana;0;3,00;6,20;Neuf", ean(3)),
        format!("{};Atlas;1;250,00;420,00;Neuf", ean(4)),
        format!("{};Candide;2;1,00;2,50;Occasion", ean(5)),
        format!("{};Agenda;4;5,00;9,00;Neuf", ean(6)),
        format!("{};Ubu roi;deux;1,50;3,00;Neuf", ean(7)),
    ];
    format!("EAN;Titre;Quantité;Prix;Étiquette;État\n{}\n", rows.join("\n"))
}

fn mode(site: &Site, name: &str) -> u32 {
    fs::metadata(site.path(name)).unwrap().permissions().mode() & 0o777
}

fn read(site: &Site, name: &str) -> String {
    fs::read_to_string(site.path(name)).unwrap()
}

/// A command that goes on running, and all that it prints. It is killed when dropped.
struct Running {
    child: Child,
    output: tempfile::NamedTempFile,
}

impl Running {
    fn start(mut command: Command) -> Self {
        let output = tempfile::NamedTempFile::new().unwrap();
        let file = || File::options().append(true).open(output.path()).unwrap();
        let child = command.stdin(Stdio::piped()).stdout(file()).stderr(file()).spawn().unwrap();
        Self { child, output }
    }

    fn printed(&self) -> String {
        String::from_utf8_lossy(&fs::read(self.output.path()).unwrap()).into()
    }

    fn exit_code(&mut self) -> Option<i32> {
        eventually("it ends", || self.child.try_wait().unwrap().is_some());
        self.child.wait().unwrap().code()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
        if std::thread::panicking() {
            let printed = self.printed();
            let lines = Vec::from_iter(printed.lines().filter(|line| !line.contains("TRACE")));
            eprintln!("{}", lines[lines.len().saturating_sub(40)..].join("\n"));
        }
    }
}

struct Setup {
    process: Running,
    link: String,
    api: String,
}

impl Setup {
    fn start(site: &Site) -> Self {
        Self::by(site.command(&["setup", "--config", "fournisseur.toml"]))
    }

    fn by(mut command: Command) -> Self {
        let [console, api] = [free_port(), free_port()].map(|port| port.to_string());
        command.args(["--console-port", &console, "--api-port", &api]).env("RUST_LOG", "trace");
        let process = Running::start(command);
        eventually("the link is shown", || process.printed().contains("Ctrl+C"));
        let printed = process.printed();
        let link = printed.split_whitespace().find(|word| word.contains("?link=")).unwrap().into();
        Self { process, link, api: format!("http://127.0.0.1:{api}") }
    }

    fn url(&self) -> &str {
        self.link.split_once("/?").unwrap().0
    }
}
