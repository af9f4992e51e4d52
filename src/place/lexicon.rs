//! What words mean, in every language at once. docs/search.md has the format of the lists.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fold::{blur, fold};

const LISTS: [&str; 11] = [
    include_str!("words/de.txt"),
    include_str!("words/en.txt"),
    include_str!("words/es.txt"),
    include_str!("words/fr.txt"),
    include_str!("words/it.txt"),
    include_str!("words/ja.txt"),
    include_str!("words/lt.txt"),
    include_str!("words/nl.txt"),
    include_str!("words/pl.txt"),
    include_str!("words/pt.txt"),
    include_str!("words/ru.txt"),
];

#[derive(Default)]
pub(super) struct Lexicon {
    /// Each row's words can stand for each other. A word may be in several: "St" is Saint and Street.
    pub same: Vec<Vec<String>>,
    /// The last part of a compound, in full and shortened.
    pub endings: Vec<[String; 2]>,
    numbers: FxHashMap<String, u32>,
    ordinal_suffixes: Vec<String>,
    extra: FxHashSet<String>,
    after_number: FxHashSet<String>,
}

impl Lexicon {
    pub fn new() -> Self {
        let (mut lexicon, mut section) = (Self::default(), "");
        for line in LISTS.iter().flat_map(|list| list.lines()) {
            if line.starts_with('[') {
                section = line;
            } else if !line.starts_with('#') {
                let rows = line.split(',').map(|row| -> Vec<_> {
                    row.split_whitespace().map(|word| blur(&fold(word))).collect()
                });
                rows.filter(|row| !row.is_empty()).for_each(|row| lexicon.add(section, row));
            }
        }
        lexicon
    }

    fn add(&mut self, section: &str, row: Vec<String>) {
        match section {
            "[same]" => self.same.push(row),
            "[endings]" => {
                self.endings.extend(row[1..].iter().map(|short| [row[0].clone(), short.clone()]))
            }
            "[numbers]" => {
                let number = row[0].parse().unwrap_or_default();
                self.numbers.extend(row[1..].iter().map(|word| (word.clone(), number)));
                self.same.push(row);
            }
            "[ordinal suffixes]" => self.ordinal_suffixes.extend(row),
            "[extra]" => self.extra.extend(row),
            "[after the house number]" => self.after_number.extend(row),
            _ => debug_assert!(false, "no list has a section {section}"),
        }
    }

    pub fn number(&self, word: &str) -> Option<u32> {
        self.numbers.get(word).copied()
    }

    /// 42 for 42nd.
    pub fn without_ordinal<'a>(&self, word: &'a str) -> &'a str {
        let suffix = word.trim_start_matches(|letter: char| letter.is_ascii_digit());
        let is_ordinal =
            suffix.len() < word.len() && self.ordinal_suffixes.iter().any(|it| it == suffix);
        if is_ordinal { &word[..word.len() - suffix.len()] } else { word }
    }

    /// Whether riders add it to names, and leave it out of them.
    pub fn is_extra(&self, word: &str) -> bool {
        self.extra.contains(word)
    }

    /// Whether many names have it, as they have any word with a well-known short form.
    pub fn is_common(&self, word: &str) -> bool {
        self.number(word).is_none() && self.same.iter().flatten().any(|it| it == word)
    }

    /// Whether it is a kind of street in a language that puts the house number first.
    pub fn follows_number(&self, word: &str) -> bool {
        self.after_number.contains(word)
    }
}
