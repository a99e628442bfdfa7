//! A row of pass Culture's table of addresses, which all providers share.

use serde_json::{Value, json};

#[derive(Clone)]
pub(crate) struct Address {
    pub(crate) street: String,
    pub(crate) postal_code: String,
    pub(crate) city: String,
    /// Latitude and longitude.
    pub(crate) point: Option<(f64, f64)>,
}

/// Where the national base puts every address that it knows.
const ANYWHERE: (f64, f64) = (48.11, -1.68);

impl Address {
    pub(crate) fn of_venue(venue: i64) -> Self {
        let street = format!("{venue} rue du Bac à Sable");
        Self { street, postal_code: "35000".into(), city: "Rennes".into(), point: None }
    }

    pub(crate) fn is_in_the_national_base(&self) -> bool {
        !self.street.to_lowercase().contains("lieu-dit")
    }

    pub(crate) fn is(&self, other: &Self) -> bool {
        let plain = |text: &str| text.split_whitespace().collect::<String>().to_lowercase();
        self.postal_code == other.postal_code
            && plain(&self.street) == plain(&other.street)
            && plain(&self.city) == plain(&other.city)
    }

    pub(crate) fn department(&self) -> &str {
        let digits = if *self.postal_code >= *"97" { 3 } else { 2 };
        self.postal_code.get(..digits).unwrap_or_default()
    }

    pub(crate) fn json(&self, id: i64) -> Value {
        let is_known = self.is_in_the_national_base();
        let (latitude, longitude) = self.point.filter(|_| !is_known).unwrap_or(ANYWHERE);
        json!({
            "id": id, "street": self.street, "postalCode": self.postal_code, "city": self.city, "latitude": latitude,
            "longitude": longitude, "banId": is_known.then(|| format!("{}_{id}", self.postal_code)),
        })
    }
}
