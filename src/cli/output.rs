//! Writes files whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

const DRAFT: &str = ".surehop-draft-";
/// No draft takes this long to write.
const ABANDONED: Duration = Duration::from_secs(60);

pub fn check<'a>(
    output: &Path,
    mut inputs: impl Iterator<Item = &'a PathBuf>,
) -> Result<(), String> {
    let Ok(target) = output.canonicalize() else { return Ok(()) };
    if !target.is_file() {
        Err(format!("cannot write {output:?}: it is not a file"))
    } else if inputs.any(|it| it.canonicalize().is_ok_and(|it| it == target)) {
        Err(format!("cannot write {output:?}: it is one of the inputs"))
    } else {
        Ok(())
    }
}

/// An earlier file stays whole until the new one is.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let mut draft = draft_beside(&path)?;
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}

/// With the permissions of any new file, since a web server will have to read it.
pub fn draft_beside(path: &Path) -> io::Result<tempfile::NamedTempFile> {
    tempfile::Builder::new().prefix(DRAFT).make_in(folder_of(path), |draft| {
        let file = File::create_new(draft)?;
        // The lock ends with the process. Some file systems have none.
        let _ = file.try_lock();
        Ok(file)
    })
}

/// Removes the drafts that an interrupted run left beside a file.
pub fn sweep(path: &Path) {
    let entries = fs::read_dir(folder_of(path)).into_iter().flatten().flatten();
    for entry in entries.filter(|it| it.file_name().to_string_lossy().starts_with(DRAFT)) {
        let Ok(about) = entry.metadata() else { continue };
        // An empty one may be about to get its lock.
        let has_begun = about.len() > 0
            || about.modified().is_ok_and(|it| it.elapsed().is_ok_and(|age| age > ABANDONED));
        if about.is_file()
            && has_begun
            && File::open(entry.path()).is_ok_and(|it| it.try_lock().is_ok())
        {
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
