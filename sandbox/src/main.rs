use clap::Parser;
use sandbox::{API_KEY, HMAC_KEY, Options, Sandbox};

/// A stand-in for pass Culture's public API. It listens on loopback, and forgets all when it stops.
#[derive(Parser)]
#[command(version)]
struct Cli {
    #[arg(long, default_value_t = 8090)]
    port: u16,
    /// A venue to know, by its SIRET or as NC0123456001XX; may be repeated [default: those of the sample configuration]
    #[arg(long = "siret", value_name = "SIRET")]
    sirets: Vec<String>,
    #[arg(long, default_value_t = 200)]
    requests_per_minute: usize,
    /// Also serve the keyless countermark routes that pass Culture has retired
    #[arg(long)]
    legacy: bool,
}

fn main() -> anyhow::Result<()> {
    let Cli { port, sirets, requests_per_minute, legacy } = Cli::parse();
    let mut options = Options { requests_per_minute, legacy, verbose: true, ..Options::default() };
    options.listen.set_port(port);
    if !sirets.is_empty() {
        options.sirets = sirets;
    }
    let sandbox = Sandbox::start(options)?;
    let url = sandbox.url();
    println!(
        "[passculture]\nurl = \"{url}\"\napi_key = \"{API_KEY}\"\nhmac_key = \"{HMAC_KEY}\"\n"
    );
    println!("Put that in the configuration. {url}/ shows what is on sale, and how to book it.");
    loop {
        std::thread::park();
    }
}
