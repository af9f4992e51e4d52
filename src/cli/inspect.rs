use std::path::PathBuf;

use indicatif::HumanCount;

use crate::{Outcome, open, terminal};

/// Describe a snapshot
#[derive(clap::Args)]
pub struct Args {
    /// A file that `surehop compile` wrote
    snapshot: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// Find a trip on which each slider changes the route, and print it as JSON
#[derive(clap::Args)]
pub struct ExampleArgs {
    /// A file that `surehop compile` wrote
    snapshot: PathBuf,
}

pub fn run(args: Args) -> Outcome {
    let summary = open(&args.snapshot)?.summary();
    if args.json {
        return Ok(terminal::print_json(&summary)?);
    }
    let [south, west, north, east] = summary.bounds;
    let rows = [
        ("Agencies", summary.agencies.join(", ")),
        ("Time zone", summary.time_zone),
        ("Zone data", summary.time_zone_data.unwrap_or_else(|| "not recorded".to_owned())),
        ("Timetable", format!("{} to {}", summary.first_date, summary.last_date)),
        ("Stops", HumanCount(summary.stops as u64).to_string()),
        ("Lines", HumanCount(summary.lines as u64).to_string()),
        ("Trips", HumanCount(summary.trips as u64).to_string()),
        ("Area", format!("{south:.4},{west:.4} to {north:.4},{east:.4}")),
        (
            "Delays",
            match (summary.first_learned_date.zip(summary.last_learned_date), summary.learned_days)
            {
                (None, _) => "assumed".to_owned(),
                (Some((date, _)), 1) => format!("observed on 1 day, {date}"),
                (Some((first, last)), days) => {
                    format!("observed on {days} days, {first} to {last}")
                }
            },
        ),
        ("Streets", summary.streets_credit.unwrap_or_else(|| "none".to_owned())),
    ];
    let credits = summary.attributions.iter().map(|it| it.name.as_str()).collect::<Vec<_>>();
    let counted = |count, what| match count {
        0 => String::new(),
        _ => format!("{} {what}{}", HumanCount(count as u64), if count == 1 { "" } else { "s" }),
    };
    let bikes = if summary.takes_bikes { "allowed on some trips" } else { "" };
    let optional = [
        ("On demand", counted(summary.on_demand_trips, "trip")),
        ("Bike share", counted(summary.docks, "dock")),
        ("Bikes", bikes.to_owned()),
        ("Languages", summary.languages.join(", ")),
        ("Credits", credits.join(", ")),
    ];
    let rows = rows.into_iter().chain(optional.into_iter().filter(|row| !row.1.is_empty()));
    let rows = rows.chain(summary.endings.iter().map(|it| ("Ends early", it.to_string())));
    Ok(terminal::print(rows.map(|(name, value)| format!("{name:<10} {value}")))?)
}

pub fn example(args: ExampleArgs) -> Outcome {
    let example = open(&args.snapshot)?.example().ok_or("no trip that was tried has a ride")?;
    Ok(terminal::print_json(&example)?)
}
