//! The figures that planners book by.

use super::{Flight, Plan};
use crate::model::{HourlyCost, Role};
use crate::units::Mass;

#[derive(Clone, Debug, Default)]
pub(crate) struct Totals {
    pub research_flights: u64,
    pub stocking_flights: u64,
    pub visits: u64,
    pub fuel: Mass,
    pub research_hours: f64,
    pub stocking_hours: f64,
    /// At home.
    pub drums_to_load: u64,
    /// One sum for each currency. An aircraft with no hourly cost is in none.
    pub costs: Vec<(f64, String)>,
    /// Whether some aircraft that flies has no hourly cost.
    pub is_cost_partial: bool,
}

impl Totals {
    pub fn hours(&self) -> f64 {
        self.research_hours + self.stocking_hours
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
        if let Some((_, drums)) = flight.delivery {
            self.stocking_flights += 1;
            self.stocking_hours += flight.hours();
            if flight.base().role == Role::Home {
                self.drums_to_load += drums;
            }
        } else {
            self.research_flights += 1;
            self.research_hours += flight.hours();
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

    /// After the season: full drums left at the caches, and empty ones.
    pub(crate) fn drums_afterwards(&self) -> (u64, u64) {
        self.caches().iter().fold((0, 0), |(full, empty), cache| {
            (full + cache.drums_left, empty + cache.empties)
        })
    }
}
