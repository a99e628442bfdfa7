//! Keeps pass Culture in step with a venue's stock. `docs/architecture.md` is the map.

mod api;
mod cli;
mod clock;
mod config;
mod daemon;
mod feed;
mod programme;
mod schedule;
mod snapshot;
mod stock;
mod store;
#[cfg(test)]
mod testing;
mod venue;
mod words;

fn main() -> std::process::ExitCode {
    cli::main()
}
