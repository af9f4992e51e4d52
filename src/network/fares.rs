//! What rides cost. Each feed has a tariff of its own, so that its rules never reach another's lines.

use super::{LineId, Service, StopId};
use crate::table::{Table, ids};
use crate::time::Seconds;

ids! { Label, CurrencyId, TicketId, FareDaysId }

/// A label stands for one of a feed's ids: a zone, an area, a network, a product and so on.
impl Label {
    /// An empty cell. In a rule it matches everything.
    pub const ANY: Self = Self(0);

    #[cfg(feature = "compile")]
    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Fares {
    pub currencies: Table<CurrencyId, Currency>,
    pub tariffs: Vec<Tariff>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Currency {
    pub code: String,
    /// How many are usually written.
    pub decimals: u8,
}

/// In ten-thousandths, so that sums are exact.
pub(crate) type Amount = i64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Money {
    pub currency: CurrencyId,
    pub amount: Amount,
}

impl Money {
    pub const DECIMALS: u32 = 4;
    pub const UNIT: Amount = Amount::pow(10, Self::DECIMALS);
    pub const MOST: Amount = 1_000_000_000 * Self::UNIT;
}

/// Either tickets (fares v1) or leg rules (v2). Every list but `tickets` and `days` is sorted.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Tariff {
    /// Each line of the feed with `ANY`, and with its agency (v1) or networks (v2).
    pub lines: Vec<(LineId, Label)>,
    /// Zones (v1) or areas (v2).
    pub areas: Vec<(StopId, Label)>,
    pub offers: Vec<Offer>,
    pub tickets: Table<TicketId, Ticket>,
    pub ticket_rules: Vec<TicketRule>,
    pub leg_rules: Vec<LegRule>,
    pub join_rules: Vec<JoinRule>,
    pub transfer_rules: Vec<TransferRule>,
    pub timeframes: Vec<Timeframe>,
    /// Apart from the network's services, which say when trips run.
    pub days: Table<FareDaysId, Service>,
}

/// A way for an ordinary rider to buy a product.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Offer {
    pub product: Label,
    pub medium: Label,
    /// `None` if the feed does not settle it.
    pub price: Option<Money>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ticket {
    pub product: Label,
    pub agency: Label,
    pub most_changes: u32,
    /// From the first boarding to the last.
    pub validity: Seconds,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TicketRule {
    pub line: Option<LineId>,
    pub origin: Label,
    pub destination: Label,
    pub ticket: TicketId,
    pub contains: Label,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LegRule {
    pub from_area: Label,
    pub to_area: Label,
    pub network: Label,
    pub from_timeframe: Label,
    pub to_timeframe: Label,
    pub priority: u32,
    pub group: Label,
    pub product: Label,
}

/// Makes one leg of two rides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct JoinRule {
    pub from_network: Label,
    pub to_network: Label,
    /// Stops or stations. Without them, the change must stay within a station.
    pub stops: Option<(StopId, StopId)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TransferRule {
    /// Here `ANY` stands for the groups that no rule names on this side.
    pub from_group: Label,
    pub to_group: Label,
    pub most_in_a_row: u32,
    pub limit: Seconds,
    pub counts_from_arrival: bool,
    pub counts_to_arrival: bool,
    pub charge: Charge,
    /// `ANY` if the transfer is free.
    pub product: Label,
}

/// What is paid besides a transfer's own product, in the order of GTFS's numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Charge {
    FirstLeg,
    BothLegs,
    NeitherLeg,
}

impl Charge {
    pub const ALL: [Self; 3] = [Self::FirstLeg, Self::BothLegs, Self::NeitherLeg];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Timeframe {
    pub group: Label,
    pub days: FareDaysId,
    pub start: Seconds,
    /// Excluded.
    pub end: Seconds,
}
