//! TLS, in which the broker's certificate is always verified.

use std::path::Path;
use std::sync::Arc;

use tokio_rustls::TlsConnector;
use tokio_rustls::rustls::crypto::{CryptoProvider, ring};
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, ServerName};
use tokio_rustls::rustls::{CertificateError, ClientConfig, Error, RootCertStore};

use crate::program::{Exit, ProgramError, files};
use crate::wording::{self, escaped, listed};

const MAX_FILE_BYTES: u64 = 1 << 20;
const RECIPE: &str = "docs/home-assistant.md has the commands, under \"TLS\".";

/// What is needed to start TLS with one host.
pub struct Tls {
    pub connector: TlsConnector,
    pub host: ServerName<'static>,
}

impl Tls {
    /// Trusts the certificates in `ca_file`, or without one those that the system trusts.
    pub fn new(host: &str, ca_file: Option<&Path>) -> Result<Self, ProgramError> {
        let host = ServerName::try_from(host.to_owned()).map_err(|_| {
            Exit::Config.because(format!(
                "No certificate can be made out to {host}.\nCheck the broker's name."
            ))
        })?;
        let trusted = ca_file.map_or_else(|| Ok(trusted_by_the_system()), trusted_by)?;
        let config = ClientConfig::builder_with_provider(cryptography().into())
            .with_safe_default_protocol_versions()
            .map_err(|error| Exit::Software.because(format!("Cannot set up TLS: {error}.")))?
            .with_root_certificates(trusted)
            .with_no_client_auth();
        let connector = TlsConnector::from(Arc::new(config));
        Ok(Self { connector, host })
    }
}

/// `rustls` prefers another provider, for its post-quantum key exchange. This one is far smaller,
/// and is known to run on ARMv6.
#[allow(deprecated)]
pub fn cryptography() -> CryptoProvider {
    ring::default_provider()
}

fn trusted_by_the_system() -> RootCertStore {
    let mut trusted = RootCertStore::empty();
    trusted.add_parsable_certificates(rustls_native_certs::load_native_certs().certs);
    trusted
}

fn trusted_by(file: &Path) -> Result<RootCertStore, ProgramError> {
    let name = wording::path(file);
    let cure = "Name the certificate of the CA that signed the broker's, often called ca.crt.";
    let bytes = files::read(file, MAX_FILE_BYTES).map_err(|error| {
        Exit::Config.because(format!("Cannot read the CA file {name}: {error}.\n{cure}"))
    })?;
    let text = crate::settings::decode(&bytes);
    let mut trusted = RootCertStore::empty();
    trusted.add_parsable_certificates(CertificateDer::pem_slice_iter(text.as_bytes()).flatten());
    // A file that is not PEM may be one certificate in binary.
    if trusted.is_empty() && trusted.add(bytes.into()).is_err() {
        return Err(
            Exit::Config.because(format!("The CA file {name} holds no certificate.\n{cure}"))
        );
    }
    Ok(trusted)
}

/// Why TLS with `host` failed, as a clause, and then the cure.
pub fn explain(error: &Error, host: &str) -> (String, String) {
    match error {
        Error::InvalidCertificate(error) => {
            let (fault, cure) = explain_certificate(error, host);
            (format!("its certificate {fault}"), cure)
        }
        Error::InvalidMessage(_) => (
            "it does not speak TLS on that port".into(),
            "Use its port for TLS, usually 8883, or start the address with mqtt://.".into(),
        ),
        other => (
            format!("TLS failed: {}", escaped(&other.to_string())),
            "The broker must offer TLS 1.2 or 1.3, and not ask for a client's certificate.".into(),
        ),
    }
}

fn explain_certificate(error: &CertificateError, host: &str) -> (String, String) {
    use CertificateError as Fault;
    let kind = match host.parse::<std::net::IpAddr>() {
        Ok(_) => "IP",
        Err(_) => "DNS",
    };
    let name = format!("subjectAltName={kind}:{host}");
    let remake = format!("Make it again with {name}. {RECIPE}");
    let detail = match error {
        Fault::Other(other) => other.0.downcast_ref::<webpki::Error>(),
        _ => None,
    };
    match (error, detail) {
        (_, Some(webpki::Error::UnsupportedCertVersion)) => (
            "is of the old version 1, which has no subjectAltName to name the host".into(),
            format!("It must be of version 3. {remake}"),
        ),
        (_, Some(webpki::Error::CaUsedAsEndEntity)) => (
            "is marked as a CA, as a self-signed one is by default".into(),
            format!("A server's must have basicConstraints=CA:FALSE. {remake}"),
        ),
        (Fault::NotValidForNameContext { presented, .. }, _) if presented.is_empty() => (
            "has no subjectAltName, and a common name (CN) does not count".into(),
            remake,
        ),
        (Fault::NotValidForNameContext { presented, .. }, _) => (
            format!(
                "is not for {host}, but for {}",
                escaped(&listed(presented.iter().take(8).map(|name| bare(name)), "and"))
            ),
            format!("Connect by such a name, or make it again with {name}. {RECIPE}"),
        ),
        // The last comes from a trusted certificate of the same name, with another kind of key.
(Fault::UnknownIssuer | Fault::BadSignature | Fault::UnsupportedSignatureAlgorithmForPublicKeyContext { .. }, _) => (
            "is not signed by a CA that is trusted here".into(),
            "Name that CA's certificate with --ca-file or ca_file. If the broker's is self-signed, \
             name that."
                .into(),
        ),
        (Fault::Expired | Fault::ExpiredContext { .. }, _) => (
            "has expired".into(),
            "Renew it, or set this machine's clock if that is wrong.".into(),
        ),
        (Fault::NotValidYet | Fault::NotValidYetContext { .. }, _) => (
            "is not valid yet".into(),
            "Check this machine's clock. A Pi's is behind until it has reached the network.".into(),
        ),
        _ => (
            format!("is refused: {}", escaped(&error.to_string())),
            format!("It needs an RSA key of at least 2048 bits, or an EC key, and SHA-256. {remake}"),
        ),
    }
}

/// `rustls` gives a name as `DnsName("example.org")`, and an address as `IpAddress(192.0.2.1)`.
fn bare(name: &str) -> &str {
    let inner = name.split_once('(').map_or(name, |(_, inner)| inner);
    inner.trim_matches(['"', ')'])
}
