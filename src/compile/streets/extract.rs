//! Reads a PBF file block by block, and says what is wrong with one that cannot be read.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom};

use osmpbf::{BlobDecode, BlobError, BlobReader, Element, ErrorKind, HeaderBlock};

use crate::api::{Error, ErrorCode};
use crate::compile::progress::Meter;
use crate::compile::source::{Content, Source};

/// Once for the nodes and once for the ways, so that their order in the file does not matter.
const PASSES: u64 = 2;

const CONVERT: &str = "convert it with `osmium cat FILE -o city.osm.pbf`";

trait Input: Read + Seek + Send {}
impl<T: Read + Seek + Send> Input for T {}

pub(in crate::compile) struct Extract<'a> {
    name: String,
    input: BufReader<Box<dyn Input>>,
    meter: &'a Meter,
}

impl<'a> Extract<'a> {
    /// Looks at the start of the file, so that a wrong one is refused before the long work.
    pub fn open(Source { name, content }: Source, meter: &'a Meter) -> Result<Self, Error> {
        let input = BufReader::new(input(content).map_err(|cause| fault(&name, cause))?);
        let mut extract = Self { name, input, meter };
        let size = extract.checked_size().map_err(|cause| extract.fault(cause))?;
        meter.expect(size.saturating_mul(PASSES));
        Ok(extract)
    }

    pub(super) fn each_element(&mut self, mut visit: impl FnMut(Element)) -> Result<(), Error> {
        self.pass(&mut visit).map_err(|cause| self.fault(cause))
    }

    pub(super) fn fault(&self, cause: impl Display) -> Error {
        fault(&self.name, cause)
    }

    fn checked_size(&mut self) -> io::Result<u64> {
        let start = self.input.fill_buf()?;
        let has_header = start.windows(9).take(32).any(|bytes| bytes == b"OSMHeader");
        let text = start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(start).trim_ascii_start();
        let is_osm_xml = text.windows(4).any(|bytes| bytes == b"<osm");
        let cause = match text {
            [0, 0, ..] if has_header => return self.input.seek(SeekFrom::End(0)),
            [] => "it is empty".to_owned(),
            [b'<', ..] if is_osm_xml => format!("it is XML, not PBF: {CONVERT}"),
            [b'<', ..] => "it is a web page, as some hosts send for a missing file".to_owned(),
            [b'P', b'K', ..] => "it is a zip, not an .osm.pbf file".to_owned(),
            [0x1f, 0x8b, ..] | [b'B', b'Z', b'h', ..] => {
                format!("it is packed, and not PBF: {CONVERT}")
            }
            _ => "it is not an .osm.pbf file".to_owned(),
        };
        Err(io::Error::other(cause))
    }

    fn pass(&mut self, visit: &mut dyn FnMut(Element)) -> io::Result<()> {
        self.input.rewind()?;
        let mut done = 0;
        // The library takes a few stray bytes for the end of the file, so the end is sought here.
        while !self.input.fill_buf()?.is_empty() {
            let blob = BlobReader::new(&mut self.input).next().and_then(Result::ok);
            let damaged = || {
                io::Error::other(format!(
                    "it is cut off or damaged after byte {done}: fetch it again"
                ))
            };
            match blob.ok_or_else(damaged)?.decode().map_err(osmpbf::Error::into_kind) {
                Ok(BlobDecode::OsmHeader(header)) => check(&header)?,
                Ok(BlobDecode::OsmData(block)) => block.elements().for_each(&mut *visit),
                Ok(BlobDecode::Unknown(_)) => {}
                Err(ErrorKind::Blob(BlobError::Empty)) if !self.input.fill_buf()?.is_empty() => {
                    return Err(io::Error::other(format!("it is not packed with zlib: {CONVERT}")));
                }
                Err(_) => return Err(damaged()),
            }
            let before = std::mem::replace(&mut done, self.input.stream_position()?);
            self.meter.advance(&self.name, done - before);
        }
        Ok(())
    }
}

fn input(content: Content) -> io::Result<Box<dyn Input>> {
    match content {
        Content::Path(path) if path.is_dir() => Err(io::Error::other("it is a folder")),
        Content::Path(path) => Ok(Box::new(File::open(path)?)),
        Content::Bytes(bytes) => Ok(Box::new(Cursor::new(bytes))),
        Content::Lent(_) => Err(io::Error::other("it is a folder")),
        Content::Files(_) => Err(io::Error::other("it is a set of tables")),
    }
}

/// Refuses a file that needs more than a plain reader, such as one with the map's history.
///
/// The header's bounding box is not used: a merged extract may carry that of one part.
fn check(header: &HeaderBlock) -> io::Result<()> {
    let is_known = |feature: &&String| ["OsmSchema-V0.6", "DenseNodes"].contains(&feature.as_str());
    if let Some(feature) = header.required_features().iter().find(|feature| !is_known(feature)) {
        return Err(io::Error::other(format!("it needs {feature:?}, which Surehop does not read")));
    }
    Ok(())
}

fn fault(name: &str, cause: impl Display) -> Error {
    ErrorCode::BadStreets.because(format!("cannot take streets from {name:?}: {cause}"))
}
