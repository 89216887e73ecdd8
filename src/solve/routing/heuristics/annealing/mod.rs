//! Ruin and recreate under simulated annealing, after Christiaens and Vanden Berghe (2020).
//!
//! Fuel at a cache has a fixed price here, so each flight is costed alone. Hours, and stock that cannot be
//! topped up, are kept to as limits.

mod cooling;
mod costing;
mod recreate;
mod ruin;
mod state;

use std::cmp::{Ordering, Reverse};
use std::collections::BTreeMap;

use fastrand::Rng;

use self::cooling::{Cooling, Heat};
use self::costing::{Costing, Trip};
use self::state::State;
use super::visits::Visits;
use crate::chance::Draw;
use crate::flight::routing::{Point, ProblemData, Sortie, VehicleType};
use crate::measure::{Cost, Pounds};
use crate::model::{Call, Itinerary};
use crate::solve::Effort;
use crate::solve::routing::problem::RoutingProblem;
use crate::solve::routing::solution::{LoadedSortie, ResidualCapacity};
use crate::solve::routing::tour::Tour;

/// Visits that were left out, tried again in each step.
const RETRIED: usize = 2;
/// A visit is tried alone from this many bases, counting each aircraft and stage.
const MOST_DAY_TRIPS: usize = 24;
/// Flights are pooled from plans within this share of the best.
const NEAR_BEST: f64 = 0.01;
/// A smaller gain is rounding error.
const LEAST_GAIN: Cost = Cost::new(1e-6);
/// The router's answers that are remembered: for each visit of a first plan, and in a longer run.
const MEMOS_PER_VISIT: usize = 64;
const MEMOS: usize = 1 << 16;
/// The steps that it takes to run one ruin and recreate beside its parts, to copy a trip, and to pool one.
const STEPS_PER_ITERATION: usize = 200;
const STEPS_TO_COPY: usize = 2;
const STEPS_TO_POOL: usize = 40;

/// What came of one ruin and recreate.
#[derive(PartialEq)]
enum Verdict {
    ServesMore,
    Accepted,
    Undone,
}

/// Where a run starts.
pub(crate) struct Start<'a> {
    /// Only their points and aircraft are used, so they may be of a plan for other caches or loads.
    pub flights: &'a [Itinerary],
    /// What the research flights and the moves may use.
    pub residual: ResidualCapacity,
    pub seed: u64,
}

pub(crate) struct Annealed {
    pub best: Vec<LoadedSortie>,
    /// Others that did well, if they were asked for.
    pub pool: Vec<Sortie>,
}

pub(crate) struct Annealing<'a> {
    data: &'a ProblemData,
    visits: &'a Visits,
    /// The vehicle types whose round trips may be flown.
    day_trips: Vec<&'a VehicleType>,
    /// For each point, those of them that may serve it, the nearest first.
    day_trips_to: Vec<Vec<&'a VehicleType>>,
    /// The first slots hold the moves, and are never vacant. These are those moves with no visit.
    ferries: Vec<Trip>,
    cooling: Cooling,
    costing: Costing<'a>,
    state: State<'a>,
    random: Rng,
    left_out: Vec<usize>,
    /// For each slot, the last insertion that looked at it.
    last_seen: Vec<u64>,
    insertions_tried: u64,
    /// For each vehicle and set of points, the cost and the calls of the cheapest flight met in a good plan.
    pool: BTreeMap<(usize, Vec<usize>), (Cost, Vec<Call>)>,
}

impl<'a> Annealing<'a> {
    /// It adds every visit that the start lacks where it costs least.
    pub fn new(
        problem: &'a RoutingProblem,
        visits: &'a Visits,
        tour: &'a Tour,
        mut start: Start,
        effort: &mut Effort,
    ) -> Self {
        for (pounds, &can_restock) in start.residual.fuel.iter_mut().zip(&tour.can_restock) {
            if can_restock {
                *pounds = Pounds::INFINITY;
            }
        }
        let data = &problem.data;
        let memos = if start.flights.is_empty() {
            MEMOS_PER_VISIT * visits.count() + 1
        } else {
            MEMOS
        };
        let costing = Costing::new(data, visits, &tour.prices, memos);
        let day_trips: Vec<&VehicleType> = data
            .fleet()
            .filter(|vehicle| tour.has(vehicle) && vehicle.is_round_trip() && vehicle.takes_points)
            .collect();
        let mut annealing = Self {
            data,
            visits,
            day_trips_to: (0..data.points.len())
                .map(|point| nearest_day_trips(data, &day_trips, point))
                .collect(),
            day_trips,
            ferries: tour
                .ferries
                .iter()
                .map(|ferry| costing.ferry(ferry))
                .collect(),
            cooling: Cooling::of(problem),
            costing,
            state: State::new(data, visits.count(), start.residual),
            random: Rng::with_seed(start.seed),
            left_out: Vec::new(),
            last_seen: Vec::new(),
            insertions_tried: 0,
            pool: BTreeMap::new(),
        };
        for ferry in &annealing.ferries {
            annealing.state.put(None, ferry.clone());
        }
        for flight in start.flights {
            annealing.adopt(flight);
        }

        let mut rest: Vec<usize> = (0..visits.count())
            .filter(|&visit| annealing.state.slot_of[visit].is_none())
            .collect();
        rest.sort_by_cached_key(|&visit| {
            (
                annealing.point_of(visit).class,
                Reverse(annealing.miles_from_base(visit).to_bits()),
            )
        });
        for visit in rest {
            if !(annealing.spend(effort) && annealing.insert(visit)) {
                annealing.left_out.push(visit);
            }
        }
        annealing.state.changed.clear();
        annealing
    }

    /// Adds a trip to as many of the points of `flight` as may now share one, if it can be flown.
    fn adopt(&mut self, flight: &Itinerary) {
        let vehicles = &self.data.vehicles;
        let slot = self
            .ferries
            .iter()
            .position(|ferry| vehicles[ferry.vehicle].flies(flight));
        let day_trips = self
            .day_trips
            .iter()
            .copied()
            .filter(|vehicle| vehicle.could_fly(flight));
        let day_trip = day_trips.min_by_key(|vehicle| vehicle.stage.abs_diff(flight.stages[0]));
        let Some(vehicle) = slot
            .map(|slot| &vehicles[self.ferries[slot].vehicle])
            .or(day_trip)
        else {
            return;
        };
        let mut wanted = Trip {
            vehicle: vehicle.index,
            ..Trip::default()
        };
        for point in flight.points() {
            if self.may_join(point, &wanted) {
                wanted.visits.extend(
                    self.visits
                        .to(point)
                        .find(|&visit| self.state.slot_of[visit].is_none()),
                );
            }
        }
        if wanted.visits.is_empty() {
            return;
        }
        let trip = self.costing.trip(vehicle, wanted.visits, Cost::INFINITY);
        if let Some(trip) = trip.filter(|trip| self.state.fits(slot, trip)) {
            self.state.put(slot, trip);
        }
    }

    /// Counts the work since it last did. False once the budget is spent.
    fn spend(&mut self, effort: &mut Effort) -> bool {
        effort.spend(self.costing.take_work() + std::mem::take(&mut self.state.work))
    }

    /// Cools as `progress` goes from 0 to 1.
    pub fn run(
        mut self,
        effort: &mut Effort,
        progress: impl Fn(&Effort) -> f64,
        wants_pool: bool,
    ) -> Annealed {
        let spacing = self.visits.spacing(self.data);
        let cruise_burn = |vehicle: &VehicleType| {
            Cost::of_burning((vehicle.leg_rule.cost(spacing) - vehicle.leg_rule.cost(0.0)).burn)
        };
        let scale = self
            .data
            .fleet()
            .map(cruise_burn)
            .fold(Cost::new(f64::MAX), Cost::min);
        let mut best = self.state.trips.clone();
        let mut least_cost = self.state.cost;
        while self.visits.count() > 0 && self.spend(effort) {
            let progress = progress(effort);
            if progress >= 1.0 {
                break;
            }
            let verdict = self.step(self.cooling.at(progress, scale));
            if verdict == Verdict::Undone {
                continue;
            }
            if wants_pool && self.state.cost < least_cost * (1.0 + NEAR_BEST) {
                self.pool_changed_trips();
            }
            if verdict == Verdict::ServesMore || self.state.cost < least_cost - LEAST_GAIN {
                least_cost = self.state.cost;
                best.clone_from(&self.state.trips);
                self.costing.add_work(STEPS_TO_COPY * best.len());
            }
        }
        self.finish(&best)
    }

    fn finish(self, best: &[Trip]) -> Annealed {
        let sortie =
            |vehicle: usize, calls| Sortie::new(self.data, &self.data.vehicles[vehicle], calls);
        let flights = best
            .iter()
            .filter(|trip| !trip.visits.is_empty())
            .map(|trip| sortie(trip.vehicle, self.costing.calls(trip)));
        Annealed {
            best: flights
                .map(|flight| {
                    let prices = &self.costing.prices[flight.stage()];
                    LoadedSortie::cheapest(flight.into(), prices)
                })
                .collect(),
            pool: self
                .pool
                .into_iter()
                .map(|((vehicle, _), (_, calls))| sortie(vehicle, calls))
                .collect(),
        }
    }

    fn step(&mut self, heat: Heat) -> Verdict {
        self.state.changed.clear();
        let allowance = -heat.temperature * (1.0 - self.random.f64()).ln();
        let threshold = self.state.cost_with(heat.reward) + allowance;
        let mut removed = self.ruin();
        self.random.shuffle_evenly(&mut self.left_out);
        let retried = self
            .left_out
            .split_off(self.left_out.len().saturating_sub(RETRIED));
        removed.extend(&retried);
        let unplaced = self.recreate(removed);
        self.costing
            .add_work(STEPS_PER_ITERATION + self.left_out.len());

        let verdict = match self.by_class(&unplaced).cmp(&self.by_class(&retried)) {
            Ordering::Less => Verdict::ServesMore,
            Ordering::Equal if self.state.cost_with(heat.reward) < threshold => Verdict::Accepted,
            _ => Verdict::Undone,
        };
        if verdict == Verdict::Undone {
            self.state.undo();
            self.left_out.extend(retried);
        } else {
            self.left_out.extend(unplaced);
        }
        verdict
    }

    /// How many of `visits` each priority has.
    fn by_class(&self, visits: &[usize]) -> Vec<u32> {
        let mut counts = vec![0; self.data.classes];
        for &visit in visits {
            counts[self.point_of(visit).class] += 1;
        }
        counts
    }

    fn pool_changed_trips(&mut self) {
        let changed = self
            .state
            .changed
            .iter()
            .map(|&(slot, _)| &self.state.trips[slot]);
        for trip in changed.filter(|trip| !trip.visits.is_empty()) {
            let mut points: Vec<usize> = trip
                .visits
                .iter()
                .map(|&visit| self.visits.point(visit))
                .collect();
            points.sort_unstable();
            let (cost, calls) = self
                .pool
                .entry((trip.vehicle, points))
                .or_insert((Cost::INFINITY, Vec::new()));
            if trip.cost < *cost {
                *cost = trip.cost;
                *calls = self.costing.calls(trip);
            }
            self.costing.add_work(STEPS_TO_POOL);
        }
    }

    fn point_of(&self, visit: usize) -> &Point {
        &self.data.points[self.visits.point(visit)]
    }

    /// From the nearest base.
    fn miles_from_base(&self, visit: usize) -> f64 {
        let point = self.visits.point(visit);
        self.day_trips_to[point]
            .first()
            .map_or(f64::INFINITY, |vehicle| {
                self.data
                    .miles(point, self.data.place_of_depot(vehicle.start))
            })
    }
}

fn nearest_day_trips<'a>(
    data: &ProblemData,
    day_trips: &[&'a VehicleType],
    point: usize,
) -> Vec<&'a VehicleType> {
    let mut able: Vec<&VehicleType> = day_trips
        .iter()
        .copied()
        .filter(|vehicle| data.may_serve(vehicle, point))
        .collect();
    let remoteness = |vehicle: &&VehicleType| {
        (
            data.miles(point, data.place_of_depot(vehicle.start))
                .to_bits(),
            vehicle.index,
        )
    };
    if able.len() > MOST_DAY_TRIPS {
        able.select_nth_unstable_by_key(MOST_DAY_TRIPS, remoteness);
        able = able[..MOST_DAY_TRIPS].to_vec();
    }
    able.sort_unstable_by_key(remoteness);
    able
}
