//! A message as `surehop record` keeps it.

use std::hash::BuildHasher;
use std::io::Read;
use std::path::PathBuf;
use std::time::SystemTime;

use flate2::Compression;
use flate2::read::GzEncoder;
use prost::Message as _;

use super::message::{Message, instant_of, unpacked};
use super::wire::{FeedHeader, FeedMessage};
use crate::api::LiveFault;
use crate::time::{Instant, Zone};

/// For the command line alone.
#[doc(hidden)]
pub struct Capture {
    pub gzipped: Vec<u8>,
    /// Of the message as it came.
    pub digest: u64,
    timestamp: Instant,
}

impl Capture {
    pub const LARGEST: usize = Message::LARGEST;

    /// A message without a timestamp is given the time at which it was received.
    pub fn new(bytes: &[u8], received: SystemTime) -> Result<Self, LiveFault> {
        let mut plain = Vec::from(unpacked(bytes)?);
        let digest = rustc_hash::FxBuildHasher.hash_one(&plain);
        let timestamp = Message::open(&plain)?.timestamp.unwrap_or_else(|| {
            // Protocol Buffers merge a second header into the first.
            let timestamp = instant_of(received);
            let header = Some(FeedHeader { timestamp: Some(timestamp.0), incrementality: None });
            plain.extend(FeedMessage { header, entities: Vec::new() }.encode_to_vec());
            timestamp
        });
        let mut gzipped = Vec::new();
        let packed = GzEncoder::new(&plain[..], Compression::default()).read_to_end(&mut gzipped);
        packed.expect("memory can be read");
        Ok(Self { gzipped, digest, timestamp })
    }

    /// Such as `2026-03-04/080530-5f3a9c01.pb.gz`, in UTC. Several feeds can share a folder.
    pub fn path(&self) -> PathBuf {
        let time = Zone::default().format(self.timestamp);
        let name = format!("{}-{:08x}.pb.gz", time[11..19].replace(':', ""), self.digest as u32);
        [&time[..10], &name].iter().collect()
    }
}
