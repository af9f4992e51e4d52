//! Writes a town's history and fleet, to go with the feed that `write` gives:
//! `cargo run --release -p surehop-town --example history -- DIR FLEET.json STOPS`.

use std::error::Error;
use std::path::Path;

use surehop_town::Town;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [dir, fleet, stops] = &arguments[..] else {
        return Err("usage: history DIR FLEET.json STOPS".into());
    };
    let town = Town::new(1, stops.parse()?);
    town.write_history(Path::new(dir))?;
    Ok(town.write_fleet(Path::new(fleet))?)
}
