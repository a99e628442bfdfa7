//! Writes the answers: the ordinary commented configuration, and its secrets beside it.

use std::fs::{self, DirBuilder, File};
use std::io::{self, Write};
use std::net::{Ipv4Addr, TcpListener};
use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt, fchown};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use adapters::{Detection, Findings};
use language::{Language, Message, message, say};
use rustix::fs::Access;
use secrecy::{ExposeSecret, SecretString};

use super::{Answers, INTEGRATION, Source};
use crate::config::{ConfigFile, SYSTEM_CONFIG, is_of_the_packaged_service, quoted, shell_word};
use crate::error::{Result, ensure};
use crate::venue::FeedKind;

const LOCAL_CONFIG: &str = "fournisseur.toml";
const SYSTEM_STATE: &str = "/var/lib/fournisseur";
/// What the packaged service cannot see.
const HIDDEN_FOLDERS: [&str; 5] = ["/home", "/root", "/run/user", "/tmp", "/var/tmp"];
/// Ports that are tried after the usual one.
const SPARE_PORTS: u16 = 100;

/// Where a configuration is to be written. There is none there yet.
pub(crate) struct Installation {
    pub(crate) path: PathBuf,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Manner {
    /// One file that holds everything, for a script.
    Flags,
    /// Each secret in a file of its own.
    Guided,
}

#[derive(Clone, Copy)]
pub(crate) struct Ports {
    pub(crate) api: u16,
    pub(crate) console: u16,
}

impl Ports {
    pub(crate) const USUAL: Self = Self { api: 8080, console: 8081 };

    /// These, or the next that nothing listens on.
    pub(crate) fn free(self) -> Self {
        let first_free = |port: u16, taken| {
            let mut ports = port..=port.saturating_add(SPARE_PORTS);
            let is_free = |&port: &u16| TcpListener::bind((Ipv4Addr::LOCALHOST, port)).is_ok();
            ports.find(|port| *port != taken && is_free(port)).unwrap_or(port)
        };
        let console = first_free(self.console, self.api);
        Self { api: first_free(self.api, console), console }
    }

    pub(crate) fn console_url(self) -> String {
        format!("http://127.0.0.1:{}", self.console)
    }
}

/// A secret, and its file.
pub(crate) struct Kept {
    pub(super) key: String,
    pub(super) file: PathBuf,
    pub(super) secret: SecretString,
}

impl Installation {
    pub(crate) fn at(named: Option<&Path>) -> Result<Self> {
        let path = named.unwrap_or(Path::new(LOCAL_CONFIG)).to_owned();
        ensure!(path.symlink_metadata().is_err(), "init_file_exists", path);
        Ok(Self { path })
    }

    /// The packaged service's, where that is installed and no other is named. It fails now if it
    /// would once every question has been answered.
    pub(crate) fn for_a_guide(named: Option<&Path>) -> Result<Self> {
        let system = Path::new(SYSTEM_CONFIG);
        let is_packaged =
            system.parent().is_some_and(Path::is_dir) && !Path::new(LOCAL_CONFIG).exists();
        let installation = Self::at(named.or(is_packaged.then_some(system)))?;
        let path = std::path::absolute(&installation.path)?;
        if let Err(cause) = rustix::fs::access(installation.folder()?, Access::WRITE_OK) {
            ensure!(!installation.is_packaged(), "setup_needs_sudo");
            return Err(message!("init_unwritable", path, cause = io::Error::from(cause)).into());
        }
        Ok(Self { path })
    }

    pub(crate) fn is_packaged(&self) -> bool {
        is_of_the_packaged_service(&self.path)
    }

    fn folder(&self) -> Result<PathBuf> {
        Ok(std::path::absolute(&self.path)?.with_file_name(""))
    }

    /// The user and the group of the packaged service.
    fn service_account(&self) -> Option<(u32, u32)> {
        let state = fs::metadata(SYSTEM_STATE).ok().filter(|_| self.is_packaged())?;
        Some((state.uid(), state.gid()))
    }

    /// What to run so that the packaged service can read a file that we can.
    pub(crate) fn hindrances(&self, source: &Source) -> Vec<Message> {
        let (Source::File(file), Some((user, group))) = (source, self.service_account()) else {
            return Vec::new();
        };
        let file = file.canonicalize().unwrap_or_else(|_| file.clone());
        let folder = file.parent().unwrap_or(&file);
        let is_hidden = HIDDEN_FOLDERS.iter().any(|hidden| file.starts_with(hidden));
        // A pattern stands for files to come.
        let sought = if file.exists() { &file } else { folder };
        let trial = Command::new("test").arg("-r").arg(sought).uid(user).gid(group).status();
        let is_forbidden = trial.is_ok_and(|status| !status.success());
        let word = shell_word(&folder.to_string_lossy());
        let hindrances = [
            is_hidden.then(|| message!("setup_folder_hidden", folder)),
            is_forbidden.then(|| message!("setup_folder_forbidden", folder = word)),
        ];
        hindrances.into_iter().flatten().collect()
    }

    /// All of it or nothing, and over no other file.
    pub(crate) fn write(
        &self,
        answers: &Answers,
        findings: &Findings,
        (manner, ports): (Manner, Ports),
        language: Language,
    ) -> Result<Vec<Kept>> {
        let (folder, mut secrets) = (self.folder()?.join("secrets"), Vec::new());
        let keep = |key: &str, secret: &str| {
            if manner == Manner::Flags {
                return quoted(secret);
            }
            let name = free_name(&folder, &key.replace('_', "-"));
            secrets.push(Kept { key: key.into(), file: folder.join(&name), secret: secret.into() });
            format!("{{ credential = {} }}", quoted(&name))
        };
        let text = self.text(answers, findings, ports, language, keep)?;
        if manner == Manner::Guided {
            ConfigFile::new(&self.path, &text).load()?;
        }
        let mut made = Vec::new();
        let outcome = self.create_all(&text, &secrets, &mut made);
        if outcome.is_err() {
            made.iter().for_each(|file| drop(fs::remove_file(file)));
        }
        outcome.map(|()| secrets)
    }

    fn create_all(&self, text: &str, secrets: &[Kept], made: &mut Vec<PathBuf>) -> Result<()> {
        let mut create = |path: &Path, mode, owner: Option<u32>, text: &str| {
            let mut write = || {
                let mut file =
                    File::options().write(true).create_new(true).mode(mode).open(path)?;
                made.push(path.to_owned());
                fchown(&file, owner, None)?;
                file.write_all(text.as_bytes()).and_then(|()| file.sync_all())
            };
            write().map_err(|cause| match cause.kind() {
                io::ErrorKind::AlreadyExists => message!("init_file_exists", path),
                _ => message!("init_unwritable", path, cause),
            })
        };
        // The service's own, so that commands that are run as its user can read them.
        let owner = self.service_account().map(|(user, _)| user);
        for Kept { file, secret, .. } in secrets {
            let folder = file.parent().unwrap_or(file);
            let created = DirBuilder::new().recursive(true).mode(0o700).create(folder);
            created.map_err(|cause| message!("init_unwritable", path = folder, cause))?;
            create(file, 0o600, owner, secret.expose_secret())?;
        }
        // The package's folder lends the file its group, which is the service's.
        Ok(create(&self.path, if self.is_packaged() { 0o640 } else { 0o600 }, None, text)?)
    }

    fn text(
        &self,
        answers: &Answers,
        findings: &Findings,
        ports: Ports,
        language: Language,
        mut keep: impl FnMut(&str, &str) -> String,
    ) -> Result<String> {
        let commented = |topic, line: &str| format!("{}\n{line}", comment(topic, language));
        let name = match &answers.name {
            Some(name) => format!("name = {}", quoted(name)),
            None => "# name = \"Librairie du Port\"".into(),
        };
        let passculture = match &answers.link {
            Some(link) => {
                let (url, key) = (quoted(link.url()), keep("api_key", link.key.expose_secret()));
                commented("linked", &format!("[passculture]\nurl = {url}\napi_key = {key}"))
            }
            None => commented(
                "passculture",
                &format!("# [passculture]\n# url = \"{INTEGRATION}\"\n# api_key = \"...\""),
            ),
        };
        let mut table = answers.table(&mut keep)?;
        let lease = match (answers.kind, &answers.contact) {
            (FeedKind::Stocks, _) => commented("lease", "# lease = \"3d\"\n"),
            (FeedKind::Events, None) => String::new(),
            (FeedKind::Events, Some(contact)) => {
                table.set(&format!("booking_contact = {}", quoted(contact.as_ref())))?;
                String::new()
            }
        };
        let schedule = quoted(table.text("schedule").unwrap_or("0 3 * * *"));
        table.unset("schedule");
        let is_open =
            matches!(answers.source, Source::Upload { is_from_another_machine: true, .. });
        let host = if is_open { Ipv4Addr::UNSPECIFIED } else { Ipv4Addr::LOCALHOST };
        let values = [
            ("listen", format!("\"{host}:{}\"", ports.api)),
            ("console", format!("\"127.0.0.1:{}\"", ports.console)),
            ("state", quoted(if self.is_packaged() { SYSTEM_STATE } else { "state" })),
            ("token", keep("token", super::fresh_secret()?.expose_secret())),
            ("passculture", passculture),
            ("siret", quoted(&answers.siret.unwrap_or_default().to_string())),
            ("name", name),
            ("zone", quoted(answers.zone().name())),
            ("push", answers.link.is_some().to_string()),
            ("kind", answers.kind.to_string()),
            ("source", table.to_string()),
            ("schedule", schedule),
            ("lease", lease),
            ("detected", detected(findings, language)),
        ];
        let gap = |name: &str| match name.strip_prefix('#') {
            Some(topic) => comment(topic, language),
            None => {
                values.iter().filter(|(key, _)| *key == name).map(|(_, value)| &**value).collect()
            }
        };
        Ok(fill(include_str!("template.toml"), gap))
    }
}

/// Another configuration may keep its secrets in the same folder.
fn free_name(folder: &Path, wished: &str) -> String {
    let mut names =
        std::iter::once(wished.into()).chain((2..1000).map(|n| format!("{wished}-{n}")));
    names
        .find(|name: &String| folder.join(name).symlink_metadata().is_err())
        .unwrap_or(wished.into())
}

fn detected(findings: &Findings, language: Language) -> String {
    let line = |detection: &Detection| {
        let (label, text) = (detection.label(), detection.found());
        format!("#   {}", say!(language, "labelled", label, text).replace(char::is_control, " "))
    };
    findings.detected.iter().skip(1).map(line).collect::<Vec<_>>().join("\n")
}

fn comment(topic: &str, language: Language) -> String {
    let text = language.attribute(&message!("init_comments"), topic).unwrap_or_default();
    text.lines().map(|line| format!("# {line}")).collect::<Vec<_>>().join("\n")
}

/// In one pass, so that a value is never taken for a gap.
fn fill(template: &str, gap: impl Fn(&str) -> String) -> String {
    let piece = |piece| match str::split_once(piece, '}') {
        Some((name, rest)) => gap(name) + rest,
        None => piece.to_owned(),
    };
    template.split('{').map(piece).collect()
}
