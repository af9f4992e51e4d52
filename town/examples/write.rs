//! Writes a town's feed: `cargo run --release -p surehop-town --example write -- DIR [STOPS]`.

use std::error::Error;
use std::path::Path;

use surehop_town::Town;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let dir = arguments.next().ok_or("usage: write DIR [STOPS]")?;
    let town = match arguments.next() {
        Some(stops) => Town::new(1, stops.parse()?),
        None => Town::demo(),
    };
    Ok(town.write_feed(Path::new(&dir))?)
}
