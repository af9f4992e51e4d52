//! Builds all that the npm package holds into pkg/: the modules, the page, and the commands.

use std::fs;
use std::path::Path;

use anyhow::Result;

use crate::shell::{Run, command, node_tool, root, step};
use crate::wasm;

pub fn build() -> Result<()> {
    wasm::build()?;
    step("Bundling the page and the commands");
    let page = root().join("pkg/page");
    if page.exists() {
        fs::remove_dir_all(&page)?;
    }
    bundle_page(&page)?;
    fs::copy(root().join("node_modules/undici/LICENSE"), root().join("pkg/undici-licence.txt"))?;
    node_tool("esbuild")
        .args(["surehop-site=npm/site/main.ts", "xtask-site=npm/site/xtask.ts", "--outdir=pkg"])
        .args(["--bundle", "--platform=node", "--target=node20", "--format=esm"])
        .arg("surehop-record=npm/record/main.ts")
        // undici is CommonJS.
        .arg("--banner:js=const require = (await import('node:module')).createRequire(import.meta.url);")
        .arg("--log-level=warning")
        .run()
}

fn bundle_page(page: &Path) -> Result<()> {
    node_tool("esbuild")
        .args(["page=www/main.ts", "worker=www/worker/main.ts", "sw=www/offline/sw.ts"])
        .args(["check=www/check.ts", "embed=www/embed.ts"])
        .args(["page=www/styles/index.css", "embed=www/styles/embed.css"])
        .args(["--bundle", "--minify", "--log-level=warning"])
        .arg("--target=safari15.4,chrome105,firefox121")
        // These are left to lower-css.js.
        .arg("--supported:media-range=true")
        // Browsers refuse a module that a host sends with the wrong type, but run a classic script.
        .args(["--format=iife", "--log-override:empty-import-meta=silent"])
        // Leaflet's style sheet names images for controls that the page does not have.
        .arg("--loader:.png=empty")
        .arg(format!("--outdir={}", page.display()))
        .run()?;
    let sheets = ["page.css", "embed.css"].map(|name| page.join(name));
    command("node").arg("xtask/lower-css.js").args(sheets).run()?;
    let www = root().join("www");
    for file in ["index.html", "icon.svg"] {
        fs::copy(www.join(file), page.join(file))?;
    }
    let languages = www
        .join("languages")
        .read_dir()?
        .flatten()
        .filter(|it| it.path().extension().is_some_and(|it| it == "json"));
    for entry in www.join("public").read_dir()?.flatten().chain(languages) {
        fs::copy(entry.path(), page.join(entry.file_name()))?;
    }
    let licences = [
        ("Surehop", "LICENSE"),
        ("Leaflet", "node_modules/leaflet/LICENSE"),
        ("FormatJS", "node_modules/intl-messageformat/LICENSE.md"),
    ];
    let texts = licences
        .map(|(name, path)| Ok(format!("{name}\n\n{}\n", fs::read_to_string(root().join(path))?)));
    Ok(fs::write(page.join("licences.txt"), texts.into_iter().collect::<Result<String>>()?)?)
}
