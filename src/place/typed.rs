//! What a rider has typed, and the terms that each word of it may mean.

use super::fold::{blur, fold};
use super::index::{Index, TermId, Usage};
use super::lexicon::Lexicon;
use super::word::{Word, WordSet, joined, words};
use crate::table::Table;

/// Bounds the work for a pasted page of text.
const MOST_WORDS: usize = 16;
/// Shorter words match too much when a slip is allowed, or a start before them.
const SHORTEST_LOOSE: usize = 4;

/// How surely typed words mean a term, out of 100.
pub(super) type Likeness = u8;

pub(super) const SAME: Likeness = 100;
const RESPELLED: Likeness = 96;
/// Lower than other synonyms, since Otto is eight only in Italy.
const AS_NUMBER: Likeness = 88;
/// A word's start gains up to `MOST_OF_IT` more with its share of the word.
const BEGUN: Likeness = 58;
const MOST_OF_IT: usize = 32;
const WRITTEN_OUT: Likeness = 72;
/// A slip in a long word seldom makes another name.
const LONG_MISTYPED: Likeness = 66;
const LONG_WORD: usize = 8;
/// From here down, a word is too unsure for a request to go by.
pub(super) const MISTYPED: Likeness = 58;
/// "Kudamm" for Kurfürstendamm.
const CONTRACTED: Likeness = 50;
const INSIDE: Likeness = 48;
const BEGUN_MISTYPED: Likeness = 42;
/// "Wash" for Washington, with nothing to show that it is short.
const CLIPPED: Likeness = 36;
const BEGUN_NUMBER: Likeness = 35;
/// "MA" for Mannheim, which counts only beside another word that fits.
pub(super) const INITIALS: Likeness = 61;

pub(super) struct Typed<'a> {
    pub words: Vec<Word<'a>>,
    /// Each word, and each two neighbours joined.
    pub spans: Vec<Span>,
    /// The words that have any likeness to a term.
    pub touching: Table<TermId, WordSet>,
}

pub(super) struct Span {
    pub words: WordSet,
    pub likeness: Table<TermId, Likeness>,
}

struct Reader<'a> {
    index: &'a Index,
    lexicon: &'a Lexicon,
    span: Span,
    touching: &'a mut Table<TermId, WordSet>,
}

impl<'a> Typed<'a> {
    pub fn new(text: &'a str, index: &Index, lexicon: &Lexicon) -> Self {
        let words = words(text, lexicon, MOST_WORDS);
        let (mut spans, mut touching) = (Vec::new(), Table::filled(0, index.usage.len()));
        let mut read = |text: &str, raw: &str, own: WordSet| {
            let span = Span { words: own, likeness: Table::filled(0, index.usage.len()) };
            let mut reader = Reader { index, lexicon, span, touching: &mut touching };
            reader.read(text, raw, own >> (words.len() - 1) != 0);
            spans.push(reader.span);
        };
        for (position, word) in words.iter().enumerate() {
            read(&word.text, word.raw, 1 << position);
            if let Some(both) = words.get(position + 1).and_then(|next| joined(word, next)) {
                read(&both, "", 0b11 << position);
            }
        }
        Self { words, spans, touching }
    }

    pub fn those(&self, test: impl Fn(&Word) -> bool) -> WordSet {
        self.words
            .iter()
            .enumerate()
            .map(|(position, word)| WordSet::from(test(word)) << position)
            .sum()
    }
}

impl Reader<'_> {
    /// The last word may be unfinished. `raw` is a single word as it was typed.
    fn read(&mut self, text: &str, raw: &str, is_last: bool) {
        let (index, lexicon) = (self.index, self.lexicon);
        // Words that differ in a digit are different words, as "S212" and "S213" are.
        let is_number = text.contains(|letter: char| letter.is_ascii_digit());
        let is_loose =
            self.span.words.is_power_of_two() && !is_number && text.len() >= SHORTEST_LOOSE;
        for (term, own) in index.terms_starting(text) {
            let is_joined = index.usage[term] == Usage::Joined;
            let likeness = match () {
                _ if own == text && !is_joined && self.span.words.is_power_of_two() => SAME,
                _ if own == text => RESPELLED,
                _ if is_joined && text.len() < 6 => 0,
                _ if is_number => BEGUN_NUMBER * Likeness::from(is_last),
                _ if is_last || text.len() > 1 => begun(text, own),
                _ => 0,
            };
            self.note(term, likeness);
        }
        for row in &lexicon.same {
            let fit = |own: &String| match () {
                _ if own == text && lexicon.number(&row[row.len() - 1]).is_some() => AS_NUMBER,
                _ if own == text => RESPELLED,
                _ if is_last && !is_number && text.len() > 2 && own.starts_with(text) => {
                    begun(text, own) - 4
                }
                _ if is_loose && own.len() > SHORTEST_LOOSE && is_mistyped(own, text) => {
                    mistyped(text) - 4
                }
                _ => 0,
            };
            if let Some(likeness) = row.iter().map(fit).max().filter(|&it| it > 0) {
                row.iter().for_each(|other| self.note_text(other, likeness));
            }
            // "Parkavenue" for "Park Av".
            let mut stems = row.iter().filter_map(|own| text.strip_suffix(own.as_str()));
            if let Some(stem) = stems.find(|stem| is_loose && stem.len() > 2) {
                row.iter().for_each(|other| self.note_joined(&[stem, other].concat()));
            }
        }
        let spellings = other_endings(text, &lexicon.endings);
        spellings.iter().for_each(|other| self.note_text(other, RESPELLED));
        if is_loose {
            spellings.iter().for_each(|it| self.read_loosely(it, false));
            self.read_loosely(text, is_last);
            self.read_unblurred(text, raw);
        }
    }

    /// A slip may make or break a pair of letters that is blurred to one, and then looks like two.
    fn read_unblurred(&mut self, text: &str, raw: &str) {
        let folded = fold(raw);
        if folded != text {
            self.read_loosely(&folded, false);
        }
        let letters = Vec::from_iter(raw.chars());
        for position in 1..letters.len() {
            let (mut swapped, mut shorter) = (letters.clone(), letters.clone());
            swapped.swap(position - 1, position);
            shorter.remove(position);
            for mended in [swapped, shorter] {
                self.note_text(&blur(&fold(&String::from_iter(mended))), mistyped(text));
            }
        }
    }

    fn read_loosely(&mut self, text: &str, is_last: bool) {
        let index = self.index;
        for (term, &usage) in index.usage.entries().filter(|it| *it.1 != Usage::Joined) {
            let own = &index.terms[term];
            let likeness = match () {
                _ if usage == Usage::Shortened && shortens(own, text) => {
                    if own.len() < SHORTEST_LOOSE { INITIALS } else { WRITTEN_OUT }
                }
                _ if own.len() + 1 < text.len() => {
                    CLIPPED * Likeness::from(own.len() >= SHORTEST_LOOSE && text.starts_with(own))
                }
                _ if is_mistyped(own, text) => mistyped(text),
                _ if own.ends_with(text) => MISTYPED,
                _ if contracts(text, own) => CONTRACTED,
                _ if own.len() > text.len() + 1
                    && own
                        .as_bytes()
                        .windows(text.len())
                        .any(|it| it[0] == text.as_bytes()[0] && it == text.as_bytes()) =>
                {
                    INSIDE
                }
                _ if is_last && text.len() > SHORTEST_LOOSE && starts_with_one_slip(own, text) => {
                    BEGUN_MISTYPED
                }
                _ => continue,
            };
            self.note(term, likeness);
        }
    }

    fn note_text(&mut self, text: &str, likeness: Likeness) {
        if let Some(term) = self.index.term(text) {
            self.note(term, likeness);
        }
    }

    fn note_joined(&mut self, text: &str) {
        if let Some(term) =
            self.index.term(text).filter(|&it| self.index.usage[it] == Usage::Joined)
        {
            self.note(term, WRITTEN_OUT);
        }
    }

    fn note(&mut self, term: TermId, likeness: Likeness) {
        if likeness > self.span.likeness[term] {
            self.span.likeness[term] = likeness;
            self.touching[term] |= self.span.words;
        }
    }
}

/// Always even, and so never `INITIALS`.
fn begun(start: &str, word: &str) -> Likeness {
    BEGUN + ((MOST_OF_IT * start.len() / word.len()) as Likeness & !1)
}

fn mistyped(typed: &str) -> Likeness {
    if typed.len() >= LONG_WORD { LONG_MISTYPED } else { MISTYPED }
}

/// Whether it is two or more letters from a word's start, and four or more from its end.
fn contracts(short: &str, word: &str) -> bool {
    let (short, word) = (short.as_bytes(), word.as_bytes());
    let fits = |cut: usize| word.starts_with(&short[..cut]) && word.ends_with(&short[cut..]);
    word.len() > short.len() + 2 && word[0] == short[0] && (2..short.len() - 3).any(fits)
}

/// "Friedrichstr" and "Friedrichstraße" for each other, also while the latter is half typed.
fn other_endings(text: &str, endings: &[[String; 2]]) -> Vec<String> {
    let swap = |from: &str, to: &str| {
        Some([text.strip_suffix(from).filter(|stem| stem.len() > 2)?, to].concat())
    };
    let swapped = endings.iter().filter_map(|[full, short]| {
        swap(short, full).or_else(|| {
            (short.len() + 1..=full.len()).find_map(|end| swap(full.get(..end)?, short))
        })
    });
    swapped.collect()
}

/// Whether `short` has the word's first letter, and then some of the others in order.
fn shortens(short: &str, word: &str) -> bool {
    let mut letters = word.bytes();
    short.len() < word.len()
        && short.as_bytes()[0] == word.as_bytes()[0]
        && short.bytes().all(|it| letters.any(|own| own == it))
}

fn is_mistyped(word: &str, typed: &str) -> bool {
    word.len().abs_diff(typed.len()) <= 1
        && rests_after_slip(word, typed).any(|(word, typed)| word == typed)
}

fn starts_with_one_slip(word: &str, typed: &str) -> bool {
    rests_after_slip(word, typed).any(|(word, typed)| word.starts_with(typed))
}

/// What follows the first difference, if that is a letter wrong, added or left out, or two swapped.
fn rests_after_slip<'a>(
    word: &'a str,
    typed: &'a str,
) -> impl Iterator<Item = (&'a [u8], &'a [u8])> {
    let same = word.bytes().zip(typed.bytes()).take_while(|(a, b)| a == b).count();
    let (word, typed) = (&word.as_bytes()[same..], &typed.as_bytes()[same..]);
    let is_swap = matches!((word, typed), ([a, b, ..], [c, d, ..]) if a == d && b == c);
    let skips: &[(usize, usize)] = &[(1, 1), (0, 1), (1, 0), (2, 2)][..3 + usize::from(is_swap)];
    skips.iter().filter_map(move |&(own, other)| word.get(own..).zip(typed.get(other..)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_slip_is_forgiven_and_two_are_not() {
        let fits = |typed: &str| is_mistyped("harbour", typed);
        assert!(["harbor", "harrbour", "habrour", "arbour"].into_iter().all(fits));
        assert!(!["herbor", "arbor", "herb"].into_iter().any(fits));
        assert!(starts_with_one_slip("harbour", "herb"));
    }
}
