//! Writes Protocol Buffers by field number, so that tests share nothing with the planner's reader.

#[derive(Clone, Default)]
pub struct Fields(pub Vec<u8>);

impl Fields {
    pub fn number(self, tag: u64, value: i64) -> Self {
        self.varint(tag << 3).varint(value as u64)
    }

    pub fn bytes(self, tag: u64, value: impl AsRef<[u8]>) -> Self {
        let mut fields = self.varint(tag << 3 | 2).varint(value.as_ref().len() as u64);
        fields.0.extend(value.as_ref());
        fields
    }

    pub fn varint(mut self, mut value: u64) -> Self {
        while value >= 0x80 {
            self.0.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
        self
    }
}

impl AsRef<[u8]> for Fields {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

pub fn fields() -> Fields {
    Fields::default()
}

/// A GTFS-Realtime message of entities that have no ids yet.
pub fn message(timestamp: i64, entities: impl IntoIterator<Item = Fields>) -> Vec<u8> {
    let header = fields().bytes(1, fields().bytes(1, "2.0").number(3, timestamp));
    let add = |message: Fields, (id, entity): (u32, Fields)| {
        message.bytes(2, entity.bytes(1, id.to_string()))
    };
    (0..).zip(entities).fold(header, add).0
}
