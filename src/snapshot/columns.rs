//! A column is a run of zigzag varints, or of texts that each end in a zero byte.

use std::borrow::Cow;
use std::fmt;
use std::ops::RangeInclusive;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_bytes::Bytes;

use super::damaged;
use crate::api::Error;
use crate::geo::Point;
use crate::order::Order;
use crate::table::{Id, Texts};

/// A map from names to bytes. When read, it borrows them from the document.
#[derive(Default)]
pub(super) struct Columns<'a>(Vec<(Cow<'a, str>, Cow<'a, [u8]>)>);

impl Serialize for Columns<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter().map(|(name, bytes)| (name, Bytes::new(bytes))))
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for Columns<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de: 'a, 'a> Visitor<'de> for Columns<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("columns")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((name, bytes)) = map.next_entry::<&str, &[u8]>()? {
            self.0.push((name.into(), bytes.into()));
        }
        self.order();
        Ok(self)
    }
}

impl Columns<'_> {
    /// By name.
    pub fn order(&mut self) {
        self.0.order();
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.0.iter().map(|(name, bytes)| (&**name, &**bytes))
    }

    /// Those whose names start with a prefix, without it.
    pub fn under(&self, prefix: &str) -> Columns<'_> {
        let own = self
            .iter()
            .filter_map(|(name, bytes)| Some((name.strip_prefix(prefix)?.into(), bytes.into())));
        Columns(own.collect())
    }

    /// A column that is absent reads as empty.
    pub fn numbers(&self, name: &'static str) -> Numbers<'_> {
        let column = self.iter().find(|&(known, _)| known == name);
        Numbers { name, rest: column.map_or(&[], |(_, bytes)| bytes), sum: 0, is_all_zero: false }
    }

    /// For a column that older snapshots lack. It then reads as any number of zeros.
    pub fn numbers_or_zeros(&self, name: &'static str) -> Numbers<'_> {
        let column = self.numbers(name);
        Numbers { is_all_zero: !column.has_more(), ..column }
    }

    pub fn texts(&self, name: &'static str) -> Result<impl Iterator<Item = &str>, Error> {
        let column = self.numbers(name);
        let text = std::str::from_utf8(column.rest).map_err(|_| column.fault())?;
        Ok(text.split_terminator('\0'))
    }

    /// Gives the next text each time, for rows that another column counts.
    pub fn required_texts(
        &self,
        name: &'static str,
    ) -> Result<impl FnMut() -> Result<String, Error>, Error> {
        let mut texts = self.texts(name)?;
        Ok(move || texts.next().map(str::to_owned).ok_or_else(|| self.numbers(name).fault()))
    }

    pub fn texts_by_id<I: Id>(&self, name: &'static str) -> Result<Texts<I>, Error> {
        let mut texts = Texts::with_room_for(self.numbers(name).rest.len());
        self.texts(name)?.for_each(|text| _ = texts.push(text));
        Ok(texts)
    }
}

#[cfg(feature = "compile")]
impl Columns<'_> {
    pub fn put(&mut self, name: &str, numbers: impl IntoIterator<Item = impl Into<i64>>) {
        let mut bytes = Vec::new();
        for number in numbers.into_iter().map(Into::into) {
            let mut bits = ((number << 1) ^ (number >> 63)) as u64;
            while bits >= 0x80 {
                bytes.push(bits as u8 | 0x80);
                bits >>= 7;
            }
            bytes.push(bits as u8);
        }
        self.0.push((name.to_owned().into(), bytes.into()));
    }

    /// For [`Self::under`].
    pub fn put_under(&mut self, prefix: &str, columns: Columns) {
        for (name, bytes) in columns.0 {
            self.0.push((format!("{prefix}{name}").into(), bytes.into_owned().into()));
        }
    }

    /// Stores each number's step from the one before.
    pub fn put_steps(&mut self, name: &str, numbers: impl IntoIterator<Item = impl Into<i64>>) {
        let mut before = 0;
        let step = |number: i64| number - std::mem::replace(&mut before, number);
        self.put(name, numbers.into_iter().map(Into::into).map(step));
    }

    /// For [`Numbers::id_from_one`].
    pub fn put_ids_from_one(&mut self, name: &str, ids: impl Iterator<Item = Option<impl Id>>) {
        self.put_steps(name, ids.map(|id| id.map_or(0, |id| id.index() as i64 + 1)));
    }

    pub fn put_texts<'a>(&mut self, name: &str, texts: impl IntoIterator<Item = &'a str>) {
        let ended = |text: &'a str| text.bytes().filter(|&byte| byte != 0).chain([0]);
        let bytes: Vec<u8> = texts.into_iter().flat_map(ended).collect();
        self.0.push((name.to_owned().into(), bytes.into()));
    }
}

/// Reads a column of numbers, each against the range that its user can bear.
pub(super) struct Numbers<'a> {
    name: &'static str,
    rest: &'a [u8],
    sum: i64,
    is_all_zero: bool,
}

/// A place in a column that has been checked.
#[derive(Clone, Copy)]
pub(super) struct Bookmark {
    left: usize,
    sum: i64,
}

impl Bookmark {
    /// A column's bytes and their number. The zeros that most columns end in are left out.
    pub fn keep(bytes: &[u8]) -> (Vec<u8>, usize) {
        let last = bytes.iter().rposition(|&byte| byte != 0);
        // A number may be written with a zero as its last byte.
        (bytes[..last.map_or(0, |last| bytes.len().min(last + 2))].to_vec(), bytes.len())
    }

    pub fn open(self, (kept, len): &(Vec<u8>, usize)) -> Numbers<'_> {
        let rest = kept.get(len - self.left..).unwrap_or_default();
        Numbers { name: "", rest, sum: self.sum, is_all_zero: true }
    }
}

impl<'a> Numbers<'a> {
    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }

    pub fn bookmark(&self) -> Bookmark {
        Bookmark { left: self.rest.len(), sum: self.sum }
    }

    pub fn has_more(&self) -> bool {
        !self.rest.is_empty()
    }

    /// How many are left.
    pub fn len(&self) -> usize {
        self.rest.iter().filter(|&&byte| byte < 0x80).count()
    }

    #[inline]
    pub fn next<T: TryFrom<i64> + PartialOrd>(
        &mut self,
        range: RangeInclusive<T>,
    ) -> Result<T, Error> {
        let number = self.varint()?;
        self.within(number, range)
    }

    /// The next number of a column of steps.
    #[inline]
    pub fn step<T: TryFrom<i64> + PartialOrd>(
        &mut self,
        range: RangeInclusive<T>,
    ) -> Result<T, Error> {
        self.sum = self.sum.saturating_add(self.varint()?);
        self.within(self.sum, range)
    }

    /// The next of a column of steps, as an index into a table of `len` items.
    #[inline]
    pub fn id<I: Id>(&mut self, len: usize) -> Result<I, Error> {
        self.step(0..=len as i64 - 1).map(|index| I::new(index as usize))
    }

    /// As [`Self::id`], with -1 for none.
    #[inline]
    pub fn optional_id<I: Id>(&mut self, len: usize) -> Result<Option<I>, Error> {
        self.step(-1..=len as i64 - 1).map(|index| usize::try_from(index).ok().map(I::new))
    }

    /// As [`Self::id`], counting from 1, with 0 for none.
    pub fn id_from_one<I: Id>(&mut self, len: usize) -> Result<Option<I>, Error> {
        self.step(0..=len).map(|number| number.checked_sub(1).map(I::new))
    }

    pub fn flag(&mut self) -> Result<bool, Error> {
        self.next(0..=1).map(|flag| flag == 1)
    }

    pub fn one_of<T: Copy>(&mut self, options: &[T]) -> Result<T, Error> {
        self.next(0..=options.len() - 1).map(|index| options[index])
    }

    pub fn count(&mut self) -> Result<usize, Error> {
        self.next(0..=u32::MAX as usize)
    }

    #[cold]
    pub fn fault(&self) -> Error {
        damaged(&format!("column {} is wrong", self.name))
    }

    #[inline]
    fn within<T: TryFrom<i64> + PartialOrd>(
        &self,
        number: i64,
        range: RangeInclusive<T>,
    ) -> Result<T, Error> {
        T::try_from(number).ok().filter(|number| range.contains(number)).ok_or_else(|| self.fault())
    }

    #[inline]
    fn varint(&mut self) -> Result<i64, Error> {
        match *self.rest {
            [byte @ ..0x80, ref rest @ ..] => {
                self.rest = rest;
                Ok(i64::from(byte >> 1) ^ -i64::from(byte & 1))
            }
            [low, high @ ..0x80, ref rest @ ..] => {
                self.rest = rest;
                let bits = i64::from(low & 0x7f) | i64::from(high) << 7;
                Ok((bits >> 1) ^ -(bits & 1))
            }
            [] if self.is_all_zero => Ok(0),
            _ => self.long_varint(),
        }
    }

    fn long_varint(&mut self) -> Result<i64, Error> {
        let mut bits = 0u64;
        for (index, &byte) in self.rest.iter().take(10).enumerate() {
            bits |= u64::from(byte & 0x7f) << (7 * index);
            if byte < 0x80 {
                self.rest = &self.rest[index + 1..];
                return Ok((bits >> 1) as i64 ^ -((bits & 1) as i64));
            }
        }
        Err(self.fault())
    }
}

/// `unit` is in millionths of a degree.
pub(super) fn point(lat: &mut Numbers, lon: &mut Numbers, unit: i32) -> Result<Point, Error> {
    let degrees = |most: i32| -most * 1_000_000 / unit..=most * 1_000_000 / unit;
    Ok(Point { lat: lat.step(degrees(90))? * unit, lon: lon.step(degrees(180))? * unit })
}
