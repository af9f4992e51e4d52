//! A snapshot is refused with its cause, or else it is safe to plan on.

use surehop::Planner;

use super::document::Document;
use super::exercise::exercise;
use super::mutations::mutate_bytes;
use super::*;

#[track_caller]
fn assert_unopened(bytes: &[u8], code: ErrorCode, cause: &str) {
    let error = Planner::open(bytes).err().unwrap();
    assert!(error.code == code && error.message.contains(cause), "{error:?}");
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(bytes).unwrap();
    packed.finish().unwrap()
}

fn varint(number: i64) -> Vec<u8> {
    let bits = ((number << 1) ^ (number >> 63)) as u64;
    let length = (64 - bits.leading_zeros()).div_ceil(7).max(1);
    (0..length).map(|at| (bits >> (7 * at)) as u8 & 0x7f | u8::from(at + 1 < length) << 7).collect()
}

#[test]
fn what_is_no_snapshot_says_what_it_is() {
    let feed = zip(Feed::riverside().files());
    for (bytes, cause) in
        [(&b""[..], "empty"), (b"\n<!doctype html>", "web page"), (&feed, "a zip")]
    {
        assert_unopened(bytes, ErrorCode::BadSnapshot, cause);
    }
    assert_unopened(&gzip(b"<html>"), ErrorCode::BadSnapshot, "web page");
}

#[test]
fn a_snapshot_cut_off_anywhere_is_refused() {
    for whole in [clean(), Document::riverside().to_bytes()] {
        assert!(Planner::open(&whole).is_ok());
        for length in 0..whole.len() {
            assert_unopened(&whole[..length], ErrorCode::BadSnapshot, "snapshot");
        }
    }
}

#[test]
fn the_checksum_notices_a_change_that_the_decoder_could_not() {
    let mut document = Document::riverside();
    document.columns.get_mut("stops.name").unwrap()[0] = b'K';
    assert_unopened(&document.to_bytes(), ErrorCode::BadSnapshot, "checksum");
    assert!(Planner::open(&document.with_right_checksum().to_bytes()).is_ok());
}

#[test]
fn a_later_version_is_refused_but_a_further_column_is_not() {
    let mut document = Document::riverside();
    document.columns.insert("novelty".into(), vec![1, 2, 3].into());
    assert!(Planner::open(&document.clone().with_right_checksum().to_bytes()).is_ok());
    document.version += 1;
    assert_unopened(&document.to_bytes(), ErrorCode::NewerSnapshot, "update Surehop");
}

#[test]
fn a_snapshot_that_unpacks_without_end_is_refused() {
    let mut endless = Document::riverside().to_bytes();
    endless.resize(257 << 20, 0);
    assert_unopened(&gzip(&endless), ErrorCode::BadSnapshot, "the limit of 256 MiB");
}

#[test]
fn mutated_snapshots_with_the_right_checksum() {
    assert_mutations_are_refused_or_safe(Document::riverside(), |_| true);
}

#[test]
fn mutated_columns_of_zones_and_docks() {
    let prefixes = ["areas.", "flex", "bookings.", "docks.", "patterns.bikes"];
    let is_chosen = |name: &str| prefixes.iter().any(|it| name.starts_with(it));
    assert_mutations_are_refused_or_safe(Document::dial_a_ride(), is_chosen);
}

fn assert_mutations_are_refused_or_safe(sound: Document, is_chosen: impl Fn(&str) -> bool) {
    const EDGES: [i64; 16] = [
        0,
        1,
        -1,
        2,
        3,
        255,
        3600,
        84_005,
        86_400,
        -86_400,
        1_814_000,
        100_000,
        80_000_000,
        (1 << 31) - 1,
        i64::MAX,
        i64::MIN,
    ];
    let names = Vec::from_iter(sound.columns.keys().filter(|name| is_chosen(name)));
    let opens = |seed: &u64| {
        println!("seed {seed}");
        let (mut random, mut document) = (fastrand::Rng::with_seed(*seed), sound.clone());
        for _ in 0..random.usize(1..3) {
            let column = document.columns.get_mut(names[random.usize(..names.len())]).unwrap();
            let mut numbers: Vec<&[u8]> = column.split_inclusive(|&byte| byte < 0x80).collect();
            if numbers.is_empty() || random.u8(..4) == 0 {
                mutate_bytes(column, &mut random);
            } else {
                let (edge, at) =
                    (varint(random.choice(EDGES).unwrap()), random.usize(..numbers.len()));
                numbers[at] = &edge;
                *column = numbers.concat().into();
            }
        }
        exercise(&document.with_right_checksum().to_bytes()).is_ok()
    };
    let opened = (0..5000).filter(opens).count();
    assert!((500..4500).contains(&opened), "both outcomes must be tried, but {opened} opened");
}
