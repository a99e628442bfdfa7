//! Input past each stated limit is refused, and the limit is named.

use adapters::{Transport, limits};

use crate::server::Server;
use crate::support::*;

#[test]
fn file_size() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(limits::FILE_BYTES + 1).unwrap();
    fetch(Transport::File(file.path().into())).fails("its size is past the limit of 2048 MiB");
    let endless = format!("HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n", limits::FILE_BYTES + 1);
    fetch(Transport::Http(Server::replying(vec![endless.into()]).at("/"))).fails("2048 MiB");
}

#[test]
fn expanded_size() {
    read(gzip(vec![b' '; 1 << 20]).repeat(65))
        .fails("its expanded size is past the limit of 64 MiB");
}

#[test]
fn field_length() {
    let long = "x".repeat(limits::FIELD_BYTES + (1 << 20));
    for document in [
        format!("ean;stock\n1;{long}\n"),
        format!("<a><b>{long}</b></a>"),
        format!("[{{\"a\": \"{long}\"}}]"),
    ] {
        read(document).fails("a field or a row is past the limit of 16 MiB");
    }
}

#[test]
fn depth() {
    for opening in ["<a>", "[", "{\"a\":"] {
        read(opening.repeat(100_000)).fails("its nesting is past the limit of 64 levels");
    }
}

#[test]
fn width() {
    read("a;".repeat(limits::COLUMNS + 1) + "\n").fails("the number of columns is past the limit");
    let fields: String = (0..=limits::PATHS).map(|n| format!("<f{n}/>")).collect();
    read(format!("<a>{fields}</a>")).fails("the number of distinct paths is past the limit");
}

#[test]
fn rows() {
    let row = "<t:table-row t:number-rows-repeated='4000000000'><t:table-cell><x:p>a</x:p></t:table-cell></t:table-row>";
    read(crate::workbooks::ods(row)).fails("the number of rows is past the limit");
}
