//! The envelope around the columns: compression, name, version and checksum.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::columns::Columns;
use super::damaged;
use crate::api::{Error, ErrorCode};
use crate::gzip;

const FORMAT: &str = "surehop";
const VERSION: u32 = 1;

/// New York takes about a seventeenth of this.
const LARGEST_UNPACKED: usize = 256 << 20;

/// How every document begins, after the byte that counts its fields.
const SIGNATURE: &[u8] = b"\xa6format\xa7surehop";

#[derive(Serialize, Deserialize)]
struct Document<'a> {
    format: &'a str,
    version: u32,
    checksum: u32,
    #[serde(borrow)]
    columns: Columns<'a>,
}

/// The part of a document that every version shares.
#[derive(Deserialize)]
struct Heading {
    version: u32,
}

#[cfg(feature = "compile")]
pub(super) fn seal(mut columns: Columns) -> Result<Vec<u8>, Error> {
    columns.order();
    // The margin covers the names and the envelope.
    if columns.iter().map(|(_, bytes)| bytes.len() + 100).sum::<usize>() > LARGEST_UNPACKED {
        return Err(too_large(ErrorCode::BadFeed));
    }
    let checksum = checksum(&columns);
    Ok(pack(&Document { format: FORMAT, version: VERSION, checksum, columns }))
}

#[cfg(feature = "compile")]
pub(super) fn pack(document: &impl Serialize) -> Vec<u8> {
    use std::io::Read;

    let plain = rmp_serde::to_vec_named(document).expect("a document has only plain fields");
    let mut packed = Vec::new();
    flate2::bufread::GzEncoder::new(&plain[..], flate2::Compression::new(6))
        .read_to_end(&mut packed)
        .expect("memory can be read and written");
    packed
}

pub(super) fn unseal(plain: &[u8]) -> Result<Columns<'_>, Error> {
    check_signature(plain)?;
    let Heading { version } = rmp_serde::from_slice(plain).map_err(|_| cut_off())?;
    if version > VERSION {
        return Err(ErrorCode::NewerSnapshot.because(format!(
            "the snapshot has format version {version}, which is newer than the version {VERSION} \
             that this Surehop reads: update Surehop, or compile the feed again"
        )));
    }
    let document: Document = rmp_serde::from_slice(plain).map_err(|_| cut_off())?;
    if document.format != FORMAT || version == 0 {
        return Err(damaged("its heading is wrong"));
    }
    if document.checksum != checksum(&document.columns) {
        return Err(damaged("its checksum does not match"));
    }
    Ok(document.columns)
}

fn cut_off() -> Error {
    ErrorCode::BadSnapshot.because("the snapshot is cut off or damaged: fetch or compile it again")
}

/// Goes by the first bytes, because some hosts unpack gzip in transit.
pub(super) fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>, Error> {
    if !gzip::is_packed(bytes) {
        return Ok(bytes.into());
    }
    let first = |most| {
        gzip::unpack(bytes, most).map_err(|fault| match fault {
            gzip::Fault::CutOff => cut_off(),
            gzip::Fault::Damaged => damaged("it cannot be unpacked"),
        })
    };
    // First the start alone, so that any other gzipped file is refused at once.
    check_signature(&first(64)?)?;
    let plain = first(LARGEST_UNPACKED + 1)?;
    if plain.len() > LARGEST_UNPACKED {
        return Err(too_large(ErrorCode::BadSnapshot));
    }
    Ok(plain.into())
}

fn too_large(code: ErrorCode) -> Error {
    let limit = LARGEST_UNPACKED >> 20;
    code.because(format!("the snapshot unpacks to more than the limit of {limit} MiB"))
}

fn check_signature(plain: &[u8]) -> Result<(), Error> {
    let hint = match plain.trim_ascii_start() {
        _ if plain.get(1..).is_some_and(|rest| rest.starts_with(SIGNATURE)) => return Ok(()),
        [] => ": it is empty",
        [b'<', ..] => ": it is a web page, as some hosts send for a missing file",
        [b'P', b'K', ..] => ": it is a zip, and a feed must first go through `surehop compile`",
        _ => "",
    };
    Err(ErrorCode::BadSnapshot.because(format!("this is not a Surehop snapshot{hint}")))
}

fn checksum(columns: &Columns) -> u32 {
    let mut crc = flate2::Crc::new();
    for (name, bytes) in columns.iter() {
        crc.update(name.as_bytes());
        crc.update(bytes);
    }
    crc.sum()
}

#[cfg(all(test, feature = "compile"))]
mod tests {
    use super::*;

    #[test]
    fn a_later_version_is_told_from_damage() {
        let columns = Columns::default();
        let later = Document { format: FORMAT, version: VERSION + 1, checksum: 0, columns };
        let error = unseal(&unpack(&pack(&later)).unwrap()).err().unwrap();
        assert_eq!(error.code, ErrorCode::NewerSnapshot);
        assert!(error.message.contains("update Surehop"), "{error}");
    }
}
