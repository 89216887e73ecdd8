//! The sheets of flights, legs and ledgers.

use super::results::Tables;
use super::{Cell, Sheet};
use crate::export::report::calls;
use crate::model::{FlightKind, Haul, Role};
use crate::plan::{Flight, Leg};
use crate::units::{Mass, rounded_down};

fn count(count: usize) -> Cell {
    (count as u64).into()
}

fn hours(hours: f64) -> Cell {
    Cell::Figure(hours, 2)
}

impl Tables<'_> {
    /// All but the stocking flights, as `check` reads them.
    pub fn flights(&self) -> Sheet {
        let row = |flight: &Flight| {
            let [outbound, inbound] = [flight.outbound(), flight.inbound()]
                .map(|stop| stop.map_or(Mass::ZERO, |(_, draw)| draw));
            let names = [
                count(flight.number),
                flight
                    .calls()
                    .find(|site| site.role == Role::Research)
                    .map(|point| point.name.as_str())
                    .into(),
            ]
            .into_iter()
            .chain(flight.stop_names().map(Cell::from));
            let figures = [flight.fuel(), outbound, inbound]
                .map(|fuel| self.fuel(fuel))
                .into_iter()
                .chain([self.distance(flight.distance()), hours(flight.hours())]);
            names
                .chain(figures)
                .chain([
                    flight.aircraft_name().into(),
                    calls(flight).into(),
                    flight.day.map(count).into(),
                ])
                .collect()
        };
        let kinds = FlightKind::ALL
            .into_iter()
            .filter(|&kind| kind != FlightKind::Stocking);
        let headings = "Flight|Site|Outbound|Inbound|+Fuel ({fuel})|+Outbound draw ({fuel})|+Inbound draw ({fuel})|+Distance ({distance})|+Time (h)|Aircraft|Calls|Day";
        let flights = kinds.flat_map(|kind| self.plan.flights_of(kind));
        let sheet = Sheet {
            later_columns: 3,
            ..self.sheet("Flights", headings, flights.clone().map(row))
        };
        sheet
            .with_cargo(
                flights
                    .clone()
                    .map(|flight| Haul::BOTH.map(|haul| flight.load(haul))),
            )
            .with_identity(flights)
    }

    pub fn legs(&self, name: &'static str, flights: &[Flight]) -> Sheet {
        let row = |(flight, leg): (&Flight, &Leg)| {
            let names = [flight.point(), &leg.from, &leg.to].map(|site| site.name.as_str().into());
            let courses = <[f64; 2]>::from(leg.courses()).map(|degrees| Cell::Figure(degrees, 0));
            let [load, max_load] = self.fuel_range(leg.load, leg.max_load);
            let [least, most] = self.fuel_range(leg.takeoff_fuel, leg.max_takeoff_fuel);
            let fuel = [
                load,
                least,
                self.fuel(leg.burn),
                self.fuel(leg.landing_fuel()),
            ];
            let way = [count(flight.number)]
                .into_iter()
                .chain(names)
                .chain([self.distance(leg.distance), hours(leg.hours)])
                .chain(courses);
            way.chain([self.mass(leg.payload)])
                .chain(fuel)
                .chain([self.mass(leg.takeoff_weight), max_load, most])
                .collect()
        };
        let headings = "Flight|Site|From|To|+Distance ({distance})|+Time (h)|True course (°)|Grid course (°)|Payload ({mass})|Fuel to load ({fuel})|\
            Fuel at take-off ({fuel})|+Burn ({fuel})|Fuel on landing ({fuel})|Take-off weight ({mass})|Most to load ({fuel})|Most at take-off ({fuel})";
        self.sheet(
            name,
            headings,
            flights
                .iter()
                .flat_map(|flight| flight.legs.iter().map(move |leg| (flight, leg)))
                .map(row),
        )
        .with_identity(
            flights
                .iter()
                .flat_map(|flight| std::iter::repeat_n(flight, flight.legs.len())),
        )
    }

    /// Whole numbers, since a workbook would round what it shows to the nearest.
    fn fuel_range(&self, least: Mass, most: Mass) -> [Cell; 2] {
        self.reporter.fuel_range(least, most, 0).map(Cell::Amount)
    }

    pub fn ledger(&self) -> Sheet {
        let rows = self
            .plan
            .caches()
            .iter()
            .zip(&self.plan.ledgers)
            .flat_map(|(cache, ledger)| {
                ledger.iter().map(|entry| {
                    vec![
                        cache.site.name.as_str().into(),
                        entry.own_flight().and(entry.day).map(count).into(),
                        entry.own_flight().map(count).into(),
                        entry.movement.brought.count.into(),
                        entry.movement.sent_on.count.into(),
                        self.fuel(entry.movement.drawn),
                        entry.drums_opened.into(),
                        Cell::Amount(rounded_down(self.reporter.fuel_value(entry.left), 0)),
                    ]
                })
            });
        let headings = "Cache|Day|Flight|+Drums in|+Drums sent on|+Fuel out ({fuel})|+Drums opened|Left ({fuel})";
        let entries = || self.plan.ledgers.iter().flatten();
        self.sheet("Ledger", headings, rows)
            .with_column(
                "Id",
                entries().map(|entry| {
                    entry
                        .own_flight()
                        .map(|number| count(self.plan.id_of(number)))
                        .into()
                }),
            )
            .with_column(
                "Date",
                entries().map(|entry| entry.date.map(|date| date.to_string()).into()),
            )
    }
}
