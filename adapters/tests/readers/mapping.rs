//! The options that real files need.

use adapters::{DecimalMark, Filter};

use crate::support::*;

#[test]
fn drafts_archives_and_used_copies_are_left_out_and_counted() {
    let export = "Handle,Variant Barcode,Variant Inventory Qty,Status,Publié,Condition\n\
                  a,9782000000013,3,active,1,new\nb,9782000000020,1,draft,,\nb,9782000000037,1,,,\n\
                  c,9782000000044,1,,-1,\nd,9782000000013,5,,,used\n";
    let read = read(export);
    assert_eq!(read.clean(), ["9782000000013 x3"]);
    assert_eq!(
        read.report.skipped,
        [("draft or archived".into(), 3), ("second-hand".into(), 1)].into()
    );
    assert_eq!(read_mapped(export, |mapping| mapping.include_drafts = true).clean().len(), 4);
    assert_eq!(
        read_mapped(export, |mapping| mapping.include_second_hand = true).clean(),
        ["9782000000013 x8"]
    );
}

#[test]
fn a_filter_keeps_one_shop() {
    let export = "Magasin;EAN;Stock\nLe Port;9782000000013;3\nGare;9782000000013;1\nGare;oups1;1\n";
    read(export).warns("names several venues");
    let only = |column: &str, value: &str| {
        read_mapped(export, |m| m.filter = Filter(vec![(column.into(), vec![value.into()])]))
    };
    assert_eq!(only("magasin", "LE PORT").clean(), ["9782000000013 x3"]);
    assert_eq!(only("1", "Le Port").report.skipped["filtered out"], 2);
    only("Magasin", "Plage").fails("no row is an article");
    only("Boutique", "Gare").fails("`filter` names \"Boutique\"");
}

#[test]
fn a_price_in_another_currency_is_rejected() {
    read("ean;stock;prix;devise\n9782000000013;3;18,90;EUR\n9791000000039;1;9;CHF\n")
        .rejects(3, "not the euro");
}

#[test]
fn the_decimal_mark_can_be_stated() {
    let export = "ean;stock;prix\n9782000000013;3,000;18,900\n";
    read(export).fails("ambiguous");
    assert_eq!(
        read_mapped(export, |mapping| mapping.decimal = Some(DecimalMark::Comma)).clean(),
        [TWO_BOOKS[0]]
    );
}
