//! Writes text into CSV so that it stays text in a spreadsheet.

use std::fmt;

pub(crate) struct Cell<'a>(pub &'a str);

impl fmt::Display for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let text = self.0.replace(char::is_control, " ");
        // A spreadsheet runs what starts so, even in quotes. A point such as -33.9,18.4 is harmless.
        let is_number = text.chars().all(|it| it.is_ascii_digit() || "-.,".contains(it))
            && !text.contains("--");
        let is_formula =
            text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
                && !is_number;
        match is_formula || text.contains([',', ';', '"']) {
            true => {
                write!(f, "\"{}{}\"", if is_formula { "'" } else { "" }, text.replace('"', "\"\""))
            }
            false => f.write_str(&text),
        }
    }
}
