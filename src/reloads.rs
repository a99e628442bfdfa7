//! Lets a page ask the service to take up its configuration again, as SIGHUP does.

use std::time::Duration;

use language::message;
use tokio::sync::{Mutex, mpsc, oneshot};

use crate::error::Result;

/// A reload that came first leaves nobody to answer.
const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) type Asker<T> = oneshot::Sender<Result<T>>;

/// `T` is what a reload makes.
pub(crate) struct Reloads<T> {
    askers: mpsc::UnboundedSender<Asker<T>>,
    waiting: Mutex<mpsc::UnboundedReceiver<Asker<T>>>,
}

impl<T> Reloads<T> {
    pub(crate) fn new() -> Self {
        let (askers, waiting) = mpsc::unbounded_channel();
        Self { askers, waiting: Mutex::new(waiting) }
    }

    pub(crate) async fn ask(&self) -> Result<T> {
        let (asker, answer) = oneshot::channel();
        drop(self.askers.send(asker));
        match tokio::time::timeout(PATIENCE, answer).await {
            Ok(Ok(outcome)) => outcome,
            _ => Err(message!("reload_unanswered").into()),
        }
    }

    pub(crate) async fn next(&self) -> Option<Asker<T>> {
        self.waiting.lock().await.recv().await
    }
}
