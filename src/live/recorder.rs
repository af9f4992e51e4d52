//! What a recorder makes of each answer of a live feed. Fetching and files are its caller's job.

use std::io::Read;
use std::time::{Duration, SystemTime};

use flate2::read::GzEncoder;
use flate2::{Compression, Crc};
use prost::Message as _;

use super::message::{Message, instant_of, unpacked};
use super::thin::thinned;
use super::wire::{FeedHeader, FeedMessage};
use crate::api::LiveFault;
use crate::time::Zone;

const LONGEST_BACK_OFF: Duration = Duration::from_secs(600);
const LONGEST_RETRY_AFTER: i64 = 3600;
/// Messages are kept whole if the folder has room for so many days of them, at this many a day.
const ROOM_FOR: (u64, u64) = (3, 2880);
/// So is any that packs into this many bytes.
const SMALL: u64 = 100_000;

/// For the commands alone.
#[doc(hidden)]
pub struct Recorder {
    every: Duration,
    /// From the start of the last request to the next.
    pub pause: Duration,
    /// The checksum of the last message.
    last: Option<u32>,
    /// In bytes. Once a message has packed into more, all are thinned.
    largest_whole: Option<u64>,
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
        /// Said once, when thinning begins.
        note: Option<&'static str>,
    },
    SameAgain,
    Warning(String),
    /// The feed has never answered, and it is no use going on.
    Error(String),
}

impl Recorder {
    pub const LARGEST: usize = Message::LARGEST;

    /// `room` is the most bytes that the folder may take.
    pub fn new(every: Duration, room: u64) -> Self {
        let a_day = ROOM_FOR.1.min(86_400 / every.as_secs().max(1)).max(1);
        let largest_whole = Some((room / (ROOM_FOR.0 * a_day)).max(SMALL));
        Self { every, pause: every, last: None, largest_whole }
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
        let message = Message::open(&plain)?;
        let timestamp = message.timestamp.unwrap_or_else(|| {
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
        let whole = self.largest_whole.map(|_| gzip(&plain));
        let outgrown = self
            .largest_whole
            .take_if(|most| whole.as_ref().is_some_and(|it| it.len() as u64 > *most));
        let note = outgrown.map(
            |_| "Whole messages would soon fill the folder, so only their present calls are kept",
        );
        let gzipped =
            whole.filter(|_| note.is_none()).unwrap_or_else(|| gzip(&thinned(&message, timestamp)));
        let time = Zone::default().format(timestamp);
        let path = format!(
            "{}/{}-{:08x}.pb.gz",
            &time[..10],
            time[11..19].replace(':', ""),
            checksum.sum()
        );
        Ok(Heard::Message { path, gzipped, note })
    }
}

fn gzip(plain: &[u8]) -> Vec<u8> {
    let mut gzipped = Vec::new();
    GzEncoder::new(plain, Compression::default())
        .read_to_end(&mut gzipped)
        .expect("memory can be read");
    gzipped
}

/// `Retry-After` is a number of seconds, or a date.
fn seconds_until(text: &str, now: SystemTime) -> Option<i64> {
    let date = || jiff::fmt::rfc2822::DateTimeParser::new().parse_timestamp(text.trim()).ok();
    text.trim().parse().ok().or_else(|| Some(date()?.as_second() - instant_of(now).0))
}
