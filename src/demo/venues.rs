//! What the two venues have on their shelves and on their screens, and the files that say so.

use std::fs::File;
use std::io::Write;
use std::net::SocketAddr;
use std::path::Path;

use adapters::{Cents, Ean};
use chrono::{Days, DurationRound, TimeDelta};
use chrono_tz::Europe::Paris;

use crate::clock::Time;
use crate::error::Result;

pub(super) const CONFIG: &str = "fournisseur.toml";

/// Title, author, copies, and price.
const BOOKS: [(&str, &str, u32, Cents); 12] = [
    ("Le Gardien du môle", "Atelier des Marées", 6, Cents(1890)),
    ("Marée basse", "Atelier des Marées", 4, Cents(820)),
    ("Les Petits Crabes, tome 1", "Studio Varech", 9, Cents(730)),
    ("Les Petits Crabes, tome 2", "Studio Varech", 7, Cents(730)),
    ("Les Petits Crabes, tome 3", "Studio Varech", 2, Cents(730)),
    ("Atlas des îles oubliées", "Collectif", 3, Cents(3200)),
    ("Cuisine de l'estran", "Collectif", 5, Cents(2450)),
    ("Un hiver au sémaphore", "Éditions du Quai", 3, Cents(2100)),
    ("Philosophie, terminale", "Collectif", 8, Cents(1290)),
    ("Poèmes d'écume", "Éditions du Quai", 4, Cents(950)),
    ("Le Cœur du cyclone", "Atelier des Marées", 0, Cents(1990)),
    ("Cartes marines anciennes", "Collectif", 1, Cents(34_000)),
];
/// Title, visa, version, room, and hour.
pub(super) const FILMS: [(&str, u32, &str, u8, &str); 3] = [
    ("Le Gardien du môle", 990_001, "VF", 1, "18:00"),
    ("Marée de septembre", 990_002, "VOST", 2, "20:30"),
    ("Les Petits Crabes", 990_003, "VF 3D", 1, "14:30"),
];
const DAYS_PLANNED: usize = 9;

pub(super) struct Addresses<'a> {
    pub(super) service: SocketAddr,
    pub(super) console: SocketAddr,
    pub(super) sandbox: &'a str,
}

pub(super) struct Book {
    pub(super) ean: Ean,
    pub(super) title: &'static str,
    author: &'static str,
    pub(super) copies: u32,
    pub(super) price: Cents,
}

pub(super) fn books() -> impl Iterator<Item = Book> + Clone {
    BOOKS.into_iter().zip(978_200_000_001..).map(|((title, author, copies, price), code)| Book {
        ean: Ean::with_check_digit(code),
        title,
        author,
        copies,
        price,
    })
}

pub(super) fn write(folder: &Path, addresses: &Addresses, now: Time) -> Result<()> {
    let Addresses { service, console, sandbox } = addresses;
    let config = include_str!("fournisseur.toml")
        .replace("{service}", &service.to_string())
        .replace("{console}", &console.to_string())
        .replace("{sandbox}", sandbox);
    let in_days = |days| (now + Days::new(days)).format("%d/%m/%Y").to_string();
    let school =
        include_str!("school.toml").replace("{day}", &in_days(40)).replace("{limit}", &in_days(20));
    let files = [
        (CONFIG, config),
        ("stock.csv", stock()),
        ("programme.csv", programme(now)),
        ("school.toml", school),
    ];
    for (name, text) in files {
        let mut file = File::create(folder.join(name))?;
        file.write_all(text.as_bytes())?;
        file.set_modified(now.into())?;
    }
    Ok(())
}

fn stock() -> String {
    let row = |Book { ean, title, author, copies, price }| {
        format!("{ean};{title};{author};Livre;{copies};{price}\n")
    };
    let film = Ean::with_check_digit(300_000_000_001);
    let film = format!("{film};Le Gardien du môle;;DVD;2;14.99\n");
    ["EAN;Titre;Auteur;Support;Stock;Prix TTC\n".into()]
        .into_iter()
        .chain(books().map(row))
        .chain([film])
        .collect()
}

fn programme(now: Time) -> String {
    let mut rows = vec!["IDSeance;Titre;Visa;Version;Salle;Début;Places restantes\n".to_owned()];
    let mut add = |(title, visa, version, room, _), start: String| {
        let (id, seats) = (rows.len(), 40 + rows.len() * 7 % 50);
        rows.push(format!("{id};{title};{visa};{version};Salle {room};{start};{seats}\n"));
    };
    // Whatever the hour, one is near enough for its tickets to get in.
    let soon = now + TimeDelta::minutes(50);
    let soon = soon.duration_trunc(TimeDelta::minutes(5)).unwrap_or(soon).with_timezone(&Paris);
    add(FILMS[0], soon.to_rfc3339());
    for day in soon.date_naive().iter_days().skip(1).take(DAYS_PLANNED) {
        FILMS.into_iter().for_each(|film| add(film, format!("{day} {}", film.4)));
    }
    rows.concat()
}
