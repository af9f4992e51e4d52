//! On-demand rides as columns, and back.

mod decode;
#[cfg(feature = "compile")]
mod encode;

pub(super) use decode::decode;
#[cfg(feature = "compile")]
pub(super) use encode::encode;
