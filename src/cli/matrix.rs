use std::io::{self, BufWriter};
use std::path::PathBuf;

use surehop::{Matrix, Request, Source};

use crate::plan::RiderFlags;
use crate::{Outcome, output, read, terminal};

/// Print as CSV the travel times between two lists of places, on a typical day and on a bad one
#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
#[command(mut_args = |it| match it.get_id().as_str() {
    "reliability" | "access" | "egress" | "bike_on_board" | "bike_speed" => it.hide(true),
    _ => it,
})]
pub struct Args {
    /// A snapshot that `surehop compile` wrote
    snapshot: PathBuf,
    /// The origins: one place a line, or CSV with the columns id, lat and lon
    #[arg(long, value_name = "FILE")]
    from: PathBuf,
    /// The destinations, likewise [default: the origins]
    #[arg(long, value_name = "FILE")]
    to: Option<PathBuf>,
    /// Write to this file in place of the standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    rider: RiderFlags,
}

pub fn run(args: Args) -> Outcome {
    let mut request = Request::new("", "");
    let usual = request.reliability;
    args.rider.apply(&mut request);
    if request.reliability != usual {
        return Err("a matrix has the quickest ways, and knows no --reliability".into());
    }
    let lists = [&args.from, args.to.as_ref().unwrap_or(&args.from)];
    let unwritable =
        |cause| format!("cannot write {:?}: {cause}", args.output.clone().unwrap_or_default());
    // Made before the long work, so that a bad output path fails at once.
    let draft = args.output.as_ref().map(|path| -> Outcome<_> {
        output::check(path, lists.into_iter().chain([&args.snapshot]))?;
        output::sweep(path);
        Ok((output::draft_beside(path).map_err(unwritable)?, path))
    });
    let (draft, snapshot) = (draft.transpose()?, read(&args.snapshot)?);
    let matrix = terminal::with_bar(&args.snapshot, "origins", |step| {
        Matrix::make(&snapshot, lists.map(Source::path), &request, step)
    })?;
    match draft {
        Some((draft, path)) => {
            let written = matrix.write_csv(BufWriter::new(draft.as_file()));
            written.and_then(|()| Ok(draft.persist(path)?)).map_err(unwritable)?;
        }
        None => matrix.write_csv(BufWriter::new(io::stdout().lock()))?,
    }
    let [pairs, without] = matrix.counts();
    if without > 0 {
        terminal::warn(&format!(
            "{without} of the {pairs} pairs have no way, and their times are empty"
        ));
    }
    Ok(())
}
