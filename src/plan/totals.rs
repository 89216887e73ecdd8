//! The figures that planners book by.

use super::{Flight, Plan};
use crate::model::{FlightKind, HourlyCost, Role, Site};
use crate::units::Mass;

#[derive(Clone, Debug, Default)]
pub(crate) struct Totals {
    /// For each kind of flight: how many, and their hours.
    flights: [u64; FlightKind::ALL.len()],
    hours: [f64; FlightKind::ALL.len()],
    pub visits: u64,
    pub fuel: Mass,

    /// At home.
    pub drums_to_load: u64,
    /// One sum for each currency. An aircraft with no hourly cost is in none.
    pub costs: Vec<(f64, String)>,
    /// Whether some aircraft that flies has no hourly cost.
    pub is_cost_partial: bool,
}

impl Totals {
    pub fn hours(&self) -> f64 {
        self.hours.iter().sum()
    }

    pub fn hours_of(&self, kind: FlightKind) -> f64 {
        self.hours[kind as usize]
    }

    pub fn flights_of(&self, kind: FlightKind) -> u64 {
        self.flights[kind as usize]
    }

    /// The whole cost, if it is known and in one currency.
    pub fn cost(&self) -> Option<&(f64, String)> {
        self.costs
            .first()
            .filter(|_| self.costs.len() == 1 && !self.is_cost_partial)
    }

    fn add(&mut self, flight: &Flight) {
        self.visits += flight.points().count() as u64;
        self.fuel += flight.fuel();
        self.flights[flight.kind() as usize] += 1;
        self.hours[flight.kind() as usize] += flight.hours();
        if let Some((_, drums)) = flight
            .delivery()
            .filter(|_| flight.base().role == Role::Home)
        {
            self.drums_to_load += drums;
        }
    }

    fn add_cost(&mut self, rate: Option<&HourlyCost>, hours: f64) {
        let Some(rate) = rate else {
            self.is_cost_partial |= hours > 0.0;
            return;
        };
        match self
            .costs
            .iter_mut()
            .find(|(_, currency)| *currency == rate.currency)
        {
            Some((sum, _)) => *sum += rate.amount * hours,
            None => self
                .costs
                .push((rate.amount * hours, rate.currency.clone())),
        }
    }
}

impl Plan {
    pub(crate) fn totals(&self) -> Totals {
        self.totals_of(None)
    }

    /// Of one aircraft, or of all.
    pub(crate) fn totals_of(&self, only: Option<usize>) -> Totals {
        let mut totals = Totals::default();
        let fleet = self.scenario.settings.fleet.iter().enumerate();
        for (index, aircraft) in fleet.filter(|&(index, _)| only.is_none_or(|only| only == index)) {
            let hours_before = totals.hours();
            for flight in self
                .in_order()
                .filter(|flight| flight.aircraft_index() == index)
            {
                totals.add(flight);
            }
            totals.add_cost(aircraft.hourly_cost.as_ref(), totals.hours() - hours_before);
        }
        totals
    }

    /// The drums that are flown out from each base with bulk fuel, home first.
    pub(crate) fn drums_by_base(&self) -> Vec<(&Site, u64)> {
        let mut bases = vec![(&*self.scenario.home, 0)];
        for flight in self
            .stocking_flights()
            .iter()
            .filter(|flight| flight.base().has_bulk_fuel())
        {
            let drums = flight.delivery().map_or(0, |(_, drums)| drums);
            match bases
                .iter_mut()
                .find(|(base, _)| base.name == flight.base().name)
            {
                Some((_, sum)) => *sum += drums,
                None => bases.push((flight.base(), drums)),
            }
        }
        bases
    }

    /// After the season: full drums left at the caches, and empty ones.
    pub(crate) fn drums_afterwards(&self) -> (u64, u64) {
        let out_of_use = self
            .scenario
            .closed
            .iter()
            .map(|site| site.empty_drums)
            .sum();
        self.caches()
            .iter()
            .fold((0, out_of_use), |(full, empty), cache| {
                (full + cache.drums_left, empty + cache.empties)
            })
    }
}
