//! Unpacks gzip into memory, up to a limit.

use std::io::{ErrorKind, Read};

use flate2::bufread::GzDecoder;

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
    // A whole file ends in its size, which spares the memory of a growing buffer.
    let stated = bytes.last_chunk().map_or(0, |&size| u32::from_le_bytes(size) as usize);
    let possible = bytes.len().saturating_mul(BEST_RATIO);
    let mut plain = Vec::with_capacity(stated.min(possible).min(most));
    match GzDecoder::new(bytes).take(most as u64).read_to_end(&mut plain) {
        Ok(_) => Ok(plain),
        Err(error) if error.kind() == ErrorKind::UnexpectedEof => Err(Fault::CutOff),
        Err(_) => Err(Fault::Damaged),
    }
}

#[cfg(test)]
mod tests {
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
    fn a_whole_file_takes_no_more_memory_than_its_contents() {
        let (plain, packed) = sample();
        assert_eq!(unpack(&packed, 1 << 20).unwrap().capacity(), plain.len());
        assert_eq!(unpack(&packed, 50_000).unwrap().capacity(), 50_000);
    }

    #[test]
    fn a_wrong_checksum_is_told_from_a_cut() {
        let (_, mut packed) = sample();
        *packed.iter_mut().nth_back(4).unwrap() ^= 1;
        assert_eq!(unpack(&packed, 1 << 20), Err(Fault::Damaged));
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
