//! The distances between a scenario's sites, measured once.

use std::sync::Arc;

use rayon::prelude::*;

use super::Supply;
use crate::model::{CallLimits, FuelNeed, Scenario, Site, name_order};
use crate::units::{Distance, Mass};

/// Fewer geodesics than this are quicker to measure than to share between threads.
const WORTH_THREADS: usize = 10_000;

/// One leg, the same in either direction, with the fuel and hours of the first aircraft: the only one in the paper's model.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hop {
    pub distance: Distance,
    pub need: FuelNeed<Mass>,
    pub hours: f64,
}

impl Hop {
    fn between(scenario: &Scenario, from: &Site, to: &Site) -> Self {
        Self::over(scenario, from.position.distance_to(to.position))
    }

    fn over(scenario: &Scenario, distance: Distance) -> Self {
        let aircraft = scenario.aircraft(0);
        Self {
            distance,
            need: aircraft.leg_need(distance),
            hours: aircraft.leg_hours(distance),
        }
    }
}

/// A place to refuel, with its legs to home and to every point.
#[derive(Debug)]
pub(crate) struct Stop {
    pub site: Arc<Site>,
    pub supply: Supply,
    pub(super) from_home: Hop,
    pub(super) to_points: Vec<Hop>,
}

impl Stop {
    pub fn measure(scenario: &Scenario, site: &Arc<Site>) -> Arc<Self> {
        Arc::new(Self {
            site: Arc::clone(site),
            supply: Supply::at(scenario, site),
            from_home: Hop::between(scenario, &scenario.home, site),
            to_points: scenario
                .points
                .iter()
                .map(|point| Hop::between(scenario, site, point))
                .collect(),
        })
    }
}

/// A scenario with its legs. Points and stops are indexed as the scenario's points and caches are.
#[derive(Clone, Debug)]
pub(crate) struct Network {
    pub scenario: Scenario,
    pub stops: Vec<Arc<Stop>>,
    pub(super) direct: Arc<[Hop]>,
}

impl Network {
    pub fn new(scenario: &Scenario) -> Self {
        let measure = |site| Stop::measure(scenario, site);
        let stops = if scenario.points.len() * scenario.caches.len() < WORTH_THREADS {
            scenario.caches.iter().map(measure).collect()
        } else {
            scenario.caches.par_iter().map(measure).collect()
        };
        let direct = scenario
            .points
            .iter()
            .map(|point| Hop::between(scenario, &scenario.home, point))
            .collect();
        Self {
            scenario: scenario.clone(),
            stops,
            direct,
        }
    }

    /// The same sites with only the paper's flights, by one `aircraft` that is based at home. Nothing is measured again.
    pub fn narrowed(&self, aircraft: usize) -> Self {
        let scenario = self.scenario.changing(|settings| {
            let mut only = settings.fleet[aircraft].clone();
            only.calls = CallLimits {
                stops: only.calls.stops.min(1),
                ..CallLimits::default()
            };
            settings.fleet = vec![only];
        });
        let costed = |hop: &Hop| Hop::over(&scenario, hop.distance);
        let stops = self.stops.iter().map(|stop| {
            Arc::new(Stop {
                site: Arc::clone(&stop.site),
                supply: Supply::at(&scenario, &stop.site),
                from_home: costed(&stop.from_home),
                to_points: stop.to_points.iter().map(costed).collect(),
            })
        });
        Self {
            stops: stops.collect(),
            direct: self.direct.iter().map(costed).collect(),
            scenario,
        }
    }

    /// The same network with `extra` in use too. Nothing is measured again.
    pub fn with<'a>(&self, extra: impl IntoIterator<Item = &'a Arc<Stop>>) -> Self {
        let mut network = self.clone();
        for stop in extra {
            let place = network
                .stops
                .partition_point(|other| name_order(&other.site.name, &stop.site.name).is_lt());
            network.stops.insert(place, Arc::clone(stop));
            network
                .scenario
                .caches
                .insert(place, Arc::clone(&stop.site));
            network
                .scenario
                .closed
                .retain(|site| site.name != stop.site.name);
        }
        network
    }

    /// The same network with one stop out of use.
    pub fn without(&self, stop: usize) -> Self {
        let mut stops = self.stops.clone();
        let lost = stops.remove(stop);
        let scenario = self
            .scenario
            .opening(|site, open| open && site.name != lost.site.name);
        Self {
            scenario,
            stops,
            direct: Arc::clone(&self.direct),
        }
    }
}
