//! `fare_attributes.txt` and `fare_rules.txt`.

use std::collections::{BTreeMap, BTreeSet};

use super::money::Price;
use super::{Known, Labels, Reader, limit, optional_id, reference, required_id};
use crate::api::Error;
use crate::network::fares::{Label, Offer, Ticket, TicketId, TicketRule};
use crate::spelling::unfloated;
use crate::table::Id;
use crate::time::Seconds;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Terms {
    agency: Box<str>,
    most_changes: u32,
    validity: Seconds,
}

type Attributes = BTreeMap<Box<str>, (Terms, Option<Price>)>;

pub(super) fn read(reader: &mut Reader, known: &Known) -> Result<(), Error> {
    let mut fares = attributes(reader)?;
    if fares.is_empty() {
        return Ok(());
    }
    let zones = Labels::of(known.stops.fare_zones.iter().map(|(_, zone)| zone));
    let areas = known.stops.fare_zones.iter().map(|(stop, zone)| (*stop, zones.get(zone)));
    reader.tariff.areas = areas.collect();
    let mut ruled = rules(reader, known, &zones, &fares)?;
    doubt_rivals(&mut fares, &ruled);
    doubt_loops(&mut reader.tariff.ticket_rules, &fares, &mut ruled);
    let agencies = agencies(reader, known);
    // The last ticket has no price. It stands for fares that are lacking or in doubt.
    let lacking = (Terms { agency: "".into(), most_changes: 0, validity: Seconds::ZERO }, None);
    let is_lacking = ruled.contains(&TicketId::new(fares.len()));
    for (terms, price) in fares.into_values().chain(is_lacking.then_some(lacking)) {
        let (tariff, any) = (&mut reader.tariff, Label::ANY);
        let product = Label::new(tariff.tickets.len() + 1);
        let agency = match agencies.get(&terms.agency) {
            Label::ANY if !terms.agency.is_empty() && !agencies.0.is_empty() => agencies.spare(),
            agency => agency,
        };
        let Terms { most_changes, validity, .. } = terms;
        let ticket = tariff.tickets.push(Ticket { product, agency, most_changes, validity });
        let price = price.map(|price| price.add_to(&mut reader.network.fares));
        tariff.offers.push(Offer { product, medium: any, price });
        if !ruled.contains(&ticket) {
            let rule =
                TicketRule { line: None, origin: any, destination: any, ticket, contains: any };
            tariff.ticket_rules.push(rule);
        }
    }
    Ok(())
}

fn attributes(reader: &mut Reader) -> Result<Attributes, Error> {
    let names =
        ["fare_id", "price", "currency_type", "transfers", "transfer_duration", "agency_id"];
    let mut fares = Attributes::new();
    reader.rows("fare_attributes", (names, 3), |row, columns| {
        let [id, price, currency, transfers, duration, agency] = columns;
        // An empty cell allows any number of changes, but a missing column promises none.
        let unstated = if transfers.exists() { u32::MAX } else { 0 };
        let seconds = row.whole::<u32>(duration)?.filter(|&seconds| seconds > 0);
        let terms = Terms {
            agency: optional_id(row, agency),
            most_changes: row.whole(transfers)?.unwrap_or(unstated),
            validity: limit(seconds),
        };
        let fare = (terms, Price::read(row, [price, currency], 0));
        if *fares.entry(required_id(row, id)?).or_insert_with(|| fare.clone()) != fare {
            return Err(row.flaw(id, "has other terms in an earlier row"));
        }
        Ok(())
    })?;
    Ok(fares)
}

/// Gives the tickets that have rules, even if all of those were skipped.
fn rules(
    reader: &mut Reader,
    known: &Known,
    zones: &Labels,
    fares: &Attributes,
) -> Result<BTreeSet<TicketId>, Error> {
    let tickets: BTreeMap<_, _> = fares.keys().zip((0..).map(TicketId::new)).collect();
    let names = ["fare_id", "route_id", "origin_id", "destination_id", "contains_id"];
    let mut ruled = BTreeSet::new();
    reader.tariff.ticket_rules = reader.rows("fare_rules", (names, 1), |row, columns| {
        let [id, route, origin, destination, contains] = columns;
        let ticket = tickets.get(&required_id(row, id)?).copied().unwrap_or_else(|| {
            row.mend("fare_id is unknown, and so are the prices under this rule", row.text(id));
            TicketId::new(fares.len())
        });
        ruled.insert(ticket);
        Ok(TicketRule {
            line: reference(row, route, known.lines)?,
            origin: zones.in_rule(row, origin)?,
            destination: zones.in_rule(row, destination)?,
            ticket,
            // Skipping the row would leave the fare valid for the other zones alone.
            contains: zones.in_rule(row, contains).unwrap_or(zones.spare()),
        })
    })?;
    Ok(ruled)
}

/// Fares without rules that differ in price alone are for different riders, and v1 cannot say which.
fn doubt_rivals(fares: &mut Attributes, ruled: &BTreeSet<TicketId>) {
    let mut rivals = BTreeMap::<_, Vec<_>>::new();
    for (index, (terms, price)) in fares.values_mut().enumerate() {
        if !ruled.contains(&TicketId::new(index)) {
            rivals.entry(&*terms).or_default().push(price);
        }
    }
    for prices in rivals.into_values().filter(|prices| prices.iter().any(|it| *it != prices[0])) {
        prices.into_iter().for_each(|price| *price = None);
    }
}

/// A line that passes a stop twice may have two prices for one ride, and v1 cannot say which is whose.
fn doubt_loops(rules: &mut [TicketRule], fares: &Attributes, ruled: &mut BTreeSet<TicketId>) {
    let (fares, unpriced): (Vec<_>, _) = (fares.values().collect(), TicketId::new(fares.len()));
    let single_price = |rule: &TicketRule| {
        let (terms, price) = fares.get(rule.ticket.index())?;
        let names_one_ride = rule.line.is_some()
            && rule.contains == Label::ANY
            && ![rule.origin, rule.destination].contains(&Label::ANY);
        (names_one_ride && terms.most_changes == 0).then_some(price)
    };
    rules.sort_unstable();
    let ride = |rule: &TicketRule| (rule.line, rule.origin, rule.destination);
    for rivals in rules.chunk_by_mut(|one, other| ride(one) == ride(other)) {
        if rivals.iter().filter_map(single_price).collect::<BTreeSet<_>>().len() > 1 {
            ruled.insert(unpriced);
            let doubted = rivals.iter_mut().filter(|rule| single_price(rule).is_some());
            doubted.for_each(|rule| rule.ticket = unpriced);
        }
    }
}

fn agencies(reader: &mut Reader, known: &Known) -> Labels {
    let of_line = |&line| (line, Box::from(unfloated(&reader.network.lines[line].agency)));
    let lines: Vec<_> = known.lines.values().map(of_line).collect();
    let agencies = Labels::of(lines.iter().map(|(_, agency)| agency));
    reader.tariff.lines =
        lines.iter().map(|(line, agency)| (*line, agencies.get(agency))).collect();
    agencies
}
