//! A client that trusts what the machine trusts, and goes through its proxy.

use std::env;
use std::time::{Duration, Instant};

use ureq::http::{HeaderName, HeaderValue, Response, Uri};
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::{Agent, Body, Proxy};

const MOST_REDIRECTS: usize = 5;

pub fn agent(url: &Uri) -> Result<Agent, String> {
    // It fails only if a provider is installed already.
    #[expect(
        deprecated,
        reason = "it has no post-quantum key exchange, which a public feed can bear"
    )]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let config = Agent::config_builder()
        .http_status_as_error(false)
        .max_redirects(0)
        .user_agent(concat!("surehop/", env!("CARGO_PKG_VERSION")))
        .tls_config(TlsConfig::builder().root_certs(roots()).build())
        .proxy(proxy(url)?);
    Ok(config.build().into())
}

/// Follows redirects. The headers may hold a key, so they go no further than the first origin.
pub fn get(
    agent: &Agent,
    url: &Uri,
    mut headers: &[(HeaderName, HeaderValue)],
    timeout: Duration,
) -> Result<Response<Body>, ureq::Error> {
    let (started, mut url) = (Instant::now(), url.clone());
    for _ in 0..=MOST_REDIRECTS {
        let request = agent.get(&url).header("accept-encoding", "gzip");
        let request = headers.iter().fold(request, |it, (name, value)| it.header(name, value));
        let config = request.config().proxy(proxy(&url).map_err(|_| ureq::Error::InvalidProxyUrl)?);
        let left = timeout.saturating_sub(started.elapsed());
        let response = config.timeout_global(Some(left)).build().call()?;
        let Some(next) = redirect(&url, &response) else { return Ok(response) };
        if origin(&next) != origin(&url) {
            headers = &[];
        }
        url = next;
    }
    Err(ureq::Error::TooManyRedirects)
}

pub fn is_web(url: &Uri) -> bool {
    matches!(url.scheme_str(), Some("http" | "https"))
}

/// Where an answer points, if that is a web address.
fn redirect(from: &Uri, response: &Response<Body>) -> Option<Uri> {
    let is_redirect = matches!(response.status().as_u16(), 301..=303 | 307 | 308);
    let to = response.headers().get("location").filter(|_| is_redirect)?.to_str().ok()?;
    let (scheme, host, path) = (from.scheme()?, from.authority()?, from.path());
    let whole = match to {
        _ if to.split(['/', '?', '#']).next()?.contains(':') => to.to_owned(),
        _ if to.starts_with("//") => format!("{scheme}:{to}"),
        _ if to.starts_with('/') => format!("{scheme}://{host}{to}"),
        _ if to.starts_with('?') => format!("{scheme}://{host}{path}{to}"),
        _ => {
            let (mut folder, mut to) = (path.rsplit_once('/')?.0, to.trim_start_matches("./"));
            while let Some(rest) = to.strip_prefix("../") {
                (folder, to) = (folder.rsplit_once('/').map_or("", |it| it.0), rest);
            }
            format!("{scheme}://{host}{folder}/{to}")
        }
    };
    whole.parse().ok().filter(is_web)
}

fn origin(url: &Uri) -> impl PartialEq {
    let is_secure = url.scheme_str() == Some("https");
    let port = url.port_u16().unwrap_or(if is_secure { 443 } else { 80 });
    (is_secure, url.host().map(str::to_ascii_lowercase), port)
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
