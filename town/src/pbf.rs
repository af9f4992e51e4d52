//! As much of OpenStreetMap's PBF format as the town's streets need, without compression.

use std::collections::HashMap;

use crate::geometry::Point;

#[derive(Default)]
pub struct Extract {
    texts: Vec<String>,
    node_ids: HashMap<[i64; 2], i64>,
    nodes: Message,
    ways: Message,
    way_count: u64,
}

/// Protocol Buffers.
#[derive(Default)]
struct Message(Vec<u8>);

impl Extract {
    /// Gives its id, which is the same for the same place.
    pub fn node(&mut self, point: Point, tags: &[(&str, &str)]) -> i64 {
        let place @ [lat, lon] = <[f64; 2]>::from(point.lat_lon()).map(|it| (it * 1e7) as i64);
        let next = self.node_ids.len() as i64 + 1;
        let id = *self.node_ids.entry(place).or_insert(next);
        if id == next {
            let node = self.tagged(zigzag(id), tags).number(8, zigzag(lat)).number(9, zigzag(lon));
            self.nodes = std::mem::take(&mut self.nodes).part(1, &node.0);
        }
        id
    }

    pub fn way(&mut self, nodes: &[i64], tags: &[(&str, &str)]) {
        self.way_count += 1;
        let steps =
            nodes.iter().zip([&0].into_iter().chain(nodes)).map(|(id, last)| zigzag(id - last));
        let way = self.tagged(self.way_count, tags).list(8, steps);
        self.ways = std::mem::take(&mut self.ways).part(3, &way.0);
    }

    pub fn bytes(self) -> Vec<u8> {
        // The first text is never used.
        let first = Message::default().part(1, b"");
        let texts = self.texts.iter().fold(first, |all, text| all.part(1, text.as_bytes()));
        let data = |group: Message| {
            blob("OSMData", Message::default().part(1, &texts.0).part(2, &group.0))
        };
        let header = blob("OSMHeader", Message::default().part(4, b"OsmSchema-V0.6"));
        [header, data(self.nodes), data(self.ways)].concat()
    }

    fn tagged(&mut self, id: u64, tags: &[(&str, &str)]) -> Message {
        let mut number = |text: &str| {
            self.texts.push(text.to_owned());
            self.texts.len() as u64
        };
        let (keys, values): (Vec<_>, Vec<_>) =
            tags.iter().map(|it| (number(it.0), number(it.1))).unzip();
        Message::default().number(1, id).list(2, keys).list(3, values)
    }
}

impl Message {
    fn varint(mut self, value: u64) -> Self {
        let more = value >> 7;
        self.0.push(value as u8 & 0x7f | u8::from(more > 0) << 7);
        if more > 0 { self.varint(more) } else { self }
    }

    fn number(self, field: u64, value: u64) -> Self {
        self.varint(field << 3).varint(value)
    }

    fn part(self, field: u64, bytes: &[u8]) -> Self {
        let mut message = self.varint(field << 3 | 2).varint(bytes.len() as u64);
        message.0.extend(bytes);
        message
    }

    fn list(self, field: u64, values: impl IntoIterator<Item = u64>) -> Self {
        self.part(field, &values.into_iter().fold(Self::default(), Self::varint).0)
    }
}

fn blob(kind: &str, block: Message) -> Vec<u8> {
    let body = Message::default().part(1, &block.0).0;
    let header = Message::default().part(1, kind.as_bytes()).number(3, body.len() as u64).0;
    [&(header.len() as u32).to_be_bytes()[..], &header, &body].concat()
}

fn zigzag(value: i64) -> u64 {
    (value << 1 ^ value >> 63) as u64
}
