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
mod pieces;
mod roads;
mod streets;

use crate::api::{Error, ErrorCode};
use crate::network::Network;
#[cfg(feature = "host")]
pub(crate) use day::GRAIN;
#[cfg(feature = "compile")]
pub(crate) use day::{DayFault, FoldedCall, FoldedDay, LARGEST_DAY, Way};
use document::Format;
pub(crate) use pieces::Pieces;
#[cfg(feature = "compile")]
pub use pieces::cut_up;

#[cfg(feature = "compile")]
pub(crate) fn write(network: &Network) -> Result<Vec<u8>, Error> {
    Ok(document::seal(encode::network(network), Format::WHOLE)?.0)
}

/// The bytes that these delays add to a snapshot.
#[cfg(feature = "compile")]
pub(crate) fn size_of_delays(learned: &crate::network::Delays) -> usize {
    let mut columns = columns::Columns::default();
    delays::encode(learned, &mut columns);
    document::seal(columns, Format::WHOLE).map_or(usize::MAX, |(bytes, _)| bytes.len())
}

/// Checks every index and time, so that nothing later has to.
pub(crate) fn read(bytes: &[u8]) -> Result<Network, Error> {
    let plain = document::unpack(bytes, Format::WHOLE)?;
    decode::whole_network(&document::unseal(&plain, Format::WHOLE)?.0)
}

fn damaged(cause: &str) -> Error {
    ErrorCode::BadSnapshot
        .because(format!("the snapshot is damaged ({cause}): fetch or compile it again"))
}
