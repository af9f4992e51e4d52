//! Unpacks gzip (RFC 1952). `flate2`'s own reader would bring 16 kB of checksum tables into the
//! planner's WebAssembly, so it only inflates here, and the tables are worked out when needed.

use std::sync::LazyLock;

use crc::{CRC_32_ISO_HDLC, Crc, Table};
use flate2::{Decompress, FlushDecompress, Status};

pub(crate) static CRC: LazyLock<Box<Crc<u32, Table<16>>>> =
    LazyLock::new(|| Box::new(Crc::<u32, Table<16>>::new(&CRC_32_ISO_HDLC)));

const DEFLATE: u8 = 8;
const HAS_HEADER_CRC: u8 = 2;
const HAS_EXTRA: u8 = 4;
const HAS_NAME: u8 = 8;
const HAS_COMMENT: u8 = 16;
/// No deflate stream grows more than this many times.
const BEST_RATIO: usize = 1032;

#[derive(Debug, PartialEq)]
pub(crate) enum Fault {
    CutOff,
    Damaged,
}

pub(crate) fn is_packed(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1f, 0x8b])
}

/// Stops at `most` bytes, and then checks nothing.
pub(crate) fn unpack(bytes: &[u8], most: usize) -> Result<Vec<u8>, Fault> {
    if bytes.get(2).is_some_and(|&method| method != DEFLATE) {
        return Err(Fault::Damaged);
    }
    let stream = after_header(bytes).ok_or(Fault::CutOff)?;
    // A whole file ends in its size, which spares the memory of a growing buffer.
    let stated = bytes.last_chunk().map_or(0, |&size| u32::from_le_bytes(size) as usize);
    let mut room = stated.min(bytes.len().saturating_mul(BEST_RATIO)).saturating_add(1);
    let (mut inflater, mut plain) = (Decompress::new(false), Vec::new());
    loop {
        let (read, written) = (inflater.total_in() as usize, plain.len());
        plain.resize(room.min(most), 0);
        let status = inflater
            .decompress(&stream[read..], &mut plain[written..], FlushDecompress::None)
            .map_err(|_| Fault::Damaged)?;
        plain.truncate(inflater.total_out() as usize);
        match status {
            Status::StreamEnd => break,
            _ if plain.len() == most => return Ok(plain),
            _ if plain.len() == room => room = room.saturating_mul(2),
            _ if plain.len() == written => return Err(Fault::CutOff),
            _ => {}
        }
    }
    let trailer = stream[inflater.total_in() as usize..].get(..8).ok_or(Fault::CutOff)?;
    let expected = [CRC.checksum(&plain), plain.len() as u32].map(u32::to_le_bytes);
    if trailer == expected.as_flattened() { Ok(plain) } else { Err(Fault::Damaged) }
}

fn after_header(bytes: &[u8]) -> Option<&[u8]> {
    let (&[_, _, _, flags, ..], mut rest) = bytes.split_first_chunk::<10>()?;
    if flags & HAS_EXTRA != 0 {
        let (&length, extra) = rest.split_first_chunk()?;
        rest = extra.get(u16::from_le_bytes(length).into()..)?;
    }
    for _ in [HAS_NAME, HAS_COMMENT].iter().filter(|&&text| flags & text != 0) {
        rest = &rest[rest.iter().position(|&byte| byte == 0)? + 1..];
    }
    rest.get(if flags & HAS_HEADER_CRC != 0 { 2 } else { 0 }..)
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;

    fn sample() -> (Vec<u8>, Vec<u8>) {
        let plain: Vec<u8> = (0..90_000u32).map(|number| (number / 700) as u8).collect();
        let header = flate2::GzBuilder::new().extra([0, 1, 0]).filename("a.pb").comment("by hand");
        let mut packed = Vec::new();
        header.read(&plain[..], flate2::Compression::best()).read_to_end(&mut packed).unwrap();
        (plain, packed)
    }

    #[test]
    fn a_file_is_unpacked_up_to_a_limit_whatever_follows_it() {
        let (plain, packed) = sample();
        for tail in [&[][..], &[0; 9], &[0xff; 4]] {
            let packed = [&packed, tail].concat();
            assert_eq!(unpack(&packed, 1 << 20).unwrap(), plain);
            assert_eq!(unpack(&packed, 50_000).unwrap(), plain[..50_000]);
        }
    }

    #[test]
    fn no_cut_or_changed_byte_gives_other_contents() {
        let (plain, packed) = sample();
        for at in 0..packed.len() {
            assert_eq!(unpack(&packed[..at], 1 << 20), Err(Fault::CutOff), "{at}");
            let mut changed = packed.clone();
            changed[at] ^= 1 << (at % 8);
            assert!(unpack(&changed, 1 << 20).ok().is_none_or(|read| read == plain), "{at}");
        }
    }
}
