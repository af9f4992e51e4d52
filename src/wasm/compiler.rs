//! The compiler's module. It is apart from the planner's, so that riders never download it.

use js_sys::Function;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use wasm_bindgen::prelude::*;

use super::source::{self, Given, misshapen, sources};
use super::{thrown, to_js};
use crate::compile::sorting::{self, Sorted};
use crate::network::{Headway, Trip};
use crate::time::Day;
use crate::{Compiler, Report};

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"
export interface Extras {
    /** Recorded history to learn delays from. */
    observed?: (Feed | Folder)[];
    /** An OpenStreetMap extract (.osm.pbf) whose streets the walks follow. */
    osm?: Feed;
    /** A system of shared bikes: its GBFS station_information.json, or a folder with that. */
    gbfs?: Feed | Folder;
}
export interface Compiled {
    snapshot: Uint8Array<ArrayBuffer>;
    /** A line for each kind of row that was dropped or mended. */
    warnings: string[];
    /** What became of the history and the streets, and which parts of the timetable end early. */
    notes: string[];
}
"#;

#[derive(Default, Deserialize)]
#[serde(default)]
struct Extras {
    observed: Vec<Given>,
    osm: Option<Given>,
    gbfs: Option<Given>,
}

#[derive(Serialize)]
struct Compiled {
    snapshot: ByteBuf,
    warnings: Vec<String>,
    notes: Vec<String>,
}

/// Compiles feeds into one snapshot. `onProgress` hears how much has been read, from 0 to 1.
#[wasm_bindgen(unchecked_return_type = "Compiled")]
pub fn compile(
    #[wasm_bindgen(unchecked_param_type = "(Feed | Folder)[]")] feeds: JsValue,
    #[wasm_bindgen(js_name = onProgress, unchecked_optional_param_type = "(share: number) => void")]
    on_progress: Option<Function>,
    #[wasm_bindgen(unchecked_optional_param_type = "Extras")] extras: JsValue,
) -> Result<JsValue, JsValue> {
    console_error_panic_hook::set_once();
    let extras: Option<Extras> =
        serde_wasm_bindgen::from_value(extras).map_err(|_| misshapen("observed, osm and gbfs"))?;
    let Extras { observed, osm, gbfs } = extras.unwrap_or_default();
    let feeds = sources(serde_wasm_bindgen::from_value(feeds).ok(), "feeds")?;
    let compiler = feeds.into_iter().fold(Compiler::new(), Compiler::feed);
    let compiler =
        sources(Some(observed), "observed")?.into_iter().fold(compiler, Compiler::observed);
    let compiler =
        sources(Some(Vec::from_iter(osm)), "osm")?.into_iter().fold(compiler, Compiler::streets);
    let compiler =
        sources(Some(Vec::from_iter(gbfs)), "gbfs")?.into_iter().fold(compiler, Compiler::bikes);
    let (mut compiled, endings) = run(compiler, on_progress)?;
    compiled.notes.extend(endings);
    to_js(&compiled)
}

/// As `compile`, for files that nobody has sorted into feeds, history and streets.
/// @internal It is for the page alone, and may change.
#[wasm_bindgen(js_name = compileUnsorted, unchecked_return_type = "[Compiled, zips: string[]]")]
pub fn compile_unsorted(
    #[wasm_bindgen(unchecked_param_type = "[name: string, bytes: Uint8Array][]")] files: JsValue,
    #[wasm_bindgen(js_name = onProgress, unchecked_param_type = "(share: number) => void")]
    on_progress: Function,
) -> Result<JsValue, JsValue> {
    console_error_panic_hook::set_once();
    let files: Vec<(String, ByteBuf)> = serde_wasm_bindgen::from_value(files)?;
    let files = files.into_iter().map(|(name, bytes)| (name, bytes.into_vec())).collect();
    let Sorted { compiler, zips, unused } = sorting::sort(files).map_err(thrown)?;
    // On the page, each answer says what has ended by its day.
    let (mut compiled, _) = run(compiler, Some(on_progress))?;
    compiled.notes.extend((!unused.is_empty()).then(|| format!("Not used: {}", unused.join(", "))));
    to_js(&(compiled, zips))
}

/// The note on what ends early comes apart from the others.
fn run(
    mut compiler: Compiler,
    on_progress: Option<Function>,
) -> Result<(Compiled, Option<String>), JsValue> {
    if let Some(listener) = on_progress {
        compiler = compiler.on_progress(move |progress| {
            let share = progress.done as f64 / progress.total.max(1) as f64;
            // A listener that throws is no reason to lose the work.
            let _ = listener.call1(&JsValue::UNDEFINED, &share.into());
        });
    }
    let compiled = compiler.run();
    source::give_back();
    let crate::Compiled { snapshot, report } = compiled.map_err(thrown)?;
    let endings = report.endings_in_brief();
    let Report { findings, history, streets, .. } = report;
    let notes = [lines(history), lines(streets)].concat();
    Ok((Compiled { snapshot: snapshot.into(), warnings: lines(findings), notes }, endings))
}

/// How many runs there are on each of the seven days from one, which is counted from 1970.
/// @internal It is for `surehop-site` alone, and may change.
#[wasm_bindgen(js_name = runsInWeek)]
pub fn runs_in_week(snapshot: &[u8], first_day: u16) -> Result<Vec<u32>, JsValue> {
    let (network, first) =
        (crate::snapshot::read(snapshot).map_err(thrown)?, Day(first_day.into()));
    let runs_of =
        |trip: Trip| network.headways[trip.pattern].iter().map(Headway::runs).sum::<u32>().max(1);
    let runs_on = |day| {
        network
            .trips
            .iter()
            .filter(|it| network.services[it.service].runs_on(day))
            .map(runs_of)
            .sum()
    };
    Ok(first.through(first.plus(6)).map(runs_on).collect())
}

/// The same timetable, with the delays of this history.
/// @internal It is for `surehop-site` alone, and may change.
#[wasm_bindgen]
pub fn relearn(
    snapshot: &[u8],
    #[wasm_bindgen(unchecked_param_type = "(Feed | Folder)[]")] observed: JsValue,
) -> Result<Vec<u8>, JsValue> {
    let observed = sources(serde_wasm_bindgen::from_value(observed).ok(), "observed")?;
    let outcome = crate::compile::relearn(snapshot, &observed);
    source::give_back();
    outcome.map_err(thrown)
}

/// A large snapshot's base, and then its pieces. Nothing for one that is planned on whole.
/// @internal It is for `surehop-site` alone, and may change.
#[wasm_bindgen(js_name = cutUp)]
pub fn cut_up(snapshot: &[u8]) -> Result<Vec<js_sys::Uint8Array>, JsValue> {
    /// Some 65,000 trips, in about 250 kB.
    const PAGES_OF_A_PIECE: usize = 128;
    let files = crate::cut_up(snapshot, PAGES_OF_A_PIECE).map_err(thrown)?;
    Ok(files.iter().map(|it| it.as_slice().into()).collect())
}

fn lines(items: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    items.into_iter().map(|item| item.to_string()).collect()
}
