use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

use surehop::{Folding, Keeper, Source};

use crate::{Outcome, open_bytes, output, read, terminal};

/// Fold recordings into small day files that outlast the timetable's ids. Run it each night
#[derive(clap::Args)]
pub struct Args {
    /// The snapshot that was in force. After a change of timetable, the old one and then the new
    #[arg(required = true, value_name = "SNAPSHOT")]
    snapshots: Vec<PathBuf>,
    /// The folder of recordings, which also gets the day files
    #[arg(long, value_name = "DIR")]
    observed: PathBuf,
    /// Delete the messages that are folded, or older than --weeks, and day files after a year
    #[arg(long)]
    prune: bool,
    /// How long to keep messages that fit no timetable
    #[arg(long, value_name = "N", default_value = "4", value_parser = clap::value_parser!(u16).range(1..=520))]
    weeks: u16,
}

struct Disk<'a>(&'a Path);

impl Keeper for Disk<'_> {
    fn write(&mut self, path: &str, bytes: &[u8]) -> io::Result<()> {
        output::replace(&self.0.join(path), bytes)
    }

    fn remove(&mut self, path: &str) -> io::Result<()> {
        fs::remove_file(self.0.join(path))?;
        if let Some((folder, _)) = path.split_once('/') {
            // It fails unless that was the last file.
            _ = fs::remove_dir(self.0.join(folder));
        }
        Ok(())
    }
}

pub fn run(args: Args) -> Outcome {
    if !args.observed.is_dir() {
        return Err(format!("{:?} is no folder", args.observed).into());
    }
    let checked =
        |path: &PathBuf| read(path).and_then(|bytes| open_bytes(path, &bytes).and(Ok(bytes)));
    let timetables = &args.snapshots.iter().map(checked).collect::<Outcome<Vec<_>>>()?;
    output::sweep(&args.observed.join("any"));
    let (folder, now, weeks) = (Source::path(&args.observed), SystemTime::now(), args.weeks.into());
    let folded = Folding { timetables, folder, now, weeks, prunes: args.prune }
        .run(&mut Disk(&args.observed))?;
    folded.warnings.iter().for_each(|warning| terminal::warn(warning));
    let is_idle = folded.notes.is_empty() && folded.faults.is_empty();
    terminal::print(
        folded.notes.into_iter().chain(is_idle.then(|| "There is nothing new to fold".to_owned())),
    )?;
    if folded.faults.is_empty() { Ok(()) } else { Err(folded.faults.join("; ").into()) }
}
