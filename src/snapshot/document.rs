//! The envelope around the columns: compression, name, version and checksum.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::columns::Columns;
use super::damaged;
use crate::api::{Error, ErrorCode};
use crate::gzip;

/// What a document says that it is.
#[derive(Clone, Copy)]
pub(super) struct Format(&'static str);

impl Format {
    pub const WHOLE: Self = Self("surehop");
    pub const BASE: Self = Self("surehop-base");
    pub const PIECE: Self = Self("surehop-piece");
}

const VERSION: u32 = 1;

/// New York takes about a seventeenth of this.
const LARGEST_UNPACKED: usize = 256 << 20;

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

/// Also gives the checksum, as [`unseal`] does.
#[cfg(feature = "compile")]
pub(super) fn seal(mut columns: Columns, Format(format): Format) -> Result<(Vec<u8>, u32), Error> {
    columns.order();
    // The margin covers the names and the envelope.
    if columns.iter().map(|(_, bytes)| bytes.len() + 100).sum::<usize>() > LARGEST_UNPACKED {
        return Err(too_large(ErrorCode::BadFeed));
    }
    let checksum = checksum(&columns);
    Ok((pack(&Document { format, version: VERSION, checksum, columns }), checksum))
}

#[cfg(feature = "compile")]
pub(super) fn pack(document: &impl Serialize) -> Vec<u8> {
    use std::io::Read;

    let plain = rmp_serde::to_vec_named(document).expect("a document has only plain fields");
    let mut packed = Vec::new();
    flate2::bufread::GzEncoder::new(&plain[..], flate2::Compression::new(7))
        .read_to_end(&mut packed)
        .expect("memory can be read and written");
    packed
}

pub(super) fn unseal(plain: &[u8], format: Format) -> Result<(Columns<'_>, u32), Error> {
    check_signature(plain, format)?;
    let Heading { version } = rmp_serde::from_slice(plain).map_err(|_| cut_off())?;
    if version > VERSION {
        return Err(ErrorCode::NewerSnapshot.because(format!(
            "the snapshot has format version {version}, which is newer than the version {VERSION} \
             that this Surehop reads: update Surehop, or compile the feed again"
        )));
    }
    let document: Document = rmp_serde::from_slice(plain).map_err(|_| cut_off())?;
    if document.format != format.0 || version == 0 {
        return Err(damaged("its heading is wrong"));
    }
    if document.checksum != checksum(&document.columns) {
        return Err(damaged("its checksum does not match"));
    }
    Ok((document.columns, document.checksum))
}

fn cut_off() -> Error {
    ErrorCode::BadSnapshot.because("the snapshot is cut off or damaged: fetch or compile it again")
}

/// Goes by the first bytes, because some hosts unpack gzip in transit.
pub(super) fn unpack(bytes: &[u8], format: Format) -> Result<Cow<'_, [u8]>, Error> {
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
    check_signature(&first(64)?, format)?;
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

fn check_signature(plain: &[u8], format: Format) -> Result<(), Error> {
    // A document begins with the byte that counts its fields, and then the first of them.
    let is = |Format(name): Format| {
        let signature = [b"\xa6format", &[0xa0 + name.len() as u8][..], name.as_bytes()].concat();
        plain.get(1..).is_some_and(|rest| rest.starts_with(&signature))
    };
    let hint = match plain.trim_ascii_start() {
        _ if is(format) => return Ok(()),
        _ if is(Format::BASE) || is(Format::PIECE) => ": it is only a piece of one, for the page",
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
        let later = Document { format: "surehop", version: VERSION + 1, checksum: 0, columns };
        let error =
            unseal(&unpack(&pack(&later), Format::WHOLE).unwrap(), Format::WHOLE).err().unwrap();
        assert_eq!(error.code, ErrorCode::NewerSnapshot);
        assert!(error.message.contains("update Surehop"), "{error}");
    }
}
