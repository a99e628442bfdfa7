//! The man pages and the shells' completions, from the same definitions as `--help`.

use std::path::Path;

use anyhow::{Context as _, Result};
use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, Context, Exit};

pub(super) fn completions(shell: Shell, context: &mut Context) -> Result<Exit> {
    clap_complete::generate(shell, &mut Cli::command(), "fournisseur", &mut context.out);
    Ok(Exit::Done)
}

pub(super) fn man_pages(folder: &Path) -> Result<Exit> {
    std::fs::create_dir_all(folder)
        .and_then(|()| clap_mangen::generate_to(Cli::command(), folder))
        .with_context(|| format!("{} cannot be written to", folder.display()))?;
    Ok(Exit::Done)
}
