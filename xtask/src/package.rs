//! Builds all that the npm package holds into pkg/: the modules, the page, and `surehop-site`.

use std::fs;
use std::path::Path;

use anyhow::Result;

use crate::shell::{Run, node_tool, root, step};
use crate::wasm;

pub fn build() -> Result<()> {
    wasm::build()?;
    step("Bundling the page and surehop-site");
    let page = root().join("pkg/page");
    if page.exists() {
        fs::remove_dir_all(&page)?;
    }
    bundle_page(&page)?;
    fs::copy(root().join("node_modules/fflate/LICENSE"), root().join("pkg/fflate-licence.txt"))?;
    node_tool("esbuild")
        .args(["surehop-site=npm/site/main.ts", "xtask-site=npm/site/xtask.ts", "--outdir=pkg"])
        .args(["--bundle", "--platform=node", "--target=node20", "--format=esm"])
        .arg("--log-level=warning")
        .run()
}

fn bundle_page(page: &Path) -> Result<()> {
    node_tool("esbuild")
        .args(["page=www/main.ts", "worker=www/worker/main.ts", "sw=www/offline/sw.ts"])
        .arg("page=www/styles/index.css")
        .args(["--bundle", "--minify", "--target=es2022", "--log-level=warning"])
        // Browsers refuse a module that a host sends with the wrong type, but run a classic script.
        .args(["--format=iife", "--log-override:empty-import-meta=silent"])
        // Leaflet's style sheet names images for controls that the page does not have.
        .arg("--loader:.png=empty")
        .arg(format!("--outdir={}", page.display()))
        .run()?;
    let www = root().join("www");
    for file in ["index.html", "icon.svg"] {
        fs::copy(www.join(file), page.join(file))?;
    }
    for entry in www.join("public").read_dir()? {
        let entry = entry?;
        fs::copy(entry.path(), page.join(entry.file_name()))?;
    }
    let read = |path| fs::read_to_string(root().join(path));
    let (own, leaflet) = (read("LICENSE")?, read("node_modules/leaflet/LICENSE")?);
    Ok(fs::write(page.join("licences.txt"), format!("Surehop\n\n{own}\nLeaflet\n\n{leaflet}"))?)
}
