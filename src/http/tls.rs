//! A certificate that is read again when its files change.

use std::fs;
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Context, Result};
use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::ServerConfig;
use tokio_rustls::rustls::crypto::aws_lc_rs;
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer};

use crate::config::Tls;

/// What the two files hold.
type Pems = [Vec<u8>; 2];

pub(crate) struct Certificate {
    files: Tls,
    /// The last contents that were tried, and the last that were good.
    current: Mutex<(Pems, TlsAcceptor)>,
}

impl Certificate {
    pub(crate) fn load(files: Tls) -> Result<Self> {
        let pems = read(&files)?;
        let acceptor = acceptor(&files, &pems)?;
        Ok(Self { files, current: Mutex::new((pems, acceptor)) })
    }

    /// Reading two small files costs far less than the handshake. A renewal replaces them one
    /// after the other, so a pair that does not match leaves the old one in use.
    pub(super) fn acceptor(&self) -> TlsAcceptor {
        let mut current = self.current.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(pems) = read(&self.files).ok().filter(|pems| *pems != current.0) {
            match acceptor(&self.files, &pems) {
                Ok(renewed) => {
                    tracing::info!("the renewed certificate is in use");
                    current.1 = renewed;
                }
                Err(error) => tracing::warn!("the old certificate stays in use: {error:#}"),
            }
            current.0 = pems;
        }
        current.1.clone()
    }
}

fn read(files: &Tls) -> Result<Pems> {
    let [certificate, key] = [&files.certificate, &files.key].map(|path| {
        fs::read(path).with_context(|| {
            format!("{} cannot be read. Check the path, and who may read it", path.display())
        })
    });
    Ok([certificate?, key?])
}

fn acceptor(files: &Tls, [chain, key]: &Pems) -> Result<TlsAcceptor> {
    let (chain_name, key_name) = (files.certificate.display(), files.key.display());
    let chain = CertificateDer::pem_slice_iter(chain).collect::<Result<Vec<_>, _>>().ok();
    let chain = (chain.filter(|chain| !chain.is_empty())).with_context(|| {
        format!("{chain_name} holds no certificate. Give the full chain, in PEM")
    })?;
    // The parser's own message may quote the key.
    let key = (PrivateKeyDer::from_pem_slice(key).ok()).with_context(|| {
        format!("{key_name} holds no private key. Give it in PEM, with no passphrase")
    })?;
    let config = ServerConfig::builder_with_provider(aws_lc_rs::default_provider().into())
        .with_safe_default_protocol_versions()?;
    let config = config.with_no_client_auth().with_single_cert(chain, key);
    let config = config.with_context(|| {
        format!("{key_name} does not go with {chain_name}. Give the pair as issued")
    })?;
    Ok(Arc::new(config).into())
}
