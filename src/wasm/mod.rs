//! Thin bindings for JavaScript.

#[cfg(feature = "compile-wasm")]
mod compiler;
#[cfg(feature = "compile-wasm")]
mod history;
#[cfg(feature = "wasm")]
mod planner;
#[cfg(feature = "wasm")]
mod profile;
#[cfg(feature = "compile-wasm")]
mod recorder;
#[cfg(feature = "compile-wasm")]
mod source;

use serde::Serialize;
use wasm_bindgen::JsValue;

use crate::api::Error;

fn to_js(value: &impl Serialize) -> Result<JsValue, JsValue> {
    Ok(serde_wasm_bindgen::to_value(value)?)
}

#[cfg(feature = "wasm")]
fn from_js<T: serde::de::DeserializeOwned>(
    value: JsValue,
    fault: crate::api::ErrorCode,
) -> Result<T, JsValue> {
    serde_wasm_bindgen::from_value(value).map_err(|error| {
        let message = js_sys::Error::from(JsValue::from(error)).message();
        thrown(fault.because(String::from(message)))
    })
}

/// A JavaScript `Error`, with a `code`.
fn thrown(error: Error) -> JsValue {
    let thrown = JsValue::from(js_sys::Error::new(&error.message));
    if let Ok(code) = to_js(&error.code) {
        // Setting a property of a fresh object cannot fail.
        let _ = js_sys::Reflect::set(&thrown, &"code".into(), &code);
    }
    thrown
}
