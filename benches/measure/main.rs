//! Measures the release binary beside the tools that it is compared with.
//!
//! `cargo bench` runs every scenario, and `cargo bench -- import` those whose name has that word.
//! `scripts/bench` installs what they need first. `docs/performance.md` has the method and the figures.

mod allowance;
mod bench;
mod import;
mod memory;
mod network;
mod pages;
mod tickets;
mod wrk;

use anyhow::Result;

type Scenario = fn(&bench::Bench) -> Result<()>;

fn main() -> Result<()> {
    let wanted: Vec<_> = std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
    let scenarios: &[(&str, Scenario)] = &[
        ("import-csv", import::csv),
        ("import-xml", import::xml),
        ("import-postgres", import::postgres),
        ("import-events", import::events),
        ("import-scale", import::scale),
        ("page-position", pages::position),
        ("page-rate", pages::rate),
        ("page-search", pages::search),
        ("ticket-latency", tickets::latency),
        ("memory-shop", memory::shop),
        ("memory-network", network::memory),
        ("key-requests", allowance::requests),
        ("key-sell-out", allowance::sell_out),
    ];
    for (name, scenario) in scenarios {
        if wanted.is_empty() || wanted.iter().any(|word| name.contains(word)) {
            println!("\n{name}");
            scenario(&bench::Bench::new()?)?;
        }
    }
    Ok(())
}
