//! The sheets of a plan and of a comparison.

use super::{Cell, Sheet};
use crate::export::report::{NOTICE, Reporter, label};
use crate::export::{Edition, Subject};
use crate::plan::{CacheTally, Flight, Plan};
use crate::study::{Alternative, Comparison};
use crate::units::{Distance, Mass};

/// The one sheet that a CSV file holds.
pub(in crate::export) fn main(edition: &Edition) -> Sheet {
    let tables = Tables { reporter: edition.reporter, plan: edition.subject.plan() };
    match edition.subject {
        Subject::Comparison(comparison) => tables.alternatives(comparison),
        _ => tables.flights(),
    }
}

pub(in crate::export) fn all(edition: &Edition) -> Vec<Sheet> {
    let tables = Tables { reporter: edition.reporter, plan: edition.subject.plan() };
    if let Subject::Comparison(comparison) = edition.subject {
        return vec![tables.alternatives(comparison)];
    }
    let mut sheets = vec![tables.summary(edition), tables.flights(), tables.legs(), tables.caches()];
    sheets.extend([tables.left_out(), tables.faults()].into_iter().filter(|sheet| !sheet.rows.is_empty()));
    sheets
}

struct Tables<'a> {
    reporter: Reporter,
    plan: &'a Plan,
}

impl Tables<'_> {
    /// Fills `{mass}` and `{distance}` in with their units.
    fn heading(&self, text: &str) -> String {
        let units = self.reporter.units;
        text.replace("{mass}", units.mass_unit()).replace("{distance}", units.distance_unit())
    }

    fn sheet(&self, name: &'static str, headings: &[&str], rows: impl IntoIterator<Item = Vec<Cell>>) -> Sheet {
        Sheet::new(name, headings.iter().map(|text| self.heading(text)), rows)
    }

    fn mass(&self, mass: Mass) -> Cell {
        Cell::Figure(self.reporter.units.mass_value(mass), 2)
    }

    fn distance_and_time(&self, distance: Distance) -> [Cell; 2] {
        let hours = self.plan.scenario.aircraft().hours(distance);
        [Cell::Figure(self.reporter.units.distance_value(distance), 1), Cell::Figure(hours, 2)]
    }

    fn summary(&self, edition: &Edition) -> Sheet {
        let (plan, totals) = (self.plan, self.plan.totals());
        let card = edition.summary();
        let mut rows: Vec<(String, Cell)> =
            card.warnings.into_iter().map(|text| ("Warning".into(), text.into())).collect();
        let figures = [
            ("Season", card.title.into()),
            ("Aircraft and method", card.subtitle.into()),
            ("Proof", self.reporter.proof(plan).into()),
            ("Visits wanted", plan.scenario.visits().into()),
            ("Visits served", (plan.flights().len() as u64).into()),
            ("Total fuel ({mass})", self.mass(plan.total_fuel())),
            ("Research fuel ({mass})", self.mass(plan.research_fuel())),
            ("Stocking fuel ({mass})", self.mass(plan.stocking_fuel())),
            ("Stocking flights", totals.stocking_flights.into()),
            ("Research flying (h)", Cell::Figure(totals.research_hours, 2)),
            ("Stocking flying (h)", Cell::Figure(totals.stocking_hours, 2)),
            ("Drums to load at home", totals.drums_to_load.into()),
            ("Full drums left", totals.drums_left.into()),
            ("Empties to bring back", totals.empties.into()),
        ];
        rows.extend(figures.map(|(name, value)| (self.heading(name), value)));
        let cost = totals.cost.zip(plan.scenario.settings.hourly_cost.as_ref());
        rows.extend(cost.map(|(cost, rate)| (format!("Cost ({})", rate.currency), Cell::Figure(cost, 0))));
        rows.extend(self.reporter.assumptions(plan).facts.into_iter().map(|fact| (fact.name, fact.value.into())));
        rows.extend([("Fingerprint".into(), edition.fingerprint.as_str().into()), ("Notice".into(), NOTICE.into())]);
        self.sheet("Summary", &["Item", "Value"], rows.into_iter().map(|(name, value)| vec![name.into(), value]))
    }

    fn flights(&self) -> Sheet {
        let row = |(flight, number): (&Flight, u64)| {
            let names = [number.into(), flight.point.name.as_str().into()].into_iter();
            let [outbound, inbound] = flight.draws();
            let figures = [flight.fuel(), outbound, inbound].map(|mass| self.mass(mass));
            let cells = names.chain(flight.stop_names().map(Cell::from)).chain(figures);
            cells.chain(self.distance_and_time(flight.distance())).collect()
        };
        let names = ["Flight", "Site", "Outbound", "Inbound"];
        let fuel = ["Fuel ({mass})", "Outbound draw ({mass})", "Inbound draw ({mass})"];
        let headings = [&names[..], &fuel, &["Distance ({distance})", "Time (h)"]].concat();
        self.sheet("Flights", &headings, self.plan.flights().iter().zip(1..).map(row))
    }

    fn legs(&self) -> Sheet {
        let mut rows = Vec::new();
        for (flight, number) in self.plan.flights().iter().zip(1_u64..) {
            for leg in &flight.legs {
                let names = [&flight.point, &leg.from, &leg.to].map(|site| site.name.as_str().into());
                let courses = <[f64; 2]>::from(leg.courses()).map(|degrees| Cell::Figure(degrees, 0));
                let masses =
                    [leg.payload, leg.load, leg.takeoff_fuel, leg.burn, leg.landing_fuel(), leg.takeoff_weight];
                let way = [number.into()].into_iter().chain(names).chain(self.distance_and_time(leg.distance));
                rows.push(way.chain(courses).chain(masses.map(|mass| self.mass(mass))).collect());
            }
        }
        let way =
            ["Flight", "Site", "From", "To", "Distance ({distance})", "Time (h)", "True course (°)", "Grid course (°)"];
        let takeoff = ["Payload ({mass})", "Fuel to load ({mass})", "Fuel at take-off ({mass})"];
        let landing = ["Burn ({mass})", "Fuel on landing ({mass})", "Take-off weight ({mass})"];
        self.sheet("Legs", &[&way[..], &takeoff, &landing].concat(), rows)
    }

    fn caches(&self) -> Sheet {
        let row = |cache: &CacheTally| {
            let (site, stock) = (&cache.site, cache.supply.stock());
            let names = [site.name.as_str().into(), site.role.word().into(), site.position.to_string().into()];
            let drums =
                [cache.drums_needed, stock, cache.drums_to_fly, cache.drums_left, cache.empties].map(Cell::from);
            let flights =
                [cache.drums_per_flight.into(), cache.stocking_flights.into(), self.mass(cache.stocking_fuel())];
            names.into_iter().chain([self.mass(cache.draw)]).chain(drums).chain(flights).collect()
        };
        let names = ["Cache", "Role", "Position", "Draw ({mass})"];
        let drums = ["Drums needed", "Drums on hand", "Drums to fly", "Full drums left", "Empties"];
        let flights = ["Drums per flight", "Stocking flights", "Stocking fuel ({mass})"];
        self.sheet("Caches", &[&names[..], &drums, &flights].concat(), self.plan.caches().iter().map(row))
    }

    fn left_out(&self) -> Sheet {
        let rows = self.plan.unserved().iter().map(|it| {
            vec![it.point.name.as_str().into(), u64::from(it.visits).into(), self.reporter.reason(it).into()]
        });
        self.sheet("Out of reach", &["Site", "Visits left out", "Why"], rows)
    }

    fn faults(&self) -> Sheet {
        let faults = self.plan.faults();
        let rows = faults.iter().map(|fault| vec![fault.site.name.as_str().into(), self.reporter.fault(fault).into()]);
        self.sheet("Faults", &["Site", "Fault"], rows)
    }

    fn alternatives(&self, comparison: &Comparison) -> Sheet {
        let row = |alternative: &Alternative| {
            let (plan, totals) = (&alternative.plan, alternative.plan.totals());
            vec![
                label(alternative).into(),
                (plan.flights().len() as u64).into(),
                self.mass(plan.total_fuel()),
                totals.drums_to_load.into(),
                totals.stocking_flights.into(),
                plan.status().word().into(),
                self.reporter.effect(plan, &alternative.difference).into(),
            ]
        };
        let figures = ["Visits served", "Total fuel ({mass})", "Drums to load", "Stocking flights"];
        let headings = [&["Alternative"][..], &figures, &["Status", "Beside today's plan"]].concat();
        self.sheet("Alternatives", &headings, comparison.alternatives().map(row))
    }
}
