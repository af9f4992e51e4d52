//! A client that trusts what the machine trusts, and goes through its proxy.

use std::env;
use std::time::Duration;

use ureq::http::Uri;
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::{Agent, Proxy};

pub fn agent(url: &Uri, timeout: Duration, redirects: u32) -> Result<Agent, String> {
    // It fails only if a provider is installed already.
    #[expect(
        deprecated,
        reason = "it has no post-quantum key exchange, which a public feed can bear"
    )]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let config = Agent::config_builder()
        .timeout_global(Some(timeout))
        .http_status_as_error(false)
        .max_redirects(redirects)
        .user_agent(concat!("surehop/", env!("CARGO_PKG_VERSION")))
        .tls_config(TlsConfig::builder().root_certs(roots()).build())
        .proxy(proxy(url)?);
    Ok(config.build().into())
}

/// `SSL_CERT_FILE` and `SSL_CERT_DIR` count. A bare container has none, and gets Mozilla's.
fn roots() -> RootCerts {
    let own = rustls_native_certs::load_native_certs().certs;
    let own: Vec<_> = own.iter().map(|it| Certificate::from_der(it).to_owned()).collect();
    if own.is_empty() { RootCerts::WebPki } else { RootCerts::new_with_certs(&own) }
}

/// ureq alone would take `https_proxy` for plain HTTP too.
fn proxy(url: &Uri) -> Result<Option<Proxy>, String> {
    let is_exempt = Proxy::try_from_env().is_some_and(|any| any.is_no_proxy(url));
    let names = [format!("{}_proxy", url.scheme_str().unwrap_or_default()), "all_proxy".to_owned()];
    let mut names = names.into_iter().flat_map(|name| [name.clone(), name.to_uppercase()]);
    let found =
        names.find_map(|name| Some((env::var(&name).ok().filter(|it| !it.is_empty())?, name)));
    let read = |(address, name): (String, String)| {
        Proxy::new(&address).map_err(|_| format!("{name} is not the address of a proxy"))
    };
    found.filter(|_| !is_exempt).map(read).transpose()
}
