//! A progress bar for long reads, drawn only in a terminal.

use std::time::Duration;

use adapters::Progress;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::words::counted;

/// A read that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(200);

pub(super) async fn shown<T>(label: &str, progress: &Progress, work: impl Future<Output = T>) -> T {
    tokio::select! {
        outcome = work => outcome,
        never = draw(label, progress) => match never {},
    }
}

async fn draw(label: &str, progress: &Progress) -> std::convert::Infallible {
    tokio::time::sleep(PATIENCE).await;
    let bar = ProgressBar::no_length()
        .with_prefix(label.to_owned())
        .with_finish(ProgressFinish::AndClear);
    loop {
        let (done, total) = progress.bytes();
        let template = if total > 0 {
            "{prefix} {wide_bar} {percent:>3}% {msg}"
        } else {
            "{prefix} {spinner} {msg}"
        };
        bar.set_style(
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()),
        );
        bar.set_length(total);
        bar.set_position(done);
        bar.set_message(counted(progress.rows(), "row"));
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
}
