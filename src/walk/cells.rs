//! The cells of a grid. They share buckets, so that empty land takes no room.

use crate::geo::Point;
use crate::table::{Id, ids};

ids! { BucketId }

/// The side of a cell, in millionths of a degree.
pub(super) const CELL: i32 = 1024;

/// Those of the box with these corners. `buckets` is a power of two.
pub(super) fn buckets_between(
    a: Point,
    b: Point,
    buckets: usize,
) -> impl Iterator<Item = BucketId> {
    const ROW_STRIDE: u32 = 0x9e37_79b1;
    let cells = |a: i32, b: i32| a.min(b).div_euclid(CELL)..=a.max(b).div_euclid(CELL);
    cells(a.lat, b.lat).flat_map(move |row| {
        cells(a.lon, b.lon).map(move |column| {
            let hash = (row as u32).wrapping_mul(ROW_STRIDE).wrapping_add(column as u32);
            BucketId::new(hash as usize & (buckets - 1))
        })
    })
}
