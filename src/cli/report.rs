use std::path::PathBuf;

use surehop::{Punctuality, Source};

use crate::{Outcome, open_bytes, output, read, terminal};

/// Write a page and two CSV tables: punctuality by line and hour, and the changes that fail
#[derive(clap::Args)]
pub struct Args {
    /// A snapshot that `surehop compile` wrote
    snapshot: PathBuf,
    /// Recorded days: a file or a folder, plain or gzipped; may be repeated
    #[arg(long, required = true, value_name = "PATH")]
    observed: Vec<PathBuf>,
    /// The folder for punctuality.html and its tables
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
}

pub fn run(args: Args) -> Outcome {
    let (snapshot, folder) = (read(&args.snapshot)?, &args.output);
    open_bytes(&args.snapshot, &snapshot)?;
    let unwritable = |cause| format!("cannot write to {folder:?}: {cause}");
    let report =
        Punctuality::measure(&snapshot, &Vec::from_iter(args.observed.iter().map(Source::path)))?;
    terminal::remark(&report.history);
    std::fs::create_dir_all(folder).map_err(unwritable)?;
    for (name, text) in report.files("punctuality") {
        let path = folder.join(name);
        output::check(&path, args.observed.iter().chain([&args.snapshot]))?;
        output::replace(&path, text.as_bytes()).map_err(unwritable)?;
        terminal::print([path.display().to_string()])?;
    }
    Ok(())
}
