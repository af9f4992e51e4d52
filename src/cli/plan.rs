use std::path::PathBuf;

use surehop::{EndMode, Engine, Mode, Planner, Request};

use crate::{Outcome, batch, live, open_bytes, read, show, terminal};

/// Plan a journey, or a file of them
#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// A file that `surehop compile` wrote
    snapshot: PathBuf,
    #[command(flatten)]
    request: Option<Flags>,
    #[command(flatten)]
    rider: RiderFlags,
    /// Answer a file of JSON requests, one a line; `-` is standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = ["Flags", "RiderFlags"], required_unless_present = "Flags")]
    batch: Option<PathBuf>,
    /// Plan on a GTFS-Realtime message, whose timestamp is then the present; may be repeated
    #[arg(long, value_name = "FILE")]
    live: Vec<PathBuf>,
    /// Give names in this language, such as en, where the feed has them
    #[arg(long, value_name = "TAG")]
    language: Option<String>,
    /// Also print the directions of each walk
    #[arg(long)]
    directions: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
#[group(requires_all = ["from", "to"])]
struct Flags {
    /// A name, an address, stop:ID or LAT,LON
    #[arg(long, value_name = "PLACE", required = false, allow_hyphen_values = true)]
    from: String,
    /// As --from
    #[arg(long, value_name = "PLACE", required = false, allow_hyphen_values = true)]
    to: String,
    /// Make --at the latest arrival
    #[arg(long)]
    arrive_by: bool,
    /// The last journeys of the day that need no night's wait
    #[arg(long)]
    last: bool,
    /// With --arrive-by: the least chance of being on time, such as 0.95
    #[arg(long, value_name = "CHANCE")]
    confidence: Option<f64>,
    /// The weight of changes, 0 to 5 [default: 1]
    #[arg(long, value_name = "WEIGHT")]
    transfers: Option<f64>,
    /// The weight of time on foot, 0 to 5 [default: 1]
    #[arg(long, value_name = "WEIGHT")]
    walking: Option<f64>,
    /// `surehop` or `paper` [default: surehop]
    #[arg(long)]
    engine: Option<Engine>,
    /// How many journeys may follow the best [default: 3]
    #[arg(long, value_name = "COUNT")]
    alternatives: Option<u32>,
    /// A stop at which one of the rides must call
    #[arg(long, value_name = "PLACE")]
    via: Option<String>,
    /// The time to spend at --via, off the vehicle
    #[arg(long, value_name = "SECONDS")]
    via_stay: Option<u32>,
    /// 0 gives direct journeys only
    #[arg(long, value_name = "COUNT")]
    max_changes: Option<u32>,
    /// With --egress bike or car: where it waits [default: at any stop]
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    parked_at: Option<String>,
    /// Leave out on-demand rides that can no longer be booked at this time
    #[arg(long, value_name = "TIME")]
    booked_at: Option<String>,
    /// Text that comes back in the JSON
    #[arg(long, value_name = "TEXT")]
    id: Option<String>,
    /// Also answer where along each slider the best journey changes
    #[arg(long)]
    breakpoints: bool,
    /// With --json, also give the stops that each ride passes
    #[arg(long)]
    stops_along: bool,
}

/// The flags that `reach` and `matrix` have too.
#[derive(clap::Args)]
pub struct RiderFlags {
    /// Such as 2026-03-04T08:00, in the network's time zone or with an offset [default: now]
    #[arg(long, value_name = "TIME")]
    at: Option<String>,
    /// The weight of risk, 0 to 5 [default: 1]
    #[arg(long, value_name = "WEIGHT")]
    reliability: Option<f64>,
    /// Metres a second [default: 1.25]
    #[arg(long, value_name = "SPEED")]
    walk_speed: Option<f64>,
    /// The longest walk
    #[arg(long, value_name = "METRES")]
    max_walk: Option<f64>,
    /// The least time for a change [default: 60]
    #[arg(long, value_name = "SECONDS")]
    min_change: Option<u32>,
    /// Plan as if every vehicle kept to the timetable
    #[arg(long)]
    timetable_only: bool,
    /// Avoid stops, vehicles and ways that are known to have steps
    #[arg(long)]
    wheelchair: bool,
    /// Kinds of vehicle not to ride, such as bus,ferry
    #[arg(long, value_name = "MODES", value_delimiter = ',')]
    avoid_modes: Vec<Mode>,
    /// Lines not to ride, by name or by route_id, with commas between
    #[arg(long, value_name = "LINES", value_delimiter = ',')]
    avoid_lines: Vec<String>,
    /// To the first stop: walk, bike, sharedBike, car or dropOff [default: walk]
    #[arg(long, value_name = "MODE")]
    access: Option<EndMode>,
    /// From the last stop, as --access
    #[arg(long, value_name = "MODE")]
    egress: Option<EndMode>,
    /// A bike at both ends, and only trips that do not forbid it
    #[arg(long)]
    bike_on_board: bool,
    /// Metres a second [default: 4.2]
    #[arg(long, value_name = "SPEED")]
    bike_speed: Option<f64>,
}

impl RiderFlags {
    pub fn apply(self, request: &mut Request) {
        request.at = self.at;
        request.reliability = self.reliability.unwrap_or(request.reliability);
        request.walk_speed = self.walk_speed.unwrap_or(request.walk_speed);
        request.max_walk = self.max_walk;
        request.min_change = self.min_change.unwrap_or(request.min_change);
        request.timetable_only = self.timetable_only;
        request.wheelchair = self.wheelchair;
        request.avoid_modes = self.avoid_modes;
        request.avoid_lines = self.avoid_lines;
        request.access = self.access.unwrap_or_default();
        request.egress = self.egress.unwrap_or_default();
        request.bike_on_board = self.bike_on_board;
        request.bike_speed = self.bike_speed;
    }
}

impl Flags {
    fn request(self) -> Request {
        let mut request = Request::new(self.from, self.to);
        request.arrive_by = self.arrive_by;
        request.last = self.last;
        request.confidence = self.confidence;
        request.transfers = self.transfers.unwrap_or(request.transfers);
        request.walking = self.walking.unwrap_or(request.walking);
        request.engine = self.engine.unwrap_or(request.engine);
        request.alternatives = self.alternatives.unwrap_or(request.alternatives);
        request.via = self.via;
        request.via_stay = self.via_stay;
        request.max_changes = self.max_changes;
        request.parked_at = self.parked_at;
        request.booked_at = self.booked_at;
        request.id = self.id;
        request.breakpoints = self.breakpoints;
        request.stops_along = self.stops_along;
        request
    }
}

pub fn run(args: Args) -> Outcome {
    let snapshot = read(&args.snapshot)?;
    let mut planner = open_bytes(&args.snapshot, &snapshot)?;
    let language = args.language.unwrap_or_default();
    planner.set_language(&language);
    let captures = live::read(&args.live)?;
    for warning in live::apply(&mut planner, &captures)? {
        terminal::warn(&warning);
    }
    if let Some(file) = args.batch {
        let another = move || {
            let mut planner = Planner::open(&snapshot).ok()?;
            planner.set_language(&language);
            live::apply(&mut planner, &captures).ok().map(|_| planner)
        };
        return batch::run(planner, another, &file);
    }
    drop(snapshot);
    let mut request = args.request.ok_or("give --from and --to, or --batch")?.request();
    args.rider.apply(&mut request);
    let answer = planner.plan(&request)?;
    Ok(if args.json {
        terminal::print_json(&answer)
    } else {
        terminal::print(show::answer(&answer, args.directions))
    }?)
}
