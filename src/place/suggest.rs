//! Ranks names against what has been typed so far.

use std::cmp::Reverse;

use super::fold::{blur, fold};
use super::landmarks::Landmarks;
use super::names::{Group, Names};
use crate::network::LandmarkId;

/// Shorter words match too much when a slip is allowed.
const SHORTEST_WITH_A_SLIP: usize = 4;
/// Bounds the work for a pasted page of text.
const MOST_WORDS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Whole,
    Start,
    StartsOfWords,
    Inside,
    WithASlip,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Match {
    /// An index into the groups of stops.
    Stop(usize),
    Landmark(LandmarkId),
}

impl Names {
    pub(super) fn matching(&self, text: &str, limit: usize) -> impl Iterator<Item = &Group> {
        best(self, None, text, limit).filter_map(|found| match found {
            Match::Stop(index) => Some(&self.groups[index]),
            Match::Landmark(_) => None,
        })
    }
}

/// Best first; of equal fits, the stop with more lines, and then the landmark with the shorter name.
pub(super) fn best(
    stops: &Names,
    landmarks: Option<&Landmarks>,
    text: &str,
    limit: usize,
) -> impl Iterator<Item = Match> + use<> {
    let typed = blur(&fold(text));
    let words: Vec<_> = typed.split_whitespace().take(MOST_WORDS).collect();
    let stops = stops.groups.iter().enumerate().filter_map(|(index, group)| {
        Some((
            fit(&typed, &words, &group.blurred)?,
            Reverse(group.lines.len()),
            (Fit::Whole, 0),
            Match::Stop(index),
        ))
    });
    let landmarks =
        landmarks.iter().flat_map(|it| it.blurred.entries()).filter_map(|(id, name)| {
            let fit = fit(&typed, &words, name)?;
            // A region has many streets of one name, and they must not crowd out its stops.
            Some((fit.max(Fit::StartsOfWords), Reverse(0), (fit, name.len()), Match::Landmark(id)))
        });
    let mut ranked: Vec<_> = stops.chain(landmarks).collect();
    ranked.sort();
    ranked.into_iter().take(limit).map(|(.., found)| found)
}

fn fit(typed: &str, words: &[&str], name: &str) -> Option<Fit> {
    let word_fit = |word: &&str| {
        if name.split(' ').any(|own| own.starts_with(word)) {
            Some(Fit::StartsOfWords)
        } else if name.contains(word) {
            Some(Fit::Inside)
        } else {
            let may_slip = word.len() >= SHORTEST_WITH_A_SLIP && word.is_ascii();
            let slips =
                || name.split(' ').any(|own| starts_with_one_slip(own.as_bytes(), word.as_bytes()));
            (may_slip && slips()).then_some(Fit::WithASlip)
        }
    };
    match name.strip_prefix(typed) {
        _ if words.is_empty() => None,
        Some("") => Some(Fit::Whole),
        Some(_) => Some(Fit::Start),
        None => words.iter().map(word_fit).try_fold(Fit::Whole, |worst, fit| Some(worst.max(fit?))),
    }
}

/// A slip is a letter wrong, added or left out, or two letters swapped.
fn starts_with_one_slip(name: &[u8], typed: &[u8]) -> bool {
    let same = name.iter().zip(typed).take_while(|(a, b)| a == b).count();
    let (name, typed) = (&name[same..], &typed[same..]);
    let goes_on = |skip_name: usize, skip_typed: usize| {
        name.get(skip_name..)
            .zip(typed.get(skip_typed..))
            .is_some_and(|(name, typed)| name.starts_with(typed))
    };
    let is_swap = matches!((name, typed), ([a, b, ..], [c, d, ..]) if a == d && b == c);
    goes_on(1, 1) || goes_on(0, 1) || goes_on(1, 0) || (is_swap && goes_on(2, 2))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_slip_is_forgiven_and_two_are_not() {
        let fits = |typed: &str| starts_with_one_slip(b"harbour", typed.as_bytes());
        assert!(["harbor", "harrbour", "habrour", "herb"].into_iter().all(fits));
        assert!(!["herbor", "arbor"].into_iter().any(fits));
    }
}
