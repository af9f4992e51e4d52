//! Reduces a name to lower-case words that do not depend on accents or on the alphabet.
//!
//! A full transliteration table would double the size of the planner's WebAssembly.

/// The letter under the accents of U+00C0 to U+024F, or a dot.
const LATIN: &[u8] = b"\
    aaaaaa.ceeeeiiii.nooooo..uuuuy..aaaaaa.ceeeeiiii.nooooo..uuuuy.yaaaaaaccccccccdd..eeeeee\
    eeeegggggggghh..iiiiiiiii...jjkk.llllll....nnnnnn...oooooo..rrrrrrsssssssstttt..uuuuuuuu\
    uuuuwwyyyzzzzzz.................................oo.............uu.......................\
    .....aaiioouuuuuuuuuu.aaaa....ggkkoooo..j...gg..nnaa....aaaaeeeeiiiioooorrrruuuusstt..hh\
    ......aaeeooooooooyy............................";
/// The same for U+1E00 to U+1EFF.
const MORE_LATIN: &[u8] = b"\
    aabbbbbbccddddddddddeeeeeeeeeeffgghhhhhhhhhhiiiikkkkkkllllllllmmmmmmnnnnnnnnoooooooopppp\
    rrrrrrrrssssssssssttttttttuuuuuuuuuuvvvvwwwwwwwwwwxxxxyyzzzzzzhtwy......aaaaaaaaaaaaaaaa\
    aaaaaaaaeeeeeeeeeeeeeeeeiiiioooooooooooooooooooooooouuuuuuuuuuuuuuyyyyyyyy......";

/// Letters, and their spellings in the same order. A dash stands for nothing.
const SPELLED: [(&str, &str); 4] = [
    ("ßæœøđðħıłþəŋ", "ss ae oe o d d h i l th e n"),
    (
        "абвгдеёжзийклмнопрстуфхцчшщъыьэюя",
        "a b v g d e e zh z i i k l m n o p r s t u f h c ch sh sch - i - e iu ia",
    ),
    ("іїєґўђјљњћџѓќѕәғқңөұүһ", "i i e g u dj j lj nj c dz g k dz a g k n o u u h"),
    (
        "αάβγδεέζηήθιίϊΐκλμνξοόπρσςτυύϋΰφχψωώ",
        "a a v g d e e z i i th i i i i k l m n x o o p r s s t u u u u f ch ps o o",
    ),
];

/// Spellings that schemes of romanisation disagree on, and the one that search goes by.
const VARIANTS: [(&str, &str); 8] = [
    ("shch", "sch"),
    ("kh", "h"),
    ("ts", "c"),
    ("y", "i"),
    ("j", "i"),
    ("ae", "a"),
    ("oe", "o"),
    ("ue", "u"),
];

/// Words with one space between them.
pub(super) fn fold(name: &str) -> String {
    let mut folded = String::with_capacity(name.len());
    for letter in name.chars().map(plain_width).flat_map(char::to_lowercase) {
        match letter {
            'a'..='z' | '0'..='9' => folded.push(letter),
            _ if is_silent(letter) => {}
            _ if letter.is_alphanumeric() => push_letter(&mut folded, letter),
            _ if folded.is_empty() || folded.ends_with(' ') => {}
            _ => folded.push(' '),
        }
    }
    folded.truncate(folded.trim_end().len());
    folded
}

/// Folds further, for suggestions, where a false match does little harm.
pub(super) fn blur(folded: &str) -> String {
    // Avenue I is not Avenue J, nor Siedlung II Siedlung I.
    if folded.len() == 1 || folded.bytes().all(|letter| letter == b'i') {
        return folded.to_owned();
    }
    let (mut blurred, mut rest) = (String::with_capacity(folded.len()), folded);
    while let Some(letter) = rest.chars().next() {
        let own = &rest[..letter.len_utf8()];
        let variant = VARIANTS
            .iter()
            .find(|it| it.0.as_bytes()[0] == own.as_bytes()[0] && rest.starts_with(it.0));
        let (from, to) = variant.copied().unwrap_or((own, own));
        if to != "i" || !blurred.ends_with('i') {
            blurred.push_str(to);
        }
        rest = &rest[from.len()..];
    }
    blurred
}

fn push_letter(folded: &mut String, letter: char) {
    let code = letter as usize;
    let base = match code {
        0xc0..=0x24f => LATIN[code - 0xc0],
        0x1e00..=0x1eff => MORE_LATIN[code - 0x1e00],
        _ => b'.',
    };
    if base != b'.' {
        return folded.push(base.into());
    }
    let mut spelled = SPELLED.iter().flat_map(|(letters, all)| letters.chars().zip(all.split(' ')));
    match spelled.find(|&(known, _)| known == letter) {
        Some((_, spelling)) => folded.push_str(spelling.trim_matches('-')),
        None => folded.push(letter),
    }
}

/// Makes full-width Latin narrow, and katakana hiragana.
pub(super) fn plain_width(letter: char) -> char {
    let shift = match letter {
        '！'..='～' => 0xfee0,
        'ァ'..='ヶ' => 0x60,
        _ => 0,
    };
    char::from_u32(letter as u32 - shift).unwrap_or(letter)
}

/// Apostrophes, combining accents, and the vowel signs of Hebrew and Arabic.
pub(super) fn is_silent(letter: char) -> bool {
    matches!(letter, '\'' | '’' | 'ʼ')
        || matches!(letter as u32, 0x300..=0x36f | 0x591..=0x5bd | 0x64b..=0x65f)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn accents_case_and_punctuation_fall_away() {
        assert_eq!(fold("  Łódź–Żabieniec (PKP) "), "lodz zabieniec pkp");
        assert_eq!(fold("St. Mary’s Straße"), fold("ST MARYS STRASSE"));
        assert_eq!(fold("Nguyễn Huệ"), fold("Nguye\u{302}\u{303}n Hue"));
        assert_eq!(fold("ＪＲ室蘭ターミナル"), fold("jr室蘭たーみなる"));
    }

    #[test]
    fn romanisations_meet() {
        for (native, typed) in [
            ("Центральный рынок", "Tsentralnyy rynok"),
            ("Улица Щорса", "ulitsa shchorsa"),
            ("Σύνταγμα", "suntagma"),
            ("Käfertal", "Kaefertal"),
        ] {
            assert_eq!(blur(&fold(native)), blur(&fold(typed)));
        }
    }

    #[test]
    fn every_letter_has_a_spelling() {
        assert!(
            SPELLED.iter().all(|(letters, all)| letters.chars().count() == all.split(' ').count())
        );
        assert_eq!((LATIN.len(), MORE_LATIN.len()), (0x250 - 0xc0, 0x100));
    }
}
