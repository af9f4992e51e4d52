//! The chance of a miss, in exact fractions.

pub const LONGEST_LOSS: i64 = 3600;
const CANCELLATION_LOSS: i64 = 1800;

/// Slack in half spreads, and the chance in thousandths of arriving later than that.
const LATENESS: [(i64, i64); 6] = [(0, 500), (1, 210), (2, 100), (4, 35), (6, 15), (10, 0)];

#[derive(Clone, Copy)]
pub struct Chance {
    cases: i64,
    out_of: i64,
}

impl Chance {
    pub const NONE: Self = Self { cases: 0, out_of: 1 };

    pub fn late(slack: i64, spread: i64) -> Self {
        let within = |pair: &&[(i64, i64)]| 2 * slack < pair[1].0 * spread;
        let Some(&[(from, high), (to, low)]) = LATENESS.windows(2).find(within) else {
            return Self::NONE;
        };
        let (width, past) = ((to - from) * spread, 2 * slack - from * spread);
        Self { cases: high * width - (high - low) * past, out_of: 1000 * width }
    }

    pub fn early(slack: i64, early: i64) -> Self {
        if slack < early { Self { cases: early - slack, out_of: 5 * early } } else { Self::NONE }
    }

    pub fn plus(self, other: Self) -> Self {
        Self {
            cases: self.cases * other.out_of + other.cases * self.out_of,
            out_of: self.out_of * other.out_of,
        }
    }

    /// Rounded down.
    pub fn times(self, seconds: i64) -> i64 {
        self.cases * seconds / self.out_of
    }
}

/// The chance is in whole thousandths.
pub fn of_cancellation(chance: f64) -> i64 {
    (chance * 1000.0).round() as i64 * CANCELLATION_LOSS / 1000
}

#[test]
fn chances_follow_the_table_of_the_method() {
    let late = |slack| Chance::late(slack, 100).times(10_000);
    assert_eq!([0, 25, 50, 100, 200, 400, 500].map(late), [5000, 3550, 2100, 1000, 350, 75, 0]);
    assert_eq!(Chance::late(0, 0).times(10_000), 0);
    assert_eq!([0, 30, 60].map(|slack| Chance::early(slack, 60).times(100)), [20, 10, 0]);
}
