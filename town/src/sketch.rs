//! The rough plan that every district follows, each with its own bends.
//!
//! It is drawn so that choices are real. The metro is quick and steady but its stations are far
//! apart. Trams pass beside the centre. Buses cut across without a change, and the most tempting of
//! them run worst.

use crate::delay::DelayProcess;
use crate::network::Kind::{self, Bus, ExpressBus, Metro, NightBus, Tram};

pub struct Sketch {
    pub name: &'static str,
    pub kind: Kind,
    pub color: &'static str,
    pub headway: u32,
    pub delays: DelayProcess,
    /// Places that it passes: per cent of the district's radius, and degrees around its centre.
    pub via: &'static [(u8, u16)],
}

impl Sketch {
    pub fn metres_between_stops(&self) -> f64 {
        match self.kind {
            ExpressBus => 1500.0,
            Metro => 1050.0,
            NightBus => 750.0,
            _ => 470.0,
        }
    }
}

const STEADY: DelayProcess = DelayProcess::METRO;
const FAIR: DelayProcess = DelayProcess::TRAM;
const UNSTEADY: DelayProcess = DelayProcess::BUS;
const JAMMED: DelayProcess = DelayProcess::JAMMED_BUS;

const fn line(
    (name, kind, color): (&'static str, Kind, &'static str),
    headway: u32,
    delays: DelayProcess,
    via: &'static [(u8, u16)],
) -> Sketch {
    Sketch { name, kind, color, headway, delays, via }
}

#[rustfmt::skip]
pub const LINES: [Sketch; 15] = [
    line(("M1", Metro, "D7263D"), 6, STEADY, &[(95, 185), (48, 172), (0, 0), (45, 8), (98, 355)]),
    line(("M2", Metro, "1B62C4"), 6, STEADY, &[(80, 75), (42, 92), (0, 0), (44, 262), (82, 285)]),
    line(("T1", Tram, "0E8A5F"), 8, FAIR, &[(92, 140), (50, 130), (20, 90), (45, 8), (88, 325)]),
    line(("T2", Tram, "D9640A"), 8, FAIR, &[(100, 32), (55, 42), (22, 5), (22, 265), (52, 222), (92, 230)]),
    line(("T3", Tram, "7B3FB5"), 10, FAIR, &[(84, 106), (50, 130), (24, 178), (22, 265), (50, 312), (80, 305)]),
    line(("11", Bus, "00838F"), 12, JAMMED, &[(48, 172), (50, 130), (42, 92), (55, 42), (45, 8), (50, 312)]),
    line(("12", Bus, "8D6E1F"), 12, UNSTEADY, &[(80, 158), (48, 172), (52, 222), (44, 262), (50, 312), (70, 340)]),
    line(("13", Bus, "C2307A"), 20, UNSTEADY, &[(74, 180), (72, 136), (68, 108), (80, 75), (78, 36), (72, 0)]),
    line(("14", Bus, "4F7D14"), 20, JAMMED, &[(74, 180), (74, 208), (72, 245), (64, 276), (66, 308), (72, 0)]),
    line(("15", Bus, "3F51B5"), 12, JAMMED, &[(98, 205), (62, 198), (28, 210), (0, 0), (34, 55), (66, 58), (95, 55)]),
    line(("16", Bus, "A8452B"), 15, UNSTEADY, &[(102, 160), (64, 152), (28, 140), (0, 0), (30, 325), (58, 332), (104, 338)]),
    line(("17", Bus, "546E7A"), 15, UNSTEADY, &[(92, 258), (72, 245), (52, 222), (24, 178), (42, 92), (66, 58), (96, 15)]),
    line(("18", Bus, "9C27B0"), 20, UNSTEADY, &[(92, 92), (62, 84), (34, 55), (22, 5), (30, 325), (44, 262), (92, 258)]),
    line(("X1", ExpressBus, "B8860B"), 20, JAMMED, &[(92, 140), (50, 130), (34, 55), (45, 8), (70, 340), (88, 325)]),
    line(("N1", NightBus, "283046"), 30, UNSTEADY, &[(92, 230), (52, 222), (28, 210), (0, 0), (34, 55), (55, 42), (100, 32)]),
];
