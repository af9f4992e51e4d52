//! Writes to the terminal, and keeps the text of feeds and requests from acting on it.

use std::io::{self, Write};
use std::path::Path;

use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;
use surehop::{Error, ErrorCode};

use crate::Outcome;

/// Control characters, and those that reorder the text around them.
fn is_active(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

pub fn harmless(text: &str) -> String {
    text.replace(is_active, "\u{fffd}")
}

pub fn print(lines: impl IntoIterator<Item = String>) -> io::Result<()> {
    let mut out = io::stdout().lock();
    lines.into_iter().try_for_each(|line| writeln!(out, "{}", harmless(&line)))
}

/// To the standard error. If nobody reads that, the work goes on.
pub fn remark(text: impl ToString) {
    for line in text.to_string().lines() {
        let _ = writeln!(io::stderr(), "{}", harmless(line));
    }
}

pub fn warn(text: &str) {
    remark(format!("warning: {}", harmless(text)));
}

/// One line of JSON, which escapes more than JSON has to.
pub fn json(value: &impl Serialize) -> io::Result<String> {
    let text = serde_json::to_string(value)?;
    if !text.contains(is_active) {
        return Ok(text);
    }
    let escape = |letter| {
        if is_active(letter) { format!("\\u{:04x}", letter as u32) } else { letter.into() }
    };
    Ok(text.chars().map(escape).collect())
}

pub fn print_json(value: &impl Serialize) -> io::Result<()> {
    print([json(value)?])
}

/// Shows the progress of `work`, which tells of each step with the number of steps.
pub fn with_bar<T>(
    snapshot: &Path,
    steps: &str,
    work: impl FnOnce(&(dyn Fn(usize) + Sync)) -> Result<T, Error>,
) -> Outcome<T> {
    let bar = ProgressBar::new(0)
        .with_style(ProgressStyle::with_template("{bar:30} {pos} of {len} {msg}")?)
        .with_message(steps.to_owned());
    let result = work(&|total| {
        bar.set_length(total as u64);
        bar.inc(1);
    });
    bar.finish_and_clear();
    Ok(result.map_err(|error| match error.code {
        ErrorCode::BadSnapshot | ErrorCode::NewerSnapshot => format!("{snapshot:?}: {error}"),
        _ => error.message,
    })?)
}
