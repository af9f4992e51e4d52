//! The report as CSV.

use super::Punctuality;
use super::changes::{FragileChange, Key, Sums};
use crate::csv::Cell;

/// By this mark a spreadsheet knows UTF-8.
const MARK: &str = "\u{feff}";

pub(super) fn hours(report: &Punctuality) -> String {
    let rows = report.hours.iter().map(|(&(line, hour), calls)| {
        let (line, [early, on_time, late, not_made]) =
            (&report.network.lines[line], calls.shares());
        let [median, p90] =
            [0.5, 0.9].map(|it| calls.quantile(it).map_or(String::new(), |it| it.to_string()));
        format!(
            "{},{},{hour},{},{},{on_time:.3},{early:.3},{late:.3},{not_made:.3},{median},{p90}\n",
            Cell(&line.id),
            Cell(&line.name),
            calls.runs,
            calls.count(),
        )
    });
    let header =
        "route_id,line,hour,runs,calls,on_time,early,late,not_made,median_seconds,p90_seconds";
    format!("{MARK}{header}\n{}", rows.collect::<String>())
}

pub(super) fn changes(report: &Punctuality) -> String {
    let network = &report.network;
    let rows = report.changes.iter().map(|FragileChange { key, sums }| {
        let (Key { from: (from, [before, at]), onto: (onto, [stop, next]), hour }, names) =
            (*key, &network.stop_names);
        let [from, onto] = [from, onto].map(|it| &network.lines[it]);
        let texts: [&str; 10] = [
            &names[at],
            &network.stop_ids[at],
            &from.name,
            &from.id,
            &names[before],
            &names[stop],
            &network.stop_ids[stop],
            &onto.name,
            &onto.id,
            &names[next],
        ];
        let Sums { tries, misses, spare, lost } = *sums;
        format!(
            "{},{hour},{tries},{misses},{:.3},{},{},{}\n",
            texts.map(|it| Cell(it).to_string()).join(","),
            f64::from(misses) / f64::from(tries),
            spare / i64::from(tries),
            lost / i64::from(misses),
            lost / i64::from(tries),
        )
    });
    let header = "from_stop,from_stop_id,from_line,from_route_id,coming_from,to_stop,to_stop_id,to_line,\
                  to_route_id,going_to,hour,tries,misses,miss_share,spare_seconds,seconds_a_miss,seconds_a_try";
    format!("{MARK}{header}\n{}", rows.collect::<String>())
}
