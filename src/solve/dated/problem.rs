//! What the dated search knows before it starts.

use std::collections::HashMap;
use std::sync::Arc;

use crate::flight::routing::{Breadth, Deliveries, ProblemData, VehicleType};
use crate::model::{
    Aircraft, CampLoads, DateRange, DateRules, Day, Itinerary, Objective, Scenario,
};

/// A step may pass the limit on a week, or where there is none on a day, by this factor.
const MOST_OVERTIME: f64 = 1.1;

/// The tables that no date changes.
pub(super) struct Tables {
    pub data: ProblemData,
    /// For each depot, the pounds burned to bring a pound there, and the pounds that one stocking flight brings.
    pub restocking: Vec<(f64, f64)>,
    /// The caches, in the order in which they can be filled.
    pub nearest_first: Vec<usize>,
    /// For each aircraft, the indices of the stays that it may make.
    pub stays: Vec<Vec<usize>>,
    vehicles: HashMap<[usize; 2], usize>,
    /// For each aircraft, the first that flies as it does.
    kinds: Vec<usize>,
}

pub(crate) struct DatedProblem {
    pub(super) scenario: Scenario,
    pub(super) tables: Arc<Tables>,
    pub(super) rules: DateRules,
    /// The same with some overtime, which a search may pass through.
    pub(super) eased_rules: DateRules,
    pub(super) locks: Vec<Itinerary>,
    /// For each point, the visits and the loads that no lock has. A camp has no visits.
    pub(super) visits: Vec<u32>,
    pub(super) loads: Vec<CampLoads>,
    /// After this day no delivery comes, and the season's own dates are over.
    pub(super) last_stated_day: Day,
}

impl Tables {
    fn new(scenario: &Scenario) -> Self {
        let mut data = ProblemData::new(scenario);
        let deliveries = Deliveries::new(scenario, &mut data, Breadth::Quick);
        let brought = deliveries.best.iter().map(|best| {
            best.as_ref()
                .map_or(0.0, |sortie| data.drum.0 * sortie.drums() as f64)
        });
        let mut stays = vec![Vec::new(); scenario.settings.fleet.len()];
        for (index, stay) in data.stays.iter().enumerate() {
            if stay.balance.is_some() || stays[stay.aircraft].is_empty() {
                stays[stay.aircraft].push(index);
            }
        }
        let figures: Vec<Aircraft> = scenario
            .settings
            .fleet
            .iter()
            .map(figures_in_flight)
            .collect();
        let kind = |own: &Aircraft| figures.iter().take_while(|&other| other != own).count();
        Self {
            kinds: figures.iter().map(kind).collect(),
            restocking: deliveries.prices.iter().copied().zip(brought).collect(),
            nearest_first: deliveries.nearest_first,
            stays,
            vehicles: data
                .vehicles
                .iter()
                .map(|vehicle| (vehicle.stays, vehicle.index))
                .collect(),
            data,
        }
    }

    /// `None` if the aircraft cannot fly from the one stay to the other.
    pub fn vehicle(&self, stays: [usize; 2]) -> Option<&VehicleType> {
        Some(&self.data.vehicles[*self.vehicles.get(&stays)?])
            .filter(|vehicle| !vehicle.is_grounded)
    }

    /// Whether the two can make the same flights, for the same cost, on days when both are free.
    pub fn are_alike(&self, one: &VehicleType, other: &VehicleType) -> bool {
        let key = |of: &VehicleType| (self.kinds[of.aircraft], of.start, of.end);
        key(one) == key(other)
    }

    pub fn is_same_base(&self, one: usize, other: usize) -> bool {
        self.data.stays[one].stay.depot == self.data.stays[other].stay.depot
    }
}

/// An aircraft without what says where it is and when it works.
fn figures_in_flight(aircraft: &Aircraft) -> Aircraft {
    Aircraft {
        name: String::new(),
        base: None,
        moves_to: Vec::new(),
        ends_at: None,
        season_hours: None,
        max_weekly_duty_hours: None,
        hire: DateRange::default(),
        ..aircraft.clone()
    }
}

impl DatedProblem {
    /// Every plan has `locks`, each on its date if it has one. They must be flyable.
    pub fn new(scenario: &Scenario, locks: &[Itinerary]) -> Self {
        Self::with_tables(scenario, Arc::new(Tables::new(scenario)), locks)
    }

    /// For a `scenario` that differs from its own only in its dates, or in what it keeps least.
    pub fn redated(&self, scenario: &Scenario) -> Self {
        Self::with_tables(scenario, Arc::clone(&self.tables), &self.locks)
    }

    /// The same, with nothing to fly but the locks and their stocking.
    pub fn only_locks(mut self) -> Self {
        self.visits.fill(0);
        self.loads.fill(CampLoads::default());
        self
    }

    fn with_tables(scenario: &Scenario, tables: Arc<Tables>, locks: &[Itinerary]) -> Self {
        let rules = DateRules::new(scenario, locks.iter().filter_map(|lock| lock.date));
        let mut eased_rules = rules.clone();
        for crew in &mut eased_rules.crews {
            crew.weekly_duty = crew.weekly_duty.map(|hours| hours * MOST_OVERTIME);
            crew.duty = crew.duty.map(|hours| {
                hours
                    * if crew.weekly_duty.is_some() {
                        1.0
                    } else {
                        MOST_OVERTIME
                    }
            });
        }
        let mut visits: Vec<u32> = scenario
            .points
            .iter()
            .map(|point| if point.is_camp() { 0 } else { point.visits })
            .collect();
        for point in locks.iter().flat_map(Itinerary::points) {
            visits[point] = visits[point].saturating_sub(1);
        }
        let locked = scenario.hauled(locks.iter().filter_map(Itinerary::cargo));
        let arrivals = scenario.deliveries_due().map(|(_, delivery)| delivery.date);
        let openings = scenario.sites().filter_map(|site| site.dates.open.from);
        let hires = scenario
            .settings
            .fleet
            .iter()
            .filter_map(|aircraft| aircraft.hire.from);
        let stated = arrivals
            .chain(openings)
            .chain(hires)
            .map(|date| rules.day(date));
        Self {
            last_stated_day: stated
                .fold(rules.target.max(rules.left.first), Day::max)
                .min(rules.left.last),
            loads: scenario
                .points
                .iter()
                .zip(locked)
                .map(|(point, locked)| point.camp.less(locked))
                .collect(),
            visits,
            locks: locks.to_vec(),
            scenario: scenario.clone(),
            tables,
            rules,
            eased_rules,
        }
    }

    pub fn locks(&self) -> &[Itinerary] {
        &self.locks
    }

    pub(super) fn data(&self) -> &ProblemData {
        &self.tables.data
    }

    pub(super) fn minimises_cost(&self) -> bool {
        self.scenario.settings.objective == Objective::Cost
    }

    /// What some flying adds to a plan's cost, on whatever day.
    pub(super) fn cost_of_flying(
        &self,
        aircraft: usize,
        air_hours: f64,
        legs: usize,
        fuel_lb: f64,
    ) -> f64 {
        if !self.minimises_cost() {
            return fuel_lb;
        }
        let tariff = &self.scenario.aircraft(aircraft).tariff;
        self.scenario
            .settings
            .bill_for_flying(tariff, air_hours, legs, fuel_lb)
            .total()
    }

    /// About what a pound that is burned adds to a plan's cost.
    pub(super) fn cost_of_a_pound(&self) -> f64 {
        let of_aircraft = self.scenario.fleet().map(|(index, aircraft, _)| {
            self.cost_of_flying(
                index,
                (aircraft.burn_lb_per_nmi * aircraft.cruise_knots).recip(),
                0,
                1.0,
            )
        });
        of_aircraft.reduce(f64::min).unwrap_or(1.0)
    }
}
