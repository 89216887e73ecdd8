//! The figures that planners book by.

use super::{Flight, Plan};
use crate::model::Role;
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
        self.costs.first().filter(|_| self.costs.len() == 1 && !self.is_cost_partial)
    }

    fn add(&mut self, flight: &Flight) {
        let (flights, hours) = match &flight.delivery {
            Some(_) => (&mut self.stocking_flights, &mut self.stocking_hours),
            None => (&mut self.research_flights, &mut self.research_hours),
        };
        (*flights, *hours) = (*flights + 1, *hours + flight.hours());
        (self.visits, self.fuel) = (self.visits + flight.points().count() as u64, self.fuel + flight.fuel());
        self.drums_to_load +=
            flight.delivery.as_ref().filter(|_| flight.base().role == Role::Home).map_or(0, |(_, drums)| *drums);
    }
}

impl Plan {
    pub(crate) fn totals(&self) -> Totals {
        self.totals_of(None)
    }

    /// Of one aircraft, or of all.
    pub(crate) fn totals_of(&self, only: Option<usize>) -> Totals {
        let mut totals = Totals::default();
        for (index, aircraft) in
            self.scenario.settings.fleet.iter().enumerate().filter(|&(index, _)| only.is_none_or(|only| only == index))
        {
            let before = totals.hours();
            self.in_order().filter(|flight| flight.aircraft_index() == index).for_each(|flight| totals.add(flight));
            let hours = totals.hours() - before;
            let Some(rate) = &aircraft.hourly_cost else {
                totals.is_cost_partial |= hours > 0.0;
                continue;
            };
            match totals.costs.iter_mut().find(|(_, currency)| *currency == rate.currency) {
                Some((sum, _)) => *sum += rate.amount * hours,
                None => totals.costs.push((rate.amount * hours, rate.currency.clone())),
            }
        }
        totals
    }

    /// After the season: full drums left at the caches, and empty ones.
    pub(crate) fn drums_afterwards(&self) -> (u64, u64) {
        self.caches().iter().fold((0, 0), |(full, empty), cache| (full + cache.drums_left, empty + cache.empties))
    }
}
