//! Copies a finished site into a folder that may hold other people's files. A list in that folder
//! says which files the last build wrote, and only those are ever replaced or removed.

use std::collections::BTreeSet;
use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use serde_json::{Value, json};

const LIST: &str = ".surehop-files.json";

type Names = BTreeSet<String>;

pub fn publish(site: &Path, output: &Path) -> Result<()> {
    fs::create_dir_all(output).with_context(|| format!("cannot create {}", output.display()))?;
    let (new, present) = (names_in(site)?, names_in(output)?);
    let ours: Names = &read_list(output)? & &present;
    if let Some(name) = new.intersection(&present).find(|name| !ours.contains(*name)) {
        let path = output.join(name);
        bail!("{} is not from an earlier build: move it, or give --output", path.display());
    }

    // If the copying is cut off, the next build must still know every file as its own.
    write_list(output, &(&ours | &new))?;
    for name in &new {
        let path = output.join(name);
        fs::copy(site.join(name), &path)
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    for name in ours.difference(&new) {
        fs::remove_file(output.join(name))?;
    }
    write_list(output, &new)
}

fn names_in(folder: &Path) -> Result<Names> {
    fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name().to_string_lossy().into())).collect()
}

fn read_list(output: &Path) -> Result<Names> {
    let path = output.join(LIST);
    let read = || {
        let mut list: Value = match fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Names::new()),
            bytes => serde_json::from_slice(&bytes?)?,
        };
        ensure!(list["version"] == 1, "it is from another version of Surehop");
        Ok(serde_json::from_value(list["files"].take())?)
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

fn write_list(output: &Path, files: &Names) -> Result<()> {
    Ok(fs::write(output.join(LIST), json!({ "version": 1, "files": files }).to_string())?)
}

#[cfg(test)]
mod tests {
    use tempfile::{TempDir, tempdir};

    use super::*;

    fn folder(files: &[&str], content: &str) -> TempDir {
        let folder = tempdir().unwrap();
        files.iter().for_each(|name| fs::write(folder.path().join(name), content).unwrap());
        folder
    }

    fn content(folder: &TempDir, name: &str) -> Option<String> {
        fs::read_to_string(folder.path().join(name)).ok()
    }

    #[test]
    fn a_rebuild_removes_its_own_old_files_and_no_others() {
        let output = folder(&["CNAME"], "theirs");
        publish(folder(&["index.html", "old.surehop"], "first").path(), output.path()).unwrap();
        publish(folder(&["index.html"], "second").path(), output.path()).unwrap();
        assert_eq!(content(&output, "index.html").unwrap(), "second");
        assert_eq!(content(&output, "old.surehop"), None);
        assert_eq!(content(&output, "CNAME").unwrap(), "theirs");
    }

    #[test]
    fn a_file_of_the_same_name_stops_the_build_before_anything_is_written() {
        let output = folder(&["index.html"], "theirs");
        let error = publish(folder(&["a.js", "index.html"], "ours").path(), output.path());
        assert!(error.unwrap_err().to_string().contains("index.html is not from an earlier build"));
        assert_eq!(content(&output, "index.html").unwrap(), "theirs");
        assert_eq!(content(&output, "a.js"), None);
    }

    #[test]
    fn the_list_reaches_nothing_outside_its_folder() {
        let parent = folder(&["precious"], "theirs");
        let output = parent.path().join("dist");
        fs::create_dir(&output).unwrap();
        write_list(&output, &["../precious".to_owned()].into()).unwrap();
        publish(folder(&["index.html"], "ours").path(), &output).unwrap();
        assert_eq!(content(&parent, "precious").unwrap(), "theirs");
    }
}
