//! A plan in time: the order of flying, each cache's ledger, and whether it fits the season.

use jiff::civil::Date;

use super::{Card, Reporter, Table, unless_zero};
use crate::model::FlightKind;
use crate::plan::{Entry, Flight, Plan};
use crate::units::{Mass, clock};

/// `3 Dec`.
pub(crate) fn in_brief(date: Date) -> String {
    date.strftime("%-d %b").to_string()
}

impl Reporter {
    /// Every flight in order, day by day where there are days.
    pub fn flights(self, plan: &Plan) -> Table {
        let (is_fleet, mut last_day) = (plan.scenario.settings.fleet.len() > 1, None);
        let row = |flight: &Flight| {
            let day = flight
                .day
                .filter(|_| std::mem::replace(&mut last_day, flight.day) != flight.day);
            let aircraft = if is_fleet { flight.aircraft_name() } else { "" };
            let duty = flight.day.map(|_| clock(flight.duty_hours));
            vec![
                day.map(|day| day.to_string()).unwrap_or_default(),
                day.and(flight.date).map(in_brief).unwrap_or_default(),
                flight.id.to_string(),
                aircraft.into(),
                flight.team().unwrap_or_default().into(),
                self.calls_with_fuel(flight),
                self.units.distance(flight.distance()),
                clock(flight.hours()),
                duty.unwrap_or_default(),
                self.fuel(flight.fuel()),
            ]
        };
        let table = Table::new("Flights, in the order of flying")
            .numbers(&["Day", "Date", "Flight"])
            .texts(&["Aircraft", "Team", "Calls, and the fuel taken"]);
        table
            .numbers(&["Distance", "Time", "Duty", "Fuel"])
            .rows(plan.in_order().map(row))
            .without_blank_columns()
    }

    pub fn ledger(self, plan: &Plan, entries: &[Entry]) -> Table {
        let row = |entry: &Entry| {
            let fuel = if entry.movement.drawn > Mass::ZERO {
                self.fuel(entry.movement.drawn)
            } else {
                String::new()
            };
            let day = entry
                .date
                .map(in_brief)
                .or(entry.day.map(|day| day.to_string()))
                .unwrap_or_default();
            vec![
                day,
                entry
                    .own_flight()
                    .map_or("Delivery".into(), |number| plan.id_of(number).to_string()),
                unless_zero(entry.movement.brought.count),
                unless_zero(entry.movement.sent_on.count),
                fuel,
                unless_zero(entry.drums_opened),
                self.fuel_down(entry.left),
            ]
        };
        let table = Table::new("Ledger").numbers(&[
            "Day",
            "Flight",
            "Drums in",
            "Sent on",
            "Fuel out",
            "Drums opened",
            "Left",
        ]);
        table.rows(entries.iter().map(row)).without_blank_columns()
    }

    /// One aircraft's season.
    pub fn aircraft(self, plan: &Plan, index: usize) -> Card {
        let (aircraft, table) = (plan.scenario.aircraft(index), self.fleet(plan, [index]));
        let mut card = Card::new(&aircraft.name, "Its season");
        table
            .columns
            .iter()
            .zip(table.rows.concat())
            .skip(1)
            .for_each(|(column, value)| card.fact(&column.heading, value));
        card
    }

    pub(super) fn fleet(self, plan: &Plan, indices: impl IntoIterator<Item = usize>) -> Table {
        let row = |index: usize| {
            let (aircraft, totals) = (plan.scenario.aircraft(index), plan.totals_of(Some(index)));
            let base = plan.scenario.base_name(&aircraft.base).clone()
                + if plan.scenario.base(index).is_none() {
                    " (out of use)"
                } else {
                    ""
                };
            let counts = [
                totals.visits,
                totals.flights_of(FlightKind::Research),
                totals.flights_of(FlightKind::Stocking),
            ]
            .map(unless_zero);
            let hours = clock(totals.hours())
                + &aircraft
                    .season_hours
                    .map_or(String::new(), |limit| format!(" of {}", clock(limit)));
            [aircraft.name.clone(), base]
                .into_iter()
                .chain(counts)
                .chain([unless_zero(totals.flights_of(FlightKind::Cargo))])
                .chain([hours, self.fuel(totals.fuel), self.costs(&totals)])
                .collect()
        };
        let table = Table::new("Aircraft")
            .texts(&["Aircraft", "Base"])
            .numbers(&[
                "Visits",
                "Research flights",
                "Stocking flights",
                "Cargo flights",
                "Hours",
                "Fuel",
                super::name_of_cost(&plan.scenario),
            ]);
        table
            .rows(indices.into_iter().map(row))
            .without_blank_columns()
    }
}
