//! What a search charges a flight for the things that it uses.

use super::VehicleType;
use crate::measure::Cost;
use crate::model::LegCost;

#[derive(Clone, Debug)]
pub(crate) struct Prices {
    /// For each pound burned.
    pub burn: f64,
    /// For each pound drawn at each depot. Infinite where a flight must not stop.
    pub depots: Vec<f64>,
    /// For each hour of each aircraft.
    pub hours: Vec<f64>,
}

impl Prices {
    /// Each pound burned costs 1, and hours are free.
    pub fn of_fuel(depots: Vec<f64>, aircraft_count: usize) -> Self {
        Self {
            burn: 1.0,
            depots,
            hours: vec![0.0; aircraft_count],
        }
    }

    /// The charge for flying some legs, apart from where their fuel comes from.
    #[inline]
    pub fn of_flying(&self, vehicle: &VehicleType, legs: LegCost) -> Cost {
        legs.burn.at(self.burn) + legs.hours.at(self.hours[vehicle.aircraft])
    }

    /// The least price at any of `stops`. Infinite if there is none.
    pub fn cheapest_of(&self, stops: &[usize]) -> f64 {
        stops
            .iter()
            .map(|&stop| self.depots[stop])
            .fold(f64::INFINITY, f64::min)
    }
}
