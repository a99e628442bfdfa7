//! The file that a configuration came from, and its replacement by an amended one.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use language::{Detail, Say, message};
use rustix::fs::Access;

use super::Config;
use super::edit::{self, Target};
use super::section::Origin;
use crate::error::{Result, ensure};

/// That of the packaged service.
pub(crate) const SYSTEM_CONFIG: &str = "/etc/fournisseur/fournisseur.toml";
const MAX_BYTES: u64 = 16 << 20;

#[derive(Clone)]
pub(crate) struct ConfigFile {
    pub(crate) path: PathBuf,
    text: Arc<str>,
}

/// Why a file is left as it is.
#[derive(Debug, Say)]
#[say(prefix = "config_file")]
pub(crate) enum Obstacle {
    Changed,
    ReadOnly,
    Unwritable { cause: Detail },
}

impl ConfigFile {
    pub(crate) fn new(path: &Path, text: &str) -> Self {
        Self { path: path.into(), text: text.into() }
    }

    pub(super) fn read(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|cause| message!("config_unreadable", file = name, cause))?;
        ensure!(
            bytes.len() as u64 <= MAX_BYTES,
            "config_too_large",
            file = name,
            mib = MAX_BYTES >> 20
        );
        Ok(Self::new(path, &adapters::read::text(&bytes).map_err(|failure| failure.of(&name))?))
    }

    pub(crate) fn load(&self) -> Result<Config> {
        let (name, folder) = (self.path.display().to_string(), self.path.parent());
        let origin =
            Origin { name: &name, text: &self.text, folder: folder.unwrap_or(Path::new("")) };
        Ok(Config { file: Some(self.clone()), ..origin.read(Config::read)? })
    }

    /// What it would be with these lines of TOML. Nothing is written.
    pub(crate) fn with(&self, target: &Target, settings: &[String]) -> Result<Self> {
        Ok(Self::new(&self.path, &edit::amended(&self.text, target, settings)?))
    }

    pub(crate) fn is_of_the_packaged_service(&self) -> bool {
        is_of_the_packaged_service(&self.path)
    }

    /// What keeps the service from replacing it. A mode that lets nobody write is obeyed by root too.
    pub(crate) fn obstacle(&self) -> Option<Obstacle> {
        let may_write = |path: &Path| rustix::fs::access(path, Access::WRITE_OK).is_ok();
        let is_writable = self.path.canonicalize().is_ok_and(|path| {
            fs::metadata(&path).is_ok_and(|file| !file.permissions().readonly())
                && may_write(&path)
                && path.parent().is_some_and(may_write)
        });
        if self.has_changed() {
            Some(Obstacle::Changed)
        } else {
            (!is_writable).then_some(Obstacle::ReadOnly)
        }
    }

    pub(crate) fn has_changed(&self) -> bool {
        !Self::read(&self.path).is_ok_and(|now| now.text == self.text)
    }

    /// In one step, with the same mode and owner; and only by a configuration that loads.
    pub(crate) fn replace_by(&self, amended: &Self) -> Result<()> {
        amended.load()?;
        let unwritable = |error: io::Error| Obstacle::Unwritable { cause: Detail::of(&error) };
        // A link stays one.
        let path = self.path.canonicalize().map_err(unwritable)?;
        let old = File::open(&path).map_err(unwritable)?;
        old.lock().map_err(unwritable)?;
        if self.has_changed() {
            return Err(Obstacle::Changed.into());
        }
        Ok(write_over(&old, &path, &amended.text).map_err(unwritable)?)
    }
}

pub(crate) fn is_of_the_packaged_service(path: &Path) -> bool {
    std::path::absolute(path).is_ok_and(|path| path == Path::new(SYSTEM_CONFIG))
}

fn write_over(old: &File, path: &Path, text: &str) -> io::Result<()> {
    let (old, folder) = (old.metadata()?, path.parent().unwrap_or(path));
    let mut new = tempfile::NamedTempFile::new_in(folder)?;
    fchown(&new, Some(old.uid()), Some(old.gid()))?;
    new.as_file().set_permissions(old.permissions())?;
    new.write_all(text.as_bytes())?;
    new.as_file().sync_all()?;
    new.persist(path)?;
    // It is replaced by now, whatever this says.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}
