//! `booking_rules.txt`.

use std::collections::BTreeMap;

use super::{Files, Flex, Services, rows};
use crate::compile::draft::Draft;
use crate::compile::gtfs::{insert_new, optional_id};
use crate::compile::table::{Column, Flaw, Row};
use crate::network::{Booking, Network, Notice};
use crate::spelling;
use crate::time::Seconds;

pub(super) struct Rule {
    booking: Booking,
    /// The feed's service whose days count toward the notice.
    counted: Option<usize>,
}

const COLUMNS: [&str; 12] = [
    "booking_rule_id",
    "booking_type",
    "prior_notice_duration_min",
    "prior_notice_last_day",
    "prior_notice_last_time",
    "prior_notice_service_id",
    "phone_number",
    "booking_url",
    "info_url",
    "message",
    "pickup_message",
    "drop_off_message",
];

impl Flex {
    pub(super) fn read_rules(&mut self, files: &mut Files, services: &mut Services) {
        let mut sorted = BTreeMap::new();
        let read = rows(files, "booking_rules", (COLUMNS, 2), |row, [id, rest @ ..]| {
            let [kind, minutes, day, time, service, phone, booking_url, info_url, messages @ ..] =
                rest;
            let notice = notice(row, [kind, minutes, day, time])?;
            let counts_days = matches!(notice, Notice::DaysBefore { .. })
                && !optional_id(row, service).is_empty();
            let booking = Booking {
                notice,
                phone: text(row, phone).unwrap_or_default(),
                url: [booking_url, info_url]
                    .iter()
                    .find_map(|&it| url(row, it))
                    .unwrap_or_default(),
                message: messages.iter().find_map(|&it| text(row, it)).unwrap_or_default(),
            };
            let counted = if counts_days { services.take_up(row, service)? } else { None };
            insert_new(&mut sorted, row.id(id)?, Rule { booking, counted })
        });
        // No rule is trusted from a file that broke off.
        for (id, rule) in sorted.into_iter().take(read.len()) {
            self.rule_ids.insert(id, self.rules.len());
            self.rules.push(rule);
        }
    }
}

impl Rule {
    /// `shift` restates the feed's times in the network's zone.
    pub fn booking(&self, shift: Seconds, services: &Services, draft: &mut Draft) -> Booking {
        let mut booking = self.booking.clone();
        if let Notice::DaysBefore { days, time, counted } = &mut booking.notice {
            *counted = self.counted.map(|service| draft.service(services.all[service].clone()));
            *time = (*time + shift).min(Network::LATEST_TIME);
            while *time < Seconds::ZERO {
                (*days, *time) = ((*days + 1).min(Notice::MOST_DAYS), *time + Seconds::DAY);
            }
        }
        booking
    }
}

fn notice(row: &Row, [kind, minutes, day, time]: [Column; 4]) -> Result<Notice, Flaw> {
    let at_most = |column, most: u32| match row.needs(column, row.whole(column)?)? {
        number if number <= most => Ok(number),
        _ => Err(row.flaw(column, &format!("passes the limit of {} days", Notice::MOST_DAYS))),
    };
    match row.needs(kind, row.whole(kind)?)? {
        0i64 => Ok(Notice::None),
        1 => Ok(Notice::Ahead(Seconds(60 * at_most(minutes, Notice::MOST_DAYS * 1440)? as i32))),
        2 => Ok(Notice::DaysBefore {
            days: at_most(day, Notice::MOST_DAYS)?,
            time: row.needs(time, row.time(time)?)?,
            counted: None,
        }),
        _ => Err(row.flaw(kind, "is none of 0, 1 and 2")),
    }
}

fn text(row: &Row, column: Column) -> Option<String> {
    let text = row.or_empty(row.name(column).map(Some))?;
    (!spelling::is_nothing(&text)).then(|| spelling::unfloated(&text).to_owned())
}

fn url(row: &Row, column: Column) -> Option<String> {
    let text = text(row, column)?;
    let lowered = text.split_once(':').map(|(scheme, rest)| scheme.to_lowercase() + ":" + rest);
    let url = lowered.filter(|url| Booking::is_web_address(url));
    row.or_empty(url.map(Some).ok_or_else(|| row.flaw(column, "is no http or https address")))
}
