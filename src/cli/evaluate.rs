use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressStyle};
use jiff::civil::Date;
use surehop::{ErrorCode, Replay, Source};

use crate::{Outcome, batch, output, read, terminal};

/// Replay planned journeys against recorded days, and compare Surehop with the plain timetable
#[derive(clap::Args)]
pub struct Args {
    /// A snapshot that `surehop compile` wrote
    snapshot: PathBuf,
    /// Recorded days that it did not learn from: a file or a folder, plain or gzipped
    #[arg(long, required = true, value_name = "PATH")]
    observed: Vec<PathBuf>,
    /// One JSON request a line [default: 1,000 seeded random ones]
    #[arg(long, value_name = "FILE")]
    requests: Option<PathBuf>,
    /// Report the requests of this day separately, such as 2026-05-04
    #[arg(long, value_name = "DATE")]
    apart: Vec<Date>,
    /// Also plan with live data: what had happened by the time of each request
    #[arg(long)]
    live_replay: bool,
    /// Print JSON in place of tables
    #[arg(long)]
    json: bool,
    /// Also write a report with plots
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
}

pub fn run(args: Args) -> Outcome {
    if let Some(html) = &args.html {
        let inputs = args.observed.iter().chain(&args.requests).chain([&args.snapshot]);
        output::check(html, inputs)?;
    }
    let requests = args.requests.as_ref().map(|file| -> Outcome<_> {
        let requests: Result<Vec<_>, _> = batch::requests(file)?.into_iter().collect();
        Ok(requests.map_err(|cause| format!("{file:?}: {cause}"))?)
    });
    let replay = Replay {
        snapshot: &read(&args.snapshot)?,
        observed: args.observed.iter().map(Source::path).collect(),
        requests: requests.transpose()?,
        apart: args.apart,
        live: args.live_replay,
    };
    let bar = ProgressBar::new(0)
        .with_style(ProgressStyle::with_template("{bar:30} {pos} of {len} requests")?);
    let evaluation = replay.run(|total| {
        bar.set_length(total as u64);
        bar.inc(1);
    });
    bar.finish_and_clear();
    let evaluation = evaluation.map_err(|error| match error.code {
        ErrorCode::BadSnapshot | ErrorCode::NewerSnapshot => {
            format!("{:?}: {error}", args.snapshot)
        }
        _ => error.message,
    })?;

    terminal::remark(&evaluation.history);
    for warning in &evaluation.warnings {
        terminal::warn(warning);
    }
    if let Some(html) = &args.html {
        output::replace(html, evaluation.to_html().as_bytes())
            .map_err(|cause| format!("cannot write {html:?}: {cause}"))?;
    }
    if args.json {
        Ok(terminal::print_json(&evaluation)?)
    } else {
        Ok(terminal::print(evaluation.to_string().lines().map(String::from))?)
    }
}
