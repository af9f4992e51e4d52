use wasm_bindgen::prelude::*;

use super::{from_js, to_js};
use crate::api::{ErrorCode, Terms};

/// A rider's choices, from which sliders are fitted.
#[wasm_bindgen]
pub struct Profile(pub(super) crate::Profile);

#[wasm_bindgen]
impl Profile {
    /// An empty profile, or the one that `toJSON` gave. A damaged one throws `badProfile`.
    #[wasm_bindgen(constructor)]
    pub fn new(saved: Option<js_sys::Object>) -> Result<Profile, JsValue> {
        let read = saved.map(|saved| from_js(saved.into(), ErrorCode::BadProfile));
        Ok(Self(read.transpose()?.unwrap_or_default()))
    }

    /// Notes that the rider took one journey over the others shown, given by their `terms`.
    /// `isAnswer` says that it was the answer to a dilemma.
    pub fn record(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Terms")] chosen: JsValue,
        #[wasm_bindgen(unchecked_param_type = "Terms[]")] others: JsValue,
        #[wasm_bindgen(js_name = isAnswer)] is_answer: Option<bool>,
    ) -> Result<(), JsValue> {
        let others: Vec<Terms> = from_js(others, ErrorCode::BadProfile)?;
        let chosen = from_js(chosen, ErrorCode::BadProfile)?;
        match is_answer {
            Some(true) => self.0.record_answer(chosen, &others),
            _ => self.0.record(chosen, &others),
        }
        Ok(())
    }

    /// Keeps only the choices of real journeys, so that the questions can be answered afresh.
    #[wasm_bindgen(js_name = forgetAnswers)]
    pub fn forget_answers(&mut self) {
        self.0.forget_answers();
    }

    /// How many choices it holds.
    #[wasm_bindgen(getter)]
    pub fn choices(&self) -> usize {
        self.0.choices()
    }

    /// The sliders that suit the choices best, to one decimal.
    #[wasm_bindgen(unchecked_return_type = "Sliders")]
    pub fn fit(&self) -> Result<JsValue, JsValue> {
        to_js(&self.0.fit())
    }

    /// Plain data to store. It has a version, and later versions of Surehop read it.
    #[wasm_bindgen(js_name = toJSON, unchecked_return_type = "object")]
    pub fn to_json(&self) -> Result<JsValue, JsValue> {
        to_js(&self.0)
    }
}
