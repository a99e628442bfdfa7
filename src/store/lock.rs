//! Locks between processes. The system releases them when their holder dies.

use std::fs::{File, Permissions, TryLockError};
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::time::Duration;

use anyhow::{Context, Result};

use super::Store;

/// Held until it is dropped.
#[derive(Debug)]
pub(crate) struct Lock(File);

impl Drop for Lock {
    fn drop(&mut self) {
        // Closing is not enough while a child that is being started still shares the file.
        let _ = self.0.unlock();
    }
}

impl Store {
    pub(crate) async fn lock(&self, name: &str) -> Result<Lock> {
        loop {
            if let Some(lock) = self.try_lock(name).await? {
                return Ok(lock);
            }
            tokio::time::sleep(Duration::from_millis(25)).await;
        }
    }

    pub(crate) async fn try_lock(&self, name: &str) -> Result<Option<Lock>> {
        let path = self.folder.join(format!("{}.lock", name.replace('/', "-")));
        // Reading is enough to lock, so a file left by `sudo fournisseur` does not shut the service out.
        let opened = File::open(&path).or_else(|_| {
            let file = File::options().create(true).append(true).open(&path)?;
            let _ = file.set_permissions(Permissions::from_mode(0o644));
            io::Result::Ok(file)
        });
        let locked = opened.and_then(|file| match file.try_lock() {
            Ok(()) => Ok(Some(Lock(file))),
            Err(TryLockError::WouldBlock) => Ok(None),
            Err(TryLockError::Error(error)) => Err(error),
        });
        locked.with_context(|| format!("{} cannot be locked", path.display()))
    }
}
