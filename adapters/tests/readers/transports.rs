use std::fs::{self, File};
use std::time::{Duration, SystemTime};

use adapters::{Program, Transport};

use crate::support::*;

#[test]
fn a_pattern_takes_the_newest_finished_file() {
    let folder = tempfile::tempdir().unwrap();
    let pattern = || fetch(Transport::File(folder.path().join("*stock*")));
    pattern().fails("no file matches");
    for (age, name) in
        ["stock-31-01.csv", "STOCK-01-02.csv", ".stock-02-02.csv", "stock-02-02.csv.part"]
            .iter()
            .enumerate()
    {
        fs::write(folder.path().join(name), if age == 1 { TWO_BOOKS_CSV } else { "" }).unwrap();
        let modified = SystemTime::UNIX_EPOCH + Duration::from_secs(age as u64);
        File::open(folder.path().join(name)).unwrap().set_modified(modified).unwrap();
    }
    assert_eq!(pattern().clean(), TWO_BOOKS);
}

#[test]
fn archives_are_opened_whatever_their_name() {
    let csv = TWO_BOOKS_CSV.as_bytes();
    let from_a_mac = zip(&[
        ("export/stock.csv", csv),
        ("__MACOSX/export/._stock.csv", b"x"),
        (".DS_Store", b"x"),
    ]);
    for archive in [gzip(csv), gzip(&from_a_mac), from_a_mac] {
        assert_eq!(read(&archive).clean(), TWO_BOOKS);
        read(&archive[..archive.len() - 5]).fails("cut short");
    }
    let two = zip(&[("stock-14.csv", csv), ("clients.csv", b"x")]);
    read(&two).fails("\"stock-14.csv\", \"clients.csv\"").fails("`entry`");
    assert_eq!(read_as(&two, |options| options.entry = Some("stock-*".into())).clean(), TWO_BOOKS);
    read(gzip(gzip(gzip(csv)))).fails("compressed several times");
}

#[test]
fn a_command_must_succeed_for_its_output_to_count() {
    let run = |program: &str, arguments: &[&str]| {
        let arguments = arguments.iter().map(|&argument| argument.into()).collect();
        fetch(Transport::Program(Program { program: program.into(), arguments, folder: "".into() }))
    };
    assert_eq!(run("printf", &[TWO_BOOKS_CSV]).clean(), TWO_BOOKS);
    let script = format!("printf '{TWO_BOOKS_CSV}'; echo \"refused: $0\" >&2; exit 3");
    run("sh", &["-c", &script, "--password=hunter2"])
        .fails("exit status: 3, saying \"refused: --password=…\"");
    run("./absent; true", &[]).fails("cannot be started");
}

#[test]
fn the_place_des_libraires_file_is_in_cents() {
    let whole = "EXTRACTION STOCK DU 31/12/2030\r\n0077000200000001000030000001890\r\n0077979100000003900120000000750";
    assert_eq!(read(whole).clean(), TWO_BOOKS);
    assert_eq!(read(whole.replace("\n0077", "\n123456")).clean(), TWO_BOOKS);
    read(&whole[..whole.len() - 2]).fails("line 3: the file looks cut short");
    let odd =
        read(format!("{whole}\n007797820000000200010000001890\n0077978200000002000-20000001890\n"));
    assert_eq!(odd.rejects(4, "30 characters").lines()[1], "9782000000020 x0 18.90");
}
