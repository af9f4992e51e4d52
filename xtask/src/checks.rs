//! Every check, the quick ones first.

use std::thread;

use anyhow::{Result, anyhow};

use crate::shell::{Run, cargo, node_tool, root, step, surehop_path, target_dir};
use crate::{layers, setup, site, wasm};

pub fn run_all() -> Result<()> {
    setup::rust_linters()?;
    setup::node_packages()?;
    setup::WasmToolchain::find()?;
    let chromium = setup::chromium()?;
    setup::optional_test_tools();

    step("rustfmt");
    cargo("fmt").args(["--all", "--check"]).run()?;
    step("Biome");
    node_tool("biome").args(["ci", "--error-on-warnings"]).run()?;
    step("The page's imports");
    layers::check()?;
    // Much of a module's build keeps only one core busy.
    thread::scope(|scope| {
        let modules = scope.spawn(wasm::build);
        check_rust()?;
        modules.join().map_err(|_| anyhow!("the modules cannot be built"))?
    })?;

    let (surehop, dist) = (surehop_path("debug"), root().join("dist"));
    site::build_town(&dist)?;
    // The page's types are generated with the wasm modules.
    step("TypeScript");
    node_tool("tsc").run()?;
    node_tool("tsc").args(["--project", "tests/browser"]).run()?;
    node_tool("tsc").args(["--project", "npm"]).run()?;
    step("Browser tests");
    node_tool("playwright")
        .arg("test")
        .env("SUREHOP_SITE", dist)
        .env("SUREHOP_BIN", surehop)
        .env("SUREHOP_TOWN", target_dir().join("town"))
        .envs(chromium.map(|path| ("CHROMIUM", path)))
        .run()
}

fn check_rust() -> Result<()> {
    step("Clippy");
    cargo("clippy")
        .args(["--workspace", "--all-targets", "--all-features", "--", "--deny", "warnings"])
        .run()?;
    step("Rust tests");
    let has_data = std::env::var_os("SUREHOP_DATA").is_some();
    cargo("test").args(["--workspace", "--"]).args(has_data.then_some("--include-ignored")).run()
}
