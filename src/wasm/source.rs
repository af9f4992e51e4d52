//! Files and folders that JavaScript hands over.

use std::cell::RefCell;
use std::io;

use js_sys::{Function, Uint8Array};
use serde::Deserialize;
use serde_bytes::ByteBuf;
use wasm_bindgen::prelude::*;

use super::thrown;
use crate::compile::LentFile;
use crate::{ErrorCode, Source};

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"
export interface Feed {
    /** What messages call it. */
    name: string;
    /** A GTFS zip, or any other file. */
    bytes: Uint8Array;
}
export interface Folder {
    name: string;
    /** Each is read when it is needed. A path has `/` after each folder. */
    files: { path: string; size: number; read(): Uint8Array }[];
}
"#;

thread_local! {
    static READERS: RefCell<Vec<JsValue>> = RefCell::default();
}

#[derive(Deserialize)]
pub(super) struct Given {
    name: String,
    bytes: Option<ByteBuf>,
    files: Option<Vec<File>>,
}

#[derive(Deserialize)]
struct File {
    path: String,
    size: u64,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    read: JsValue,
}

impl Given {
    /// A folder can be read until [`give_back`].
    pub fn source(self) -> Option<Source> {
        let lend = |File { path, size, read: reader }| {
            READERS.with_borrow_mut(|readers| {
                readers.push(reader);
                LentFile { path, size, number: readers.len() - 1, read }
            })
        };
        Some(match self.bytes {
            Some(bytes) => Source::bytes(self.name, bytes.into_vec()),
            None => Source::lent(self.name, self.files?.into_iter().map(lend).collect()),
        })
    }
}

pub(super) fn sources(given: Option<Vec<Given>>, what: &str) -> Result<Vec<Source>, JsValue> {
    given
        .and_then(|all| all.into_iter().map(Given::source).collect())
        .ok_or_else(|| misshapen(what))
}

pub(super) fn misshapen(what: &str) -> JsValue {
    thrown(
        ErrorCode::BadFeed
            .because(format!("{what} must be a list of {{ name, bytes: Uint8Array }}")),
    )
}

pub(super) fn give_back() {
    READERS.take();
}

fn read(number: usize) -> io::Result<Vec<u8>> {
    let reader = READERS.with_borrow(|readers| readers.get(number)?.dyn_ref::<Function>().cloned());
    let bytes =
        reader.and_then(|it| it.call0(&JsValue::UNDEFINED).ok()?.dyn_into::<Uint8Array>().ok());
    bytes.map(|it| it.to_vec()).ok_or_else(|| io::Error::other("it cannot be read"))
}
