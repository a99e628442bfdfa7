use std::process::Command;

use anyhow::{Context, Result, ensure};

pub(crate) struct Load {
    /// Requests a second.
    pub(crate) rate: f64,
    pub(crate) p99_ms: f64,
}

/// Three seconds on 16 connections. Any reply but a success is an error.
pub(crate) fn run(url: &str, options: &[&str]) -> Result<Load> {
    let output = Command::new("wrk")
        .args(["-t1", "-c16", "-d3s", "--latency"])
        .args(options)
        .arg(url)
        .output();
    let said = String::from_utf8(output.context("wrk is needed")?.stdout)?;
    ensure!(!said.contains("Non-2xx"), "{said}");
    let after = |label| {
        said.split_once(label)
            .and_then(|(_, rest)| rest.split_whitespace().next())
            .with_context(|| said.clone())
    };
    let p99 = after(" 99%  ")?;
    let (figure, unit) = p99.split_at(p99.find(char::is_alphabetic).unwrap_or(p99.len()));
    let in_ms = match unit {
        "us" => 0.001,
        "ms" => 1.0,
        _ => 1000.0,
    };
    Ok(Load { rate: after("Requests/sec:")?.parse()?, p99_ms: figure.parse::<f64>()? * in_ms })
}
