//! How long a first `sync` takes, and in how much memory.

use anyhow::{Context, Result};

use crate::bench::{BINARY, Bench, Book, books, report};

pub(crate) fn csv(bench: &Bench) -> Result<()> {
    let size = bench.write_csv("stock.csv", books(1_000_000))?;
    bench.configure("stocks.path = 'stock.csv'")?;
    let load = "CREATE TABLE stock AS SELECT * FROM read_csv('stock.csv') ORDER BY 1";
    let [duckdb, ours] = bench.afresh([&["duckdb", "state/db", load], &[BINARY, "sync"]])?;
    report(format!("DuckDB, 1,000,000 rows ({size} MB)"), duckdb);
    report("first sync", format!("{ours}: {:.2} times as long", ours.seconds / duckdb.seconds));

    bench.write_csv("stock.csv", books(1_001_000).skip(1000))?;
    report("next sync, 2,000 changes", bench.run(&[BINARY, "sync"])?);
    Ok(())
}

pub(crate) fn xml(bench: &Bench) -> Result<()> {
    bench.write_csv("stock.csv", books(1_000_000))?;
    bench.configure("stocks.path = 'stock.csv'")?;
    std::fs::rename(bench.path("fournisseur.toml"), bench.path("csv.toml"))?;
    let record = |Book { ean, title, quantity, price }| {
        format!(
            "<article ean=\"{ean}\"><titre>{title}</titre><stock>{quantity}</stock><prix>{price}</prix></article>"
        )
    };
    let size =
        bench.write("stock.xml", "<articles>", books(1_000_000).map(record), "</articles>")?;
    bench.configure("stocks.path = 'stock.xml'")?;
    let [csv, xml] =
        bench.afresh([&[BINARY, "sync", "--config", "csv.toml"], &[BINARY, "sync"]])?;
    let ratio = xml.seconds / csv.seconds;
    report(format!("1,000,000 records ({size} MB)"), format!("{xml}: {ratio:.1} times the CSV's"));
    Ok(())
}

/// Two sizes, to show that time is linear.
const SIZES: [u64; 2] = [250_000, 1_000_000];

pub(crate) fn postgres(bench: &Bench) -> Result<()> {
    let url = std::env::var("TEST_POSTGRES").context("run this under scripts/with-services")?
        + "/postgres";
    bench.configure(&format!("stocks = {{ url = '{url}', query = 'SELECT * FROM bench' }}"))?;
    for count in SIZES {
        bench.write_csv("stock.csv", books(count))?;
        let create = "DROP TABLE IF EXISTS bench; CREATE TABLE bench (ean bigint, titre text, stock integer, prix numeric(8, 2))";
        bench.run(&[
            "psql",
            &url,
            "-c",
            create,
            "-c",
            "\\copy bench FROM stock.csv CSV HEADER DELIMITER ';'",
        ])?;
        report(format!("{count} rows"), bench.first_sync()?);
    }
    Ok(())
}

pub(crate) fn events(bench: &Bench) -> Result<()> {
    bench.write_csv("stock.csv", books(1_000_000))?;
    bench.configure("stocks.path = 'stock.csv'")?;
    std::fs::rename(bench.path("fournisseur.toml"), bench.path("stock.toml"))?;

    let showing = |n: u64| {
        let (film, slot) = (n % 2000, n / 2000);
        let synopsis =
            "Un gardien de phare voit passer, chaque nuit, le même bateau sans équipage. "
                .repeat(3);
        let when = format!("{:02}/03/2038;{}h30", 1 + slot / 2, 14 + slot % 2 * 6);
        format!(
            "Film de démonstration n° {film};{when};1h45;Salle {};7,50;120;{synopsis};https://example.org/{film}.jpg",
            n % 9
        )
    };
    let header = "Titre;Date;Heure;Durée;Salle;Prix;Places;Synopsis;Affiche";
    let size = bench.write("programme.csv", header, (0..100_000).map(showing), "")?;
    bench.configure("events = { path = 'programme.csv', category = 'movie_screening' }")?;
    let [stock, showings] =
        bench.afresh([&[BINARY, "sync", "--config", "stock.toml"], &[BINARY, "sync"]])?;
    report("1,000,000 stock rows", stock);
    report(format!("100,000 showings of 2,000 films ({size} MB)"), showings);
    Ok(())
}

pub(crate) fn scale(bench: &Bench) -> Result<()> {
    bench.configure("stocks.path = 'stock.csv'")?;
    for count in [1_000_000, 10_000_000] {
        bench.write_csv("stock.csv", books(count))?;
        report(format!("{count} rows"), bench.first_sync()?);
    }
    Ok(())
}
