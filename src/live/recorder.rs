//! What a recorder makes of each answer of a live feed. Fetching and files are its caller's job.

use std::io::Read;
use std::time::{Duration, SystemTime};

use flate2::read::GzEncoder;
use flate2::{Compression, Crc};
use prost::Message as _;

use super::message::{Message, instant_of, unpacked};
use super::wire::{FeedHeader, FeedMessage};
use crate::api::LiveFault;
use crate::time::Zone;

const LONGEST_BACK_OFF: Duration = Duration::from_secs(600);
const LONGEST_RETRY_AFTER: i64 = 3600;

/// For the commands alone.
#[doc(hidden)]
pub struct Recorder {
    every: Duration,
    /// From the start of the last request to the next.
    pub pause: Duration,
    /// The checksum of the last message.
    last: Option<u32>,
}

#[doc(hidden)]
pub enum Reply<'a> {
    Body(&'a [u8]),
    /// A status such as `503 Service Unavailable`, and the `Retry-After` header.
    Refusal(&'a str, &'a str),
    /// The cause. It must not name the address, which may hold a key.
    Failure(String),
}

#[doc(hidden)]
pub enum Heard {
    /// The path is such as `2026-03-04/080530-5f3a9c01.pb.gz`, in UTC. Several feeds can share a folder.
    Message {
        path: String,
        gzipped: Vec<u8>,
    },
    SameAgain,
    Warning(String),
    /// The feed has never answered, and it is no use going on.
    Error(String),
}

impl Recorder {
    pub const LARGEST: usize = Message::LARGEST;

    pub fn new(every: Duration) -> Self {
        Self { every, pause: every, last: None }
    }

    pub fn hear(&mut self, reply: Reply, now: SystemTime, is_last: bool) -> Heard {
        let (cause, is_final, wait) = match reply {
            Reply::Body(bytes) => match self.keep(bytes, now) {
                Ok(heard) => return heard,
                Err(fault) => (fault.message, false, 0),
            },
            Reply::Refusal(status, retry_after) => {
                let may_pass = ["5", "408", "429"].iter().any(|it| status.starts_with(it));
                (
                    format!("the feed answers {status}"),
                    !may_pass,
                    seconds_until(retry_after, now).unwrap_or(0),
                )
            }
            Reply::Failure(cause) => (cause, false, 0),
        };
        if self.last.is_none() && (is_final || is_last) {
            return Heard::Error(cause);
        }
        let asked = Duration::from_secs(wait.clamp(0, LONGEST_RETRY_AFTER) as u64);
        self.pause = (2 * self.pause).min(LONGEST_BACK_OFF.max(self.every)).max(asked);
        Heard::Warning(format!("{cause}; next request in {:?}", self.pause))
    }

    /// A message without a timestamp is given the time at which it was received.
    fn keep(&mut self, bytes: &[u8], received: SystemTime) -> Result<Heard, LiveFault> {
        let (mut plain, mut checksum) = (Vec::from(unpacked(bytes)?), Crc::new());
        checksum.update(&plain);
        let timestamp = Message::open(&plain)?.timestamp.unwrap_or_else(|| {
            // Protocol Buffers merge a second header into the first.
            let timestamp = instant_of(received);
            let header = Some(FeedHeader { timestamp: Some(timestamp.0), incrementality: None });
            plain.extend(FeedMessage { header, entities: Vec::new() }.encode_to_vec());
            timestamp
        });
        self.pause = self.every;
        if self.last.replace(checksum.sum()) == Some(checksum.sum()) {
            return Ok(Heard::SameAgain);
        }
        let mut gzipped = Vec::new();
        let packed = GzEncoder::new(&plain[..], Compression::default()).read_to_end(&mut gzipped);
        packed.expect("memory can be read");
        let time = Zone::default().format(timestamp);
        let path = format!(
            "{}/{}-{:08x}.pb.gz",
            &time[..10],
            time[11..19].replace(':', ""),
            checksum.sum()
        );
        Ok(Heard::Message { path, gzipped })
    }
}

/// `Retry-After` is a number of seconds, or a date.
fn seconds_until(text: &str, now: SystemTime) -> Option<i64> {
    let date = || jiff::fmt::rfc2822::DateTimeParser::new().parse_timestamp(text.trim()).ok();
    text.trim().parse().ok().or_else(|| Some(date()?.as_second() - instant_of(now).0))
}
