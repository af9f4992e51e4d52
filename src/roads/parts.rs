//! Tells the road network from the scraps around it, by Kosaraju's strongly connected parts.

use std::mem::replace;

use super::graph::Link;
use crate::network::JunctionId;
use crate::table::{Lists, Table};

/// A part is large from so many decimetres of links, which count each edge twice, or from a
/// quarter of the longest part.
const LARGE: u64 = 200_000;

/// `is_open` tells whether a link leads away from its junction (0), or toward it (1).
pub(super) fn in_large_parts(
    links: &Lists<JunctionId, Link>,
    is_open: &dyn Fn(&Link, usize) -> bool,
) -> Table<JunctionId, bool> {
    let mut is_left = Table::<JunctionId, _>::filled(false, links.len());
    let (mut finished, mut path) = (Vec::with_capacity(links.len()), Vec::new());
    for root in is_left.ids() {
        if !replace(&mut is_left[root], true) {
            path.push((root, links[root].iter()));
        }
        while let Some((junction, onward)) = path.last_mut() {
            match onward.find(|link| is_open(link, 0) && !replace(&mut is_left[link.to], true)) {
                Some(link) => path.push((link.to, links[link.to].iter())),
                None => {
                    finished.push(*junction);
                    path.pop();
                }
            }
        }
    }

    let mut parts = Table::<JunctionId, _>::filled(0, links.len());
    let (mut lengths, mut ahead) = (Vec::new(), Vec::new());
    for root in finished.into_iter().rev() {
        if !replace(&mut is_left[root], false) {
            continue;
        }
        let (part, mut length) = (lengths.len(), 0);
        ahead.push(root);
        while let Some(junction) = ahead.pop() {
            parts[junction] = part;
            for link in links[junction].iter().filter(|link| is_open(link, 1)) {
                length += u64::from(link.length);
                if replace(&mut is_left[link.to], false) {
                    ahead.push(link.to);
                }
            }
        }
        lengths.push(length);
    }
    let least = lengths.iter().max().map_or(0, |longest| longest / 4).clamp(1, LARGE);
    parts.iter().map(|&part| lengths[part] >= least).collect()
}
