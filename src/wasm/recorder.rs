//! What `surehop-record` shares with `surehop record`.

use std::time::{Duration, UNIX_EPOCH};

use serde::Serialize;
use serde_bytes::ByteBuf;
use wasm_bindgen::prelude::*;

use super::to_js;
use crate::{Heard, Reply};

/// @internal It is for `surehop-record` alone, and may change.
#[wasm_bindgen]
pub struct Recorder(crate::Recorder);

#[derive(Default, Serialize)]
struct Outcome {
    message: Option<(String, ByteBuf)>,
    note: Option<&'static str>,
    warning: Option<String>,
    error: Option<String>,
    pause: f64,
}

#[wasm_bindgen]
impl Recorder {
    #[wasm_bindgen(constructor)]
    pub fn new(every_ms: u32, room: f64) -> Self {
        Self(crate::Recorder::new(Duration::from_millis(every_ms.into()), room as u64))
    }

    /// Without a body, `fault` is the cause; with `retry_after` too, it is the status of a refusal.
    #[wasm_bindgen(
        unchecked_return_type = "{ message?: [string, Uint8Array]; note?: string; warning?: string; error?: string; pause: number }"
    )]
    pub fn hear(
        &mut self,
        now: f64,
        is_last: bool,
        body: Option<Vec<u8>>,
        fault: Option<String>,
        retry_after: Option<String>,
    ) -> Result<JsValue, JsValue> {
        let fault = fault.unwrap_or_default();
        let reply = match (&body, &retry_after) {
            (Some(body), _) => Reply::Body(body),
            (None, Some(wait)) => Reply::Refusal(&fault, wait),
            (None, None) => Reply::Failure(fault),
        };
        let mut outcome = Outcome::default();
        match self.0.hear(reply, UNIX_EPOCH + Duration::from_millis(now as u64), is_last) {
            Heard::Message { path, gzipped, note } => {
                (outcome.message, outcome.note) = (Some((path, gzipped.into())), note)
            }
            Heard::SameAgain => {}
            Heard::Warning(text) => outcome.warning = Some(text),
            Heard::Error(text) => outcome.error = Some(text),
        }
        to_js(&Outcome { pause: self.0.pause.as_millis() as f64, ..outcome })
    }
}
