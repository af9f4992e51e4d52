//! Cuts a name, or what a rider types, into words.

use super::fold::{blur, fold, is_silent, plain_width};
use super::lexicon::Lexicon;

/// Some of a text's words, one bit for each.
pub(super) type WordSet = u32;

pub(super) struct Word<'a> {
    pub raw: &'a str,
    /// Folded and blurred. An ordinal, and a number of several words, are in digits.
    pub text: String,
    /// It comes first, or after a mark such as the dash in "Times Sq-42 St".
    pub starts_part: bool,
    pub is_in_brackets: bool,
    /// It ends with a dot, or is in capitals among other words.
    pub is_shortened: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Script {
    None,
    Alphabet,
    Kana,
    /// Each is a word, since nothing shows where words end.
    Ideograph,
}

impl Word<'_> {
    pub fn is_label(&self) -> bool {
        self.text.len() == 1 || self.text.contains(|letter: char| letter.is_ascii_digit())
    }

    pub fn is_numeric(&self) -> bool {
        self.text.starts_with(|letter: char| letter.is_ascii_digit())
    }
}

/// At most `most` of them.
pub(super) fn words<'a>(text: &'a str, lexicon: &Lexicon, most: usize) -> Vec<Word<'a>> {
    let has_small_letters = text.contains(char::is_lowercase);
    let (mut words, mut rest) = (Vec::<Word>::new(), text);
    let (mut starts_part, mut is_in_brackets, mut number) = (true, false, None);
    while let Some(first) = rest.chars().next().filter(|_| words.len() < most) {
        let own = script(first);
        let length = match own {
            Script::None | Script::Ideograph => first.len_utf8(),
            _ => rest.find(|letter| script(letter) != own).unwrap_or(rest.len()),
        };
        let raw;
        (raw, rest) = rest.split_at(length);
        if own == Script::None {
            let mark = plain_width(first);
            starts_part |= "-–—/,@&|()[]".contains(mark);
            is_in_brackets = "([".contains(mark) || (is_in_brackets && !")]".contains(mark));
            continue;
        }
        let mut text = blur(&fold(raw));
        text.truncate(lexicon.without_ordinal(&text).len());
        let spelled = lexicon.number(&text);
        let composed = number.zip(spelled).and_then(|(before, next)| compose(before, next));
        number = composed.or(spelled);
        if let Some((composed, last)) = composed.zip(words.last_mut()) {
            last.text = composed.to_string();
        } else if !text.is_empty() {
            let is_capitals =
                has_small_letters && raw.len() <= 4 && raw.chars().all(char::is_uppercase);
            let is_shortened = text.len() > 1 && (is_capitals || rest.starts_with('.'));
            words.push(Word { raw, text, starts_part, is_in_brackets, is_shortened });
            starts_part = false;
        }
    }
    words
}

/// Two neighbours as one word. Not numbers, since "4 2" is not 42.
pub(super) fn joined(first: &Word, second: &Word) -> Option<String> {
    (!first.is_numeric() || !second.is_numeric()).then(|| [&*first.text, &second.text].concat())
}

/// "Forty" and "second", or "two" and "hundred".
fn compose(before: u32, next: u32) -> Option<u32> {
    match (before, next) {
        (1..=9, 100) => Some(before * 100),
        (_, 1..=99) if before.is_multiple_of(100) => Some(before + next),
        (_, 1..=9) if before.is_multiple_of(10) => Some(before + next),
        _ => None,
    }
}

fn script(letter: char) -> Script {
    match letter {
        '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' => Script::Ideograph,
        _ if !letter.is_alphanumeric() && !is_silent(letter) => Script::None,
        '\u{3040}'..='\u{30ff}' => Script::Kana,
        _ => Script::Alphabet,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cut(text: &str) -> String {
        let words = words(text, &Lexicon::new(), 32);
        words.iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn numbers_of_several_words_and_ordinals_become_digits() {
        assert_eq!(cut("One Hundred Twenty-Fifth St, 42nd Av, 188a"), "125 st 42 av 188a");
        assert_eq!(cut("Two Three"), "two three");
    }

    #[test]
    fn each_ideograph_is_a_word() {
        assert_eq!(cut("JR室蘭ターミナル3"), "ir 室 蘭 たーみなる 3");
    }
}
