//! Reads a JSON file that holds one list, as if it were a table: a faulty item is reported by its
//! line and left out, and so is a faulty file.

use unicode_normalization::UnicodeNormalization;

use super::limits;
use super::report::{Action, printable};
use super::table::{Flaw, Tables};
use crate::json::Json;

/// `path` names the fields that lead to the list.
pub(super) fn each_item(
    tables: &mut Tables,
    file: usize,
    path: &[&str],
    mut read: impl FnMut(Json) -> Result<(), Flaw>,
) {
    let (label, log) = (tables.label(file), tables.log);
    let refuse = |line: usize, cause: String| {
        let reason = format!("the whole file, which {}", printable(&cause));
        log.add((&label, line as u32), Action::Dropped, reason, "");
    };
    let text = match tables.text(file) {
        Ok(text) => text,
        Err(cause) => return refuse(1, format!("cannot be read: {cause}")),
    };
    let list = match Json::parse(&text) {
        Ok(root) => path.iter().fold(root, |json, name| json.field(name)),
        Err(cause) => return refuse(cause.line(), format!("is not JSON: {cause}")),
    };
    let Some(items) = list.items() else {
        return refuse(1, format!("has no list {}", path.join(".")));
    };
    let (mut line, mut counted) = (1, 0);
    for item in items {
        let start = item.0.as_ptr().addr() - text.as_ptr().addr();
        line += text[std::mem::replace(&mut counted, start)..start].matches('\n').count() as u32;
        if let Err(Flaw::Row { action, reason, value }) = read(item) {
            log.add((&label, line), action, reason, &value);
        }
    }
}

/// `field` is its name, for the report.
pub(super) fn id(json: Json, field: &str) -> Result<String, Flaw> {
    let id = json.text().ok_or_else(|| Flaw::dropped(format!("{field} is missing"), ""))?;
    if id.len() > limits::TEXT_BYTES || id.contains('\0') {
        let limit = limits::TEXT_BYTES;
        let reason = format!("{field} holds a zero byte, or passes the limit of {limit} bytes");
        return Err(Flaw::dropped(reason, &id));
    }
    Ok(id)
}

/// Text for people: on one line, with single spaces. None if it is too long to be a name.
pub(super) fn name(json: Json) -> Option<String> {
    let text = json.text().filter(|text| text.len() <= limits::TEXT_BYTES)?;
    let words = text.split(|letter: char| letter.is_whitespace() || letter.is_control());
    Some(Vec::from_iter(words.filter(|word| !word.is_empty())).join(" ").nfc().collect())
}
