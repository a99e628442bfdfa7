//! Addresses, for the offers that are not at their venue.

use serde_json::{Value, json};

use crate::form::Form;
use crate::wire::{Outcome, Reply, Request, id, require};
use crate::world::World;
use crate::world::address::Address;

fn read(body: &Value) -> Result<Address, Reply> {
    let form = Form::new(body);
    form.strict(&["street", "city", "postalCode", "latitude", "longitude"]);
    form.required(&["street", "city", "postalCode"]);
    let text = |key| form.trimmed(key, 1..=200).unwrap_or_default().split_whitespace();
    let [street, city] = ["street", "city"].map(|key| text(key).collect::<Vec<_>>().join(" "));
    let postal_code = form.typed("postalCode", "string does not match regex", |value| {
        let is_a_code = |code: &&str| code.len() == 5 && code.bytes().all(|c| c.is_ascii_digit());
        value.as_str().map(str::trim).filter(is_a_code).filter(|code| ("01".."99").contains(code))
    });
    let degrees = |key, other, most: f64| {
        form.check(form.get(key).is_some() || form.get(other).is_none(), key, "field required");
        form.typed(key, "value is not a valid angle", |value| {
            let angle = value.as_f64().or_else(|| value.as_str()?.parse().ok());
            angle.filter(|angle| angle.abs() <= most)
        })
    };
    let point = degrees("latitude", "longitude", 90.0).zip(degrees("longitude", "latitude", 180.0));
    form.finish()?;
    Ok(Address { street, city, postal_code: postal_code.unwrap_or_default().into(), point })
}

impl World {
    pub(super) fn address_routes(&mut self, path: &[&str], request: &Request) -> Outcome {
        match (&*request.method, path) {
            ("POST", []) => self.create_address(read(&request.body)?),
            ("GET", ["search"]) => {
                let wanted = read(&json!(request.query))?;
                let found = self.addresses.iter().filter(|(_, address)| address.is(&wanted));
                let found: Vec<_> = found.map(|(&id, address)| address.json(id)).collect();
                Reply::ok(json!({ "addresses": found }))
            }
            ("GET", [address]) => {
                let id = id(address)?;
                let missing = || Reply::bare(404, "address", "No address has this id");
                Reply::ok(self.addresses.get(&id).ok_or_else(missing)?.json(id))
            }
            _ => Err(Reply::no_route()),
        }
    }

    fn create_address(&mut self, new: Address) -> Outcome {
        require(
            new.is_in_the_national_base() || new.point.is_some(),
            "__root__",
            "The national base lacks this address: give `latitude` and `longitude`",
        )?;
        let known = self.addresses.iter().find(|(_, known)| known.is(&new)).map(|(&id, _)| id);
        let id = known.unwrap_or_else(|| self.next_id());
        Reply::ok(self.addresses.entry(id).or_insert(new).json(id))
    }
}
