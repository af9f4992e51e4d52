//! Checks that the page's folders import one way.

use std::fs;

use anyhow::{Result, ensure};

use crate::shell::root;

/// The folders of www/. Each may import only from those before it.
const LAYERS: [&str; 15] = [
    "lib",
    "languages",
    "worker",
    "ui",
    "state",
    "journeys",
    "form",
    "board",
    "live",
    "map",
    "preferences",
    "trip",
    "offline",
    "site",
    "app",
];

pub fn check() -> Result<()> {
    let mut faults = Vec::new();
    for folder in root().join("www").read_dir()?.flatten().filter(|it| it.path().is_dir()) {
        let name = folder.file_name().to_string_lossy().into_owned();
        let files = folder.path().read_dir()?.flatten().map(|it| it.path());
        for file in files.filter(|it| it.extension().is_some_and(|it| it == "ts")) {
            let source = fs::read_to_string(&file)?;
            let fault = |other| format!("{} imports from www/{other}", file.display());
            faults.extend(forbidden_imports(&name, &source).map(fault));
        }
    }
    ensure!(faults.is_empty(), "against the order in {}:\n{}", file!(), faults.join("\n"));
    Ok(())
}

/// A folder that is not listed may neither import nor be imported.
fn forbidden_imports<'a>(folder: &str, source: &'a str) -> impl Iterator<Item = &'a str> + use<'a> {
    let below = &LAYERS[..LAYERS.iter().position(|it| *it == folder).unwrap_or(0)];
    let imported = source.split("\"../").skip(1).filter_map(|path| path.split(['/', '"']).next());
    imported.filter(move |other| *other != ".." && !below.contains(other))
}

#[test]
fn only_an_import_from_a_higher_folder_is_forbidden() {
    let source = r#"
        import type { Leg } from "../../pkg/surehop.js";
        import { html } from "../lib/dom.ts";
        import type { Trip } from "../trip/trip.ts";
        await import("../app/start.ts");"#;
    assert_eq!(Vec::from_iter(forbidden_imports("form", source)), ["trip", "app"]);
    assert_eq!(Vec::from_iter(forbidden_imports("unlisted", source)), ["lib", "trip", "app"]);
}
