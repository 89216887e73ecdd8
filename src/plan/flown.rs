//! What is left of a season once some flights have been made.

use std::sync::Arc;

use super::{Fault, Keep, Plan};
use crate::model::{Itinerary, Scenario, Site};
use crate::units::Mass;

/// The visits, stock and hours that `flown` leave, and what the model thinks impossible about those flights.
pub(crate) fn rest_of_season(scenario: &Scenario, flown: Vec<Itinerary>) -> (Scenario, Vec<Fault>) {
    // The margin is for flights yet to come. What was flown took only its draws.
    let past = Plan::of(
        &scenario.changing(|settings| settings.cache_margin = Default::default()),
        flown,
        Keep::Everything,
    );
    let mut rest = scenario.changing(|settings| {
        for flight in past.in_order() {
            let hours = &mut settings.fleet[flight.aircraft_index()].season_hours;
            *hours = hours.map(|hours| (hours - flight.hours()).max(0.0));
        }
    });
    let unvisited = |point: &Arc<Site>| {
        let visits = point
            .visits
            .saturating_sub(past.flights_to(point).len() as u32);
        (visits > 0).then(|| {
            Arc::new(Site {
                visits,
                ..Site::clone(point)
            })
        })
    };
    rest.points = scenario.points.iter().filter_map(unvisited).collect();
    let drum = scenario.settings.drum.fuel;
    for (site, cache) in rest.caches.iter_mut().zip(past.caches()) {
        let left = cache.spare.max(Mass::ZERO);
        let site = Arc::make_mut(site);
        site.stock_drums = left.count_within(drum);
        site.open_drum = left - drum * site.stock_drums;
    }
    (rest, past.faults())
}
