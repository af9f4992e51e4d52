use std::error::Error;
use std::io::Write;
use std::path::{Path, PathBuf};

use indicatif::{HumanBytes, HumanCount, ProgressBar, ProgressStyle};
use surehop::{Compiled, Compiler, Source};

/// Compile GTFS feeds into a snapshot
#[derive(clap::Args)]
pub struct Args {
    /// A GTFS zip or folder; several are merged
    #[arg(required = true, value_name = "FEED")]
    feeds: Vec<PathBuf>,
    /// The snapshot to write, such as city.surehop
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Recorded history to learn delays from: a file or a folder, plain or gzipped
    #[arg(long, value_name = "PATH")]
    observed: Vec<PathBuf>,
    /// An OpenStreetMap extract (.osm.pbf) whose streets the walks follow
    #[arg(long, value_name = "FILE")]
    osm: Option<PathBuf>,
    /// Print the report as JSON, with the lines of dropped rows
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<(), Box<dyn Error>> {
    let output = &args.output;
    let unwritable = |cause: &dyn Error| format!("cannot write {output:?}: {cause}");
    check_output(output, args.feeds.iter().chain(&args.observed).chain(&args.osm))?;
    // Made before the long work, so that a bad output path fails at once.
    draft_beside(output).map_err(|cause| unwritable(&cause))?;

    let bar = ProgressBar::new(0)
        .with_style(ProgressStyle::with_template("{bar:30} {percent:>3}% {msg}")?);
    let shown = bar.clone();
    let compiler = Compiler::new().on_progress(move |progress| {
        shown.set_length(progress.total);
        shown.set_position(progress.done);
        if shown.message() != progress.step {
            shown.set_message(progress.step.to_owned());
        }
    });
    let compiler = args.observed.iter().map(Source::path).fold(compiler, Compiler::observed);
    let compiler = args.osm.iter().map(Source::path).fold(compiler, Compiler::streets);
    let compiled = args.feeds.iter().map(Source::path).fold(compiler, Compiler::feed).run();
    bar.finish_and_clear();
    let Compiled { snapshot, report, .. } = compiled?;
    replace(output, &snapshot).map_err(|cause| unwritable(&cause))?;

    let mut out = std::io::stdout().lock();
    if args.json {
        return Ok(writeln!(out, "{}", serde_json::to_string(&report)?)?);
    }
    for finding in &report.findings {
        eprintln!("{finding}");
    }
    if let Some(history) = &report.history {
        eprintln!("{history}");
    }
    if let Some(streets) = &report.streets {
        eprintln!("{streets}");
    }
    let [stops, lines, trips] =
        [report.stops, report.lines, report.trips].map(|n| HumanCount(n as u64));
    let size = HumanBytes(snapshot.len() as u64);
    Ok(writeln!(out, "{}: {stops} stops, {lines} lines, {trips} trips, {size}", output.display())?)
}

pub fn check_output<'a>(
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
pub fn replace(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let mut draft = draft_beside(&path)?;
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}

/// With the permissions of any new file, since a web server will have to read it.
fn draft_beside(path: &Path) -> std::io::Result<tempfile::NamedTempFile> {
    let folder = path.parent().unwrap_or(Path::new("."));
    tempfile::Builder::new().make_in(folder, |draft| std::fs::File::create_new(draft))
}
