//! The two promises: a program written against a release keeps working, and what was stored with
//! it opens whole. See `README.md`.

#[macro_use]
mod declared;

mod cef161e;
#[path = "0.1.0/mod.rs"]
mod v0_1_0;
