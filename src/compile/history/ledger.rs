//! Says which of a folder's files have been folded into its day files, and so must not be read again.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Read;

use serde::{Deserialize, Serialize};

use crate::api::Error;
use crate::compile::archive::{Archive, File};
use crate::spelling;
use crate::time::Day;

pub(super) const NAME: &str = "folded.json";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub(super) struct Ledger {
    version: u32,
    /// For each of the recorder's folders, the folded messages that may still be in it.
    pub messages: BTreeMap<String, BTreeSet<String>>,
    /// The size that each table had.
    pub tables: BTreeMap<String, u64>,
    /// The share of the rows of recent messages that matched.
    pub usual_share: f64,
}

/// A file that a recorder wrote, such as `2026-03-04/080530-5f3a9c01.pb.gz`.
pub(super) struct Recording<'a> {
    pub folder: &'a str,
    pub name: &'a str,
    /// In UTC.
    #[cfg_attr(not(feature = "host"), expect(dead_code))]
    pub day: Day,
}

impl<'a> Recording<'a> {
    pub fn of(path: &'a str) -> Option<Self> {
        let (folder, name) = path.split_once('/')?;
        let (time, checksum) = name.strip_suffix(".pb.gz")?.split_once('-')?;
        let is_hex = |text: &str, length| {
            text.len() == length && text.bytes().all(|it| it.is_ascii_hexdigit())
        };
        let day = spelling::date(folder, None).ok().filter(|day| day.to_string() == folder)?;
        (is_hex(time, 6) && is_hex(checksum, 8)).then_some(Self { folder, name, day })
    }
}

impl Default for Ledger {
    fn default() -> Self {
        Self {
            version: VERSION,
            messages: BTreeMap::new(),
            tables: BTreeMap::new(),
            usual_share: 0.0,
        }
    }
}

impl Ledger {
    pub fn is(file: &File) -> bool {
        file.path[file.folder().len()..] == *NAME
    }

    /// A damaged one is as none: folding the same messages again changes nothing.
    pub fn open(archive: &mut Archive, file: usize) -> Result<Self, Error> {
        let mut text = String::new();
        _ = archive.reader(file).and_then(|it| it.take(1 << 26).read_to_string(&mut text));
        let fields: serde_json::Value = serde_json::from_str(&text).unwrap_or_default();
        if fields["version"].as_u64() > Some(VERSION.into()) {
            return Err(archive.error(format!("its {NAME} was written by a later Surehop")));
        }
        Ok(serde_json::from_value(fields).unwrap_or_default())
    }

    /// The path counts from the ledger's folder.
    pub fn covers(&self, path: &str, size: u64) -> bool {
        match Recording::of(path) {
            Some(it) => self.messages.get(it.folder).is_some_and(|names| names.contains(it.name)),
            None => self.tables.get(path) == Some(&size),
        }
    }

    /// Takes each ledger out of an archive, with the files that it covers.
    pub fn strike(archive: &mut Archive) -> Result<(), Error> {
        while let Some(file) = archive.files.iter().position(Self::is) {
            let ledger = Self::open(archive, file)?;
            let own = archive.files.remove(file);
            archive.files.retain(|it| {
                !it.path.strip_prefix(own.folder()).is_some_and(|path| ledger.covers(path, it.size))
            });
        }
        Ok(())
    }
}
