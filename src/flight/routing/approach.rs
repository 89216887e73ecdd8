//! The ways from a base through stops in a row that can carry most. The reasons for being out of reach start from them.

use super::{ProblemData, VehicleType};
use crate::measure::Pounds;
use crate::model::Depot;
use crate::units::Distance;

/// From a base through stops in a row. It is flown out to a point, or in reverse on the way back.
#[derive(Clone)]
pub(crate) struct Approach {
    /// The base first.
    pub depots: Vec<Depot>,
    pub legs: Vec<Distance>,
    /// The worst shortfall of its legs with no payload, either way.
    strain: Option<Pounds>,
}

impl Approach {
    /// For each stop that `vehicle` can get to, the approach with the least strain, and any with fewer stops.
    pub fn all_from(data: &ProblemData, vehicle: &VehicleType, base: Depot) -> Vec<Self> {
        let place = |depot: Depot| data.place_of_depot(data.depot_number(depot));
        let depots = (0..data.stock.len()).map(|number| data.depot_at(number));
        let stops: Vec<Depot> = depots
            .filter(|&stop| stop != base && vehicle.can_land(place(stop)))
            .collect();
        let mut approaches = vec![Self {
            depots: vec![base],
            legs: Vec::new(),
            strain: None,
        }];
        let mut newest = 0..1;
        for _ in 0..vehicle.calls.stops {
            for &stop in &stops {
                let extensions = approaches[newest.clone()].iter().map(|approach| {
                    let [from, to] = [approach.end(), stop].map(place);
                    let usable = vehicle
                        .usable_fuel(from, Pounds::ZERO)
                        .min(vehicle.usable_fuel(to, Pounds::ZERO));
                    let shortfall = data
                        .leg(vehicle, from, to)
                        .need()
                        .within(usable)
                        .shortfall();
                    let strain = approach
                        .strain
                        .map_or(shortfall, |strain| strain.max(shortfall));
                    let leg = Distance::from_nautical_miles(data.miles(from, to));
                    ((strain, approach.length() + leg), approach, leg)
                });
                let best =
                    extensions.reduce(|best, other| if other.0 < best.0 { other } else { best });
                let Some(((strain, _), approach, leg)) = best else {
                    continue;
                };
                // One more stop is worth making only if it eases the hardest leg.
                let is_easier = approaches
                    .iter()
                    .all(|other| other.end() != stop || Some(strain) < other.strain);
                if is_easier && strain <= Pounds::ZERO {
                    let mut longer = Self {
                        strain: Some(strain),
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
