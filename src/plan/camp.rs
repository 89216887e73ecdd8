//! What a plan does for each camp, and what a planner could do about it.

use std::sync::Arc;

use super::{Fault, FaultKind, Flight, Plan};
use crate::flight::{HeaviestLoads, Loading, Network, Periods, Reach, Saving, Supply};
use crate::model::{FlightKind, Haul, Site};

#[derive(Clone, Debug, Default)]
pub(crate) struct CampAdvice {
    /// For each point. Empty unless it is a camp.
    heaviest: Vec<Vec<HeaviestLoads>>,
    pub savings: Vec<Saving>,
}

impl CampAdvice {
    fn of(plan: &Plan) -> Self {
        let scenario = &plan.scenario;
        if scenario.camps().next().is_none() {
            return Self::default();
        }
        let network = Network::new(scenario);
        let bases: Vec<_> = scenario
            .bases()
            .into_iter()
            .map(|(aircraft, _, base)| (aircraft, base))
            .collect();
        let reach = Reach::new(&network, &bases);
        let supplies: Vec<Supply> = plan.caches().iter().map(|cache| cache.supply).collect();
        let mut heaviest = vec![Vec::new(); scenario.points.len()];
        for camp in scenario.camps() {
            heaviest[camp] = reach.heaviest_loads(camp, &supplies);
        }
        // A plan made by hand need not keep to the stages, or be the best for its loads.
        let searched = plan.in_order().filter(|_| plan.method.is_some());
        let flights = searched.map(|flight| flight.itinerary.clone()).collect();
        Self {
            heaviest,
            savings: Loading::new(
                scenario,
                flights,
                if scenario.is_dated() {
                    Periods::EachFlight
                } else {
                    Periods::Stages
                },
            )
            .savings(),
        }
    }
}

impl Plan {
    pub(crate) fn camp_advice(&self) -> &CampAdvice {
        self.camp_advice.get_or_init(|| CampAdvice::of(self))
    }

    pub(crate) fn heaviest_loads(&self, camp: &Site) -> &[HeaviestLoads] {
        let loads = self
            .scenario
            .point_called(&camp.name)
            .and_then(|camp| self.camp_advice().heaviest.get(camp));
        loads.map_or(&[], Vec::as_slice)
    }

    /// The flights that haul one of a camp's loads, in the order of flying.
    pub(crate) fn hauls(&self, camp: &Site, haul: Haul) -> Vec<&Flight> {
        let mut flights = self.flights_to(camp);
        flights.retain(|flight| flight.load(haul).is_some());
        flights.sort_by_key(|flight| flight.number);
        flights
    }

    pub(super) fn fault_early_pull_outs(&mut self) {
        let mut last_put_in = vec![0; self.scenario.points.len()];
        for flight in self.flights_of(FlightKind::Cargo) {
            if let Some(cargo) = flight.cargo().filter(|cargo| cargo.haul == Haul::PutIn) {
                last_put_in[cargo.camp] = last_put_in[cargo.camp].max(flight.number);
            }
        }
        let ids: Vec<usize> = self.in_order().map(Flight::id).collect();
        for flight in &mut self.flights {
            if let Some(cargo) = flight.cargo().filter(|cargo| {
                cargo.haul == Haul::PullOut && flight.number < last_put_in[cargo.camp]
            }) {
                let kind = FaultKind::PullsOutEarly {
                    flight: flight.id,
                    put_in: ids[last_put_in[cargo.camp] - 1],
                };
                flight.faults.push(Fault {
                    site: Arc::clone(flight.destination()),
                    kind,
                });
            }
        }
    }
}
