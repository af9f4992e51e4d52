//! Surehop against vulture natively, and against minotor in Node. See `benches/peers`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Result, ensure};
use flate2::{Compression, write::GzEncoder};

use crate::city::{City, kept};
use crate::contender::Contender;
use crate::race::{Lap, Spread, TIMES, figure, race, ratios, table, times};

/// As its README has it.
const VULTURE_WASM_KILOBYTES: f64 = 290.0;

pub fn run(cities: &[City], pairs: usize) -> Result<()> {
    cities.iter().try_for_each(|city| compare(city, pairs))
}

fn compare(city: &City, pairs: usize) -> Result<()> {
    let (snapshot, parsed) = (kept(&format!("{}.surehop", city.id)), parsed_by_minotor(city)?);
    let compiler = Contender::compiler(city, &snapshot)?;
    let program = kept("peers/release/vulture").with_extension(env::consts::EXE_EXTENSION);
    let mut vulture = Contender::start(Command::new(program).arg(&city.feed).arg(city.day))?;
    let mut native = Contender::native(city, &snapshot)?;
    let mut minotor = Contender::start(node("minotor.js").arg(&parsed))?;
    let mut wasm = Contender::start(node("surehop.js").arg(&snapshot).arg(city.day))?;

    let loading = [&compiler, &vulture].map(|it| it.loading_milliseconds / 1e3);
    let memory = [&compiler, &vulture].map(Contender::peak_megabytes);
    let first_native = [native.first_answer(city)?, vulture.first_answer(city)?];
    let first_wasm = [wasm.first_answer(city)?, minotor.first_answer(city)?];
    let timetable = gzipped(&parsed.join("timetable"))? + gzipped(&parsed.join("stops"))?;
    let module = gzipped(&root().join("pkg/surehop_bg.wasm"))?;

    let runners = [vulture.runner(), native.runner(), minotor.runner(), wasm.runner()];
    let [vulture, native, minotor, wasm] = race(city, pairs, runners)?;
    table(&format!("{}, ms a plan | {TIMES} | Times as fast | Median journey", city.name));
    plans("vulture", &vulture, "")?;
    plans("Surehop, native", &native, &ratios(&vulture, &native))?;
    plans("minotor", &minotor, "")?;
    plans("Surehop, wasm", &wasm, &ratios(&minotor, &wasm))?;

    table(&format!("{} | Surehop | Peer | Peer ÷ Surehop", city.name));
    cost("Compile every day; vulture loads one", loading, "s");
    cost("Peak memory of that", memory, "MB");
    cost("Open and plan once; vulture", first_native, "ms");
    cost("The same in wasm; minotor", first_wasm, "ms");
    cost("Download, gzipped; minotor's one day", [gzipped(&snapshot)?, timetable], "kB");
    cost("Planner's wasm, gzipped; vulture's", [module, VULTURE_WASM_KILOBYTES], "kB");
    Ok(())
}

/// Prints a planner's row. Its median journey shows whether it answers the same question.
pub fn plans(name: &str, laps: &[Lap], ratios: &str) -> Result<()> {
    let journeys = Vec::from_iter(laps.iter().filter_map(|lap| lap.journey_seconds));
    ensure!(2 * journeys.len() > laps.len(), "{name} finds too few journeys to be timed");
    let minutes = Spread::of(journeys).percentile(50) / 60.0;
    println!("| {name} | {} | {ratios} | {minutes:.0} min |", times(laps));
    Ok(())
}

fn cost(name: &str, [ours, theirs]: [f64; 2], unit: &str) {
    let [ours, theirs, ratio] = [ours, theirs, theirs / ours].map(figure);
    println!("| {name} | {ours} {unit} | {theirs} {unit} | {ratio} |");
}

/// In kilobytes.
fn gzipped(path: &Path) -> Result<f64> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(&fs::read(path)?)?;
    Ok(encoder.finish()?.len() as f64 / 1e3)
}

/// It takes a minute or more on New York, so the result is kept.
fn parsed_by_minotor(city: &City) -> Result<PathBuf> {
    let folder = kept(&format!("{}.minotor", city.id));
    let changed = |path: &Path| path.metadata().and_then(|it| it.modified()).ok();
    // The town's files are written anew in each run.
    if city.feed.is_dir() || changed(&folder.join("timetable")) < changed(&city.feed) {
        eprintln!("minotor is parsing {}", city.name);
        let status =
            node("minotor-parse.js").arg(&city.feed).arg(city.day).arg(&folder).status()?;
        ensure!(status.success(), "minotor cannot parse {}", city.name);
    }
    Ok(folder)
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn script(name: &str) -> PathBuf {
    root().join("benches/peers").join(name)
}

fn node(name: &str) -> Command {
    let mut node = Command::new("node");
    node.arg(script(name));
    node
}
