//! The snapshot file: one gzipped MessagePack document of named columns. See `docs/snapshot.md`.

mod columns;
mod decode;
mod document;
#[cfg(feature = "compile")]
mod encode;

use crate::api::Error;
use crate::network::Network;

#[cfg(feature = "compile")]
pub(crate) fn write(network: &Network) -> Result<Vec<u8>, Error> {
    document::seal(encode::network(network))
}

/// Checks every index and time, so that nothing later has to.
pub(crate) fn read(bytes: &[u8]) -> Result<Network, Error> {
    decode::network(&document::unseal(bytes)?)
}
