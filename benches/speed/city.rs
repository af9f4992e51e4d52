//! The networks that are measured, and the requests drawn on them.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::{env, iter};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use surehop::{Compiler, Planner, Request, Source};
use surehop_town::Town;

/// The feed's file, the city's name and a busy day.
const REAL: [[&str; 3]; 8] = [
    ["new-york", "New York", "2026-10-07"],
    ["berlin-brandenburg", "Berlin-Brandenburg", "2021-06-08"],
    ["vilnius", "Vilnius", "2015-10-07"],
    ["mannheim-rnv", "Mannheim", "2016-11-03"],
    ["cairns", "Cairns", "2014-05-27"],
    ["manila", "Manila", "2014-02-25"],
    ["sao-paulo-bus", "São Paulo", "2019-05-14"],
    ["washington-metro", "Washington", "2026-05-12"],
];

pub struct City {
    pub id: &'static str,
    pub name: &'static str,
    pub day: &'static str,
    pub feed: PathBuf,
}

#[derive(Clone, serde::Deserialize)]
pub struct Stop {
    #[serde(rename = "stop_id")]
    pub id: String,
    #[serde(rename = "stop_lat")]
    pub lat: Option<f64>,
    #[serde(rename = "stop_lon")]
    pub lon: Option<f64>,
    location_type: Option<u8>,
}

pub struct Pair {
    pub from: Stop,
    pub to: Stop,
    /// Of the day.
    pub second: u32,
}

/// Where the benchmarks keep what is slow to make.
pub fn kept(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("bench").join(name)
}

pub fn data() -> Option<PathBuf> {
    env::var_os("SUREHOP_DATA").map(PathBuf::from)
}

impl City {
    /// Without real feeds, the generated town stands in for the usual cities.
    pub fn chosen(asked: &[String], usual: &[&str]) -> Result<Vec<Self>> {
        fs::create_dir_all(kept(""))?;
        match (asked, data()) {
            ([], None) => Ok(vec![Self::named("town")?]),
            ([], _) => usual.iter().map(|id| Self::named(id)).collect(),
            _ => asked.iter().map(|id| Self::named(id)).collect(),
        }
    }

    fn named(id: &str) -> Result<Self> {
        if id == "town" {
            return Self::generated(Town::demo(), kept("town"));
        }
        let known = || REAL.map(|[id, ..]| id).join(", ");
        let [id, name, day] = REAL
            .into_iter()
            .find(|city| city[0] == id)
            .with_context(|| format!("the cities are town, {}; not {id:?}", known()))?;
        let zip = format!("{id}.zip");
        let feeds = data().with_context(|| format!("{name} needs SUREHOP_DATA"))?.join("feeds");
        let feed = if kept(&zip).exists() { kept(&zip) } else { feeds.join(zip) };
        ensure!(feed.exists(), "there is no feed at {}", feed.display());
        Ok(Self { id, name, day, feed })
    }

    pub fn generated(town: Town, feed: PathBuf) -> Result<Self> {
        town.write_feed(&feed)?;
        Ok(Self { id: "town", name: "Generated town", day: "2026-03-04", feed })
    }

    pub fn compiler(&self) -> Compiler {
        Compiler::new().feed(Source::path(&self.feed))
    }

    /// Compiled again whenever Surehop or the feed has changed.
    pub fn snapshot(&self) -> Result<Vec<u8>> {
        let path = kept(&format!("{}.surehop", self.id));
        let changed = |path: &Path| path.metadata().and_then(|it| it.modified()).ok();
        if changed(&path) <= changed(&env::current_exe()?).max(changed(&self.feed)) {
            fs::write(&path, self.compiler().run()?.snapshot)?;
        }
        Ok(fs::read(path)?)
    }

    pub fn planner(&self) -> Result<Planner> {
        Ok(Planner::open(&self.snapshot()?)?)
    }

    /// Between any two stops of the feed, from 06:00 to 22:00. Always the same.
    pub fn pairs(&self) -> Result<impl Iterator<Item = Pair>> {
        let mut stops = self.locations()?;
        stops.retain(|stop| stop.location_type.unwrap_or(0) == 0);
        let mut random = Rng::with_seed(1);
        Ok(iter::repeat_with(move || {
            let [from, to] = [(); 2].map(|()| stops[random.usize(..stops.len())].clone());
            Pair { from, to, second: 60 * random.u32(6 * 60..22 * 60) }
        }))
    }

    pub fn table(&self, name: &str) -> Result<Vec<u8>> {
        if self.feed.is_dir() {
            return Ok(fs::read(self.feed.join(name))?);
        }
        let (mut archive, mut table) = (zip::ZipArchive::new(File::open(&self.feed)?)?, Vec::new());
        archive.by_name(name)?.read_to_end(&mut table)?;
        Ok(table)
    }

    /// Every row of `stops.txt`.
    fn locations(&self) -> Result<Vec<Stop>> {
        let table = self.table("stops.txt")?;
        let mut rows = csv::ReaderBuilder::new().trim(csv::Trim::All).from_reader(&table[..]);
        Ok(rows.deserialize().collect::<Result<_, _>>()?)
    }
}

impl Pair {
    pub fn request(&self, day: &str) -> Request {
        request(&self.from.id, &self.to.id, day, self.second)
    }
}

/// For the whole answer: three alternatives and all breakpoints, at the default sliders.
pub fn request(from: &str, to: &str, day: &str, second: u32) -> Request {
    let mut request = Request::new(format!("stop:{from}"), format!("stop:{to}"));
    request.breakpoints = true;
    request.at(format!("{day}T{:02}:{:02}", second / 3600, second / 60 % 60))
}

/// What the peers answer.
pub fn earliest_arrival(request: &mut Request) {
    (request.reliability, request.transfers, request.walking) = (0.0, 0.0, 0.0);
    (request.timetable_only, request.alternatives, request.breakpoints) = (true, 0, false);
}
