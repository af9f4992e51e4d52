use std::error::Error;
use std::io::Write;
use std::path::PathBuf;

use indicatif::{HumanBytes, HumanCount, ProgressBar, ProgressStyle};
use surehop::{Compiled, Compiler, Source};

use crate::{output, terminal};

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
    /// A system of shared bikes: a GBFS folder, or its station_information.json
    #[arg(long, value_name = "FOLDER")]
    gbfs: Option<PathBuf>,
    /// Print the report as JSON, with the lines of dropped rows
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<(), Box<dyn Error>> {
    let output = &args.output;
    let unwritable = |cause: &dyn Error| format!("cannot write {output:?}: {cause}");
    output::check(
        output,
        args.feeds.iter().chain(&args.observed).chain(&args.osm).chain(&args.gbfs),
    )?;
    // Made before the long work, so that a bad output path fails at once.
    output::sweep(output);
    output::draft_beside(output).map_err(|cause| unwritable(&cause))?;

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
    let compiler = args.gbfs.iter().map(Source::path).fold(compiler, Compiler::bikes);
    let compiled = args.feeds.iter().map(Source::path).fold(compiler, Compiler::feed).run();
    bar.finish_and_clear();
    let Compiled { snapshot, report, .. } = compiled?;
    output::replace(output, &snapshot).map_err(|cause| unwritable(&cause))?;

    let mut out = std::io::stdout().lock();
    if args.json {
        return Ok(writeln!(out, "{}", serde_json::to_string(&report)?)?);
    }
    report.findings.iter().for_each(terminal::remark);
    report.history.iter().for_each(terminal::remark);
    report.streets.iter().for_each(terminal::remark);
    let has_ended = *report.last_date < jiff::Timestamp::now().to_string()[..10];
    let ended = has_ended.then(|| format!("The timetable ended on {}", report.last_date));
    terminal::print(ended.or_else(|| report.endings_in_brief()))?;
    let [stops, lines, trips] =
        [report.stops, report.lines, report.trips].map(|n| HumanCount(n as u64));
    let others = [(report.on_demand_trips, "on-demand trips"), (report.docks, "docks")];
    let others = others.iter().filter(|(count, _)| *count > 0);
    let others: String =
        others.map(|&(n, what)| format!("{} {what}, ", HumanCount(n as u64))).collect();
    let size = HumanBytes(snapshot.len() as u64);
    Ok(writeln!(
        out,
        "{}: {stops} stops, {lines} lines, {trips} trips, {others}{size}",
        output.display()
    )?)
}
