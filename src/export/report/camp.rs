//! A camp: its loads, its flights, what each aircraft can take there, and what a little less would save.

use super::{Card, Reporter, Table};
use crate::flight::{HeaviestLoads, Saving};
use crate::model::{Haul, Payloads, Site};
use crate::plan::{Flight, Plan};
use crate::units::{Mass, counted, grouped};

/// A balloon lists this many of a camp's flights.
const MOST_LISTED: usize = 30;

/// `3 flights in, 2 out`.
fn flights_in_and_out(plan: &Plan, camp: &Site) -> String {
    match Haul::BOTH.map(|haul| plan.hauls(camp, haul).len()) {
        [0, out] => format!("{} out", counted(out, "flight")),
        [into, 0] => format!("{} in", counted(into, "flight")),
        [into, out] => format!("{} in, {out} out", counted(into, "flight")),
    }
}

impl Reporter {
    pub fn camp(self, plan: &Plan, camp: &Site) -> Card {
        let mut card = self.point(plan, camp);
        let flights = Haul::BOTH.map(|haul| plan.hauls(camp, haul)).concat();
        card.fact("Flights", flights_in_and_out(plan, camp));
        card.fact(
            "Fuel burned",
            self.fuel(flights.iter().map(|flight| flight.fuel()).sum()),
        );
        let row = |flight: &&Flight| {
            let load = |haul: Haul| {
                flight
                    .load(haul)
                    .map_or(String::new(), |load| self.units.mass(load))
            };
            let stops: Vec<&str> = flight
                .calls()
                .filter(|site| site.name != camp.name)
                .map(|site| site.name.as_str())
                .collect();
            let day = flight.day.map(|day| day.to_string()).unwrap_or_default();
            vec![
                flight.id.to_string(),
                day,
                flight.aircraft_name().into(),
                stops.join(", "),
                load(Haul::PutIn),
                load(Haul::PullOut),
            ]
        };
        let table = Table::new("Cargo flights")
            .numbers(&["Flight", "Day"])
            .texts(&["Aircraft", "Stops"])
            .numbers(&["Load in", "Load out"]);
        card.tables.insert(
            0,
            table
                .rows(flights.iter().take(MOST_LISTED).map(row))
                .without_blank_columns(),
        );
        card.notes.extend(self.savings(plan, camp));
        card
    }

    pub(super) fn heaviest_loads(self, plan: &Plan, camp: &Site) -> Table {
        let cells = |most: Option<Payloads>| match most {
            Some(most) => [most.out, most.back].map(|load| self.units.mass_down(load)),
            None => ["-".into(), "-".into()],
        };
        let row = |loads: &HeaviestLoads| {
            let aircraft = plan.scenario.aircraft(loads.aircraft).name.clone();
            [aircraft]
                .into_iter()
                .chain(cells(loads.direct))
                .chain(cells(loads.with_stops))
                .collect()
        };
        let table = Table::new("The most on one flight")
            .texts(&["Aircraft"])
            .numbers(&[
                "In, direct",
                "Out, direct",
                "In, with stops",
                "Out, with stops",
            ]);
        table.rows(plan.heaviest_loads(camp).iter().map(row))
    }

    pub fn saving(self, saving: &Saving) -> String {
        let way = match saving.haul {
            Haul::PutIn => "going in",
            Haul::PullOut => "coming out",
        };
        format!(
            "{} less {way} would save a flight and {} of fuel.",
            self.units.mass_up(saving.less),
            self.fuel_down(saving.fuel)
        )
    }

    fn savings(self, plan: &Plan, camp: &Site) -> Vec<String> {
        let own = plan
            .camp_advice()
            .savings
            .iter()
            .filter(|saving| plan.scenario.points[saving.camp].name == camp.name);
        own.map(|saving| self.saving(saving)).collect()
    }

    /// A row for each camp that is served.
    pub(super) fn camps(self, plan: &Plan) -> Table {
        let row = |camp: &Site| {
            let mut cells = vec![camp.name.clone()];
            for haul in Haul::BOTH {
                cells.extend([
                    self.units.mass(camp.camp[haul]),
                    grouped(plan.hauls(camp, haul).len() as f64),
                ]);
            }
            let fuel: Mass = plan.flights_to(camp).into_iter().map(Flight::fuel).sum();
            cells.extend([self.fuel(fuel), self.savings(plan, camp).join(" ")]);
            cells
        };
        let served = plan
            .scenario
            .points
            .iter()
            .filter(|point| point.is_camp() && plan.visits_to(point) > 0);
        let table = Table::new("Camps")
            .texts(&["Camp"])
            .numbers(&["Load in", "Flights in", "Load out", "Flights out", "Fuel"])
            .texts(&["With a little less"]);
        table
            .rows(served.map(|camp| row(camp)))
            .without_blank_columns()
    }
}
