//! The contract's error body: `{"errors": {"siret": ["Siret invalide"]}}`.

use std::collections::BTreeMap;

use axum::Json;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde_json::json;

#[derive(Debug)]
pub(super) struct Refusal(StatusCode, Faults);

/// What is wrong with a request, by parameter.
#[derive(Debug, Default)]
pub(super) struct Faults(BTreeMap<&'static str, [&'static str; 1]>);

impl Faults {
    pub(super) fn add(&mut self, parameter: &'static str, message: &'static str) {
        self.0.insert(parameter, [message]);
    }

    pub(super) fn refuse(self) -> Result<(), Refusal> {
        if self.0.is_empty() { Ok(()) } else { Err(Refusal(StatusCode::BAD_REQUEST, self)) }
    }
}

impl Refusal {
    pub(super) fn new(status: StatusCode, key: &'static str, message: &'static str) -> Self {
        Self(status, Faults([(key, [message])].into()))
    }

    pub(super) fn unauthorized() -> Self {
        Self::new(StatusCode::UNAUTHORIZED, "authorization", "Jeton absent ou invalide")
    }

    pub(super) fn not_ready() -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, "global", "Données indisponibles pour le moment")
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let Self(status, Faults(errors)) = self;
        let mut response = (status, Json(json!({ "errors": errors }))).into_response();
        let (name, value) = match status {
            StatusCode::UNAUTHORIZED => (header::WWW_AUTHENTICATE, r#"Basic realm="fournisseur""#),
            StatusCode::SERVICE_UNAVAILABLE => (header::RETRY_AFTER, "30"),
            _ => return response,
        };
        response.headers_mut().insert(name, HeaderValue::from_static(value));
        response
    }
}
