//! A snapshot taken apart as `docs/snapshot.md` describes it. Shared with the fuzz targets.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use surehop::{Compiler, Source};

use super::feed::Feed;

#[derive(Clone, Serialize, Deserialize)]
pub struct Document {
    format: String,
    pub version: u32,
    checksum: u32,
    pub columns: BTreeMap<String, ByteBuf>,
}

impl Document {
    /// With a simulated history, so that the delay model is there to be damaged too.
    pub fn riverside() -> Self {
        let mut visits =
            "service_date,trip_id_performed,trip_stop_sequence,stop_id,actual_arrival_time\n"
                .to_owned();
        for day in [2, 3, 4, 5, 6, 9, 10, 11, 12, 13] {
            let date = format!("2026-03-{day:02}");
            for (call, stop) in ["A", "B", "C"].into_iter().enumerate() {
                let minute = call * (10 + day % 4);
                writeln!(visits, "{date},out,{},{stop},{date}T08:{minute:02}:00", call + 1)
                    .unwrap();
            }
        }
        let compiler = Compiler::new().feed(Source::files(Feed::riverside().0));
        let snapshot =
            compiler.observed(Source::bytes("stop_visits.csv", visits)).run().unwrap().snapshot;
        Self::of(&snapshot)
    }

    pub fn dial_a_ride() -> Self {
        let source = Source::files(Feed::dial_a_ride().0);
        Self::of(&Compiler::new().feed(source.clone()).bikes(source).run().unwrap().snapshot)
    }

    fn of(snapshot: &[u8]) -> Self {
        rmp_serde::from_read(flate2::read::GzDecoder::new(snapshot)).unwrap()
    }

    /// Without gzip, as some hosts deliver it.
    pub fn to_bytes(&self) -> Vec<u8> {
        rmp_serde::to_vec_named(self).unwrap()
    }

    pub fn with_right_checksum(mut self) -> Self {
        let mut crc = flate2::Crc::new();
        for (name, bytes) in &self.columns {
            crc.update(name.as_bytes());
            crc.update(bytes);
        }
        self.checksum = crc.sum();
        self
    }
}
