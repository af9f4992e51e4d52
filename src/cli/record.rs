//! Collects the messages of a live feed, from which `compile --observed` learns.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use surehop::Capture;
use ureq::Agent;
use ureq::http::{HeaderName, HeaderValue, StatusCode, Uri};

use crate::{Outcome, compile, terminal};

const LONGEST_BACK_OFF: Duration = Duration::from_secs(600);
const LONGEST_RETRY_AFTER: u64 = 3600;
/// A file takes whole blocks of a disk.
const BLOCK: u64 = 4096;

/// Collect the messages of a GTFS-Realtime feed, as history for `compile --observed`
#[derive(clap::Args)]
pub struct Args {
    /// The address of the feed's trip updates or vehicle positions
    #[arg(value_parser = address)]
    url: Uri,
    /// The folder to add them to
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// The time from one request to the next
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = seconds)]
    every: Duration,
    /// How long one request may take
    #[arg(long, value_name = "SECONDS", default_value = "20", value_parser = seconds)]
    timeout: Duration,
    /// Stop before the folder takes more disk than this
    #[arg(long, value_name = "MEGABYTES", default_value = "2000", value_parser = megabytes)]
    max_size: u64,
    /// Stop after this many requests [default: go on until interrupted]
    #[arg(long, value_name = "REQUESTS", value_parser = clap::value_parser!(u64).range(1..))]
    count: Option<u64>,
    /// A header to send, such as "x-api-key: KEY"; may be repeated
    #[arg(long, value_name = "NAME: VALUE", value_parser = header)]
    header: Vec<(HeaderName, HeaderValue)>,
}

/// Why a request gave no message.
struct Failure {
    cause: String,
    /// The request itself is wrong, unless the feed has answered it before.
    is_refusal: bool,
    retry_after: Duration,
}

pub fn run(args: Args) -> Outcome {
    let folder = &args.output;
    let unusable = |cause| format!("cannot write to {folder:?}: {cause}");
    let mut used = fs::create_dir_all(folder).and_then(|()| disk_use(folder)).map_err(unusable)?;
    // It fails only if a provider is installed already.
    #[expect(
        deprecated,
        reason = "it has no post-quantum key exchange, which a public feed can bear"
    )]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let agent: Agent = Agent::config_builder()
        .timeout_global(Some(args.timeout))
        .http_status_as_error(false)
        // A redirect would carry a key to another host.
        .max_redirects(if args.header.is_empty() { 5 } else { 0 })
        .user_agent(concat!("surehop/", env!("CARGO_PKG_VERSION")))
        .build()
        .into();
    let (mut saved, mut last, mut pause) = (0u64, None, args.every);
    for number in 1.. {
        let (started, is_last) = (Instant::now(), Some(number) == args.count);
        match fetch(&agent, &args) {
            Ok(capture) => {
                let path = folder.join(capture.path());
                if last.replace(capture.digest) != Some(capture.digest) && !path.exists() {
                    used += (capture.gzipped.len() as u64).next_multiple_of(BLOCK);
                    if used > args.max_size {
                        let advice = "raise --max-size, or move old days away";
                        return Err(
                            format!("{folder:?} is full after {saved} messages: {advice}").into()
                        );
                    }
                    fs::create_dir_all(path.parent().unwrap_or(folder))
                        .and_then(|()| compile::replace(&path, &capture.gzipped))
                        .map_err(unusable)?;
                    saved += 1;
                }
                pause = args.every;
            }
            Err(failure) if last.is_none() && (failure.is_refusal || is_last) => {
                return Err(failure.cause.into());
            }
            Err(Failure { cause, retry_after, .. }) => {
                pause = (2 * pause).min(LONGEST_BACK_OFF.max(args.every)).max(retry_after);
                eprintln!("warning: {}; next request in {pause:?}", terminal::harmless(&cause));
            }
        }
        if is_last {
            break;
        }
        std::thread::sleep(pause.saturating_sub(started.elapsed()));
    }
    Ok(terminal::print([format!("Saved {saved} messages in {folder:?}")])?)
}

/// No failure names the address, which may hold a key.
fn fetch(agent: &Agent, args: &Args) -> Result<Capture, Failure> {
    let failure = |cause| Failure { cause, is_refusal: false, retry_after: Duration::ZERO };
    let broken = |error| {
        failure(match error {
            ureq::Error::Timeout(_) => format!("the feed did not answer within {:?}", args.timeout),
            ureq::Error::BodyExceedsLimit(_) => "the message is larger than 16 MiB".to_owned(),
            other => format!("the feed cannot be reached: {other}"),
        })
    };
    let request = agent.get(&args.url).header("accept-encoding", "gzip");
    let request = args.header.iter().fold(request, |it, (name, value)| it.header(name, value));
    let mut response = request.call().map_err(broken)?;
    let status = response.status();
    if !status.is_success() {
        let wait = response.headers().get("retry-after").and_then(|it| it.to_str().ok());
        let wait = wait.and_then(|seconds| seconds.parse().ok()).unwrap_or(0);
        let is_busy =
            [StatusCode::REQUEST_TIMEOUT, StatusCode::TOO_MANY_REQUESTS].contains(&status);
        return Err(Failure {
            cause: format!("the feed answers {status}"),
            is_refusal: !status.is_server_error() && !is_busy,
            retry_after: Duration::from_secs(LONGEST_RETRY_AFTER.min(wait)),
        });
    }
    let body = response.body_mut().with_config().limit(Capture::LARGEST as u64 + 1).read_to_vec();
    Capture::new(&body.map_err(broken)?, SystemTime::now()).map_err(|fault| failure(fault.message))
}

/// Links are not followed.
fn disk_use(folder: &Path) -> std::io::Result<u64> {
    fs::read_dir(folder)?.try_fold(0, |sum, entry| {
        let (entry, block) = (entry?, |size: u64| size.next_multiple_of(BLOCK));
        let metadata = entry.metadata()?;
        Ok(sum + if metadata.is_dir() { disk_use(&entry.path())? } else { block(metadata.len()) })
    })
}

fn address(text: &str) -> Result<Uri, &'static str> {
    let is_web = |uri: &Uri| matches!(uri.scheme_str(), Some("http" | "https"));
    text.parse().ok().filter(is_web).ok_or("it must be an http:// or https:// address")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.01..=86_400.0).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("it must be from 0.01 to 86400 seconds")
}

fn megabytes(text: &str) -> Result<u64, &'static str> {
    let size = text.parse::<f64>().ok().filter(|size| size.is_finite() && *size > 0.0);
    size.map(|size| (size * 1e6) as u64).ok_or("it must be a number above 0")
}

fn header(text: &str) -> Result<(HeaderName, HeaderValue), &'static str> {
    let parts = text.split_once(':');
    let header =
        parts.and_then(|(name, value)| name.trim().parse().ok().zip(value.trim().parse().ok()));
    header.ok_or("it must be a name, a colon and a value")
}
