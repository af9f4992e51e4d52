//! Writes small OpenStreetMap extracts, and feeds to go with them.
//!
//! A place is `north,east` in metres from 50° N, 8.5° E.

use std::io::Write;

use surehop::{Compiled, Compiler, Error, Source};

use super::feed::Feed;

const METRES_IN_A_DEGREE: f64 = 111_194.93;

pub fn degrees(place: &str) -> (f64, f64) {
    let (north, east) = place.split_once(',').unwrap();
    let [north, east] = [north, east].map(|it| it.parse::<f64>().unwrap() / METRES_IN_A_DEGREE);
    (50.0 + north, 8.5 + east / 50f64.to_radians().cos())
}

pub fn metres((lat, lon): (f64, f64)) -> (f64, f64) {
    ((lat - 50.0) * METRES_IN_A_DEGREE, (lon - 8.5) * METRES_IN_A_DEGREE * 50f64.to_radians().cos())
}

/// A bus comes to `A` from `Y` at 08:00, and another leaves `B` for `Z` at 08:30. `Y` and `Z` are
/// far away.
pub fn feed(a: &str, b: &str) -> Feed {
    let stops = [("A", a), ("B", b), ("Y", "-20000,0"), ("Z", "20000,0")].map(|(id, place)| {
        let (lat, lon) = degrees(place);
        format!("{id},Stop {id},{lat:.6},{lon:.6}\n")
    });
    let mut feed = Feed::riverside();
    feed.0.retain(|name, _| ["agency.txt", "routes.txt", "calendar.txt"].contains(&name.as_str()));
    feed.with(&format!(
        "# stops.txt
        stop_id,stop_name,stop_lat,stop_lon
        {}
        # trips.txt
        route_id,service_id,trip_id
        bus,week,in
        rail,week,on
        # stop_times.txt
        trip_id,arrival_time,departure_time,stop_id,stop_sequence
        in,07:30:00,07:30:00,Y,1
        in,08:00:00,08:00:00,A,2
        on,08:30:00,08:30:00,B,1
        on,09:00:00,09:00:00,Z,2",
        stops.concat()
    ))
}

pub fn compile(feed: Feed, extract: Vec<u8>) -> Result<Compiled, Error> {
    let compiler = Compiler::new().feed(Source::files(feed.0));
    compiler.streets(Source::bytes("city.osm.pbf", extract)).run()
}

/// Each line is `key=value;key=value: PLACE PLACE ...`, a way, or a node if it has one place. Ways
/// meet where they name the same place. With `type=multipolygon` it is a relation, whose ways have
/// ` | ` between them.
pub fn extract(lines: &[impl AsRef<str>]) -> Vec<u8> {
    [header("OsmSchema-V0.6"), blocks(lines).concat()].concat()
}

pub fn header(required_feature: &str) -> Vec<u8> {
    blob("OSMHeader", &field(4, required_feature.as_bytes()))
}

/// The nodes, and the ways with the relations.
pub fn blocks(lines: &[impl AsRef<str>]) -> [Vec<u8>; 2] {
    unpacked_blocks(lines).map(|block| blob("OSMData", &block))
}

pub fn unpacked_blocks(lines: &[impl AsRef<str>]) -> [Vec<u8>; 2] {
    let (mut strings, mut places) = (vec![""], Vec::new());
    let (mut node_tags, mut ways) = (Vec::new(), Vec::new());
    let (mut way, mut relations) = (0, Vec::new());
    for line in lines {
        let (tags, members) = line.as_ref().rsplit_once(": ").unwrap();
        let pairs = tags.split(';').map(|tag| <[&str; 2]>::from(tag.split_once('=').unwrap()));
        let pairs: Vec<_> = pairs.map(|it| it.map(|text| index(&mut strings, text))).collect();
        let side = |side: usize| packed(pairs.iter().map(|pair| pair[side] as u64));
        let tags = [field(2, &side(0)), field(3, &side(1))].concat();
        let (is_relation, first) = (line.as_ref().contains("type=multipolygon"), way + 1);
        for member in members.split(" | ") {
            let ids: Vec<_> = member.split(' ').map(|it| index(&mut places, it) + 1).collect();
            let tags = if is_relation { Vec::new() } else { tags.clone() };
            if let [id] = ids[..] {
                node_tags.push((id, tags));
            } else {
                way += 1;
                ways.extend(field(
                    3,
                    &[number(1, way as u64), tags, field(8, &steps(ids))].concat(),
                ));
            }
        }
        if is_relation {
            let each = |code| packed((first..=way).map(|_| code));
            let members = [field(8, &each(0)), field(9, &steps(first..=way)), field(10, &each(1))];
            relations.extend(field(4, &[number(1, way as u64), tags, members.concat()].concat()));
        }
    }
    ways.extend(relations);
    let nodes = (1..).zip(places).flat_map(|(id, place)| {
        let [lat, lon] = <[f64; 2]>::from(degrees(place)).map(|it| zigzag((it * 1e7) as i64));
        let tags = node_tags.iter().find(|tagged| tagged.0 == id).map(|tagged| tagged.1.clone());
        let parts =
            [number(1, zigzag(id)), tags.unwrap_or_default(), number(8, lat), number(9, lon)];
        field(1, &parts.concat())
    });
    let table: Vec<_> = strings.iter().flat_map(|text| field(1, text.as_bytes())).collect();
    [nodes.collect(), ways].map(|group| [field(1, &table), field(2, &group)].concat())
}

fn index<'a>(known: &mut Vec<&'a str>, text: &'a str) -> i64 {
    known.iter().position(|it| *it == text).unwrap_or_else(|| {
        known.push(text);
        known.len() - 1
    }) as i64
}

pub fn blob(kind: &str, block: &[u8]) -> Vec<u8> {
    let mut zlib = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    zlib.write_all(block).unwrap();
    let body = [number(2, block.len() as u64), field(3, &zlib.finish().unwrap())].concat();
    let heading = [field(1, kind.as_bytes()), number(3, body.len() as u64)].concat();
    [(heading.len() as u32).to_be_bytes().to_vec(), heading, body].concat()
}

fn field(tag: u64, bytes: &[u8]) -> Vec<u8> {
    [&packed([tag << 3 | 2, bytes.len() as u64]), bytes].concat()
}

fn number(tag: u64, value: u64) -> Vec<u8> {
    packed([tag << 3, value])
}

fn packed(numbers: impl IntoIterator<Item = u64>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for mut number in numbers {
        while number >= 0x80 {
            bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        bytes.push(number as u8);
    }
    bytes
}

fn steps(ids: impl IntoIterator<Item = i64>) -> Vec<u8> {
    packed(ids.into_iter().scan(0, |last, id| Some(zigzag(id - std::mem::replace(last, id)))))
}

fn zigzag(number: i64) -> u64 {
    ((number << 1) ^ (number >> 63)) as u64
}

/// A block with one `associatedStreet` relation. Ways are numbered in their order, from 1.
pub fn street_relation(name: Option<&str>, ways: &[i64]) -> Vec<u8> {
    let strings = ["", "type", "associatedStreet", "name", name.unwrap_or_default()];
    let side = |first: u64| packed([first, first + 2].into_iter().take(1 + name.iter().len()));
    let steps = ways.iter().scan(0, |last, &id| Some(id - std::mem::replace(last, id)));
    let members = [vec![0; ways.len()], packed(steps.map(zigzag)), vec![1; ways.len()]];
    let mut relation = [number(1, 1), field(2, &side(1)), field(3, &side(2))].concat();
    relation.extend((8..).zip(members).flat_map(|(tag, column)| field(tag, &column)));
    let table: Vec<_> = strings.iter().flat_map(|text| field(1, text.as_bytes())).collect();
    blob("OSMData", &[field(1, &table), field(2, &field(4, &relation))].concat())
}
