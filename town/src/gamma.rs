//! The gamma distribution of scale 1.

use std::f64::consts::TAU;

use fastrand::Rng;

/// By the method of Marsaglia and Tsang.
pub fn sample(shape: f64, random: &mut Rng) -> f64 {
    if shape < 1.0 {
        return sample(shape + 1.0, random) * random.f64().powf(1.0 / shape);
    }
    let d = shape - 1.0 / 3.0;
    loop {
        let normal = (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (TAU * random.f64()).cos();
        let v = (1.0 + normal / (9.0 * d).sqrt()).powi(3);
        if v > 0.0 && random.f64().ln() < normal * normal / 2.0 + d * (1.0 - v + v.ln()) {
            return d * v;
        }
    }
}

pub fn quantile(shape: f64, share: f64) -> f64 {
    let (mut low, mut high) = (0.0, 2.0 * shape + 50.0);
    // So far out, all of the mass is below. Dividing by it spares us the gamma function.
    let whole = mass_below(shape, high);
    for _ in 0..50 {
        let middle = (low + high) / 2.0;
        if mass_below(shape, middle) < share * whole {
            low = middle;
        } else {
            high = middle;
        }
    }
    low
}

/// The lower incomplete gamma function, by its power series.
fn mass_below(shape: f64, x: f64) -> f64 {
    let mut term = (shape * x.ln() - x).exp() / shape;
    let mut sum = 0.0;
    let mut divisor = shape;
    while term > sum * 1e-15 {
        sum += term;
        divisor += 1.0;
        term *= x / divisor;
    }
    sum
}
