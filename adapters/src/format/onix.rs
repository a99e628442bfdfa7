//! ONIX for Books 2.1 and 3, in reference or short tags: one row for each product.

use std::io::Read;
use std::mem;

use crate::fault::{ExportFault, LimitFault};
use crate::findings::Aspect;
use crate::syntax::extend;
use crate::syntax::text::Text;
use crate::syntax::xml::{self, Handler, Tag};
use crate::table::{Columns, Row};
use crate::{Failure, Table, cell};

/// The elements that matter, by their lower-case reference and short names.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Element {
    Product,
    Notification,
    Identifier,
    IdType,
    IdValue,
    Ean,
    Isbn,
    Description,
    Form,
    ContentType,
    Title,
    TitlePart,
    TitleText,
    TitlePrefix,
    Supply,
    Availability,
    OnHand,
    Price,
    PriceType,
    Amount,
    Currency,
    Qualifier,
    Countries,
    Excluded,
    PriceDate,
    DateRole,
    Date,
    From,
    Until,
    DefaultType,
    DefaultCurrency,
    Other,
}

impl Element {
    fn named(name: &str) -> Self {
        match &*name.to_ascii_lowercase() {
            "product" => Self::Product,
            "notificationtype" | "a002" => Self::Notification,
            "productidentifier" => Self::Identifier,
            "productidtype" | "b221" => Self::IdType,
            "idvalue" | "b244" => Self::IdValue,
            "ean13" | "b005" => Self::Ean,
            "isbn" | "b004" => Self::Isbn,
            "descriptivedetail" => Self::Description,
            "productform" | "b012" => Self::Form,
            "primarycontenttype" | "x416" | "productcontenttype" | "b385" => Self::ContentType,
            "titledetail" | "title" => Self::Title,
            "titleelement" => Self::TitlePart,
            "titletext" | "b203" | "titlewithoutprefix" | "b031" => Self::TitleText,
            "titleprefix" | "b030" => Self::TitlePrefix,
            "supplydetail" => Self::Supply,
            "productavailability" | "j396" | "availabilitycode" | "j141" => Self::Availability,
            "onhand" | "j350" => Self::OnHand,
            "price" => Self::Price,
            "pricetype" | "x462" | "pricetypecode" | "j148" => Self::PriceType,
            "priceamount" | "j151" => Self::Amount,
            "currencycode" | "j152" => Self::Currency,
            "pricequalifier" | "j261" => Self::Qualifier,
            "countriesincluded" | "x449" | "countrycode" | "b251" => Self::Countries,
            "countriesexcluded" | "x451" | "countryexcluded" | "j304" => Self::Excluded,
            "pricedate" => Self::PriceDate,
            "pricedaterole" | "x476" => Self::DateRole,
            "date" | "b306" => Self::Date,
            "priceeffectivefrom" | "j161" => Self::From,
            "priceeffectiveuntil" | "j162" => Self::Until,
            "defaultpricetype" | "x310" | "defaultpricetypecode" | "m185" => Self::DefaultType,
            "defaultcurrencycode" | "m186" => Self::DefaultCurrency,
            _ => Self::Other,
        }
    }
}

#[derive(Default)]
struct Product {
    line: u64,
    notification: String,
    /// The best identifier so far, with its rank.
    code: Option<(usize, String)>,
    on_hand: Vec<String>,
    is_available: Option<bool>,
    prices: Vec<Price>,
    description: Description,
}

#[derive(Default)]
struct Description {
    title_prefix: String,
    title: String,
    /// A code of ONIX's list 150.
    form: String,
    is_read_aloud: bool,
}

impl Description {
    /// `path` is from the product, or from what describes it. Series and related products have
    /// titles and forms too, further down.
    fn note(&mut self, path: &[Element], text: String) {
        use Element as E;
        match path {
            [E::Form] => self.form = text,
            [E::ContentType] => self.is_read_aloud |= text == "01",
            _ if !self.title.is_empty() => {}
            [E::Title, .., E::TitlePrefix] => self.title_prefix = text,
            [E::Title, .., E::TitleText] => self.title = text,
            _ => {}
        }
    }

    fn title(&self) -> String {
        let is_joined = self.title_prefix.is_empty() || self.title_prefix.ends_with(['\'', '’']);
        [&*self.title_prefix, &self.title].join(if is_joined { "" } else { " " })
    }

    /// In the vocabulary's words.
    fn kind(&self) -> &'static str {
        match self.form.as_bytes() {
            b"VI" | b"VO" => "DVD",
            b"PI" => "sheet music",
            b"AC" | b"AE" if self.is_read_aloud => "audiobook",
            [b'E', _] | b"AJ" | b"AN" | b"AO" | b"DG" | b"DH" => "download",
            _ => "",
        }
    }
}

#[derive(Clone, Default)]
struct Price {
    kind: String,
    amount: String,
    currency: String,
    qualifier: String,
    /// Whether it names France, if it says anything of countries.
    is_french: Option<bool>,
    /// As `yyyyMMdd`, which sorts as text.
    from: String,
    until: String,
}

impl Price {
    /// How well it serves as a French shelf price; `None` if not at all.
    fn score(&self, today: &str) -> Option<impl Ord + use<>> {
        // 04 is the fixed price with tax, and 02 the recommended one.
        let kind = ["02", "04"].iter().position(|&kind| kind == self.kind)?;
        let is_public = ["", "00", "05"].contains(&&*self.qualifier);
        let is_current = *self.from <= *today && (self.until.is_empty() || *today <= *self.until);
        (self.currency == "EUR" && is_public && is_current && self.is_french != Some(false))
            .then(|| (kind, self.is_french, self.from.clone()))
    }
}

struct Reader<'a, 'b> {
    table: &'a mut Table<'b>,
    today: String,
    path: Vec<Element>,
    text: String,
    defaults: Price,
    product: Product,
    /// The type and the value of the identifier, or of the date, being read.
    pair: (String, String),
    price: Price,
    unpriced: u64,
}

pub(super) fn read(mut text: Text<impl Read>, table: &mut Table<'_>) -> Result<(), Failure> {
    table.findings().detect(Aspect::Format, "ONIX");
    let labels = ["EAN", "OnHand", "availability", "price", "status", "title", "kind"];
    table.name_columns(Columns::named(labels));
    let mut reader = Reader {
        today: table.now().format("%Y%m%d").to_string(),
        table,
        path: Vec::new(),
        text: String::new(),
        defaults: Price::default(),
        product: Product::default(),
        pair: Default::default(),
        price: Price::default(),
        unpriced: 0,
    };
    xml::walk(&mut text, &mut reader)?;
    if reader.unpriced > 0 {
        reader
            .table
            .findings()
            .warn(None, ExportFault::ProductsWithoutFrenchPrice { count: reader.unpriced });
    }
    text.note_encoding(table.findings());
    Ok(())
}

impl Reader<'_, '_> {
    fn identify(&mut self, kind: &str, value: String) {
        // GTIN-13, ISBN-13, ISBN-10, UPC. The others are the sender's own.
        let Some(rank) = ["03", "15", "02", "04"].iter().position(|&known| known == kind) else {
            return;
        };
        if !value.is_empty() && self.product.code.as_ref().is_none_or(|(best, _)| rank < *best) {
            self.product.code = Some((rank, value));
        }
    }

    fn end_product(&mut self) -> Result<(), Failure> {
        let Product { line, notification, code, on_hand, is_available, prices, description } =
            mem::take(&mut self.product);
        let price = shelf_price(&prices, &self.today);
        self.unpriced += u64::from(price.is_none() && !prices.is_empty());

        let on_hand = total_on_hand(on_hand);
        let availability =
            is_available.map_or("", |is| if is { "in stock" } else { "out of stock" });
        // A deletion, or a test record.
        let status =
            if ["05", "88", "89"].contains(&&*notification) { "archived" } else { "active" };
        let (_, code) = code.unwrap_or_default();
        let price = price.unwrap_or_default();
        let (title, kind) = (description.title(), description.kind());
        self.table
            .push(&Row::of(line, [&code, &on_hand, availability, price, status, &title, kind])?)
    }
}

/// The amount of the prices that serve best, if they agree.
fn shelf_price<'a>(prices: &'a [Price], today: &str) -> Option<&'a str> {
    let best = prices.iter().filter_map(|price| price.score(today)).max()?;
    let mut amounts = prices
        .iter()
        .filter(|price| price.score(today).as_ref() == Some(&best))
        .map(|price| &*price.amount);
    let value = |amount: &str| cell::number::amount(amount, None);
    let first = amounts.next()?;
    amounts.all(|other| value(other) == value(first)).then_some(first)
}

/// The sum of the stocks; or, if one is not a number, the first as it is written.
fn total_on_hand(stocks: Vec<String>) -> String {
    let counts: Option<Vec<i32>> = stocks.iter().map(|count| count.parse().ok()).collect();
    match counts.filter(|counts| !counts.is_empty()) {
        Some(counts) => counts.into_iter().map(i64::from).sum::<i64>().to_string(),
        None => stocks.into_iter().next().unwrap_or_default(),
    }
}

impl Handler for Reader<'_, '_> {
    fn start(&mut self, tag: &Tag, line: u64) -> Result<(), Failure> {
        self.text.clear();
        self.path.push(Element::named(tag.name()));
        match self.path[..] {
            [_, Element::Product] => self.product = Product { line, ..Product::default() },
            [.., Element::Price] => self.price = self.defaults.clone(),
            [.., Element::Identifier | Element::PriceDate] => self.pair = Default::default(),
            _ => {}
        }
        Ok(())
    }

    fn text(&mut self, piece: &str) -> Result<(), Failure> {
        if self.path.last() == Some(&Element::Other) {
            Ok(())
        } else {
            extend(&mut self.text, piece)
        }
    }

    fn end(&mut self, _: &str) -> Result<(), Failure> {
        use Element as E;
        /// Far above the hundred that real products have.
        const MOST: usize = 10_000;
        let text = self.text.trim().to_owned();
        let day = |date: &str| date.replace('-', "").chars().take(8).collect::<String>();
        let names_france = text.split_whitespace().any(|country| country == "FR");
        match self.path[..] {
            [_, E::Product] => self.end_product()?,
            [_, E::Product, E::Notification] => self.product.notification = text,
            // Related products and suppliers have identifiers too, further down.
            [_, E::Product, E::Identifier] => {
                let (kind, value) = mem::take(&mut self.pair);
                self.identify(&kind, value);
            }
            [_, E::Product, E::Ean] => self.identify("03", text),
            [_, E::Product, E::Isbn] => self.identify("02", text),
            [.., E::Identifier, E::IdType] | [.., E::PriceDate, E::DateRole] => self.pair.0 = text,
            [.., E::Identifier, E::IdValue] | [.., E::PriceDate, E::Date] => self.pair.1 = text,
            [.., E::Supply, E::Availability] => {
                *self.product.is_available.get_or_insert(false) |=
                    ["20", "21", "IP"].contains(&&*text);
            }
            [.., E::Supply, _, E::OnHand] => self.product.on_hand.push(text),
            [.., E::Supply, E::Price] => self.product.prices.push(mem::take(&mut self.price)),
            [.., E::Price, E::PriceType] => self.price.kind = text,
            [.., E::Price, E::Amount] => {
                self.price.amount = cell::number::typed(&text).into_owned()
            }
            [.., E::Price, E::Currency] => self.price.currency = text,
            [.., E::Price, E::Qualifier] => self.price.qualifier = text,
            [.., E::Price, E::Countries] | [.., E::Price, _, E::Countries] => {
                *self.price.is_french.get_or_insert(false) |= names_france;
            }
            [.., E::Excluded] if names_france => self.price.is_french = Some(false),
            [.., E::Price, E::From] => self.price.from = day(&text),
            [.., E::Price, E::Until] => self.price.until = day(&text),
            [.., E::Price, E::PriceDate] if self.pair.0 == "14" => {
                self.price.from = day(&self.pair.1)
            }
            [.., E::Price, E::PriceDate] if self.pair.0 == "15" => {
                self.price.until = day(&self.pair.1)
            }
            [_, _, E::DefaultType] => self.defaults.kind = text,
            [_, _, E::DefaultCurrency] => self.defaults.currency = text,
            [_, E::Product, E::Description, ref path @ ..] | [_, E::Product, ref path @ ..] => {
                self.product.description.note(path, text);
            }
            _ => {}
        }
        if self.product.prices.len().max(self.product.on_hand.len()) > MOST {
            return Err(LimitFault::TooManyProductPrices { limit: MOST }.into());
        }
        self.text.clear();
        self.path.pop();
        Ok(())
    }
}
