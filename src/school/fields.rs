//! Each field of an offer: its name in the API, and how its text is read. Pure.

use adapters::{fold, plain};
use chrono::SubsecRound;
use chrono_tz::Tz;
use serde_json::{Value, json};

/// A fault completes a sentence about its field, and ends with its mend.
type Read = Result<Value, String>;

#[derive(Clone, Copy)]
pub(super) enum Form {
    Text(usize),
    Count(u32),
    /// Kept in cents.
    Euros,
    Flag,
    Minutes,
    Instant,
    /// An instant, or a whole day.
    Deadline,
    Email,
    Phone,
    Uai,
    Emails,
    Formats,
    Levels,
    /// Names or numbers, which only pass Culture's lists can check.
    Names,
    Fees,
    Location,
    OfferVenue,
}

pub(super) const ACCESSIBILITY: [&str; 4] = [
    "audioDisabilityCompliant",
    "mentalDisabilityCompliant",
    "motorDisabilityCompliant",
    "visualDisabilityCompliant",
];

pub(super) const FIELDS: [(&str, Form); 32] = [
    ("id", Form::Text(100)),
    ("venueId", Form::Text(20)),
    ("name", Form::Text(110)),
    ("description", Form::Text(1500)),
    ("formats", Form::Formats),
    ("domains", Form::Names),
    ("students", Form::Levels),
    ("bookingEmails", Form::Emails),
    ("contactEmail", Form::Email),
    ("contactPhone", Form::Phone),
    ("location", Form::Location),
    ("offerVenue", Form::OfferVenue),
    ("educationalInstitution", Form::Uai),
    ("educationalInstitutionId", Form::Count(1_000_000)),
    ("startDatetime", Form::Instant),
    ("endDatetime", Form::Instant),
    ("bookingLimitDatetime", Form::Deadline),
    ("numberOfTickets", Form::Count(3000)),
    ("numberOfTeachers", Form::Count(50)),
    ("servicePrice", Form::Euros),
    ("additionalFees", Form::Fees),
    ("additionalDetails", Form::Text(1000)),
    ("totalPrice", Form::Euros),
    ("educationalPriceDetail", Form::Text(1000)),
    ("durationMinutes", Form::Minutes),
    ("nationalProgramId", Form::Text(200)),
    (ACCESSIBILITY[0], Form::Flag),
    (ACCESSIBILITY[1], Form::Flag),
    (ACCESSIBILITY[2], Form::Flag),
    (ACCESSIBILITY[3], Form::Flag),
    ("imageFile", Form::Text(2000)),
    ("imageCredit", Form::Text(255)),
];

#[rustfmt::skip]
const FORMATS: [&str; 8] = [
    "Atelier de pratique", "Concert", "Conférence, rencontre", "Festival, salon, congrès", "Projection audiovisuelle",
    "Représentation", "Visite guidée", "Visite libre",
];

const LEVELS: [(&str, &str); 12] = [
    ("COLLEGE6", "Collège - 6e"),
    ("COLLEGE5", "Collège - 5e"),
    ("COLLEGE4", "Collège - 4e"),
    ("COLLEGE3", "Collège - 3e"),
    ("GENERAL2", "Lycée - Seconde"),
    ("GENERAL1", "Lycée - Première"),
    ("GENERAL0", "Lycée - Terminale"),
    ("CAP1", "CAP - 1re année"),
    ("CAP2", "CAP - 2e année"),
    ("ECOLES_MARSEILLE_MATERNELLE", "Écoles Marseille - Maternelle"),
    ("ECOLES_MARSEILLE_CP_CE1_CE2", "Écoles Marseille - CP, CE1, CE2"),
    ("ECOLES_MARSEILLE_CM1_CM2", "Écoles Marseille - CM1, CM2"),
];

const FEES: [&str; 8] = [
    "ACCOMMODATION",
    "TRAVEL",
    "MEAL",
    "CONSUMABLE_ITEMS",
    "COPYRIGHT",
    "BROADCASTING",
    "APPLICATION_FEE",
    "MANAGEMENT_FEE",
];

impl Form {
    pub(super) fn read(self, value: &Value, zone: Tz) -> Read {
        let each = |read: &dyn Fn(&str) -> Result<Vec<Value>, String>| -> Read {
            let all = items(value)
                .into_iter()
                .map(|item| read(item).map_err(|why| format!("{item:?} {why}")))
                .collect::<Result<Vec<_>, _>>()?;
            Some(sorted(all.concat()))
                .filter(|all| all != &json!([]))
                .ok_or("it is empty. Give at least one".into())
        };
        match self {
            Self::Emails => each(&|item| item.split(',').map(email).collect()),
            Self::Formats => each(&|item| choose(item, &FORMATS.map(|name| (name.into(), name)))),
            Self::Levels => each(&|item| {
                choose(&item.replace("ème", "e"), &LEVELS.map(|(id, name)| (id.into(), name)))
            }),
            Self::Names => each(&|item| Ok(vec![item.into()])),
            Self::Fees => fees(value),
            Self::Location => location(value),
            Self::OfferVenue => offer_venue(value),
            _ => {
                let text =
                    value.as_str().ok_or("it must be one value, not a list or a table")?.trim();
                self.read_one(text, zone)
                    .map_err(|why| format!("{:?} {why}", text.chars().take(40).collect::<String>()))
            }
        }
    }

    fn read_one(self, text: &str, zone: Tz) -> Read {
        let instant =
            |may_be_a_day| Ok(json!(plain::instant(text, zone, may_be_a_day)?.trunc_subsecs(0)));
        match self {
            Self::Text(most) if text.chars().count() > most => Err(format!("is over {most} characters long. Shorten it")),
            Self::Count(most) => plain::count(text).and_then(|count| (count <= most).then_some(count.into()).ok_or(format!("is above {most}. Lower it"))),
            Self::Euros => Ok(json!(plain::amount(text)?)),
            Self::Flag => Ok(plain::flag(text)?.into()),
            Self::Minutes => Ok(plain::minutes(text)?.into()),
            Self::Instant => instant(false),
            Self::Deadline => instant(true),
            Self::Email => email(text),
            Self::Phone => phone(text),
            Self::Uai => match format!("{:0>8}", text.to_uppercase()) {
                uai if matches!(uai.as_bytes(), [digits @ .., b'A'..=b'Z'] if digits.len() == 7 && digits.iter().all(u8::is_ascii_digit)) => Ok(uai.into()),
                _ => Err("is not a UAI code, which is 7 digits and a letter. `fournisseur school schools` finds it".into()),
            },
            _ => Ok(text.into()),
        }
    }
}

/// In one order, so that two lists can be compared.
pub(super) fn sorted(mut values: Vec<Value>) -> Value {
    values.sort_by_key(Value::to_string);
    values.dedup();
    values.into()
}

/// A list, or a cell that holds one. Commas are left, since some names have them.
fn items(value: &Value) -> Vec<&str> {
    let texts = value
        .as_array()
        .map_or(std::slice::from_ref(value), Vec::as_slice)
        .iter()
        .filter_map(Value::as_str);
    texts
        .flat_map(|text| text.split([';', '|', '\n']))
        .map(str::trim)
        .filter(|item| !item.is_empty())
        .collect()
}

/// The choices that a text names: by id, by name, by a part of one name only, or as a list of those.
pub(super) fn choose(text: &str, choices: &[(Value, &str)]) -> Result<Vec<Value>, String> {
    let one = |text: &str| {
        let wanted = fold(text);
        let exact = choices
            .iter()
            .find(|(id, name)| fold(&id.to_string()) == wanted || fold(name) == wanted);
        let mut partial =
            choices.iter().filter(|(_, name)| wanted.len() > 1 && fold(name).contains(&wanted));
        exact
            .or_else(|| partial.next().filter(|_| partial.next().is_none()))
            .map(|(id, _)| id.clone())
    };
    one(text).map(|id| vec![id]).or_else(|| text.split(',').map(one).collect()).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|(_, name)| *name).collect();
        format!("is not exactly one of: {}", names.join("; "))
    })
}

fn email(text: &str) -> Read {
    let address = text
        .trim()
        .parse::<lettre::Address>()
        .ok()
        .filter(|address| address.domain().contains('.'));
    Ok(address.ok_or("is not an e-mail address. Correct it")?.to_string().into())
}

/// In the form in which pass Culture gives it back.
fn phone(text: &str) -> Read {
    let digits: String = text.replace("(0)", "").chars().filter(char::is_ascii_digit).collect();
    let number = match digits.len() {
        _ if text.contains(char::is_alphabetic) => None,
        11..=14 if text.starts_with('+') || digits.starts_with("00") => {
            Some(digits.trim_start_matches('0').to_owned())
        }
        // A spreadsheet drops the zero.
        9 | 10 if digits.trim_start_matches('0').len() == 9 => {
            let national = digits.trim_start_matches('0');
            let country = match &national[..3] {
                "590" | "690" | "691" => "590",
                "594" | "694" => "594",
                "596" | "696" | "697" => "596",
                "262" | "263" | "269" | "639" | "692" | "693" => "262",
                _ => "33",
            };
            Some(format!("{country}{national}"))
        }
        _ => None,
    };
    Ok(format!("+{}", number.ok_or("is not a telephone number. Write it as 02 61 91 00 00")?)
        .into())
}

/// Tables of `type`, `amount` and `label`; or `TRAVEL: 16,50; Goûter: 20`, where other words are labels.
fn fees(value: &Value) -> Read {
    let tables = value.as_array().into_iter().flatten().filter(|fee| fee.is_object());
    let written =
        tables.map(|fee| (fee["type"].as_str(), fee["label"].as_str(), fee["amount"].as_str()));
    let in_a_cell = items(value).into_iter().map(|item| {
        match item.rsplit_once([':', '=']).map(|(name, amount)| (name.trim(), amount)) {
            Some((kind, amount)) if FEES.contains(&kind) => (Some(kind), None, Some(amount)),
            Some((label, amount)) => (Some("OTHER"), Some(label), Some(amount)),
            None => (None, None, None),
        }
    });
    let mut all: Vec<Value> = Vec::new();
    for fee in written.chain(in_a_cell) {
        let (kind, label, amount) = match fee {
            (Some(kind @ "OTHER"), label @ Some(_), Some(amount)) => (kind, label, amount),
            (Some(kind), None, Some(amount)) if FEES.contains(&kind) => (kind, None, amount),
            _ => {
                return Err(format!(
                    "a fee is an `amount` with a `type` ({}), or with type OTHER and a `label`",
                    FEES.join(", ")
                ));
            }
        };
        if all.len() == 10
            || all.iter().any(|other| other["type"] == kind && other["label"] == json!(label))
        {
            return Err("there are over 10 fees, or two of one kind. Merge them".into());
        }
        all.push(json!({ "type": kind, "label": label, "amount": plain::amount(amount).map_err(|why| format!("{amount:?} {why}"))? }));
    }
    Ok(sorted(all))
}

pub(super) fn at_the_venue() -> Value {
    json!({ "type": "ADDRESS", "isVenueAddress": true })
}

fn location(value: &Value) -> Read {
    let text = |key: &str| value[key].as_str().filter(|text| !text.is_empty());
    let mut location = match (value.as_str().or(text("type")).map(str::to_uppercase).as_deref(), text("addressId")) {
        (Some("SCHOOL"), None) => json!({ "type": "SCHOOL" }),
        (Some("TO_BE_DEFINED"), None) => to_be_defined(text("comment"))?,
        (Some("ADDRESS"), None) if text("isVenueAddress").is_none_or(|flag| plain::flag(flag) == Ok(true)) => at_the_venue(),
        (Some("ADDRESS"), Some(id)) => {
            let id: u64 = id.parse().map_err(|_| "its `addressId` is not a number. Correct it")?;
            json!({ "type": "ADDRESS", "isVenueAddress": false, "addressId": id, "addressLabel": text("addressLabel") })
        }
        _ => return Err("its `type` is SCHOOL, ADDRESS or TO_BE_DEFINED, and an ADDRESS elsewhere needs its `addressId`".into()),
    };
    if let Some(key) = value
        .as_object()
        .into_iter()
        .flatten()
        .map(|(key, _)| key)
        .find(|key| location.get(key).is_none())
    {
        return Err(format!("`{key}` does not go with that `type`. Remove it"));
    }
    drop_nulls(&mut location);
    Ok(location)
}

pub(super) fn drop_nulls(table: &mut Value) {
    table.as_object_mut().into_iter().for_each(|table| table.retain(|_, value| !value.is_null()));
}

fn to_be_defined(comment: Option<&str>) -> Read {
    if comment.is_some_and(|text| text.chars().count() > 200) {
        return Err("its text is over 200 characters long. Shorten it".into());
    }
    Ok(json!({ "type": "TO_BE_DEFINED", "comment": comment }))
}

/// The form that `location` replaced. Its `venueId` is checked once the venue's own is known.
fn offer_venue(value: &Value) -> Read {
    let text = |key: &str| value[key].as_str().filter(|text| !text.is_empty());
    match (value.as_str().or(text("addressType")).map(fold).as_deref(), text("otherAddress")) {
        (Some("school"), _) => Ok(json!({ "type": "SCHOOL" })),
        (Some("offerervenue"), _) => Ok(at_the_venue()),
        (Some("other"), address @ Some(_)) => to_be_defined(address),
        _ => {
            Err("its `addressType` is OFFERER_VENUE, SCHOOL, or OTHER with an `otherAddress`"
                .into())
        }
    }
}
