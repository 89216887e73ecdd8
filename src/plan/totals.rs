//! The figures that planners book by.

use super::{Flight, Plan};
use crate::model::{Bill, FlightKind, Role, Site};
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
    /// What is still to be spent, and what the log has spent.
    pub bill: Bill,
    pub spent: Bill,
    /// That bill, with one sum for each currency. An aircraft with no price is in none.
    pub costs: Vec<(f64, String)>,
    /// Whether some aircraft that flies has no price, where another has.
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

    fn add_cost(&mut self, currency: &str, amount: f64) {
        match self.costs.iter_mut().find(|(_, own)| own == currency) {
            Some((sum, _)) => *sum += amount,
            None => self.costs.push((amount, currency.into())),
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
        let (scenario, settings) = (&self.scenario, &self.scenario.settings);
        let is_any_priced = settings
            .fleet
            .iter()
            .any(|aircraft| aircraft.tariff.is_given());
        let fleet = settings.fleet.iter().enumerate();
        for (index, aircraft) in fleet.filter(|&(index, _)| only.is_none_or(|only| only == index)) {
            let own = self
                .in_order()
                .filter(|flight| flight.aircraft_index() == index);
            own.clone().for_each(|flight| totals.add(flight));
            let bill = scenario.to_spend_on(index, own.clone().map(Flight::work));
            totals.bill = totals.bill + bill;
            totals.spent = totals.spent + scenario.spent_on(index);
            let hourly = aircraft
                .tariff
                .hourly
                .as_ref()
                .map(|price| &*price.currency);
            if let Some(currency) = if settings.has_whole_bill() {
                Some(settings.currency())
            } else {
                hourly
            } {
                totals.add_cost(currency, bill.total());
            }
            totals.is_cost_partial |=
                is_any_priced && !aircraft.tariff.is_given() && own.count() > 0;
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
