//! `fare_products.txt`, as far as it is open to an ordinary rider.

use std::collections::BTreeSet;

use super::money::Price;
use super::{Labels, Reader, option, optional_id, required_id};
use crate::api::Error;
use crate::compile::table::{Column, Row};
use crate::network::fares::{Label, Money, Offer};

pub(super) struct Products(Labels);

pub(super) fn read(reader: &mut Reader) -> Result<Products, Error> {
    let names = ["rider_category_id", "is_default_fare_category"];
    let categories = reader.rows("rider_categories", (names, 1), |row, [id, is_default]| {
        Ok((option(row, is_default, 1)? == Some(1)).then_some(required_id(row, id)?))
    })?;
    let defaults: BTreeSet<_> = categories.into_iter().flatten().collect();
    let names = ["fare_product_id", "amount", "currency", "fare_media_id", "rider_category_id"];
    let mut rows = reader.rows("fare_products", (names, 3), |row, columns| {
        let [id, amount, currency, medium, category] = columns;
        let category = optional_id(row, category);
        let price = (category.is_empty() || defaults.contains(&category))
            .then(|| Price::read(row, [amount, currency], -Money::MOST));
        Ok((required_id(row, id)?, optional_id(row, medium), price))
    })?;
    rows.sort_unstable();
    let products = Labels::of(rows.iter().map(|(id, ..)| id));
    let media = Labels::of(rows.iter().map(|(_, medium, _)| medium));
    for (id, medium, price) in rows {
        let Some(price) = price else { continue };
        let price = price.map(|price| price.add_to(&mut reader.network.fares));
        let offer = Offer { product: products.get(&id), medium: media.get(&medium), price };
        reader.tariff.offers.push(offer);
    }
    reader.tariff.offers.push(Offer { product: products.spare(), medium: Label::ANY, price: None });
    Ok(Products(products))
}

impl Products {
    /// A product that the feed lacks is one whose price is not settled.
    pub fn in_rule(&self, row: &Row, column: Column) -> Label {
        self.0.in_rule(row, column).unwrap_or_else(|_| {
            let reason = "fare_product_id is unknown, and so are the prices under this rule";
            row.mend(reason, row.text(column));
            self.0.spare()
        })
    }
}
