//! Collects the messages of a live feed, from which `compile --observed` learns.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};
use std::{fs, io};

use surehop::{Heard, Recorder, Reply};
use ureq::Agent;
use ureq::http::{HeaderName, HeaderValue, Uri};

use crate::{Outcome, http, output, terminal};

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

pub fn run(args: Args) -> Outcome {
    let folder = &args.output;
    let unusable = |cause| format!("cannot write to {folder:?}: {cause}");
    let mut used = fs::create_dir_all(folder).and_then(|()| disk_use(folder)).map_err(unusable)?;
    let agent = http::agent(&args.url)?;
    let (mut recorder, mut saved) = (Recorder::new(args.every, args.max_size), 0u64);
    for number in 1.. {
        let (started, is_last) = (Instant::now(), Some(number) == args.count);
        match fetch(&agent, &args, |reply| recorder.hear(reply, SystemTime::now(), is_last)) {
            Heard::Message { path, gzipped, note } if !folder.join(&path).exists() => {
                note.iter().for_each(terminal::remark);
                let size = (gzipped.len() as u64).next_multiple_of(BLOCK);
                // Old days may have been removed meanwhile.
                if used + size > args.max_size {
                    used = disk_use(folder).map_err(unusable)?;
                }
                used += size;
                if used > args.max_size {
                    let advice = "run `surehop fold --prune`, or raise --max-size";
                    return Err(
                        format!("{folder:?} is full after {saved} messages: {advice}").into()
                    );
                }
                let path = folder.join(path);
                if saved == 0 {
                    output::sweep(&path);
                }
                fs::create_dir_all(path.parent().unwrap_or(folder))
                    .and_then(|()| output::replace(&path, &gzipped))
                    .map_err(unusable)?;
                saved += 1;
            }
            Heard::Message { .. } | Heard::SameAgain => {}
            Heard::Warning(text) => terminal::warn(&text),
            Heard::Error(text) => return Err(text.into()),
        }
        if is_last {
            break;
        }
        std::thread::sleep(recorder.pause.saturating_sub(started.elapsed()));
    }
    Ok(terminal::print([format!("Saved {saved} messages in {folder:?}")])?)
}

fn fetch(agent: &Agent, args: &Args, hear: impl FnOnce(Reply) -> Heard) -> Heard {
    let body = match http::get(agent, &args.url, &args.header, args.timeout) {
        Ok(response) if !response.status().is_success() => {
            let wait = response.headers().get("retry-after").and_then(|it| it.to_str().ok());
            return hear(Reply::Refusal(&response.status().to_string(), wait.unwrap_or_default()));
        }
        other => other.and_then(|mut it| {
            it.body_mut().with_config().limit(Recorder::LARGEST as u64 + 1).read_to_vec()
        }),
    };
    hear(match &body {
        Ok(body) => Reply::Body(body),
        Err(ureq::Error::Timeout(_)) => {
            Reply::Failure(format!("the feed did not answer within {:?}", args.timeout))
        }
        Err(ureq::Error::BodyExceedsLimit(_)) => {
            Reply::Failure("the message is larger than 16 MiB".to_owned())
        }
        Err(other) => Reply::Failure(format!("the feed cannot be reached: {other}")),
    })
}

/// Links are not followed, and what is removed meanwhile takes no room.
fn disk_use(path: &Path) -> io::Result<u64> {
    let size = |entry: io::Result<fs::DirEntry>| {
        let entry = entry?;
        let metadata = entry.metadata()?;
        if metadata.is_dir() {
            disk_use(&entry.path())
        } else {
            Ok(metadata.len().next_multiple_of(BLOCK))
        }
    };
    let unless_gone = |size: io::Result<u64>| match size {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(0),
        other => other,
    };
    unless_gone(fs::read_dir(path).and_then(|entries| entries.map(size).map(unless_gone).sum()))
}

fn address(text: &str) -> Result<Uri, &'static str> {
    text.parse().ok().filter(http::is_web).ok_or("it must be an http:// or https:// address")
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
