//! The ways to write a place that are no name.

use crate::spelling;

pub(super) fn reads_as_name(text: &str) -> bool {
    stop_id(text).is_none() && coordinates(text).is_none()
}

pub(super) fn stop_id(text: &str) -> Option<&str> {
    let (prefix, id) = text.split_once(':')?;
    prefix.eq_ignore_ascii_case("stop").then(|| id.trim())
}

/// `50.1,8.5`, `50.1 8.5`, or with decimal commas `50,1; 8,5` and `50,1, 8,5`.
pub(super) fn coordinates(text: &str) -> Option<(f64, f64)> {
    let text = text.trim_matches(['(', ')']).replace('°', "");
    let number = |part: &str| {
        let part = part.trim();
        spelling::decimal(part).filter(|_| part.ends_with(|last: char| last.is_ascii_digit()))
    };
    [";", ", ", ",", " "].iter().find_map(|separator| {
        let (lat, lon) = text.split_once(separator)?;
        // Two bare whole numbers may well be a stop's name.
        let is_clear = *separator != " " || lat.contains(['.', ',']);
        number(lat).zip(number(lon)).filter(|_| is_clear)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coordinates_have_many_spellings() {
        for text in [
            "50.1,8.5",
            "50.1, 8.5",
            "50.1 8.5",
            "50,1; 8,5",
            "50,1, 8,5",
            "50,1 8,5",
            "(50.1°, 8.5°)",
        ] {
            assert_eq!(coordinates(text), Some((50.1, 8.5)), "{text}");
        }
        for text in ["5 7", "Market, 5", "nan,inf", "50.1"] {
            assert_eq!(coordinates(text), None, "{text}");
        }
    }
}
