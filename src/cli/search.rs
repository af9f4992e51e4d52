use std::path::PathBuf;

use surehop::Suggestion;

use crate::{Outcome, open, terminal};

/// Find stops, streets, houses and landmarks by what a rider would type
#[derive(clap::Args)]
pub struct Args {
    /// A file that `surehop compile` wrote
    snapshot: PathBuf,
    /// A name, an address or a stop's code
    #[arg(allow_hyphen_values = true)]
    text: String,
    /// Prefer places around this point
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true, value_parser = point)]
    near: Option<(f64, f64)>,
    /// The most places to list
    #[arg(long, value_name = "COUNT", default_value_t = 10)]
    limit: usize,
    /// Give names in this language, such as en, where the feed has them
    #[arg(long, value_name = "TAG")]
    language: Option<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Outcome {
    let mut planner = open(&args.snapshot)?;
    planner.set_language(&args.language.unwrap_or_default());
    let found = match args.near {
        Some((lat, lon)) => planner.search_stops_near(&args.text, args.limit, lat, lon),
        None => planner.search_stops(&args.text, args.limit),
    };
    Ok(match args.json {
        true => terminal::print_json(&found),
        false if found.is_empty() => terminal::print(["No place has such a name.".to_owned()]),
        false => terminal::print(found.iter().map(row)),
    }?)
}

fn point(text: &str) -> Result<(f64, f64), &'static str> {
    let degrees =
        |part: &str, most: f64| part.trim().parse().ok().filter(|it: &f64| it.abs() <= most);
    let point =
        text.split_once(',').and_then(|(lat, lon)| degrees(lat, 90.0).zip(degrees(lon, 180.0)));
    point.ok_or("give a latitude within ±90 and a longitude within ±180, such as 52.52,13.41")
}

fn row(found: &Suggestion) -> String {
    let notes = [
        found.unknown_number.as_ref().map(|number| format!("the map has no number {number}")),
        found.area.clone().or(found.near.as_ref().map(|stop| format!("near {stop}"))),
        (!found.lines.is_empty()).then(|| found.lines.join(" ")),
        (found.place != found.name).then(|| found.place.clone()),
    ];
    notes.into_iter().flatten().fold(found.name.clone(), |row, note| format!("{row}  ·  {note}"))
}
