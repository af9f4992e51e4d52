//! Prices as people write them.

use crate::compile::table::{Column, Row};
use crate::network::fares::{Amount, Currency, Fares, Money};
use crate::spelling;

const WITHOUT_DECIMALS: &str = "BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX VND VUV XAF XOF XPF";
/// These have decimals, but a fare is hundreds or thousands of them.
const IN_THOUSANDS: &str =
    "AMD ARS CDF COP CRC HUF IDR IRR KHR KZT LAK LBP MGA MMK MNT MWK NGN RSD TZS UZS";
const WITH_THREE_DECIMALS: &str = "BHD IQD JOD KWD LYD OMR TND";

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Price {
    code: String,
    amount: Amount,
}

impl Price {
    /// One that cannot be read is reported, and leaves unknown the journeys that it might pay for.
    pub fn read(row: &Row, [amount, currency]: [Column; 2], least: Amount) -> Option<Self> {
        let read = || {
            let code = row.parsed(currency, "is not a currency code such as EUR", |text| {
                let is_code = text.len() == 3 && text.bytes().all(|it| it.is_ascii_alphabetic());
                is_code.then(|| text.to_ascii_uppercase())
            })?;
            let code = row.needs(currency, code)?;
            let parse = |text: &str| {
                parse(&without_currency(text, &code), written_decimals(&code))
                    .filter(|&it| it >= least)
            };
            let written = row.parsed(amount, "is not a plain amount such as 1200.50", parse)?;
            Ok(Some(Self { amount: row.needs(amount, written)?, code }))
        };
        row.or_empty(read())
    }

    pub fn add_to(self, fares: &mut Fares) -> Money {
        let known = fares.currencies.entries().find(|(_, it)| it.code == self.code).map(|it| it.0);
        let currency = known.unwrap_or_else(|| {
            fares.currencies.push(Currency { decimals: decimals(&self.code), code: self.code })
        });
        Money { currency, amount: self.amount }
    }
}

fn decimals(code: &str) -> u8 {
    match code {
        _ if WITHOUT_DECIMALS.contains(code) => 0,
        _ if WITH_THREE_DECIMALS.contains(code) => 3,
        _ => 2,
    }
}

fn written_decimals(code: &str) -> u8 {
    if IN_THOUSANDS.contains(code) { 0 } else { decimals(code) }
}

/// A spreadsheet saves a price with its sign. Another currency's code stays, and spoils the number.
fn without_currency(text: &str, code: &str) -> String {
    let is_sign = |letter| matches!(letter, '$' | '£' | '¥' | '￥' | '円' | '₠'..='⃀');
    text.to_ascii_uppercase().replace(code, "").trim_matches(is_sign).to_owned()
}

fn parse(text: &str, decimals: u8) -> Option<Amount> {
    let text = text.replace([' ', '\''], "");
    let marks: Vec<_> = text.matches([',', '.']).collect();
    let (whole, last) = text.rsplit_once([',', '.']).unwrap_or((&text, ""));
    let may_group = last.len() == 3 && whole.len() <= 3 && !whole.starts_with('0');
    let number = match (&marks[..], decimals) {
        // "1,200" is 1200 yen and 1.2 dinars, but might be either in dollars.
        ([","], 0) if may_group => spelling::decimal(&text.replace(',', ""))?,
        (["."], 0) if may_group => spelling::whole(&text)? as f64,
        ([","], 2) if may_group => return None,
        ([] | [_], _) => spelling::decimal(&text)?,
        ([first, .., mark], _) if first == mark => spelling::whole(&text)? as f64,
        _ => spelling::decimal(&format!("{}.{last}", whole.replace([',', '.'], "")))?,
    };
    // Within the limit, a double is far finer than the unit, so the rounding is exact.
    Some((number * Money::UNIT as f64).round() as Amount)
        .filter(|amount| (-Money::MOST..=Money::MOST).contains(amount))
}
