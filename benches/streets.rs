//! Plans the same seeded random requests on Mannheim with and without its streets. It needs
//! `SUREHOP_DATA`, a folder with `feeds/mannheim-rnv.zip` and `streets/mannheim-rnv.osm.pbf`.

use std::hint::black_box;
use std::path::PathBuf;
use std::time::Instant;

use fastrand::Rng;
use surehop::{Compiler, DrawnStop, Planner, Request, Source};

const PAIRS: usize = 500;
/// Each time is the least of so many, which takes out other work on the machine.
const ROUNDS: usize = 5;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let Some(data) = std::env::var_os("SUREHOP_DATA").map(PathBuf::from) else {
        println!("The streets benchmark needs SUREHOP_DATA.");
        return Ok(());
    };
    let compiler = || Compiler::new().feed(Source::path(data.join("feeds/mannheim-rnv.zip")));
    let extract = Source::path(data.join("streets/mannheim-rnv.osm.pbf"));

    println!("Mannheim, {PAIRS} random pairs, default settings, in milliseconds");
    println!(
        "{:16} {:>8} {:>6} {:>22} {:>22}",
        "", "bytes", "open", "points: mean, median", "stops: mean, median"
    );
    for (label, compiler) in
        [("straight lines", compiler()), ("streets", compiler().streets(extract))]
    {
        let snapshot = compiler.run()?.snapshot;
        let opening =
            (0..ROUNDS).map(|_| time(|| Planner::open(&snapshot))).fold(f64::MAX, f64::min);
        print!("{label:16} {:8} {opening:6.1}", snapshot.len());
        let mut planner = Planner::open(&snapshot)?;
        for place in [point_near, |stop: &DrawnStop, _: &mut Rng| stop.place.clone()] {
            let requests = requests(&planner.drawing().stops, place);
            let mut times = [f64::MAX; PAIRS];
            for (index, request) in requests.iter().enumerate().cycle().take(PAIRS * ROUNDS) {
                times[index] =
                    times[index].min(time(|| planner.plan(request).expect("the request is sound")));
            }
            times.sort_by(f64::total_cmp);
            print!(" {:14.2} {:7.2}", times.iter().sum::<f64>() / PAIRS as f64, times[PAIRS / 2]);
        }
        println!();
    }
    Ok(())
}

fn time<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    black_box(work());
    start.elapsed().as_secs_f64() * 1e3
}

/// From 06:00 to 22:00. No two in a row share their ends, so none reuses the walks of another.
fn requests(stops: &[DrawnStop], place: fn(&DrawnStop, &mut Rng) -> String) -> Vec<Request> {
    let mut random = Rng::with_seed(1);
    let request = |_| {
        let [from, to] = [(); 2].map(|()| place(&stops[random.usize(..stops.len())], &mut random));
        let at = format!("2016-11-03T{:02}:{:02}", random.u8(6..22), random.u8(..60));
        Request::new(from, to).at(at)
    };
    (0..PAIRS).map(request).collect()
}

/// Up to about 300 m north or south, and east or west.
fn point_near(stop: &DrawnStop, random: &mut Rng) -> String {
    let (north, east) = (random.f64() - 0.5, random.f64() - 0.5);
    format!("{:.5},{:.5}", stop.lat + north * 0.0054, stop.lon + east * 0.0083)
}
