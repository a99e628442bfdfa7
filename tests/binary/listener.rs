//! The public listener: TLS, its limits, and its description of itself.

use std::io::{self, Read, Write};
use std::net::TcpStream;
use std::sync::Arc;

use serde_json::Value;
use tokio_rustls::rustls::crypto::aws_lc_rs;
use tokio_rustls::rustls::pki_types::CertificateDer;
use tokio_rustls::rustls::{ClientConfig, ClientConnection, RootCertStore, StreamOwned};

use crate::support::*;

const REQUEST: &str = "GET /health HTTP/1.1\r\nHost: x\r\n\r\n";

fn shop(top: &str) -> Site {
    let site = Site::configured(&format!(
        "{top}\n[[venue]]\nsiret = '{SIRET}'\nstocks.path = 'stock.csv'"
    ));
    site.write("stock.csv", books(0..1));
    site
}

fn connect(daemon: &Daemon) -> TcpStream {
    let stream = TcpStream::connect(daemon.url.split_once("//").unwrap().1).unwrap();
    stream.set_read_timeout(Some(std::time::Duration::from_secs(60))).unwrap();
    stream
}

fn status(stream: &mut (impl Read + Write), request: &str) -> io::Result<String> {
    let mut line = [0; 12];
    stream.write_all(request.as_bytes())?;
    stream.read_exact(&mut line)?;
    Ok(String::from_utf8_lossy(&line[9..]).into())
}

fn is_served_with(daemon: &Daemon, certificate: &CertificateDer<'static>) -> bool {
    let mut roots = RootCertStore::empty();
    roots.add(certificate.clone()).unwrap();
    let config = ClientConfig::builder_with_provider(aws_lc_rs::default_provider().into())
        .with_safe_default_protocol_versions()
        .unwrap();
    let config = Arc::new(config.with_root_certificates(roots).with_no_client_auth());
    let client = ClientConnection::new(config, "127.0.0.1".try_into().unwrap()).unwrap();
    status(&mut StreamOwned::new(client, connect(daemon)), REQUEST)
        .is_ok_and(|status| status == "200")
}

#[test]
fn a_renewed_certificate_is_picked_up_and_a_broken_one_is_not() {
    let site = shop("[tls]\ncertificate = 'cert.pem'\nkey = 'key.pem'");
    site.run("check").exits(1).says("cert.pem cannot be read");
    let (first, daemon) = (site.certify(), site.serve());
    assert!(daemon.url.starts_with("https://") && is_served_with(&daemon, &first));
    site.write("key.pem", "half written");
    assert!(is_served_with(&daemon, &first));
    let second = site.certify();
    assert!(is_served_with(&daemon, &second) && !is_served_with(&daemon, &first));
}

#[test]
fn a_connection_past_the_limit_is_refused_until_one_closes() {
    let site = shop("max_connections = 2");
    let daemon = site.serve();
    let mut open = [(); 2].map(|()| connect(&daemon));
    open.iter_mut().for_each(|stream| assert_eq!(status(stream, REQUEST).unwrap(), "200"));
    let mut refusal = String::new();
    connect(&daemon).read_to_string(&mut refusal).unwrap();
    let (head, body) = refusal.split_once("\r\n\r\n").unwrap();
    assert!(
        head.starts_with("HTTP/1.1 503") && head.ends_with(&format!("length: {}", body.len())),
        "{refusal}"
    );
    drop(open);
    eventually("a place is free", || {
        status(&mut connect(&daemon), REQUEST).is_ok_and(|status| status == "200")
    });
}

#[test]
fn a_client_that_never_ends_its_request_is_dropped() {
    let site = shop("client_timeout = '100ms'");
    let daemon = site.serve();
    for start in ["", "GET /health HTTP/1.1\r\nHo"] {
        assert_eq!(
            status(&mut connect(&daemon), start).unwrap_err().kind(),
            io::ErrorKind::UnexpectedEof
        );
    }
}

#[test]
fn the_openapi_document_has_the_fields_that_pages_have() {
    let site = shop(&format!(
        "token = 't'\n[[venue]]\nsiret = '{OTHER}'\nevents = {{ path = 'p.csv', category = 'game' }}"
    ));
    site.write("p.csv", "Titre;Date;Affiche\nA;25/03/2031 18h;https://example.org/a.jpg\n");
    site.write("stock.csv", format!("ean;quantity;price;valid_until\n{};1;5;2032-01-01\n", ean(1)));
    let daemon = site.serve();
    daemon.await_reads(2);
    let document = daemon.get("/openapi.json").json(200);
    for (path, siret) in [("/stocks/", SIRET), ("/events/", OTHER)] {
        let operation = &document["paths"][format!("{path}{{siret}}")]["get"];
        let names: Vec<_> =
            operation["parameters"].as_array().unwrap().iter().map(|one| &one["name"]).collect();
        assert_eq!(names, ["siret", "after", "limit", "offset", "modifiedSince"]);
        let page =
            daemon.get_with(&format!("{path}{siret}"), &[("Authorization", "Basic t")]).json(200);
        conforms(
            &page,
            &operation["responses"]["200"]["content"]["application/json"]["schema"],
            &document,
        );
    }
}

fn conforms(value: &Value, schema: &Value, document: &Value) {
    let schema =
        schema["$ref"].as_str().map_or(schema, |path| document.pointer(&path[1..]).unwrap());
    let kind = match value {
        Value::Object(fields) => {
            for name in schema["required"].as_array().into_iter().flatten() {
                assert!(fields.contains_key(name.as_str().unwrap()), "{name} is missing");
            }
            for (name, field) in fields {
                conforms(
                    field,
                    schema["properties"]
                        .get(name)
                        .or(schema.get("additionalProperties"))
                        .expect(name),
                    document,
                );
            }
            "object"
        }
        Value::Array(items) => {
            items.iter().for_each(|item| conforms(item, &schema["items"], document));
            "array"
        }
        Value::Number(number) if number.is_f64() => "number",
        Value::Number(_) => "integer",
        _ => "string",
    };
    assert!(schema["type"].to_string().contains(kind), "{value} is not {schema}");
}
