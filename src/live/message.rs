//! Opens the bytes of a message, or says what they are instead.

use std::time::{SystemTime, UNIX_EPOCH};

use prost::Message as _;
use prost::bytes::Bytes;

use super::wire::{self, FeedEntity, FeedMessage};
use crate::api::{LiveFault, LiveFaultCode};
use crate::gzip;
use crate::time::{Day, Instant, Seconds};

const MEBIBYTE: usize = 1 << 20;
const LARGEST_ENTITY: usize = MEBIBYTE / 2;

pub(crate) struct Message {
    pub timestamp: Option<Instant>,
    entities: Vec<Bytes>,
}

impl Message {
    /// In bytes, whether packed or not.
    pub const LARGEST: usize = 16 * MEBIBYTE;

    pub fn open(bytes: &[u8]) -> Result<Self, LiveFault> {
        let plain = unpacked(bytes)?;
        let garbled = || LiveFaultCode::Garbled.because(what_else(&plain));
        let message = FeedMessage::decode(plain.clone()).map_err(|_| garbled())?;
        let header = message.header.ok_or_else(garbled)?;
        if header.incrementality == Some(wire::DIFFERENTIAL) {
            return Err(LiveFaultCode::Garbled
                .because("the message holds only differences, and whole messages are needed"));
        }
        Ok(Self { timestamp: instant(header.timestamp), entities: message.entities })
    }

    /// `None` for each entity that cannot be read.
    pub fn entities(&self) -> impl ExactSizeIterator<Item = Option<FeedEntity>> {
        self.entities.iter().map(|bytes| {
            (bytes.len() <= LARGEST_ENTITY).then(|| FeedEntity::decode(bytes.clone()).ok())?
        })
    }
}

/// Some feeds write 0 for no time, and some count milliseconds.
pub(super) fn instant(number: Option<i64>) -> Option<Instant> {
    bound(number).filter(|it| it.0 <= i64::from(Day::LAST.0) * i64::from(Seconds::DAY.0))
}

/// The same for the end of a period, which may lie in any future.
pub(super) fn bound(number: Option<i64>) -> Option<Instant> {
    // As seconds this is the year 33658, and as milliseconds 2001.
    const FIRST_IN_MILLISECONDS: i64 = 1_000_000_000_000;
    let number = number.filter(|&it| it > 0)?;
    Some(Instant(if number >= FIRST_IN_MILLISECONDS { number / 1000 } else { number }))
}

pub(crate) fn instant_of(time: SystemTime) -> Instant {
    let seconds = time.duration_since(UNIX_EPOCH).map_or(0, |since| since.as_secs());
    Instant(seconds.min(u32::MAX.into()) as i64)
}

pub(super) fn unpacked(bytes: &[u8]) -> Result<Bytes, LiveFault> {
    let plain = if gzip::is_packed(bytes) && bytes.len() <= Message::LARGEST {
        gzip::unpack(bytes, Message::LARGEST + 1).map_err(|_| {
            LiveFaultCode::Garbled.because("the message is gzipped, and is cut off or damaged")
        })?
    } else {
        bytes[..bytes.len().min(Message::LARGEST + 1)].to_vec()
    };
    if plain.len() > Message::LARGEST {
        let limit = Message::LARGEST / MEBIBYTE;
        return Err(
            LiveFaultCode::TooLarge.because(format!("the message is larger than {limit} MiB"))
        );
    }
    Ok(plain.into())
}

fn what_else(bytes: &[u8]) -> &'static str {
    match bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).trim_ascii_start() {
        [] => "the message is empty",
        [b'<', ..] => "this is a web page or XML, not a GTFS-Realtime message",
        [b'{' | b'[', b'"' | b'{' | b' ' | b'\r' | b'\n', ..] => {
            "this is JSON, and GTFS-Realtime is needed as Protocol Buffers"
        }
        [b'P', b'K', ..] => "this is a zip file, not a GTFS-Realtime message",
        _ => "this is no GTFS-Realtime message, or it is cut off or damaged",
    }
}
