//! Installs Surehop outside the checkout in each way that a user might, and has it do its main job.
//! Nothing is published. The installs from git take what is committed.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use serde_json::Value;
use surehop_town::Town;

use crate::shell::{Run, cargo, command, npm, root, step, target_dir};

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Way {
    NpmPack,
    NpmGit,
    CargoPackage,
    CargoGit,
}

/// Imports the package by its name, and plans on the snapshot that `surehop-site` has written.
const PLAN: &str = "
    import { readFileSync } from 'node:fs';
    import { Planner } from 'surehop';
    const planner = new Planner(readFileSync('site/town.surehop'));
    console.log(JSON.stringify(planner.plan(planner.example().request)));";

pub fn run(ways: &[Way]) -> Result<()> {
    let ways = if ways.is_empty() { Way::value_variants() } else { ways };
    let path = root().to_string_lossy().replace('\\', "/").replace(' ', "%20");
    let repository = format!("file:///{}", path.trim_start_matches('/'));
    let commit = || command("git").args(["rev-parse", "HEAD"]).read_line();
    for way in ways {
        step(&format!("Installing by {way:?}"));
        let scratch = tempfile::tempdir()?;
        let home = scratch.path();
        Town::demo().write_feed(&home.join("town"))?;
        let answer = match way {
            Way::NpmPack => {
                npm().args(["pack", "--loglevel=warn", "--pack-destination"]).arg(home).run()?;
                with_npm(home, &format!("./surehop-{}.tgz", version()?))?
            }
            Way::NpmGit => with_npm(home, &format!("git+{repository}#{}", commit()?))?,
            Way::CargoPackage => {
                cargo("package")
                    .args(["--package", "surehop", "--no-verify", "--allow-dirty"])
                    .run()?;
                let name = format!("surehop-{}", version()?);
                let archive = target_dir().join("package").join(format!("{name}.crate"));
                command("tar").current_dir(home).arg("-xmzf").arg(archive).run()?;
                with_cargo(home, &["--path", &name])?
            }
            Way::CargoGit => {
                with_cargo(home, &["--git", &repository, "--rev", &commit()?, "surehop"])?
            }
        };
        let answer: Value = serde_json::from_slice(&answer)?;
        let arrival = answer["journeys"][0]["arrival"].as_str().context("it found no journey")?;
        eprintln!("{way:?} works: the example trip arrives at {arrival}");
    }
    Ok(())
}

fn version() -> Result<String> {
    let package: Value = serde_json::from_slice(&fs::read(root().join("package.json"))?)?;
    Ok(package["version"].as_str().context("package.json has no version")?.to_owned())
}

/// The copies share one target folder, but not the checkout's: Cargo would take what they built
/// for the checkout's own, with their sources and their paths.
fn inside(home: &Path, mut command: Command) -> Command {
    command.current_dir(home).env("CARGO_TARGET_DIR", target_dir().join("installs"));
    command
}

fn with_npm(home: &Path, package: &str) -> Result<Vec<u8>> {
    fs::write(home.join("package.json"), "{}")?;
    inside(home, npm())
        .args(["install", "--no-audit", "--no-fund", "--allow-git=root", package])
        .run()?;
    inside(home, npm()).args(["exec", "--no", "--", "surehop-site", "town", "-o", "site"]).run()?;
    for file in ["index.html", "page.js", "surehop_bg.wasm", "site.json"] {
        ensure!(home.join("site").join(file).is_file(), "the site has no {file}");
    }
    inside(home, command("node")).args(["--input-type=module", "--eval", PLAN]).read()
}

fn with_cargo(home: &Path, source: &[&str]) -> Result<Vec<u8>> {
    inside(home, cargo("install"))
        .args(["--locked", "--debug", "--root", "."])
        .args(source)
        .run()?;
    let surehop = || inside(home, command(home.join("bin/surehop")));
    surehop().args(["compile", "town", "-o", "town.surehop"]).run()?;
    let example: Value =
        serde_json::from_slice(&surehop().args(["example", "town.surehop"]).read()?)?;
    let mut plan = surehop();
    plan.args(["plan", "town.surehop", "--json"]);
    for field in ["from", "to", "at"] {
        let value = example["request"][field].as_str().context("it found no example trip")?;
        plan.arg(format!("--{field}={value}"));
    }
    plan.read()
}
