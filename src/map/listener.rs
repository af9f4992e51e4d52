//! What the map tells the page.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "MapListener")]
    #[derive(Clone)]
    pub type Listener;

    #[wasm_bindgen(method)]
    pub fn clicked(this: &Listener, lat: f64, lon: f64, name: Option<&str>, place: Option<&str>);
    #[wasm_bindgen(method)]
    pub fn moved(this: &Listener, end: &str, lat: f64, lon: f64);
    #[wasm_bindgen(method)]
    pub fn chose(this: &Listener, journey: usize);
    #[wasm_bindgen(method)]
    pub fn viewed(this: &Listener, sight: JsValue);
}
