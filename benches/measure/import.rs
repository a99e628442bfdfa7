//! How long a first `sync` takes, and in how much memory.

use anyhow::Result;

use crate::bench::{BINARY, Bench, books, report};

pub(crate) fn csv(bench: &Bench) -> Result<()> {
    let size = bench.write_csv("stock.csv", books(1_000_000))?;
    bench.configure("stocks.path = 'stock.csv'")?;
    let table =
        "CREATE TABLE stock (ean TEXT PRIMARY KEY, title TEXT, quantity INTEGER, price REAL)";
    let import = ".import --skip 1 stock.csv stock";
    let sqlite =
        bench.afresh(&["sqlite3", "state/db", table, ".mode csv", ".separator ;", import])?;
    let ours = bench.afresh(&[BINARY, "sync"])?;
    report(format!("sqlite3 .import, 1,000,000 rows ({size} MB)"), sqlite);
    report("first sync", format!("{ours}: {:.1} times as fast", sqlite.seconds / ours.seconds));

    bench.write_csv("stock.csv", books(1_001_000).skip(1000))?;
    report("next sync, 2,000 changes", bench.run(&[BINARY, "sync"])?);
    Ok(())
}
