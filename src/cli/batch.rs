//! Files of requests, one JSON object a line.

use std::io::Read;
use std::path::Path;

use serde_json::json;
use surehop::{Error, ErrorCode, Planner, Request};

use crate::{Outcome, read, terminal};

pub fn run(planner: &mut Planner, file: &Path) -> Outcome {
    for request in requests(file)? {
        match request.and_then(|request| planner.plan(&request)) {
            Ok(answer) => terminal::print_json(&answer)?,
            Err(error) => terminal::print_json(&json!({ "error": error }))?,
        }
    }
    Ok(())
}

/// One for each line that is not blank.
pub fn requests(file: &Path) -> Outcome<Vec<Result<Request, Error>>> {
    let mut bytes = Vec::new();
    match file == Path::new("-") {
        true => _ = std::io::stdin().read_to_end(&mut bytes)?,
        false => bytes = read(file)?,
    }
    let text = decode(&bytes).replace("\r\n", "\n");
    let lines = (1..).zip(text.split(['\n', '\r'])).filter(|(_, line)| !line.trim().is_empty());
    Ok(lines.map(|(number, line)| request(number, line)).collect())
}

fn request(number: usize, line: &str) -> Result<Request, Error> {
    serde_json::from_str(line.trim().trim_start_matches('\u{feff}')).map_err(|error| {
        let cause = error.to_string().replace(" at line 1 column ", " at column ");
        ErrorCode::BadRequest.because(format!("line {number}: {cause}"))
    })
}

/// JSON is UTF-8, but editors and shells also save UTF-16 and legacy code pages.
fn decode(bytes: &[u8]) -> String {
    let encoding = match bytes {
        [0, _, ..] => encoding_rs::UTF_16BE,
        [_, 0, ..] => encoding_rs::UTF_16LE,
        _ => {
            let mut detector =
                chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
            detector.feed(bytes, true);
            let is_utf8 = |line: &[u8]| !line.is_ascii() && str::from_utf8(line).is_ok();
            match bytes.split(|&byte| byte == b'\n').any(is_utf8) {
                true => encoding_rs::UTF_8,
                false => detector.guess(None, chardetng::Utf8Detection::Allow),
            }
        }
    };
    // A byte-order mark overrides the guess.
    encoding.decode(bytes).0.into_owned()
}
