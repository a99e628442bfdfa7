//! One test for each fault that stock files are known to have.
//!
//! Those that need a history or a server are beside it: a file that is still uploading, a
//! sudden drop and a title that vanishes in the tests of the binary, paging in `http`.

use adapters::Ean;

use crate::support::*;

/// Reads rows of `code;quantity;price`, after two good ones so that the file as a whole passes.
fn rows(rows: &str) -> Read {
    read(format!("EAN;Stock;Prix\n9799999999990;1;1\n9799999999990;1;1\n{rows}\n"))
}

#[track_caller]
fn gives(text: &str, expected: &[&str]) {
    let mut lines = rows(text).clean();
    lines.pop();
    assert_eq!(lines, expected);
}

#[test]
fn an_ean_rounded_by_a_spreadsheet() {
    rows("9,782E+12;1;5").rejects(4, "rounded by a spreadsheet");
    let good: String =
        (0..100).map(|n| format!("{};1;5\n", Ean::with_check_digit(978_200_000_000 + n))).collect();
    rows(&(good + &"9,78207E+12;1;5\n".repeat(20)))
        .fails("20 EANs are unreadable")
        .fails("rounded");
}

#[test]
fn a_upc_or_a_lost_leading_zero() {
    gives("036000291452;1;5\n36000291452;1;5", &["0036000291452 x2 5.00"]);
}

#[test]
fn a_gtin_14() {
    gives("09782000000013;1;5", &["9782000000013 x1 5.00"]);
    rows("97820000000130;1;5").rejects(4, "not an EAN");
}

#[test]
fn text_guards_and_hyphens() {
    gives(
        "'9782000000013;1;5\n=\"9782000000013\";1;5\n978-2-00-000001-3;1;5",
        &["9782000000013 x3 5.00"],
    );
}

#[test]
fn an_isbn_10() {
    gives("200000007X;1;5\n000200000007X;1;5", &["9782000000075 x2 5.00"]);
}

#[test]
fn a_979_book_and_a_record() {
    gives(
        "9791000000039;1;5\n3600000000009;1;5",
        &["3600000000009 x1 5.00", "9791000000039 x1 5.00"],
    );
}

#[test]
fn a_barcode_with_an_add_on() {
    gives("978200000001301;1;5\n978200000001351890;1;5", &["9782000000013 x2 5.00"]);
    rows("360000000000901;1;5").rejects(4, "not an EAN");
}

#[test]
fn a_wrong_check_digit() {
    rows("9782000000014;1;5").rejects(4, "check digit");
    assert_eq!(
        read_mapped("ean;stock\n9782000000014;1\n", |m| m.check_digit = false).clean(),
        ["9782000000014 x1"]
    );
}

#[test]
fn negative_stock() {
    gives("9782000000013;-2;5", &["9782000000013 x0 5.00"]);
}

#[test]
fn a_quantity_that_is_a_float_a_word_or_a_range() {
    gives("9782000000013;3.0;5", &["9782000000013 x3 5.00"]);
    rows("9782000000013;100-500;5\n9782000000013;2.5;5")
        .rejects(4, "`quantity_words`")
        .rejects(5, "not a whole number");
}

#[test]
fn one_ean_on_several_rows() {
    gives(
        "9782000000013;1;9\n9782000000013;1;5\n9782000000013;2;5",
        &["9782000000013 x3 5.00", "9782000000013 x1 9.00"],
    );
}

#[test]
fn french_amounts() {
    gives("9782000000013;1;1\u{a0}250,5 €", &["9782000000013 x1 1250.50"]);
    rows("9782000000013;1;1,800").rejects(4, "ambiguous");
}

#[test]
fn a_price_in_cents_or_of_zero() {
    gives(
        "9782000000013;1;1890\n9782000000020;1;0,00",
        &["9782000000013 x1 1890.00", "9782000000020 x1"],
    );
    let scaled = |price, scale: u32| {
        read_mapped(format!("ean;stock;prix\n9782000000013;3;{price}\n"), |m| {
            m.price_scale = scale.try_into().unwrap()
        })
    };
    assert_eq!(
        [scaled("1890", 100).clean(), scaled("00018900", 1000).clean()],
        [[TWO_BOOKS[0]]; 2]
    );
    scaled("18,90", 100).fails("`price_scale` is set");
}

#[test]
fn a_byte_order_mark() {
    assert_eq!(
        read(format!("\u{feff}{}", TWO_BOOKS_CSV.replace("EAN", "\"EAN\""))).clean(),
        TWO_BOOKS
    );
}

#[test]
fn windows_1252_declared_as_utf_8() {
    let xml = b"<?xml version='1.0' encoding='UTF-8'?><a><i ean='9782000000013' quantit\xe9='3' prix='18,90 \x80'/></a>";
    assert_eq!(read(xml).warns("read as windows-1252").clean(), [TWO_BOOKS[0]]);
}

#[test]
fn html_entities_in_xml() {
    let xml = "<a><i><titre>Th&eacute; & caf&#233;</titre><ean>9782000000013</ean><stock>3</stock><prix>18,90&nbsp;&euro;</prix></i></a>";
    assert_eq!(read(xml).clean(), [TWO_BOOKS[0]]);
}

#[test]
fn lines_before_the_header_and_breaks_in_cells() {
    let export = "Stock; au 14/03\n\n\"Titre; long\",EAN,Stock,Prix\n\"a;b;c;\nd;e\",9782000000013,3,18.90\n";
    assert_eq!(read(export).clean(), [TWO_BOOKS[0]]);
}

#[test]
fn an_export_that_stopped_part_way() {
    read(&TWO_BOOKS_CSV[..45]).fails("cut short");
    assert_eq!(read(TWO_BOOKS_CSV.trim_end()).clean(), TWO_BOOKS);
}

#[test]
fn francs_are_never_read_as_euros() {
    let in_francs = |label: &str| format!("EAN;Stock;{label}\n9782000000013;3;150\n");
    for label in ["Prix XPF", "Prix TTC (F CFP)", "PV en francs"] {
        read(in_francs(label)).fails("is in francs CFP");
    }
    read_mapped(in_francs("XPF"), |mapping| mapping.columns.price = position(3))
        .fails("is in francs CFP");
    for cell in ["150 XPF", "150 F CFP", "150FCFP"] {
        read(format!("EAN;Stock;Prix\n9782000000013;3;{cell}\n")).fails("is not the euro");
    }
    read("EAN;Stock;Prix;Devise\n9782000000013;3;150;XPF\n").fails("is not the euro");
    let both = read("EAN;Stock;Prix XPF;Prix EUR\n9782000000013;3;2255;18,90\n");
    assert_eq!(both.clean(), ["9782000000013 x3 18.90"]);
}

#[test]
fn a_long_list_in_disorder_with_each_book_on_several_rows() {
    let mut copies = std::collections::BTreeMap::<_, u64>::new();
    let row = |n: u64| {
        let ean = Ean::with_check_digit(978_200_000_000 + n * 7919 % 20_011);
        *copies.entry(ean).or_default() += n % 5;
        format!("{ean};{};5\n", n % 5)
    };
    let read = read(format!("EAN;Stock;Prix\n{}", String::from_iter((0..50_000).map(row))));
    let expected = copies.iter().map(|(ean, copies)| format!("{ean} x{copies} 5.00"));
    assert!(read.clean().into_iter().eq(expected));
}
