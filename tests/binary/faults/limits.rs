//! Input past each limit of a source, given to a process that may take 256 MiB.

use std::io::Write;

use adapters::limits;

use crate::support::*;

#[track_caller]
fn refuses(site: &Site, arguments: &str, words: &str) {
    let capped = format!("ulimit -d 262144 && exec \"$0\" check export {arguments}");
    Run::of(site.through(&["sh", "-c", &capped])).exits(1).says(words);
}

#[test]
fn documents_past_a_limit_are_refused_under_a_memory_cap() {
    let site = Site::empty();
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packed.write_all(&[b' '; 1 << 20]).unwrap();
    let fields: String = (0..100_000).map(|n| format!("<f{n}/>")).collect();
    for (document, words) in [
        (packed.finish().unwrap().repeat(4000), "expanded size is past the limit"),
        ("<a>".repeat(1_000_000).into(), "nesting is past the limit"),
        ("[".repeat(1_000_000).into(), "nesting is past the limit"),
        (("a;".repeat(1_000_000) + "\n").into(), "columns is past the limit"),
        (format!("<a>{fields}</a>").into(), "paths is past the limit"),
    ] {
        site.write("export", document);
        refuses(&site, "", words);
    }

    let file = std::fs::File::options().write(true).open(site.path("export")).unwrap();
    file.set_len(limits::FILE_BYTES + 1).unwrap();
    refuses(&site, "", "size is past the limit");
}

#[test]
fn a_field_larger_than_the_memory_is_refused() {
    let site = Site::empty();
    for opening in ["ean;stock\n1;\"", "<a><b>", "[{\"a\": \""] {
        let mut file = std::fs::File::create(site.path("export")).unwrap();
        file.write_all((opening.to_owned() + &"x".repeat(1 << 20)).as_bytes()).unwrap();
        (0..300).for_each(|_| file.write_all(&[b'x'; 1 << 20]).unwrap());
        refuses(&site, "", "a field or a row is past the limit");
    }
}

#[test]
fn programmes_past_a_limit_are_too() {
    let site = Site::empty();
    let tariffs: Vec<_> = (0..=limits::TARIFFS).map(|n| format!("{n} €")).collect();
    let calendar = "BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:1\nSUMMARY:A\nDTSTART:20310320T180000Z\n\
        RRULE:FREQ=MINUTELY;COUNT=100000000\nEND:VEVENT\nEND:VCALENDAR\n";
    for document in [
        format!("Titre;Date\n{};20/03/2031 18h\n", "é".repeat(limits::NAME_BYTES)),
        format!("Titre;Date;Description\nA;20/03/2031 18h;{}\n", "<p>".repeat(1_000_000)),
        format!("Titre;Date;Prix\nA;20/03/2031 18h;{}\n", tariffs.join(" / ")),
        calendar.into(),
    ] {
        site.write("export", document);
        refuses(&site, "--events --category movie_screening", "limit");
    }
}
