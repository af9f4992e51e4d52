//! The snapshot file: one gzipped MessagePack document of named columns. See `docs/snapshot.md`.

mod columns;
#[cfg(feature = "compile")]
mod day;
mod decode;
mod delays;
mod docks;
mod document;
#[cfg(feature = "compile")]
mod encode;
mod fares;
mod feeds;
mod names;
mod on_demand;
mod roads;
mod streets;

use crate::api::{Error, ErrorCode};
use crate::network::Network;
#[cfg(feature = "host")]
pub(crate) use day::GRAIN;
#[cfg(feature = "compile")]
pub(crate) use day::{DayFault, FoldedCall, FoldedDay, LARGEST_DAY, Way};

#[cfg(feature = "compile")]
pub(crate) fn write(network: &Network) -> Result<Vec<u8>, Error> {
    document::seal(encode::network(network))
}

/// The bytes that these delays add to a snapshot.
#[cfg(feature = "compile")]
pub(crate) fn size_of_delays(learned: &crate::network::Delays) -> usize {
    let mut columns = columns::Columns::default();
    delays::encode(learned, &mut columns);
    document::seal(columns).map_or(usize::MAX, |bytes| bytes.len())
}

/// Checks every index and time, so that nothing later has to.
pub(crate) fn read(bytes: &[u8]) -> Result<Network, Error> {
    decode::network(&document::unseal(&document::unpack(bytes)?)?)
}

fn damaged(cause: &str) -> Error {
    ErrorCode::BadSnapshot
        .because(format!("the snapshot is damaged ({cause}): fetch or compile it again"))
}
