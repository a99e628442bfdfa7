use crate::support::*;

fn price(kind: &str, amount: &str, currency: &str, more: &str) -> String {
    format!(
        "<Price><PriceType>{kind}</PriceType><PriceAmount>{amount}</PriceAmount><CurrencyCode>{currency}</CurrencyCode>{more}</Price>"
    )
}

fn identifier(kind: &str, value: &str) -> String {
    format!(
        "<ProductIdentifier><ProductIDType>{kind}</ProductIDType><IDValue>{value}</IDValue></ProductIdentifier>"
    )
}

#[test]
fn onix_3_gives_the_products_own_ean_and_its_french_price_with_tax() {
    let country =
        |code| format!("<Territory><CountriesIncluded>{code}</CountriesIncluded></Territory>");
    let from = |date| {
        format!("<PriceDate><PriceDateRole>14</PriceDateRole><Date>{date}</Date></PriceDate>")
    };
    let prices = [
        price("03", "17.91", "EUR", ""),
        price("04", "25", "CHF", ""),
        price("04", "19.90", "EUR", &country("DE AT")),
        price("02", "21", "EUR", ""),
        price("04", "18.900", "EUR", &country("BE FR")),
        price("04", "22", "EUR", &(country("FR") + &from("20320101"))),
        price("04", "40", "EUR", &(country("FR") + "<PriceQualifier>06</PriceQualifier>")),
    ];
    let onix = format!(
        "<ONIXMessage release='3.0' xmlns='http://ns.editeur.org/onix/3.0/reference'>
         <Product><RecordReference>9782000000020</RecordReference>{}{}
           <RelatedMaterial><RelatedProduct>{}</RelatedProduct></RelatedMaterial>
           <ProductSupply><SupplyDetail><Supplier><SupplierIdentifier><IDValue>3010000000002</IDValue></SupplierIdentifier></Supplier>
           <Stock><OnHand>1</OnHand><OnOrder>50</OnOrder></Stock><Stock><OnHand>2</OnHand></Stock>{}</SupplyDetail></ProductSupply></Product>
         <Product><NotificationType>05</NotificationType>{}</Product></ONIXMessage>",
        identifier("01", "9782000000037"),
        identifier("15", "9782000000013"),
        identifier("03", "9782000000044"),
        prices.concat(),
        identifier("03", "9782000000051"),
    );
    assert_eq!(read(onix).clean(), [TWO_BOOKS[0]]);
}

#[test]
fn onix_2_in_short_tags_takes_its_defaults_from_the_header() {
    let onix = |header: &str| {
        format!(
            "<!DOCTYPE ONIXMessage SYSTEM 'onix-international.dtd'><ONIXmessage><header>{header}</header>
             <product><b004>2000000010</b004><supplydetail><j141>IP</j141><stock><j350>&lt;100</j350></stock><price><j151>18.90</j151></price></supplydetail></product>
             <product><b005>9791000000039</b005><supplydetail><j396>31</j396><stock><j350>No Stock</j350></stock><price><j151>7.50</j151></price></supplydetail></product>
             </ONIXmessage>"
        )
    };
    let in_euros = onix("<m185>02</m185><m186>EUR</m186>");
    read(&in_euros).fails("the quantity \"<100\" is not a whole number");
    let words = [("<100".into(), 3), ("No Stock".into(), 0)];
    let expected = [TWO_BOOKS[0], "9791000000039 x0 7.50"];
    assert_eq!(
        read_mapped(&in_euros, |mapping| mapping.quantity_words = words.into()).clean(),
        expected
    );

    let no_currency =
        read_mapped(onix("<m185>02</m185>"), |mapping| mapping.fixed_quantity = Some(1));
    assert_eq!(
        no_currency.warns("no single one in euros").clean(),
        ["9782000000013 x1", "9791000000039 x0"]
    );
}
