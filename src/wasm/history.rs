//! What `surehop-site` does with recorded history. All of it is for that command alone, and may change.

use std::io;
use std::time::{Duration, UNIX_EPOCH};

use js_sys::{Function, Uint8Array};
use serde_bytes::ByteBuf;
use wasm_bindgen::prelude::*;

use super::source::{self, sources};
use super::{thrown, to_js};
use crate::{Folding, Keeper, Punctuality, Replay};

/// Writes a file, or without bytes removes it.
struct Change(Function);

impl Change {
    fn call(&self, path: &str, bytes: &JsValue) -> io::Result<()> {
        let failed = |error| io::Error::other(String::from(js_sys::Error::from(error).message()));
        self.0.call2(&JsValue::UNDEFINED, &path.into(), bytes).map(drop).map_err(failed)
    }
}

impl Keeper for Change {
    fn write(&mut self, path: &str, bytes: &[u8]) -> io::Result<()> {
        self.call(path, &Uint8Array::from(bytes))
    }

    fn remove(&mut self, path: &str) -> io::Result<()> {
        self.call(path, &JsValue::UNDEFINED)
    }
}

/// As `surehop fold`.
/// @internal
#[wasm_bindgen(
    unchecked_return_type = "{ notes: string[]; warnings: string[]; faults: string[]; setAside: string[] }"
)]
pub fn fold(
    #[wasm_bindgen(unchecked_param_type = "Uint8Array[]")] timetables: JsValue,
    #[wasm_bindgen(unchecked_param_type = "Folder")] folder: JsValue,
    now: f64,
    weeks: f64,
    prunes: bool,
    #[wasm_bindgen(unchecked_param_type = "(path: string, bytes?: Uint8Array) => void")]
    change: Function,
) -> Result<JsValue, JsValue> {
    let timetables: Vec<ByteBuf> = serde_wasm_bindgen::from_value(timetables)?;
    let timetables = &Vec::from_iter(timetables.into_iter().map(ByteBuf::into_vec));
    let folder = sources(serde_wasm_bindgen::from_value(folder).ok().map(|it| vec![it]), "folder")?
        .remove(0);
    let now = UNIX_EPOCH + Duration::from_millis(now as u64);
    let folded = Folding { timetables, folder, now, weeks, prunes }.run(&mut Change(change));
    source::give_back();
    to_js(&folded.map_err(thrown)?)
}

/// The page that `surehop evaluate --html` writes.
/// @internal
#[wasm_bindgen]
pub fn evaluate(
    snapshot: &[u8],
    #[wasm_bindgen(unchecked_param_type = "(Feed | Folder)[]")] observed: JsValue,
) -> Result<String, JsValue> {
    let observed = sources(serde_wasm_bindgen::from_value(observed).ok(), "observed")?;
    let evaluation =
        Replay { snapshot, observed, requests: None, apart: Vec::new(), live: false }.run(|_| {});
    source::give_back();
    Ok(evaluation.map_err(thrown)?.to_html())
}

/// The files that `surehop report` writes, the page first. Their names start with `stem`.
/// @internal
#[wasm_bindgen(unchecked_return_type = "[name: string, text: string][]")]
pub fn punctuality(
    snapshot: &[u8],
    #[wasm_bindgen(unchecked_param_type = "(Feed | Folder)[]")] observed: JsValue,
    stem: &str,
) -> Result<JsValue, JsValue> {
    let observed = sources(serde_wasm_bindgen::from_value(observed).ok(), "observed")?;
    let report = Punctuality::measure(snapshot, &observed);
    source::give_back();
    to_js(&report.map_err(thrown)?.files(stem))
}
