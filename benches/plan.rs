//! Times 300 seeded random requests on Vilnius, or on the generated town without `SUREHOP_DATA`.
//! The paper's engine, which is Dijkstra's algorithm, answers the same requests as the peer.

use std::hint::black_box;
use std::path::PathBuf;
use std::time::Instant;

use fastrand::Rng;
use surehop::{Compiler, Engine, Planner, Request, Source};
use surehop_town::Town;

const PAIRS: usize = 300;
const CONTENDERS: [(&str, Engine, u32); 3] = [
    ("the paper's engine", Engine::Paper, 0),
    ("best journey", Engine::Surehop, 0),
    ("with 3 alternatives", Engine::Surehop, 3),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let scratch = tempfile::tempdir()?;
    let (name, feed, day) = match std::env::var_os("SUREHOP_DATA").map(PathBuf::from) {
        Some(data) => ("Vilnius", data.join("feeds/vilnius.zip"), "2015-10-07"),
        None => {
            Town::demo().write_feed(scratch.path())?;
            ("The generated town", scratch.path().to_owned(), "2026-03-04")
        }
    };
    let snapshot = Compiler::new().feed(Source::path(feed)).run()?.snapshot;
    let mut planner = Planner::open(&snapshot)?;
    let requests = requests(&planner, day);

    println!("{name}, {PAIRS} random pairs on {day}, default sliders, in milliseconds");
    println!(
        "{:20} {:>8} {:>7} {:>7} {:>7} {:>14}",
        "", "answered", "mean", "median", "p95", "median / peer"
    );
    let mut peer = None;
    for (label, engine, alternatives) in CONTENDERS {
        let (mut times, mut answered) = (Vec::new(), 0);
        for mut request in requests.iter().cloned() {
            (request.engine, request.alternatives) = (engine, alternatives);
            let start = Instant::now();
            let answer = black_box(planner.plan(&request)?);
            times.push(start.elapsed().as_secs_f64() * 1e3);
            answered += usize::from(!answer.journeys.is_empty());
        }
        times.sort_by(f64::total_cmp);
        let mean = times.iter().sum::<f64>() / PAIRS as f64;
        let (median, p95) = (times[PAIRS / 2], times[PAIRS * 95 / 100]);
        let ratio = median / *peer.get_or_insert(median);
        println!("{label:20} {answered:8} {mean:7.2} {median:7.2} {p95:7.2} {ratio:14.2}");
    }
    Ok(())
}

/// Between any two places, from 06:00 to 22:00.
fn requests(planner: &Planner, day: &str) -> Vec<Request> {
    let stops = planner.drawing().stops;
    let mut random = Rng::with_seed(1);
    let request = |_| {
        let [from, to] = [(); 2].map(|()| &stops[random.usize(..stops.len())].place);
        Request::new(from, to).at(format!("{day}T{:02}:{:02}", random.u8(6..22), random.u8(..60)))
    };
    (0..PAIRS).map(request).collect()
}
