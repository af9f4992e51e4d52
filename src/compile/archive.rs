//! Finds the tables of a source, through folders and zips.

use std::fs;
use std::io::{self, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use zip::ZipArchive;

use super::limits;
use super::read_ahead::ReadAhead;
use super::report::printable;
use super::source::{Content, LentFile, Source};
use crate::api::{Error, ErrorCode};

trait Seekable: Read + Seek + Send {}
impl<T: Read + Seek + Send> Seekable for T {}

type Zip = Arc<Mutex<ZipArchive<Box<dyn Seekable>>>>;

pub(crate) struct Archive {
    pub name: String,
    /// The kind of error that a fault in this source is.
    pub code: ErrorCode,
    /// In the order of their paths.
    pub files: Vec<File>,
    zips: Vec<Zip>,
    inner_zip_bytes: u64,
}

#[derive(Clone)]
pub(crate) struct File {
    /// Within the source, with `/` after each folder and inner zip.
    pub path: String,
    pub size: u64,
    place: Place,
}

#[derive(Clone)]
enum Place {
    Disk(PathBuf),
    Folder(PathBuf),
    Memory(Vec<u8>),
    Lent(LentFile),
    Zipped { zip: usize, entry: usize, packed_size: u64 },
}

impl File {
    pub fn folder(&self) -> &str {
        &self.path[..self.path.rfind('/').map_or(0, |slash| slash + 1)]
    }

    /// `Stops.TXT` and `stops.csv.gz` are both the table `stops`.
    pub fn table(&self) -> Option<String> {
        let name = self.path[self.folder().len()..].trim().to_lowercase();
        let mut stem = name.strip_suffix(".gz").unwrap_or(&name);
        let whole = stem.len();
        while let Some(rest) = [".txt", ".csv", ".tsv"].iter().find_map(|e| stem.strip_suffix(e)) {
            stem = rest;
        }
        (stem.len() < whole).then(|| stem.to_owned())
    }

    /// As [`Self::table`], for a JSON or GeoJSON file.
    pub fn is_json(&self, stem: &str) -> bool {
        let name = self.path[self.folder().len()..].trim().to_lowercase();
        let ending = name.strip_suffix(".gz").unwrap_or(&name).strip_prefix(stem);
        matches!(ending, Some(".json" | ".geojson"))
    }

    #[cfg(feature = "host")]
    pub fn is_zipped(&self) -> bool {
        matches!(self.place, Place::Zipped { .. })
    }

    fn is_clutter(&self) -> bool {
        self.path.contains("__MACOSX/") || self.path[self.folder().len()..].starts_with('.')
    }
}

impl Archive {
    /// Opens folders and zips, level by level, until a level holds a file that `is_sought`.
    pub fn open(
        source: Source,
        code: ErrorCode,
        is_sought: impl Fn(&File) -> bool,
    ) -> Result<Self, Error> {
        let name = printable(&source.name);
        let mut archive = Self { name, code, files: vec![], zips: vec![], inner_zip_bytes: 0 };
        archive.add_root(source).map_err(|cause| archive.error(cause))?;
        // A lent folder comes whole, and is cut to the levels that one on disk would be read to.
        let depth = |file: &File| {
            matches!(file.place, Place::Lent(_)).then(|| file.path.matches('/').count())
        };
        if let Some(level) = archive.files.iter().filter(|it| is_sought(it)).map(depth).min() {
            archive.files.retain(|file| depth(file) <= level);
        }
        for level in 1.. {
            archive.files.sort_by(|a, b| a.path.cmp(&b.path));
            let is_nest =
                |file: &File| matches!(file.place, Place::Folder(_)) || is_zip(&file.path);
            if archive.files.iter().any(&is_sought) || !archive.files.iter().any(is_nest) {
                break;
            }
            if level == limits::NESTING {
                let cause = format!("no tables within the limit of {level} nested zips or folders");
                return Err(archive.error(cause));
            }
            let nests: Vec<File> = archive.files.extract_if(.., |file| is_nest(file)).collect();
            for nest in nests {
                let path = printable(&nest.path);
                archive.add_nest(nest).map_err(|e| archive.error(format!("{path}: {e}")))?;
            }
        }
        archive.files.retain(|file| !matches!(file.place, Place::Folder(_)));
        Ok(archive)
    }

    /// With only these files, none of which may be zipped.
    #[cfg(feature = "host")]
    pub fn part(&self, files: &[usize]) -> Self {
        let files = files.iter().map(|&file| self.files[file].clone()).collect();
        Self { name: self.name.clone(), files, zips: Vec::new(), ..*self }
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        self.code.because(format!("{}: {}", self.name, printable(&cause.to_string())))
    }

    pub fn reader(&mut self, file: usize) -> io::Result<Box<dyn Read + '_>> {
        reader(&mut self.zips, &self.files[file])
    }

    fn add_root(&mut self, source: Source) -> io::Result<()> {
        let own_name = source.name.rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
        match source.content {
            Content::Path(path) if path.is_dir() => self.add_folder("", &path),
            Content::Path(path) => {
                let mut file = fs::File::open(&path)?;
                let (metadata, mut start) = (file.metadata()?, Vec::new());
                file.by_ref().take(2).read_to_end(&mut start)?;
                if !metadata.is_file() {
                    // A pipe can be read only once, and a zip is read from its end.
                    file.take(limits::INNER_ZIP_BYTES).read_to_end(&mut start)?;
                    self.add_root(Source::bytes(own_name, start))
                } else if start == b"PK" {
                    self.add_zip("", Box::new(io::BufReader::new(file)))
                } else {
                    self.add_lone(own_name, metadata.len(), Place::Disk(path))
                }
            }
            Content::Bytes(zip) if zip.starts_with(b"PK") => {
                self.add_zip("", Box::new(Cursor::new(zip)))
            }
            Content::Bytes(bytes) => {
                self.add_lone(own_name, bytes.len() as u64, Place::Memory(bytes))
            }
            Content::Lent(files) => files
                .into_iter()
                .try_for_each(|it| self.add(it.path.clone(), it.size, Place::Lent(it))),
            Content::Files(files) => files.into_iter().try_for_each(|(name, bytes)| {
                self.add(name, bytes.len() as u64, Place::Memory(bytes))
            }),
        }
    }

    /// A file that is a zip only by its name holds no tables.
    fn add_lone(&mut self, name: String, size: u64, place: Place) -> io::Result<()> {
        if is_zip(&name) { Ok(()) } else { self.add(name, size, place) }
    }

    fn add_nest(&mut self, nest: File) -> io::Result<()> {
        let prefix = format!("{}/", nest.path);
        match &nest.place {
            Place::Folder(path) => self.add_folder(&prefix, path),
            Place::Disk(path) => {
                self.add_zip(&prefix, Box::new(io::BufReader::new(fs::File::open(path)?)))
            }
            _ => {
                self.inner_zip_bytes = self.inner_zip_bytes.saturating_add(nest.size);
                if self.inner_zip_bytes > limits::INNER_ZIP_BYTES {
                    return Err(io::Error::other("inner zips pass the limit of 1 GiB"));
                }
                let mut zip = Vec::new();
                reader(&mut self.zips, &nest)?.read_to_end(&mut zip)?;
                self.add_zip(&prefix, Box::new(Cursor::new(zip)))
            }
        }
    }

    fn add_folder(&mut self, prefix: &str, folder: &Path) -> io::Result<()> {
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let (name, path) = (format!("{prefix}{}", entry.file_name().display()), entry.path());
            match fs::metadata(&path) {
                Ok(found) if found.is_dir() => self.add(name, 0, Place::Folder(path))?,
                Ok(found) if found.is_file() => self.add(name, found.len(), Place::Disk(path))?,
                _ => {}
            }
        }
        Ok(())
    }

    fn add_zip(&mut self, prefix: &str, bytes: Box<dyn Seekable>) -> io::Result<()> {
        let damaged = |cause| io::Error::other(format!("the zip is cut off or damaged ({cause})"));
        let mut zip = ZipArchive::new(bytes).map_err(damaged)?;
        for entry in 0..zip.len() {
            let name = zip.name_for_index(entry).and_then(Result::ok).unwrap_or_default();
            let path = format!("{prefix}{}", name.replace('\\', "/"));
            let file = zip.by_index_raw(entry).map_err(damaged)?;
            let packed_size = file.compressed_size();
            self.add(
                path,
                file.size(),
                Place::Zipped { zip: self.zips.len(), entry, packed_size },
            )?;
        }
        self.zips.push(Arc::new(Mutex::new(zip)));
        Ok(())
    }

    fn add(&mut self, path: String, size: u64, place: Place) -> io::Result<()> {
        let file = File { path, size, place };
        let is_history = self.code == ErrorCode::BadHistory;
        let most = if is_history { limits::FILES_OF_HISTORY } else { limits::FILES };
        if self.files.len() == most {
            return Err(io::Error::other(format!("over the limit of {most} files")));
        }
        if !file.is_clutter() && !file.path.ends_with('/') {
            self.files.push(file);
        }
        Ok(())
    }
}

fn is_zip(path: &str) -> bool {
    path.to_lowercase().ends_with(".zip")
}

/// The most that this many packed bytes may unpack to.
pub(super) fn unpacked_limit(packed_size: u64) -> u64 {
    packed_size.saturating_mul(limits::PACKING_RATIO).clamp(16 << 20, limits::UNPACKED_BYTES)
}

fn reader<'a>(zips: &'a mut [Zip], file: &'a File) -> io::Result<Box<dyn Read + 'a>> {
    Ok(match file.place {
        Place::Disk(ref path) | Place::Folder(ref path) => Box::new(fs::File::open(path)?),
        Place::Memory(ref bytes) => Box::new(&bytes[..]),
        Place::Lent(ref lent) => Box::new(Cursor::new((lent.read)(lent.number)?)),
        Place::Zipped { zip, entry, packed_size } => {
            let limit = unpacked_limit(packed_size);
            if file.size > limit {
                return Err(io::Error::other(format!(
                    "it unpacks from {packed_size} to {} bytes, over the limit of {limit}",
                    file.size
                )));
            }
            Box::new(Bounded { inner: unzipped(&mut zips[zip], entry)?, left: file.size })
        }
    })
}

fn unzipped(zip: &mut Zip, entry: usize) -> io::Result<Box<dyn Read + '_>> {
    let shared = Arc::clone(zip);
    let ahead = ReadAhead::start(move |pump| {
        pump.drain(shared.lock().unwrap_or_else(PoisonError::into_inner).by_index(entry)?)
    });
    if let Some(ahead) = ahead {
        return Ok(Box::new(ahead));
    }
    let own = Arc::get_mut(zip).ok_or_else(|| io::Error::other("no thread can be started"))?;
    Ok(Box::new(own.get_mut().unwrap_or_else(PoisonError::into_inner).by_index(entry)?))
}

/// Fails where `Read::take` would end quietly.
pub(super) struct Bounded<R> {
    pub inner: R,
    pub left: u64,
}

impl<R: Read> Read for Bounded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        let left = self.left.checked_sub(count as u64);
        self.left = left.ok_or_else(|| io::Error::other("it unpacks past its size limit"))?;
        Ok(count)
    }
}
