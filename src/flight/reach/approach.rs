//! The ways from an aircraft's base through stops in a row, and what each can carry.

use crate::model::{Aircraft, Depot, Scenario};
use crate::units::{Distance, Mass};

/// From a base through stops in a row. It is flown out to a point, or in reverse on the way back.
#[derive(Clone)]
pub(super) struct Approach {
    /// The base first.
    pub depots: Vec<Depot>,
    pub legs: Vec<Distance>,
    /// The most by which a leg's burn passes the fuel that can be lifted with no payload, either way.
    strain: Option<Mass>,
}

impl Approach {
    /// For each stop that `aircraft` can get to, the approach with the least strain, and any with fewer stops.
    pub fn all_from(
        scenario: &Scenario,
        aircraft: &Aircraft,
        base: Depot,
        between: &DepotDistances,
    ) -> Vec<Self> {
        let depots = (0..scenario.caches.len()).map(Some).chain([None]);
        let stops: Vec<Depot> = depots
            .filter(|&stop| stop != base && scenario.can_land(aircraft, scenario.depot(stop)))
            .collect();
        let mut approaches = vec![Self {
            depots: vec![base],
            legs: Vec::new(),
            strain: None,
        }];
        let mut newest = 0..1;
        for _ in 0..aircraft.calls.stops {
            for &stop in &stops {
                let extensions = approaches[newest.clone()].iter().map(|approach| {
                    let leg = between.distance(approach.end(), stop);
                    let lifts =
                        [approach.end(), stop].map(|depot| aircraft.lift_at(scenario.depot(depot)));
                    let usable = lifts[0]
                        .usable_fuel(Mass::ZERO)
                        .min(lifts[1].usable_fuel(Mass::ZERO));
                    let strain = approach.strain.max(Some(aircraft.leg_fuel(leg) - usable));
                    (strain, approach.length() + leg, approach, leg)
                });
                let best = extensions
                    .min_by(|a, b| a.0.cmp(&b.0).then(a.1.metres().total_cmp(&b.1.metres())));
                let Some((strain, _, approach, leg)) = best else {
                    continue;
                };

                // One more stop is worth making only if it eases the hardest leg.
                let is_easier = approaches
                    .iter()
                    .all(|other| other.end() != stop || strain < other.strain);
                if is_easier && strain <= Some(Mass::ZERO) {
                    let mut longer = Self {
                        strain,
                        ..approach.clone()
                    };
                    longer.depots.push(stop);
                    longer.legs.push(leg);
                    approaches.push(longer);
                }
            }
            newest = newest.end..approaches.len();
        }
        approaches
    }

    pub fn end(&self) -> Depot {
        self.depots[self.legs.len()]
    }

    pub fn length(&self) -> Distance {
        self.legs.iter().copied().sum()
    }
}

/// The geodesics between every two caches, stations and home.
pub(super) struct DepotDistances(Vec<Vec<Distance>>);

impl DepotDistances {
    pub fn new(scenario: &Scenario) -> Self {
        let depots: Vec<_> = std::iter::once(&scenario.home)
            .chain(&scenario.caches)
            .collect();
        let row = |from: usize| {
            depots[..=from]
                .iter()
                .map(|to| depots[from].position.distance_to(to.position))
                .collect()
        };
        Self((0..depots.len()).map(row).collect())
    }

    fn distance(&self, from: Depot, to: Depot) -> Distance {
        let [from, to] = [from, to].map(|depot| depot.map_or(0, |cache| cache + 1));
        self.0[from.max(to)][from.min(to)]
    }
}
