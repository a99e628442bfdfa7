//! The command line. Each command has its arguments and its output in one file.
//!
//! `usage` reads the arguments, which `help` describes. A command is given a [`Context`]: the
//! configuration, the state, and an [`Out`] that speaks its language. It ends with an [`Exit`].
//! `present` has what several commands show.

mod alert;
mod booking;
mod check;
mod context;
mod demo;
mod diff;
mod export;
mod file_options;
mod help;
mod init;
mod listing;
mod logs;
mod manual;
mod mend;
mod out;
mod present;
mod progress;
mod push;
mod questions;
mod release;
mod school;
mod serve;
mod setup;
mod state;
mod status;
mod sync;
mod ticket;
mod usage;
mod withdraw;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use language::{Language, say};

use context::Context;
use out::{Excerpt, Out};

use crate::error::Result;

#[derive(Parser)]
#[command(version)]
struct Cli {
    #[arg(long, short, global = true, value_name = "FILE", env = "FOURNISSEUR_CONFIG")]
    config: Option<PathBuf>,
    #[arg(long, global = true, value_name = "FORMAT", env = "FOURNISSEUR_LOG_FORMAT")]
    log_format: Option<logs::Format>,
    #[arg(long, global = true, value_name = "fr|en", value_parser = usage::language_named)]
    language: Option<Language>,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Demo,
    Setup(setup::Args),
    Init(init::Args),
    Serve(serve::Args),
    Sync(sync::Args),
    Check(check::Args),
    Status(status::Args),
    Approve(release::ApproveArgs),
    Mend(mend::Args),
    Diff(diff::Args),
    Rollback(release::RollbackArgs),
    Export(export::Args),
    Push(push::Args),
    Withdraw(withdraw::Args),
    #[command(subcommand)]
    Booking(booking::Command),
    #[command(subcommand)]
    Ticket(ticket::Command),
    School(school::Args),
    #[command(subcommand)]
    Alert(alert::Command),
    Backup(state::Args),
    Restore(state::Args),
    Migrate(state::Args),
    Completions {
        shell: clap_complete::Shell,
    },
    #[command(hide = true)]
    Man {
        folder: PathBuf,
    },
}

/// How a command ended. Of several, the greatest is told.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Done,
    Held,
    Failed,
    /// A person said no.
    Declined,
    /// One of the till's, or of the door's.
    Status(u8),
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(match exit {
            Exit::Done => 0,
            Exit::Failed => 1,
            Exit::Held => 3,
            Exit::Declined => 4,
            Exit::Status(status) => status,
        })
    }
}

pub(crate) fn main() -> ExitCode {
    let cli = match usage::parse() {
        Ok(cli) => cli,
        Err(exit) => return exit,
    };
    let language = cli.language.unwrap_or_else(usage::default_language);
    logs::start(cli.log_format, matches!(cli.command, Command::Serve(_) | Command::Setup(_)));
    let outcome = tokio::runtime::Runtime::new().map_err(Into::into).and_then(|runtime| {
        let outcome = runtime.block_on(run(cli, language));
        // Not waiting: a blocked look at a dead network share may never return.
        runtime.shutdown_background();
        outcome
    });
    let exit = outcome.unwrap_or_else(|error| {
        eprintln!("{}", say!(language, "command_error", cause = error.message()));
        Exit::Failed
    });
    exit.into()
}

async fn run(cli: Cli, language: Language) -> Result<Exit> {
    let mut context = Context::new(cli.config, language);
    let is_of_a_timer = matches!(cli.command, Command::Sync(_) | Command::Push(_));
    let may_alert =
        is_of_a_timer || matches!(cli.command, Command::School(_) | Command::Withdraw(_));
    let exit = match cli.command {
        Command::Demo => demo::run(&mut context).await,
        Command::Init(args) => init::run(args, &mut context).await,
        Command::Setup(args) => setup::run(args, &mut context).await,
        Command::Mend(args) => mend::run(args, &mut context).await,
        Command::Alert(command) => alert::run(command, &mut context).await,
        Command::Backup(args) => state::back_up(args, &mut context).await,
        Command::Restore(args) => state::restore(args, &mut context).await,
        Command::Migrate(args) => state::migrate(args, &mut context).await,
        Command::Completions { shell } => manual::completions(shell, &mut context),
        Command::Man { folder } => manual::man_pages(&folder, language),
        Command::Serve(args) => serve::run(args, &context).await,
        Command::Sync(args) => sync::run(args, &mut context).await,
        Command::Check(args) => check::run(args, &mut context).await,
        Command::Status(args) => status::run(args, &mut context).await,
        Command::Approve(args) => release::approve(args, &mut context).await,
        Command::Diff(args) => diff::run(args, &mut context).await,
        Command::Rollback(args) => release::roll_back(args, &mut context).await,
        Command::Push(args) => push::run(args, &mut context).await,
        Command::Withdraw(args) => withdraw::run(args, &mut context).await,
        Command::Booking(command) => booking::run(command, &mut context).await,
        Command::Ticket(command) => ticket::run(command, &mut context).await,
        Command::School(args) => school::run(args, &mut context).await,
        Command::Export(args) => export::run(args, &mut context).await,
    };
    if may_alert {
        context.send_alerts().await;
    }
    if is_of_a_timer {
        context.send_heartbeat().await;
    }
    context.close().await?;
    exit
}
