//! Houses that have a number, and get their street from an `associatedStreet` relation.

use osmpbf::{RelMemberType, Relation};
use rustc_hash::FxHashMap;

use super::tags::Tags;
use crate::geo::Point;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Member {
    Node(i64),
    Way(i64),
}

/// Relations may come before or after their members, so the two are joined at the end.
#[derive(Default)]
pub(super) struct Associations {
    /// For each relation: its own name, or else that of its first named street.
    names: Vec<Option<String>>,
    /// The index of the relation that each member is in.
    relations: FxHashMap<Member, usize>,
    houses: Vec<(Member, String, Point)>,
}

impl Associations {
    pub fn add_relation(&mut self, relation: &Relation) {
        let tags = Tags(relation.tags().collect());
        if !tags.is_street_relation() {
            return;
        }
        let members = relation.members().filter_map(|it| match it.member_type {
            RelMemberType::Node => Some(Member::Node(it.member_id)),
            RelMemberType::Way => Some(Member::Way(it.member_id)),
            RelMemberType::Relation => None,
        });
        self.relations.extend(members.map(|member| (member, self.names.len())));
        self.names.push(tags.name().map(str::to_owned));
    }

    pub fn add_member(&mut self, member: Member, tags: &Tags, point: Point) {
        if let Some((street, &relation)) = tags.street_name().zip(self.relations.get(&member)) {
            self.names[relation].get_or_insert_with(|| street.to_owned());
        }
        let numbers = tags.house_numbers().filter(|_| tags.street().is_none());
        self.houses.extend(numbers.map(|number| (member, number.to_owned(), point)));
    }

    /// Each with its street and its number.
    pub fn houses(&self) -> impl Iterator<Item = (&str, &str, Point)> {
        self.houses.iter().filter_map(|(member, number, point)| {
            Some((self.names[*self.relations.get(member)?].as_deref()?, &**number, *point))
        })
    }
}
