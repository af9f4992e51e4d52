//! Whatever is done to a feed, the outcome is an error or a sound snapshot, and never a panic.

use super::*;

/// Cells at the edges of what the readers accept, and the feed's own ids in the wrong places.
const CELLS: &str = "|0|1|2|3|4|5|-1|4294967295|99999999999999999999|1e308|NaN|-90|180|0.0000001|\
    00:00:00|503:59:59|504:00:00|19700101|21991231|00000101|1/2/3|\"|\"\"\"|\0|é|\u{feff}|\n|,|\
    A|B|M|M1|ME|out|back|shuttle|bus|week|along|Pacific/Kiritimati|Pacific/Pago_Pago";

pub fn mutate_bytes(bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
    let at = random.usize(..=bytes.len());
    let end = (at + random.usize(1..4)).min(bytes.len());
    match (random.u8(..5), bytes.get_mut(at)) {
        (0, Some(byte)) => *byte ^= 1 << random.u8(..8),
        (1, Some(byte)) => *byte = random.u8(..8),
        (2, _) => drop(bytes.drain(at..end)),
        (3, _) => bytes.truncate(at),
        _ => drop(bytes.splice(
            at..end,
            [0xfe, 0xff, 0xff, random.u8(..)].into_iter().skip(random.usize(..4)),
        )),
    }
}

fn mutate_cell(bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
    let is_edge = |byte: &u8| b",\n".contains(byte);
    let header = bytes.iter().position(|&byte| byte == b'\n').unwrap_or(0);
    let at = random.usize(header..=bytes.len());
    let start = bytes[..at].iter().rposition(is_edge).map_or(0, |edge| edge + 1);
    let end = bytes[at..].iter().position(is_edge).map_or(bytes.len(), |edge| at + edge);
    let cells: Vec<&str> = CELLS.split('|').collect();
    bytes.splice(start..end, random.choice(cells).unwrap().bytes());
}

#[test]
fn mutated_feeds() {
    let compiles = |seed: &u64| {
        println!("seed {seed}");
        let mut random = fastrand::Rng::with_seed(*seed);
        let mut files = Feed::riverside().files();
        for _ in 0..random.usize(1..8) {
            let file = random.usize(..files.len());
            let mutate = if random.u8(..5) == 0 { mutate_bytes } else { mutate_cell };
            mutate(&mut files[file].1, &mut random);
        }
        let first = seed.is_multiple_of(4).then(|| Feed::riverside().source());
        let sources = first.into_iter().chain([Source::files(files)]);
        let outcome = sources.fold(Compiler::new(), Compiler::feed).run();
        outcome.map(|compiled| exercise::exercise(&compiled.snapshot).unwrap()).is_ok()
    };
    let sound = (0..1000).filter(compiles).count();
    assert!((500..975).contains(&sound), "both outcomes must be tried, but {sound} compiled");
}

#[test]
fn a_damaged_zip_is_refused_or_read_rightly() {
    let (whole, clean) = (zip(Feed::riverside().files()), clean());
    let data_ends = whole.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    for at in 0..whole.len() {
        let mut bytes = whole.clone();
        bytes[at] ^= 1 << (at % 8);
        // Damage to the zip's directory may rename an optional file, which nothing can notice.
        let outcome = compile(Source::bytes("a.zip", bytes));
        assert!(
            at >= data_ends || outcome.is_err() || outcome.is_ok_and(|it| it.snapshot == clean),
            "byte {at}"
        );
    }
}

/// Both outcomes must be tried.
fn assert_some_are_of_use(attempt: impl Fn(&mut fastrand::Rng) -> bool) {
    let seeds = (0..400).inspect(|seed| println!("seed {seed}"));
    let used = seeds.filter(|&seed| attempt(&mut fastrand::Rng::with_seed(seed))).count();
    assert!((40..400).contains(&used), "{used} of 400 were of use");
}

#[test]
fn mutated_history() {
    assert_some_are_of_use(|random| {
        let mut table = Vec::from(extras::HISTORY);
        for _ in 0..random.usize(1..10) {
            (if random.u8(..5) == 0 { mutate_bytes } else { mutate_cell })(&mut table, random);
        }
        extras::try_history(&table)
    });
}

#[test]
fn mutated_streets() {
    assert_some_are_of_use(|random| {
        let mut blocks = extras::streets();
        mutate_bytes(&mut blocks[random.usize(..2)], random);
        extras::try_streets(&blocks)
    });
}

/// Values at the edges of what the JSON readers accept.
const VALUES: &str = r#"0|-1|90|-180|181|1e308|1e999|4294967296|null|true|[]|{}|[[]]|[0,0]|""|"7"|"heath"|"\u0000"|"\ud800"|"Polygon"|"MultiPolygon"|"2026-03-04T07:50:00Z"|"9999999999""#;

/// Replaces a number or a string, so that the file mostly stays JSON.
fn mutate_value(bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
    let is_edge = |byte: &u8| b",:[]{}\n".contains(byte);
    let at = random.usize(..=bytes.len());
    let start = bytes[..at].iter().rposition(is_edge).map_or(0, |edge| edge + 1);
    let end = bytes[at..].iter().position(is_edge).map_or(bytes.len(), |edge| at + edge);
    if start < end && bytes.get(end) != Some(&b':') {
        bytes.splice(start..end, random.choice(Vec::from_iter(VALUES.split('|'))).unwrap().bytes());
    }
}

fn mutated_dial_a_ride(is_chosen: fn(&str) -> bool, random: &mut fastrand::Rng) -> Files {
    let mut files = Feed::dial_a_ride().files();
    let mut chosen = Vec::from_iter(files.iter_mut().filter(|(name, _)| is_chosen(name)));
    for _ in 0..random.usize(1..8) {
        let file = random.usize(..chosen.len());
        let (name, bytes) = &mut *chosen[file];
        let gentle = if name.ends_with("json") { mutate_value } else { mutate_cell };
        (if random.u8(..5) == 0 { mutate_bytes } else { gentle })(bytes, random);
    }
    files
}

#[test]
fn mutated_zones_groups_and_booking_rules_never_cost_the_timetable() {
    assert_some_are_of_use(|random| {
        let is_flex = |name: &str| name.starts_with("location") || name.starts_with("booking");
        let compiled = compile(Source::files(mutated_dial_a_ride(is_flex, random))).unwrap();
        exercise::exercise(&compiled.snapshot).unwrap();
        assert_eq!(compiled.report.trips, 3);
        compiled.report.on_demand_trips == 3
    });
}

#[test]
fn mutated_feeds_with_on_demand_calls() {
    assert_some_are_of_use(|random| {
        let files = mutated_dial_a_ride(|name| name.ends_with(".txt"), random);
        let far = Feed::dial_a_ride().replacing("Europe/Berlin", "Pacific/Pago_Pago");
        let sources = random.bool().then(|| far.source()).into_iter().chain([Source::files(files)]);
        let outcome = sources.fold(Compiler::new(), Compiler::feed).run();
        outcome.map(|compiled| exercise::exercise(&compiled.snapshot).unwrap()).is_ok()
    });
}

#[test]
fn mutated_docks_and_their_status() {
    assert_some_are_of_use(|random| {
        let files = mutated_dial_a_ride(|name| name.starts_with("station"), random);
        let compiler = Compiler::new().feed(Feed::riverside().source());
        let compiled = compiler.bikes(Source::files(files.clone())).run().unwrap();
        let mut planner = surehop::Planner::open(&compiled.snapshot).unwrap();
        let (_, status) = files.iter().find(|(name, _)| name == "station_status.json").unwrap();
        let report = planner.set_live("bikes", status, None);
        exercise::ask(&mut planner);
        report.matched > 0
    });
}
