use adapters::SheetRef;
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, Worksheet};

use crate::support::*;

fn stock_sheet(name: &str, copies: u32) -> Worksheet {
    let mut sheet = Worksheet::new();
    sheet.set_name(name).unwrap().write(0, 1, "Inventaire").unwrap();
    sheet.write_row(2, 1, ["EAN", "Stock", "Prix", "Valable jusqu'au"]).unwrap();
    sheet.write_row(3, 1, [9_782_000_000_013.0, copies.into(), 17.91 * 1.055]).unwrap();
    sheet
        .write_row(4, 1, [9_791_000_000_039.0, 12.0, 7.5])
        .unwrap()
        .write(4, 9, "à vérifier")
        .unwrap();
    let date = ExcelDateTime::from_ymd(2038, 3, 14).unwrap();
    sheet.write_with_format(4, 4, &date, &Format::new().set_num_format("mm/dd/yy")).unwrap();
    sheet
}

pub(crate) fn xlsx(sheets: impl IntoIterator<Item = Worksheet>) -> Vec<u8> {
    let mut workbook = Workbook::new();
    sheets.into_iter().for_each(|sheet| workbook.push_worksheet(sheet));
    workbook.save_to_buffer().unwrap()
}

pub(crate) fn two_books_xlsx() -> Vec<u8> {
    xlsx([stock_sheet("Stock", 3)])
}

pub(crate) const TWO_BOOKS_XLS: &[u8] = include_bytes!("../fixtures/two-books.xls");

#[test]
fn numbers_and_dates_are_read_as_stored_not_as_shown() {
    let read = read(two_books_xlsx());
    assert_eq!(read.clean(), TWO_BOOKS);
    assert_eq!(read.outcome.unwrap()[1].valid_until, "2038-03-14T22:59:59.999Z".parse().ok());
    assert_eq!(crate::support::read(TWO_BOOKS_XLS).clean(), TWO_BOOKS);
}

#[test]
fn the_sheet_is_found_or_asked_for() {
    let mut notes = Worksheet::new();
    notes.write(0, 0, "Lisez-moi").unwrap();
    let mut hidden = stock_sheet("Ancien", 9);
    hidden.set_hidden(true);
    assert_eq!(read(xlsx([notes, hidden, stock_sheet("Stock", 3)])).clean(), TWO_BOOKS);

    let two = xlsx([stock_sheet("Février", 9), stock_sheet("Mars", 3)]);
    read(&two).fails("\"Février\", \"Mars\" could each be the one");
    for sheet in [SheetRef::Name("mars".into()), SheetRef::Position(2.try_into().unwrap())] {
        assert_eq!(read_as(&two, |options| options.sheet = Some(sheet)).clean(), TWO_BOOKS);
    }
    read_as(&two, |options| options.sheet = Some(SheetRef::Name("Avril".into())))
        .fails("none of the sheets");
}

pub(crate) fn ods(rows: &str) -> Vec<u8> {
    let content = format!(
        "<o:document-content xmlns:o='o' xmlns:t='t' xmlns:x='x'><o:body><o:spreadsheet><t:table t:name='Notes'/>
         <t:table t:name='Stock'>{rows}</t:table></o:spreadsheet></o:body></o:document-content>"
    );
    zip(&[
        ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"),
        ("content.xml", content.as_bytes()),
    ])
}

#[test]
fn ods_repeats_are_followed_without_building_the_grid() {
    let text = |text| {
        format!(
            "<t:table-cell><o:annotation><x:p>note</x:p></o:annotation><x:p>{text}</x:p></t:table-cell>"
        )
    };
    let number = |value| {
        format!(
            "<t:table-cell o:value-type='float' o:value='{value}'><x:p>9,78E+12</x:p></t:table-cell>"
        )
    };
    let gap = "<t:table-cell t:number-columns-repeated='2'/>";
    let row = |repeats, cells: [String; 3]| {
        format!(
            "<t:table-row t:number-rows-repeated='{repeats}'>{gap}{}<t:table-cell t:number-columns-repeated='16000'/></t:table-row>",
            cells.concat()
        )
    };
    let rows = [
        row(1, ["EAN", "<x:span>St</x:span>ock", "Prix"].map(text)),
        row(3, ["9782000000013", "1", "18.9"].map(number)),
        row(1_000_000, Default::default()),
        row(1, ["9791000000039", "12", "7.500"].map(number)),
        row(1, ["12", "1", "1"].map(number)),
    ];
    assert_eq!(read(ods(&rows.concat())).rejects(1_000_006, "not an EAN").lines(), TWO_BOOKS);
}

#[test]
fn a_cut_workbook_fails() {
    let whole = two_books_xlsx();
    read(&whole[..whole.len() / 2]).fails("cut short");
    read(&TWO_BOOKS_XLS[..1500]).fails("damaged");
}
