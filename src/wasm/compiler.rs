//! The compiler's module. It is apart from the planner's, so that riders never download it.

use js_sys::Function;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use wasm_bindgen::prelude::*;

use super::{thrown, to_js};
use crate::{Compiler, ErrorCode, Source};

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"
export interface Feed {
    /** What messages call it. */
    name: string;
    /** A GTFS zip. */
    bytes: Uint8Array;
}
export interface Compiled {
    snapshot: Uint8Array<ArrayBuffer>;
    /** A line for each kind of row that was dropped or mended. */
    warnings: string[];
}
"#;

#[derive(Deserialize)]
struct Feed {
    name: String,
    bytes: ByteBuf,
}

#[derive(Serialize)]
struct Compiled {
    snapshot: ByteBuf,
    warnings: Vec<String>,
}

/// Compiles feeds into one snapshot. `onProgress` hears how much has been read, from 0 to 1.
#[wasm_bindgen(unchecked_return_type = "Compiled")]
pub fn compile(
    #[wasm_bindgen(unchecked_param_type = "Feed[]")] feeds: JsValue,
    #[wasm_bindgen(js_name = onProgress, unchecked_optional_param_type = "(share: number) => void")]
    on_progress: Option<Function>,
) -> Result<JsValue, JsValue> {
    console_error_panic_hook::set_once();
    let feeds: Vec<Feed> = serde_wasm_bindgen::from_value(feeds).map_err(|_| {
        thrown(ErrorCode::BadFeed.because("feeds must be a list of { name, bytes: Uint8Array }"))
    })?;
    let mut compiler = Compiler::new();
    for Feed { name, bytes } in feeds {
        compiler = compiler.feed(Source::bytes(name, bytes.into_vec()));
    }
    if let Some(listener) = on_progress {
        compiler = compiler.on_progress(move |progress| {
            let share = progress.done as f64 / progress.total.max(1) as f64;
            // A listener that throws is no reason to lose the work.
            let _ = listener.call1(&JsValue::UNDEFINED, &share.into());
        });
    }
    let compiled = compiler.run().map_err(thrown)?;
    let warnings = compiled.report.findings.iter().map(ToString::to_string).collect();
    to_js(&Compiled { snapshot: compiled.snapshot.into(), warnings })
}
