//! The report as a page that needs no other file.

use std::fmt;

use super::super::html::{escape, write_head};
use super::changes::{FragileChange, Key, MOST_LOST};
use super::{Calls, Punctuality};

const SHOWN_CHANGES: usize = 50;
const SHOWN_LINES: usize = 1000;
/// A cell is shaded by how many of these shares it falls short of.
const GRADES: [f64; 4] = [0.9, 0.8, 0.65, 0.5];
/// An hour with fewer runs says too little to be shaded.
const ENOUGH_RUNS: u32 = 5;

pub(super) struct Page<'a> {
    pub report: &'a Punctuality,
    /// The names of the CSV files beside it: of the hours, and of the changes.
    pub tables: [&'a str; 2],
}

impl fmt::Display for Page<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Punctuality { network, days, history, .. } = self.report;
        write_head(f, "Punctuality", &network.agencies)?;
        let span = super::super::span(days).unwrap_or_default();
        writeln!(f, "<p>From {} recorded runs on {} days, {span}.</p>", history.runs, days.len())?;
        if history.matched < history.rows {
            let (lost, all) = (history.rows - history.matched, history.rows);
            writeln!(
                f,
                "<p>{lost} of the history's {all} rows fit no call of the timetable, and are left out.</p>"
            )?;
        }
        self.write_changes(f)?;
        self.write_lines(f)?;
        writeln!(f, "</main></html>")
    }
}

impl Page<'_> {
    fn write_changes(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Punctuality { network, changes, .. } = self.report;
        writeln!(
            f,
            "<h2>Fragile changes</h2>\n<p>Connections that the timetable offers, by the time that they lose on an \
             average try: how often they fail, times the wait for the line's next vehicle. A miss counts as at most {} \
             minutes. Nothing here says how many riders make a change. {}</p>",
            MOST_LOST.0 / 60,
            link(self.tables[1], &format!("All {} as CSV", changes.len())),
        )?;
        if changes.is_empty() {
            return writeln!(f, "<p>No connection was missed on these days.</p>");
        }
        writeln!(
            f,
            "<div class=\"table\"><table class=\"changes\"><tr><th>At<th>From<th>To<th>Hour<th>To spare<th>Missed\
             <th>A miss costs<th>Lost on a try</tr>"
        )?;
        for FragileChange { key, sums } in changes.iter().take(SHOWN_CHANGES) {
            let Key { from: (from, [before, at]), onto: (onto, [_, next]), hour } = *key;
            let [at, before, next] = [at, before, next].map(|it| escape(&network.stop_names[it]));
            let [from, onto] = [from, onto].map(|it| escape(&network.lines[it].name));
            let minutes = |sum: i64, count: u32| (sum as f64 / f64::from(count) / 60.0).round();
            writeln!(
                f,
                "<tr><th>{at}<td>{from}<small>from {before}</small><td>{onto}<small>next stop {next}</small>\
                 <td>{hour:02}:00<td>{} min<td>{} of {}<td>{} min<td>{} min</tr>",
                minutes(sums.spare, sums.tries),
                sums.misses,
                sums.tries,
                minutes(sums.lost, sums.misses),
                minutes(sums.lost, sums.tries),
            )?;
        }
        writeln!(f, "</table></div>")
    }

    fn write_lines(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Punctuality { network, hours, lines, .. } = self.report;
        writeln!(
            f,
            "<h2>Calls on time, by line and hour</h2>\n<p>In per cent, the worst line first. On time is from 1 minute \
             early to 5 minutes late. A cancelled or skipped call is not on time. Grey figures rest on fewer than \
             {ENOUGH_RUNS} runs. {}</p>",
            link(self.tables[0], "All as CSV"),
        )?;
        // A day of service starts in the morning.
        let all = (4..28).map(|hour| hour % 24);
        let served: Vec<i32> = all.filter(|&hour| hours.keys().any(|it| it.1 == hour)).collect();
        write!(f, "<div class=\"table\"><table class=\"hours\"><tr><th>Line<th>Runs<th>All day")?;
        served.iter().try_for_each(|hour| write!(f, "<th>{hour:02}"))?;
        let (mut lines, termini) = (Vec::from_iter(lines), network.termini_of_namesakes());
        lines.sort_by(|a, b| a.1.shares()[1].total_cmp(&b.1.shares()[1]));
        lines.sort_by_key(|it| it.1.runs < ENOUGH_RUNS);
        for (&line, calls) in lines.into_iter().take(SHOWN_LINES) {
            write!(f, "\n<tr><th>{}", escape(&network.lines[line].name))?;
            if let Some([from, to]) =
                termini[line].map(|ends| ends.map(|it| escape(&network.stop_names[it])))
            {
                write!(f, "<small>{from} – {to}</small>")?;
            }
            write!(f, "<td>{}", calls.runs)?;
            write_share(f, Some(calls))?;
            served.iter().try_for_each(|&hour| write_share(f, hours.get(&(line, hour))))?;
        }
        writeln!(f, "</table></div>")
    }
}

fn write_share(f: &mut fmt::Formatter, calls: Option<&Calls>) -> fmt::Result {
    let Some(calls) = calls else { return f.write_str("<td>") };
    let share = calls.shares()[1];
    let grade = GRADES.iter().filter(|&&it| share < it).count();
    let class = if calls.runs < ENOUGH_RUNS { "few".to_owned() } else { format!("grade{grade}") };
    write!(f, "<td class=\"{class}\" title=\"{} runs\">{:.0}", calls.runs, 100.0 * share)
}

fn link(file: &str, text: &str) -> String {
    let safe = |byte: u8| match byte.is_ascii_alphanumeric() || b"-._".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    format!("<a href=\"{}\">{text}</a>.", file.bytes().map(safe).collect::<String>())
}
