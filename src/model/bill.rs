//! Prices, and the bill that they come to. docs/model.md has the formula.

use std::collections::BTreeMap;
use std::ops::{Add, Sub};

use jiff::civil::Date;

use super::{Aircraft, Scenario, Settings, days_between};
use crate::units::Mass;

/// The currency is only a label.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Price {
    pub amount: f64,
    pub currency: String,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FuelPrice {
    pub per_pound: Price,
    /// Such as `1.30 USD/L`.
    pub written: String,
}

/// What a plan keeps least, once it serves all that it can.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Objective {
    #[default]
    Fuel,
    Cost,
}

/// What an operator charges for one aircraft.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Tariff {
    pub hourly: Option<Price>,
    /// Billed for each day of its hire, flown or not.
    pub daily_minimum_hours: f64,
    pub daily_fee: Option<Price>,
    pub landing_fee: Option<Price>,
}

/// What one flight takes, planned or flown. Times are in hours.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Work {
    pub date: Option<Date>,
    pub air_hours: f64,
    pub duty_hours: f64,
    pub legs: usize,
    pub fuel: Mass,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Bill {
    /// The hours in the air, and those that are billed but not flown.
    pub flying: f64,
    pub minimums: f64,
    pub fuel: f64,
    pub daily_fees: f64,
    pub landing_fees: f64,
}

impl Bill {
    pub fn parts(self) -> [f64; 5] {
        [
            self.flying,
            self.minimums,
            self.fuel,
            self.daily_fees,
            self.landing_fees,
        ]
    }

    pub fn total(self) -> f64 {
        self.parts().iter().sum()
    }

    fn joined(self, other: Self, join: fn(f64, f64) -> f64) -> Self {
        let [flying, minimums, fuel, daily_fees, landing_fees] =
            std::array::from_fn(|part| join(self.parts()[part], other.parts()[part]));
        Self {
            flying,
            minimums,
            fuel,
            daily_fees,
            landing_fees,
        }
    }
}

impl Add for Bill {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.joined(other, f64::add)
    }
}

impl Sub for Bill {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.joined(other, f64::sub)
    }
}

fn amount(price: Option<&Price>) -> f64 {
    price.map_or(0.0, |price| price.amount)
}

impl Tariff {
    pub fn prices(&self) -> impl Iterator<Item = &Price> {
        [&self.hourly, &self.daily_fee, &self.landing_fee]
            .into_iter()
            .flatten()
    }

    pub fn is_given(&self) -> bool {
        self.prices().next().is_some()
    }

    /// Whether an idle day costs anything.
    pub fn is_by_the_day(&self) -> bool {
        self.daily_minimum_hours > 0.0 || self.daily_fee.is_some()
    }

    /// What a day of hire adds to the charge for its flights, which take `air_hours`.
    pub fn of_day(&self, air_hours: f64) -> Bill {
        Bill {
            minimums: amount(self.hourly.as_ref())
                * (self.daily_minimum_hours - air_hours).max(0.0),
            daily_fees: amount(self.daily_fee.as_ref()),
            ..Bill::default()
        }
    }
}

impl Settings {
    pub fn prices(&self) -> impl Iterator<Item = &Price> {
        let of_fleet = self
            .fleet
            .iter()
            .flat_map(|aircraft| aircraft.tariff.prices());
        of_fleet.chain(self.fuel_price.as_ref().map(|price| &price.per_pound))
    }

    /// That of the first price. Only a scenario with nothing but hourly costs may have another.
    pub fn currency(&self) -> &str {
        self.prices().next().map_or("", |price| &price.currency)
    }

    /// Whether more is priced than the hours flown.
    pub fn has_whole_bill(&self) -> bool {
        let has_more = |aircraft: &Aircraft| {
            aircraft.tariff.is_by_the_day() || aircraft.tariff.landing_fee.is_some()
        };
        self.fuel_price.is_some() || self.fleet.iter().any(has_more)
    }

    /// The charge for some flying, on whatever day.
    pub fn bill_for_flying(
        &self,
        tariff: &Tariff,
        air_hours: f64,
        legs: usize,
        fuel_lb: f64,
    ) -> Bill {
        Bill {
            flying: amount(tariff.hourly.as_ref()) * air_hours,
            fuel: amount(self.fuel_price.as_ref().map(|price| &price.per_pound)) * fuel_lb,
            landing_fees: amount(tariff.landing_fee.as_ref()) * legs as f64,
            ..Bill::default()
        }
    }

    /// For all the `work` of one aircraft. Its hire runs from the first date to the last.
    pub fn bill(&self, tariff: &Tariff, work: impl Iterator<Item = Work>) -> Bill {
        let mut bill = Bill::default();
        let mut hours_on: BTreeMap<Date, f64> = BTreeMap::new();
        for flight in work {
            bill = bill
                + self.bill_for_flying(tariff, flight.air_hours, flight.legs, flight.fuel.pounds());
            if let Some(date) = flight.date {
                *hours_on.entry(date).or_default() += flight.air_hours;
            }
        }
        let ends = hours_on.keys().next().zip(hours_on.keys().next_back());
        let days_of_hire = ends.map_or(0, |(&first, &last)| days_between(first, last) as usize + 1);
        let idle_days = std::iter::repeat_n(&0.0, days_of_hire - hours_on.len());
        hours_on
            .values()
            .chain(idle_days)
            .fold(bill, |bill, &hours| bill + tariff.of_day(hours))
    }
}

impl Scenario {
    /// What the log has for one of this scenario's aircraft.
    pub(crate) fn work_done_by(&self, aircraft: usize) -> impl Iterator<Item = Work> + Clone {
        let in_log = self
            .as_it_opened()
            .aircraft_called(&self.aircraft(aircraft).name);
        let sorties = self.past().into_iter().flat_map(|past| &past.sorties);
        sorties
            .filter(move |(_, flight)| Some(flight.aircraft) == in_log)
            .map(|&(work, _)| work)
    }

    pub(crate) fn spent_on(&self, aircraft: usize) -> Bill {
        self.settings
            .bill(&self.aircraft(aircraft).tariff, self.work_done_by(aircraft))
    }

    /// What more `work` adds to the log's bill. The idle days since the last logged flight are part of that.
    pub(crate) fn to_spend_on(&self, aircraft: usize, work: impl Iterator<Item = Work>) -> Bill {
        let whole = self.settings.bill(
            &self.aircraft(aircraft).tariff,
            self.work_done_by(aircraft).chain(work),
        );
        whole - self.spent_on(aircraft)
    }
}
