//! Sets up what the chosen sections of the benchmark need, and runs them. See `docs/speed.md`.

use std::path::{self, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};

use crate::shell::{Run, cargo, command, is_fresh, node_tool, npm, root, step, target_dir};
use crate::{setup, site, wasm};

pub fn run(args: &[String]) -> Result<()> {
    let data = env::var_os("SUREHOP_DATA").map(path::absolute).transpose()?;
    let new_york = data.clone().map(new_york).transpose()?;
    let (browser, others): (Vec<_>, Vec<_>) = args.iter().partition(|arg| *arg == "browser");
    let names_section = others.first().is_some_and(|arg| !arg.starts_with('-'));
    let runs_usual = browser.is_empty() && !names_section;

    if runs_usual || args.iter().any(|arg| arg == "peers") {
        build_peers()?;
    }
    if args.iter().any(|arg| arg == "nigiri") {
        install_nigiri()?;
    }
    if runs_usual || names_section {
        step("Measuring");
        let mut bench = cargo("bench");
        bench.args(["--bench", "speed", "--"]).args(others);
        bench.envs(data.map(|data| ("SUREHOP_DATA", data))).run()?;
    }
    if !browser.is_empty() {
        measure_page(new_york.context("the browser section needs SUREHOP_DATA")?)?;
    }
    Ok(())
}

fn kept(name: &str) -> PathBuf {
    target_dir().join("bench").join(name)
}

/// The data may hold a script that writes this feed, in place of its large zip.
fn new_york(data: PathBuf) -> Result<PathBuf> {
    let (zip, script) = (kept("new-york.zip"), data.join("feeds/make-new-york"));
    if !zip.exists() && script.exists() {
        step("Writing New York's feed");
        fs::create_dir_all(kept(""))?;
        let unfinished = zip.with_extension("part");
        command(script).arg(&unfinished).run()?;
        fs::rename(unfinished, &zip)?;
    }
    Ok(if zip.exists() { zip } else { data.join("feeds/new-york.zip") })
}

fn build_peers() -> Result<()> {
    wasm::build()?;
    step("Building the peers");
    let peers = root().join("benches/peers");
    if !is_fresh(&peers.join("node_modules/.package-lock.json"), &peers.join("package-lock.json")) {
        npm().args(["ci", "--no-audit", "--no-fund"]).current_dir(&peers).run()?;
    }
    cargo("build").args(["--release", "--target-dir"]).arg(kept("peers")).current_dir(peers).run()
}

fn install_nigiri() -> Result<()> {
    let (packages, wanted) = (kept("python"), root().join("benches/peers/requirements.txt"));
    if is_fresh(&packages, &wanted) {
        return Ok(());
    }
    step("Installing nigiri");
    // Without a wheel for this machine it fails, where pip would otherwise build from source.
    command("python3")
        .args(["-m", "pip", "install", "--quiet", "--upgrade", "--only-binary", ":all:"])
        .arg("--target")
        .arg(packages)
        .arg("--requirement")
        .arg(wanted)
        .run()
        .context("the nigiri section needs Python 3.11 or later, with pip")
}

fn measure_page(feed: PathBuf) -> Result<()> {
    setup::node_packages()?;
    let chromium = setup::chromium()?;
    site::build(&[feed], &kept("site"))?;
    step("Measuring in Chromium");
    node_tool("playwright")
        .args(["test", "--config", "benches/browser"])
        .env("SUREHOP_SITE", kept("site"))
        .envs(chromium.map(|path| ("CHROMIUM", path)))
        .run()
}
