//! House numbers: finding one on a street, and writing an address.

use super::fold::{blur, fold};
use super::lexicon::Lexicon;
use super::word::{Word, WordSet};
use crate::geo::{Plane, Point};
use crate::network::{AddressId, LandmarkId, Streets};

/// The house that some of the typed `numbers` mean, and the words that they take with them. A
/// letter that is still `free` may belong to the number before it.
pub(super) fn find(
    streets: &Streets,
    street: LandmarkId,
    typed: &[Word],
    numbers: WordSet,
    free: WordSet,
) -> (Option<AddressId>, WordSet) {
    let houses: Vec<_> = streets
        .addresses_on(street)
        .map(|id| (id, blur(&fold(&streets.house_numbers[id]))))
        .collect();
    let positions = || (0..typed.len()).filter(|position| numbers >> position & 1 == 1);
    let with_next = positions().filter(|position| free >> position & 2 != 0);
    let spans = with_next.map(|position| {
        ([&*typed[position].text, &typed[position + 1].text].concat(), 0b11 << position)
    });
    let spans: Vec<(String, WordSet)> = spans
        .chain(positions().map(|position| (typed[position].text.clone(), 1 << position)))
        .collect();
    let tests: [fn(&str, &str) -> bool; 2] = [is_same, is_among];
    let found = tests.iter().find_map(|test| {
        spans
            .iter()
            .find_map(|(text, words)| Some((houses.iter().find(|it| test(&it.1, text))?.0, *words)))
    });
    found.map_or((None, numbers & numbers.wrapping_neg()), |(house, words)| (Some(house), words))
}

/// "12 a" is "12a", but "1 2" is not "12".
fn is_same(house: &str, typed: &str) -> bool {
    let is_digits = typed.bytes().all(|it| it.is_ascii_digit());
    house == typed || (!is_digits && house.bytes().filter(|&it| it != b' ').eq(typed.bytes()))
}

/// 14 is in "12-16", and goes to 14a where there is no plain one.
fn is_among(house: &str, typed: &str) -> bool {
    let number = |text: &str| text.trim_end_matches(char::is_alphabetic).parse::<u32>().ok();
    let mut own = house.split(' ').filter_map(number);
    let Some((first, typed)) = own.next().zip(number(typed)) else { return false };
    (first..=own.next_back().unwrap_or(first).max(first)).contains(&typed) && first % 2 == typed % 2
}

pub(super) fn nearest(streets: &Streets, point: Point, metres: f64) -> Option<AddressId> {
    let plane = Plane::around(point);
    let most = (plane.point([metres, 0.0]).lat - point.lat).unsigned_abs();
    let near =
        streets.addresses.entries().filter(|(_, it)| it.point.lat.abs_diff(point.lat) <= most);
    let apart = near.map(|(id, it)| ((10.0 * Plane::length(plane.place(it.point))) as u32, id));
    apart.min().filter(|it| f64::from(it.0) <= 10.0 * metres).map(|it| it.1)
}

/// Whether this city writes "12 Mill Lane" and not "Mühlweg 12", by the words of its streets.
pub(super) fn is_number_first(streets: &Streets, lexicon: &Lexicon) -> bool {
    let sample = streets.addresses.iter().step_by(streets.addresses.len() / 100 + 1);
    let follows = |name| fold(name).split(' ').any(|word| lexicon.follows_number(&blur(word)));
    4 * sample.clone().filter(|it| follows(&streets.landmark_names[it.street])).count()
        > sample.count()
}
