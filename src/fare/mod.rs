//! A journey's price. See `docs/fares.md`.

mod legs;
mod tickets;
mod transfers;

use crate::api::Fare;
use crate::network::fares::{Amount, Currency, CurrencyId, Label, Money, Tariff};
use crate::network::{Call, LineId, Network, StopId};
use crate::time::Instant;

/// A ride, as far as its price depends on it.
#[derive(Clone, Copy)]
pub(crate) struct FareRide<'a> {
    pub line: LineId,
    /// From boarding to alighting.
    pub calls: &'a [Call],
    pub departure: Instant,
    pub arrival: Instant,
    pub is_seated: bool,
}

/// An unsettled sum sorts first: it might be the cheapest, so no other can be called that.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sum {
    Unsettled,
    Of(Amount),
}

/// One feed's tariff, for a rider who pays in one currency.
#[derive(Clone, Copy)]
struct Till<'a> {
    network: &'a Network,
    tariff: &'a Tariff,
    currency: CurrencyId,
}

/// `None` for a journey on foot.
pub(crate) fn of(network: &Network, rides: &[FareRide]) -> Option<Fare> {
    let mut totals = (network.fares.currencies.entries())
        .filter_map(|(id, currency)| Some((total(network, rides, id)?, currency)));
    // Prices in two currencies cannot be compared.
    (!rides.is_empty()).then(|| match (totals.next(), totals.next()) {
        (Some((Sum::Of(amount @ 0..), currency)), None) => {
            Fare::Price { amount: written(amount, currency), currency: currency.code.clone() }
        }
        _ => Fare::Unknown,
    })
}

/// `None` unless every ride can be paid for in this currency.
fn total(network: &Network, rides: &[FareRide], currency: CurrencyId) -> Option<Sum> {
    let (mut total, mut paid_rides) = (Sum::FREE, 0);
    for tariff in &network.fares.tariffs {
        let till = Till { network, tariff, currency };
        let own: Vec<_> =
            rides.iter().copied().filter(|ride| till.has_label(ride, Label::ANY)).collect();
        paid_rides += own.len();
        total = total.plus(match tariff.leg_rules.is_empty() {
            true => tickets::cheapest(till, &own)?,
            false => transfers::cheapest(till, &legs::of(till, &own))?,
        });
    }
    (paid_rides == rides.len()).then_some(total)
}

fn written(amount: Amount, currency: &Currency) -> String {
    let (mut fraction, mut decimals) = (amount % Money::UNIT, Money::DECIMALS as usize);
    while decimals > usize::from(currency.decimals) && fraction % 10 == 0 {
        (fraction, decimals) = (fraction / 10, decimals - 1);
    }
    match decimals {
        0 => (amount / Money::UNIT).to_string(),
        _ => format!("{}.{fraction:0decimals$}", amount / Money::UNIT),
    }
}

impl FareRide<'_> {
    fn boarding(&self) -> StopId {
        self.calls[0].stop
    }

    fn alighting(&self) -> StopId {
        self.calls[self.calls.len() - 1].stop
    }
}

impl Sum {
    const FREE: Self = Self::Of(0);

    fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Of(one), Self::Of(other)) => Self::Of(one + other),
            _ => Self::Unsettled,
        }
    }
}

impl Till<'_> {
    fn has_label(self, ride: &FareRide, label: Label) -> bool {
        self.tariff.lines.binary_search(&(ride.line, label)).is_ok()
    }

    fn is_in(self, stop: StopId, area: Label) -> bool {
        area == Label::ANY || self.tariff.areas.binary_search(&(stop, area)).is_ok()
    }

    fn areas(self, stop: StopId) -> impl Iterator<Item = Label> {
        with_key(&self.tariff.areas, stop, |&(stop, _)| stop).iter().map(|&(_, area)| area)
    }

    /// Each medium on which a product is sold, with its price.
    fn offers(self, product: Label) -> impl Iterator<Item = (Label, Sum)> {
        let offers = with_key(&self.tariff.offers, product, |offer| offer.product);
        offers.iter().filter_map(move |offer| match offer.price {
            Some(Money { currency, amount }) => {
                (currency == self.currency).then_some((offer.medium, Sum::Of(amount)))
            }
            None => Some((offer.medium, Sum::Unsettled)),
        })
    }
}

/// The part of a sorted list that has this key.
fn with_key<T, K: Ord>(sorted: &[T], key: K, key_of: impl Fn(&T) -> K) -> &[T] {
    let rest = &sorted[sorted.partition_point(|item| key_of(item) < key)..];
    &rest[..rest.partition_point(|item| key_of(item) == key)]
}
