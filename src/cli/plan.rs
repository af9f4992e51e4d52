use std::path::PathBuf;

use surehop::{Engine, Mode, Request};

use crate::{Outcome, batch, open, show, terminal};

/// Plan a journey, or a file of them
#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// A file that `surehop compile` wrote
    snapshot: PathBuf,
    #[command(flatten)]
    request: Option<Flags>,
    /// Answer a file of JSON requests, one a line; `-` is standard input
    #[arg(long, value_name = "FILE", conflicts_with = "Flags", required_unless_present = "Flags")]
    batch: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
#[group(requires_all = ["from", "to"])]
struct Flags {
    /// A stop's name, stop:ID or LAT,LON
    #[arg(long, value_name = "PLACE", required = false, allow_hyphen_values = true)]
    from: String,
    /// As --from
    #[arg(long, value_name = "PLACE", required = false, allow_hyphen_values = true)]
    to: String,
    /// Such as 2026-03-04T08:00, in the network's time zone or with an offset [default: now]
    #[arg(long, value_name = "TIME")]
    at: Option<String>,
    /// Make --at the latest arrival
    #[arg(long)]
    arrive_by: bool,
    /// With --arrive-by: the least chance of being on time, such as 0.95
    #[arg(long, value_name = "CHANCE")]
    confidence: Option<f64>,
    /// The weight of risk, 0 to 5 [default: 1]
    #[arg(long, value_name = "WEIGHT")]
    reliability: Option<f64>,
    /// The weight of changes, 0 to 5 [default: 1]
    #[arg(long, value_name = "WEIGHT")]
    transfers: Option<f64>,
    /// The weight of time on foot, 0 to 5 [default: 1]
    #[arg(long, value_name = "WEIGHT")]
    walking: Option<f64>,
    /// Metres a second [default: 1.25]
    #[arg(long, value_name = "SPEED")]
    walk_speed: Option<f64>,
    /// The least time for a change [default: 60]
    #[arg(long, value_name = "SECONDS")]
    min_change: Option<u32>,
    /// Plan as if every vehicle kept to the timetable
    #[arg(long)]
    timetable_only: bool,
    /// `surehop` or `paper` [default: surehop]
    #[arg(long)]
    engine: Option<Engine>,
    /// How many journeys may follow the best [default: 3]
    #[arg(long, value_name = "COUNT")]
    alternatives: Option<u32>,
    /// Avoid stops, vehicles and ways that are known to have steps
    #[arg(long)]
    wheelchair: bool,
    /// A stop at which one of the rides must call
    #[arg(long, value_name = "PLACE")]
    via: Option<String>,
    /// Kinds of vehicle not to ride, such as bus,ferry
    #[arg(long, value_name = "MODES", value_delimiter = ',')]
    avoid_modes: Vec<Mode>,
    /// Lines not to ride, by name or by route_id, with commas between
    #[arg(long, value_name = "LINES", value_delimiter = ',')]
    avoid_lines: Vec<String>,
}

impl Flags {
    fn request(self) -> Request {
        let mut request = Request::new(self.from, self.to);
        request.at = self.at;
        request.arrive_by = self.arrive_by;
        request.confidence = self.confidence;
        request.reliability = self.reliability.unwrap_or(request.reliability);
        request.transfers = self.transfers.unwrap_or(request.transfers);
        request.walking = self.walking.unwrap_or(request.walking);
        request.walk_speed = self.walk_speed.unwrap_or(request.walk_speed);
        request.min_change = self.min_change.unwrap_or(request.min_change);
        request.timetable_only = self.timetable_only;
        request.engine = self.engine.unwrap_or(request.engine);
        request.alternatives = self.alternatives.unwrap_or(request.alternatives);
        request.wheelchair = self.wheelchair;
        request.via = self.via;
        request.avoid_modes = self.avoid_modes;
        request.avoid_lines = self.avoid_lines;
        request
    }
}

pub fn run(args: Args) -> Outcome {
    let mut planner = open(&args.snapshot)?;
    if let Some(file) = args.batch {
        return batch::run(&mut planner, &file);
    }
    let answer =
        planner.plan(&args.request.ok_or("give --from and --to, or --batch")?.request())?;
    Ok(if args.json {
        terminal::print_json(&answer)
    } else {
        terminal::print(show::answer(&answer))
    }?)
}
