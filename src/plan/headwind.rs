//! The strongest headwind that a flight stands, found by flying it.

use super::Flight;
use crate::model::{Aircraft, Gauge};
use crate::units::Mass;

impl Flight {
    /// In whole knots on every leg, with the most fuel on board wherever fuel can be had.
    ///
    /// `as_shown` rounds that fuel down as the reader sees it, since that is what a crew loads.
    pub(crate) fn strongest_headwind(&self, as_shown: impl Fn(Mass) -> Mass) -> f64 {
        let mut aircraft = self.aircraft().clone();
        let mut stood = aircraft.headwind_knots.floor();
        let mut too_strong = aircraft.cruise_knots.ceil();
        while too_strong - stood > 1.0 {
            aircraft.headwind_knots = f64::midpoint(stood, too_strong).floor();
            if self.keeps_its_reserve(&aircraft, &as_shown) {
                stood = aircraft.headwind_knots;
            } else {
                too_strong = aircraft.headwind_knots;
            }
        }
        stood
    }

    fn keeps_its_reserve(&self, aircraft: &Aircraft, as_shown: impl Fn(Mass) -> Mass) -> bool {
        let mut gauge = Gauge::default();
        self.legs.iter().all(|leg| {
            if leg.draw.is_some() {
                gauge = gauge
                    .taking_on(gauge.load_for(as_shown(leg.max_takeoff_fuel) - aircraft.reserve));
            }
            let need = aircraft.leg_need(leg.distance);
            let has_fuel = gauge.meets(need);
            gauge = gauge.after(need);
            has_fuel
        })
    }
}
