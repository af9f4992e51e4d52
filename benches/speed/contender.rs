//! A planner in a process of its own, so that its time and its memory are counted apart.
//!
//! It loads its network, and prints the milliseconds of processor time that this took. Then it reads
//! lines of two stop ids and a second of the day, divided by tabs. For each it prints the
//! milliseconds, a space, and the seconds until the arrival if there is a journey.

use std::io::{self, BufRead, BufReader, Lines, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, bail};
use surehop::{Compiler, Planner, Source};

use crate::city::{self, City, Pair};
use crate::race::{Lap, Runner, lap, timed};

pub struct Contender {
    child: Child,
    replies: Lines<BufReader<ChildStdout>>,
    pub loading_milliseconds: f64,
}

impl Contender {
    pub fn start(command: &mut Command) -> Result<Self> {
        let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut child = child.with_context(|| format!("cannot start {command:?}"))?;
        let replies = BufReader::new(child.stdout.take().context("no output")?).lines();
        let mut contender = Self { child, replies, loading_milliseconds: 0.0 };
        contender.loading_milliseconds = contender.reply()?.parse()?;
        Ok(contender)
    }

    /// Surehop's compiler, which plans nothing.
    pub fn compiler(city: &City, snapshot: &Path) -> Result<Self> {
        Self::start(Command::new(env::current_exe()?).arg(COMPILE).arg(&city.feed).arg(snapshot))
    }

    pub fn native(city: &City, snapshot: &Path) -> Result<Self> {
        Self::start(Command::new(env::current_exe()?).arg(PLAN).arg(snapshot).arg(city.day))
    }

    pub fn plan(&mut self, Pair { from, to, second }: &Pair) -> Result<Lap> {
        let line = format!("{}\t{}\t{second}\n", from.id, to.id);
        self.child.stdin.as_ref().context("no input")?.write_all(line.as_bytes())?;
        let reply = self.reply()?;
        let (time, journey) = reply.split_once(' ').context("a contender's reply is garbled")?;
        Ok(Lap { milliseconds: time.parse()?, journey_seconds: journey.parse().ok() })
    }

    /// The milliseconds to load and give a first answer. Ask before any other plan.
    pub fn first_answer(&mut self, city: &City) -> Result<f64> {
        // Far down the list, so that no race has this pair.
        let pair = city.pairs()?.nth(100_000).context("no pairs")?;
        Ok(self.loading_milliseconds + self.plan(&pair)?.milliseconds)
    }

    pub fn runner(&mut self) -> Runner<'_> {
        Box::new(|pair| self.plan(pair))
    }

    /// The most that it has held so far. Only Linux tells.
    pub fn peak_megabytes(&self) -> f64 {
        let status = fs::read_to_string(format!("/proc/{}/status", self.child.id()));
        let status = status.unwrap_or_default();
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
        peak.and_then(|it| it.trim().parse().ok()).unwrap_or(f64::NAN) * 1024.0 / 1e6
    }

    fn reply(&mut self) -> Result<String> {
        Ok(self.replies.next().context("a contender has stopped")??)
    }
}

impl Drop for Contender {
    /// Waiting closes its input, at which it ends.
    fn drop(&mut self) {
        let _ = self.child.wait();
    }
}

const COMPILE: &str = "--be-compiler";
const PLAN: &str = "--be-planner";

/// This program is also Surehop's side of the exchange.
pub fn serve_if_asked() -> Option<Result<()>> {
    match &Vec::from_iter(env::args())[1..] {
        [role, feed, snapshot] if role == COMPILE => Some(serve_compiler(feed, snapshot)),
        [role, snapshot, day] if role == PLAN => Some(serve_planner(snapshot, day)),
        _ => None,
    }
}

fn serve_compiler(feed: &str, snapshot: &str) -> Result<()> {
    let (milliseconds, compiled) = timed(|| Compiler::new().feed(Source::path(feed)).run());
    fs::write(snapshot, compiled?.snapshot)?;
    println!("{milliseconds}");
    io::copy(&mut io::stdin(), &mut io::sink())?;
    Ok(())
}

fn serve_planner(snapshot: &str, day: &str) -> Result<()> {
    let (milliseconds, planner) = timed(|| anyhow::Ok(Planner::open(&fs::read(snapshot)?)?));
    let mut planner = planner?;
    println!("{milliseconds}");
    for line in io::stdin().lines() {
        let line = line?;
        let [from, to, second] = line.split('\t').collect::<Vec<_>>()[..] else {
            bail!("not a pair: {line:?}");
        };
        let mut request = city::request(from, to, day, second.parse()?);
        city::earliest_arrival(&mut request);
        let lap = lap(&mut planner, &request)?;
        let journey = lap.journey_seconds.map_or(String::new(), |seconds| seconds.to_string());
        println!("{} {journey}", lap.milliseconds);
    }
    Ok(())
}
