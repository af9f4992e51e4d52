use std::fmt::Display;
use std::path::PathBuf;

use jiff::civil::Date;
use serde::Serialize;
use surehop::{Commutes, GuidedTrips, HistoryReport, Replay, Source};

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
    /// Make the same requests on every day, with riders who ask again at a miss. Each `at` is then a time of day [default: up to 400 seeded random ones]
    #[arg(long, conflicts_with_all = ["apart", "live_replay", "html"])]
    commutes: bool,
    /// Guide riders through the recorded days, and count where the guidance fails them [default: 1,500 seeded random requests]
    #[arg(long, conflicts_with_all = ["apart", "live_replay", "html", "commutes"])]
    guidance: bool,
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
    let snapshot = &read(&args.snapshot)?;
    let observed: Vec<_> = args.observed.iter().map(Source::path).collect();
    let requests = requests.transpose()?;
    if args.commutes {
        let commutes = terminal::with_bar(&args.snapshot, "requests", |step| {
            Commutes::make(snapshot, &observed, requests, step)
        })?;
        remark(&commutes.history, &commutes.warnings);
        return print(&commutes, args.json);
    }
    if args.guidance {
        let trips = terminal::with_bar(&args.snapshot, "requests", |step| {
            GuidedTrips::make(snapshot, &observed, requests, step)
        })?;
        remark(&trips.history, &trips.warnings);
        return print(&trips, args.json);
    }

    let replay = Replay { snapshot, observed, requests, apart: args.apart, live: args.live_replay };
    let evaluation = terminal::with_bar(&args.snapshot, "requests", |step| replay.run(step))?;
    remark(&evaluation.history, &evaluation.warnings);
    if let Some(html) = &args.html {
        output::replace(html, evaluation.to_html().as_bytes())
            .map_err(|cause| format!("cannot write {html:?}: {cause}"))?;
    }
    print(&evaluation, args.json)
}

fn remark(history: &HistoryReport, warnings: &[String]) {
    terminal::remark(history);
    warnings.iter().for_each(|warning| terminal::warn(warning));
}

fn print(report: &(impl Serialize + Display), as_json: bool) -> Outcome {
    if as_json {
        Ok(terminal::print_json(report)?)
    } else {
        Ok(terminal::print(report.to_string().lines().map(String::from))?)
    }
}
