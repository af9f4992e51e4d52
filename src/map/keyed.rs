//! A group of layers that changes only by its differences, since making a layer is slow.

use std::cell::RefCell;
use std::hash::Hash;

use leaflet::{Layer, LayerGroup, Map};
use rustc_hash::FxHashMap;

use super::shapes;

pub(super) struct Keyed<K> {
    group: LayerGroup,
    layers: RefCell<FxHashMap<K, Layer>>,
}

impl<K: Eq + Hash> Keyed<K> {
    pub fn new(map: &Map) -> Self {
        Self { group: shapes::group_on(map), layers: RefCell::default() }
    }

    /// Shows a layer for each of these keys, and no other.
    pub fn show(&self, keys: impl IntoIterator<Item = K>, make: impl Fn(&K) -> Layer) {
        let (mut old, mut layers) = (self.layers.take(), FxHashMap::default());
        for key in keys {
            layers.entry(key).or_insert_with_key(|key| {
                old.remove(key).unwrap_or_else(|| {
                    let layer = make(key);
                    self.group.add_layer(&layer);
                    layer
                })
            });
        }
        for layer in old.values() {
            self.group.remove_layer(layer);
        }
        self.layers.replace(layers);
    }
}
