//! Assembles the static site: the page, the wasm modules, the snapshots and the settings.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use serde_json::{Value, json};

use crate::networks::Networks;
use crate::shell::{Run, node_tool, root, step};
use crate::{publish, wasm};

/// The site is built aside, so that a failure leaves `output` as it was.
pub fn build(surehop: &Path, feeds: &[PathBuf], output: &Path) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let site = scratch.path();

    let networks = Networks { surehop, site };
    let networks = match feeds {
        [] => networks.demo()?,
        _ => feeds.iter().map(|feed| networks.own(feed)).collect::<Result<_>>()?,
    };
    fs::write(site.join("site.json"), format!("{:#}\n", settings(&networks)))?;

    for module in wasm::build()? {
        fs::copy(&module, site.join(module.file_name().unwrap_or_default()))?;
    }
    bundle_page(site)?;
    publish::publish(site, output)
}

fn settings(networks: &[Value]) -> Value {
    json!({
        "version": 1,
        "tiles": {
            "url": "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
            "credit": "© OpenStreetMap contributors",
            "creditUrl": "https://www.openstreetmap.org/copyright",
        },
        "ownFeeds": true,
        "networks": networks,
    })
}

fn bundle_page(site: &Path) -> Result<()> {
    step("Bundling the page");
    node_tool("esbuild")
        .args(["page=www/main.ts", "worker=www/worker/main.ts", "page=www/styles/index.css"])
        .args(["--bundle", "--minify", "--target=es2022", "--log-level=warning"])
        // Browsers refuse a module that a host sends with the wrong type, but run a classic script.
        .args(["--format=iife", "--log-override:empty-import-meta=silent"])
        // Leaflet's style sheet names images for controls that the page does not have.
        .arg("--loader:.png=empty")
        .arg(format!("--outdir={}", site.display()))
        .run()?;
    for file in ["index.html", "icon.svg"] {
        fs::copy(root().join("www").join(file), site.join(file))?;
    }
    let read = |path| fs::read_to_string(root().join(path));
    let (own, leaflet) = (read("LICENSE")?, read("node_modules/leaflet/LICENSE")?);
    Ok(fs::write(site.join("licences.txt"), format!("Surehop\n\n{own}\nLeaflet\n\n{leaflet}"))?)
}
