//! Invented names of places.

use fastrand::Rng;

const BEGINNINGS: [&str; 48] = [
    "Alder", "Amber", "Ash", "Barley", "Birch", "Bramble", "Briar", "Candle", "Cedar", "Cherry",
    "Clover", "Copper", "Dove", "Elder", "Elm", "Fallow", "Fern", "Finch", "Fox", "Hare", "Hazel",
    "Heron", "Holly", "Honey", "Ivy", "Juniper", "Kestrel", "Linden", "Maple", "Marl", "Moss",
    "Nettle", "Oak", "Otter", "Pear", "Plover", "Quince", "Raven", "Rose", "Rowan", "Saffron",
    "Silver", "Sorrel", "Tansy", "Thistle", "Willow", "Wren", "Yarrow",
];
const ENDINGS: [&str; 16] = [
    "bank", "bury", "combe", "cote", "croft", "dale", "den", "field", "gate", "holm", "hurst",
    "mead", "stead", "ton", "wick", "wood",
];
const LANDMARKS: [&str; 20] = [
    "Avenue", "Baths", "Chapel", "Common", "Corner", "Crescent", "Cross", "Gardens", "Green",
    "Hall", "Hill", "Lane", "Library", "Mill", "Orchard", "Park", "Road", "School", "Square",
    "Terrace",
];

/// 768 different one-word names, shuffled.
pub fn words(random: &mut Rng) -> Vec<String> {
    let join = |beginning| ENDINGS.map(|ending| format!("{beginning}{ending}"));
    let mut words: Vec<_> = BEGINNINGS.into_iter().flat_map(join).collect();
    random.shuffle(&mut words);
    words
}

/// A stop's name, such as "Wrenmead Library".
pub fn with_landmark(word: &str, random: &mut Rng) -> String {
    format!("{word} {}", LANDMARKS[random.usize(..LANDMARKS.len())])
}

/// A different name for every district, however many there are.
pub fn of_district(words: &[String], district: usize) -> String {
    let word = &words[district % words.len()];
    match district / words.len() {
        0 => word.clone(),
        round => format!("{word} {}", round + 1),
    }
}
