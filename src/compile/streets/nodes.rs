//! The first pass over an extract: the nodes near the stops, and the relations that matter.

use osmpbf::{Element, RelMemberType, Relation};
use rustc_hash::{FxHashMap, FxHashSet};

use super::extract::Extract;
use super::foot::Obstacle;
use super::sites::Sites;
use super::tags::{Fixture, Tags};
use super::wheels::Passage;
use crate::api::Error;
use crate::compile::limits;
use crate::geo::{Plane, Point};
use crate::network::Streets;
use crate::table::{Id, ids};

ids! { NodeId }

/// Streets are kept at least this many metres around each stop, which most walks keep within.
const SURROUNDINGS: f64 = 3000.0;

/// The side of a cell of the surroundings, in millionths of a degree.
const CELL: i32 = 10_000;

#[derive(Default)]
pub(super) struct Nodes {
    /// In the order of their ids in the extract.
    pub all: Vec<Node>,
    /// The street, which may be empty, and the number. Interpolation ways run between these.
    pub houses: FxHashMap<i64, (String, u32)>,
    pub multipolygons: Vec<Multipolygon>,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub osm_id: i64,
    pub point: Point,
    pub obstacle: Obstacle,
    pub passage: Passage,
    pub fixture: Fixture,
    /// A gap in any fence through it.
    pub is_opening: bool,
}

pub(super) struct Multipolygon {
    tags: Vec<(String, String)>,
    pub ways: Vec<i64>,
}

impl Nodes {
    pub fn read(
        extract: &mut Extract,
        stops: impl Iterator<Item = Point>,
        sites: &mut Sites,
    ) -> Result<Self, Error> {
        let (mut nodes, cells) = (Self::default(), surroundings(stops));
        extract.each_element(|element| {
            let (osm_id, lat, lon, tags) = match element {
                Element::Node(it) => (it.id(), it.lat(), it.lon(), Tags(it.tags().collect())),
                Element::DenseNode(it) => (it.id(), it.lat(), it.lon(), Tags(it.tags().collect())),
                Element::Relation(it) => {
                    sites.associations.add_relation(&it);
                    return nodes.multipolygons.extend(Multipolygon::of(&it));
                }
                Element::Way(_) => return,
            };
            if let Some(point) = Point::from_degrees(lat, lon).map(rounded)
                && cells.contains(&cell(point))
                && nodes.all.len() < limits::STREET_NODES
            {
                nodes.all.push(Node {
                    osm_id,
                    point,
                    obstacle: tags.obstacle(),
                    passage: tags.passage(),
                    fixture: tags.fixture(),
                    is_opening: tags.is_opening(),
                });
                if let Some(number) = tags.house_numbers().next().and_then(|it| it.parse().ok()) {
                    nodes
                        .houses
                        .insert(osm_id, (tags.street().unwrap_or_default().to_owned(), number));
                }
                sites.add_node(osm_id, &tags, point);
            }
        })?;
        nodes.all.sort_by_key(|node| node.osm_id);
        nodes.all.dedup_by_key(|node| node.osm_id);
        Ok(nodes)
    }

    pub fn find(&self, osm_id: i64) -> Option<NodeId> {
        self.all.binary_search_by_key(&osm_id, |node| node.osm_id).ok().map(NodeId::new)
    }
}

impl std::ops::Index<NodeId> for Nodes {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.all[id.index()]
    }
}

impl Multipolygon {
    fn of(relation: &Relation) -> Option<Self> {
        let tags = Tags(relation.tags().collect());
        let matters = tags.place_name().is_some()
            || tags.street().is_some()
            || tags.edge_kind().is_some()
            || tags.is_car_park()
            || tags.is_terminal();
        (tags.is_multipolygon() && matters).then(|| Self {
            tags: tags.0.iter().map(|&(key, value)| (key.to_owned(), value.to_owned())).collect(),
            ways: relation
                .members()
                .filter(|it| it.member_type == RelMemberType::Way)
                .map(|it| it.member_id)
                .collect(),
        })
    }

    pub fn tags(&self) -> Tags<'_> {
        Tags(self.tags.iter().map(|(key, value)| (&**key, &**value)).collect())
    }
}

fn surroundings(stops: impl Iterator<Item = Point>) -> FxHashSet<[i32; 2]> {
    let mut cells = FxHashSet::default();
    for plane in stops.map(Plane::around) {
        let [low, high] =
            [-SURROUNDINGS, SURROUNDINGS].map(|metres| cell(plane.point([metres; 2])));
        for row in low[0]..=high[0] {
            cells.extend((low[1]..=high[1]).map(|column| [row, column]));
        }
    }
    cells
}

fn cell(point: Point) -> [i32; 2] {
    [point.lat, point.lon].map(|micro| micro.div_euclid(CELL))
}

/// The nearest point that a snapshot can hold.
pub(super) fn rounded(Point { lat, lon }: Point) -> Point {
    let round =
        |micro: i32| (micro + Streets::GRAIN / 2).div_euclid(Streets::GRAIN) * Streets::GRAIN;
    Point { lat: round(lat), lon: round(lon) }
}
