//! XML and JSON.

use adapters::ColumnRef;

use crate::support::*;

/// Fills a record's template for each of the two books, inside `around`.
fn document(around: &str, record: &str, between: &str) -> String {
    let books = [("9782000000013", "3", "18.90"), ("9791000000039", "12", "7.50")];
    let records = books.map(|(e, q, p)| record.replace("$E", e).replace("$Q", q).replace("$P", p));
    around.replace("$RECORDS", &records.join(between))
}

#[test]
fn the_record_is_found_in_xml_of_any_shape() {
    for (around, record) in [
        (
            "<stock>$RECORDS</stock>",
            "<livre><EAN>$E</EAN><Qté> $Q </Qté><prix><![CDATA[$P]]></prix></livre>",
        ),
        ("<s:a xmlns:s='urn:x'><s:l>$RECORDS</s:l></s:a>", "<s:i s:ean='$E' qty='$Q' price='$P'/>"),
        (
            "<a><quantity>2</quantity><status>0</status>$RECORDS<total>15</total></a>",
            "<i><isbn>$E</isbn><stock><quantity>$Q</quantity></stock><price><amount>$P</amount><currency>EUR</currency></price></i>",
        ),
        (
            "<a>$RECORDS</a>",
            "<i><ean>$E</ean><stock>$Q</stock><prix type='HT'>1</prix><prix type='TTC' devise='EUR'>$P</prix><achat><prix>2</prix></achat></i>",
        ),
        (
            "<resultset>$RECORDS</resultset>",
            "<row><field name='ean'>$E</field><field name='stock'>$Q</field><field name='prix'>$P</field></row>",
        ),
        (
            "<a>$RECORDS</a>",
            "<i><offer><qty>$Q</qty><price>$P</price></offer><offer><qty>0</qty><price>$P</price></offer><ean>$E</ean></i>",
        ),
        (
            "<a>$RECORDS</a>",
            "<i><ean>$E</ean><stock>$Q</stock><prix>$P</prix><also><ean>9782000000020</ean><stock>1</stock></also><also><ean>9782000000037</ean></also></i>",
        ),
    ] {
        assert_eq!(read(document(around, record, "\n")).clean(), TWO_BOOKS, "{record}");
    }
    assert_eq!(
        read("<a><i><ean>9782000000013</ean><stock>3</stock><prix>18.9</prix></i></a>").clean(),
        [TWO_BOOKS[0]]
    );
}

#[test]
fn the_record_is_found_in_json_of_any_shape() {
    let flat = r#"{"ean": $E, "quantity": $Q, "price": $P0}"#;
    for (around, record, between) in [
        ("[$RECORDS]", flat, ","),
        ("[$RECORDS]", r#"{"ean": $E, "quantity": $Qe0, "price": $PE+00}"#, ","),
        ("$RECORDS\n", flat, "\n\n"),
        (
            r#"{"status": 0, "data": {"items": [$RECORDS]}, "tags": [{"id": 1}, {"id": 2}, {"id": 3}]}"#,
            flat,
            ",",
        ),
        ("{$RECORDS}", r#""$E": {"stock": $Q, "prix": "$P €"}"#, ","),
        (
            r#"{"products": [$RECORDS, {"variants": [{"barcode": "9782000000020", "inventory_quantity": 1}], "status": "draft"}]}"#,
            r#"{"variants": [{"barcode": "$E", "inventory_quantity": $Q, "price": "$P"}], "status": "active"}"#,
            ",",
        ),
    ] {
        assert_eq!(read(document(around, record, between)).clean(), TWO_BOOKS, "{record}");
    }
}

#[test]
fn paths_can_be_configured_and_are_asked_for_when_in_doubt() {
    let list = document("$RECORDS", "<i><c><x>$E</x></c><stock>$Q</stock><p v='$P'/></i>", "");
    let both = format!("<a><shop>{list}</shop><orders>{list}</orders></a>");
    read(&both).fails("\"a/shop/i\" and \"a/orders/i\" could each be the record");
    read_as(&both, |options| options.record = Some("item".into()))
        .fails("no element has that path");

    let options = adapters::FormatOptions { record: Some("shop/i".into()), ..Default::default() };
    let mut mapping = adapters::StockMapping::default();
    (mapping.columns.ean, mapping.columns.price) =
        (ColumnRef::Name("c/x".into()), ColumnRef::Name("p/@v".into()));
    assert_eq!(read_with(&both, options, &mapping).clean(), TWO_BOOKS);
}

#[test]
fn a_field_that_first_shows_late_is_not_missed() {
    let new = "<i><ean>9782000000013</ean><stock>1</stock></i>\n".repeat(3000);
    let late = read(format!(
        "<a>\n{new}<i><ean>9782000000013</ean><stock>9</stock><condition>used</condition></i>\n<i><ean>12</ean></i></a>"
    ));
    assert_eq!(late.rejects(3003, "not an EAN").lines(), ["9782000000013 x3000"]);
}

#[test]
fn a_google_merchant_feed_needs_its_words_given_a_value() {
    let item = |gtin: &str, price: &str, more: &str| {
        format!("<item><g:id>7</g:id><title>T</title>{gtin}<g:price>{price}</g:price>{more}</item>")
    };
    let (on, off) = (
        "<g:availability>in_stock</g:availability>",
        "<g:availability>out of stock</g:availability>",
    );
    let items = [
        item(
            "<g:gtin>9782000000013</g:gtin>",
            "18.90 EUR",
            &format!("{on}<g:shipping><g:price>3.00 EUR</g:price></g:shipping>"),
        ),
        item("<g:gtin>9791000000039</g:gtin>", "7.50 EUR", off),
        item("", "2.00 EUR", on),
    ];
    let feed = format!(
        "<rss xmlns:g='http://base.google.com/ns/1.0'><channel><title>Shop</title>{}</channel></rss>",
        items.concat()
    );
    read(&feed).fails("`quantity_words");
    let expected = ["9782000000013 x2 18.90", "9791000000039 x0 7.50"];
    let words = [("In stock".into(), 2), ("out_of_stock".into(), 0)];
    assert_eq!(
        read_mapped(&feed, |mapping| mapping.quantity_words = words.into()).clean(),
        expected
    );
    assert_eq!(read_mapped(&feed, |mapping| mapping.fixed_quantity = Some(2)).clean(), expected);
}

#[test]
fn xml_is_read_in_its_real_encoding_whatever_it_declares() {
    let xml = |label| {
        document(
            &format!("<?xml version='1.0' encoding='{label}'?><a>$RECORDS</a>"),
            "<i><ean>$E</ean><quantité>$Q</quantité><prix>$P€</prix></i>",
            "",
        )
    };
    let utf16: Vec<u8> = xml("UTF-16").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin9 = encoding_rs::ISO_8859_15.encode(&xml("ISO-8859-15")).0.into_owned();
    for file in [utf16, latin9, xml("ISO-8859-1").into(), xml("UTF-16").into()] {
        assert_eq!(read(file).clean(), TWO_BOOKS);
    }
}

#[test]
fn no_entity_of_the_document_is_expanded_or_fetched() {
    let server = crate::server::Server::replying(vec![crate::server::ok("5")]);
    let url = &server.url;
    let xml = format!(
        "<!DOCTYPE a SYSTEM '{url}/a.dtd' [<!ENTITY n SYSTEM '{url}/n'>]><a><i><ean>9782000000013</ean><stock>&n;</stock></i></a>"
    );
    read(xml).fails("the quantity \"&n;\"");
    assert_eq!(server.requests(), [""; 0]);
}

#[test]
fn a_document_cut_anywhere_fails() {
    let xml = document(
        "<?xml version='1.0'?><a>$RECORDS</a>",
        "<i ean='$E'><stock>$Q</stock><!-- n --></i>",
        "\n",
    );
    let json = document(r#"{"items": [$RECORDS]}"#, r#"{"ean": "$E", "stock": $Q}"#, ",\n");
    for whole in [xml, json] {
        assert_eq!(read(&whole).clean().len(), 2);
        for length in 1..whole.len() {
            read(&whole[..length]).fails("cut short");
        }
        read(whole + "Fatal error: out of memory").fails("line 2");
    }
}
