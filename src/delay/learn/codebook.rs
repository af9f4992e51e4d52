//! Replaces many distributions by a few that stand for them.

use super::histogram::{squash, unsquash};
use crate::network::{Distribution, DistributionId};
use crate::table::{Id, Table};
use crate::time::Seconds;

type Vector = [f32; 16];

/// How much an error at each level matters: most at the median and the 90th percentile.
const IMPORTANCE: Vector =
    [0.05, 0.2, 0.5, 0.5, 0.7, 1.0, 4.0, 1.0, 1.0, 1.0, 0.7, 2.0, 0.6, 0.2, 0.05, 0.02];
/// A cluster whose members lie this near its centre, in mean weighted squares, is not split.
const NEAR_ENOUGH: f32 = 0.005;

/// Splits the worst cluster in two until there are `most`. Similar ones get neighbouring ids.
pub(super) fn cluster(
    quantiles: &[Vector],
    most: usize,
) -> (Table<DistributionId, Distribution>, Vec<DistributionId>) {
    let vectors: Vec<Vector> =
        quantiles.iter().map(|it| it.map(|delay| squash(delay.into()) as f32)).collect();
    let mut clusters = vec![Cluster::new(&vectors, (0..vectors.len() as u32).collect())];
    while clusters.len() < most {
        let loose = clusters
            .iter()
            .enumerate()
            .filter(|(_, it)| it.error() > NEAR_ENOUGH * it.members.len() as f32);
        let Some((worst, _)) = loose.max_by(|a, b| a.1.error().total_cmp(&b.1.error())) else {
            break;
        };
        let halves = clusters[worst].split(&vectors);
        clusters.splice(worst..=worst, halves);
    }
    let mut ids = vec![DistributionId::new(0); vectors.len()];
    for (id, cluster) in clusters.iter().enumerate() {
        cluster.members.iter().for_each(|&member| ids[member as usize] = DistributionId::new(id));
    }
    (clusters.iter().map(Cluster::distribution).collect(), ids)
}

struct Cluster {
    members: Vec<u32>,
    centre: Vector,
    /// The weighted sum of squared errors at each level.
    errors: Vector,
}

impl Cluster {
    fn new(vectors: &[Vector], members: Vec<u32>) -> Self {
        let sum = |term: &dyn Fn(usize, f32) -> f32| {
            let mut sums = [0f64; 16];
            for &member in &members {
                for (level, &value) in vectors[member as usize].iter().enumerate() {
                    sums[level] += f64::from(term(level, value));
                }
            }
            sums
        };
        let centre = sum(&|_, value| value).map(|sum| (sum / members.len() as f64) as f32);
        let errors = sum(&|level, value| IMPORTANCE[level] * (value - centre[level]).powi(2))
            .map(|sum| sum as f32);
        Self { members, centre, errors }
    }

    fn error(&self) -> f32 {
        self.errors.iter().sum()
    }

    /// At the centre of its worst level, and then by which half's centre is nearer.
    fn split(&self, vectors: &[Vector]) -> [Self; 2] {
        let divide = |is_low: &dyn Fn(&Vector) -> bool| {
            let halves: (Vec<u32>, Vec<u32>) =
                self.members.iter().partition(|&&member| is_low(&vectors[member as usize]));
            <[_; 2]>::from(halves).map(|members| Self::new(vectors, members))
        };
        let level = (0..16).max_by(|&a, &b| self.errors[a].total_cmp(&self.errors[b])).unwrap_or(0);
        let [low, high] = divide(&|vector| vector[level] <= self.centre[level]);
        divide(&|vector| low.distance(vector) <= high.distance(vector))
    }

    fn distance(&self, vector: &Vector) -> f32 {
        (0..16).map(|level| IMPORTANCE[level] * (vector[level] - self.centre[level]).powi(2)).sum()
    }

    fn distribution(&self) -> Distribution {
        let mut delays =
            self.centre.map(|squashed| Seconds(unsquash(squashed.into()).round() as i32));
        delays.sort_unstable();
        Distribution(delays)
    }
}
