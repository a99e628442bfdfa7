use std::process::Command;

use anyhow::{Context, Result, ensure};

/// Requests a second, over three seconds on 16 connections. Any reply but a success is an error.
pub(crate) fn rate(url: &str, options: &[&str]) -> Result<f64> {
    let output = Command::new("wrk").args(["-t1", "-c16", "-d3s"]).args(options).arg(url).output();
    let said = String::from_utf8(output.context("wrk is needed")?.stdout)?;
    ensure!(!said.contains("Non-2xx"), "{said}");
    let rate =
        said.split_once("Requests/sec:").and_then(|(_, rest)| rest.split_whitespace().next());
    Ok(rate.with_context(|| said.clone())?.parse()?)
}
