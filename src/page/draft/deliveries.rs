//! Edits to a draft's deliveries.

use jiff::civil::Date;
use toml::{Table, Value};

use super::contents::Draft;
use super::flights::CALLS;
use crate::error::{Diagnostic, Result};
use crate::keys::{DELIVERY, DELIVERY_DATE, DELIVERY_DRUMS, DELIVERY_SITE};
use crate::model::{NOT_YET, name_key};
use crate::page::form::text_of;
use crate::page::wording::nothing;

const DUE: &str = "Due";
const DELIVERED: &str = "Delivered drums";

fn cell(delivery: &Table, key: &str) -> String {
    delivery.get(key).map(text_of).unwrap_or_default()
}

/// What a request calls it.
pub(in crate::page) fn key_of_delivery(delivery: &Table) -> String {
    format!(
        "{} {} {}",
        cell(delivery, DELIVERY_DATE.name),
        cell(delivery, DELIVERY_DRUMS.name),
        name_key(&cell(delivery, DELIVERY_SITE.name))
    )
}

impl Draft {
    pub fn deliveries(&self) -> Vec<Table> {
        let all = self.top.get(DELIVERY).map(|all| {
            all.as_array()
                .map_or(std::slice::from_ref(all), Vec::as_slice)
        });
        all.into_iter()
            .flatten()
            .filter_map(Value::as_table)
            .cloned()
            .collect()
    }

    pub fn change_deliveries(&mut self, change: impl FnOnce(&mut Vec<Table>)) {
        let mut deliveries = self.deliveries();
        change(&mut deliveries);
        match deliveries.is_empty() {
            true => self.top.remove(DELIVERY),
            false => self.top.insert(DELIVERY.into(), deliveries.into()),
        };
    }

    pub fn delivery(&self, key: &str) -> Result<Table, Diagnostic> {
        self.deliveries()
            .into_iter()
            .find(|delivery| key_of_delivery(delivery) == key)
            .ok_or_else(nothing)
    }

    /// Logs that it came on `date`, or that it has not come yet.
    pub fn report_delivery(&mut self, key: &str, has_come: bool, date: Option<Date>) -> Result<()> {
        let delivery = self.delivery(key)?;
        let [site, due, drums] =
            [DELIVERY_SITE, DELIVERY_DATE, DELIVERY_DRUMS].map(|key| cell(&delivery, key.name));
        // Each "not yet" answers the counts before it, so a later one is another entry.
        let counts = self.log.iter().filter(|row| !row.contains_key(DUE)).count();
        let entry = if has_come {
            format!("delivery {key}")
        } else {
            format!("delivery {key} not yet {counts}")
        };
        let row = self.entry(&entry, date)?;
        if row.get("Flown").is_some_and(|tick| tick == "no") {
            row.insert(
                "Flown".into(),
                date.map_or("x".into(), |date| date.to_string()),
            );
        }
        row.extend([
            (CALLS.into(), site),
            (DUE.into(), due),
            (
                DELIVERED.into(),
                if has_come { drums } else { NOT_YET.into() },
            ),
        ]);
        self.settle_log()
    }
}
