//! Fits the assumed delays to recorded networks, and tests each network with itself left out of
//! the fit. See `docs/delays.md`.

use std::fs;
use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::contender::Contender;
use super::record::{Fate, Record, Ride};
use super::{Group, Replay, sample, trials};
use crate::compile::{Compiler, Source};
use crate::delay::prior::{Caution, Prior};
use crate::network::{Delays, LearnedCall, LearnedHabit, Mode, Network};
use crate::snapshot;
use crate::table::Table;
use crate::time::Seconds;

/// Each network's folder, the folders of its history, and the first file that is kept for the test.
const NETWORKS: [(&str, &[&str], &str); 5] = [
    ("history/hungary-rail", &["learn", "check"], "stop_visits-2025-07-14"),
    ("history/poland-rail", &["learn", "check"], "stop_visits-2026-04-29"),
    ("history/boston-bus", &["learn", "check"], "stop_visits-2022-01-22"),
    ("history/bloomington", &["."], "stop_visits-2026-04-19"),
    ("live/kingston", &["messages"], "1768554000"),
];
/// Boston's service was badly disrupted on these two days, which the docs report apart.
const DISRUPTED: [&str; 2] = ["stop_visits-2022-01-29.csv.gz", "stop_visits-2022-01-30.csv.gz"];
/// A rider is in one city and not in their average, so these two hold for each network of a fit.
const MOST_BUSES_GONE: f64 = 0.1;
const MOST_AFTER_P90: f64 = 0.13;

struct City {
    name: &'static str,
    snapshot: Vec<u8>,
    network: Network,
    /// The fit sees only the earlier days, and only the later ones are reported.
    earlier: Source,
    later: Source,
}

impl City {
    fn open((name, folders, first_later): (&'static str, &[&str], &str)) -> Self {
        let data = std::env::var_os("SUREHOP_DATA").expect("SUREHOP_DATA names the real data");
        let home = PathBuf::from(data).join(name);
        let files = folders.iter().flat_map(|folder| fs::read_dir(home.join(folder)).unwrap());
        let (earlier, later): (Vec<_>, Vec<_>) = files
            .map(|file| file.unwrap())
            .map(|file| (file.file_name().into_string().unwrap(), fs::read(file.path()).unwrap()))
            .filter(|(file, _)| file.ends_with(".gz") && !DISRUPTED.contains(&file.as_str()))
            .partition(|(file, _)| file.as_str() < first_later);
        let feed = Source::path(home.join("gtfs.zip"));
        let snapshot = Compiler::new().feed(feed).run().unwrap().snapshot;
        let network = snapshot::read(&snapshot).unwrap();
        Self {
            name,
            snapshot,
            network,
            earlier: Source::files(earlier),
            later: Source::files(later),
        }
    }

    /// A snapshot that holds other assumed delays than the planner's own, in the place of learned ones.
    fn assuming(&self, caution: Caution) -> Vec<u8> {
        let mut network = snapshot::read(&self.snapshot).unwrap();
        // With every day as a day of its history, it never counts as old.
        let (first, last) = network.days().unwrap();
        let learned_days = first.through(last).collect();
        let mut delays = Delays { learned_days, ..Delays::default() };
        let mut habits = Table::default();
        for (pattern, calls) in network.calls.entries() {
            let prior = Prior::with(network.line_of(pattern).mode(), caution);
            let calls = prior.along(&network, calls).map(|call| LearnedCall {
                distribution: delays.distributions.push(prior.distribution(call.spread_steps)),
                deviation: call.deviation,
                early: call.early,
            });
            delays.calls.push(calls);
            let habit = LearnedHabit { cancellations: prior.cancellations, is_line_seen: false };
            assert_eq!(pattern, habits.push(delays.habits.push(habit)));
        }
        delays.trips = network.trips.iter().map(|trip| [Some(habits[trip.pattern]); 2]).collect();
        network.delays = delays;
        snapshot::write(&network).unwrap()
    }

    /// The share of riders after p90 that `surehop evaluate` gives for the later days.
    fn test(&self, snapshot: &[u8]) -> f64 {
        let observed = vec![self.later.clone()];
        let replay = Replay { snapshot, observed, requests: None, apart: Vec::new(), live: false };
        replay.run(|_| {}).unwrap().groups[0].surehop().after_p90.unwrap()
    }
}

/// What a city's earlier days show.
struct Evidence<'a> {
    city: &'a City,
    record: Record<'a>,
    /// The delay of each departure of a bus.
    departures: Vec<Seconds>,
}

impl<'a> Evidence<'a> {
    fn of(city: &'a City) -> Self {
        let network = &city.network;
        let (record, _) = Record::read(network, std::slice::from_ref(&city.earlier)).unwrap();
        let buses = record
            .runs
            .iter()
            .filter(|run| network.line_of(network.trips[run.trip].pattern).mode() == Mode::Bus);
        let hops = buses.flat_map(|run| {
            (1..run.calls.len()).map(|off| Ride { trip: run.trip, day: run.day, on: off - 1, off })
        });
        let delay = |hop| match record.fate(hop) {
            Fate::Ran { departure, .. } => Some(departure - record.published(hop)[0]),
            _ => None,
        };
        let departures = hops.filter_map(delay).collect();
        Self { city, record, departures }
    }

    fn buses_gone(&self, early: Seconds) -> f64 {
        let gone = self.departures.iter().filter(|&&delay| delay + early < Seconds::ZERO);
        gone.count() as f64 / self.departures.len().max(1) as f64
    }

    fn after_p90(&self, caution: Caution) -> f64 {
        let (requests, surehop) =
            (sample::requests(&self.record, sample::USUAL), [Contender::Surehop]);
        let snapshot = self.city.assuming(caution);
        let tried = trials::run(&snapshot, &requests, &surehop, &self.record, |_| {}).unwrap();
        Group::of(&surehop, tried.iter().flatten()).unwrap().surehop().after_p90.unwrap()
    }
}

/// Replays take seconds, and the fits ask for the same ones again.
type Replayed = FxHashMap<(&'static str, Caution), f64>;

/// The least caution that is enough for each of these cities, in whole minutes and steps of 10 %.
fn fit(cities: &[&Evidence], replayed: &mut Replayed) -> Caution {
    let mut minutes = (0..).map(|minutes| Seconds(60 * minutes));
    let is_soon_enough =
        |&early: &_| cities.iter().all(|it| it.buses_gone(early) <= MOST_BUSES_GONE);
    let bus_early = minutes.find(is_soon_enough).unwrap();
    let is_wide_enough = |&caution: &Caution| {
        cities.iter().all(|it| {
            let known = replayed.entry((it.city.name, caution));
            *known.or_insert_with(|| it.after_p90(caution)) <= MOST_AFTER_P90
        })
    };
    let mut steps = (0..=240).step_by(10).map(|widening| Caution { widening, bus_early });
    steps.find(is_wide_enough).expect("some widening is enough")
}

#[test]
#[ignore = "needs SUREHOP_DATA"]
fn assumed_odds_hold_on_a_network_that_the_fit_has_not_seen() {
    let cities = NETWORKS.map(City::open);
    let (evidence, mut replayed) = (cities.each_ref().map(Evidence::of), Replayed::default());
    println!("Fitted to all: {:?}", fit(&evidence.each_ref(), &mut replayed));
    println!("In use: {:?}\n", Caution::FITTED);
    println!("| Network | Fitted to the others | After p90 with that | With the figures in use |");
    let shares = cities.each_ref().map(|city| {
        let others: Vec<_> = evidence.iter().filter(|it| it.city.name != city.name).collect();
        let caution @ Caution { widening, bus_early } = fit(&others, &mut replayed);
        let shares = [&city.assuming(caution), &city.snapshot].map(|it| 100.0 * city.test(it));
        let [left_out, in_use] = shares;
        let (name, early) = (city.name, bus_early.0);
        println!("| {name} | {widening} %, {early} s | {left_out:.1} % | {in_use:.1} % |");
        shares
    });
    let columns = [0, 1].map(|column| shares.map(|row| row[column]));
    let means = columns.map(|column| column.iter().sum::<f64>() / column.len() as f64);
    println!("| Mean | | {:.1} % | {:.1} % |", means[0], means[1]);
    assert!(columns.as_flattened().iter().all(|&share| share <= 16.0));
    assert!(means.iter().all(|mean| (8.0..=13.0).contains(mean)));
}
