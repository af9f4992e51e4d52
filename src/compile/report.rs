use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

/// How many rows of one kind a report lists. The rest are only counted.
const LISTED_ROWS: usize = 1000;

/// The rows of one file that share a flaw.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Finding {
    /// The file's path within its source, after the source's name if there are several.
    pub file: String,
    /// What was done about the flaw.
    pub action: Action,
    /// The flaw, for people.
    pub reason: String,
    /// How many rows have it.
    pub count: u64,
    /// The first thousand of them.
    pub rows: Vec<FlawedRow>,
}

/// One row of a [`Finding`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct FlawedRow {
    /// Counted from 1.
    pub line: u32,
    /// The start of the cell at fault, or the id of the trip.
    pub value: String,
}

/// What the compiler does about a flaw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Action {
    /// The row or its trip is faulty, and is left out.
    Dropped,
    /// The row is left out, but no scheduled service is lost with it.
    Skipped,
    /// The row is kept, in the way that the reason tells.
    Mended,
}

impl fmt::Display for Finding {
    /// One line, with the feed's own text escaped.
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let action = match self.action {
            Action::Dropped => "dropped",
            Action::Skipped => "skipped",
            Action::Mended => "mended",
        };
        write!(f, "{}", printable(&self.file))?;
        if let Some(first) = self.rows.first() {
            write!(f, " line {}", first.line)?;
        }
        if self.count > 1 {
            write!(f, " and {} more", self.count - 1)?;
        }
        write!(f, ", {action}: {}", self.reason)?;
        match self.rows.first() {
            Some(first) if !first.value.is_empty() => write!(f, " ({:?})", first.value),
            _ => Ok(()),
        }
    }
}

/// Text that is safe to send to a terminal.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

/// Enough of a cell to recognise it by.
pub(crate) fn excerpt(value: &str) -> String {
    value.chars().take(80).collect()
}

/// Collects findings. It is shared, since a table and the code that reads it both write to it.
#[derive(Default)]
pub(crate) struct Log(RefCell<BTreeMap<String, FindingsOfFile>>);

type FindingsOfFile = BTreeMap<(Action, Cow<'static, str>), (u64, Vec<FlawedRow>)>;

impl Log {
    /// `reason` groups rows, so it must hold none of the feed's text: that goes in `value`.
    pub fn add(
        &self,
        (file, line): (&str, u32),
        action: Action,
        reason: impl Into<Cow<'static, str>>,
        value: &str,
    ) {
        let mut files = self.0.borrow_mut();
        let findings = files.entry(file.to_owned()).or_default();
        let (count, rows) = findings.entry((action, reason.into())).or_default();
        *count += 1;
        if rows.len() < LISTED_ROWS {
            rows.push(FlawedRow { line, value: excerpt(value) });
        }
    }

    pub fn findings(&self) -> Vec<Finding> {
        let mut all = Vec::new();
        for (file, findings) in self.0.borrow().iter() {
            for ((action, reason), (count, rows)) in findings {
                let (file, reason, mut rows) = (file.clone(), reason.to_string(), rows.clone());
                rows.sort_by_key(|row| row.line);
                all.push(Finding { file, action: *action, reason, count: *count, rows });
            }
        }
        all
    }
}
