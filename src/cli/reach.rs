use std::path::PathBuf;

use surehop::Request;

use crate::plan::RiderFlags;
use crate::{Outcome, open, terminal};

/// Print as GeoJSON where one gets in 15, 30 and 45 minutes, on a typical day and on a bad one
#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// A file that `surehop compile` wrote
    snapshot: PathBuf,
    /// A stop's name, stop:ID or LAT,LON
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    from: String,
    #[command(flatten)]
    rider: RiderFlags,
}

pub fn run(args: Args) -> Outcome {
    let mut request = Request::new(args.from, "");
    args.rider.apply(&mut request);
    Ok(terminal::print_json(&open(&args.snapshot)?.reach(&request)?)?)
}
