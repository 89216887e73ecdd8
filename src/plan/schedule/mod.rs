//! The order of flying, the flying days, and the dates that they come to.

mod days;
mod order;
mod outlook;

pub(crate) use outlook::Outlook;

use super::Flight;
use crate::model::{Scenario, Site};
use crate::units::Mass;

/// The day of an aircraft with no `max_duty_time`, beside others that have one.
const WHOLE_DAY: f64 = 24.0;

/// How much of the order of some flights is to be kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keep {
    Nothing,
    Research,
    Everything,
}

/// A flight as the schedule sees it. Caches are indexed as the scenario's are, and stations left out.
struct Task {
    aircraft: usize,
    hours: f64,
    /// Fuel drawn, and drums sent on, at each cache.
    draws: Vec<(usize, Mass)>,
    sends: Option<(usize, Mass)>,
    brings: Option<(usize, Mass)>,
}

impl Task {
    fn new(scenario: &Scenario, flight: &Flight) -> Self {
        let cache = |site: &Site| scenario.cache_called(&site.name).filter(|_| !site.has_bulk_fuel());
        let mut draws: Vec<(usize, Mass)> =
            flight.draws().filter_map(|(site, draw)| Some((cache(site)?, draw))).collect();
        draws.sort_unstable();
        draws.dedup_by(|later, first| later.0 == first.0 && (first.1 += later.1, true).1);
        let delivery = flight.delivery.as_ref().map(|(site, drums)| (site, scenario.settings.drum.fuel * *drums));
        let sends = delivery.and_then(|(_, fuel)| Some((cache(flight.base())?, fuel)));
        let brings = delivery.and_then(|(site, fuel)| Some((cache(site)?, fuel)));
        Self { aircraft: flight.aircraft_index(), hours: flight.duty_hours, draws, sends, brings }
    }

    /// All that it takes from each cache.
    fn takes(&self) -> impl Iterator<Item = (usize, Mass)> {
        let sent = |cache: usize| self.sends.filter(|it| it.0 == cache).map_or(Mass::ZERO, |it| it.1);
        self.draws.iter().map(move |&(cache, draw)| (cache, draw + sent(cache)))
    }
}

/// Gives each flight its number and day.
pub(super) fn number(scenario: &Scenario, flights: &mut [Flight], keep: Keep) {
    let tasks: Vec<Task> = flights.iter().map(|flight| Task::new(scenario, flight)).collect();
    let stock: Vec<Mass> = scenario.caches.iter().map(|cache| scenario.stock(cache)).collect();
    let mut order: Vec<usize> = (0..flights.len()).collect();
    if keep == Keep::Nothing {
        // Within a priority, those that wait for no drums go first.
        order.sort_by_key(|&flight| {
            (flights[flight].urgency(), tasks[flight].takes().any(|(cache, fuel)| fuel > stock[cache]))
        });
    }
    if keep != Keep::Everything {
        order = order::stocked_in_time(&tasks, &order, &stock, scenario.settings.cache_margin);
    }

    let fleet = &scenario.settings.fleet;
    let has_days = fleet.iter().any(|aircraft| aircraft.max_duty_hours.is_some());
    let crews = fleet
        .iter()
        .map(|it| days::Crew { duty_hours: it.max_duty_hours.unwrap_or(WHOLE_DAY), turnaround_hours: it.refuel_hours })
        .collect();
    let packing = days::Packing { tasks: &tasks, stock, crews };
    let days = match keep {
        _ if !has_days => vec![order],
        Keep::Nothing => packing.fewest_days(&order),
        _ => packing.in_order(&order),
    };
    let in_order = days.iter().zip(1..).flat_map(|(flights, day)| flights.iter().map(move |&flight| (flight, day)));
    for ((flight, day), number) in in_order.zip(1..) {
        (flights[flight].number, flights[flight].day) = (number, has_days.then_some(day));
    }
}
