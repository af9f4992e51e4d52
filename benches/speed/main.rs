//! Surehop's benchmarks, which print Markdown. `cargo xtask bench` runs them: see `docs/speed.md`.

mod city;
mod contender;
mod live;
mod nigiri;
mod paper;
mod peers;
mod plans;
mod race;
mod scale;
mod search;
mod streets;

use anyhow::Result;
use city::City;
use clap::{Parser, ValueEnum};

#[derive(Parser)]
#[command(bin_name = "cargo xtask bench")]
struct Args {
    #[arg(default_values = ["peers", "sliders"])]
    sections: Vec<Section>,
    /// Only this feed of SUREHOP_DATA, or `town`. May be repeated
    #[arg(long = "city", value_name = "NAME")]
    cities: Vec<String>,
    /// How many requests each row answers
    #[arg(long, default_value_t = 300, value_parser = clap::value_parser!(u16).range(1..))]
    pairs: u16,
    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Section {
    /// Against nigiri, the router of MOTIS. It needs Python
    Nigiri,
    /// Against vulture and minotor: plans, compiling, opening and sizes
    Peers,
    /// A slider's step, and other kinds of request, against the whole answer
    Sliders,
    /// The hardest requests
    Worst,
    /// Typing a name
    Search,
    /// Streets against straight lines
    Streets,
    /// Applying live updates, and planning with them
    Live,
    /// A generated town of New York's size, and of ten times that
    Scale,
    /// How far the paper's engine is from the optimum of its own cost
    Paper,
}

fn main() -> Result<()> {
    if let Some(outcome) = contender::serve_if_asked() {
        return outcome;
    }
    let Args { sections, cities, pairs, .. } = Args::parse();
    let (pairs, chosen) = (usize::from(pairs), |usual: &[&str]| City::chosen(&cities, usual));
    for section in sections {
        match section {
            Section::Nigiri => {
                nigiri::run(&chosen(&["new-york", "berlin-brandenburg", "vilnius"])?, pairs)?
            }
            Section::Peers => peers::run(&chosen(&["new-york", "vilnius"])?, pairs)?,
            Section::Sliders => {
                plans::sliders(&chosen(&["new-york", "berlin-brandenburg", "vilnius"])?, pairs)?
            }
            Section::Worst => plans::worst(&chosen(&["new-york", "manila"])?, pairs)?,
            Section::Search => search::run(&chosen(&["new-york", "berlin-brandenburg"])?, pairs)?,
            Section::Streets => streets::run(&chosen(&["mannheim-rnv"])?, pairs)?,
            Section::Live => live::run(&chosen(&["new-york"])?, pairs)?,
            Section::Scale => scale::run(pairs)?,
            Section::Paper => paper::run(&chosen(&["cairns", "vilnius", "mannheim-rnv"])?, pairs)?,
        }
    }
    Ok(())
}
