//! A file as people really save it gives the same snapshot as a clean one.

use encoding_rs::{EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

use super::*;

#[track_caller]
fn assert_clean(files: Files) {
    let compiled = compile(Source::files(files)).unwrap();
    assert!(compiled.snapshot == clean(), "{:#?}", compiled.report);
}

#[track_caller]
fn assert_same_when(save: impl Fn(&str) -> String) {
    assert_clean(Feed::riverside().saved_as(save));
}

#[track_caller]
fn assert_same_with(old: &str, spellings: &[&str]) {
    for new in spellings {
        assert_clean(Feed::riverside().replacing(old, new).files());
    }
}

/// Changes the commas between cells, and not the one within a name.
fn separated(text: &str, separator: &str) -> String {
    text.replace(", ", "\0").replace(',', separator).replace('\0', ", ")
}

#[test]
fn the_clean_feed_has_nothing_to_report() {
    let report = compile(Feed::riverside().source()).unwrap().report;
    assert_eq!((report.stops, report.lines, report.trips, report.findings), (9, 2, 5, vec![]));
}

#[test]
fn line_ends_and_empty_rows() {
    for end in ["\r\n", "\r", "\r\r\n", "\n\n,,,\n \n", ",,\n"] {
        assert_same_when(|text| text.replace('\n', end));
    }
    assert_same_when(|text| text.trim_end().to_owned());
    assert_same_when(|text| format!("\u{feff}{text}\u{1a}"));
}

#[test]
fn separators_padding_and_decimal_commas() {
    for separator in [";", "\t", "|", " , ", ",\u{a0} "] {
        assert_same_when(|text| separated(text, separator).replace("\u{a0} \"", "\""));
    }
    assert_same_when(|text| separated(text, ";").replace('.', ","));
}

#[test]
fn titles_and_headers() {
    assert_same_when(|text| format!("sep=,\nTimetable, spring 2026\n\n{text}"));
    assert_same_when(|text| {
        let (header, rows) = text.split_once('\n').unwrap();
        format!("{}\n{rows}{header}\n", header.to_uppercase().replace('_', " "))
    });
}

#[test]
fn rows_in_any_order_and_repeated() {
    assert_same_when(|text| {
        let (header, rows) = text.split_once('\n').unwrap();
        let mut rows: Vec<&str> = rows.lines().chain(rows.lines()).collect();
        rows.sort_by_key(|row| row.bytes().rev().collect::<Vec<_>>());
        format!("{header}\n{}", rows.join("\n"))
    });
}

#[test]
fn utf_16_with_and_without_a_mark() {
    for (mark, bytes) in [("\u{feff}", u16::to_be_bytes as fn(_) -> _), ("", u16::to_le_bytes)] {
        let save =
            |text: &str| format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<_>>();
        assert_clean(Feed::riverside().saved_as(save));
    }
}

#[test]
fn legacy_code_pages_are_read_and_named() {
    let cases: [(&Encoding, _, _); 6] = [
        (WINDOWS_1252, "Europe/Paris", "Hôtel de Ville"),
        (WINDOWS_1250, "Europe/Warsaw", "Łódź Żabieniec"),
        (WINDOWS_1251, "Europe/Moscow", "Площадь Революции"),
        (SHIFT_JIS, "Asia/Tokyo", "表参道"),
        (GBK, "Asia/Shanghai", "人民广场"),
        (EUC_KR, "Asia/Seoul", "서울역"),
    ];
    for (encoding, zone, name) in cases {
        let ascii = Feed::riverside()
            .0
            .into_iter()
            .map(|(file, text)| (file, text.replace(|c: char| !c.is_ascii(), "x")));
        let feed = Feed(ascii.collect()).replacing("Europe/Berlin", zone).replacing("Zoll", name);
        let saved = feed.clone().saved_as(|text| encoding.encode(text).0.into_owned());
        let compiled = compile(Source::files(saved)).unwrap();
        assert!(compiled.snapshot == compile(feed.source()).unwrap().snapshot, "{name}");
        assert!(compiled.report.findings[0].reason.ends_with(encoding.name()));
    }
}

#[test]
fn names_are_composed_and_on_one_line() {
    assert_same_with("ü", &["u\u{308}"]);
    assert_same_with("Eingang Nord", &["\"Eingang\r\nNord\"", "Eingang \u{1b} Nord"]);
}

#[test]
fn dates() {
    let spellings = ["2026-03-02", "2026/3/2", "2.3.2026", "02 Mar 2026", "\"March 2, 2026\""];
    assert_same_with("20260302", &spellings);
    assert_same_with("20260302", &["2026-03-02T00:00:00", "20260302.0", "２０２６０３０２"]);
    for (start, end) in [("02/03/2026", "24/04/2026"), ("3/2/26", "4/24/26")] {
        assert_clean(
            Feed::riverside().replacing("20260302", start).replacing("20260424", end).files(),
        );
    }
}

#[test]
fn a_date_that_can_be_read_in_two_ways_is_refused() {
    let feed = Feed::riverside().replacing("20260302", "02/03/2026");
    assert_refused(
        feed.source(),
        "calendar.txt line 2: start_date \"02/03/2026\" may have its day",
    );
}

#[test]
fn times_and_numbers() {
    assert_same_with(
        "13:05:00",
        &["13:05", "1:05 PM", "1:05:00 p.m.", "13.05.00", "13h05", "13:05:00.000"],
    );
    assert_same_with("shuttle,00:30:00", &["shuttle,0:30:00", "shuttle,12:30 AM"]);
    assert_same_with(",1200,", &[",1200.0,", ",\"1,200\",", ",1 200,", ",1.2E3,"]);
    assert_same_with("8.501100,0,,", &["8.501100,0.0,NULL,", "8.501100,,0,"]);
    assert_same_with("007200", &["7200", "#007200"]);
}
