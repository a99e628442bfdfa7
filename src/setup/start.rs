//! Has the service run, once its configuration is written.

use std::fs::File;
use std::io::{self, Seek};
use std::net::Ipv4Addr;
use std::process::{Command, Stdio};
use std::time::Duration;

use language::{Detail, message};
use secrecy::{ExposeSecret, SecretString};
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::TcpStream;
use tokio::time::timeout;

use crate::error::{Error, Result, ensure};
use crate::venue::FeedId;

const START_PATIENCE: Duration = Duration::from_secs(30);
/// As long as a read may take.
const UPLOAD_PATIENCE: Duration = Duration::from_secs(600);

/// Now, and at each boot.
pub(super) async fn packaged_service() -> Result<()> {
    let run = || {
        let mut command = Command::new("systemctl");
        command.args(["enable", "--now", "fournisseur"]).stdin(Stdio::null()).output()
    };
    let output = tokio::task::spawn_blocking(run).await.map_err(Error::unforeseen)?;
    let output = output.map_err(|cause| message!("setup_systemctl_failed", cause))?;
    let said = String::from_utf8_lossy(&output.stderr);
    let cause = Detail::text(said.lines().rfind(|line| !line.is_empty()).unwrap_or_default());
    ensure!(output.status.success(), "setup_systemctl_failed", cause);
    Ok(())
}

pub(super) async fn until_it_listens(port: u16) -> Result<()> {
    let listens = async {
        while TcpStream::connect((Ipv4Addr::LOCALHOST, port)).await.is_err() {
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
    };
    Ok(timeout(START_PATIENCE, listens).await.or(Err(message!("setup_console_silent")))?)
}

/// As the till will, so that the state is only ever written by the service's own user.
pub(super) async fn send(
    export: &File,
    port: u16,
    feed: FeedId,
    secret: &SecretString,
) -> Result<()> {
    let put = async {
        let mut export = export.try_clone()?;
        export.rewind()?;
        let (FeedId { siret, kind }, length) = (feed, export.metadata()?.len());
        let head = format!(
            "PUT /exports/{siret}/{kind} HTTP/1.1\r\nhost: 127.0.0.1:{port}\r\nconnection: close\r\n\
             authorization: Bearer {}\r\ncontent-length: {length}\r\n\r\n",
            secret.expose_secret()
        );
        let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, port)).await?;
        stream.write_all(head.as_bytes()).await?;
        tokio::io::copy(&mut tokio::fs::File::from(export), &mut stream).await?;
        let mut status = String::new();
        BufReader::new(stream.take(200)).read_line(&mut status).await?;
        match status.split(' ').nth(1) {
            Some("200") => Ok(()),
            _ => Err(io::Error::other(status.trim())),
        }
    };
    let sent = timeout(UPLOAD_PATIENCE, put).await.unwrap_or(Err(io::ErrorKind::TimedOut.into()));
    Ok(sent.map_err(|cause| message!("setup_first_upload_failed", cause))?)
}
