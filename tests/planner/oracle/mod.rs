//! A brute-force planner written from `docs/method.md` alone, and the properties that it checks.
//!
//! `runs` expands a town into every run that a request could use. `rules` says whether a list of
//! rides is a journey and what it costs, and `search` tries them all. A new kind of service belongs
//! in `runs`, a new rule for changing in `rules`, and either needs a case in `extras` and `census`.

mod census;
mod check;
mod extras;
mod live;
mod nearness;
mod options;
mod properties;
mod random;
mod rider;
mod rings;
mod rules;
mod runs;
mod search;
mod transfers;
mod walks;
mod wheels;
