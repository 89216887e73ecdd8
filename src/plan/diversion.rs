//! Where a crew can go if it lands at a cache and finds it buried.

use std::cell::OnceCell;
use std::sync::Arc;

use super::{Entry, Flight, Leg, Plan};
use crate::model::{Gauge, Site};
use crate::units::{Distance, Mass};

/// A place with fuel, and how far away it is.
pub(super) type Refuge = (Arc<Site>, Distance);

/// What a crew at a buried cache can do.
pub(super) enum Escape {
    /// Fly to this fuel, from which bulk fuel can be reached.
    To(Refuge),
    /// Nothing. This is the nearest fuel, if there is any.
    None(Option<Refuge>),
}

/// The caches and then home, each with the others in order of distance once they are needed.
pub(super) struct Escapes<'a> {
    plan: &'a Plan,
    depots: Vec<&'a Arc<Site>>,
    nearest_first: Vec<OnceCell<Vec<(usize, Distance)>>>,
}

/// One crew's search for bulk fuel.
struct Search<'a> {
    escapes: &'a Escapes<'a>,
    flight: &'a Flight,
    payload: Mass,
    /// For each depot, whether the crew has been there. A cache gives its fuel once.
    is_visited: Vec<bool>,
}

impl<'a> Escapes<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        let depots: Vec<&Arc<Site>> = plan
            .scenario
            .caches
            .iter()
            .chain([&plan.scenario.home])
            .collect();
        Self {
            plan,
            nearest_first: vec![OnceCell::new(); depots.len()],
            depots,
        }
    }

    /// `arrival` is the leg of `flight` that lands at `cache`. The crew keeps its reserve and its payload.
    /// An aircraft that starts there has no such leg, and only its reserve.
    pub fn from(&self, cache: usize, flight: &Flight, arrival: Option<&Leg>) -> Escape {
        let mut search = Search {
            escapes: self,
            flight,
            payload: arrival.map_or(Mass::ZERO, |leg| leg.payload),
            is_visited: vec![false; self.depots.len()],
        };
        let gauge = Gauge::default().taking_on(arrival.map_or(Mass::ZERO, |leg| {
            leg.landing_fuel() - flight.aircraft().reserve
        }));
        let refuge =
            |(depot, distance): (usize, Distance)| (Arc::clone(self.depots[depot]), distance);
        match search.next_stop(cache, gauge) {
            Some(stop) => Escape::To(refuge(stop)),
            None => {
                let mut others = self.around(cache).iter().copied();
                Escape::None(
                    others
                        .find(|&(depot, _)| search.has_fuel(depot))
                        .map(refuge),
                )
            }
        }
    }

    fn around(&self, depot: usize) -> &[(usize, Distance)] {
        self.nearest_first[depot].get_or_init(|| {
            let here = self.depots[depot].position;
            let others = (0..self.depots.len()).filter(|&other| other != depot);
            let mut others: Vec<_> = others
                .map(|other| (other, here.distance_to(self.depots[other].position)))
                .collect();
            others.sort_by(|a, b| a.1.metres().total_cmp(&b.1.metres()));
            others
        })
    }
}

impl Search<'_> {
    fn has_fuel(&self, depot: usize) -> bool {
        let Escapes { plan, depots, .. } = self.escapes;
        plan.scenario
            .can_land(self.flight.aircraft(), depots[depot])
            && (depots[depot].has_bulk_fuel()
                || plan.surely_holds(depot, self.flight) >= plan.scenario.settings.drum.fuel)
    }

    /// The nearest fuel that `gauge` reaches from `depot`, and that leads on to bulk fuel.
    fn next_stop(&mut self, depot: usize, gauge: Gauge<Mass>) -> Option<(usize, Distance)> {
        let escapes = self.escapes;
        let aircraft = self.flight.aircraft();
        self.is_visited[depot] = true;
        let gauge = gauge.within(
            aircraft
                .lift_at(escapes.depots[depot])
                .usable_fuel(self.payload),
        );
        for &(next, distance) in escapes.around(depot) {
            let need = aircraft.leg_need(distance);
            if !gauge.meets(need) {
                break;
            }
            if self.is_visited[next] || !self.has_fuel(next) {
                continue;
            }
            if escapes.depots[next].has_bulk_fuel()
                || self
                    .next_stop(
                        next,
                        gauge
                            .after(need)
                            .taking_on(escapes.plan.surely_holds(next, self.flight)),
                    )
                    .is_some()
            {
                return Some((next, distance));
            }
        }
        None
    }
}

impl Plan {
    /// The least that a cache holds during a flight's day, by its ledger.
    fn surely_holds(&self, cache: usize, flight: &Flight) -> Mass {
        let ledger = &self.ledgers[cache];
        let is_before = |entry: &Entry| match flight.day {
            Some(_) => entry.day < flight.day,
            None => entry.flight < flight.number,
        };
        let (before, after) = ledger.split_at(ledger.partition_point(is_before));
        let opening = before
            .last()
            .map_or(self.scenario.stock(&self.scenario.caches[cache]), |entry| {
                entry.left
            });
        let during = after.iter().take_while(|entry| {
            entry.flight == flight.number || (flight.day.is_some() && entry.day == flight.day)
        });
        opening - during.map(|entry| entry.movement.taken()).sum()
    }
}
